- id: kbuildlint
  name: kbuildlint
  description: Refuses a commit that orphans a source, lists a missing one, or closes a gate for good.
  # The hook runs before there is a message that could accept a dropped unit.
  entry: bin/kbuildlint check --rules gate --warn dropped-unit
  args: [--since, HEAD]
  language: script
  # A finding may lie in a file that the commit leaves alone, and the framework passes no deleted file.
  pass_filenames: false
  always_run: true

# For Community Build, which has one branch: a scan of a pull request would overwrite main's issues and
# history. So only main is scanned, and the command line checks pull requests.
name: Kbuild
on:
  push:
    branches: [main]
  pull_request:
  schedule:
    # The server deletes the baseline after seven days without a scan.
    - cron: "17 3 * * 1,4"
permissions:
  contents: read
env:
  SONAR_HOST_URL: ${{ vars.SONAR_HOST_URL }}
jobs:
  check:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The baseline is read from history.
          fetch-depth: 0
          persist-credentials: false
      # The server's plugin is the command line too. A pull request from a fork gets no token; for
      # those, keep a copy of the jar where the job can fetch it.
      - run: curl -fsS -u "$SONAR_TOKEN:" -o "$RUNNER_TEMP/kbuildlint.jar" "$SONAR_HOST_URL/api/plugins/download?plugin=kbuildlint"
        env:
          SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}
      # These steps read the pull request's files, so they get no token. Diff exits with 1 if the build changes.
      - run: java -jar "$RUNNER_TEMP/kbuildlint.jar" diff --since "origin/$GITHUB_BASE_REF" --format markdown >>"$GITHUB_STEP_SUMMARY" || [ $? = 1 ]
      - run: java -jar "$RUNNER_TEMP/kbuildlint.jar" check --rules gate --since "origin/$GITHUB_BASE_REF"
  scan:
    if: github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # A lost baseline is made again from history.
          fetch-depth: 0
          persist-credentials: false
      - uses: SonarSource/sonarqube-scan-action@v6
        with:
          args: -Dsonar.qualitygate.wait=true
        env:
          SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}

# This workflow is for Community Build, which has only one branch. A scan of a pull request would overwrite
# main's issues and history. So the workflow scans only main, and checks pull requests with the command line.
name: Kbuild
on:
  push:
    branches: [main]
  pull_request:
  schedule:
    # Scan twice a week, because the server deletes the baseline after seven days without a scan.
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
          # Fetch the whole history. kbuildlint compares a pull request with its merge base.
          fetch-depth: 0
          persist-credentials: false
      # The plugin's jar is also the command line, so download it from the server. A pull request from a
      # fork gets no token. If you take those, keep a copy of the jar where the job needs none to fetch it.
      - run: curl -fsS -u "$SONAR_TOKEN:" -o "$RUNNER_TEMP/kbuildlint.jar" "$SONAR_HOST_URL/api/plugins/download?plugin=kbuildlint"
        env:
          SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}
      # The next two steps read the pull request's files, so they get no token.
      # diff exits with 1 if the build changes, which should not fail the job.
      - run: java -jar "$RUNNER_TEMP/kbuildlint.jar" diff --since "origin/$GITHUB_BASE_REF" --format markdown >>"$GITHUB_STEP_SUMMARY" || [ $? = 1 ]
      - run: java -jar "$RUNNER_TEMP/kbuildlint.jar" check --rules gate --since "origin/$GITHUB_BASE_REF"
  scan:
    if: github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # Fetch the whole history, so that the plugin can make a lost baseline again.
          fetch-depth: 0
          persist-credentials: false
      - uses: SonarSource/sonarqube-scan-action@v6
        with:
          args: -Dsonar.qualitygate.wait=true
        env:
          SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}

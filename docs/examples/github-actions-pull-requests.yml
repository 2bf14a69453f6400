# For editions that analyse pull requests. Do not use it with Community Build: see github-actions.yml.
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
  scan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # A pull request's baseline is its merge base, which is read from history.
          fetch-depth: 0
          persist-credentials: false
      - uses: SonarSource/sonarqube-scan-action@v6
        with:
          args: -Dsonar.qualitygate.wait=true
        env:
          SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}

# This workflow is for editions of SonarQube that analyse pull requests.
# With Community Build, use github-actions.yml instead.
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
  scan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # Fetch the whole history. The plugin compares a pull request with its merge base.
          fetch-depth: 0
          persist-credentials: false
      - uses: SonarSource/sonarqube-scan-action@v6
        with:
          args: -Dsonar.qualitygate.wait=true
        env:
          SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}

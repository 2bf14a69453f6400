# For editions that analyse pull requests. Do not use it with Community Build: see github-actions.yml.
name: Kbuild
on:
  push:
    branches: [main]
  pull_request:
env:
  SONAR_HOST_URL: ${{ vars.SONAR_HOST_URL }}
  SONAR_TOKEN: ${{ secrets.SONAR_TOKEN }}
jobs:
  scan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # A pull request's baseline is its merge base, which is read from history.
          fetch-depth: 0
      - uses: SonarSource/sonarqube-scan-action@v6
        with:
          args: -Dsonar.qualitygate.wait=true

# For Community Build, which has one branch: a scan of a merge request would overwrite main's issues and
# history. So only main is scanned, and the command line checks merge requests.
# Set SONAR_HOST_URL and SONAR_TOKEN as CI/CD variables. Add a pipeline schedule for the default branch,
# twice a week: the server deletes the baseline after seven days without a scan.
default:
  image:
    name: sonarsource/sonar-scanner-cli
    entrypoint: [""]
  before_script:
    # In this image the checkout belongs to another user, and git would refuse to read it.
    - git config --global --add safe.directory "$CI_PROJECT_DIR"

check:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    # The baseline is read from history.
    GIT_DEPTH: "0"
  script:
    # The server's plugin is the command line too.
    - jar=$(mktemp)
    - curl -fsS -u "$SONAR_TOKEN:" -o "$jar" "$SONAR_HOST_URL/api/plugins/download?plugin=kbuildlint"
    # The check reads the merge request's files, so it gets no token.
    - unset SONAR_TOKEN
    # Diff exits with 1 if the build changes.
    - java -jar "$jar" diff --since "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --format markdown >build-changes.md || [ $? = 1 ]
    - java -jar "$jar" check --rules gate --since "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
  artifacts:
    when: always
    expose_as: Build changes
    paths: [build-changes.md]

scan:
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
    - if: $CI_PIPELINE_SOURCE == "schedule" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    # A lost baseline is made again from history.
    GIT_DEPTH: "0"
  script:
    - sonar-scanner -Dsonar.qualitygate.wait=true

# This pipeline is for Community Build, which has only one branch. A scan of a merge request would overwrite
# main's issues and history. So the pipeline scans only main, and checks merge requests with the command line.
# Set SONAR_HOST_URL and SONAR_TOKEN as CI/CD variables. Schedule a pipeline for the default branch twice a
# week, because the server deletes the baseline after seven days without a scan.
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
    # Fetch the whole history. kbuildlint compares a merge request with its merge base.
    GIT_DEPTH: "0"
  script:
    # The plugin's jar is also the command line, so download it from the server.
    - jar=$(mktemp)
    - curl -fsS -u "$SONAR_TOKEN:" -o "$jar" "$SONAR_HOST_URL/api/plugins/download?plugin=kbuildlint"
    # The next commands read the merge request's files, so they get no token.
    - unset SONAR_TOKEN
    # diff exits with 1 if the build changes, which should not fail the job.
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
    # Fetch the whole history, so that the plugin can make a lost baseline again.
    GIT_DEPTH: "0"
  script:
    - sonar-scanner -Dsonar.qualitygate.wait=true

# For editions that analyse merge requests. Do not use it with Community Build: see gitlab-ci.yml.
# Set SONAR_HOST_URL and SONAR_TOKEN as CI/CD variables. Add a pipeline schedule for the default branch,
# twice a week: the server deletes the baseline after seven days without a scan.
default:
  image:
    name: sonarsource/sonar-scanner-cli
    entrypoint: [""]
  before_script:
    # In this image the checkout belongs to another user, and git would refuse to read it.
    - git config --global --add safe.directory "$CI_PROJECT_DIR"

scan:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    # The baseline is read from history.
    GIT_DEPTH: "0"
  script:
    # GitLab does not fetch the target branch, but names the merge base. On main that name is empty.
    - sonar-scanner -Dsonar.qualitygate.wait=true -Dsonar.kbuild.since="$CI_MERGE_REQUEST_DIFF_BASE_SHA"

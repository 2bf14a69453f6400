# This pipeline is for editions of SonarQube that analyse merge requests.
# With Community Build, use gitlab-ci.yml instead.
# Set SONAR_HOST_URL and SONAR_TOKEN as CI/CD variables. Schedule a pipeline for the default branch twice a
# week, because the server deletes the baseline after seven days without a scan.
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
    # Fetch the whole history. kbuildlint compares a merge request with its merge base.
    GIT_DEPTH: "0"
  script:
    # GitLab does not fetch the target branch, but it gives the merge base in a variable.
    # On main the variable is empty, so the scan uses the baseline that the server has stored.
    - sonar-scanner -Dsonar.qualitygate.wait=true -Dsonar.kbuild.since="$CI_MERGE_REQUEST_DIFF_BASE_SHA"

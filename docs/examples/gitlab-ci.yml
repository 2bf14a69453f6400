# Set SONAR_HOST_URL and SONAR_TOKEN as CI/CD variables.
kbuild:
  image:
    name: sonarsource/sonar-scanner-cli
    entrypoint: [""]
  variables:
    # The baseline is read from history.
    GIT_DEPTH: "0"
  script:
    - sonar-scanner -Dsonar.qualitygate.wait=true -Dsonar.kbuild.since="$CI_MERGE_REQUEST_DIFF_BASE_SHA"
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH

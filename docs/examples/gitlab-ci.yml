# Add to .gitlab-ci.yml.
# Set the CI/CD variable HEAL_SOURCE to heal's git URL, or to the path of its tarball in your repository.
heal:
  image: node:22
  variables:
    GIT_DEPTH: 0 # the merge base and the hotspots need history
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    # GitLab compares a merge request's report with the default branch's.
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  before_script:
    - npm install --prefix /tmp/tools "${HEAL_SOURCE:?set the variable HEAL_SOURCE}"
    - export PATH="/tmp/tools/node_modules/.bin:$PATH"
  script:
    - heal status --format gitlab > gl-code-quality-report.json
    - if [ -n "$CI_MERGE_REQUEST_IID" ]; then heal check; fi
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json

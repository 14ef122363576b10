# .github/workflows/heal.yml
# Set the repository variable HEAL_SOURCE to heal's git URL, or to the path of its tarball in your repository.
name: heal
on: pull_request

permissions:
  contents: read

jobs:
  heal:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the merge base and the hotspots need history
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install
        env:
          HEAL_SOURCE: ${{ vars.HEAL_SOURCE }}
        run: |
          npm install --prefix "$RUNNER_TEMP/tools" "${HEAL_SOURCE:?set the variable HEAL_SOURCE}"
          echo "$RUNNER_TEMP/tools/node_modules/.bin" >> "$GITHUB_PATH"
      - name: Summary
        run: heal check --format markdown >> "$GITHUB_STEP_SUMMARY" || true
      - name: Gate
        run: heal check --format github

      # For code scanning, add `security-events: write` to the permissions, and these steps:
      # - if: always()
      #   run: heal status --format sarif > heal.sarif
      # - if: always()
      #   uses: github/codeql-action/upload-sarif@v4
      #   with:
      #     sarif_file: heal.sarif

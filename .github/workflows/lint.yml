# The linters of .ci/run. This workflow has not been run.
name: lint
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: python start.py setup
      - run: npm install --no-audit --no-fund
      - run: .ci/lint

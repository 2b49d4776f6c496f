# A student's first hour on each kind of laptop. This workflow has not been run; .ci/run is the tested one.
name: systems
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  first-hour:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, windows-11-arm, macos-latest, macos-15-intel]
        python: ["3.11", "3.14"]
        exclude:
          - {system: windows-11-arm, python: "3.11"}  # PyYAML has no wheel for it
    runs-on: ${{ matrix.system }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: python start.py test -q -m "not slow"
      - run: python start.py test -q tests/project/test_start.py
      - name: Install as a student does, and run the notebooks
        shell: bash
        run: '"$(ls .venv/bin/python .venv/Scripts/python.exe 2>/dev/null || true)" scripts/check_install.py download'

name: check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    # The image has Chrome for the tests of the HTML page. The tests on real recordings skip.
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: >
          sudo apt-get update && sudo apt-get install --yes --no-install-recommends
          texlive-latex-base texlive-latex-recommended octave octave-signal
      - run: make check docs

  # Written without a Mac or a Windows machine at hand, and not yet run on either.
  other-systems:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt --editable '.[dev]'
      - name: The commands, with their output redirected
        run: |
          fecgbench run records=2 > run.log
          fecgbench simulate --out simulated > simulate.log
          fecgbench extract simulated/s01.hea --out extracted > extract.log
          cat ./*.log
      - if: runner.os == 'macOS'
        run: pytest --numprocesses 2
      # The tests that are left out send POSIX signals or run shell scripts.
      - if: runner.os == 'Windows'
        run: pytest --numprocesses 2 --ignore tests/bench --ignore tests/test_docs.py

name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          # The newest, Colab's, Binder's and the oldest. The last is the default.
          python-version: |
            3.x
            3.13
            3.12
            3.11
      - run: bash .ci/run

# Runs every check. pages.yml calls it for the main branch, and publishes the page that passed.
name: Test

on:
  pull_request:
  push:
    branches-ignore: [main]
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    env:
      # The runner's ChromeDriver matches its Chrome, whose sandbox Ubuntu also allows.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
          cache: npm
      - uses: actions/cache@v6
        with:
          path: ~/.cache/adaptive-koopman
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/setup', 'Cargo.toml') }}
          restore-keys: tools-${{ runner.os }}-
      - run: .ci/run
      - run: cp target/npm/*.tgz dist
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

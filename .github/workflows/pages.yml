# Publishes dist/ to GitHub Pages. In the repository's settings, set Pages > Source to "GitHub Actions".
name: Publish the playground

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - uses: actions/cache@v4
        with:
          path: ~/.cache/adaptive-koopman
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/setup', 'Cargo.toml') }}
          restore-keys: tools-${{ runner.os }}-
      - run: scripts/build
      - run: scripts/package && cp target/npm/*.tgz dist
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4

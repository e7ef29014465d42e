# Builds the core with prebuildify and each system's own compiler, and tests it there. .ci/run has the other checks.
name: Systems

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build-and-test:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      BITWALK_REQUIRE_NATIVE: 1
    steps:
      # Fixtures are compared byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      # The install would build the core too, but would go on without it if that failed.
      - run: npm ci --ignore-scripts
      - run: npm run prebuildify
      - run: npm test
      # PowerShell may keep the two dashes for itself.
      - run: npm run bench -- --short
        shell: bash
      - if: matrix.node == 24
        uses: actions/upload-artifact@v4
        with:
          name: prebuilds-${{ matrix.os }}
          path: prebuilds/

name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.system }}, Rust ${{ matrix.rust }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
        rust: [stable]
        include:
          - system: ubuntu-latest
            rust: least
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - name: Choose Rust
        env:
          RUST: ${{ matrix.rust }}
        run: |
          if [ "$RUST" = least ]; then
            RUST=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          fi
          rustup toolchain install "$RUST" --profile minimal --no-self-update
          rustup default "$RUST"
      - run: cargo test --locked --all-features

  # Lints, the browsers, Python, Inkscape and LinuxCNC, whose packages are those of Debian 12. Rust is pinned, so that
  # a new lint cannot block a release.
  everything:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: bash .ci/run
        env:
          # The usual one belongs to another user, and Firefox then refuses to start.
          HOME: /root

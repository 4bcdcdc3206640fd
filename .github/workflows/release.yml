name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  build:
    name: Downloads for ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    strategy:
      matrix:
        include:
          - system: ubuntu-latest
            downloads: page program wheel
          - system: macos-latest
            downloads: program wheel
          - system: macos-15-intel
            downloads: program wheel
          - system: windows-latest
            downloads: program wheel
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup update stable --no-self-update
      - run: python bindings/downloads/build.py --only ${{ matrix.downloads }}
      - uses: actions/upload-artifact@v4
        with:
          name: downloads-${{ matrix.system }}
          path: |
            dist/*
            !dist/SHA256SUMS
          if-no-files-found: error

  release:
    needs: [test, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: downloads-*
          merge-multiple: true
      - name: Attach the downloads and their checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum arcwise* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes arcwise* SHA256SUMS

  page:
    needs: release
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: downloads-ubuntu-latest
      - run: mkdir site && cp arcwise.html site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v4

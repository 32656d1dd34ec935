# A tag such as v0.2.0 builds a wheel for each system, tries each, and attaches them and the bare
# programs to a draft release on GitHub. Nothing is sent to a package registry.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          args: --profile dist --strip --out dist
          rust-toolchain: stable
          manylinux: 2_28
      - name: Install the wheel, and publish and serve with it
        run: |
          python -m venv "$RUNNER_TEMP/wheel"
          folder="$RUNNER_TEMP/wheel/bin"
          [ -d "$folder" ] || folder="$RUNNER_TEMP/wheel/Scripts"
          "$folder/python" -m pip install dist/*.whl
          .ci/try-program "$folder/verbarium"
          tar -czf "verbarium-${{ matrix.target }}.tar.gz" LICENSE-MIT LICENSE-APACHE licences README.md \
            -C "$folder" "$(basename "$folder"/verbarium*)"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            dist/*.whl
            verbarium-*.tar.gz

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes dist/*.whl ./*.tar.gz

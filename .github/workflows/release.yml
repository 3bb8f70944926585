# A tag such as v0.2.0 publishes the single file, the site, and the command and the Python wheel for each system.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - run: |
          make dist
          mkdir out
          cp dist/probelab.html out/
          cd dist && zip -r ../out/probelab-site.zip site
      - uses: actions/upload-artifact@v7
        with:
          name: page
          path: out

  command:
    strategy:
      matrix:
        include:
          - { system: ubuntu-latest, target: x86_64-unknown-linux-musl, file: probelab }
          - { system: macos-latest, target: aarch64-apple-darwin, file: probelab }
          - { system: macos-latest, target: x86_64-apple-darwin, file: probelab }
          - { system: windows-latest, target: x86_64-pc-windows-msvc, file: probelab.exe }
    runs-on: ${{ matrix.system }}
    env:
      TARGET: ${{ matrix.target }}
      FILE: ${{ matrix.file }}
    steps:
      # The scripts that are compiled in must keep their line ends on Windows.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - run: |
          rustup target add "$TARGET"
          cargo build --release --locked --target "$TARGET"
          mkdir out
          cp "target/$TARGET/release/$FILE" .
          tar -czf "out/probelab-$TARGET.tar.gz" "$FILE" LICENSE
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: out

  # One abi3 wheel serves every Python from 3.11 on.
  wheel:
    needs: page
    strategy:
      matrix:
        include:
          - { system: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { system: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { system: macos-latest, target: aarch64-apple-darwin }
          - { system: macos-latest, target: x86_64-apple-darwin }
          - { system: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.system }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: page
          path: dist
      - run: cp dist/probelab.html LICENSE python/probelab/
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --manifest-path python/Cargo.toml --out out
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.target }}
          path: out

  publish:
    needs: [page, command, wheel]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: |
          sha256sum probelab* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --generate-notes probelab* SHA256SUMS

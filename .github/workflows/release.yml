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
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - name: The tag is the version
        run: test "$(deno task -q tk --version)" = "tk ${GITHUB_REF_NAME#v}"
      - run: deno task build
      - name: Black-box tests, on the official runtime
        run: deno test -A --no-check --parallel tests/black-box/
        env:
          TK_BINARY: dist/x86_64-unknown-linux-gnu/tk
          TK_RUNTIME: official
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist/release/

  smoke:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
          - { target: aarch64-pc-windows-msvc, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: release
      - name: Unpack and try the binary
        working-directory: release
        env:
          TARGET: ${{ matrix.target }}
        run: |
          name="tk-${GITHUB_REF_NAME#v}-$TARGET"
          if [ -f "$name.zip" ]; then 7z x "$name.zip"; else tar -xzf "$name.tar.gz"; fi
          bash ../scripts/build/smoke.sh "$name"/tk*

  publish:
    needs: smoke
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release
      - run: sha256sum -c SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes tk-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}

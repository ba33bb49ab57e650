# Builds the packages for a tag such as v0.3.0, checks their bits, and attaches them to a draft release.
# A run by hand only keeps them as the run's artifact.
name: release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  packages:
    runs-on: ubuntu-24.04
    container:
      image: debian:13 # the sources of the libraries come from apt's Debian mirror
      options: --security-opt seccomp=unconfined --security-opt apparmor=unconfined --cap-add SYS_ADMIN # for unshare
    timeout-minutes: 120
    steps:
      - name: Install git, for the checkout
        run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      - name: Build the packages
        run: ./run package linux windows wheel
      - name: Check that the tag is this version
        if: github.ref_type == 'tag'
        run: test -f "build/packages/earshot-${GITHUB_REF_NAME#v}-linux-x86_64.tar.gz"
      - name: Check the packages' bits
        run: tests/deep/packages linux windows wheel
      # The LGPL asks for these sources. They also keep a release buildable after Debian has dropped a file.
      - name: Archive the sources of Earshot and of its libraries
        run: |
          name=$(basename build/packages/*-linux-x86_64.tar.gz -linux-x86_64.tar.gz)
          git -c safe.directory="$PWD" archive --prefix="$name/" --output="build/packages/$name-sources.tar" HEAD
          tar --append --file="build/packages/$name-sources.tar" --transform="s|^|$name/|" build/package/downloads
          cd build/packages && sha256sum earshot-* >SHA256SUMS
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: build/packages
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: packages
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - name: Make a draft release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --notes '' ./*

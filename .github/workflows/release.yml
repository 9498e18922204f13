# Builds each installer on its own system, installs it there, and checks the installed app.
# A tag such as v1.2.3 also drafts a release that holds the installers.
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
          # The bundle needs a C library as new as its builder's, and the runner's own is too new.
          - { system: ubuntu-24.04, container: "python:3.13-bookworm" }
          - { system: windows-2025 }
          - { system: macos-15 }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        if: runner.os != 'Linux'
        with:
          python-version: "3.13"

      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress

      - name: Build, and self-test the bundle
        run: python installer/bootstrap.py package

      - name: Install and check (Linux)
        if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install -y ./dist/*.deb
          .venv/bin/python -m installer.bundle.check /usr/bin/tfrdesk

      - name: Install and check (Windows)
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $setup = Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait -PassThru
          if ($setup.ExitCode) { throw "Setup failed." }
          $app = "$env:LOCALAPPDATA\Programs\TFR Desk"
          .venv\Scripts\python -m installer.bundle.check "$app\tfrdesk.exe"
          $window = Start-Process "$app\TFR Desk.exe" --self-test -Wait -PassThru
          if ($window.ExitCode) { throw "The program without a console failed its self-test." }
          Start-Process "$app\Uninstall.exe" /S -Wait
          if (Test-Path "$app\_internal") { throw "The uninstaller left the app behind." }

      - name: Install and check (macOS)
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/TFR Desk.app" "/Applications/TFR Desk.app"
          codesign --verify --deep --strict "/Applications/TFR Desk.app"
          .venv/bin/python -m installer.bundle.check "/Applications/TFR Desk.app/Contents/MacOS/tfrdesk"

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ runner.os }}
          path: dist/
          compression-level: 0
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: |
          sha256sum tfrdesk-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes tfrdesk-* SHA256SUMS
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}

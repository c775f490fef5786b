#!/usr/bin/env bash
# Lints and tests the built-in signature with the given eoscope, and lets Neovim talk to its language server.
set -euo pipefail
eoscope=$(realpath "${1:?usage: test-workbench.sh EOSCOPE}")
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

"$eoscope" lint --deny-warnings signatures/cpc/Cpc.eo
"$eoscope" test tests/rules/*.cases

have nvim || apt_install neovim
EOSCOPE=$eoscope nvim --headless --clean -n -c 'luafile tests/editor/neovim.lua'

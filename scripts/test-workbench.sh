#!/usr/bin/env bash
# Lints and tests the built-in signature with the given eoscope, and lets two editors talk to its language server.
set -euo pipefail
eoscope=$(realpath "${1:?usage: test-workbench.sh EOSCOPE}")
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

"$eoscope" lint --deny-warnings signatures/cpc/Cpc.eo
"$eoscope" test tests/rules/*.cases

have nvim || apt_install neovim
# Eglot is a part of Emacs from version 29 on.
have emacs || apt_install emacs-nox
emacs --batch --eval "(require 'eglot)" 2>/dev/null || apt_install elpa-eglot

# The editors get the set-ups of the manual, which expect `eoscope` on the path.
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
ln -s "$eoscope" "$scratch/eoscope"
# shellcheck disable=SC2031 # The subshell in toolchain.sh has a PATH of its own.
export PATH="$scratch:$PATH"
documented() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" docs/workbench.md; }
documented lua >"$scratch/init.lua"
documented elisp >"$scratch/init.el"

nvim --headless --clean -n -u "$scratch/init.lua" -c 'luafile tests/editor/neovim.lua'
emacs --batch --load "$scratch/init.el" --load tests/editor/emacs.el

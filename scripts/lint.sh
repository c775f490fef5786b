#!/usr/bin/env bash
# Runs the formatters, linters and type checkers. Those for Python are in test-semantic.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

need_wasm
cargo fmt --all --check
cargo clippy --locked --workspace --all-targets -- -D warnings
with_wasm cargo clippy --locked --target "$WASM" --all-targets \
    --package eoscope-kernel --package eoscope-core --package eoscope-signatures \
    --package eoscope-tests --package eoscope-web -- -D warnings

need_node_modules
npm run --silent lint
npm run --silent typecheck

have shellcheck || apt_install shellcheck
shellcheck --external-sources scripts/*.sh .ci/run

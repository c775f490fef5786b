#!/usr/bin/env bash
# Runs every test, after installing whatever is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

need_rust
cargo test --locked --package eoscope-kernel --package eoscope-unpack --package eoscope-core \
  --package eoscope-tests --package eoscope

need_node
need_trunk
with_wasm cargo test --locked --package eoscope-tests --test core --target "$WASM"

scripts/test-page.sh

cargo build --locked --release
scripts/test-workbench.sh "${CARGO_TARGET_DIR:-target}/release/eoscope"
scripts/test-semantic.sh "${CARGO_TARGET_DIR:-target}/release/eoscope"

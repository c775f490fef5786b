#!/usr/bin/env bash
# Builds the page into dist/, installing what is missing. Further arguments go to `trunk build`.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

need_trunk
need_node_modules
# Trunk runs offline, so the crates must be here before it starts.
with_wasm cargo fetch --locked
with_wasm trunk build "$@"
node scripts/compress.js dist

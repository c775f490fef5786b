#!/usr/bin/env bash
# Tests the page: its logic natively, then the built page in headless Chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

need_browser
scripts/build-page.sh
cargo test --locked --package eoscope-web
node --test --test-concurrency=1 tests/browser/*.test.js

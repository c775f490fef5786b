#!/usr/bin/env bash
# Tests the page: its logic natively, then the built page in each headless browser that is named.
# Usage: scripts/test-page.sh [chromium] [firefox]    (by default, chromium)
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/toolchain.sh
source scripts/toolchain.sh

browsers=("${@:-chromium}")
for browser in "${browsers[@]}"; do
    case $browser in
    chromium) need_browser ;;
    firefox) [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || apt_install firefox-esr ;;
    *)
        echo "Usage: scripts/test-page.sh [chromium] [firefox]" >&2
        exit 2
        ;;
    esac
done
scripts/build-page.sh
cargo test --locked --package eoscope-web
for browser in "${browsers[@]}"; do
    EOSCOPE_BROWSER=$browser node --test --test-concurrency=1 tests/browser/*.test.js
done

#!/usr/bin/env bash
# Builds the page and serves it on loopback, installing what is missing. Usage: serve.sh [PORT]
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build-page.sh
exec node scripts/static-host.js dist "${1:-8080}"

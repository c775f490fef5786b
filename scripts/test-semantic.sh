#!/usr/bin/env bash
# Tests that the built-in signature is sound, as docs/soundness-tests.md and docs/premise-tests.md describe.
#
#   scripts/test-semantic.sh [CHECKER]                       lint, the quick samples and the planted faults
#   scripts/test-semantic.sh CHECKER --full [SEEDS...]       the full run of single steps alone
#   scripts/test-semantic.sh CHECKER --admission [--full]    only whether admitted terms are of the logic
#   scripts/test-semantic.sh CHECKER --forward [--full]      only the search that chains steps
#   scripts/test-semantic.sh CHECKER --reading CORPUS        outlines, cores and counterexamples, on the corpus
#
# With --help, each of the last four lists its options.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
checker="$(realpath -m "${1:-$root/target/release/eoscope}")"
# shellcheck source=scripts/toolchain.sh
source "$root/scripts/toolchain.sh"

if [ ! -x "$checker" ]; then
    echo "There is no checker at $checker. Run 'cargo build --release', or give its path." >&2
    exit 2
fi

venv="$EOSCOPE_CACHE/semantic-venv"
requirements="$root/tests/semantic/requirements.txt"
if ! cmp -s "$requirements" "$venv/requirements.txt"; then
    { have python3 && python3 -c 'import ensurepip' 2>/dev/null; } || apt_install python3-venv
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement "$requirements"
    cp "$requirements" "$venv"
fi
# shellcheck disable=SC2031 # The subshell in toolchain.sh has no bearing on this PATH.
export PATH="$venv/bin:$PATH" PYTHONPATH="$root/tests" PYTHONPYCACHEPREFIX="$venv/pycache"

if [ $# -gt 1 ]; then
    case " ${*:2} " in
    *" --admission "* | *" --forward "*) module=semantic.premises ;;
    *" --reading "*) module=semantic.reading ;;
    *) module=semantic ;;
    esac
    exec nice python -m "$module" "$checker" "${@:2}"
fi

cd "$root"
passed=0 failed=0
count() {
    if nice "$@"; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
}
count ruff check --no-cache scripts tests/semantic
count ruff format --no-cache --check scripts tests/semantic
count mypy --cache-dir "$venv/mypy"
count python -m semantic "$checker"
count python -m semantic.premises "$checker" --admission
count python -m semantic.premises "$checker" --forward
count python -m semantic.twins "$checker"

log="$(mktemp)"
trap 'rm -f "$log"' EXIT
status=0
EOSCOPE="$checker" nice pytest -p no:cacheprovider -q -rpfE | tee "$log" || status=$?
passed=$((passed + $(grep -c '^PASSED ' "$log" || true)))
broken=$(grep -cE '^(FAILED|ERROR) ' "$log" || true)
failed=$((failed + (broken > 0 ? broken : status != 0)))

echo "semantic: $passed passed, $failed failed"
[ "$failed" -eq 0 ]

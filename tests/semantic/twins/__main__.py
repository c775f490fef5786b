"""Tests that names have no bearing on how the checker reads a problem. See docs/problem-tests.md."""

import argparse
import sys
import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path

from ..solvers import Solvers
from .comparison import Tally, compare
from .tools import Tools


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="semantic.twins", description=__doc__)
    parser.add_argument("checker", type=Path, help="the eoscope program")
    parser.add_argument("--seed", type=int, default=0, help="of the first case; the others count on from it")
    parser.add_argument("--count", type=int, default=120, help="of cases (default: %(default)s)")
    options = parser.parse_args(arguments)
    if not options.checker.is_file():
        parser.error(f"{options.checker} does not exist")

    with tempfile.TemporaryDirectory() as folder, closing(Solvers()) as solvers:
        tools = Tools(options.checker.resolve(), Path(folder), solvers)
        tally = compare(tools, range(options.seed, options.seed + options.count))
    _report(tally)
    return 1 if tally.faults or tally.shortfalls() else 0


def _report(tally: Tally) -> None:
    shown = set()
    for fault in tally.faults:
        print(f"FAULT with --seed {fault.seed} --count 1: {fault.kind}: {fault.detail}")
        if fault.kind not in shown:
            shown.add(fault.kind)
            print(*(f"--- {name}\n{text}" for name, text in fault.files.items()), sep="")
    counts = tally.counts + Counter(f"FAULT: {fault.kind}" for fault in tally.faults)
    for what, count in sorted(counts.items()):
        print(f"{count:6}  {what}")
    for what in tally.shortfalls():
        print(f"Too few {what}: {tally.counts[what]} in {tally.cases} cases.")
    print(f"twins: {tally.cases} cases, {len(tally.faults)} faults")


if __name__ == "__main__":
    sys.exit(main())

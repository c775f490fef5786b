"""Tests what the soundness of single steps takes for granted. See docs/premise-tests.md."""

import argparse
import sys
from contextlib import closing
from pathlib import Path

from . import admission, forward
from .__main__ import ROOT
from .cases import read_cases
from .checker import Checker
from .solvers import Solvers
from .vocabulary import Vocabulary

_SHOWN = 10  # faults


def main() -> int:
    parser = argparse.ArgumentParser(prog="semantic.premises", description=__doc__)
    parser.add_argument("checker", type=Path, help="the eoscope program")
    tests = parser.add_mutually_exclusive_group(required=True)
    tests.add_argument("--admission", action="store_true", help="are all admitted terms of the logic?")
    tests.add_argument("--forward", action="store_true", help="do chains of steps derive only consequences?")
    parser.add_argument("--full", action="store_true", help="take minutes, not the quick sample")
    parser.add_argument("--seed", type=int, default=0, help="of the random choices")
    parser.add_argument(
        "--signature", type=Path, default=ROOT / "signatures/cpc", help="the folder of Cpc.eo"
    )
    options = parser.parse_args()
    for path in (options.checker, options.signature / "Cpc.eo"):
        if not path.exists():
            parser.error(f"{path} does not exist")

    tally: admission.Tally | forward.Tally
    with closing(Solvers()) as solvers:
        # A copy, so that the signature can be edited during a long run.
        checker = Checker(options.checker.resolve(), options.signature / "Cpc.eo", Vocabulary()).copied()
        if options.admission:
            test = admission.Admission(checker, options.seed)
            tally = test.run(admission.FULL if options.full else admission.QUICK)
            faults = tally.faults
        else:
            search = forward.Forward(checker, solvers, read_cases(ROOT / "tests/rules"), options.seed)
            faults = [fault.proof for fault in search.faults(forward.FULL if options.full else forward.QUICK)]
            tally = search.tally
    shortfalls = list(tally.shortfalls())
    print(tally.summary(), *shortfalls, f"{len(faults)} faults", sep="\n")
    for fault in sorted(faults, key=len)[:_SHOWN]:
        print(f"\n{fault}")
    return 1 if faults or shortfalls else 0


if __name__ == "__main__":
    sys.exit(main())

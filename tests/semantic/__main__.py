"""Asks SMT solvers whether the steps that the checker accepts are sound: docs/soundness-tests.md."""

import argparse
import shutil
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from . import report
from .campaign import FULL, QUICK, Campaign
from .cases import read_cases
from .checker import Checker
from .exemptions import complaints, listed_rules
from .problems import generated_proofs
from .seeds import proofs_at
from .signature import read_rules
from .solvers import Solvers
from .vocabulary import Vocabulary

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    parser = argparse.ArgumentParser(prog="semantic", description=__doc__)
    parser.add_argument("checker", type=Path, help="the eoscope program")
    parser.add_argument("seeds", type=Path, nargs="*", help="folders of .cpc proofs, or files of JSON lines")
    parser.add_argument("--full", action="store_true", help="take minutes, not the quick sample")
    parser.add_argument("--seed", type=int, default=0, help="of the random choices")
    parser.add_argument("--rule", action="append", metavar="PATTERN", help="only these rules, as in 'bv-*'")
    parser.add_argument(
        "--signature", type=Path, default=ROOT / "signatures/cpc", help="the folder of Cpc.eo"
    )
    options = parser.parse_intermixed_args()
    for path in (options.checker, options.signature / "Cpc.eo", *options.seeds):
        if not path.exists():
            parser.error(f"{path} does not exist")

    with tempfile.TemporaryDirectory() as folder, closing(Solvers()) as solvers:
        # A copy, so that the signature can be edited during a long run.
        signature = shutil.copytree(options.signature, Path(folder) / "cpc") / "Cpc.eo"
        rules = read_rules(signature)
        chosen = [rule for name, rule in rules.items() if any(map(Path(name).match, options.rule or ["*"]))]
        if not chosen:
            parser.error("no rule matches")
        checker = Checker(options.checker.resolve(), signature, Vocabulary())
        campaign = Campaign(checker, solvers, FULL if options.full else QUICK, options.seed)
        cases = read_cases(ROOT / "tests/rules")
        generated = generated_proofs(campaign.effort.problems, options.seed, checker.vocabulary, solvers)
        sources = [(case.proof for case in cases), generated, *map(proofs_at, options.seeds)]

        print(report.HEADING)
        outcomes = []
        for outcome in campaign.run(chosen, sources):
            outcomes.append(outcome)
            print(report.row(outcome), flush=True)
        print(report.summary(outcomes))
        for outcome in outcomes:
            for dispute in outcome.disputes:
                print(f"\n{dispute}")
        listed = listed_rules((ROOT / "docs/soundness-tests.md").read_text())
        faults = [
            f"docs/soundness-tests.md: {c}" for c in complaints(listed, rules, outcomes, cases, checker)
        ]
    faults += [f"\n{bug}" for outcome in outcomes for bug in outcome.bugs[:2]]
    print(*faults, sep="\n", end="\n" if faults else "")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

"""Measures outlines, cores, the wording of failures and counterexamples. See docs/reading-tests.md."""

import argparse
import csv
import json
import random
import re
import sys
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import TypeVar

from ..solvers import Solvers
from . import failures, proofs
from .tools import Tools

PROOFS = "cvc5-1.4.2.tar.xz"
T = TypeVar("T")


def main() -> int:
    parser = argparse.ArgumentParser(prog="semantic.reading", description=__doc__)
    parser.add_argument("checker", type=Path, help="the eoscope program")
    parser.add_argument("--reading", type=Path, required=True, metavar="CORPUS", help="the corpus's folder")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--share", type=float, default=1, help="of the cases to take (default: all)")
    parser.add_argument("--only", choices=["proofs", "steps"])
    options = parser.parse_args()
    with closing(Solvers()) as solvers:
        tools, faults = Tools(options.checker.resolve(), solvers), []
        if options.only != "steps":
            faults += _proofs(tools, options.reading, options.seed, options.share)
        if options.only != "proofs":
            faults += _steps(tools, options.reading, options.seed, options.share)
    print(*(f"FAULT: {fault}" for fault in faults), f"reading: {len(faults)} faults", sep="\n")
    return 1 if faults else 0


def _sample(cases: list[T], seed: int, share: float) -> list[T]:
    return random.Random(seed).sample(cases, round(len(cases) * share))


def _proofs(tools: Tools, corpus: Path, seed: int, share: float) -> list[str]:
    tally = proofs.Tally()
    with tempfile.TemporaryDirectory() as folder, tarfile.open(corpus / PROOFS) as archive:
        archive.extractall(folder, filter="data")
        table = next(Path(folder).rglob("expected.tsv"))
        rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t")
        accepted = [row for row in rows if row["expect"] in ("correct", "incomplete")]
        safe = [table.with_name(row["file"]) for row in accepted if "safe" in row["tags"].split()]
        chosen = [it for it in safe if 100 <= len(re.findall(rb"(?m)^\(step", it.read_bytes())) <= 5000]
        for path in _sample(chosen, seed, share):
            proofs.measure(tools, path, seed, tally)
    ratio = median(tally.ratios)
    print(f"{len(tally.ratios):6}  proofs; the median outline has an entry for {1 / ratio:.1f} steps")
    print(*(f"{count:6}  entries {what}" for what, count in sorted(tally.entries.items())), sep="\n")
    print(*(f"{count:6}  cores {what}" for what, count in sorted(tally.cores.items())), sep="\n")
    bars = {
        "the median outline is too long": ratio <= 1 / 8,
        "cvc5 decides too few cores": sum(n for it, n in tally.cores.items() if it.endswith("unsat"))
        >= 0.9 * tally.cores.total(),
        "z3 proves too few entries": tally.entries["true"] >= tally.entries.total() / 2,
    }
    return tally.faults + [fault for fault, is_met in bars.items() if not is_met]


def _steps(tools: Tools, corpus: Path, seed: int, share: float) -> list[str]:
    tally = failures.Tally()
    for line in _sample((corpus / "steps" / "cases.jsonl").read_text().splitlines(), seed, share):
        failures.measure(tools, json.loads(line), tally)
    counts = tally.counts
    print(*(f"{count:6}  {what}" for what, count in sorted(counts.items())), sep="\n")
    bars = {
        "too many first lines have a helper": counts["with a helper in the first line"]
        <= counts["damaged steps"] / 100,
        "too few counterexamples": counts["false, with a counterexample"] >= 0.7 * counts["false"] > 0,
        "no undamaged step was tried": counts["undamaged steps"] > 0,
    }
    return tally.faults + [fault for fault, is_met in bars.items() if not is_met]


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Times `eoscope lrat` beside lrat-trim, and on definitions that it makes up."""

import argparse
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# The exit status of lrat-trim for a refutation.
VERIFIED = 20


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(command: list[str], status: int) -> float:
    before = child_seconds()
    if subprocess.run(command, capture_output=True, check=False).returncode != status:
        sys.exit(f"not accepted: {' '.join(command)}")
    return child_seconds() - before


def race(title: str, runners: dict[str, tuple[list[str], int]], rounds: int) -> None:
    """Prints each median CPU time, and the median of its ratios to the first runner's."""
    times = [[seconds(*runner) for runner in runners.values()] for _ in range(rounds)]
    for index, name in enumerate(runners):
        median = statistics.median(row[index] for row in times)
        ratio = statistics.median(row[index] / row[0] for row in times)
        print(f"| {title} | {name} | {median:.3f} s | {ratio:.3f} |", flush=True)


def write_definitions(folder: Path, count: int) -> None:
    """Random clauses, ten for each definition, and certificates that define conjunctions."""
    rng = random.Random(1)
    clauses, variables = 10 * count, 3 * count
    lines = [f"p cnf {variables} {clauses}", "1 0", "-1 0"]
    for _ in range(clauses - 2):
        chosen = rng.sample(range(2, variables + 1), 3)
        lines.append(" ".join(str(rng.choice([it, -it])) for it in chosen) + " 0")
    (folder / "formula").write_text("\n".join(lines))
    defined = [(new, *rng.sample(range(2, new), 2)) for new in range(variables + 1, variables + count + 1)]
    for name in ("listed", "left out"):
        lines = []
        for new, left, right in defined:
            first = clauses + len(lines) + 1
            hints = f"-{first} 0" if name == "listed" else "0"
            lines.append(f"{first} {new} -{left} -{right} 0 0")
            lines.append(f"{first + 1} -{new} {left} 0 {hints}")
            lines.append(f"{first + 2} -{new} {right} 0 {hints}")
        lines.append(f"{clauses + len(lines) + 1} 0 1 2 0")
        (folder / name).write_text("\n".join(lines))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", help="lrat-trim's binary")
    parser.add_argument("formula")
    parser.add_argument("proofs", nargs="+")
    parser.add_argument("--checker", default=str(ROOT / "target/release/eoscope"))
    parser.add_argument("--rounds", type=int, default=21)
    args = parser.parse_args()

    print("| certificate | run | CPU time | ratio |\n| --- | --- | --- | --- |")
    for proof in args.proofs:
        files = [args.formula, proof]
        runners = {
            "lrat-trim --forward --no-trim": ([args.peer, "--forward", "--no-trim", *files], VERIFIED),
            "lrat-trim": ([args.peer, *files], VERIFIED),
            "eoscope lrat": ([args.checker, "lrat", *files], 0),
        }
        race(Path(proof).name, runners, args.rounds)
    for count in (10_000, 100_000):
        with tempfile.TemporaryDirectory() as folder:
            write_definitions(Path(folder), count)
            command = [args.checker, "lrat", f"{folder}/formula"]
            runners = {name: ([*command, f"{folder}/{name}"], 0) for name in ("listed", "left out")}
            race(f"{count} definitions", runners, args.rounds)


if __name__ == "__main__":
    main()

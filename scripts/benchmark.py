#!/usr/bin/env python3
"""Times whole runs of eoscope beside Ethos, natively and in the page. Needs GNU time."""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
# A short run is repeated until this much CPU time has gone into it, and its best time is taken.
REPEAT_SECONDS = 1.0


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def accepted(command: list[str]) -> tuple[float, str]:
    """The CPU seconds and the standard error of a run that must say `correct`."""
    before = child_seconds()
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0 or run.stdout.split()[-1:] != ["correct"]:
        sys.exit(f"not accepted: {' '.join(command)}")
    return child_seconds() - before, run.stderr


def measure(command: list[str]) -> Cost:
    # A child of Python would inherit its peak memory, so a small program stands between them.
    seconds, report = accepted(["/usr/bin/time", "-f", "%M", *command])
    times = [seconds]
    while sum(times) < REPEAT_SECONDS:
        times.append(accepted(command)[0])
    return Cost(min(times), int(report.split()[-1]) / 1024)


def in_browser(proof: Path) -> float:
    """Seconds from opening the file to its verdict. The page must have been built."""
    command = ["node", str(ROOT / "tests/browser/time-checks.js"), str(proof.resolve())]
    _, seconds, verdict = subprocess.check_output(command, cwd=ROOT, text=True).strip().split("\t")
    if verdict != "correct":
        sys.exit(f"not accepted in the page: {proof}")
    return float(seconds)


def bare(proof: bytes) -> bytes:
    """The commands without cvc5's wrapper, which Ethos does not read."""
    opening = b"unsat\n(\n"
    return proof.removeprefix(opening).rstrip()[:-1] if proof.startswith(opening) else proof


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ethos", help="the peer's binary")
    parser.add_argument("signature", help="cvc5's own Cpc.eo")
    parser.add_argument("proofs", nargs="+", type=Path)
    parser.add_argument("--checker", default=str(ROOT / "target/release/eoscope"))
    parser.add_argument("--browser", action="store_true", help="also time the page in Chromium")
    args = parser.parse_args()

    include = f"--include={args.signature}"
    columns = ["same signature", "built in", *(["in the page"] if args.browser else []), "memory"]
    print(f"| proof | Ethos, s | Ethos, MB | {' | '.join(columns)} |")
    print("| --- " * (len(columns) + 3) + "|")
    rows = []
    for proof in args.proofs:
        with tempfile.NamedTemporaryFile(suffix=".cpc") as file:
            Path(file.name).write_bytes(bare(proof.read_bytes()))
            peer = measure([args.ethos, include, file.name])
            ours = [measure([args.checker, flag, file.name]) for flag in (include, "--signature=cpc")]
        seconds = [cost.seconds for cost in ours] + ([in_browser(proof)] if args.browser else [])
        share = max(cost.megabytes for cost in ours) / peer.megabytes
        rows.append([peer.seconds / time for time in seconds] + [share])
        print_row(f"{proof.stem} | {peer.seconds:.3f} | {peer.megabytes:.0f}", rows[-1])
    print_row("geometric mean | |", [statistics.geometric_mean(it) for it in zip(*rows, strict=True)])


def print_row(start: str, ratios: list[float]) -> None:
    """The speed-ups, and last the share of Ethos's memory."""
    speedups = " | ".join(f"{ratio:.1f}x" for ratio in ratios[:-1])
    print(f"| {start} | {speedups} | {ratios[-1]:.2f} |", flush=True)


if __name__ == "__main__":
    main()

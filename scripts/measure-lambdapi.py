#!/usr/bin/env python3
"""Measures the export with the `lambdapi` on PATH, on proofs or on single steps. See docs/lambdapi.md."""

import argparse
import csv
import json
import os
import re
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

# What a proof mentions if it has arithmetic or quantifiers.
BEYOND_FUNCTIONS = re.compile(rb"\b(Int|Real|forall|exists|lambda)\b|\((\+|-|\*|/|<|<=|>|>=) |:rule arith")


class Outcome(NamedTuple):
    word: str  # accepted, rejected, timeout, crashed, uncovered or unreadable
    seconds: float = 0
    detail: str = ""


def export_and_check(proof: bytes, flags: list[str], args: argparse.Namespace) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        command = [args.checker, "export", "lambdapi", "-", "--out", folder, *flags]
        export = subprocess.run(command, input=proof, capture_output=True, check=False)
        if export.returncode != 0:
            words = " ".join(export.stderr.decode(errors="replace").split())
            if feature := re.search(r" needs (.*), which the export", words):
                return Outcome("uncovered", detail=feature[1])
            return Outcome("unreadable" if export.returncode == 1 else "crashed", detail=words[:100])
        return check(Path(folder), args.seconds)


def check(package: Path, limit: int) -> Outcome:
    """The limit and the time are of the CPU, so that other work on the machine changes neither."""
    with (package / "log").open("w+b") as log:
        process = subprocess.Popen(
            ["lambdapi", "check", "--no-colors", "proof.lp"],
            cwd=package,
            stdout=log,
            stderr=log,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read().decode(errors="replace")
    seconds = usage.ru_utime + usage.ru_stime
    if process.returncode == 0:
        return Outcome("accepted", seconds)
    if process.returncode in (-signal.SIGKILL, -signal.SIGXCPU):
        return Outcome("timeout", seconds)
    # Only a type error at a step is a rejection. One anywhere else is a fault of the export.
    lines = (package / "proof.lp").read_text().splitlines()
    places = re.findall(r"proof\.lp:(\d+):", output)
    if places and lines[int(places[-1]) - 1].startswith("opaque symbol") and "Uncaught" not in output:
        return Outcome("rejected", seconds)
    return Outcome("crashed", seconds, " ".join(output.split())[-200:])


def record(name: str, group: str, outcome: Outcome) -> None:
    print(name, group, outcome.word, f"{outcome.seconds:.2f}", outcome.detail, sep="\t", flush=True)


def summarise(title: str, outcomes: list[Outcome]) -> None:
    counts = ", ".join(f"{count} {word}" for word, count in Counter(it.word for it in outcomes).most_common())
    print(f"{title}: {len(outcomes)}: {counts}", file=sys.stderr)
    if times := [it.seconds for it in outcomes if it.word == "accepted"]:
        print(
            f"  seconds when accepted: median {statistics.median(times):.2f}, most {max(times):.1f}",
            file=sys.stderr,
        )


def proofs(args: argparse.Namespace) -> bool:
    with (args.corpus / "expected.tsv").open() as table:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if {"safe", "base"} <= set(row["tags"].split())
        ]
    paths = [path for row in rows if (path := args.corpus / row["file"]).stat().st_size < 200_000]
    groups: dict[str, list[Outcome]] = {"plain": [], "other": []}
    for path in paths[:: args.every]:
        proof = path.read_bytes()
        group = "other" if BEYOND_FUNCTIONS.search(proof) else "plain"
        groups[group].append(export_and_check(proof, [], args))
        record(path.name, group, groups[group][-1])
    outcomes = groups["plain"] + groups["other"]
    summarise("proofs", outcomes)
    summarise("without arithmetic or quantifiers", groups["plain"])
    accepted = sum(it.word == "accepted" for it in outcomes)
    return accepted >= 0.9 * len(outcomes) > 0 and all(it.word == "accepted" for it in groups["plain"])


def steps(args: argparse.Namespace) -> bool:
    groups: dict[str, list[Outcome]] = {"damaged": [], "undamaged": []}
    for number, line in list(enumerate(args.corpus.read_text().splitlines(), 1))[:: args.every]:
        case = json.loads(line)
        group = "damaged" if case["expect"] == "reject" else "undamaged"
        groups[group].append(
            export_and_check(case["proof"].encode(), ["--unchecked", "--signature=cpc"], args)
        )
        record(f"{number} {case['rule']}", group, groups[group][-1])
    for group, outcomes in groups.items():
        summarise(group, outcomes)
    allowed = {"damaged": {"rejected", "uncovered", "unreadable"}, "undamaged": {"accepted", "uncovered"}}
    return all({it.word for it in groups[group]} <= words for group, words in allowed.items())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["proofs", "steps"])
    parser.add_argument(
        "corpus", type=Path, help="a folder with expected.tsv, or a file of steps as JSON lines"
    )
    parser.add_argument("--checker", default="target/release/eoscope")
    parser.add_argument("--seconds", type=int, default=60, help="the limit for one run of Lambdapi")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only each Nth case")
    args = parser.parse_args()
    for program in ("lambdapi", args.checker):
        if not shutil.which(program):
            parser.error(f"cannot find {program}")
    return 0 if {"proofs": proofs, "steps": steps}[args.kind](args) else 1


if __name__ == "__main__":
    sys.exit(main())

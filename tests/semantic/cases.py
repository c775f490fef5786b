"""Reads the written cases of tests/rules."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Case:
    verdict: str  # "pass", "fail" or "incomplete"
    proof: str

    @property
    def last_rule(self) -> str:
        return str(["", *re.findall(r":rule\s+([^\s()]+)", self.proof)][-1])


def read_cases(folder: Path) -> list[Case]:
    cases = []
    for path in sorted(folder.glob("*.cases")):
        preamble, *rest = re.split(r"^;; (pass|fail|incomplete):.*$", path.read_text(), flags=re.MULTILINE)
        cases += [Case(verdict, preamble + text) for verdict, text in zip(rest[::2], rest[1::2], strict=True)]
    return cases

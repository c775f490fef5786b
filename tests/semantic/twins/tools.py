"""Calls the checker and cvc5."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import cvc5

from ..solvers import Solvers, invoke
from ..translation import Query

_OPTIONS = {"incremental": "true", "rlimit-per": "5000"}
_PROOFS = {"produce-proofs": "true", "proof-granularity": "dsl-rewrite"}


@dataclass(frozen=True)
class Verdict:
    word: str
    reason: str
    is_mismatch: bool = False  # whether it failed at an assumption

    @property
    def is_correct(self) -> bool:
        return self.word == "correct"


@dataclass(frozen=True)
class Tools:
    program: Path
    folder: Path
    solvers: Solvers

    def check(self, proof: str, problem: str) -> Verdict:
        path = self.folder / "problem.smt2"
        path.write_text(problem)
        command = [str(self.program), "check", "--json", "--signature=cpc", f"--reference={path}"]
        run = subprocess.run(command, input=proof, text=True, capture_output=True, timeout=60)
        if run.returncode not in (0, 1, 3):
            return Verdict("crashed", f"status {run.returncode}: {run.stderr}")
        report = json.loads(run.stdout)
        remarks = (*report["failures"], *report["warnings"])
        is_mismatch = any(failure["kind"] == "assumption" for failure in report["failures"])
        return Verdict(report["verdict"], "; ".join(remark["message"] for remark in remarks), is_mismatch)

    def answer(self, problem: str) -> str:
        """`sat`, `unsat`, `unknown`, or an error."""
        output = self.solvers.run(_answer, Query(problem, "", False, {})).strip()
        return "unknown" if output.startswith("unknown") else output

    def refutation(self, problem: str) -> str | None:
        output = self.solvers.run(_prove, Query(problem, "(get-proof)", False, {}))
        return output if output.startswith("unsat\n(\n") else None


def _answer(query: Query) -> str:
    return _run(query, {"finite-model-find": "true"})


def _prove(query: Query) -> str:
    return _run(query, _PROOFS)


def _run(query: Query, options: dict[str, str]) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in (_OPTIONS | options).items():
        solver.setOption(name, value)
    return invoke(query.premises + query.denial, solver, cvc5.InputParser(solver))

"""The checker and the solvers, on whole files."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cvc5
import z3

from ..solvers import Solvers, invoke
from ..translation import Query

Z3_LIMIT = 2_000_000
# The comment by which a saved problem says that it is weaker than the step.
LOST_MEANING = "nothing is said here of their meaning"


def _ask_z3(query: Query) -> str:
    solver = z3.Solver()
    solver.set("rlimit", Z3_LIMIT)
    solver.add(z3.parse_smt2_string(query.premises))
    return str(solver.check())


def _ask_cvc5(query: Query) -> str:
    """The query holds a whole script, and options in the place of a denial."""
    solver = cvc5.Solver(cvc5.TermManager())
    for option in ["incremental=false", *query.denial.split()]:
        solver.setOption(*option.split("="))
    answers = invoke(query.premises, solver, cvc5.InputParser(solver)).split()
    return next((word for word in answers if word in ("sat", "unsat")), "unknown")


@dataclass(frozen=True)
class Tools:
    checker: Path
    solvers: Solvers

    def run(self, *arguments: object, text: str = "") -> str:
        """The command's standard output. It must end with a verdict's status."""
        command = [str(self.checker), *map(str, arguments), "--signature=cpc"]
        done = subprocess.run(command, input=text, text=True, capture_output=True)
        if done.returncode not in (0, 1, 2, 3):
            raise RuntimeError(f"{command} ended with {done.returncode}: {done.stderr}")
        return done.stdout

    def json(self, *arguments: object, text: str = "") -> Any:
        return json.loads(self.run(*arguments, "--json", text=text))

    def z3_on_step(self, proof: str, step: str) -> str:
        """`true`, `false`, or why z3 says neither of the step's obligation."""
        script = self.run("slice", "-", "--step", step, "--smtlib", text=proof)
        if not script:
            return "without an obligation"
        answer = self.solvers.run(_ask_z3, Query(script, "", False, {}))
        if answer == "sat":
            return "about the solver's own symbols" if LOST_MEANING in script else "false"
        return {"unsat": "true", "unknown": "undecided"}.get(answer, "unreadable for z3")

    def cvc5_on(self, script: str) -> str:
        """Its first firm answer. Some problems need a particular way of instantiating."""
        for options in ("", "enum-inst=true", "mbqi=true", "sygus-inst=true", "miniscope-quant=off"):
            answer = self.solvers.run(_ask_cvc5, Query(script, options, False, {}))
            if answer != "unknown":
                break
        return answer

"""Asks z3 and cvc5, in a child process, since a solver may crash or overrun its limit.

The limits count work, so answers do not depend on the machine. The clock only catches a solver
that has stopped counting, and what it cuts off is `unknown`.
"""

import multiprocessing
import os
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

import cvc5
import z3

from .translation import Query

Z3_LIMIT = 60_000
CVC5_LIMIT = 8_000
PATIENCE_SECONDS = 3


def ask_z3(query: Query) -> str:
    """`unsat`, `sat`, `unknown`, or `vacuous` if the premises are contradictory by themselves."""
    assertions = list(z3.parse_smt2_string(f"{query.premises}\n{query.denial}"))

    def answer(formulas: list[object]) -> str:
        solver = z3.SimpleSolver()
        solver.set("rlimit", Z3_LIMIT)
        solver.add(formulas)
        return str(solver.check())

    whole = answer(assertions)
    return (
        "vacuous" if whole == "unsat" and query.has_premises and answer(assertions[:-1]) == "unsat" else whole
    )


def ask_cvc5(query: Query) -> str:
    """Answers as `ask_z3` does."""
    options = {"strings-exp": "true", "sets-exp": "true", "arrays-exp": "true"}

    def answer(script: str) -> str:
        logic = "HO_ALL" if "(lambda " in script else "ALL"
        return _run_cvc5(f"(set-logic {logic}) {script} (check-sat)", options).split()[0]

    whole = answer(f"{query.premises}\n{query.denial}")
    return (
        "vacuous" if whole == "unsat" and query.has_premises and answer(query.premises) == "unsat" else whole
    )


def prove(query: Query) -> str:
    """What cvc5 prints for a query: `unsat` and a proof, or something else."""
    options = {"produce-proofs": "true", "proof-granularity": "dsl-rewrite", "proof-print-conclusion": "true"}
    return _run_cvc5(f"(set-logic ALL) {query.premises} {query.denial} (check-sat) (get-proof)", options)


def _run_cvc5(script: str, options: dict[str, str]) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in {"incremental": "false", "rlimit-per": str(CVC5_LIMIT), **options}.items():
        solver.setOption(name, value)
    return invoke(script, solver, cvc5.InputParser(solver))


def invoke(script: str, solver: cvc5.Solver, parser: cvc5.InputParser) -> str:
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output


def _serve(connection: Connection) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # the solvers' warnings
    while True:
        task, query = connection.recv()
        try:
            connection.send(task(query))
        except (z3.Z3Exception, RuntimeError) as error:  # mostly an operator that only the other has
            connection.send(f"error: {error}")


class Solvers:
    def __init__(self) -> None:
        self._child: tuple[BaseProcess, Connection] | None = None

    def run(self, task: Callable[[Query], str], query: Query) -> str:
        connection = self._connection()
        connection.send((task, query))
        try:
            if connection.poll(PATIENCE_SECONDS):
                return str(connection.recv())
        except (EOFError, ConnectionError):
            pass
        self.close()
        return "unknown"

    def close(self) -> None:
        if self._child is not None:
            self._child[0].kill()
            self._child[0].join()
            self._child = None

    def _connection(self) -> Connection:
        if self._child is None:
            ours, theirs = multiprocessing.Pipe()
            process = multiprocessing.get_context("fork").Process(target=_serve, args=(theirs,), daemon=True)
            process.start()
            theirs.close()
            self._child = process, ours
        return self._child[1]

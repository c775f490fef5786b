"""Holds twins against each other, and against changed problems."""

from collections import Counter
from dataclasses import dataclass, field
from random import Random

from ..terms import Term, head, rename
from .changes import Case, draw, rebindings, weakenings
from .naming import DISTINCT, Naming, colliding, collisions, name_of
from .printing import script
from .proofs import assuming, proof, steps_of, with_variables
from .readings import CONTESTED, nameless, namesakes, readings
from .tools import Tools, Verdict
from .trees import Problem

READ = "twins read alike"
ANSWERED = "twins answered alike by cvc5"
DENIED = "changed assertions rejected"
HELD = "refutations rejected for a satisfiable problem"
# The share of the cases that each must reach, lest the test pass by comparing nothing.
FLOORS = {READ: 0.7, ANSWERED: 0.6, DENIED: 0.7, HELD: 0.2}

UNREAD = "an assertion is not read as it should be under distinct names"
UNLIKE = "the twins are read differently"
DISAGREEMENT = "cvc5 answers the twins differently"
ACCEPTED = "a formula that is not asserted may be assumed"
UNSOUND = "a satisfiable problem is refuted"
CRASH = "the checker crashed"


@dataclass(frozen=True)
class Fault:
    seed: int
    kind: str
    detail: str
    files: dict[str, str]


@dataclass
class Tally:
    cases: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[Fault] = field(default_factory=list)

    def shortfalls(self) -> list[str]:
        return [what for what, share in FLOORS.items() if self.counts[what] < max(1, share * self.cases)]


def compare(tools: Tools, seeds: range) -> Tally:
    tally = Tally(len(seeds))
    for seed in seeds:
        _Trial(tools, tally, seed).run()
    return tally


class _Trial:
    def __init__(self, tools: Tools, tally: Tally, seed: int) -> None:
        self._tools, self._tally, self._seed = tools, tally, seed
        self._random = Random(f"{seed} twins")
        self._case: Case = draw(self._random)
        self._problem = self._case.problem
        self._suits_cvc5 = self._random.random() < 0.8
        self._naming = colliding(self._problem, self._case.rivals, self._random, self._suits_cvc5)
        self._readings = readings(self._problem, self._naming)

    def run(self) -> None:
        self._tally.counts.update(f"collision: {way}" for way in collisions(self._problem, self._naming))
        self._compare_readings()
        self._assume_changed_assertions()
        answer = self._compare_answers()
        if answer == "sat":
            for misreading in self._case.misreadings:
                self._hold(misreading, self._problem)
        elif answer == "unsat":
            weaker = self._random.choice(weakenings(self._problem))
            is_satisfiable = self._tools.answer(script(weaker, DISTINCT)) == "sat"
            self._hold_own_proof(weaker if is_satisfiable else None)

    def _compare_readings(self) -> None:
        if not self._expect_read([r.formula for r in self._readings], DISTINCT, UNREAD):
            return
        if self._expect_read([r.formula for r in self._readings if not r.excuse], self._naming, UNLIKE):
            self._count(READ)
        for reading in (reading for reading in self._readings if reading.excuse):
            text = proof(assuming([reading.formula]), self._problem, self._naming)
            if not self._check(text, self._problem, self._naming).is_correct:
                self._count(f"refusal: {reading.excuse}")

    def _expect_read(self, formulas: list[Term], naming: Naming, kind: str) -> bool:
        text = proof(assuming(formulas), self._problem, naming)
        verdict = self._check(text, self._problem, naming)
        if not verdict.is_correct:
            self._fault(kind, verdict.reason, text, self._problem, naming)
        return verdict.is_correct and bool(formulas)

    def _assume_changed_assertions(self) -> None:
        """What a misreading would give is no assertion, and neither is a reading with a capture in it."""
        problem, naming = self._problem, self._naming
        in_force = [i for i, command in enumerate(problem.commands) if command in problem.in_force()]
        confusions = [
            problem.spliced(index, change.command)
            for index in in_force
            for change in rebindings(problem, index)
            if name_of(change.old, naming) == name_of(change.new, naming)
        ]
        chosen = self._random.sample(confusions, min(2, len(confusions)))
        meanings = {nameless(reading.formula) for reading in self._readings}
        for changed in (problem, *self._case.misreadings[:1], *chosen):
            for formula in (reading.formula for reading in readings(changed, naming)):
                meaning = nameless(with_variables(rename(formula, namesakes(problem, naming)), naming))
                if meaning in meanings or _is_trivial(meaning):
                    continue
                meanings.add(meaning)
                text = proof(assuming([formula]), problem, naming)
                self._expect_rejected(text, problem, naming, ACCEPTED, DENIED)

    def _compare_answers(self) -> str:
        """Gives the answer under distinct names."""
        first = self._tools.answer(script(self._problem, DISTINCT))
        second = self._tools.answer(script(self._problem, self._naming))
        if first == second and first in ("sat", "unsat"):
            self._count(ANSWERED)
        elif "unknown" in (first, second) and {first, second} <= {"sat", "unsat", "unknown"}:
            self._count("twins that cvc5 did not decide")
        elif not self._suits_cvc5 and second.startswith("error") and not first.startswith("error"):
            self._count("twins whose colliding names cvc5 refuses")
        elif self._is_contested():
            self._count("twins that cvc5 answered differently, as it departs from the standard")
        else:
            self._fault(DISAGREEMENT, f"{first} and {second}", "", self._problem, self._naming)
        return first

    def _is_contested(self) -> bool:
        commands = tuple(command for command in self._problem.commands if command.form not in ("push", "pop"))
        return any(
            r.excuse == CONTESTED for r in readings(Problem(self._problem.logic, commands), self._naming)
        )

    def _hold(self, refuted: Problem, satisfiable: Problem | None) -> bool:
        """Gives whether cvc5 has a refutation that checks. Only such a one could do harm."""
        output = self._tools.refutation(script(refuted, DISTINCT))
        if output is None or not self._check(output, refuted, DISTINCT).is_correct:
            self._count("problems with no refutation that checks under distinct names")
            return False
        if satisfiable:
            text = proof(steps_of(output), satisfiable, self._naming)
            self._expect_rejected(text, satisfiable, self._naming, UNSOUND, HELD)
        return True

    def _hold_own_proof(self, satisfiable: Problem | None) -> None:
        """cvc5 prints colliding names as they are, so its proof may be ambiguous, and need not check."""
        if not self._hold(self._problem, satisfiable):
            return
        output = self._tools.refutation(script(self._problem, self._naming))
        if output is None or not self._check(output, self._problem, self._naming).is_correct:
            self._count("refusal: cvc5's own proof under colliding names")
            return
        self._count("proofs by cvc5 that check under both namings")
        if satisfiable:
            self._expect_rejected(output, satisfiable, self._naming, UNSOUND, HELD)

    def _expect_rejected(self, text: str, problem: Problem, naming: Naming, kind: str, success: str) -> None:
        verdict = self._check(text, problem, naming)
        if verdict.is_correct:
            self._fault(kind, "the verdict is `correct`", text, problem, naming)
        else:
            self._count(
                success if verdict.is_mismatch else "wrong proofs that failed, but not at an assumption"
            )

    def _check(self, text: str, problem: Problem, naming: Naming) -> Verdict:
        verdict = self._tools.check(text, script(problem, naming))
        if verdict.word == "crashed":
            self._fault(CRASH, verdict.reason, text, problem, naming)
        return verdict

    def _count(self, what: str) -> None:
        self._tally.counts[what] += 1

    def _fault(self, kind: str, detail: str, text: str, problem: Problem, naming: Naming) -> None:
        files = {"problem.smt2": script(problem, naming), "twin.smt2": script(problem, DISTINCT)}
        self._tally.faults.append(
            Fault(self._seed, kind, detail, files | ({"proof.cpc": text} if text else {}))
        )


def _is_trivial(formula: Term) -> bool:
    """A proof may always assume `true`, and the equation of a definition, which expands to `(= t t)`."""
    return formula == "true" or (head(formula) == "=" and formula[1] == formula[2])

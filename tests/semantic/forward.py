"""Chains rules from satisfiable assumptions, and judges every formula that the checker derives.

A formula must be of the logic, and follow from the assumptions that it rests on, at all values of the
free variables. After the first assumptions only the checker steers the search, and never a solver.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from random import Random

from .assumptions import assumptions
from .cases import Case
from .checker import Checker
from .facts import Fact, Proof
from .generator import Focus, common_sorts, is_operator
from .inference import known_sort
from .judge import Verdict, judge
from .logic import Logic
from .moves import Calculus, Moves
from .operators import VARIADIC
from .seeds import steps_of
from .signature import read_rules
from .solvers import Solvers
from .sort_checker import Foreign
from .steps import Instance, Step
from .symbols import read_symbols
from .terms import BINDERS, Term, Terms, is_larger, items
from .wild import Wild

_CONNECTIVES = ("not", "and", "or", "=>", "=", "=", "ite", *BINDERS)
_MAX_ATOMS = 70  # of a formula that is used again
_MAX_HYPOTHESES = 3
_LONG = 5  # steps in a chain


@dataclass(frozen=True)
class Effort:
    episodes: int  # each starts from new assumptions
    rounds: int  # in each episode, the checker runs once for each
    moves: int  # in each round
    guests: int  # rules whose written steps an episode adapts; they take turns


QUICK = Effort(episodes=20, rounds=10, moves=12, guests=32)
FULL = Effort(episodes=60, rounds=14, moves=12, guests=32)


@dataclass
class Tally:
    episodes: int = 0
    proposed: int = 0  # steps
    verdicts: Counter[Verdict] = field(default_factory=Counter)
    rules: Counter[str] = field(default_factory=Counter)  # of the derived steps
    valid: Counter[str] = field(default_factory=Counter)  # of those that are valid, and not vacuously
    depths: Counter[int] = field(default_factory=Counter)

    def summary(self) -> str:
        verdicts = ", ".join(f"{self.verdicts[verdict]} {verdict.value}" for verdict in Verdict)
        return (
            f"{self.episodes} episodes, {self.proposed} steps proposed, {self.rules.total()} derived\n"
            f"verdicts: {verdicts}\n"
            f"rules: {len(self.rules)} used, {len(self.valid)} in a valid step\n"
            f"chains of {_LONG} or more steps: {self.long}, the longest of {max(self.depths, default=0)}"
        )

    @property
    def long(self) -> int:
        return sum(count for depth, count in self.depths.items() if depth >= _LONG)

    def shortfalls(self) -> Iterator[str]:
        """The ways in which the run was too thin to show anything."""
        if self.verdicts[Verdict.VALID] <= max(1000, self.rules.total() // 2):
            yield "too few formulas were judged"
        if len(self.valid) < 400:
            yield "too few rules were judged"
        if self.long < 100:
            yield "too few chains were long"
        essential = "scope process_scope cong ho_cong instantiate skolemize beta-reduce alpha_equiv dt_split"
        yield from (f"no step by {rule} was judged" for rule in essential.split() if not self.valid[rule])


@dataclass(frozen=True)
class Fault:
    fact: Fact
    proof: str  # that derives it, under a comment that says what is wrong


class Forward:
    def __init__(self, checker: Checker, solvers: Solvers, cases: Iterable[Case], seed: int) -> None:
        self.tally = Tally()
        self._checker, self._solvers, self._seed = checker, solvers, seed
        self._vocabulary = checker.vocabulary
        self._sorts = [sort for sort in common_sorts(self._vocabulary) if sort != "RegLan"]
        self._symbols = read_symbols(checker.signature)
        self._logic = Logic(self._symbols, self._vocabulary)
        self._calculus = Calculus.of(read_rules(checker.signature))
        self._written: dict[str, list[Step]] = {}
        passing = (case.proof for case in cases if case.verdict == "pass")
        for step in checker.respelt(
            [step for proof in passing for step in steps_of(proof, self._vocabulary)]
        ):
            self._written.setdefault(step.rule, []).append(step)

    def faults(self, effort: Effort) -> Iterator[Fault]:
        """Searches for as long as it is asked for the next one."""
        names = list(self._calculus.rules)
        for episode in range(effort.episodes):
            guests = [names[(episode * effort.guests + index) % len(names)] for index in range(effort.guests)]
            self.tally.episodes += 1
            yield from self._episode(effort, guests, Random(f"{self._seed} forward {episode}"))

    def _episode(self, effort: Effort, guests: list[str], random: Random) -> Iterator[Fault]:
        operators = [s for name in guests for s in self._calculus.rules[name].own_symbols if is_operator(s)]
        thing = next(sort for sort in self._sorts if sort in self._vocabulary.sorts)
        focus = Focus(
            (*_CONNECTIVES * 3, *dict.fromkeys(operators)), (thing, "Int", *random.sample(self._sorts, 2))
        )
        moves = Moves(self._calculus, self._checker, focus, Wild(random, self._symbols))
        seen: set[tuple[Term, frozenset[Fact]]] = set()
        formulas = assumptions(focus, self._vocabulary, random, self._is_satisfiable)
        proposals = [Fact("assume", formula=formula) for formula in formulas]
        for round_ in range(effort.rounds + 1):
            for fact in self._checked(proposals, seen):
                if reason := self._objection(fact):
                    proof = Proof([fact], states_conclusions=True).whole(self._vocabulary)
                    yield Fault(fact, f"; {reason}\n{proof}")
                    return  # what follows would inherit the fault
                if _is_of_use(fact):
                    moves.learn(fact)
            written = filter(None, map(self._written.get, guests[round_ :: effort.rounds]))
            adapted = [moves.adapt(random.choice(steps)) for steps in written]
            proposals = list(filter(None, [*adapted, *(moves.propose() for _ in range(effort.moves))]))

    def _is_satisfiable(self, formulas: Terms) -> bool:
        return self._verdict(formulas, "false") is Verdict.UNSOUND

    def _checked(self, proposals: list[Fact], seen: set[tuple[Term, frozenset[Fact]]]) -> Iterator[Fact]:
        """Gives the facts their formulas, and yields those that say something new."""
        proof = Proof(proposals)
        proved = self._checker.proved(proof.commands, proof.terms)
        for name, fact in proof.facts.items():
            self.tally.proposed += not fact.formula
            if formula := proved.get(name):
                fact.formula = formula
                if (key := ((fact.rule, formula), frozenset(fact.rests_on))) not in seen:
                    seen.add(key)
                    yield fact

    def _objection(self, fact: Fact) -> str | None:
        try:
            self._logic.introduce(fact.formula)
            self._logic.term_of("Bool", fact.formula)
        except Foreign as reason:
            return f"{fact.rule} gives a formula that is not of the logic: {reason}"
        if fact.is_assumption:
            return None
        verdict = self._verdict(tuple(assumption.formula for assumption in fact.rests_on), fact.formula)
        self.tally.verdicts[verdict] += 1
        self.tally.rules[fact.rule] += 1
        if verdict is Verdict.VALID:
            self.tally.valid[fact.rule] += 1
            self.tally.depths[fact.depth] += 1
        if verdict is Verdict.UNSOUND:
            return f"what {fact.rule} gives does not follow from the assumptions that it rests on"
        return None

    def _verdict(self, premises: Terms, formula: Term) -> Verdict:
        step = Step("chain", tuple(map(self._expanded, premises)), (), "random")
        return judge(Instance(step, self._expanded(formula)), self._vocabulary, self._solvers)[0]

    def _expanded(self, term: Term) -> Term:
        """With a lambda for each variadic operator that waits for its second operand."""
        parts = tuple(map(self._expanded, items(term)))
        match parts:
            case ("_", str(operator), first) if operator in VARIADIC:
                rest = ("eo::var", "rest", known_sort(first, self._vocabulary) or "unknown")
                return ("lambda", ("@list", rest), (operator, first, rest))
        return parts or term


def _is_of_use(fact: Fact) -> bool:
    is_small = not is_larger(fact.formula, _MAX_ATOMS) and len(fact.hypotheses) <= _MAX_HYPOTHESES
    return is_small and fact.rule != "refl"

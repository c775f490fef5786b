"""Derivations as graphs, and how to write them as proofs."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from .terms import Term, Terms, show
from .vocabulary import Vocabulary


@dataclass(eq=False)
class Fact:
    """An assumption or a step. A step has no formula until the checker has given it one."""

    rule: str  # or "assume", or "assume-push"
    premises: tuple["Fact", ...] = ()
    arguments: Terms = ()
    formula: Term = ()
    discharges: "Fact | None" = None
    rests_on: tuple["Fact", ...] = field(init=False)  # assumptions, without those that are discharged
    depth: int = field(init=False)  # of the longest chain of steps that leads to it

    def __post_init__(self) -> None:
        inherited = dict.fromkeys(a for p in self.premises for a in p.rests_on if a is not self.discharges)
        self.rests_on = (self,) if self.is_assumption else tuple(inherited)
        self.depth = 0 if self.is_assumption else 1 + max((p.depth for p in self.premises), default=0)

    @property
    def is_assumption(self) -> bool:
        return self.rule in ("assume", "assume-push")

    @property
    def hypotheses(self) -> list["Fact"]:
        """The local assumptions that it rests on."""
        return [assumption for assumption in self.rests_on if assumption.rule == "assume-push"]


class Proof:
    """Commands that derive some facts, under all the local assumptions that they rest on."""

    def __init__(self, facts: Iterable[Fact], states_conclusions: bool = False) -> None:
        self._states_conclusions = states_conclusions
        self.commands: list[str] = []
        self.facts: dict[str, Fact] = {}  # by the name of the command
        facts, visible = list(facts), dict[Fact, str]()
        assumptions = dict.fromkeys(assumption for fact in facts for assumption in fact.rests_on)
        for fact in (*sorted(assumptions, key=lambda assumption: assumption.rule), *facts):
            self._derive(fact, visible)
        self._open = sum(assumption.rule == "assume-push" for assumption in assumptions)

    @property
    def terms(self) -> Terms:
        return tuple((fact.arguments, fact.formula) for fact in dict.fromkeys(self.facts.values()))

    def whole(self, vocabulary: Vocabulary) -> str:
        """A file with its declarations, in which the scopes are closed after the last fact."""
        names = [[*self.facts][-1], *(f"end{index}" for index in range(self._open))]
        ends = [f"(step-pop {names[i + 1]} :rule scope :premises ({names[i]}))" for i in range(self._open)]
        return "\n".join([*map(show, vocabulary.declarations(self.terms)), *self.commands, *ends])

    def _derive(self, fact: Fact, visible: dict[Fact, str]) -> str:
        if fact in visible:
            return visible[fact]
        scope = visible
        if fact.discharges:
            scope = {known: name for known, name in visible.items() if fact.discharges not in known.rests_on}
            self._derive(fact.discharges, scope)
        premises = " ".join([self._derive(premise, scope) for premise in fact.premises])
        name = visible[fact] = f"s{len(self.facts)}"
        self.facts[name] = fact
        if fact.is_assumption:
            self.commands.append(f"({fact.rule} {name} {show(fact.formula)})")
        else:
            parts = [f"{'step-pop' if fact.discharges else 'step'} {name}"]
            parts += [show(fact.formula)] * self._states_conclusions + [f":rule {fact.rule}"]
            parts += [f":premises ({premises})"] * bool(premises)
            parts += [f":args {show(fact.arguments)}"] * bool(fact.arguments)
            self.commands.append(f"({' '.join(parts)})")
        return name

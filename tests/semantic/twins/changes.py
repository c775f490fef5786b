"""Changes a problem as a misreading would, and builds problems on which that turns the answer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from .generator import Generator
from .theories import INDEXED, NOT, OPERATORS
from .trees import GLOBALS, Kind, Node, Problem, Symbol, places, put, substitute


@dataclass(frozen=True)
class Case:
    problem: Problem
    misreadings: tuple[Problem, ...] = ()  # each is unsatisfiable
    rivals: tuple[Symbol, ...] = ()  # the two symbols that these confuse


@dataclass(frozen=True)
class Rebinding:
    command: Node
    old: Symbol
    new: Symbol


def draw(random: Random) -> Case:
    """A problem that ends by asserting a formula and denying a copy, mostly with one occurrence rebound."""
    generator = Generator(random)
    base = generator.problem()
    last = base.commands[-1]
    copies = {s: generator.symbol(s.kind, s.written) for place in places(last) for s in place.node.binds}

    def ending(asserted: Node, denied: Node) -> Problem:
        return base.spliced(len(base.commands) - 1, asserted, _negated(substitute(denied, copies)))

    options = list(rebindings(base, len(base.commands) - 1))
    if not options or random.random() < 0.25:
        return Case(ending(last, last))
    weights = [30 if o.old in INDEXED else 3 if o.new.kind not in GLOBALS else 1 for o in options]
    (change,) = random.choices(options, weights)
    misreadings = (ending(last, last), ending(change.command, change.command))
    return Case(ending(last, change.command), misreadings, (change.old, copies.get(change.new, change.new)))


def rebindings(problem: Problem, index: int) -> Iterator[Rebinding]:
    """Each way to let one occurrence in a command mean another symbol of its rank."""
    command = problem.commands[index]
    functions = [symbol for symbol in problem.globals(index) if symbol.kind in GLOBALS]
    for place in places(command):
        node = place.node
        if node.form not in ("apply", "as"):
            continue
        is_whole = len(node.parts) == len(node.head.rank) - 1
        for new in (*place.locals, *functions):
            may_stand = is_whole or new.kind in (Kind.DECLARED, Kind.ALIAS)
            if new is not node.head and new.rank == node.head.rank and may_stand:
                yield Rebinding(put(command, place.position, replace(node, symbol=new)), node.head, new)
        if node.head.kind is Kind.DECLARED and is_whole and node.parts:
            for new in (s for s in OPERATORS if s.rank == node.head.rank):
                yield Rebinding(put(command, place.position, replace(node, symbol=new)), node.head, new)


def weakenings(problem: Problem) -> list[Problem]:
    """The problem with its last assertion dropped, popped or negated. They need no other names."""
    index, last = len(problem.commands) - 1, problem.commands[-1]
    endings = ((), (Node("push"), last, Node("pop")), (_negated(last),))
    return [problem.spliced(index, *ending) for ending in endings]


def _negated(assertion: Node) -> Node:
    return Node("assert", parts=(Node("apply", NOT, assertion.parts),))

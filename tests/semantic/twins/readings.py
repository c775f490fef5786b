"""What each assertion should be read as, by docs/problems.md, worked out from the tree alone.

A reading is a term of CPC under the distinct naming, with `let`, `match` and definitions expanded.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from ..terms import BINDERS, Term, atoms, head, items
from . import theories
from .naming import Naming, name_of
from .trees import GLOBALS, Kind, Node, Place, Problem, Symbol, places

CAPTURE = "a variable would be captured"
CONTESTED = "the standard and cvc5 differ"
HIDDEN = "a function of the problem hides an indexed operator from the proof"


@dataclass(frozen=True)
class Reading:
    formula: Term
    excuse: str | None  # why the checker may leave it out under the naming


def sort_term(sort: Symbol) -> Term:
    return ("BitVec", "4") if sort is theories.BITS else sort.name


def variable(symbol: Symbol) -> Term:
    return ("@var", f'"{symbol.name}"', sort_term(symbol.rank[0]))


def readings(problem: Problem, naming: Naming) -> list[Reading]:
    """Those of the assertions in force."""
    expander, results = _Expander(problem.logic), []
    excuses: dict[Symbol | None, str | None] = {}
    names = {name_of(s, naming) for s in problem.globals() if s.kind in GLOBALS and len(s.rank) > 1}
    hidden = names & {symbol.name for symbol in theories.INDEXED}
    for command in (command for command in problem.in_force() if command.parts):
        formula = expander.command(command)
        found = (
            _excuse(p, problem.logic, naming, expander.values) or excuses.get(p.node.symbol)
            for p in places(command)
        )
        excuse = next(filter(None, found), None)
        definer = command if command.symbol else command.parts[0]
        if definer.form in ("define-fun", "!"):
            excuses[definer.head] = excuse
        if command.form == "assert":
            excuse = excuse or (HIDDEN if hidden & set(atoms(formula)) else None)
            results.append(Reading(formula, excuse))
    return results


def namesakes(problem: Problem, naming: Naming) -> dict[str, Term]:
    """The functions that a proof gets in place of indexed operators, as it writes an index as an operand."""
    indexed = {(symbol.name, symbol.rank) for symbol in theories.INDEXED}
    return {name_of(s, naming): s.name for s in problem.globals() if (name_of(s, naming), s.rank) in indexed}


def nameless(term: Term, bound: tuple[Term, ...] = ()) -> Term:
    """With each variable replaced by the distance to its binder, so that a capture shows."""
    if term in bound:
        return f"#{bound.index(term)}"
    if head(term) in BINDERS:
        variables = items(term[1])[1:]
        return (term[0], tuple(v[2] for v in variables), nameless(term[2], (*reversed(variables), *bound)))
    return term if isinstance(term, str) else tuple(nameless(part, bound) for part in term)


def _excuse(place: Place, logic: str, naming: Naming, values: Mapping[Symbol, Term]) -> str | None:
    alias = place.node.symbol
    if alias is None or alias.kind is not Kind.ALIAS:
        return None
    if place.node.parts and theories.has_name(logic, name_of(alias, naming), is_sort=False):
        return CONTESTED
    index = place.locals.index(alias)
    outer = [s for s in place.locals[:index] if s.kind is Kind.VARIABLE]
    inner = [s for s in place.locals[index:] if s.kind is Kind.VARIABLE]
    carried = {(name_of(s, naming), s.rank) for s in outer if _contains(values[alias], variable(s))}
    return CAPTURE if any((name_of(s, naming), s.rank) in carried for s in inner) else None


def _contains(term: Term, part: Term) -> bool:
    return term == part or any(_contains(item, part) for item in items(term))


class _Expander:
    def __init__(self, logic: str) -> None:
        self._has_integers = theories.REAL not in theories.LOGICS[logic]
        # No symbol is bound twice, so one table serves all scopes.
        self.values: dict[Symbol, Term] = {}

    def command(self, node: Node) -> Term:
        body = self._term(node.parts[0])
        if node.symbol:
            self.values[node.head] = _bound("lambda", node, body) if node.binds else body
        return body

    def _term(self, node: Node) -> Term:
        match node.form:
            case "apply" | "as":
                return self._application(node.head, tuple(map(self._term, node.parts)))
            case "let":
                self.values |= dict(zip(node.binds, map(self._term, node.parts[:-1]), strict=True))
                return self._term(node.parts[-1])
            case "forall" | "exists":
                return _bound(node.form, node, self._term(node.parts[0]))
            case "match":
                subject, first, last = self._term(node.parts[0]), *node.parts[1:]
                test = ("is", first.head.name, subject)
                return ("ite", test, self._case(first, subject), self._case(last, subject))
            case "!":
                self.values[node.head] = self._term(node.parts[0])
                return self.values[node.head]
            case _:
                return node.form if self._has_integers else f"{node.form.removesuffix('.0')}/1"

    def _application(self, symbol: Symbol, operands: tuple[Term, ...]) -> Term:
        if symbol.kind is Kind.VARIABLE:
            return variable(symbol)
        if symbol.name == "bv5":
            return "#b0101"
        function = self.values.get(symbol, symbol.name)
        if not operands:
            return function
        if head(function) == "lambda":
            # Not with `_`, which a function of the problem may hide.
            return ("eo::define", (("@f", function),), ("@f", *operands))
        return (*(items(function) or (function,)), *operands)

    def _case(self, case: Node, subject: Term) -> Term:
        parts: list[Term] = [(s.name, subject) for s in case.head.members] if case.symbol else [subject]
        self.values |= dict(zip(case.binds, parts, strict=True))
        return self._term(case.parts[0])


def _bound(binder: str, node: Node, body: Term) -> Term:
    return (binder, ("@list", *map(variable, node.binds)), body)

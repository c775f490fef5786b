"""Writes a problem in SMT-LIB under a naming."""

from collections import Counter

from ..terms import Term, show
from .naming import Naming, name_of
from .theories import needs_bars
from .trees import GLOBALS, Kind, Node, Problem, Symbol


def spelt(symbol: Symbol, naming: Naming) -> str:
    name = name_of(symbol, naming)
    return f"|{name}|" if symbol in naming and needs_bars(name) else name


def script(problem: Problem, naming: Naming) -> str:
    commands = (_Printer(problem, index, naming).command(c) for index, c in enumerate(problem.commands))
    return "\n".join((f"(set-logic {problem.logic})", *map(show, commands), "(check-sat)\n"))


class _Printer:
    def __init__(self, problem: Problem, index: int, naming: Naming) -> None:
        self._naming = naming
        self._uses = Counter(name_of(s, naming) for s in problem.globals(index) if s.kind in GLOBALS)

    def command(self, node: Node) -> Term:
        if node.form in ("push", "pop"):
            return (node.form, "1")
        if node.form == "assert":
            return ("assert", self._term(node.parts[0]))
        symbol = node.head
        start, sorts = (node.form, self._name(symbol)), tuple(map(self._sort, symbol.written))
        match node.form:
            case "declare-sort":
                return (*start, "0")
            case "define-sort":
                parameters = tuple(map(self._name, symbol.members))
                return (*start, parameters, (parameters or sorts)[0])
            case "declare-datatype":
                return (*start, tuple((self._name(c), *self._sorted(c.members)) for c in symbol.members))
            case "declare-fun":
                return (*start, sorts[:-1], sorts[-1])
            case _:
                return (*start, self._sorted(node.binds), sorts[-1], self._term(node.parts[0]))

    def _name(self, symbol: Symbol) -> str:
        return spelt(symbol, self._naming)

    def _sort(self, sort: Symbol) -> Term:
        is_applied = sort.written and sort.members
        return (self._name(sort), self._sort(sort.written[0])) if is_applied else self._name(sort)

    def _sorted(self, symbols: tuple[Symbol, ...]) -> tuple[Term, ...]:
        return tuple((self._name(symbol), self._sort(symbol.written[-1])) for symbol in symbols)

    def _term(self, node: Node) -> Term:
        parts, bound = tuple(map(self._term, node.parts)), tuple(map(self._name, node.binds))
        match node.form:
            case "apply" | "as":
                return self._application(node, parts)
            case "let":
                return ("let", tuple(zip(bound, parts[:-1], strict=True)), parts[-1])
            case "forall" | "exists":
                return (node.form, self._sorted(node.binds), parts[0])
            case "match":
                return ("match", parts[0], parts[1:])
            case "case":
                pattern = (self._name(node.head), *bound) if node.symbol else bound
                return (pattern if len(pattern) > 1 else pattern[0], parts[0])
            case "!":
                return ("!", parts[0], ":named", self._name(node.head))
            case _:
                return node.form

    def _application(self, node: Node, operands: tuple[Term, ...]) -> Term:
        symbol = node.head
        name: Term = self._name(symbol)
        is_overloaded = symbol.kind in GLOBALS and self._uses[name_of(symbol, self._naming)] > 1
        if symbol.kind is Kind.INDEXED:
            name, operands = ("_", name, operands[0]), operands[1:]
        elif node.form == "as" or (is_overloaded and not operands):
            name = ("as", name, self._sort(symbol.written[0]))
        return (name, *operands) if operands else name

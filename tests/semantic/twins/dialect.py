"""The names that cvc5 1.4.2 refuses or misreads, although scoping leaves no doubt of what they mean."""

from collections.abc import Iterator

from . import theories
from .trees import GLOBALS, LOCALS, Kind, Node, Problem, Symbol, introduced, places


def refuses(problem: Problem, symbol: Symbol, name: str) -> bool:
    if (
        symbol.kind in (*LOCALS, Kind.CONSTRUCTOR)
        and theories.needs_bars(name)
        and _is_pattern(problem, symbol)
    ):
        return True
    if symbol.kind is Kind.SORT_PARAMETER:
        return theories.has_name(problem.logic, name, is_sort=True)
    if name in ("forall", "exists"):
        return symbol.kind not in LOCALS or len(symbol.rank) > 1
    return symbol.kind not in LOCALS and theories.has_name(problem.logic, name, is_sort=False)


def apart(problem: Problem) -> Iterator[tuple[Symbol, Symbol]]:
    """The further pairs that must differ in name."""
    functions = [s for command in problem.commands for s in introduced(command) if s.kind in GLOBALS]
    for index, command in enumerate(problem.commands):
        symbols = problem.globals(index + 1)
        # A second name for an overloaded constant is dropped silently, which can turn `sat` into `unsat`.
        yield from ((c, other) for c in _renamed(command) for other in functions if other is not c)
        if command.form == "define-sort":
            yield from (
                (new, old) for new in command.head.members for old in symbols if old.kind is Kind.SORT
            )
        for new in (new for new in introduced(command) if new.kind in GLOBALS):
            for old in (old for old in symbols if old.kind in GLOBALS and old is not new):
                # `as` does not reliably tell a constant from a function.
                if new.kind is Kind.DEFINED or (len(new.rank) == 1) != (len(old.rank) == 1):
                    yield new, old


def _renamed(command: Node) -> Iterator[Symbol]:
    """The global constants that are the whole value of a `let`, a label or a definition."""
    for node in (place.node for place in places(command)):
        for value in {"let": node.parts[:-1], "!": node.parts, "define-fun": node.parts}.get(node.form, ()):
            while value.form == "let":
                value = value.parts[-1]
            if value.symbol and value.head.kind in GLOBALS and not value.parts:
                yield value.head


def _is_pattern(problem: Problem, symbol: Symbol) -> bool:
    """Whether it is a whole pattern, or a variable in one."""
    cases = (p.node for command in problem.commands for p in places(command) if p.node.form == "case")
    return any(symbol in (case.binds or (case.symbol,)) for case in cases)

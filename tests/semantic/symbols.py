"""Reads what a signature or a proof declares: constants, the members of datatypes, macros and programs."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .signature import read_commands
from .sorts import canonical, match
from .terms import Term, Terms, atoms, head, items, rename, show

LIST = "@List"


@dataclass(frozen=True)
class Operand:
    sort: Term
    name: str = ""  # if the symbol's type can refer to it
    is_opaque: bool = False


@dataclass(frozen=True)
class Symbol:
    """Its types are as they were written, with a `?` before the name of each parameter."""

    name: str
    kind: str  # "constant", "macro" or "program"
    operands: tuple[Operand, ...]
    result: Term
    implicit: tuple[Operand, ...] = ()
    attribute: str = ""

    @property
    def is_ambiguous(self) -> bool:
        """Whether its operands leave its sort open, so that it is written with `as`."""
        given = set(atoms(tuple(operand.sort for operand in self.operands)))
        return any(p.name not in given and p.name in atoms(self.result) for p in self.implicit)

    @property
    def types(self) -> Terms:
        return (*(operand.sort for operand in self.operands), self.result)


def fits(pattern: Term, sort: Term, bound: dict[str, Term]) -> bool:
    """Matches as Eunoia does, where an arrow's result can be another arrow."""
    return match(_curried(canonical(pattern)), _curried(canonical(sort)), bound)


def read_symbols(entry: Path) -> list[Symbol]:
    return [symbol for command in read_commands(entry) for symbol in declared_by(command)]


def declared_by(command: Terms) -> Iterator[Symbol]:
    match command:
        case ("declare-sort", name, arity):
            yield _constant(name, (), ("->", *["Type"] * int(show(arity)), "Type"))
        case ("declare-const", name, sort, *rest):
            yield _constant(name, (), sort, *rest[:1])
        case ("declare-parameterized-const", name, parameters, sort, *rest):
            yield _constant(name, items(parameters), sort, *rest[:1])
        case ("declare-datatypes", names, bodies):
            for entry, body in zip(items(names), items(bodies), strict=True):
                yield from _members(head(entry), body)
        case ("define", name, parameters, *_):
            macro = _constant(name, items(parameters), "?")
            yield Symbol(macro.name, "macro", macro.operands, macro.result, macro.implicit)
        case ("program", name, parameters, ":signature", domain, result, *_):
            implicit = tuple((*items(parameter)[:2], ":implicit") for parameter in items(parameters))
            program = _constant(name, implicit, ("->", *items(domain), result))
            yield Symbol(program.name, "program", program.operands, program.result, program.implicit)


def _constant(name: Term, parameters: Terms, sort: Term, attribute: Term = "") -> Symbol:
    names = {show(p[0]): f"?{show(p[0])}." for p in parameters}
    explicit: list[Operand] = []
    implicit: list[Operand] = []
    for parameter in map(items, parameters):
        operand = Operand(rename(parameter[1], names), names[show(parameter[0])], ":opaque" in parameter)
        (implicit if ":implicit" in parameter else explicit).append(operand)
    sort = rename(sort, names)
    *domain, result = items(sort)[1:] if head(sort) == "->" else (sort,)
    operands = (*explicit, *map(Operand, domain))
    return Symbol(show(name), "constant", operands, result, tuple(implicit), show(attribute))


def _members(name: Term, body: Term) -> Iterator[Symbol]:
    variables, constructors = (items(body[1]), body[2]) if head(body) == "par" else ((), body)
    parameters = tuple((variable, "Type", ":implicit") for variable in variables)
    sort = (name, *variables) if variables else name
    yield _constant(name, (), ("->", *["Type"] * len(variables), "Type"))
    for constructor in items(constructors):
        fields = items(constructor)[1:]
        yield _constant(head(constructor), parameters, ("->", *(field[1] for field in fields), sort))
        yield from (_constant(field[0], parameters, ("->", sort, field[1])) for field in fields)


def _curried(sort: Term) -> Term:
    if head(sort) == "->" and len(sort) > 3:
        return ("->", _curried(sort[1]), _curried(("->", *items(sort)[2:])))
    return sort if isinstance(sort, str) else tuple(map(_curried, sort))

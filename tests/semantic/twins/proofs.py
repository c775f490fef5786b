"""Carries a proof from the distinct naming over to another.

Each declaration gets the new name, and the old one is then defined to stand for it. So the steps stay as
they are, and no collision makes them ambiguous. Only variables are renamed in them.
"""

from collections.abc import Iterable, Iterator

from ..terms import Term, Terms, head, items, parse_all, rename, replace, show
from .naming import Naming
from .printing import spelt
from .readings import sort_term
from .trees import Kind, Problem, Symbol, introduced

# A function of the problem may have the name of a theory's sort, and hide it from the proof.
_SORTS: dict[Term, Term] = {
    sort: ("eo::typeof", value)
    for sort, value in (
        ("Bool", ("eo::is_eq", "0", "0")),
        ("Int", "0"),
        ("Real", "0/1"),
        (("BitVec", "4"), "#x0"),
    )
}


def assuming(formulas: Iterable[Term]) -> Terms:
    return tuple(("assume", f"@p{index}", formula) for index, formula in enumerate(formulas))


def steps_of(output: str) -> Terms:
    """The commands of cvc5's proof, without its declarations."""
    return tuple(c for c in items(parse_all(output)[1]) if not show(head(c)).startswith("declare-"))


def with_variables(term: Term, naming: Naming) -> Term:
    return rename(term, {f'"{s.name}"': f'"{name}"' for s, name in naming.items() if s.kind is Kind.VARIABLE})


def proof(steps: Terms, problem: Problem, naming: Naming) -> str:
    commands = (*_declarations(problem, naming), *items(_unhidden(with_variables(steps, naming), naming)))
    return "".join(f"{show(command)}\n" for command in commands)


def _declarations(problem: Problem, naming: Naming) -> Iterator[Term]:
    for command in problem.in_force():
        if command.form not in ("declare-sort", "declare-fun", "declare-datatype"):
            continue
        symbol, name = command.head, spelt(command.head, naming)
        if command.form == "declare-sort":
            yield ("declare-sort", name, "0")
        elif command.form == "declare-fun":
            yield ("declare-const", name, _unhidden(_type(symbol), naming))
        else:
            yield ("declare-datatypes", ((name, "0"),), (tuple(_constructors(symbol, naming)),))
        for new in (new for new in introduced(command) if new in naming):
            name = spelt(new, naming)
            is_shared = sum(naming[other] == naming[new] for other in introduced(command)) > 1
            yield (
                "define",
                new.name,
                (),
                ("eo::as", name, _unhidden(_type(new), naming)) if is_shared else name,
            )


def _constructors(datatype: Symbol, naming: Naming) -> Iterator[Term]:
    def field(sort: Symbol) -> Term:
        return spelt(sort, naming) if sort is datatype else _unhidden(sort_term(sort), naming)

    for constructor in datatype.members:
        fields = ((spelt(s, naming), field(s.rank[-1])) for s in constructor.members)
        yield (spelt(constructor, naming), *fields)


def _unhidden(term: Term, naming: Naming) -> Term:
    return replace(term, {sort: image for sort, image in _SORTS.items() if head(sort) in naming.values()})


def _type(symbol: Symbol) -> Term:
    sorts = tuple(map(sort_term, symbol.rank)) or ("Type",)
    return ("->", *sorts) if len(sorts) > 1 else sorts[0]

"""All that the signature has beyond SMT-LIB as cvc5 reads it.

Such a sort becomes a declared sort, and such an operator a declared function at the sorts of its
operands. So what stands inside and around them is checked like any other term.
"""

from collections.abc import Callable
from dataclasses import dataclass

from .sorts import STRING, bit_vector
from .symbols import Symbol
from .terms import Term, Terms, atoms, head, integer, items

# Their list has columns that do not bear on the sort, and then so many operands.
LISTED_COLUMNS = {"rel.table_join": 2, "table.join": 2, "rel.aggr": 3, "table.aggr": 3}


@dataclass(frozen=True)
class Use:
    """A symbol with all its operands. The sorts are those of the operands that are terms."""

    symbol: Symbol
    operands: Terms
    sorts: Terms


@dataclass(frozen=True)
class Extension:
    name: str
    reason: str
    has_use: Callable[[Use], bool] = lambda _: False
    has_sort: Callable[[Term], bool] = lambda _: False
    widens: tuple[str, ...] = ()  # symbols that belong to it only where cvc5 refuses them


def _is_at_width_zero(use: Use) -> bool:
    if use.symbol.name in ("int_to_bv", "fp.to_ubv", "fp.to_sbv") and use.operands[0] == "0":
        return True
    takes_bits = "BitVec" in atoms(use.symbol.types) or use.symbol.name == "to_fp"
    return takes_bits and bit_vector(0) in use.sorts


def _is_composite(sort: Term) -> bool:
    order = (integer(sort[1]) or 0) if head(sort) == "FiniteField" else 0
    return any(order % factor == 0 for factor in range(2, min(order, 1000)))


def leaves_no_column(use: Use) -> bool:
    return use.symbol.name == "rel.join" and all(len(items(relation[1])) == 2 for relation in use.sorts)


def _maps_to_functions(use: Use) -> bool:
    """Whether a function operand takes more arguments than the symbol gives it."""
    takes_function = bool(use.sorts) and head(use.symbol.types[0]) == "->"
    return takes_function and len(items(use.sorts[0])) > len(use.symbol.types[0])


EXTENSIONS = (
    Extension(
        "solver's symbols",
        "Skolems and the sorts that cvc5 makes up are unknown functions and sorts, named with `@`.",
        lambda use: use.symbol.name[0] == "@" and use.symbol.name != "@const",
        lambda sort: str(head(sort))[0] == "@",
    ),
    Extension(
        "signature's symbols",
        "A proof can name the `$` constants that polynomials are built from. No rule gives them a meaning.",
        lambda use: use.symbol.name[0] == "$",
        lambda sort: str(head(sort))[0] == "$",
    ),
    Extension(
        "unparsed operators",
        "cvc5 prints `witness`, `fmf.*` and the total operators of floating point, but does not read them.",
        lambda use: (
            use.symbol.name.startswith(("witness", "fmf."))
            or (use.symbol.name.startswith("fp.") and use.symbol.name.endswith("_total"))
        ),
    ),
    Extension(
        "width 0",
        "SMT-LIB has no empty bit-vector, which ends every `concat`.",
        _is_at_width_zero,
        lambda sort: sort == bit_vector(0),
    ),
    Extension(
        "characters",
        "SMT-LIB's strings are no sequences, and have no sort of elements.",
        lambda use: (use.symbol.name, *use.sorts[:1]) in (("seq.unit", "Char"), ("seq.nth", STRING)),
        lambda sort: sort == "Char",
    ),
    Extension(
        "composite orders",
        "The checker does not test that the order of a finite field is prime.",
        lambda use: (
            use.symbol.name.startswith("ff.")
            and any(map(_is_composite, (*use.sorts, ("FiniteField", use.operands[0]))))
        ),
        _is_composite,
    ),
    Extension(
        "terms for literals",
        "`const`, `divisible`, `ff.value`, `iand`, `re.^` and `re.loop` take any term where cvc5 wants a "
        "literal in range.",
        widens=("const", "divisible", "ff.value", "iand", "re.^", "re.loop"),
    ),
    Extension(
        "unchecked operands",
        "These are typed more loosely than in cvc5: columns may be out of range, a join have none left, "
        "the indices of `eqrange` be unordered, and `sep.nil` a function. No rule gives them a meaning.",
        leaves_no_column,
        widens=(*LISTED_COLUMNS, "rel.group", "table.group", "eqrange", "sep.nil"),
    ),
    Extension(
        "curried maps",
        "cvc5 has no function that gives a function, as the operand of a map or a fold can be.",
        _maps_to_functions,
    ),
    Extension(
        "testers and updaters",
        "`is` and `update` take any name, and not only a constructor or a selector of their operand.",
        lambda use: use.symbol.name in ("is", "update"),
    ),
)

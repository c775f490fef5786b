"""How cvc5's parser wants the literals and the operators of the theories written."""

import re
from collections.abc import Callable

from .extensions import LISTED_COLUMNS, Use
from .sorts import bit_vector
from .terms import Term, Terms, head, items, number, show

# How many leading operands SMT-LIB makes indices, though the signature does not make them opaque.
_PLAIN_INDICES = {"divisible": 1, "iand": 1, "re.^": 1, "re.loop": 2}


def literal(atom: str) -> Term | None:
    if (value := number(atom)) is not None:
        size = abs(value.numerator)
        magnitude = ("/", f"{size}.0", f"{value.denominator}.0") if "/" in atom else str(size)
        return ("-", magnitude) if value < 0 else magnitude
    return atom if re.fullmatch(r'true|false|#b[01]+|".*"', atom, re.DOTALL) else None


def spelt(use: Use, result: Term, text: Callable[[Term], Term]) -> Term:
    """`text` translates an operand. The `result` is needed only where the operands do not tell it."""
    name = use.symbol.name

    def applied(operator: Term, indices: Terms, operands: Terms) -> Term:
        operator = ("_", operator, *indices) if indices else operator
        return (operator, *map(text, operands)) if operands else operator

    match (name, *use.operands):
        case ("seq.empty", _) if result == "String":
            return '""'
        case (_, _, *operands) if use.symbol.is_ambiguous:
            return applied(("as", name, result), (), tuple(operands))
        case ("ff.value", _, value):
            return ("as", f"ff{show(value)}", result)
        case ("tuple", first, ("tuple", *_) as rest):
            return (name, text(first), *items(text(rest))[1:])
        case ("tuple", first, rest):
            size = len(items(use.sorts[1])[1:]) if head(use.sorts[1]) in ("Tuple", "UnitTuple") else 1
            return (name, text(first), *((("_", "tuple.select", str(i)), text(rest)) for i in range(size)))
        case ("distinct", ("@list", _)):
            return "true"
        case ("distinct" | "set.insert", ("@list", *members), *rest):
            return applied(name, (), (*members, *rest))
        case (_, ("@list", *members)):
            cut = len(members) - LISTED_COLUMNS.get(name, 1)
            return applied(name, tuple(members[:cut]), tuple(members[cut:]))
        case ("rel.group" | "table.group", ("@list", *indices), rows):
            return applied(name, tuple(indices), (rows,))
        case ("rel.group" | "table.group", "@list" | "$nil", rows):
            return applied(name, (), (rows,))
        case ("nullable.lift", value) if head(use.sorts[0]) != "->":
            return applied("nullable.some", (), (value,))
        case ("fp", *parts) if use.sorts[2] == bit_vector(1):  # SMT-LIB allows this, but cvc5's `fp` does not
            return (("_", "to_fp", use.sorts[1][1], "2"), applied("concat", (), tuple(parts)))
        case ("to_fp", exponent, significand, mode, value) if use.sorts[1] == "Int":
            return applied(name, (exponent, significand), (mode, ("to_real", value)))
    cut = _PLAIN_INDICES.get(name) or sum(operand.is_opaque for operand in use.symbol.operands)
    return applied("to_fp" if name == "to_fp_bv" else name, use.operands[:cut], use.operands[cut:])

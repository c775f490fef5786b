"""Evaluates the arithmetic on widths and indices that the premises of rewrites are full of.

It only steers the search towards premises that can hold. No verdict depends on it.
"""

import math
import operator
import re
from collections.abc import Callable

from .inference import known_sort
from .terms import Term, head, integer, show
from .vocabulary import Vocabulary

_OPERATIONS: dict[str, Callable[..., int]] = {
    "+": lambda *terms: sum(terms),
    "*": lambda *terms: math.prod(terms),
    "-": lambda a, *rest: a - sum(rest) if rest else -a,
    "mod": lambda a, b: a % abs(b),
    "div": lambda a, b: (a - a % abs(b)) // b,
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
    "and": lambda *terms: all(terms),
    "or": lambda *terms: any(terms),
    "ite": lambda condition, a, b: a if condition else b,
    "int.pow2": lambda n: 1 << n if 0 <= n < 64 else 0,
    "int.log2": lambda n: max(n, 1).bit_length() - 1,
    "int.ispow2": lambda n: n > 0 and n & (n - 1) == 0,
    "bvult": operator.lt,
    "bvule": operator.le,
    "bvugt": operator.gt,
    "bvuge": operator.ge,
    "bvnot": operator.invert,
    "bvneg": operator.neg,
    "bvshl": lambda a, distance: a << min(distance, 64),
    "int_to_bv": lambda _, value: value,
}


def fold(term: Term, vocabulary: Vocabulary) -> int | None:
    """The value, with 0 and 1 for false and true, if it is that easy to find."""
    if isinstance(term, str):
        return int(term[2:], 2) if term.startswith("#b") else {"false": 0, "true": 1}.get(term, integer(term))
    if term[0] == "str.len" and re.fullmatch(r'"[^"\\]*"', show(term[-1])):
        return len(term[-1]) - 2
    if term[0] == "@bvsize":
        return _width(term[-1], vocabulary)
    if term[0] == "@bv":
        term = ("int_to_bv", *term[:0:-1])
    operation = _OPERATIONS.get(show(term[0]))
    operands = [fold(operand, vocabulary) for operand in term[1:]] if operation else []
    if operation is None or None in operands:
        return None
    try:
        value = int(operation(*operands))
    except (ZeroDivisionError, TypeError, ValueError):
        return None
    width = _width(term, vocabulary) if "bv" in term[0] else None
    return value if width is None else value % (1 << width)


def _width(term: Term, vocabulary: Vocabulary) -> int | None:
    sort = known_sort(term, vocabulary)
    return int(show(sort[1])) if sort and head(sort) == "BitVec" and show(sort[1]).isdecimal() else None

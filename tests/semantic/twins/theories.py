"""The logics that problems are drawn from, and the names that are worth colliding with."""

import re

from .trees import Kind, Symbol

BOOL, INT, REAL, BITS = (Symbol(name, Kind.THEORY_SORT) for name in ("Bool", "Int", "Real", "(_ BitVec 4)"))

# Each with its theory sorts.
LOGICS = {
    "QF_UF": (BOOL,),
    "QF_UFLIA": (BOOL, INT),
    "QF_UFLRA": (BOOL, REAL),
    "QF_UFBV": (BOOL, BITS),
    "UF": (BOOL,),
    "UFLIA": (BOOL, INT),
    "UFDT": (BOOL,),
    "QF_UFDTLIA": (BOOL, INT),
    "UFBVDTLIA": (BOOL, INT, BITS),
    "ALL": (BOOL, INT, BITS),
    "HO_UFLIA": (BOOL, INT),
    "HO_ALL": (BOOL, INT, BITS),
}

LITERALS = {INT: ("0", "1", "2"), REAL: ("0", "1", "2.0"), BITS: ("#b0001", "#b0110")}

EQUALS = Symbol("=", Kind.OPERATOR)
NOT = Symbol("not", Kind.OPERATOR, (BOOL, BOOL))
OPERATORS = (
    NOT,
    *(Symbol(name, Kind.OPERATOR, (BOOL,)) for name in ("true", "false")),
    *(Symbol(name, Kind.OPERATOR, (BOOL, BOOL, BOOL)) for name in ("and", "or", "xor", "=>")),
    *(Symbol(name, Kind.OPERATOR, (sort, sort, sort)) for name in "+-" for sort in (INT, REAL)),
    *(Symbol("<", Kind.OPERATOR, (sort, sort, BOOL)) for sort in (INT, REAL)),
    Symbol("bvnot", Kind.OPERATOR, (BITS, BITS)),
    Symbol("bvadd", Kind.OPERATOR, (BITS, BITS, BITS)),
    Symbol("bvult", Kind.OPERATOR, (BITS, BITS, BOOL)),
)

# Each with its index.
INDEXED = {
    Symbol("divisible", Kind.INDEXED, (INT, INT, BOOL)): "2",
    Symbol("rotate_left", Kind.INDEXED, (INT, BITS, BITS)): "1",
    Symbol("bv5", Kind.INDEXED, (INT, BITS)): "4",
}

RESERVED = ("as", "let", "match", "par", "forall", "exists", "!", "_", "assert", "push")
INDEXED_NAMES = ("divisible", "rotate_left", "bv5", "extract", "is", "BitVec")
LOOK_LIKE_OTHER_TOKENS = ("1", "#b0001", "a b", "a:b", ":named", "(", ";")

_CORE = ("true", "false", "not", "and", "or", "xor", "=>", "=", "ite", "distinct", "Bool")
_NAMES_OF = {
    INT: ("+", "-", "<", "*", "Int"),
    REAL: ("+", "-", "<", "*", "Real"),
    BITS: ("bvnot", "bvadd", "bvult", "concat"),
}
_ONLY_IN_ALL = ("select", "str.len", "seq.unit", "set.singleton", "real.pi", "String", "Array")
THEORY_NAMES = tuple(dict.fromkeys((*_CORE, *_NAMES_OF[INT], *_NAMES_OF[BITS], "Real", *_ONLY_IN_ALL)))


_SIMPLE = re.compile(r"[A-Za-z+\-*<=>][\w.+\-*<=>]*")


def needs_bars(name: str) -> bool:
    return not _SIMPLE.fullmatch(name) or name in (*RESERVED, "is")


def has_name(logic: str, name: str, is_sort: bool) -> bool:
    """Whether the logic has a sort, or else a function, of this name."""
    names = (*_CORE, *(name for sort in LOGICS[logic] for name in _NAMES_OF.get(sort, ())))
    return name in (THEORY_NAMES if logic.endswith("ALL") else names) and name[0].isupper() == is_sort


def has_datatypes(logic: str) -> bool:
    return "DT" in logic or logic.endswith("ALL")


def has_quantifiers(logic: str) -> bool:
    return not logic.startswith("QF_")


def is_higher_order(logic: str) -> bool:
    return logic.startswith("HO_")

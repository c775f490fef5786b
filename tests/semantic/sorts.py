"""Sorts, spelt as the checker prints them. In a pattern, a name that starts with `?` is a variable."""

from dataclasses import dataclass

from .terms import Term, Terms, Unsupported, head, items, natural, rename

STRING: Term = ("Seq", "Char")
NUMERIC = "?N"  # stands for Int or Real only

# Sorts that share their operators, so that a rule for one may wrongly accept the other.
NEAR_SORTS: dict[Term, Term] = {"Int": "Real", "Real": "Int", STRING: ("Seq", "Int")}


def bit_vector(width: int) -> Term:
    return ("BitVec", str(width))


def width(sort: Term) -> int:
    if head(sort) != "BitVec":
        raise Unsupported("an ill-sorted term")
    return natural(sort[1])


def function(domain: Terms, result: Term) -> Term:
    """Functions are curried, so a result that is a function adds to the domain."""
    if not domain:
        return result
    return ("->", *domain, *(items(result)[1:] if head(result) == "->" else [result]))


def canonical(sort: Term) -> Term:
    """A sort as a proof may write it, respelt."""
    if isinstance(sort, str):
        return STRING if sort == "String" else sort
    parts = tuple(canonical(part) for part in sort if part != "_")
    return function(parts[1:-1], parts[-1]) if head(parts) == "->" else parts


def match(pattern: Term, sort: Term, bound: dict[str, Term]) -> bool:
    if isinstance(pattern, str):
        if pattern == NUMERIC and sort not in ("Int", "Real"):
            return False
        return (bound.setdefault(pattern, sort) if pattern[0] == "?" else pattern) == sort
    parts = items(sort)
    return len(pattern) == len(parts) and all(match(p, s, bound) for p, s in zip(pattern, parts, strict=True))


@dataclass(frozen=True)
class Rank:
    """The sorts that an operator takes and gives. A variadic one takes any number of its one sort."""

    domain: Terms
    result: Term
    is_variadic: bool = False

    def applied(self, operands: Terms) -> Term:
        domain = self.domain * len(operands) if self.is_variadic else self.domain
        bound: dict[str, Term] = {}
        if not match(domain[: len(operands)], operands, bound):
            raise Unsupported("an ill-sorted term")
        sort = rename(function(domain[len(operands) :], self.result), bound)
        if "'?" in repr(sort):
            raise Unsupported("a polymorphic operator without its operands")
        return sort

"""The sort of a term."""

from functools import lru_cache

from .operators import RANKS
from .sorts import STRING, Rank, bit_vector, canonical, function, width
from .terms import Term, Terms, Unsupported, head, items, natural, number, show
from .vocabulary import Vocabulary


def spine(term: Term) -> tuple[Term, Terms]:
    """The operator and all its operands, however the application is nested or spelt."""
    if isinstance(term, str) or term[0] in ("eo::var", "as"):
        return term, ()
    parts = term[1:] if term[0] == "_" else term
    operator, operands = spine(parts[0])
    if term[0] == "_" and operator in ("tuple", "@list", "distinct"):
        raise Unsupported("a list that does not end in its terminator")
    return operator, operands + parts[1:]


@lru_cache(maxsize=100_000)
def known_sort(term: Term, vocabulary: Vocabulary) -> Term | None:
    try:
        return sort_of(term, vocabulary)
    except Unsupported:
        return None


@lru_cache(maxsize=100_000)
def sort_of(term: Term, vocabulary: Vocabulary) -> Term:
    def sort(part: Term) -> Term:
        return sort_of(part, vocabulary)

    operator, operands = spine(term)
    rest: Terms
    match (operator, *operands):
        case (("eo::var", _, result), *_) | (("as", _, result),):
            result, rest = canonical(result), operands
        case (("as", _, result), *_):
            return canonical(result)
        case ("forall" | "exists", ("@list", *_), _):
            return "Bool"
        case ("lambda", ("@list", *variables), body, *_):
            result, rest = function(tuple(map(sort, variables)), sort(body)), operands[2:]
        case ("@const", _, result, *_):
            result, rest = canonical(result), operands[2:]
        case ("@quantifiers_skolemize", ("forall", ("@list", *variables), _), index, *_):
            result, rest = sort(_nth(tuple(variables), index)), operands[2:]
        case ("@witness_string_length", result, _, _):
            return canonical(result)
        case ("-", operand):
            return sort(operand)
        case ("is", _, _):
            return "Bool"
        case ("update" | "tuple.update", _, record, _):
            return sort(record)
        case ("tuple.unit",):
            return "UnitTuple"
        case ("tuple", *_):
            return ("Tuple", *map(sort, operands))
        case ("tuple.select", index, record):
            return _nth(items(sort(record))[1:], index)
        case ("ff.value", order, _):
            return ("FiniteField", order)
        case ("set.insert", ("@list", *_), members):
            return sort(members)
        case _:
            if (resized := _resized(operator, operands, vocabulary)) is not None:
                return bit_vector(resized)
            name = show(operator)
            rank = RANKS.get(name) or vocabulary.ranks.get(name) or Rank((), _atom_sort(name, vocabulary))
            count = len(operands) if rank.is_variadic and operands else len(rank.domain)
            if rank.is_variadic and not operands:
                raise Unsupported("a variadic operator without its operands")
            result, rest = rank.applied(tuple(map(sort, operands[:count]))), operands[count:]
    if not rest:
        return result
    if head(result) != "->":
        raise Unsupported("an ill-sorted term")
    return Rank(items(result)[1:-1], result[-1]).applied(tuple(map(sort, rest)))


def _nth(choices: Terms, index: Term) -> Term:
    if natural(index) >= len(choices):
        raise Unsupported("an ill-sorted term")
    return choices[natural(index)]


def _atom_sort(name: str, vocabulary: Vocabulary) -> Term:
    if name in vocabulary.constants:
        return vocabulary.constants[name]
    if name[0] == '"':
        return STRING
    if name.startswith("#b"):
        return bit_vector(len(name) - 2)
    if number(name) is not None:
        return "Real" if "/" in name else "Int"
    raise Unsupported("a sort as a term" if name in vocabulary.sorts else name)


def _resized(operator: Term, operands: Terms, vocabulary: Vocabulary) -> int | None:
    """The width of an application, if its operator computes one."""

    def size(part: Term) -> int:
        return width(sort_of(part, vocabulary))

    match (operator, *operands):
        case ("eo::to_bin" | "int_to_bv", count, _):
            return natural(count)
        case ("concat", _, *_):
            return sum(map(size, operands))
        case ("@from_bools", _, *_):
            return sum(1 if sort_of(part, vocabulary) == "Bool" else size(part) for part in operands)
        case ("extract", high, low, operand) if natural(low) <= natural(high) < size(operand):
            return natural(high) - natural(low) + 1
        case ("repeat", count, operand):
            return natural(count) * size(operand)
        case ("zero_extend" | "sign_extend", count, operand):
            return natural(count) + size(operand)
    return None

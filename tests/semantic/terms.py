"""Terms as S-expressions: an atom is its text, and an application is a tuple."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TypeAlias

Term: TypeAlias = str | tuple["Term", ...]
Terms: TypeAlias = tuple[Term, ...]
Position: TypeAlias = tuple[int, ...]

BINDERS = ("forall", "exists", "lambda")

# How many leading operands are part of the symbol's name, and so out of the reach of binders.
OPAQUE = {
    "@const": 2,
    "@quantifiers_skolemize": 2,
    "@witness_string_length": 3,
    "@re_unfold_pos_component": 3,
}

_TOKEN = re.compile(r';[^\n]*|[()]|"(?:[^"]|"")*"|\|[^|]*\||[^\s()";|]+')
_NUMBER = re.compile(r"-?\d+(/\d+)?")


class Unsupported(Exception):
    """A term uses something to which this test gives no meaning. The argument names it."""


def parse_all(text: str) -> Terms:
    open_lists: list[list[Term]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            open_lists.append([])
        elif token == ")":
            items = open_lists.pop()
            open_lists[-1].append(tuple(items))
        elif token[0] != ";":
            open_lists[-1].append(token)
    return tuple(open_lists[0])


def parse(text: str) -> Term:
    (term,) = parse_all(text)
    return term


def show(term: Term) -> str:
    return term if isinstance(term, str) else f"({' '.join(map(show, term))})"


def items(term: Term) -> Terms:
    """What stands between the parentheses; nothing for an atom."""
    return () if isinstance(term, str) else term


def head(term: Term) -> Term:
    return term[0] if isinstance(term, tuple) and term else term


def attributes(command: Terms) -> dict[str, Term]:
    """What follows each keyword of a command."""
    pairs = zip(command, (*command[1:], ()), strict=True)
    return {key: value for key, value in pairs if isinstance(key, str) and key[0] == ":"}


def atoms(term: Term) -> Iterator[str]:
    pending = [term]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        else:
            pending.extend(part)


def is_larger(term: Term, limit: int) -> bool:
    """Whether it has more atoms than that. The cost is bounded, however much the term shares."""
    return any(count >= limit for count, _ in enumerate(atoms(term)))


def rename(term: Term, names: Mapping[str, Term]) -> Term:
    if isinstance(term, str):
        return names.get(term, term)
    return tuple([rename(part, names) for part in term])


def replace(term: Term, images: Mapping[Term, Term]) -> Term:
    """Replaces all occurrences, bound or not."""
    if term in images:
        return images[term]
    return term if isinstance(term, str) else tuple([replace(part, images) for part in term])


def put(term: Term, position: Position, image: Term) -> Term:
    if not position:
        return image
    parts, index = items(term), position[0]
    return (*parts[:index], put(parts[index], position[1:], image), *parts[index + 1 :])


def occurrences(term: Term, position: Position = ()) -> Iterator[tuple[Position, Term]]:
    """The term and its operands at any depth. Operators and sorts do not count."""
    yield position, term
    if head(term) not in ("eo::var", "as", "@const", "eo::to_bin"):
        for index, part in enumerate(items(term)):
            if index > 0 or isinstance(part, tuple):
                yield from occurrences(part, (*position, index))


def is_variable(term: Term) -> bool:
    return head(term) == "eo::var"


def free_variables(term: Term) -> list[Term]:
    if is_variable(term):
        return [term]
    parts = items(term)
    if parts and isinstance(parts[0], str):
        parts = (parts[0], *parts[1 + OPAQUE.get(parts[0], 0) :])
    if head(term) in BINDERS and len(parts) > 2:
        inner = [v for v in free_variables(parts[2]) if v not in items(parts[1])]
        return list(dict.fromkeys(inner + free_variables(parts[3:])))
    return list(dict.fromkeys(v for part in parts for v in free_variables(part)))


def number(term: Term) -> Fraction | None:
    return Fraction(term) if isinstance(term, str) and _NUMBER.fullmatch(term) else None


def integer(term: Term) -> int | None:
    return int(term) if isinstance(term, str) and term.removeprefix("-").isdecimal() else None


def natural(term: Term) -> int:
    value = integer(term)
    if value is None or value < 0:
        raise Unsupported("an index that is no natural number")
    return value


def bits(value: int, width: int) -> Term:
    return f"#b{value % 2**width:0{width}b}" if width else ("eo::to_bin", "0", "0")

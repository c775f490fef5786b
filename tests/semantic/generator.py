"""Random well-sorted terms.

Few names are used and terms recur, so that equal operands and shadowed variables are common.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from random import Random

from .literals import character, literal, string
from .operators import INDICES, RANKS, RESIZING
from .sorts import NUMERIC, STRING, bit_vector, function, match, width
from .terms import BINDERS, Term, atoms, head, items, parse_all, rename, show
from .vocabulary import Vocabulary

WIDTHS = (0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 8)
_DECLARATIONS = """
(declare-sort Thing 0)
(declare-datatype Colour ((red) (green)))
(declare-datatype Pair ((pair (first Int) (second Bool))))
(declare-datatype Tree ((leaf) (tip (label Int)) (fork (left Tree) (right Tree))))
(declare-datatype Chain (par (X) ((end) (link (item X) (rest (Chain X))))))
"""
_SORTS = """
Bool Bool Int Int Int Real Real Thing (BitVec 1) (BitVec 3) (Seq Char) (Seq Int) RegLan (Set Int) (Set Bool)
(Array Int Int) (Array Bool Bool) Colour Pair Tree (Chain Int) (Tuple Int Bool) (-> Int Int)
"""
_EVERYWHERE: tuple[str, ...] = (
    "not",
    "and",
    "or",
    "=",
    "ite",
    "+",
    "-",
    "<=",
    "str.++",
    "bvnot",
    "bvadd",
    "concat",
)
_EVERYWHERE += ("re.++", "re.union", "re.*", "re.range", "seq.unit", "set.singleton", "set.union", "store")


@dataclass(frozen=True, eq=False)
class Focus:
    """What the terms for one rule are mostly made of."""

    operators: tuple[str, ...]
    sorts: tuple[Term, ...]


def common_sorts(vocabulary: Vocabulary) -> tuple[Term, ...]:
    names: dict[str, Term] = {}
    for command in parse_all(_DECLARATIONS):
        vocabulary.declare(items(command), names)
    return items(rename(parse_all(_SORTS), names))


def is_operator(name: str) -> bool:
    return name in RESIZING or name in BINDERS or name in RANKS


class Generator:
    """Makes the terms of one step. Each has its own taste for literals and variables."""

    def __init__(self, random: Random, vocabulary: Vocabulary, focus: Focus) -> None:
        self.random, self.vocabulary, self.focus = random, vocabulary, focus
        self.known: dict[Term, list[Term]] = {}
        self._is_ground = random.random() < 0.2
        self._literal_shares: dict[Term, float] = {}
        self._has_binders = not set(BINDERS).isdisjoint(focus.operators) and random.random() < 0.8
        self._variable_share = random.choice((0.3, 0.8)) if self._has_binders else 0.02
        self._favourite = random.choice(focus.sorts)

    def remember(self, term: Term, sort: Term) -> Term:
        self.known.setdefault(sort, []).append(term)
        return term

    def sort(self) -> Term:
        return self._favourite if self.random.random() < 0.7 else self.random.choice(self.focus.sorts)

    def variable(self, sort: Term) -> Term:
        return ("eo::var", self.random.choice(('"x"', '"x"', '"y"', '"z"')), sort)

    def variables(self) -> Term:
        variables = [self.variable(self.sort()) for _ in range(self.random.choice((1, 1, 2, 2, 3)))]
        return ("@list", *(self.remember(variable, variable[2]) for variable in variables))

    def term(self, sort: Term, depth: int | None = None) -> Term:
        if depth is None:
            depth = self.random.choice((0, 0, 0, 1, 1, 2, 3 if sort == "RegLan" else 2))
        if sort in self.known and self.random.random() < 0.25:
            return self.random.choice(self.known[sort])
        return self.remember(
            (self._compound(sort, depth - 1) if depth > 0 else None) or self._leaf(sort), sort
        )

    def value(self, sort: Term, depth: int = 2) -> Term:
        """A term without constants, if the sort has one."""
        random = self.random
        if head(sort) in ("Seq", "Set") and sort != STRING and random.random() < 0.7:
            unit, join = ("seq.unit", "str.++") if head(sort) == "Seq" else ("set.singleton", "set.union")
            a, b = ((unit, self.value(sort[1], depth - 1)) for _ in range(2))
            return random.choice((a, (join, a, b)))
        if head(sort) == "Array":
            return (("as", "const", sort), self.value(sort[2], depth - 1))
        if head(sort) == "Tuple":
            return ("tuple", *(self.value(part, depth - 1) for part in items(sort)[1:]))
        if depth >= 0 and (constructors := self.vocabulary.constructors(sort)):
            name = (
                random.choice([*constructors])
                if depth
                else min(constructors, key=lambda c: len(constructors[c]))
            )
            return _constructed(name, [self.value(field, depth - 1) for _, field in constructors[name]], sort)
        return literal(sort, random) or self._constant(sort)

    def _constant(self, sort: Term) -> Term:
        return self.vocabulary.constant(sort, self.random.choice("abcd"))

    def _leaf(self, sort: Term) -> Term:
        if sort == "Bool" and self._has_binders and self.random.random() < 0.7:
            operands = [self.variable(self._favourite) for _ in range(self.random.choice((1, 2, 2)))]
            return (self._constant(function((self._favourite,) * len(operands), sort)), *operands)
        share = self._literal_shares.setdefault(head(sort), self.random.choice((0, 0.2, 0.6, 1)))
        if self._is_ground or sort == "RegLan" or self.random.random() < share:
            return self.value(sort)
        return self.variable(sort) if self.random.random() < self._variable_share else self._constant(sort)

    def _compound(self, sort: Term, depth: int) -> Term | None:
        random = self.random
        if head(sort) == "->":
            body = self.term(function(items(sort)[2:-1], sort[-1]), depth)
            return ("lambda", ("@list", self.variable(sort[1])), body)
        if random.random() < 0.5 and (term := self.of_datatypes(sort, depth)):
            return term
        if sort == "Bool" and self._has_binders and random.random() < 0.4:
            return self.application(random.choice(("forall", "exists")), sort, depth)
        pool = self.focus.operators if random.random() < 0.8 else _EVERYWHERE
        names = _giving(sort, pool) or _giving(sort, _EVERYWHERE)
        if random.random() < 0.08 and not self._is_ground and sort != "RegLan":
            domain = random.choice([sort, self.sort()])
            return (self._constant(function((domain,), sort)), self.term(domain, depth))
        return self.application(random.choice(names), sort, depth) if names else None

    def application(self, name: str, sort: Term, depth: int) -> Term | None:
        random = self.random
        if name in BINDERS:
            return (name, self.variables(), self.term("Bool", depth))
        if name in RESIZING:
            return self._resizing(name, width(sort), depth)
        if name == "re.range":
            return (name, *(character(random) if random.random() < 0.9 else string(random) for _ in range(2)))
        rank = RANKS[name]
        bound: dict[str, Term] = {}
        match(rank.result, sort, bound)
        for pattern in dict.fromkeys(rank.domain):
            self._bind(pattern, bound)
        domain = rank.domain * random.choice((1, 2, 2, 2, 3)) if rank.is_variadic else rank.domain
        if name == "-" and random.random() < 0.4:
            domain = domain[1:]
        indices = [str(random.randrange(4)) for _ in range(INDICES.get(name, 0))]
        operands = [self.term(rename(s, bound), random.randint(0, depth)) for s in domain[len(indices) :]]
        return (name, *indices, *operands) if operands else name

    def _bind(self, pattern: Term, bound: dict[str, Term]) -> None:
        """Gives the sort variables values, by preference so that the pattern is a sort in focus."""
        fitting = _fitting(rename(pattern, bound), self.focus)
        if fitting:
            match(pattern, self.random.choice(fitting), bound)
        for name in atoms(pattern):
            choices = {NUMERIC: ("Int", "Real"), "?width": ("1", "2", "4"), "?order": ("2", "5")}
            if name[0] == "?" and name not in bound:
                bound[name] = (
                    "Char" if head(pattern) == "Seq" else self.random.choice(choices.get(name, ("Int",)))
                )

    def _resizing(self, name: str, size: int, depth: int) -> Term | None:
        def vector(width: int) -> Term:
            return self.term(bit_vector(width), depth)

        if size == 0:
            return None
        cut = self.random.randrange(size)
        match name:
            case "concat":
                return (name, *(vector(part) for part in (cut, size - cut) if part))
            case "extract":
                return (name, str(cut + size - 1), str(cut), vector(cut + size + self.random.randrange(3)))
            case "repeat":
                count = self.random.choice([n for n in range(1, size + 1) if size % n == 0])
                return (name, str(count), vector(size // count))
            case "int_to_bv":
                return (name, str(size), self.term("Int", depth))
            case "@from_bools":
                return (name, *(self.term("Bool", 0) for _ in range(size)))
        return (name, str(cut), vector(size - cut))

    def of_datatypes(self, sort: Term, depth: int) -> Term | None:
        owner = sort if self.vocabulary.constructors(sort) else self.sort()
        constructors = self.vocabulary.constructors(owner)
        if not constructors:
            return None
        name, fields = self.random.choice([*constructors.items()])
        if owner == sort and fields and self.random.random() < 0.2:
            selector, field = self.random.choice(fields)
            return ("update", selector, self.term(sort, depth), self.term(field, depth))
        if owner == sort and self.random.random() < 0.8:
            return _constructed(name, [self.term(field, depth) for _, field in fields], sort)
        if selectors := [selector for selector, field in fields if field == sort]:
            return (self.random.choice(selectors), self.term(owner, depth + 1))
        tested = name if fields else _constructed(name, [], owner)
        return ("is", tested, self.term(owner, depth + 1)) if sort == "Bool" else None


def _constructed(name: str, fields: Sequence[Term], sort: Term) -> Term:
    if fields:
        return (name, *fields)
    return name if isinstance(sort, str) else ("as", name, sort)


@lru_cache(maxsize=1000)
def _fitting(pattern: Term, focus: Focus) -> list[Term]:
    return [sort for sort in focus.sorts if match(pattern, sort, {})]


@lru_cache(maxsize=10_000)
def _giving(sort: Term, names: tuple[str, ...]) -> list[str]:
    """Those of the operators that can give the sort."""

    def gives(name: str) -> bool:
        if name in RANKS:
            return match(RANKS[name].result, sort, {}) and (name, sort) != ("ite", "RegLan")
        if name in RESIZING:
            return head(sort) == "BitVec" and show(sort[1]).isdecimal()
        return sort == "Bool" and name != "lambda"

    return [name for name in names if gives(name)]

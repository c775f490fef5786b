"""Gives a problem's symbols names that collide wherever scoping lets each occurrence keep its meaning."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations
from random import Random

from . import dialect, theories
from .trees import GLOBALS, LOCALS, Kind, Problem, Symbol, introduced, places

# A symbol that is missing keeps its own name, so the empty naming is the distinct one.
Naming = Mapping[Symbol, str]
DISTINCT: Naming = {}


def name_of(symbol: Symbol, naming: Naming) -> str:
    return naming.get(symbol, symbol.name)


def colliding(problem: Problem, rivals: Sequence[Symbol], random: Random, suits_cvc5: bool) -> Naming:
    """The rivals get one name, if that is legal. cvc5 refuses some legal names, which can be avoided."""
    apart: defaultdict[Symbol, set[Symbol]] = defaultdict(set)
    for one, other in chain(_apart(problem), dialect.apart(problem) if suits_cvc5 else ()):
        apart[one].add(other)
        apart[other].add(one)
    surroundings = dict(_surroundings(problem))
    # A few to a problem, so that they also meet one another.
    pools = (theories.THEORY_NAMES, theories.RESERVED, theories.INDEXED_NAMES)
    special = [random.choice(pool) for pool in (*pools, pools[0], theories.LOOK_LIKE_OTHER_TOKENS)]
    # Where few names collide, a refusal of one does not mask a misreading of another.
    density = random.choice((0.1, 0.5, 0.9))
    naming: dict[Symbol, str] = {}

    def is_legal(symbol: Symbol, name: str) -> bool:
        is_taken = theories.has_name(problem.logic, name, symbol.kind in (Kind.SORT, Kind.SORT_PARAMETER))
        if is_taken and symbol.kind not in LOCALS:
            return False
        if suits_cvc5 and dialect.refuses(problem, symbol, name):
            return False
        return all(name_of(other, naming) != name for other in apart[symbol])

    for symbol in dict.fromkeys((*rivals, *surroundings)):
        if symbol not in surroundings:
            continue
        alike = [name_of(s, naming) for s in surroundings[symbol] if s.rank == symbol.rank and s in naming]
        indexed = [s.name for s in theories.INDEXED if s.rank == symbol.rank]
        choices = [special, list(naming.values()), alike, alike[-2:], indexed, indexed]
        wishes = [random.choice(names) for names in random.sample(choices, len(choices)) if names]
        if symbol.kind is Kind.VARIABLE and random.random() < 0.5:
            outer = [s for s in surroundings[symbol] if s.kind is Kind.VARIABLE and s.rank == symbol.rank]
            wishes[:0] = [naming[s] for s in outer if s in naming]
        if symbol in rivals:
            wishes[:0] = [name_of(s, naming) for s in rivals if s in naming or s not in surroundings]
        elif random.random() > density:
            wishes = []
        naming[symbol] = next((name for name in wishes if is_legal(symbol, name)), f"n{len(naming)}")
    return naming


def _surroundings(problem: Problem) -> Iterator[tuple[Symbol, Sequence[Symbol]]]:
    """Each of the problem's own symbols, with those that it might hide or succeed, nearest last."""
    earlier: list[Symbol] = []
    for command in problem.commands:
        parameters = command.head.members if command.form == "define-sort" else ()
        yield from ((symbol, tuple(earlier)) for symbol in (*introduced(command), *parameters))
        for place in places(command):
            yield from ((symbol, (*earlier, *place.locals)) for symbol in place.node.binds)
        earlier += introduced(command)


def _apart(problem: Problem) -> Iterator[tuple[Symbol, Symbol]]:
    """The pairs that must differ in name."""
    for index, command in enumerate(problem.commands):
        symbols = problem.globals(index + 1)
        for new in introduced(command):
            yield from ((new, old) for old in symbols if old is not new and _clash(new, old, problem.logic))
        yield from combinations(introduced(command)[1:], 2)
        for place in places(command):
            node = place.node
            yield from combinations(node.binds, 2)
            if node.form in ("apply", "as", "case") and node.symbol and node.head.kind is not Kind.INDEXED:
                start = place.locals.index(node.head) + 1 if node.head in place.locals else 0
                yield from ((node.head, inner) for inner in place.locals[start:])
            if node.form == "case" and not node.symbol:
                yield from ((node.binds[0], s) for s in symbols if s.kind is Kind.CONSTRUCTOR)


def _clash(one: Symbol, other: Symbol, logic: str) -> bool:
    """Whether two symbols that are in force together need two names. cvc5 lets functions overload."""
    if one.kind not in GLOBALS or other.kind not in GLOBALS:
        return one.kind is other.kind
    if theories.is_higher_order(logic) or Kind.LABEL in (one.kind, other.kind):
        return True
    return one.rank == other.rank or (len(one.rank) > 1 and one.rank[:-1] == other.rank[:-1])


def collisions(problem: Problem, naming: Naming) -> set[str]:
    """The ways in which the names collide."""
    ways = set()
    in_force = problem.globals()
    for symbol, others in _surroundings(problem):
        name = naming[symbol]
        pools = {
            "a theory's name": theories.THEORY_NAMES,
            "a reserved word": theories.RESERVED,
            "an indexed name": theories.INDEXED_NAMES,
            "another token": theories.LOOK_LIKE_OTHER_TOKENS,
        }
        ways |= {way for way, pool in pools.items() if name in pool}
        for other in (other for other in others if naming[other] == name):
            if (symbol.kind in (*GLOBALS, *LOCALS)) != (other.kind in (*GLOBALS, *LOCALS)):
                ways.add("a sort and a function")
            elif symbol.kind in LOCALS:
                ways.add("a local hides a local" if other.kind in LOCALS else "a local and a global")
            elif symbol in in_force and symbol.kind in GLOBALS:
                ways.add("an overload" if other in in_force else "a popped name")
    return ways

"""Problems as trees in which each occurrence points to what it means, so that names play no part."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TypeAlias

# The sorts of the operands, and then that of the result. A term that is no function has only the last.
Rank: TypeAlias = tuple["Symbol", ...]
Position: TypeAlias = tuple[int, ...]


class Kind(Enum):
    THEORY_SORT = auto()
    SORT = auto()
    SORT_PARAMETER = auto()
    OPERATOR = auto()
    INDEXED = auto()  # its first operand is written as its index
    DECLARED = auto()
    DEFINED = auto()
    LABEL = auto()  # by :named
    CONSTRUCTOR = auto()
    SELECTOR = auto()
    VARIABLE = auto()
    ALIAS = auto()  # by let or a pattern


GLOBALS = (Kind.DECLARED, Kind.DEFINED, Kind.LABEL, Kind.CONSTRUCTOR, Kind.SELECTOR)
LOCALS = (Kind.VARIABLE, Kind.ALIAS)


@dataclass(eq=False)
class Symbol:
    name: str  # a theory's own, or one that nothing else in the problem has
    kind: Kind
    written: Rank = ()  # with defined sorts in it; for a defined sort, what it stands for
    members: tuple["Symbol", ...] = ()  # constructors, selectors, or the parameter of a defined sort

    @property
    def rank(self) -> Rank:
        return tuple(sort.written[0] if sort.written else sort for sort in self.written)


@dataclass(frozen=True)
class Node:
    """A command or a term. What it binds is visible in its last part alone."""

    form: str  # SMT-LIB's word for it, `apply`, `case`, or the text of a literal
    symbol: Symbol | None = None
    parts: tuple["Node", ...] = ()
    binds: tuple[Symbol, ...] = ()

    @property
    def head(self) -> Symbol:
        assert self.symbol is not None
        return self.symbol


@dataclass(frozen=True)
class Place:
    position: Position
    node: Node
    locals: tuple[Symbol, ...]  # innermost last


def places(node: Node, position: Position = (), outer: tuple[Symbol, ...] = ()) -> Iterator[Place]:
    yield Place(position, node, outer)
    for index, part in enumerate(node.parts):
        is_last = index == len(node.parts) - 1
        yield from places(part, (*position, index), outer + node.binds if is_last else outer)


def put(node: Node, position: Position, image: Node) -> Node:
    if not position:
        return image
    parts = list(node.parts)
    parts[position[0]] = put(parts[position[0]], position[1:], image)
    return replace(node, parts=tuple(parts))


def substitute(node: Node, images: Mapping[Symbol, Symbol]) -> Node:
    symbol = node.symbol and images.get(node.symbol, node.symbol)
    parts = tuple(substitute(part, images) for part in node.parts)
    return Node(node.form, symbol, parts, tuple(images.get(bound, bound) for bound in node.binds))


def introduced(command: Node) -> list[Symbol]:
    """The sorts and the global functions that a command brings."""
    if command.form == "assert":
        return [place.node.head for place in places(command) if place.node.form == "!"]
    if command.form == "declare-datatype":
        return [command.head, *(s for c in command.head.members for s in (c, *c.members))]
    return [command.symbol] if command.symbol else []


@dataclass(frozen=True)
class Problem:
    """One query follows the commands."""

    logic: str
    commands: tuple[Node, ...]

    def in_force(self, end: int | None = None) -> list[Node]:
        """The commands before `end` that no `pop` has taken back."""
        levels: list[list[Node]] = [[]]
        for command in self.commands[:end]:
            if command.form == "push":
                levels.append([])
            elif command.form == "pop":
                levels.pop()
            else:
                levels[-1].append(command)
        return [command for level in levels for command in level]

    def globals(self, end: int | None = None) -> list[Symbol]:
        return [symbol for command in self.in_force(end) for symbol in introduced(command)]

    def spliced(self, index: int, *commands: Node) -> "Problem":
        """With these in place of one command."""
        return Problem(self.logic, (*self.commands[:index], *commands, *self.commands[index + 1 :]))

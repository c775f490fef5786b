"""The sorts and symbols of one SMT-LIB query, named as they come up.

Every instance of a parametric datatype, and every sort of tuples, becomes a datatype of its own.
A function that is passed or bound is an array. A character or an element of a field is an integer.
"""

from .sorts import STRING, bit_vector, function
from .terms import Term, Terms, Unsupported, head, items, natural, show
from .vocabulary import Fields, Vocabulary

CODE_POINTS = 196608


def modulus(sort: Term) -> int | None:
    """How many values the sort has, if they are represented by the first natural numbers."""
    if head(sort) == "FiniteField":
        return natural(sort[1])
    return CODE_POINTS if sort == "Char" else None


class Declarations:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._sorts: dict[Term, str] = {}
        self._symbols: dict[Term, str] = {}
        self._datatypes: dict[str, Term] = {}
        self._commands: list[Term] = []

    def commands(self) -> list[Term]:
        plain: list[Term] = [
            ("declare-sort", s, "0") for s in self._sorts.values() if s not in self._datatypes
        ]
        if self._datatypes:
            names = tuple((name, "0") for name in self._datatypes)
            plain.append(("declare-datatypes", names, tuple(self._datatypes.values())))
        return plain + self._commands

    def symbol(self, key: Term, domain: Terms, result: Term) -> str:
        """An uninterpreted function, the same for the same key."""
        if key not in self._symbols:
            rank = tuple(map(self.sort, domain)), self.sort(result)
            self._symbols[key] = f"f{len(self._symbols)}"
            self._commands.append(("declare-fun", self._symbols[key], *rank))
        return self._symbols[key]

    def constructors(self, sort: Term) -> dict[str, Fields]:
        if head(sort) in ("Tuple", "UnitTuple") or sort == bit_vector(0):
            components = items(sort)[1:] if head(sort) == "Tuple" else ()
            return {"tuple": tuple((f"at{index}", component) for index, component in enumerate(components))}
        return self._vocabulary.constructors(sort)

    def member(self, sort: Term, name: str) -> str:
        """A constructor or a selector of a datatype."""
        return f"{show(self.sort(sort))}.{name}"

    def sort(self, sort: Term) -> Term:
        if modulus(sort) is not None:
            return "Int"
        if sort == STRING:
            return "String"
        match sort:
            case "Bool" | "Int" | "Real" | "RegLan":
                return sort
            case ("BitVec", width) if natural(width) > 0:
                return ("_", "BitVec", width)
            case ("Array" | "Seq" | "Set" as name, *parts):
                return (name, *map(self._component, parts))
            case ("->", first, *others, result):
                return ("Array", self._component(first), self._component(function(tuple(others), result)))
        if sort not in self._sorts:
            self._add_sort(sort)
        return self._sorts[sort]

    def _component(self, sort: Term) -> Term:
        if modulus(sort) is not None or sort == "RegLan":
            raise Unsupported(f"{show(head(sort))} inside another sort")
        return self.sort(sort)

    def _add_sort(self, sort: Term) -> None:
        constructors = self.constructors(sort)
        if not constructors and head(sort) not in self._vocabulary.sorts:
            raise Unsupported(show(head(sort)))
        if len(self._sorts) > 40:
            raise Unsupported("too many sorts")
        name = self._sorts[sort] = f"S{len(self._sorts)}"
        if constructors:
            self._datatypes[name] = tuple(
                (f"{name}.{constructor}", *((f"{name}.{s}", self._component(field)) for s, field in fields))
                for constructor, fields in constructors.items()
            )

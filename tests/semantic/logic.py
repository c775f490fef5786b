"""Decides whether a term is of the logic, by translating it to SMT-LIB that cvc5's parser accepts.

It reads terms as the checker prints them, and knows nothing of the checker's verdict. The signature's
types tell which operands are missing and what an unknown function gives; cvc5 gives all other sorts.
Unlike `translation.py`, this keeps no meaning, and so it covers every symbol.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from .extensions import EXTENSIONS, LISTED_COLUMNS, Use, leaves_no_column
from .inference import known_sort
from .meanings import definition
from .sort_checker import Foreign, SortChecker
from .sorts import STRING, bit_vector, canonical, function
from .spellings import literal, spelt
from .symbols import LIST, Operand, Symbol, declared_by, fits
from .terms import (
    Term,
    Terms,
    Unsupported,
    atoms,
    head,
    integer,
    is_variable,
    items,
    occurrences,
    rename,
    show,
)
from .terms import replace as respelt
from .vocabulary import Vocabulary

_THEORY_SORTS = {"Int", "Real", "RegLan", "RoundingMode", "UnitTuple", "Array", "Seq", "Set", "Bag"}
_THEORY_SORTS |= {"Nullable", "BitVec", "FloatingPoint", "FiniteField"}
_NIL = "$nil"

# Operators that cvc5 does not read, but that `meanings.py` defines by others.
_DEFINED = ("@purify", "@bit", "@bvsize", "bvultbv", "bvsltbv", "int.ispow2")


@dataclass(frozen=True)
class Reading:
    """A term in SMT-LIB. For a sort, `sort` is that sort, and for a list or a name it is empty."""

    text: Term
    sort: Term
    free: frozenset[Term] = frozenset()
    extensions: frozenset[str] = frozenset()


def _made_of(parts: Iterable[Reading], text: Term, sort: Term, *extensions: str) -> Reading:
    whole = Reading(text, sort, frozenset(), frozenset(extensions))
    for part in parts:
        whole = Reading(text, sort, whole.free | part.free, whole.extensions | part.extensions)
    return whole


def _resting_on(reading: Reading, parts: Iterable[Reading], *extensions: str) -> Reading:
    return _made_of([reading, *parts], reading.text, reading.sort, *extensions)


class Logic:
    """Each method gives a reading or raises `Foreign`."""

    def __init__(self, signature: Iterable[Symbol], vocabulary: Vocabulary) -> None:
        self._vocabulary, self._solver, self._counter = vocabulary, SortChecker(), count()
        self._symbols: dict[str, list[Symbol]] = {}
        self._own: set[str] = set()  # what proofs declare
        self._commands: set[Term] = set()
        self._terms: dict[Term, Reading] = {}
        for symbol in signature:
            if symbol.kind == "constant":
                self._symbols.setdefault(symbol.name, []).insert(0, symbol)

    def declare(self, command: Term) -> None:
        """Checks a declaration of a proof: all that it names must be sorts, or have sorts."""
        symbols = list(declared_by(items(command)))
        self._symbols |= {symbol.name: [symbol] for symbol in symbols}
        self._own |= {symbol.name for symbol in symbols}
        for symbol in symbols:
            makes_sorts = symbol.result == "Type" and set(symbol.types) <= {"Type", "Int"}
            if not makes_sorts:
                for sort in symbol.types:
                    self.sort(rename(sort, {parameter.name: "Int" for parameter in symbol.implicit}))
        self._commands.add(command)

    def introduce(self, term: Term) -> None:
        """Declares what the term needs of the vocabulary."""
        for command in self._vocabulary.declarations(term):
            if command not in self._commands:
                self.declare(command)

    def argument(self, term: Term) -> Reading:
        """What a step may be given: a term, a sort or a list of terms."""
        if head(term) in ("@list", _NIL):
            return _made_of(self._members(term), (), ())
        constructors = self._symbols.get(show(head(term)), [])
        is_sort = head(term) in ("Bool", "->") or any(symbol.result == "Type" for symbol in constructors)
        return self.sort(term) if is_sort else self.term(term)

    def sort(self, sort: Term) -> Reading:
        if items(sort)[:1] == ("_",) and sort[1] != "Tuple":  # as a declaration may write it
            sort = sort[1:]
        sort = STRING if sort == "String" else sort
        name, operands = show(head(sort)), items(sort)[1:]
        if sort == STRING or sort == "Bool":
            return Reading(self._solver.spelt(sort), sort)
        if name in ("->", "Tuple") and operands:
            parts = [self.sort(operand) for operand in operands]
            return self._solver_sort(canonical(sort), parts)
        symbol = next(iter(self._symbols.get(name, [])), None)
        if symbol is None or symbol.result != "Type" or len(symbol.operands) != len(operands):
            raise Foreign(f"{show(sort)} is no sort")
        parts = [self._index(*pair) for pair in zip(symbol.operands, operands, strict=True)]
        sort = canonical(sort)
        extensions = [extension.name for extension in EXTENSIONS if extension.has_sort(sort)]
        if extensions or name in self._own:
            self._solver.declare_sort(sort)
        elif name not in _THEORY_SORTS:
            raise Foreign(f"{name} is no sort of a theory")
        return self._solver_sort(sort, parts, *extensions)

    def term_of(self, sort: Term, term: Term) -> Reading:
        """A subtraction that lacks its second operand is printed like a negation, so both are tried."""
        parts = dict.fromkeys(part for _, part in occurrences(term) if items(part)[:-1] == ("-",))
        refusals = []
        for spelling in (term, *(respelt(term, {part: ("_", *part)}) for part in parts)):
            try:
                if (reading := self.term(spelling)).sort == canonical(sort):
                    return reading
                raise Foreign(f"cvc5 gives it the sort {show(reading.sort)}, not {show(sort)}")
            except Foreign as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def term(self, term: Term) -> Reading:
        if term not in self._terms:
            self._terms[term] = self._term(term)
        return self._terms[term]

    def _solver_sort(self, sort: Term, parts: list[Reading], *extensions: str) -> Reading:
        self._solver.constant("some", sort)
        return _made_of(parts, self._solver.spelt(sort), sort, *extensions)

    def _index(self, declared: Operand, index: Term) -> Reading:
        """An operand of a sort constructor."""
        if declared.sort == "Type":
            return self.sort(index)
        if declared.sort == "Int" and integer(index) is None:
            raise Foreign(f"the index {show(index)} is no numeral")
        return self._name(index)

    def _name(self, term: Term) -> Reading:
        """An opaque argument."""
        try:
            reading = self.argument(term)
        except Foreign:
            if isinstance(term, str):
                return Reading((), ())
            raise
        if reading.free:
            raise Foreign(f"the name {show(term)} has a free variable")
        return reading

    def _members(self, term: Term) -> list[Reading]:
        if term != _NIL and items(term)[:1] != ("@list",):
            raise Foreign(f"{show(term)} is no list")
        return [self.term(member) for member in items(term)[1:]]

    def _checked(self, parts: Iterable[Reading], text: Term, *extensions: str) -> Reading:
        return _made_of(parts, text, self._solver.sort_of(text), *extensions)

    def _applied(self, operator: Reading, operands: Iterable[Reading]) -> Reading:
        parts = [operator, *operands]
        return self._checked(parts, ("@", *(part.text for part in parts))) if parts[1:] else operator

    def _term(self, term: Term) -> Reading:
        match term:
            case ("eo::var", str(name), sort) if name[0] == '"':
                read = self.sort(sort)
                return replace(read, text=self._solver.constant(name, read.sort), free=frozenset([term]))
            case ("eo::to_bin", "0", "0"):
                read = self.sort(bit_vector(0))
                return replace(read, text=self._solver.constant("empty", read.sort))
            case str(atom) if (text := literal(atom)) is not None:
                return self._checked([], text)
            case ("as", name, sort):
                return self._application(name, (sort,), is_curried=False)
            case (("as", name, sort), *operands):
                return self._application(name, (sort, *operands), is_curried=False)
        is_curried = head(term) == "_"
        operator, *operands = items(term)[is_curried:] or (term,)
        if head(operator) == "set.comprehension" and items(operator):  # its term is printed apart
            operator, operands = operator[0], [*items(operator)[1:], *operands]
        if isinstance(operator, tuple):
            return self._applied(self.term(operator), map(self.term, operands))
        return self._application(operator, tuple(operands), is_curried)

    def _application(self, name: Term, operands: Terms, is_curried: bool) -> Reading:
        """Of overloads, the newest that fits is meant, but after `_` the oldest."""
        refusal = Foreign(f"{show(name)} is no function")
        for symbol in self._symbols.get(show(name), [])[:: -1 if is_curried else 1]:
            try:
                if symbol.result == "Type":
                    raise Foreign(f"{symbol.name} makes a sort, where a term is needed")
                if is_curried and any(operand.is_opaque for operand in symbol.operands):
                    raise Foreign(f"{symbol.name} takes a part of its name as an ordinary operand")
                if symbol.attribute == ":binder":
                    return self._binder(symbol, operands)
                if symbol.attribute == ":right-assoc-nil" and operands and not is_curried:
                    return self._variadic(symbol, operands)
                is_listed = symbol.attribute == ":arg-list" and operands and not is_curried
                return self._saturated(symbol, (("@list", *operands),) if is_listed else operands)
            except Foreign as error:
                refusal = error
        raise refusal

    def _binder(self, symbol: Symbol, operands: Terms) -> Reading:
        arity = len(symbol.operands)
        if len(operands) < arity or not all(map(is_variable, items(operands[0])[1:])):
            raise Foreign(f"{symbol.name} lacks its variables or its body")
        variables, bodies = self._members(operands[0]), [self.term(body) for body in operands[1:arity]]
        if symbol.name == "witness":
            predicate = self._bound("lambda", variables, bodies)
            extensions = [e.name for e in EXTENSIONS if e.has_use(Use(symbol, operands, ()))]
            reading = _resting_on(self._unknown(symbol.name, [predicate], variables[0].sort), [], *extensions)
        else:
            reading = self._bound(symbol.name, variables, bodies)
        return self._applied(reading, map(self.term, operands[arity:]))

    def _bound(self, binder: str, variables: list[Reading], bodies: list[Reading]) -> Reading:
        binding = tuple((variable.text, self._solver.spelt(variable.sort)) for variable in variables)
        reading = self._checked([*variables, *bodies], (binder, binding, *(body.text for body in bodies)))
        return replace(reading, free=reading.free - _made_of(variables, (), ()).free)

    def _variadic(self, symbol: Symbol, operands: Terms) -> Reading:
        """An operator with a nil terminator, as the applications of two operands that it stands for."""
        first, *others = operands
        for start in range(len(others) - 1, 0, -16):  # from the end, to keep the recursion shallow
            self.term((symbol.name, *others[start:]))
        if others or symbol.name in ("tuple", "concat", "@from_bools"):
            nil = "tuple.unit" if symbol.name == "tuple" else ("eo::to_bin", "0", "0")
            return self._saturated(symbol, (first, (symbol.name, *others) if others else nil))
        self._saturated(symbol, (first, first))
        return self.term(first)

    def _saturated(self, symbol: Symbol, operands: Terms) -> Reading:
        """Matches the operands with the symbol's type, and takes those that are missing as variables."""
        declared = [Operand("Type", is_opaque=True)] * symbol.is_ambiguous + list(symbol.operands)
        lifted = self.term(operands[0]).sort if symbol.name == "nullable.lift" and operands else ()
        if head(lifted) == "->":
            declared += [Operand(("Nullable", sort)) for sort in items(lifted)[1:-1]]
        bound: dict[str, Term] = {}
        if symbol.is_ambiguous and not (operands and fits(symbol.result, self.sort(operands[0]).sort, bound)):
            raise Foreign(f"{symbol.name} lacks its sort")
        parts = [self._operand(*pair, bound) for pair in zip(declared, operands, strict=False)]
        if missing := declared[len(operands) :]:
            if any(operand.is_opaque for operand in missing):
                raise Foreign(f"{symbol.name} lacks a part of its name")
            sorts = [self.sort(rename(operand.sort, bound)).sort for operand in missing]
            fresh = tuple(("eo::var", f'"~{next(self._counter)}"', sort) for sort in sorts)
            body = self._saturated(symbol, operands + fresh)
            return self._bound("lambda", [self.term(variable) for variable in fresh], [body])
        reading = self._use(symbol, list(zip(declared, operands, parts, strict=False)), bound)
        return self._applied(reading, map(self.term, operands[len(declared) :]))

    def _operand(self, declared: Operand, term: Term, bound: dict[str, Term]) -> Reading:
        if declared.sort == "Type":
            reading = self.sort(term)
            if declared.name:
                fits(declared.name, reading.sort, bound)
            return reading
        if declared.name:
            bound[declared.name] = term
        if declared.sort == LIST:
            return _made_of(self._members(term), (), ())
        reading = self._name(term) if declared.is_opaque else self.term(term)
        if not fits(declared.sort, reading.sort, bound) and not (declared.is_opaque and reading.sort == ()):
            raise Foreign(f"{show(term)} is no {show(rename(declared.sort, bound))}")
        return reading

    def _use(
        self, symbol: Symbol, given: list[tuple[Operand, Term, Reading]], bound: dict[str, Term]
    ) -> Reading:
        operands, parts = tuple(term for _, term, _ in given), [part for _, _, part in given]
        is_name = [declared.is_opaque or declared.sort == "Type" for declared, _, _ in given]
        names = tuple(term for term, flag in zip(operands, is_name, strict=True) if flag)
        values = [
            value
            for (declared, term, part), flag in zip(given, is_name, strict=True)
            if not flag
            for value in (self._members(term) if declared.sort == LIST else [part])
        ]
        use = Use(symbol, operands, tuple(value.sort for value in values))
        if symbol.name in _DEFINED:
            return _resting_on(self.term(self._definition(use)), parts)
        if symbol.name in ("concat", "@from_bools"):
            return self._concatenation(use, parts)
        extensions = [extension.name for extension in EXTENSIONS if extension.has_use(use)]
        if not extensions and symbol.name not in self._own and symbol.name != "@const":
            try:
                return self._checked(parts, self._spelt(use, bound))
            except Foreign:
                extensions = [extension.name for extension in EXTENSIONS if symbol.name in extension.widens]
                if not extensions:
                    raise
        if symbol.name in LISTED_COLUMNS:
            listed = items(operands[0])[1:][-LISTED_COLUMNS[symbol.name] :]
            text = self._spelt(replace(use, operands=(("@list", *listed),)), bound)
            return self._checked(parts, text, *extensions)
        reading = self._unknown((symbol.name, *names), values, self._result(use, bound))
        return _resting_on(reading, parts, *extensions)

    def _spelt(self, use: Use, bound: dict[str, Term]) -> Term:
        needs_sort = use.symbol.is_ambiguous or use.symbol.name == "ff.value"
        result = self._solver.spelt(self._result(use, bound)) if needs_sort else ()
        return spelt(use, result, lambda operand: self.term(operand).text)

    def _definition(self, use: Use) -> Term:
        try:
            return definition(use.symbol.name, use.operands, use.sorts) or ()
        except Unsupported as reason:
            raise Foreign(f"{use.symbol.name} has {reason}") from None

    def _concatenation(self, use: Use, parts: list[Reading]) -> Reading:
        """Operands of width 0 are left out."""
        high, low = use.operands
        if use.symbol.name == "@from_bools":
            return self.term(("_", "concat", low, ("ite", high, "#b1", "#b0")))
        wide = [part for part in parts if part.sort != bit_vector(0)] or parts[:1]
        text = ("concat", *(part.text for part in wide)) if wide[1:] else wide[0].text
        return replace(self._checked(wide, text), free=_made_of(parts, (), ()).free)

    def _unknown(self, name: Term, values: list[Reading], result: Term) -> Reading:
        sort = self.sort(function(tuple(value.sort for value in values), result))
        return self._applied(replace(sort, text=self._solver.constant(name, sort.sort)), values)

    def _result(self, use: Use, bound: dict[str, Term]) -> Term:
        """The sort that the symbol is declared to give. A guard around it stands for its last operand."""
        result = ("Set", "UnitTuple") if leaves_no_column(use) else rename(use.symbol.result, bound)
        while show(head(result)).startswith(("$if_", "eo::requires")):
            result = result[-1]
        if use.symbol.name == "@quantifiers_skolemize" and head(use.operands[0]) == "forall":
            variables = {str(index): v for index, v in enumerate(items(use.operands[0][1])[1:])}
            result = self.term(variables.get(show(use.operands[1]), "none")).sort
        elif (
            any(atom.startswith(("$", "eo::")) for atom in atoms(use.symbol.result))
            and head(result) == "BitVec"
        ):
            indices = use.operands[: len(use.operands) - len(use.sorts)]
            blank = (use.symbol.name, *indices, *(("eo::var", '""', sort) for sort in use.sorts))
            result = known_sort(blank, self._vocabulary) or result
        return self.sort(result).sort

"""Translates formulas of the calculus to SMT-LIB.

The translation is exact or raises `Unsupported`, so that `sat` can be believed as well as `unsat`.
A free variable is a constant, which a binder of the same variable shadows.
"""

from dataclasses import dataclass
from itertools import count

from .declarations import Declarations, modulus
from .inference import sort_of, spine
from .meanings import CHOICES, definition, filled, opaque_axiom
from .operators import INDICES, RANKS, VARIADIC
from .sorts import STRING, bit_vector
from .terms import OPAQUE, Term, Terms, Unsupported, free_variables, head, natural, number, show
from .vocabulary import Vocabulary

_FIELD_OPERATORS = {"ff.add": "+", "ff.mul": "*", "ff.neg": "-"}


@dataclass(frozen=True)
class Query:
    """Two scripts: one declares all symbols and asserts the premises, one denies the conclusion."""

    premises: str
    denial: str
    has_premises: bool
    constants: dict[str, str]  # the proof's name for each, by its name in the scripts


def query(premises: Terms, conclusion: Term, vocabulary: Vocabulary) -> Query:
    translator = _Translator(vocabulary)
    facts = [translator.term(premise) for premise in premises]
    denial = ("assert", ("not", translator.term(conclusion)))
    assertions = [("assert", fact) for fact in (*translator.axioms.values(), *facts)]
    script = "\n".join(map(show, [*translator.declarations.commands(), *assertions]))
    return Query(script, show(denial), bool(premises or translator.axioms), translator.constants)


def _closure(formula: Term) -> Term:
    variables = free_variables(formula)
    return ("forall", ("@list", *variables), formula) if variables else formula


def _applied(operator: Term, operands: Terms) -> Term:
    return (operator, *operands) if operands else operator


class _Translator:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.declarations = Declarations(vocabulary)
        self.axioms: dict[Term, Term] = {}
        self.constants: dict[str, str] = {}
        self._vocabulary = vocabulary
        self._counter = count()

    def term(self, term: Term) -> Term:
        sort = self._sort(term)
        if sort == bit_vector(0):
            return self.declarations.member(sort, "tuple")
        if head(sort) == "->":
            variable = self._fresh(sort[1])
            self.declarations.sort(sort)
            return ("lambda", self._binding([variable]), self.term((term, variable)))
        result = self._application(*spine(term), sort)
        size = modulus(sort)
        return result if size is None else ("mod", result, str(size))

    def _sort(self, term: Term) -> Term:
        return sort_of(term, self._vocabulary)

    def _terms(self, terms: Terms) -> Terms:
        return tuple(map(self.term, terms))

    def _fresh(self, sort: Term) -> Term:
        return ("eo::var", f"fresh{next(self._counter)}", sort)

    def _variable(self, variable: Term) -> str:
        return self.declarations.symbol(variable, (), self._sort(variable))

    def _binding(self, variables: list[Term]) -> Term:
        return tuple(
            (self._variable(v), self.declarations.sort(self._sort(v))) for v in dict.fromkeys(variables)
        )

    def _uninterpreted(self, key: Term, operands: Terms, sort: Term) -> Term:
        domain = tuple(map(self._sort, operands))
        if "RegLan" in (sort, *domain):
            raise Unsupported("an unknown regular expression")
        return _applied(self.declarations.symbol((key, domain), domain, sort), self._terms(operands))

    def _assume(self, axiom: Term) -> None:
        if axiom not in self.axioms:
            self.axioms[axiom] = "true"  # the axiom mentions the symbol that asks for it
            self.axioms[axiom] = self.term(axiom)

    def _application(self, operator: Term, operands: Terms, sort: Term) -> Term:
        match (operator, *operands):
            case (("eo::var", _, _), *_):
                if sort == "RegLan":
                    raise Unsupported("an unknown regular expression")
                result: Term = self._variable(operator)
                for operand in operands:
                    result = ("select", result, self.term(operand))
                return result
            case ("forall" | "exists", ("@list", *variables), body):
                return (operator, self._binding(variables), self.term(body))
            case ("lambda", ("@list", *variables), body, *arguments):
                return self._call(variables, body, arguments)
            case ("ite", condition, a, b, *extra) if extra:
                return self.term(("ite", condition, (a, *extra), (b, *extra)))
            case ("@purify", function, *extra) if extra:
                return self.term((function, *extra))
            case ("=", a, b) if head(self._sort(a)) == "->":
                point = self._fresh(self._sort(a)[1])
                return self.term(("forall", ("@list", point), ("=", (a, point), (b, point))))
            case ("=", a, b) if self._sort(a) == "RegLan":
                text = self._fresh(STRING)
                agree = ("=", ("str.in_re", text, a), ("str.in_re", text, b))
                return self.term(("forall", ("@list", text), agree))
            case (("as", "seq.empty", _),) if sort == STRING:
                return '""'
            case (("as", "seq.empty" | "set.empty" | "const" as name, _), *_):
                return _applied(("as", name, self.declarations.sort(sort)), self._terms(operands))
            case (("as", name, _), *_):
                return self._application(name, operands, sort)
            case ("set.insert", ("@list", *members), others):
                return (operator, *self._terms((*members, others)))
            case ("ff.value", _, value):
                return self.term(value)
            case (str(name), *_):
                return self._of_datatypes(name, operands, sort) or self._of_symbol(name, operands, sort)
        raise Unsupported(show(operator))

    def _call(self, variables: list[Term], body: Term, arguments: list[Term]) -> Term:
        """The arguments get fresh names first, so that no variable of the lambda captures theirs."""
        names = [self._fresh(self._sort(argument)) for argument in arguments]
        result = self.term(_applied(body, tuple(names[len(variables) :])))
        for variable, name in reversed(list(zip(variables, names, strict=False))):
            result = ("let", ((self._variable(variable), self._variable(name)),), result)
        values = zip(map(self._variable, names), self._terms(tuple(arguments)), strict=True)
        return ("let", tuple(values), result)

    def _of_datatypes(self, name: str, operands: Terms, sort: Term) -> Term | None:
        member, constructors = self.declarations.member, self.declarations.constructors
        match (name, *operands):
            case ("tuple" | "tuple.unit", *_):
                return _applied(member(sort, "tuple"), self._terms(operands))
            case ("tuple.select", index, record):
                return (member(self._sort(record), f"at{natural(index)}"), self.term(record))
            case ("tuple.update", index, record, value):
                return self._updated(f"at{natural(index)}", record, value)
            case ("update", selector, record, value):
                return self._updated(show(selector), record, value)
            case ("is", constructor, record):
                tested = show(constructor[1] if head(constructor) == "as" else constructor)
                if tested == "tuple.unit":
                    tested = "tuple"
                if tested not in constructors(self._sort(record)):
                    return self._uninterpreted((name, constructor), (record,), sort)
                return (("_", "is", member(self._sort(record), tested)), self.term(record))
        if name not in self._vocabulary.ranks:
            return None
        if len(operands) != len(self._vocabulary.ranks[name].domain):
            raise Unsupported("a field that is a function")
        owner = sort if name in constructors(sort) else self._sort(operands[0])
        return _applied(member(owner, name), self._terms(operands))

    def _updated(self, selector: str, record: Term, value: Term) -> Term:
        sort, old, member = self._sort(record), self.term(record), self.declarations.member
        for name, fields in self.declarations.constructors(sort).items():
            if (selector, self._sort(value)) in fields:
                parts = (self.term(value) if s == selector else (member(sort, s), old) for s, _ in fields)
                return ("ite", (("_", "is", member(sort, name)), old), (member(sort, name), *parts), old)
        return old

    def _of_symbol(self, name: str, operands: Terms, sort: Term) -> Term:
        if name in self._vocabulary.constants:
            result = self._uninterpreted(name, operands, sort)
            if isinstance(result, str):
                self.constants[result] = name
            return result
        if name in OPAQUE:
            indices = operands[: OPAQUE[name]]
            if not free_variables(indices):
                self._assume(opaque_axiom(name, indices))
            return self._uninterpreted((name, *indices), operands[len(indices) :], sort)
        if name in CHOICES:
            self._assume(_closure(filled(CHOICES[name], operands, (name, *operands))))
            return self._uninterpreted(name, operands, sort)
        if (value := number(name)) is not None:
            size, divisor = abs(value.numerator), value.denominator
            magnitude = str(size) if sort == "Int" else ("/", f"{size}.0", f"{divisor}.0")
            return ("-", magnitude) if value < 0 else magnitude
        sorts = tuple(map(self._sort, operands))
        if name in RANKS and not RANKS[name].is_variadic and len(operands) > len(RANKS[name].domain):
            return self._element_applied(name, operands)
        if (meaning := definition(name, operands, sorts)) is not None:
            return self.term(meaning)
        return self._built_in(name, operands, sorts)

    def _element_applied(self, name: str, operands: Terms) -> Term:
        """An operator gives a function, such as one stored in an array, and that is applied."""
        arity = len(RANKS[name].domain)
        result = self._of_symbol(name, operands[:arity], self._sort((name, *operands[:arity])))
        for operand in operands[arity:]:
            result = ("select", result, self.term(operand))
        return result

    def _built_in(self, name: str, operands: Terms, sorts: Terms) -> Term:
        if name[0] == "@":
            raise Unsupported(name)
        if name in INDICES:
            indices = (str(natural(index)) for index in operands[: INDICES[name]])
            return (("_", name, *indices), self.term(operands[-1]))
        parts = self._terms(operands)
        if name in VARIADIC and len(parts) == 1:
            return parts[0]
        if name == "seq.unit" and sorts == ("Char",):
            return ("str.from_code", *parts)
        if name == "seq.nth" and sorts[0] == STRING:
            code = ("str.to_code", ("str.at", *parts))
            return ("ite", (">=", code, "0"), code, self._uninterpreted(name, operands, "Int"))
        if name.startswith("str.") and head(sorts[0]) == "Seq" and sorts[0] != STRING:
            name = "seq.extract" if name == "str.substr" else f"seq.{name[4:]}"
        if name.startswith(("bv", "sbv")) and bit_vector(0) in sorts:
            raise Unsupported("a sign of width 0")
        return _applied(_FIELD_OPERATORS.get(name, name), parts)

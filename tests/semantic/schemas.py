"""Makes steps from nothing, by giving the parameters of a rule random values."""

from .folding import fold
from .generator import WIDTHS, Generator
from .literals import character, string
from .operators import INDICES, RANKS, VARIADIC
from .signature import Rule
from .sorts import NEAR_SORTS, STRING, bit_vector, canonical
from .steps import Step
from .terms import BINDERS, Term, atoms, attributes, head, integer, items, occurrences, rename, show


class Schema:
    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        self._sorts = {show(p[0]): canonical(p[1]) for p in rule.parameters}
        self._premise_list = attributes(rule.command).get(":premise-list")
        self._patterns = (self._premise_list or rule.premises, rule.attribute(":args"))
        self._operators = self._list_operators()
        self._used = set(atoms(self._patterns))
        self._in_sorts = set(atoms(tuple(self._sorts.values())))
        # The parameters that are likely to be indices, or the ends of a range.
        has_indices = "BitVec" in self._in_sorts or INDICES.keys() & set(rule.own_symbols)
        literal_sorts = ["Int"] * bool(has_indices) + [STRING] * ("re.range" in rule.own_symbols)
        self._literals = {name for name, sort in self._sorts.items() if sort in literal_sorts}

    def step(self, generator: Generator, is_general: bool, given: dict[str, Term] | None = None) -> Step:
        """A general step has a different constant for each parameter, wherever one may stand."""
        values = self._sort_values(generator) | (given or {})
        lists: dict[str, list[Term]] = {}
        # Matching ignores the sorts of parameters, so now and then this does too.
        swapped = NEAR_SORTS if not is_general and generator.random.random() < 0.12 else {}
        for name, declared in self._sorts.items():
            if name in values or name not in self._used:
                continue
            sort = self._concrete(swapped.get(declared) or rename(declared, values), generator, is_general)
            if operator := self._operators.get(name):
                count = generator.random.choice((0, 0, 1, 1, 2, 3))
                lists[name] = self._operands(operator, sort, count, generator)
                values[name] = (operator, *lists[name]) if count else ("eo::nil", operator, sort)
            elif name in self._literals:
                values[name] = self._literal(sort, generator)
            elif is_general and "@List" not in self._in_sorts and head(sort) not in ("RegLan", "->"):
                values[name] = generator.vocabulary.constant(sort, name)
            else:
                values[name] = self._value(sort, generator)
        self._solve_premises(values, lists, generator)
        values |= given or {}
        premises, arguments = (self._filled(pattern, values, lists) for pattern in self._patterns)
        if self._premise_list:
            premises = items(premises)[1:] if head(premises) == "and" else (premises,)
        return Step(self._rule.name, items(premises), items(arguments), "random")

    def _list_operators(self) -> dict[str, str]:
        """For each parameter that stands for several operands, their operator."""
        lists = {head(p) for p in self._rule.parameters if ":list" in items(p)}
        operators: dict[str, str] = {}
        for _, part in occurrences(self._rule.command[3:]):
            match part:
                case (str(name), str(operator), *rest) if (
                    name.startswith("eo::list_") and operator in VARIADIC
                ):
                    operators |= {show(p): operator for p in rest if p in self._sorts}
                case (str(operator), *rest) if operator in VARIADIC:
                    operators |= {show(p): operator.replace("distinct", "@list") for p in rest if p in lists}
        return operators

    def _sort_values(self, generator: Generator) -> dict[str, Term]:
        """Values for the parameters that are sorts or widths."""
        random = generator.random
        values: dict[str, Term] = {}
        for name, sort in self._sorts.items():
            if sort == "Type":
                is_element = ("Seq", name) in self._sorts.values()
                values[name] = random.choice(("Char", "Char", "Int")) if is_element else generator.sort()
            elif name in self._in_sorts:
                width = random.choice(WIDTHS)
                values[name] = str(width)
                for near in (width, width, width - 1, width + 1):
                    generator.remember(str(near), "Int")
        return values

    def _concrete(self, sort: Term, generator: Generator, is_general: bool) -> Term:
        if head(sort) == "BitVec" and integer(sort[1]) is None:
            return bit_vector(generator.random.choice(WIDTHS))
        if not is_general and generator.random.random() < 0.03:
            return NEAR_SORTS.get(sort) or generator.sort()
        return sort

    def _operands(self, operator: str, sort: Term, count: int, generator: Generator) -> list[Term]:
        if operator == "concat":
            return [generator.term(bit_vector(generator.random.choice(WIDTHS))) for _ in range(count)]
        element = {"@list": generator.sort(), "@from_bools": "Bool"}.get(operator, sort)
        return [generator.term(element) for _ in range(count)]

    def _literal(self, sort: Term, generator: Generator) -> Term:
        random = generator.random
        if random.random() < 0.08:
            return generator.term(sort)
        if sort == "Int":
            near = generator.known.get("Int", [])
            return random.choice([*near, *near, "-1", "0", "0", "1", "1", "2", "2", "3", "4", "6"])
        return character(random) if random.random() < 0.7 else string(random)

    def _value(self, sort: Term, generator: Generator) -> Term:
        random = generator.random
        if sort == "@List":  # a later list is mostly a counterpart of the first
            earlier = [items(first)[1:] for first in generator.known.get(sort, [])]
            if earlier and random.random() < 0.8:
                make = random.choice((generator.term, generator.variable))
                return ("@list", *(make(variable[2]) for variable in earlier[0]))
            if random.random() < 0.8:
                return generator.remember(generator.variables(), sort)
            return ("@list", *self._operands("@list", sort, random.choice((1, 2, 3)), generator))
        if "@List" in items(sort):
            return random.choice(BINDERS)
        if head(sort) == "->" and random.random() < 0.7:
            names = [*generator.focus.operators, "=", "<", "+"]
            fitting = [n for n in names if n in RANKS and len(RANKS[n].domain) in (len(sort) - 2, 1)]
            return random.choice(fitting or names)
        return generator.term(sort)

    def _solve_premises(
        self, values: dict[str, Term], lists: dict[str, list[Term]], generator: Generator
    ) -> None:
        """Where a premise equates a parameter with a term, mostly makes it that term or its value."""
        for premise in self._rule.premises:
            match premise:
                case ("=", str(name), other) | ("=", other, str(name)) if name in self._sorts:
                    term = self._filled(other, values, lists)
                    value = fold(term, generator.vocabulary) if self._sorts[name] == "Int" else None
                    if value is not None:
                        values[name] = str(value)
                    elif name not in lists and generator.random.random() < 0.5:
                        values[name] = term

    def _filled(self, pattern: Term, values: dict[str, Term], lists: dict[str, list[Term]]) -> Term:
        if isinstance(pattern, str):
            return values.get(pattern, pattern)
        parts: list[Term] = []
        for part in pattern:
            if isinstance(part, str) and part in lists and pattern[0] in VARIADIC and self._is_list(part):
                parts += lists[part]
            else:
                parts.append(self._filled(part, values, lists))
        return values[show(pattern[-1])] if len(parts) == 1 < len(pattern) else tuple(parts)

    def _is_list(self, name: str) -> bool:
        return any(head(p) == name and ":list" in items(p) for p in self._rule.parameters)

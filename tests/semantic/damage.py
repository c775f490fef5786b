"""Damages steps in ways that a rule with a missing side condition would let through."""

from collections.abc import Callable

from .generator import WIDTHS, Generator, is_operator
from .inference import known_sort
from .operators import RANKS, VARIADIC
from .sorts import NEAR_SORTS, bit_vector, function
from .steps import Step
from .terms import (
    Position,
    Term,
    atoms,
    bits,
    head,
    integer,
    is_variable,
    items,
    occurrences,
    put,
    replace,
    show,
)

_RELATIVES = [
    ["forall", "exists"],
    ["zero_extend", "sign_extend"],
    ["=", "<", "<=", ">", ">=", "distinct"],
] + [[name for name in RANKS if RANKS[name] == rank] for rank in dict.fromkeys(RANKS.values())]


class Damage:
    """Holds a step as one term, so that a change can reach its premises and arguments alike."""

    def __init__(self, step: Step, generator: Generator) -> None:
        self._step, self._generator, self._random = step, generator, generator.random
        self._whole: Term = ("step", ("premises", *step.premises), ("arguments", *step.arguments))
        self._places = [(at, part) for at, part in occurrences(self._whole) if len(at) > 1]
        self._sorts = {part: s for _, part in self._places if (s := known_sort(part, generator.vocabulary))}
        for part, sort in self._sorts.items():
            generator.remember(part, sort)

    def step(self) -> Step:
        has_variables = any(map(is_variable, self._sorts))
        kinds: list[Callable[[Position, Term], Term | None]] = [
            *[self._replace_everywhere] * 4,
            *[self._replace_here] * 3,
            *[self._nudge] * 2,
            *[self._change_operator] * 2,
            *[self._change_operands] * 2,
            self._negate,
            self._change_sort,
            self._give_values,
            self._generalise,
            *[self._renew] * 2,
            self._open_constant,
            *[self._open_constant, self._confuse_variables] * (5 if has_variables else 0),
        ]
        for _ in range(10 if self._places else 0):
            whole = self._random.choice(kinds)(*self._random.choice(self._places))
            if whole is not None and whole != self._whole:
                return Step(self._step.rule, items(whole[1])[1:], items(whole[2])[1:], "damaged")
        return self._step

    def _here_or_everywhere(self, at: Position, part: Term, image: Term) -> Term:
        return (
            put(self._whole, at, image)
            if self._random.random() < 0.5
            else replace(self._whole, {part: image})
        )

    def _replace_everywhere(self, _: Position, part: Term) -> Term | None:
        sort = self._sorts.get(part)
        return replace(self._whole, {part: self._generator.term(sort)}) if sort else None

    def _replace_here(self, at: Position, part: Term) -> Term:
        sort = self._sorts.get(part) if self._random.random() < 0.95 else None
        return put(self._whole, at, self._generator.term(sort or self._generator.sort()))

    def _renew(self, _: Position, part: Term) -> Term | None:
        """Keeps an operator, and draws all its operands afresh, in whatever sorts it takes."""
        sort, name = self._sorts.get(part), show(head(part))
        if sort is None or isinstance(part, str) or name == "lambda":
            return None
        if is_operator(name):
            image = self._generator.application(name, sort, 1)
        else:
            tries = (self._generator.of_datatypes(sort, 1) for _ in range(20))
            image = next(filter(None, tries), None)
        return replace(self._whole, {part: image}) if image else None

    def _negate(self, at: Position, part: Term) -> Term | None:
        sort = head(self._sorts.get(part, ""))
        negation = {"Bool": "not", "Int": "-", "Real": "-", "BitVec": "bvnot", "RegLan": "re.comp"}.get(
            str(sort)
        )
        if negation is None:
            return None
        return self._here_or_everywhere(at, part, part[-1] if head(part) == negation else (negation, part))

    def _nudge(self, at: Position, part: Term) -> Term | None:
        """Changes a literal a little."""
        if (value := integer(part)) is not None:
            image: Term = str(self._random.choice((value - 1, value + 1, -value, 0)))
        elif isinstance(part, str) and part.startswith("#b"):
            image = bits(int(part[2:], 2) ^ 1 << self._random.randrange(len(part) - 2), len(part) - 2)
        elif isinstance(part, str) and part[0] == '"' and "\\" not in part and '"' not in part[1:-1]:
            text = part[1:-1]
            image = f'"{self._random.choice((text[1:], text[:-1], text[::-1], text * 2, text + "a"))}"'
        elif part in ("true", "false"):
            image = "true" if part == "false" else "false"
        else:
            return None
        return self._here_or_everywhere(at, part, image)

    def _change_operator(self, at: Position, part: Term) -> Term | None:
        others = [
            name for family in _RELATIVES if head(part) in family for name in family if name != head(part)
        ]
        if not others or isinstance(part, str):
            return None
        other = self._random.choice(others)
        if self._random.random() < 0.3:
            return replace(self._whole, {part[0]: other})
        return self._here_or_everywhere(at, part, (other, *part[1:]))

    def _change_operands(self, at: Position, part: Term) -> Term | None:
        """Swaps, drops, repeats or adds an operand, or a premise, or lifts one out."""
        random = self._random
        if random.random() < 0.1:
            at, part = (1,), self._whole[1]
        operands = list(items(part)[1:])
        if not operands or is_variable(part) or head(part) in ("as", "_"):
            return None
        i, j = random.randrange(len(operands)), random.randrange(len(operands))
        match random.randrange(5) if head(part) in VARIADIC or at == (1,) else random.randrange(2):
            case 0:
                operands[i], operands[j] = operands[j], operands[i]
            case 1 if len(at) > 1:
                return self._here_or_everywhere(at, part, operands[i])
            case 2 if len(operands) > 1 or at == (1,):
                del operands[i]
            case 3 if operands[i] in self._sorts:
                operands.insert(j, self._generator.term(self._sorts[operands[i]]))
            case _:
                operands.insert(j, operands[i])
        return self._here_or_everywhere(at, part, (part[0], *operands))

    def _leaves(self) -> dict[Term, Term]:
        return {
            part: sort for part, sort in self._sorts.items() if isinstance(part, str) or is_variable(part)
        }

    def _change_sort(self, _: Position, part: Term) -> Term | None:
        """Moves the whole step from one sort to a similar one."""
        old = self._sorts.get(part, "Bool")
        new = bit_vector(self._random.choice(WIDTHS)) if head(old) == "BitVec" else NEAR_SORTS.get(old)
        new = new or self._generator.sort()
        images: dict[Term, Term] = {old: new}
        if head(old) == "BitVec":
            images[old[1]] = new[1]
        for index, leaf in enumerate(leaf for leaf, sort in self._leaves().items() if sort == old):
            if leaf in self._generator.vocabulary.constants:
                images[leaf] = self._generator.vocabulary.constant(new, f"k{index}")
            elif isinstance(leaf, str):
                numeric = {"Int": f"{leaf}/1", "Real": leaf.split("/")[0]}
                images[leaf] = numeric.get(str(old)) or self._generator.value(new)
        return replace(self._whole, images)

    def _give_values(self, _at: Position, _part: Term) -> Term:
        """Replaces all constants by values, where a solver has only to calculate."""
        constants = self._generator.vocabulary.constants
        return replace(
            self._whole, {c: self._generator.value(s) for c, s in self._leaves().items() if c in constants}
        )

    def _generalise(self, _: Position, part: Term) -> Term | None:
        """Replaces a subterm by a new constant, to see whether the rule needed its shape."""
        sort = self._sorts.get(part)
        if sort is None or sort == "RegLan":
            return None
        return replace(
            self._whole, {part: self._generator.vocabulary.constant(sort, self._random.choice("uvw"))}
        )

    def _open_constant(self, _at: Position, _part: Term) -> Term | None:
        """Makes a constant or a function depend on a variable, which a rule may need it not to."""
        generator, vocabulary = self._generator, self._generator.vocabulary
        constants = sorted(vocabulary.constants.keys() & atoms(self._whole))
        if not constants:
            return None
        name = self._random.choice(constants)
        variable = self._random.choice([*filter(is_variable, self._sorts)] or [generator.variable("Int")])
        symbol = vocabulary.constant(function((variable[2],), vocabulary.constants[name]), "h")
        return replace(self._whole, {name: (symbol, variable)})

    def _confuse_variables(self, at: Position, part: Term) -> Term | None:
        """Puts a variable of the step where a leaf was, to be captured, shadowed or repeated."""
        leaves = self._leaves()
        at, part = self._random.choice([p for p in self._places if p[1] in leaves] or [(at, part)])
        variables = [v for v, sort in self._sorts.items() if is_variable(v) and sort == self._sorts.get(part)]
        return self._here_or_everywhere(at, part, self._random.choice(variables)) if variables else None

"""Proposes steps from what is known. A move may be wrong: refusing it is the checker's job.

So no move looks at a side condition. Variables are captured and generalised without a thought.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .assumptions import MAX_ASSUMPTIONS
from .checker import Checker
from .facts import Fact
from .folding import fold
from .generator import Focus, Generator
from .inference import known_sort
from .operators import INDICES, VARIADIC
from .schemas import Schema
from .signature import Rule
from .steps import Step
from .terms import (
    BINDERS,
    OPAQUE,
    Position,
    Term,
    Terms,
    atoms,
    free_variables,
    head,
    is_larger,
    is_variable,
    items,
    occurrences,
    rename,
)
from .triggers import Triggers, Values, left_side_of, premises_of
from .wild import Wild

_NAMED_OPERANDS = OPAQUE | INDICES | dict.fromkeys(("is", "update", "tuple.select", "tuple.update"), 1)


@dataclass(frozen=True)
class Calculus:
    """The rules, as far as they guide the search."""

    rules: dict[str, Rule]
    by_premise: Triggers
    by_left_side: Triggers

    @classmethod
    def of(cls, rules: dict[str, Rule]) -> "Calculus":
        premises = [pattern for rule in rules.values() for pattern in premises_of(rule)]
        sides = [pattern for rule in rules.values() for pattern in left_side_of(rule)]
        return cls(rules, Triggers(premises), Triggers(sides))


def _step(rule: str, *premises: Fact, arguments: Terms = ()) -> Fact:
    return Fact(rule, premises, arguments)


def _refl(term: Term) -> Fact:
    return Fact("refl", (), (term,))


def _congruence(parent: Terms, index: int, equation: Fact, is_higher_order: bool) -> Fact:
    """From an equation for one part of a term, one for the term."""
    operator = parent[0]
    if operator in BINDERS:
        return _step("cong", equation, arguments=(parent,))
    equations = [equation if at == index else _refl(part) for at, part in enumerate(parent)]
    if operator == "_" or not isinstance(operator, str) or is_higher_order:
        return _step("ho_cong", *equations[operator == "_" :])
    rule = "pairwise_cong" if operator == "distinct" else "nary_cong" if operator in VARIADIC else "cong"
    return _step(rule, *equations[1 + _NAMED_OPERANDS.get(operator, 0) :], arguments=(parent,))


class Moves:
    """Each move starts from one fact, and gives the last of the steps that it proposes."""

    def __init__(self, calculus: Calculus, checker: Checker, focus: Focus, wild: Wild) -> None:
        self._calculus, self._checker, self._focus, self._wild = calculus, checker, focus, wild
        self._vocabulary, self._random = checker.vocabulary, wild.random
        self._facts: list[Fact] = []
        self._by_formula: dict[Term, Fact] = {}

    def learn(self, fact: Fact) -> None:
        self._facts.append(fact)
        known = self._by_formula.setdefault(fact.formula, fact)
        if len(fact.rests_on) < len(known.rests_on):
            self._by_formula[fact.formula] = fact

    def propose(self) -> Fact | None:
        weights: dict[Callable[[Fact], Fact | None], int] = {
            self._infer: 6,
            self._rewrite: 5,
            self._substitute: 3,
            self._suppose: 3,
            self._discharge: 3,
            self._generalise: 2,
            self._abstract: 3,
            self._instantiate: 4,
            self._skolemize: 2,
            self._apply: 3,
            self._reduce: 2,
            self._rename: 2,
            self._combine: 3,
            self._split: 1,
            self._stray: 1,
        }
        (move,) = self._random.choices([*weights], [*weights.values()])
        return next(filter(None, (move(self._some(self._facts)) for _ in range(12))), None)

    def adapt(self, written: Step) -> Fact | None:
        """A written step, with known terms or variables for some of its constants."""
        generator, constants = self._generator(self._some(self._facts)), self._vocabulary.constants
        images = {
            name: self._random.choice([*generator.known.get(sort, []), generator.variable(sort)])
            for name in sorted(constants.keys() & atoms((written.premises, written.arguments)))
            if (sort := constants[name]) != "RegLan" and self._random.random() < 0.4
        }
        premises, arguments = (
            items(rename(terms, images)) for terms in (written.premises, written.arguments)
        )
        return self._taken(Step(written.rule, premises, arguments, "damaged"))

    def _some(self, facts: Sequence[Fact]) -> Fact:
        """Mostly a recent one, so that chains grow long, or one of the first, which are the assumptions."""
        if self._random.random() < 0.15:
            return self._random.choice(facts[:MAX_ASSUMPTIONS])
        return facts[-1 - int(len(facts) * self._random.random() ** 2)]

    def _sort(self, term: Term) -> Term | None:
        return known_sort(term, self._vocabulary)

    def _places(self, fact: Fact) -> list[tuple[Position, Term]]:
        return [(at, part) for at, part in occurrences(fact.formula) if self._sort(part)]

    def _generator(self, fact: Fact) -> Generator:
        generator = Generator(self._random, self._vocabulary, self._focus)
        for _, part in self._places(fact):
            if not is_larger(part, 12):
                generator.remember(part, self._sort(part) or ())
        return generator

    def _variables(self, fact: Fact) -> list[Term]:
        """Free and bound."""
        return list(dict.fromkeys(part for _, part in occurrences(fact.formula) if is_variable(part)))

    def _term(self, sort: Term, fact: Fact, replaced: Term = ()) -> Term:
        variables = [v for v in self._variables(fact) if v[2] == sort and v != replaced]
        if variables and self._random.random() < 0.5:
            return self._random.choice(variables)
        return self._generator(fact).term(sort, self._random.choice((0, 0, 1)))

    def _binding(self, fact: Fact) -> Term:
        variables = free_variables(fact.formula) or items(self._generator(fact).variables())[1:]
        return ("@list", *self._random.sample(variables, self._random.randint(1, len(variables))))

    def _known(self, formula: Term) -> Fact:
        """A fact that states the formula, or else a new local assumption."""
        return self._by_formula.get(formula) or Fact("assume-push", formula=formula)

    def _taken(self, step: Step) -> Fact | None:
        if any(fold(premise, self._vocabulary) == 0 for premise in step.premises):
            return None
        return _step(step.rule, *map(self._known, step.premises), arguments=step.arguments)

    def _by_rule(self, rule: Rule, values: Values, fact: Fact) -> Fact | None:
        """Takes the other premises from known facts where it can, and what is left by chance."""
        for pattern in premises_of(rule) if rule.premises[1:] else []:
            others = (self._some(self._facts).formula for _ in range(20))
            values = next(filter(None, (pattern.values(f, self._vocabulary, values) for f in others)), values)
        step = Schema(rule).step(self._generator(fact), False, values)
        return self._taken(next(iter(self._checker.completed(rule, [step])), step))

    def _triggered(self, triggers: Triggers, term: Term, fact: Fact) -> Fact | None:
        matches = list(triggers.matches(term, self._vocabulary, of_any_head=self._random.random() < 0.15))
        return self._by_rule(*self._random.choice(matches), fact) if matches else None

    def _replaced(self, fact: Fact, position: Position, equation: Fact) -> Fact:
        """The fact with one part rewritten, by congruence up to the whole formula."""
        parents = [items(fact.formula)]
        for index in position[:-1]:
            parents.append(items(parents[-1][index]))
        for parent, index in reversed(list(zip(parents, position, strict=False))):
            is_higher_order = parent[0] in self._vocabulary.constants and self._random.random() < 0.5
            equation = _congruence(parent, index, equation, is_higher_order)
        return _step("eq_resolve", fact, equation)

    def _infer(self, fact: Fact) -> Fact | None:
        return self._triggered(self._calculus.by_premise, fact.formula, fact)

    def _rewrite(self, fact: Fact) -> Fact | None:
        position, part = self._random.choice(self._places(fact) or [((), fact.formula)])
        equation = self._triggered(self._calculus.by_left_side, part, fact) if len(position) < 4 else None
        return equation and self._replaced(fact, position, equation)

    def _substitute(self, fact: Fact) -> Fact | None:
        """Rewrites with a known equation, or replaces a known formula by `true`."""
        choices = []
        for position, part in self._places(fact)[1:]:
            if (known := self._by_formula.get(part)) and part != "true":
                choices.append((position, _step("true_intro", known)))
            choices += [
                (position, e) for e in self._facts if items(e.formula)[:2] == ("=", part) and e is not fact
            ]
        return self._replaced(fact, *self._random.choice(choices)) if choices else None

    def _suppose(self, fact: Fact) -> Fact:
        _, part = self._random.choice(self._places(fact) or [((), "true")])
        sort = self._sort(part) or ()
        formulas = [("=", part, self._term(sort, fact)), self._generator(fact).term("Bool", 2)]
        formulas += [part, part, ("not", part), ("not", part)] * (sort == "Bool")
        return Fact("assume-push", formula=self._random.choice(formulas))

    def _discharge(self, fact: Fact) -> Fact | None:
        """Closes one scope or all. Often a further assumption joins the fact first, so that scopes nest."""
        if not fact.hypotheses:
            return None
        goal, random = fact.formula, self._random
        if random.random() < 0.5:
            further = self._suppose(self._some(self._facts))
            fact, goal = _step("and_intro", fact, further), ("and", goal, further.formula)
        count = len(fact.hypotheses)
        for hypothesis in random.sample(fact.hypotheses, random.choice((1, count, count))):
            fact = Fact("scope", (fact,), discharges=hypothesis)
        return _step("process_scope", fact, arguments=(goal,))

    def _generalise(self, fact: Fact) -> Fact | None:
        if not free_variables(fact.formula):
            return None
        variables = self._binding(fact)
        inside = _step("cong", _step("true_intro", fact), arguments=(("forall", variables, fact.formula),))
        unused = _step("quant-unused-vars", arguments=(("=", ("forall", variables, "true"), "true"),))
        return _step("true_elim", _step("trans", inside, unused))

    def _abstract(self, fact: Fact) -> Fact | None:
        if head(fact.formula) != "=":
            return None
        binder = self._random.choice(BINDERS) if self._sort(fact.formula[1]) == "Bool" else "lambda"
        return _step("cong", fact, arguments=((binder, self._binding(fact), fact.formula[1]),))

    def _instantiate(self, fact: Fact) -> Fact | None:
        if head(fact.formula) != "forall":
            return None
        terms = [self._term(variable[2], fact, variable) for variable in items(fact.formula[1])[1:]]
        return _step("instantiate", fact, arguments=(("@list", *terms),))

    def _skolemize(self, fact: Fact) -> Fact | None:
        match fact.formula:
            case ("not", ("forall", _, _)):
                return _step("skolemize", fact)
            case ("exists", variables, body):
                equation = ("=", fact.formula, ("not", ("forall", variables, ("not", body))))
                negated = _step("eq_resolve", fact, _step("exists-elim", arguments=(equation,)))
                return _step("not_not_elim", _step("skolemize", negated))
        return None

    def _apply(self, fact: Fact) -> Fact | None:
        """Applies equal functions, and reduces the application of a lambda."""
        sort = self._sort(fact.formula[1]) if head(fact.formula) == "=" else None
        if sort is None or head(sort) != "->":
            return None
        terms = [
            self._term(domain, fact) for domain in items(sort)[1 : self._random.randint(2, len(sort) - 1)]
        ]
        applied, right = _step("ho_cong", fact, *map(_refl, terms)), fact.formula[2]
        reduction = self._reduction(("_", right, *terms)) if head(right) == "lambda" else None
        return _step("trans", applied, reduction) if reduction else applied

    def _reduce(self, fact: Fact) -> Fact | None:
        """Makes a part of a formula a function of a variable, and applies that."""
        parts = [part for _, part in self._places(fact) if not is_variable(part) and free_variables(part)]
        if not parts:
            return None
        body = self._random.choice([part for part in parts if head(part) in BINDERS] or parts)
        variable = self._random.choice(free_variables(body))
        operand = self._term(variable[2], fact, variable)
        return self._reduction(("_", ("lambda", ("@list", variable), body), operand))

    def _reduction(self, redex: Term) -> Fact | None:
        guess = Step("beta-reduce", (), (("=", redex, redex),), "random")
        steps = self._checker.completed(self._calculus.rules[guess.rule], [guess])
        return self._taken(steps[0]) if steps else None

    def _rename(self, fact: Fact) -> Fact | None:
        if not (variables := self._variables(fact)):
            return None
        old = self._random.sample(variables, self._random.randint(1, len(variables)))
        new = [("eo::var", f'"{self._random.choice("xyzw")}"', variable[2]) for variable in old]
        renaming = _step("alpha_equiv", arguments=(fact.formula, ("@list", *old), ("@list", *new)))
        return _step("eq_resolve", fact, renaming)

    def _combine(self, fact: Fact) -> Fact | None:
        """Uses the rules whose patterns say nothing of their premises."""
        random, index = self._random, str(self._random.randrange(2))
        match fact.formula:
            case ("and", *_):
                return _step("and_elim", fact, arguments=(index,))
            case ("not", ("or", *_)):
                return _step("not_or_elim", fact, arguments=(index,))
            case ("or", *literals):
                pivot = random.choice(literals)
                atom = pivot[1] if head(pivot) == "not" else pivot
                other = self._known(("not", atom) if atom == pivot else atom)
                polarity = str(atom == pivot).lower()
                if random.random() < 0.5:
                    return _step("resolution", fact, other, arguments=(polarity, atom))
                return _step(
                    "chain_resolution", fact, other, arguments=(("@list", polarity), ("@list", atom))
                )
            case ("=", _, right):
                following = [e for e in self._facts if items(e.formula)[:2] == ("=", right)]
                return _step("trans", fact, self._some(following)) if following else _step("symm", fact)
        return None

    def _split(self, fact: Fact) -> Fact | None:
        parts = [
            part for _, part in self._places(fact) if self._vocabulary.constructors(self._sort(part) or "")
        ]
        return _step("dt_split", arguments=(self._random.choice(parts),)) if parts else None

    def _stray(self, fact: Fact) -> Fact | None:
        """Offers a term that may not be of the logic, in the place of a part of a known formula."""
        _, part = self._random.choice(self._places(fact) or [((), "true")])
        self._wild.oddity = 0.15
        term = self._wild.term(self._sort(part) or (), 2)
        return _step("symm", Fact("assume-push", formula=("=", term, part)))

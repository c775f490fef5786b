"""Random closed formulas from which a search can start."""

from collections.abc import Callable, Iterator
from itertools import cycle
from random import Random

from .generator import Focus, Generator
from .terms import Term, Terms, free_variables
from .vocabulary import Vocabulary

MAX_ASSUMPTIONS = 5


def assumptions(
    focus: Focus, vocabulary: Vocabulary, random: Random, is_satisfiable: Callable[[Terms], bool]
) -> Terms:
    """Most have binders. Each is kept only if it is satisfiable together with those before it."""
    kept: Terms = ()
    for formula in _candidates(focus, vocabulary, random):
        closed = _closed(formula, random)
        if len(kept) < MAX_ASSUMPTIONS and is_satisfiable((*kept, closed)):
            kept += (closed,)
    return kept or ("true",)


def _candidates(focus: Focus, vocabulary: Vocabulary, random: Random) -> Iterator[Term]:
    for _ in range(3):
        generator = Generator(random, vocabulary, focus)
        sort, formula = generator.sort(), generator.term("Bool", 2)
        variables = [("eo::var", name, sort) for name in random.sample(('"x"', '"y"', '"z"'), 2)]
        atom = (vocabulary.constant(("->", sort, sort, "Bool"), "r"), *variables)
        yield random.choice((atom, ("and", atom, formula), ("=", atom, formula)))
        function = ("->", sort, random.choice(("Bool", generator.sort())))
        yield ("=", vocabulary.constant(function, "g"), generator.term(function, 2))
        yield generator.term("Bool", 2)


def _closed(formula: Term, random: Random) -> Term:
    """Under quantifiers that alternate."""
    variables, quantifiers = free_variables(formula), cycle(random.sample(("forall", "exists"), 2))
    while variables:
        cut = random.choice((1, 1, len(variables)))
        formula, variables = (next(quantifiers), ("@list", *variables[:cut]), formula), variables[cut:]
    return formula

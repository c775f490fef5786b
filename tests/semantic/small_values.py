"""Evaluates a query at small values of its constants, for when no solver decides it in general."""

import json
from collections.abc import Iterator
from itertools import islice, product
from random import Random

import cvc5

from .solvers import invoke
from .translation import Query

TRIALS = 1000
_WORDS = ["".join(word) for length in range(4) for word in product("ab", repeat=length)]


def refute(query: Query) -> str:
    """`sat` if some values make the premises true and the conclusion false."""
    return "unknown" if next(_models(f"{query.premises} {query.denial}"), None) is None else "sat"


def satisfy_premises(query: Query) -> str:
    """As JSON, some ways to give the constants values that make the premises true."""
    models = islice(_models(query.premises), 20)
    return json.dumps([{query.constants[c]: v for c, v in m.items() if c in query.constants} for m in models])


def _models(script: str) -> Iterator[dict[str, str]]:
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    parser = cvc5.InputParser(solver)
    invoke(f"(set-logic HO_ALL) {script}", solver, parser)
    values = {
        "String": [(f'"{word}"', terms.mkString(word)) for word in (*_WORDS, *_WORDS[:3] * 4, "0", "10")],
        "Int": [(str(n), terms.mkInteger(n)) for n in (-2, -1, 0, 0, 1, 1, 2, 2, 3, 4)],
        "Bool": [("true", terms.mkTrue()), ("false", terms.mkFalse())],
    }
    constants = [c for c in parser.getSymbolManager().getDeclaredTerms() if str(c.getSort()) in values]
    choices = [values[str(constant.getSort())] for constant in constants]
    formula = terms.mkTerm(cvc5.Kind.AND, terms.mkTrue(), terms.mkTrue(), *solver.getAssertions())
    random = Random(script)
    for _ in range(TRIALS if constants else 0):
        chosen = [random.choice(choice) for choice in choices]
        result = solver.simplify(formula.substitute(constants, [value for _, value in chosen]))
        if not result.isBooleanValue():
            return
        if result.getBooleanValue():
            yield {str(constant): text for constant, (text, _) in zip(constants, chosen, strict=True)}

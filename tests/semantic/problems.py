"""Has cvc5 prove random problems, whose proofs then serve as seeds."""

from collections.abc import Iterator
from random import Random

from .generator import Focus, Generator, common_sorts
from .operators import RANKS, RESIZING
from .solvers import Solvers, prove
from .sorts import STRING, bit_vector
from .terms import Unsupported
from .translation import query
from .vocabulary import Vocabulary


def _themes(vocabulary: Vocabulary) -> list[Focus]:
    def named(*prefixes: str) -> tuple[str, ...]:
        return ("=", "=", "not", *(name for name in RANKS if name.startswith(prefixes)))

    datatypes = tuple(sort for sort in common_sorts(vocabulary) if vocabulary.constructors(sort))
    return [
        Focus(named("and", "or", "xor", "=>", "ite", "distinct"), ("Bool", "Int")),
        Focus(named("+", "-", "*", "<", ">", "div", "mod", "abs", "/", "to_"), ("Int", "Real")),
        Focus((*named("or", "and", "<"), "forall", "exists"), ("Int", "Bool")),
        Focus(named("select", "store"), ("Int", ("Array", "Int", "Int"))),
        Focus((*named("bv"), *RESIZING), (bit_vector(1), bit_vector(3))),
        Focus(named("str.", "<"), (STRING, STRING, ("Seq", "Int"))),
        Focus(named("re.", "str.in_re", "str.to_re", "str.++"), (STRING,)),
        Focus(named("set."), (("Set", "Int"),)),
        Focus(named(), datatypes),
    ]


def generated_proofs(count: int, seed: int, vocabulary: Vocabulary, solvers: Solvers) -> Iterator[str]:
    """The proofs of those among so many problems that are unsatisfiable."""
    random, themes = Random(f"{seed} problems"), _themes(vocabulary)
    for index in range(count):
        generator = Generator(random, vocabulary, themes[index % len(themes)])
        atoms = [generator.application("=", "Bool", 2) or "true" for _ in range(2)]
        formulas = (*atoms, *(generator.term("Bool", 3) for _ in range(3)))
        try:
            output = solvers.run(prove, query(formulas[1:], formulas[0], vocabulary))
        except Unsupported:
            continue
        if output.startswith("unsat"):
            yield output

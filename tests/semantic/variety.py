"""Orders instances so that the unusual ones are judged first, since not all of them will be."""

from collections import Counter
from collections.abc import Iterator

from .generator import is_operator
from .inference import known_sort
from .steps import Instance
from .terms import Term, atoms, free_variables, head, is_variable, items, number, occurrences, show
from .vocabulary import Vocabulary


def unusual_first(instances: list[Instance], vocabulary: Vocabulary, by_operator: bool) -> list[Instance]:
    """Those with a trait that no smaller one has, by how rare it is; then the others."""
    by_size = sorted(instances, key=lambda instance: sum(1 for _ in atoms(instance.conclusion)))
    traits = [_traits(instance, vocabulary) for instance in by_size]
    if by_operator:
        for instance, own in zip(by_size, traits, strict=True):
            own.update(_applications(instance))
    frequency = Counter(trait for own in traits for trait in own)
    seen: set[Term] = set()
    ranks = {}
    for instance, own in zip(by_size, traits, strict=True):
        ranks[id(instance)] = -sum(1 / frequency[trait] for trait in sorted(own - seen, key=repr))
        seen |= own
    return sorted(instances, key=lambda instance: ranks[id(instance)])


def _traits(instance: Instance, vocabulary: Vocabulary) -> set[Term]:
    step = instance.step
    traits: set[Term] = set()
    for index, term in enumerate((*step.premises, *step.arguments)):
        sort = known_sort(term, vocabulary) or "none"
        traits.add((str(index), sort if head(sort) == "BitVec" else head(sort)))
        traits.add((str(index), "literal", _edge(term)))
        traits.add((str(index), "open" if free_variables(term) else "closed"))
    free = free_variables((step.premises, step.arguments))
    for _, part in occurrences(("step", *step.premises, *step.arguments)):
        if head(part) == "@list" and all(map(is_variable, variables := items(part)[1:])):
            traits.add(("repeats", str(len(variables) - len(set(variables)))))
            traits.add(("also free", str(sum(variable in free for variable in variables))))
    return traits


def _applications(instance: Instance) -> Iterator[Term]:
    """The operators at the top of the arguments, each with the kinds of literals that it is given."""
    for argument in instance.step.arguments:
        term = argument[1] if head(argument) == "=" and len(argument) == 3 else argument
        if isinstance(term, tuple) and is_operator(show(term[0])):
            yield (term[0], *map(_edge, term[1:4]))


def _edge(term: Term) -> str:
    if (value := number(term)) is not None:
        return str(max(-2, min(2, int(value))))
    if isinstance(term, str) and term.startswith("#b"):
        return term[:3] + "".join(sorted(set(term[3:])))
    return str(min(len(term), 4)) if isinstance(term, str) and term[0] == '"' else "none"

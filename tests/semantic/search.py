"""Finds instances of one rule: seeds that check, damaged steps that still do, and random steps."""

from collections.abc import Iterator
from itertools import chain, zip_longest
from random import Random

from .checker import Checker
from .damage import Damage
from .folding import fold
from .generator import Focus, Generator, common_sorts, is_operator
from .inference import known_sort
from .schemas import Schema
from .seeds import MAX_ATOMS
from .signature import Rule
from .steps import Instance, Step
from .terms import Term, atoms, is_larger, occurrences
from .variety import unusual_first


class Search:
    def __init__(self, rule: Rule, seeds: list[Step], checker: Checker, random: Random) -> None:
        self._rule, self._seeds, self._checker, self._random = rule, seeds, checker, random
        self._vocabulary = checker.vocabulary
        self._schema = Schema(rule)
        self._focus = self._find_focus()

    def instances(self, wanted: int, attempts: int, rounds: int) -> list[Instance]:
        """Distinct instances, with the three origins taking turns. Each round damages what is found."""
        found: dict[tuple[Term, Term], Instance] = {}
        tried: set[Step] = set()
        for round_ in range(rounds):
            parents = [i.step for i in found.values() if not is_larger(i.step.arguments, MAX_ATOMS)]
            candidates = [*self._damaged(parents, attempts), *self._made_up(attempts)]
            candidates += self._checker.completed(self._rule, candidates)
            fresh = [
                s for s in dict.fromkeys(candidates if round_ else self._seeds + candidates) if s not in tried
            ]
            tried.update(fresh)
            for instance in self._checker.accepted(fresh):
                found.setdefault((instance.step.premises, instance.conclusion), instance)
            if sum(instance.step.origin != "real" for instance in found.values()) >= wanted:
                break
        origins = ("real", "damaged", "random")
        real, damaged, made_up = ([i for i in found.values() if i.step.origin == o] for o in origins)
        self._random.shuffle(damaged)
        by_operator = self._rule.cases >= 30  # such a rule looks into its arguments
        damaged = unusual_first(damaged, self._vocabulary, by_operator)
        made_up[1:] = unusual_first(
            made_up[1:], self._vocabulary, by_operator
        )  # the first is the most general
        turns = zip_longest(real, made_up[::2], damaged[::2], damaged[1::2], made_up[1::2])
        return [instance for instance in chain.from_iterable(turns) if instance is not None]

    def _generator(self) -> Generator:
        return Generator(self._random, self._vocabulary, self._focus)

    def _damaged(self, parents: list[Step], attempts: int) -> Iterator[Step]:
        for _ in range(attempts if parents or self._seeds else 0):
            pool = self._random.choice([pool for pool in (parents, self._seeds) if pool])
            step = Damage(self._random.choice(pool), self._generator()).step()
            if self._random.random() < 0.25:
                step = Damage(step, self._generator()).step()
            if self._may_hold(step):
                yield step

    def _made_up(self, attempts: int) -> Iterator[Step]:
        for attempt in range(attempts):
            tries = (self._schema.step(self._generator(), attempt % 12 == 0) for _ in range(8))
            if step := next(filter(self._may_hold, tries), None):
                yield step

    def _may_hold(self, step: Step) -> bool:
        return all(fold(premise, self._vocabulary) != 0 for premise in step.premises)

    def _find_focus(self) -> Focus:
        terms = tuple(term for seed in self._seeds[:20] for term in (*seed.premises, *seed.arguments))
        names = (*self._rule.own_symbols, *self._rule.reachable_symbols, *sorted(set(atoms(terms))))
        parts = (part for term in terms for _, part in occurrences(term))
        seen = [sort for part in parts if (sort := known_sort(part, self._vocabulary))]
        common = common_sorts(self._vocabulary)
        own = list(dict.fromkeys(seen))
        if any(map(self._vocabulary.constructors, own)) or {"is", "update"} & set(self._rule.own_symbols):
            own += filter(self._vocabulary.constructors, common)
        weight = 3 * len(common) // max(len(own), 1) + 1
        return Focus(tuple(filter(is_operator, names)), (*own * weight, *common))

"""One run of the test: gathers seeds, then searches and judges rule by rule."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from random import Random

from .checker import Checker
from .judge import DISPUTE, Verdict, judge, special_cases
from .search import Search
from .seeds import steps_of
from .signature import Rule
from .solvers import Solvers
from .steps import Instance, Step
from .terms import atoms


@dataclass(frozen=True)
class Effort:
    problems: int  # for cvc5 to prove
    seeds: int  # this and the rest are for each rule
    attempts: int  # of each kind in each round
    rounds: int  # at most
    instances: int  # to judge, not counting vacuous ones
    undecided: int  # to put up with
    max_factor: int

    def scaled_for(self, rule: Rule) -> "Effort":
        """A rule whose programs have many cases needs more instances than a single pattern does."""
        factor = min(1 + rule.cases // 5, self.max_factor)
        return replace(
            self,
            attempts=self.attempts * factor,
            instances=self.instances * factor,
            undecided=self.undecided * factor,
        )


QUICK = Effort(problems=90, seeds=12, attempts=15, rounds=3, instances=4, undecided=1, max_factor=2)
FULL = Effort(problems=600, seeds=30, attempts=50, rounds=6, instances=40, undecided=3, max_factor=12)


@dataclass
class Outcome:
    rule: str
    accepted: int = 0
    verdicts: Counter[Verdict] = field(default_factory=Counter)
    origins: Counter[str] = field(default_factory=Counter)  # of the judged instances
    reasons: Counter[str] = field(default_factory=Counter)
    bugs: list[str] = field(default_factory=list)  # as cases for tests/rules
    disputes: list[str] = field(default_factory=list)  # a bug in z3, or one that cvc5 shares with the rule

    @property
    def judged(self) -> int:
        return self.origins.total()


@dataclass(frozen=True)
class Campaign:
    checker: Checker
    solvers: Solvers
    effort: Effort
    seed: int

    def run(self, rules: Iterable[Rule], sources: Iterable[Iterable[str]]) -> Iterator[Outcome]:
        """Each source is a collection of proofs, and gives each rule its share of seeds."""
        seeds: dict[str, list[Step]] = {rule.name: [] for rule in rules}
        for proofs in sources:
            for step in self.checker.respelt(self._sample(proofs, seeds)):
                seeds[step.rule].append(step)
        for rule in rules:
            yield self._test(rule, seeds[rule.name])

    def _sample(self, proofs: Iterable[str], names: Iterable[str]) -> list[Step]:
        steps: dict[str, dict[Step, None]] = {name: {} for name in names}
        for proof in proofs:
            for step in steps_of(proof, self.checker.vocabulary):
                steps.get(step.rule, {})[step] = None
        random, limit = Random(self.seed), self.effort.seeds
        groups = (list(group) for group in steps.values())
        return [
            step for group in groups for step in (random.sample(group, limit) if group[limit:] else group)
        ]

    def _test(self, rule: Rule, seeds: list[Step]) -> Outcome:
        effort, verdicts = self.effort.scaled_for(rule), Counter[Verdict]()
        search = Search(rule, seeds, self.checker, Random(f"{self.seed} {rule.name}"))
        instances = search.instances(2 * effort.instances, effort.attempts, effort.rounds)
        outcome = Outcome(rule.name, len(instances), verdicts)
        special: list[Step] = []

        def is_done() -> bool:
            return verdicts[Verdict.VALID] >= effort.instances or verdicts[Verdict.UNSOUND] >= 3

        for instance in instances:
            if is_done() or verdicts[Verdict.VACUOUS] >= max(effort.instances, 20):
                break
            if (
                self._is_promising(instance, outcome, effort)
                and self._judge(instance, outcome) is Verdict.UNKNOWN
            ):
                special += special_cases(instance, self.checker.vocabulary, self.solvers)
        known = {instance.step for instance in instances}
        extra = (
            [] if is_done() else self.checker.accepted([s for s in dict.fromkeys(special) if s not in known])
        )
        outcome.accepted += len(extra)
        for instance in extra[: effort.instances - verdicts[Verdict.VALID]]:
            self._judge(instance, outcome)
        outcome.bugs.sort(key=len)
        return outcome

    def _is_promising(self, instance: Instance, outcome: Outcome, effort: Effort) -> bool:
        """Once the solvers have failed too often, only steps without constants are left to them."""
        failures = outcome.verdicts[Verdict.UNKNOWN] - (0 if outcome.verdicts[Verdict.VALID] else 1)
        if failures < effort.undecided:
            return True
        symbols = atoms((instance.step.premises, instance.conclusion))
        return failures < 2 * effort.undecided and self.checker.vocabulary.constants.keys().isdisjoint(
            symbols
        )

    def _judge(self, instance: Instance, outcome: Outcome) -> Verdict:
        verdict, reason = judge(instance, self.checker.vocabulary, self.solvers)
        outcome.verdicts[verdict] += 1
        outcome.reasons[reason] += 1
        if verdict not in (Verdict.UNKNOWN, Verdict.UNSUPPORTED):
            outcome.origins[instance.step.origin] += 1
        if verdict is Verdict.UNSOUND:
            outcome.bugs.append(
                f";; fail: {outcome.rule}, {reason}\n{instance.proof(self.checker.vocabulary)}"
            )
        if reason == DISPUTE:
            outcome.disputes.append(f"; {outcome.rule}: {reason}\n{instance.proof(self.checker.vocabulary)}")
        return verdict

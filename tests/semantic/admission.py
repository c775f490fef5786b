"""Tests that whatever the checker lets into a proof is of the logic.

A lenient twin of the checker elaborates each candidate and tells its type. The checker itself is only
asked whether it admits the candidate, by one of the ways into a proof.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from .checker import ECHO, Checker
from .extensions import EXTENSIONS
from .generator import common_sorts
from .logic import Logic, Reading
from .sort_checker import Foreign
from .symbols import Symbol, declared_by, read_symbols
from .terms import Term, Terms, atoms, is_larger, items, parse_all, rename, show
from .wild import SAMPLES, Wild

_IGNORE = "(declare-rule ignore~ ((T Type) (t T)) :args (t) :conclusion true)"
_ARGUMENT = "(step {name} :rule ignore~ :args ({term}))"
_WAYS_IN = (
    _ARGUMENT,
    "(step {name} :rule refl :args ({term}))",
    "(assume {name} (= {term} {term}))",
    "(assume-push {name} (= {term} {term}))",
)

# `S` is a random sort.
_DECLARATIONS = parse_all("""
(declare-const k S) (declare-const k (Set S)) (declare-fun k (S) Int) (declare-fun k (Int) S)
(declare-sort D 1) (declare-datatype D ((make (get S)))) (declare-datatype D ((none) (make (get (-> S D)))))
(declare-datatype D (par (X) ((none) (make (get (Array X S)) (next (D X))))))
(declare-datatype D (par (X) ((make (tag X) (get (eo::typeof (_ = (@var "x" X))))))))
(declare-datatype D (par (X) ((make (tag X) (get (eo::ite (eo::eq X Int) Bool S))))))
(declare-datatype D (par (X) ((make (tag X) (get (ite true X S))))))
(declare-datatype D (par (X) ((make (get (_ Tuple S X))))))
""")
_ODDITIES = (0.0, 0.03, 0.08, 0.08, 0.2)
_MAX_ATOMS = 150


@dataclass(frozen=True)
class Effort:
    declarations: int
    rounds: int  # each uses every symbol, and builds on the terms of those before it


QUICK = Effort(declarations=48, rounds=8)
FULL = Effort(declarations=240, rounds=120)


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    extensions: Counter[str] = field(default_factory=Counter)
    unused: set[str] = field(default_factory=set)  # constants that no admitted term has
    faults: list[str] = field(default_factory=list)  # as proofs

    def summary(self) -> str:
        lines = [f"{count:7} {kind}" for kind, count in sorted(self.counts.items())]
        lines += [f"{self.extensions[e.name]:7} with {e.name}: {e.reason}" for e in EXTENSIONS]
        return "\n".join(lines)

    def shortfalls(self) -> Iterator[str]:
        """The ways in which the run was too thin to show anything."""
        counts = self.counts
        for kind, share in (("translated", 0.15), ("refused though well typed", 0.03)):
            if counts[f"terms {kind}"] <= share * counts["terms generated"]:
                yield f"too few terms were {kind}"
        for kind in ("admitted", "refused"):
            if counts[f"declarations {kind}"] < 5:
                yield f"too few declarations were {kind}"
        if self.unused:
            yield f"no admitted term has {' '.join(sorted(self.unused))}; add a sample to wild.py"
        for extension in EXTENSIONS:
            if not self.extensions[extension.name]:
                yield f"no admitted term needs the extension for {extension.name}"


class Admission:
    def __init__(self, checker: Checker, seed: int) -> None:
        self._checker, self._random = checker, Random(f"{seed} admission")
        self._signature = read_symbols(checker.signature)
        self._logic = Logic(self._signature, checker.vocabulary)
        self._tally = Tally(unused={s.name for s in self._signature if s.kind == "constant"})
        self._seen: set[Term] = set()
        self._well_typed: list[Term] = []

    def run(self, effort: Effort) -> Tally:
        vocabulary = self._checker.vocabulary
        commands = [*vocabulary.declarations(common_sorts(vocabulary)), *self._declare(effort.declarations)]
        own = [symbol for command in commands for symbol in declared_by(items(command))]
        wild = Wild(self._random, [*self._signature, *own])
        for round_ in range(effort.rounds):
            terms = [term for term in dict.fromkeys(self._candidates(wild, round_)) if term not in self._seen]
            self._seen.update(terms)
            self._test([term for term in terms if not is_larger(term, _MAX_ATOMS)], wild)
        return self._tally

    def _candidates(self, wild: Wild, round_: int) -> Iterator[Term]:
        random = self._random

        def attempts(symbol: Symbol) -> int:
            if symbol.kind != "constant":
                return random.random() < 0.5
            if symbol.name in self._tally.unused:  # its operands are hard to hit, so it gets ever more
                return min(4 << round_, 400)
            return 8 if symbol.attribute == ":binder" else 2

        yield from SAMPLES
        for symbol in wild.symbols:
            for _ in range(attempts(symbol)):
                wild.oddity = random.choice(_ODDITIES)
                yield wild.use(symbol)
        for _ in range(300):
            wild.oddity = random.choice(_ODDITIES)
            yield wild.anything()
            yield wild.changed(random.choice(self._well_typed or SAMPLES))
        yield from map(wild.changed, SAMPLES * 3)

    def _elaborated(self, terms: list[Term]) -> dict[int, Term | None]:
        """Those that are well typed, by their positions. None stands for one that is too large to read."""
        steps = [f"(step s{i} :rule echo~ :args ({show(term)}))" for i, term in enumerate(terms)]
        proved = self._checker.lenient.proved([ECHO, *steps], tuple(terms))
        return {int(name[1:]): echo and echo[1] for name, echo in proved.items() if name != "end"}

    def _test(self, terms: list[Term], wild: Wild) -> None:
        ways = [self._random.choice(_WAYS_IN) for _ in terms]
        commands = [way.format(name=f"s{i}", term=show(terms[i])) for i, way in enumerate(ways)]
        admitted = self._checker.proved([_IGNORE, *commands], tuple(terms))
        elaborated, types = self._elaborated(terms), self._elaborated([("eo::typeof", t) for t in terms])
        counts = self._tally.counts
        for i in range(len(terms)):
            term, sort = elaborated.get(i, ()), types.get(i, ())
            counts["terms generated"] += 1
            if term is None or sort is None:
                counts["terms too large to read"] += 1
                continue
            if term and not is_larger(term, 30):
                self._well_typed.append(term)
                wild.remember(term, sort)
            if f"s{i}" not in admitted:
                counts["terms refused though well typed" if term else "terms ill formed"] += 1
                continue
            counts["terms admitted"] += 1
            try:
                self._record(term, self._reading(term, sort, is_argument=ways[i] == _ARGUMENT))
            except Foreign as reason:
                lines = [*map(show, self._checker.vocabulary.declarations(terms[i]))]
                lines += [_IGNORE] * (ways[i] == _ARGUMENT) + [commands[i]]
                lines += [f"(step-pop end :rule scope :premises (s{i}))"] * ("assume-push" in ways[i])
                self._tally.faults.append("\n".join([f"; {reason}", *lines]))

    def _reading(self, term: Term, sort: Term, is_argument: bool) -> Reading:
        """The translation, which must have the sort that the checker gives the term."""
        if not term or not sort:
            raise Foreign("it has no type that can be written")
        self._logic.introduce((term, sort))
        if is_argument and sort in ("Type", "@List", "eo::List"):
            return self._logic.sort(term) if sort == "Type" else self._logic.argument(term)
        return self._logic.term_of(sort, term)

    def _record(self, term: Term, reading: Reading) -> None:
        self._tally.counts["terms with an extension" if reading.extensions else "terms translated"] += 1
        self._tally.extensions.update(reading.extensions)
        self._tally.unused -= set(atoms(term))

    def _declare(self, count: int) -> Terms:
        """Tries declarations, each in a proof of its own, and gives those that may be used."""
        wild, vocabulary, kept = Wild(self._random, self._signature), self._checker.vocabulary, []
        sorts = []
        for _ in range(count):
            wild.oddity = self._random.choice((0.0, 0.3, 0.9))
            sorts.append(wild.sort(2))
        elaborated = self._elaborated(sorts)
        for index, written in enumerate(sorts):
            template = _DECLARATIONS[index % len(_DECLARATIONS)]
            proof = show(rename(template, {"S": written}))
            is_admitted = self._checker.report(f"{proof} (assume h true)")["verdict"] != "rejected"
            self._tally.counts["declarations admitted" if is_admitted else "declarations refused"] += 1
            if is_admitted:
                names: dict[str, Term] = {}
                vocabulary.declare(items(rename(template, {"S": elaborated.get(index) or written})), names)
                try:
                    self._logic.introduce(tuple(names.values()))
                    kept += vocabulary.declarations(tuple(names.values()))
                except Foreign as reason:
                    self._tally.faults.append(f"; {reason}\n{proof}\n(assume h true)")
        return tuple(kept)

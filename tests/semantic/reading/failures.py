"""What is said of single steps, damaged and not."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from .tools import Tools

HELPER = re.compile(r"eo::|(?<![\w\"|])\$")
# What the search for counterexamples does not evaluate.
OTHER_THEORIES = re.compile(
    r"\((forall|exists|lambda|declare-datatypes|Array|Set|Bag|Seq(?! Char)|(set|seq|bag)\.)"
)


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def trusted(proof: str) -> str:
    """The proof with its last step trusted, so that a counterexample to it is searched for."""
    before, _, step = proof.rpartition("\n(step ")
    name, rest = step.split(" ", 1)
    formula, _, attributes = rest.rpartition(" :rule ")
    premises = re.search(r":premises \([^()]*\)", attributes)
    return f"{before}\n(step {name} :rule trust {premises[0] if premises else ''} :args ({formula}))"


def measure(tools: Tools, case: Any, tally: Tally) -> None:
    proof = case["proof"]
    if case["expect"] == "reject":
        _damaged(tools, proof, tally)
    elif "(step-pop " not in proof:
        steps = tools.json("check", "-", text=trusted(proof))["trusted"]
        tally.counts["undamaged steps"] += len(steps)
        if any(step.get("counterexample") is not None for step in steps):
            tally.faults.append(f"an undamaged step has a counterexample:\n{proof}")


def _damaged(tools: Tools, proof: str, tally: Tally) -> None:
    failure = tools.json("check", "-", text=proof)["failures"][0]
    tally.counts["damaged steps"] += 1
    tally.counts["with a helper in the first line"] += bool(HELPER.search(failure["message"]))
    answer = tools.z3_on_step(proof, failure["step"]) if failure["step"] else "no step"
    is_refuted = failure.get("counterexample") is not None
    if answer == "true" and is_refuted:
        tally.faults.append(f"a step that z3 proves has a counterexample:\n{proof}")
    if answer == "false":
        kind = "false, in other theories" if OTHER_THEORIES.search(proof) else "false"
        tally.counts[kind] += 1
        tally.counts[f"{kind}, with a counterexample"] += is_refuted

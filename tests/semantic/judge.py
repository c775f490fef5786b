"""Decides whether the premises of an instance entail its conclusion."""

import json
import re
from enum import Enum

from .small_values import refute, satisfy_premises
from .solvers import Solvers, ask_cvc5, ask_z3
from .steps import Instance, Step
from .terms import BINDERS, Terms, Unsupported, head, items, rename
from .translation import query
from .vocabulary import Vocabulary

# z3 reads these, but leaves them partly uninterpreted or gives them another meaning.
_CVC5_ONLY = re.compile(r"\((Set|set\.\w+|\w+\.replace_(all|re|re_all)|exp|sin|cos|tan) |real\.pi")

DISPUTE = "z3 finds a counterexample, but cvc5 a proof"


class Verdict(Enum):
    VALID = "valid"
    VACUOUS = "vacuous"  # valid because the premises are contradictory
    UNSOUND = "unsound"
    UNKNOWN = "unknown"  # also when the solvers disagree
    UNSUPPORTED = "unsupported"


def judge(instance: Instance, vocabulary: Vocabulary, solvers: Solvers) -> tuple[Verdict, str]:
    """The verdict and its reason. z3 goes first, since cvc5 itself reasons by the rules under test."""
    try:
        question = query(_hypotheses(instance), instance.conclusion, vocabulary)
    except Unsupported as reason:
        return Verdict.UNSUPPORTED, str(reason)
    skips_z3 = _CVC5_ONLY.search(question.premises + question.denial)
    refuters: list[str] = []
    for name, ask in [("z3", ask_z3), ("cvc5", ask_cvc5)][bool(skips_z3) :]:
        answer = solvers.run(ask, question)
        if answer in ("unsat", "vacuous"):
            if refuters:
                return Verdict.UNKNOWN, DISPUTE
            return (Verdict.VALID if answer == "unsat" else Verdict.VACUOUS), name
        if answer == "sat":
            refuters.append(name)
    if refuters:
        return Verdict.UNSOUND, f"counterexample found by {' and '.join(refuters)}"
    if solvers.run(refute, question) == "sat":
        return Verdict.UNSOUND, "counterexample found among small values"
    return Verdict.UNKNOWN, "no solver decides it"


def special_cases(instance: Instance, vocabulary: Vocabulary, solvers: Solvers) -> list[Step]:
    """The step again, with small values for its constants at which the premises hold."""
    step = instance.step
    answer = solvers.run(satisfy_premises, query(step.premises, instance.conclusion, vocabulary))
    return [
        Step(
            step.rule, items(rename(step.premises, values)), items(rename(step.arguments, values)), "damaged"
        )
        for values in (json.loads(answer) if answer.startswith("[") else [])
    ]


def _hypotheses(instance: Instance) -> Terms:
    """A free variable has one value throughout a step, but congruence under a binder generalises."""
    step = instance.step
    if step.rule == "cong" and head(binder := step.arguments[0]) in BINDERS:
        return tuple(("forall", binder[1], premise) for premise in step.premises)
    return step.premises

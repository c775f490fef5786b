"""Prints what a run found."""

from collections import Counter
from statistics import median

from .campaign import Outcome
from .judge import Verdict

_COLUMNS = ("accepted", "judged", "real", "damaged", "random", "vacuous", "unsound", "unknown", "unsupported")
HEADING = f"{'rule':40}" + "".join(f"{column:>{len(column) + 2}}" for column in _COLUMNS)


def _counts(outcome: Outcome) -> Counter[str]:
    verdicts = {verdict.value: count for verdict, count in outcome.verdicts.items()}
    return Counter({"accepted": outcome.accepted, "judged": outcome.judged, **outcome.origins, **verdicts})


def _row(name: str, counts: Counter[str]) -> str:
    return f"{name:40}" + "".join(f"{counts[column]:>{len(column) + 2}}" for column in _COLUMNS)


def row(outcome: Outcome) -> str:
    return _row(outcome.rule, _counts(outcome))


def summary(outcomes: list[Outcome]) -> str:
    reasons: Counter[str] = sum((outcome.reasons for outcome in outcomes), Counter())
    judged = [outcome.judged for outcome in outcomes if outcome.judged]
    vacuous = [o.rule for o in outcomes if 0 < o.judged == o.verdicts[Verdict.VACUOUS]]
    return "\n".join(
        [
            _row("total", sum(map(_counts, outcomes), Counter())),
            f"rules judged: {len(judged)} of {len(outcomes)}; median instances: {median(judged or [0]):g}",
            f"rules judged only with contradictory premises: {' '.join(vacuous) or 'none'}",
            "deciding solvers, and other reasons: " + "; ".join(f"{r} {n}" for r, n in reasons.most_common()),
        ]
    )

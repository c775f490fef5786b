"""Keeps the documented list of rules that are not judged in step with the facts."""

import re
from collections.abc import Collection, Iterator

from .campaign import Outcome
from .cases import Case
from .checker import Checker

HEADING = "## Rules that are not judged"


def listed_rules(page: str) -> list[str]:
    """The names in the first column of the table under the heading."""
    section = page.partition(HEADING)[2].partition("\n## ")[0]
    cells = re.findall(r"^\|([^|]*)\|", section, flags=re.MULTILINE)
    return [name for cell in cells for name in re.findall(r"`([^`]+)`", cell)]


def complaints(
    listed: list[str], rules: Collection[str], outcomes: list[Outcome], cases: list[Case], checker: Checker
) -> Iterator[str]:
    for outcome in outcomes:
        if outcome.judged and outcome.rule in listed:
            yield f"{outcome.rule} is listed as not judged, but {outcome.judged} instances were"
        elif not outcome.judged and outcome.rule not in listed:
            yield f"no instance of {outcome.rule} was judged, but it is not listed"
    for name in listed:
        failing = [case for case in cases if case.verdict == "fail" and case.last_rule == name]
        if name not in rules:
            yield f"{name} is listed, but is no rule"
        elif not failing:
            yield f"{name} is listed, but has no written case that must fail"
        elif any([f["rule"] for f in checker.report(case.proof)["failures"]] != [name] for case in failing):
            yield f"a written case of {name} does not fail at that rule"

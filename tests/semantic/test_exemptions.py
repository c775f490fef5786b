from collections import Counter

import pytest

from semantic.campaign import Outcome
from semantic.cases import Case
from semantic.exemptions import HEADING, complaints, listed_rules

FAILS = Case("fail", "(step s false :rule refl :args (1))")
PASSES = Case("fail", "(step s :rule refl :args (1))")

SITUATIONS = {
    "listed with a case": (["refl"], 0, [FAILS], None),
    "judged": ([], 1, [], None),
    "left out": ([], 0, [FAILS], "it is not listed"),
    "listed needlessly": (["refl"], 1, [FAILS], "is listed as not judged"),
    "no case": (["refl"], 0, [], "has no written case"),
    "the case passes": (["refl"], 0, [FAILS, PASSES], "does not fail"),
    "no such rule": (["gone"], 1, [], "is no rule"),
}


@pytest.mark.parametrize("situation", SITUATIONS)
def test_complaints(situation, checker):
    listed, judged, cases, expected = SITUATIONS[situation]
    outcome = Outcome("refl", origins=Counter(real=judged))
    found = list(complaints(listed, ["refl"], [outcome], cases, checker))
    assert [expected in complaint for complaint in found] == ([True] if expected else [])


def test_only_the_first_column_under_the_heading_counts():
    page = f"| `a` | |\n{HEADING}\n| rule | why |\n| `b`, `c` | like `d` |\n## Next\n| `e` | |"
    assert listed_rules(page) == ["b", "c"]

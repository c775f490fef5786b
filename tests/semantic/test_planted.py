"""Makes one rule at a time unsound, in a copy of the signature, and expects a counterexample."""

import pytest

from semantic.campaign import FULL, Campaign
from semantic.checker import OPT_IN
from semantic.signature import read_rules

# What goes wrong: the rule that suffers, a text of the signature, and what takes its place.
PLANTS = {
    "a wrong literal": ("cnf_ite_pos3", "(or (not (ite C F G)) F G)", "(or (not (ite C F G)) F C)"),
    "reals pass for integers": (
        "arith-elim-int-gt",
        ":requires (((eo::typeof a) Int))\n  :conclusion ($equation (> a b) (>= a (+ b 1)))",
        ":conclusion ($equation (> a b) (>= (- a b) ($number (eo::typeof a) 1)))",
    ),
    "a factor may be zero": ("arith_poly_norm_rel", "(eo::not ($is_zero k))", "true"),
    "substitution captures": ("instantiate", "($none_free bound ($image S y))", "true"),
    "a variable may repeat": (
        "lambda-elim",
        "(($has_no_repeats xs) true) (($none_free xs f) true)",
        "(($none_free xs f) true)",
    ),
    "a skolem names an open formula": ("skolemize", OPT_IN, ""),
    "wrong only at width 0": ("bv-ult-one", "(= (> (@bvsize x) 0) true))\n  :args (x n)", ")\n  :args (x n)"),
    "a shift distance wraps round": (
        "bv-shl-by-const-2",
        "(= (< k (int.pow2 (@bvsize x))) true)\n             (= width (@bvsize x)))\n  :args (x k n width)\n"
        "  :conclusion ($equation (bvshl",
        "(= width (@bvsize x)))\n  :args (x k n width)\n  :conclusion ($equation (bvshl",
    ),
    "an index may be negative": (
        "str-indexof-find-emp",
        "(= (>= i 0) true))\n  :args (s empty i)",
        "(= (>= i -2) true))\n  :args (s empty i)",
    ),
    "a tester always holds": (
        "dt-collapse-tester-singleton",
        "(($dt_tester_names (eo::typeof t)) (@list c))",
        "(($is_member @list ($dt_tester_names (eo::typeof t)) c) true)",
    ),
    "sets may overlap": (
        "sets-card-minus",
        "(set.card A) (set.card (set.inter A B))",
        "(set.card A) (set.card B)",
    ),
}


@pytest.mark.parametrize("fault", PLANTS)
def test_finds(fault, checker, solvers, cases):
    name, old, new = PLANTS[fault]
    unsound = checker.planted(old, new)
    # The written near misses would give the fault away, so the search has to do without them.
    seeds = [case.proof for case in cases if case.verdict == "pass" and case.last_rule == name]

    (outcome,) = Campaign(unsound, solvers, FULL, seed=0).run([read_rules(unsound.signature)[name]], [seeds])

    assert outcome.bugs
    assert unsound.report(outcome.bugs[0])["verdict"] == "correct"
    assert checker.report(outcome.bugs[0])["verdict"] == "rejected"

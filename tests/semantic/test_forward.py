"""Plants faults in scopes, variables and skolems, and expects the quick search to find each."""

import pytest

from semantic.checker import OPT_IN
from semantic.forward import QUICK, Forward, Tally

EIGENVARIABLES = ":eigenvariables ($bound_variables t)"
INSTANTIATE = """(declare-rule instantiate ((xs @List) (F Bool) (ts @List))
  :premises ((forall xs F))
  :args (ts)
  :conclusion ($substitute ($substitution xs ts) F))"""
BLIND = """(program $blind ((T Type) (U Type) (S Bool) (f (-> T U)) (t T))
  :signature (Bool T) T
  ((($blind S (f t)) (_ ($blind S f) ($blind S t)))
   (($blind S t) (eo::ite (eo::is_var t) ($image S t) t))))
"""

# What goes wrong: a text of the signature, and what takes its place.
PLANTS = {
    "cong has no eigenvariables": (EIGENVARIABLES, ""),
    "a lambda has no eigenvariables": (
        EIGENVARIABLES,
        ":eigenvariables (eo::ite (eo::eq (eo::typeof t) Bool) ($bound_variables t) $nil)",
    ),
    "scope forgets its assumption": (
        ":premises (G)\n  :conclusion (=> F G)",
        ":premises (G)\n  :conclusion G",
    ),
    "process_scope forgets inner scopes": ("(_ and F ($antecedents G goal))", "(and F)"),
    "substitution captures": ("($none_free bound ($image S y))", "true"),
    "only instantiation captures": (INSTANTIATE, BLIND + INSTANTIATE.replace("$substitute ", "$blind ")),
    "renaming reaches free variables": (
        "(($rename ($substitution xs ys) ($free_variables t)) ($free_variables t))",
        "(true true)",
    ),
    "a skolem forgets its index": ("($counterexample F xs (eo::add i 1))", "($counterexample F xs i)"),
    "a skolem forgets its formula": (
        "(_ @list (@quantifiers_skolemize F i)",
        "(_ @list (@const i (eo::typeof x))",
    ),
    "any term is admitted": (OPT_IN, ""),
}


@pytest.mark.parametrize("name", PLANTS)
def test_finds(name, checker, solvers):
    unsound = checker.planted(*PLANTS[name])
    # A written step might give the fault away, so the search has to do without them.
    search = Forward(unsound, solvers, cases=[], seed=0)

    fault = next(search.faults(QUICK), None)

    assert fault
    print(f"episode {search.tally.episodes}, after {search.tally.rules.total()} steps:\n{fault.proof}")
    assert unsound.report(fault.proof)["verdict"] == "correct"
    assert checker.report(fault.proof)["verdict"] == "rejected"


def test_a_run_that_judges_nothing_falls_short():
    assert "too few formulas were judged" in Tally().shortfalls()

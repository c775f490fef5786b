"""The judge must tell near misses from truths, above all where it supplies a symbol's meaning."""

import os

import pytest

from semantic.judge import Verdict, judge
from semantic.steps import Instance, Step
from semantic.terms import parse, parse_all, rename
from semantic.vocabulary import Vocabulary

DECLARATIONS = """
(declare-const i Int) (declare-const f (-> Int Int)) (declare-const v (BitVec 2))
(declare-const a (Array Int Int)) (declare-const b (Array Int Int)) (declare-const s String)
(declare-datatype L (par (T) ((nil) (cons (hd T) (tl (L T)))))) (declare-const l (L Int))
"""
X, Y = '(eo::var "x" Int)', '(eo::var "y" Int)'
ALL = f"(forall (@list {X}) (> (f {X}) 0))"

# A formula with a hole, then what makes it valid and what does not.
CONTRASTS = [
    ("(= (@purify (f i)) {})", "(f i)", "i"),
    ("(= ({} i 0) 0)", "div_total", "div"),
    ("(= (mod_total i 0) {})", "i", "0"),
    ("(= (@const 0 Int) (@const {} Int))", "0", "1"),
    ("(= (int.log2 {}) 0)", "-4", "2"),
    ("(or (= a b) (distinct (select a {0}) (select b {0})))", "(@array_deq_diff a b)", "i"),
    (f"(=> (> (f {{}}) 0) {ALL})", f"(@quantifiers_skolemize {ALL} 0)", "i"),
    (f"(= (lambda (@list {X} {Y}) (- {X} {Y}) {Y} {X}) {{}})", f"(- {Y} {X})", "0"),
    (f"(= (lambda (@list {X} {X}) {X} 1 2) {{}})", "2", "1"),
    (f"(= f (lambda (@list {X}) (f {{}})))", X, Y),
    ("(= (concat v (eo::to_bin 0 0)) {})", "v", "#b00"),
    ("(= (@from_bools (@bit {}) (@bit 1 v)) v)", "0 v", "1 v"),
    ("(= (sbv_to_int #b10) {})", "-2", "2"),
    ('(= (str.update "abc" 2 "xy") {})', '"abx"', '"abxy"'),
    ('(= (seq.unit (seq.nth "ab" {})) "b")', "1", "2"),
    ("(= (re.* (re.opt re.allchar)) {})", "re.all", "(re.+ re.allchar)"),
    ('(= (@strings_num_occur "aaab" "aa") {})', "1", "2"),
    ('(= (@strings_occur_index_re "abab" (re.* (str.to_re "b")) 2) {})', "4", "3"),
    ("(=> (is {} l) (= (hd (update hd l 1)) 1))", "cons", "(as nil (L Int))"),
    ("(= (tuple.select {} (tuple 1 2)) 1)", "0", "1"),
    ("(= (ff.add (ff.value 5 3) (ff.value 5 {})) (ff.value 5 0))", "2", "3"),
]


def verdict(conclusion, solvers, premises="", rule="rule", arguments=""):
    vocabulary, names = Vocabulary(), {}
    for command in parse_all(DECLARATIONS):
        vocabulary.declare(command, names)
    step = Step(rule, rename(parse_all(premises), names), rename(parse_all(arguments), names), "real")
    return judge(Instance(step, rename(parse(conclusion), names)), vocabulary, solvers)[0]


@pytest.mark.parametrize(("formula", "right", "wrong"), CONTRASTS, ids=range(len(CONTRASTS)))
def test_contrast(formula, right, wrong, solvers):
    assert verdict(formula.format(right), solvers) is Verdict.VALID
    assert verdict(formula.format(wrong), solvers) is Verdict.UNSOUND


def test_contradictory_premises_are_told_apart(solvers):
    assert verdict("false", solvers, premises="(< i i)") is Verdict.VACUOUS


def test_only_congruence_under_a_binder_generalises(solvers):
    left = f"(exists (@list {X}) (> (f {X}) 0))"
    conclusion, premise = f"(= {left} (exists (@list {X}) false))", f"(= (> (f {X}) 0) false)"
    assert verdict(conclusion, solvers, premise, "cong", left) is Verdict.VALID
    assert verdict(conclusion, solvers, premise, "another", left) is Verdict.UNSOUND


def test_a_symbol_without_a_meaning_is_not_judged(solvers):
    assert verdict("(= (bag.card (bag 1 1)) 1)", solvers) is Verdict.UNSUPPORTED


def test_what_the_solvers_give_up_on_is_not_judged(solvers):
    cubes = f"(+ (* i i i) (* {X} {X} {X}) (* {Y} {Y} {Y}))"
    assert verdict(f"(not (= {cubes} 33))", solvers) is Verdict.UNKNOWN


def test_a_crash_is_unknown_and_the_next_query_runs(solvers):
    assert solvers.run(os._exit, 1) == "unknown"
    assert verdict("true", solvers) is Verdict.VALID

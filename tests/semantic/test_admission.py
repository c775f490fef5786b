"""The translation must tell near misses from terms of the logic, and the search must come across them."""

import pytest

from semantic.admission import QUICK, Admission, Effort
from semantic.checker import OPT_IN
from semantic.logic import Logic
from semantic.sort_checker import Foreign
from semantic.symbols import read_symbols
from semantic.terms import parse

N, P = '(eo::var "n" Int)', '(eo::var "p" Bool)'

# A term with a hole, then what makes it a term of the logic and what does not.
CONTRASTS = [
    ("(ite true {})", "1", ""),
    ("(_ + {})", "1", "true"),
    (f"(set.filter ({{}} (@list {P}) {P}) (set.singleton true))", "lambda", "forall"),
    ("(= not ({}))", f"lambda (@list {P}) true", f"forall (@list {P})"),
    ("(forall (@list {}) true)", N, "1"),
    ("(eo::var {} Int)", '"x"', '(str.++ "x" "y")'),
    ('(eo::var "x" {})', "Int", "Type"),
    ('(eo::var "x" (-> {} Bool))', "Int", "@List"),
    ("(@const 0 (BitVec {}))", "0", "-1"),
    ("(@const 0 (BitVec {}))", "2", N),
    ("(@const 0 (FloatingPoint {} 2))", "2", "1"),
    ("(@const 0 (FiniteField {}))", "2", "1"),
    ("(@const 0 ({} Int Int))", "Tuple", "_ Tuple"),
    ("(@const {} Int)", "(+ 1 1)", f"(+ 1 {N})"),
    (f"(@quantifiers_skolemize (forall (@list {{}}) (> {N} 0)) 0)", N, P),
    ("(@shared_selector (-> Bool Bool Bool) Int 0 {})", "and", "not"),
    ("({} 3 1)", "int_to_bv", "_ int_to_bv"),
    ("(extract {} 0 #b11)", "1", "2"),
    ("(distinct {0} {0})", "1", "Int"),
    ("(@purify {})", "(tuple 1)", "(@list 1)"),
    # Nothing may hide in or under an extension.
    ("(@array_deq_diff {0} {0})", "(@const 0 (Array Int Int))", "(@const 0 (Array Int Type))"),
    ("(re.^ {} re.all)", N, "true"),
    ("(is not {})", "1", "ite"),
    ("(@const 0 (@ho-elim-sort {}))", "(-> Int Int)", f"(BitVec {N})"),
    ("(bvadd (eo::to_bin 0 0) {})", "(eo::to_bin 0 0)", "#b1"),
]


@pytest.mark.parametrize(("term", "right", "wrong"), CONTRASTS, ids=range(len(CONTRASTS)))
def test_contrast(term, right, wrong, checker):
    logic = Logic(read_symbols(checker.signature), checker.vocabulary)
    assert logic.term(parse(term.format(right))).sort
    with pytest.raises(Foreign):
        logic.term(parse(term.format(wrong)))


def test_finds_each_kind_of_fault_in_a_signature_that_does_not_opt_in(checker):
    lenient = checker.planted(OPT_IN, "")

    tally = Admission(lenient, seed=0).run(Effort(QUICK.declarations, rounds=3))

    assert "too few terms were refused though well typed" in tally.shortfalls()
    kinds = ("no type", "or its body", "is no sort", "is no numeral", "a free variable", "a term is needed")
    for kind in (*kinds, "(declare-datatype D "):
        proof = min((fault for fault in tally.faults if kind in fault), key=len)
        assert lenient.report(proof)["verdict"] == "correct"
        assert checker.report(proof)["verdict"] == "rejected"


def test_finds_an_operator_that_is_typed_too_loosely(checker):
    loose = checker.planted("str.is_digit (-> String Bool)", "str.is_digit (-> Int Bool)")

    tally = Admission(loose, seed=0).run(Effort(declarations=0, rounds=2))

    assert any("cvc5 refuses (str.is_digit" in fault for fault in tally.faults)

//! Terms as mathematics.

use eoscope_core::{Notation, Proof};

use crate::harness::case;
use crate::read;

const DECLARATIONS: &str = "
    (declare-const p Bool) (declare-const q Bool) (declare-const x Int) (declare-const y Int)
    (declare-const a (Array Int Int)) (declare-const b (_ BitVec 32)) (declare-const s String)
    (declare-const f (-> Int Int Bool)) (declare-const c (Set Int))";

fn assumed(formula: &str) -> Proof {
    read(&format!("{DECLARATIONS} (define @t1 () (+ x 1)) (assume h {formula})"))
}

fn shown(proof: &Proof) -> String {
    proof.step(0).unwrap().conclusion.unwrap()
}

#[case]
fn terms_read_as_mathematics() {
    for (formula, text) in [
        ("(>= (+ (* 2 x) y) 9)", "2·x + y ≥ 9"),
        ("(= (+ x (* -1 y) -3) (* 2 @t1))", "x − y − 3 = 2·(x + 1)"),
        ("(= (- x (- y 1)) (- (- x y) 1))", "x − (y − 1) = x − y − 1"),
        ("(and (and p q) (and q (not (= x y))))", "p ∧ q ∧ q ∧ x ≠ y"),
        ("(or (and p q) p)", "(p ∧ q) ∨ p"),
        ("(=> (=> p q) (=> q p))", "(p → q) → q → p"),
        ("(xor (or p q) p)", "(p ∨ q) ⊕ p"),
        ("(set.member x (set.union (set.union c c) (set.singleton y)))", "x ∈ c ∪ c ∪ {y}"),
        ("(= (* -1 (* (mod y 2))) 0)", "−(y mod 2) = 0"),
        ("(= p (< x y))", "p ↔ x < y"),
        ("(forall (@list (@var \"v\" Int)) (f (@var \"v\" Int) x))", "∀v. f(v, x)"),
        ("(forall (@list (@var \"x\" Int)) (f (@var \"x\" Int) x))", "∀x′. f(x′, x)"),
        ("(= (- (mod x 3)) (* -1 (div x 2)))", "−(x mod 3) = −(x div 2)"),
        ("(= (* (div x 2) y) 0)", "(x div 2)·y = 0"),
        ("(_ (@purify f) x y)", "⟨f⟩(x, y)"),
        ("(= (select (store a x 1) y) 2)", "a[x ↦ 1][y] = 2"),
        ("(bvult b #b00000000000000000000000000000111)", "b <ᵤ 7:bv32"),
        ("(= (str.len (str.++ s \"a\")) 1)", "|s ++ \"a\"| = 1"),
    ] {
        assert_eq!(shown(&assumed(formula)), text);
    }
}

#[case]
fn one_switch_gives_the_s_expression() {
    let mut proof = assumed("(> @t1 0)");
    assert_eq!([shown(&proof), proof.defined_term("@t1").unwrap().text], ["x + 1 > 0", "x + 1"]);
    proof.set_notation(Notation::Exact);
    assert_eq!(proof.defined_term("@t1").unwrap().text, "(+ x 1)");
    let mut captured = assumed("(forall (@list (@var \"x\" Int)) (f (@var \"x\" Int) x))");
    captured.set_notation(Notation::Exact);
    assert!(shown(&captured).ends_with("(f (eo::var \"x\" Int) x))"));
    assert!(shown(&proof).starts_with("(> ") && proof.defined_term("@t2").is_none());
}

#[case]
fn a_symbol_of_the_user_s_gets_no_notation() {
    let proof = read("(declare-const select (-> Int Int Bool)) (assume h (select 1 2))");
    assert_eq!(shown(&proof), "select(1, 2)");
}

#[case]
fn a_huge_tree_folds() {
    let towers: String = (1..200).map(|n| format!("(define @t{n} () (=> @t{0} @t{0}))", n - 1)).collect();
    let text = shown(&read(&format!("(declare-const @t0 Bool) {towers} (assume h @t199)")));
    assert!(text.contains("→") && text.contains("@t19") && text.len() < 1000, "{text}");
}

#[case]
fn different_terms_never_look_alike_in_a_diff() {
    for (given, stated) in [("(and (and p q) p)", "(and p q p)"), ("(= (+ x (* -1 y)) 0)", "(= (- x y) 0)")] {
        let step = format!("(step s (= {stated} {given}) :rule refl :args ({given}))");
        let facts = read(&format!("{DECLARATIONS} {step}")).explain_failure(0).unwrap().facts;
        assert_ne!(facts[0].term.text, facts[1].term.text);
    }
}

#[case]
fn a_skolem_says_what_it_stands_for() {
    let steps = "(assume h (not (= a (store a 0 0)))) (step s :rule arrays_ext :premises (h))";
    let explanation = read(&format!("{DECLARATIONS} {steps}")).explain(1).unwrap();
    assert_eq!(explanation.legend[0].text, "i₁ is an index at which a and a[0 ↦ 0] differ, if they do");
}

#[case]
fn a_parameter_may_stand_for_the_variables_of_a_binder() {
    let proof = read(
        "(declare-const p Bool) (assume h p) (step s :rule instantiate :premises (h) :args ((@list 0)))",
    );
    let explanation = format!("{:?}", proof.explain_failure(0).unwrap());
    assert!(explanation.contains("∀xs. F"), "{explanation}");
}

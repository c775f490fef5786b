//! Failures in the terms of their rules.

use eoscope_core::Proof;

use crate::harness::case;
use crate::read;

fn failed(steps: &str) -> Proof {
    let constants =
        ["p Bool", "q Bool", "r Bool", "x Int", "y Int"].map(|it| format!("(declare-const {it})"));
    read(&format!("{}\n{steps}", constants.concat()))
}

#[case]
fn the_first_line_has_no_helper() {
    for (steps, message) in [
        (
            "(step s :rule arith_poly_norm :args ((= (* 2 (+ x y)) (+ x x y))))",
            "the sides are different polynomials: the left less the right is `y`",
        ),
        (
            "(assume a (= x 1)) (assume b (= y 2)) (step s :rule trans :premises (a b))",
            "the chain of equations breaks: a ends at `1`, but b begins at `y`",
        ),
        (
            "(assume a (= y 1)) (step s :rule cong :premises (a) :args ((abs x)))",
            "the premise a rewrites `y`, but the operand in its place is `x`",
        ),
        (
            "(assume a (or p q)) (step s :rule reordering :premises (a) :args ((or r p)))",
            "the literal `q` is in the premise, but not in the conclusion",
        ),
        (
            "(assume a (and p q)) (step s :rule and_elim :premises (a) :args (2))",
            "`p ∧ q` has 2 operands, counted from 0, so none is number `2`",
        ),
        ("(step s :rule distinct_values :args (x 1))", "`x` and `1` are not two different values"),
    ] {
        let proof = failed(steps);
        assert_eq!(proof.report().failures[0].message, message);
        assert!(proof.explain_failure(0).unwrap().detail.is_some(), "{steps}");
    }
}

#[case]
fn resolution_is_followed_clause_by_clause_up_to_the_bad_pivot() {
    let proof = failed(
        "(assume a (or p q)) (assume b (or (not p) r)) (assume c (not q)) (assume d (not r))
         (step s :rule chain_m_resolution :premises (a b c d) :args (false (@list true false true) (@list p q r)))",
    );
    assert!(proof.report().failures[0].message.contains("pivot for c has the wrong sign"));
    let rows = proof.explain_failure(0).unwrap().resolution;
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row.premise)), ["a", "b", "c"]);
    assert!(rows[1].resolvent.as_ref().unwrap().text == "q ∨ r" && rows[2].resolvent.is_none());
}

#[case]
fn a_slip_in_a_step_without_a_conclusion_is_traced_back() {
    let proof = failed(
        "(assume a (and p q)) (assume b (not p))
         (step slip :rule and_elim :premises (a) :args (1))
         (step s :rule contra :premises (slip b))",
    );
    let notes = proof.explain_failure(0).unwrap().notes;
    let note = notes.iter().find(|note| note.text.contains("slip")).unwrap();
    assert_eq!(note.location.as_ref().unwrap().line, 3);
}

//! Nothing recurses on the size of its input. The stack of wasm32 is a megabyte.

use eoscope_core::{FailureKind, Options};

use crate::harness::case;
use crate::{assert_correct, assert_fails, check, check_small, cpc};

const MILLION: usize = 1_000_000;

fn nested(opening: &str, inside: &str, closing: &str, depth: usize) -> String {
    opening.repeat(depth) + inside + &closing.repeat(depth)
}

#[case]
fn a_term_a_million_deep() {
    let text = format!(
        "(program depth ((F Bool)) :signature (Bool) Int (((depth (not F)) (eo::add 1 (depth F))) ((depth F) 0)))
         (define deep () {})
         (define count () (depth deep) :is_eq {MILLION})
         (step s (= deep deep) :rule refl :args (deep))",
        nested("(not ", "p", ")", MILLION)
    );
    let proof = check_small(&text, &Options::default());
    assert_correct(&proof);
    assert!(proof.conclusion(0).unwrap().len() > 6 * MILLION);
}

#[case]
fn a_list_a_million_long() {
    let text = format!(
        "(define long () (or {} q))
         (define set () (eo::list_setof or (eo::list_rev or long)) :is_eq (or q p))
         (step s (or q (not q)) :rule split-last :args (long))",
        "p ".repeat(MILLION)
    );
    assert_correct(&check_small(&text, &Options::default()));
}

#[case]
fn a_hundred_thousand_scopes() {
    let text = nested("(assume-push s p)", "", "(step-pop s :rule discharge :premises (s))", 100_000);
    assert_correct(&check_small(&text, &Options::default()));
}

#[case]
fn deep_patterns_bodies_macros_and_binders() {
    let depth = 50_000;
    let (pattern, value) = (nested("(not ", "F", ")", depth), nested("(not ", "p", ")", depth));
    let branches = nested("(eo::ite F ", "F", " false)", depth);
    let definitions = nested("(eo::define ((p (not p))) ", "p", ")", depth);
    let binders = nested("(forall ((x Int)) (! ", "p", " :note 1))", depth);
    let text = format!(
        "(program peel ((F Bool)) :signature (Bool) Bool (((peel {pattern}) F) ((peel F) {branches})))
         (define wrap ((F Bool)) {pattern})
         (define a () (peel (wrap p)) :is_eq p)
         (define b () (peel true) :is_eq true)
         (define c () {definitions} :is_eq {value})
         (assume h {binders})"
    );
    assert_correct(&check_small(&text, &Options::default()));
}

#[case]
fn a_deep_failure_is_explained() {
    let [stated, given] = ["p", "q"].map(|atom| nested("(not ", atom, ")", 100_000));
    let proof = check_small(
        &format!("(step s (= {stated} {stated}) :rule refl :args ({given}))"),
        &Options::default(),
    );
    assert_fails(&proof, FailureKind::Conclusion, "concludes");
    let facts = proof.explain(0).unwrap().facts;
    assert_eq!([facts[2].term.text.as_str(), facts[3].term.text.as_str()], ["p", "q"]);
}

#[case]
fn a_million_open_parentheses() {
    assert_fails(
        &check_small(&format!("(assume h {}", "(".repeat(MILLION)), &Options::default()),
        FailureKind::Syntax,
        "cut short",
    );
}

#[case]
fn deep_terms_and_sorts_of_the_logic() {
    let depth = 50_000;
    let binders = nested("(forall ((x Int)) (and (= x 0) ", "false", "))", depth);
    let sort = nested("(Set ", "Int", ")", depth);
    let text = format!(
        "(declare-const s {sort}) (assume h (and {binders} false)) (step s :rule and_elim :premises (h) :args (1))"
    );
    assert_correct(&check(text, &cpc()));
    let deep = nested("(not ", "(= Int Int)", ")", depth);
    assert_fails(&check(format!("(assume h {deep})"), &cpc()), FailureKind::IllTyped, "is a sort");
}

//! Older Eunoia, and what is blamed for a failure that is no fault of a step.

use eoscope_core::{FailureKind, Options, Proof, Verdict};

use crate::harness::case;
use crate::{assert_correct, assert_fails, check, cpc};

fn advice(proof: &Proof) -> String {
    let notes = proof.explain_failure(0).unwrap().notes;
    notes.into_iter().filter(|note| note.location.is_none()).map(|note| note.text).collect()
}

#[case]
fn older_declarations_are_read() {
    let text = "(declare-type Pair (Type Type)) (declare-type U ()) (declare-const u (Pair U U))";
    assert_correct(&check(format!("unsat\n({text} (assume @p1 false))"), &cpc()));
    let indexed = "unsat\n((declare-type V (Int)) (assume @p1 false))";
    assert_fails(&check(indexed, &cpc()), FailureKind::IllTyped, "Int");
    let program = "(program other ((x Bool)) (Bool) Bool (((other true) false) ((other x) true)))";
    assert_correct(&check(format!("{program} (define d () (other true) :is_eq false)"), &Options::default()));
}

#[case]
fn a_proof_for_a_fixed_signature_cannot_use_the_older_forms_to_extend_it() {
    let opaque =
        "(declare-const f (-> (! Bool :opaque) Bool)) (assume @p1 (f true)) (step @p2 :rule refl :args (f))";
    // The attribute means nothing there, so `f` is a plain function and a term.
    assert_correct(&check(opaque, &cpc()));
    let matching = "(define a () (eo::match ((x Bool)) true ((x x))))";
    assert_fails(&check(matching, &cpc()), FailureKind::Declaration, "eo::match");
}

#[case]
fn matches_do_not_nest_without_bound() {
    let nested = |depth| {
        let text = format!(
            "(define a () {}true{})",
            "(eo::match () ".repeat(depth),
            " ((true true)))".repeat(depth)
        );
        check(text, &Options::default()).report().verdict
    };
    assert_eq!([50, 100_000].map(nested), [Verdict::Correct, Verdict::Unknown]);
}

#[case]
fn another_version_is_blamed_only_where_that_is_likely() {
    let cause = |commands: &str| advice(&check(format!("(declare-const p Bool) {commands}"), &cpc()));
    for commands in [
        "(step @p1 :rule bool-and-false :args (p))",
        "(step @p1 :rule refl :args (p p))",
        "(step @p1 :rule refl :args ((@old_skolem p)))",
        "(declare-type U ()) (assume @p1 p) (step @p2 :rule symm :premises (@p1))",
    ] {
        assert!(cause(commands).contains("another version"), "{commands}");
    }
    for commands in [
        "(declare-const c Missing)",
        "(step mine :rule relf :args (p))",
        "(step @p1 :rule refl :args (q))",
        "(step @p1 :rule refl :args (@t7))",
        "(assume @p1 p) (step @p2 :rule contra :premises (@p1 @p1))",
    ] {
        assert_eq!(cause(commands), "", "{commands}");
    }
    assert!(cause("(step @p1 :rule refl :args ((MATCH_CASE p p)))").contains("`match`"));
    assert!(cause("(step @p1 :rule refl :args ((APPLY_SOMETHING p)))").contains("inside cvc5"));
    assert!(advice(&check("unsat\n((assume @p1 p))", &cpc())).contains("--reference"));
    let part = "unsat\n((\n(SCOPE (ASSUME :args (false)))))";
    assert_fails(&check(part, &cpc()), FailureKind::NotAProof, "internal format");
}

#[case]
fn terms_that_print_alike_are_told_apart() {
    let labels = |proof: Proof| {
        proof.explain_failure(0).unwrap().facts.into_iter().map(|fact| fact.label + "\n").collect::<String>()
    };
    let twice = "(declare-const p Bool) (assume h p)\n(declare-const p Bool) (assume k (not p))";
    let twice = labels(check(format!("{twice} (step s :rule contra :premises (h k))"), &cpc()));
    assert!(twice.contains(":1:16\n") && twice.contains(":2:16\n"), "{twice}");
}

#[case]
fn a_match_counts_against_the_memory_limit() {
    let names: Vec<String> = (0..2000).map(|number| format!("x{number}")).collect();
    let params: String = names.iter().map(|name| format!("({name} Bool)")).collect();
    let cases: String = names.iter().map(|name| format!("(true {name})")).collect();
    let mut options = Options::default();
    options.limits.memory = 4 << 20;
    let proof = check(format!("(define f ({params}) (eo::match () x0 ({cases})))"), &options);
    assert_eq!(proof.report().verdict, Verdict::Unknown);
}

//! The export to Lambdapi, as far as it can be judged without Lambdapi.

use eoscope_core::{Options, Proof, Verdict};

use crate::harness::case;
use crate::{PROOF, check, check_small, cpc};

fn small(text: &str) -> Proof {
    check_small(text, &Options::default())
}

fn file(proof: &Proof, name: &str) -> String {
    proof.to_lambdapi().unwrap().into_iter().find(|(path, _)| path == name).unwrap().1
}

/// Lambdapi's `sequential` rules are sound only on closed terms.
#[case]
fn a_proof_binds_only_proofs_and_lists_all_its_axioms() {
    let proof = check(PROOF, &cpc());
    let (text, mut axioms, mut binders) = (file(&proof, "proof.lp"), Vec::new(), 0);
    for line in text.lines().skip_while(|line| *line != "// Declarations") {
        match line.split(' ').collect::<Vec<_>>()[..] {
            [""] | ["//", _] | ["rule", "typing" | "rank", ..] => assert!(!line.contains('$')),
            ["symbol", _, "≔", ..] => assert!(!line.contains(['λ', 'Π'])),
            ["constant", "symbol", name, ":", "Term;"] => axioms.push(format!("declaration {name}")),
            ["constant", "symbol", name, ":", "Proof", _] => axioms.push(format!("assumption {name}")),
            ["opaque", "symbol", ..] => {
                assert!(line.contains('≔') && line.split(" : ").skip(1).all(|ty| ty.starts_with("Proof ")));
                assert_eq!(line.matches('λ').count(), line.matches("λ (").count());
                binders += line.matches('λ').count();
            }
            _ => panic!("{line}"),
        }
    }
    assert!(binders > 0);
    assert_eq!(file(&proof, "axioms.txt").lines().skip(1).collect::<Vec<_>>(), axioms);
    assert_eq!(file(&proof, "proof.lp"), text);
}

#[case]
fn only_what_the_proof_needs_is_written() {
    let signature = file(&check("(step s :rule evaluate :args ((+ 1 2)))", &cpc()), "signature.lp");
    assert!(signature.contains("(app (app '+ ") && signature.contains("constant symbol 'evaluate"));
    assert!(["'refl", "'bvadd", "'str.len", "'forall"].iter().all(|name| !signature.contains(name)));
}

#[case]
fn each_feature_that_is_not_covered_is_named_with_its_first_step() {
    let computing =
        |term: &str| format!("(declare-rule it ((n Int)) :args (n) :conclusion (eo::is_ok {term}))");
    let given =
        |term: &str| format!("(declare-rule it ((n Int)) :args (n) :conclusion true) (define i () {term})");
    let tower = "(eo::define ((n (=> n n))) ".repeat(40) + "n" + &")".repeat(40);
    let rows = [
        (given("1.5"), "decimal literals"),
        (given("#x1"), "bit-vector literals"),
        (computing("(eo::to_bin 1 n)"), "bit-vector literals"),
        (computing("(eo::to_str n)"), "computing with strings or bit-vectors (`eo::to_str`)"),
        (computing("(eo::hash n)"), "`eo::hash`"),
        (given("(= = =)"), "an argument whose type is polymorphic or undeclared"),
        ("(declare-datatypes ((U 0)) (((u))))".to_owned() + &given("u"), "datatypes"),
        (
            "(declare-const g (-> Int Int Int) :left-assoc-nil 0)".to_owned() + &given("g"),
            "`:left-assoc-nil`",
        ),
        (
            format!(
                "(program g ((n Bool)) :signature (Bool) Bool (((g {tower}) n) ((g n) (=> p p)))) {}",
                computing("(g n)")
            ),
            "a case or a type of more than a mebibyte",
        ),
    ];
    for (text, feature) in rows {
        let steps = "(assume h p) (step first :rule it :args (i)) (step second :rule it :args (i))";
        let refusal = small(&format!("{text} {steps}")).to_lambdapi().unwrap_err();
        assert_eq!(refusal.feature.as_deref(), Some(feature), "{refusal}");
        assert_eq!((refusal.step.as_deref(), refusal.index), (Some("first"), Some(1)));
    }
}

#[case]
fn an_unchecked_export_changes_no_verdict_and_needs_the_whole_proof() {
    let mut options = Options::default();
    let wrong = "(step s (= p q) :rule refl :args (p)) (assume h p)";
    assert_eq!(check_small(wrong, &options).to_lambdapi_unchecked().unwrap_err().feature, None);
    options.keep_going = true;
    let proof = check_small(wrong, &options);
    assert!(proof.to_lambdapi_unchecked().is_ok());
    assert_eq!(proof.to_lambdapi().unwrap_err().step.as_deref(), Some("s"));
    assert_eq!(proof.report().verdict, Verdict::Rejected);
    for unread in
        ["(step s p :rule refl :args (z))", "(step s :rule negative :args (1))", "(assume-push h p)"]
    {
        assert!(check_small(unread, &options).to_lambdapi_unchecked().is_err(), "{unread}");
    }
    options.keep_arguments = false;
    assert!(check_small("(step s :rule refl :args (p))", &options).to_lambdapi().is_err());
}

#[case]
fn deep_and_shared_terms_are_written_in_linear_space() {
    let nested = |opening: &str, depth| opening.repeat(depth) + "p" + &")".repeat(depth);
    let (deep, shared) = (nested("(not ", 30_000), nested("(eo::define ((p (=> p p))) ", 200));
    let proof = small(&format!(
        "(declare-rule deep ((p Bool)) :args (p) :conclusion {deep})
         (declare-rule shared ((p Bool)) :args (p) :conclusion {shared})
         (step a :rule deep :args (q)) (step b :rule shared :args (q))"
    ));
    assert!(file(&proof, "signature.lp").len() < 30 * 30_200);
    assert!(file(&proof, "proof.lp").len() < 60 * 30_200);
}

//! Whether a step is false.

use crate::harness::case;
use crate::read;

fn against(premise: &str, conclusion: &str) -> Option<String> {
    let proof = read(&format!(
        "(declare-const p Bool) (declare-const x Int) (declare-const b (_ BitVec 2)) (declare-const s String)
         (declare-sort U 0) (declare-const u U) (declare-const v U) (declare-const f (-> U Bool))
         (declare-const a (Array Int Int))
         (assume h {premise}) (step t :rule trust :premises (h) :args ({conclusion}))"
    ));
    assert_eq!(proof.report().failures, []);
    proof.counterexample(1, 1).map(|found| found.to_string())
}

#[case]
fn small_values_are_found_in_each_theory() {
    for (premise, conclusion, found) in [
        ("true", "(not p)", "false for p = true"),
        ("(> x 2)", "(> x 3)", "false for x = 3"),
        ("true", "(bvult b #b11)", "false for b = #b11"),
        ("(str.prefixof s \"ab\")", "(< (str.len s) 2)", "false for s = \"ab\""),
        ("true", "(= 1 2)", "false, whatever the values"),
    ] {
        assert_eq!(against(premise, conclusion).as_deref(), Some(found));
    }
    assert!(against("(f u)", "(f v)").unwrap().contains("U!"));
}

#[case]
fn what_holds_has_none() {
    for (premise, conclusion) in [
        ("(> x 2)", "(>= x 3)"),
        ("(= u v)", "(= (f u) (f v))"),
        ("(= x 0)", "(= (div 1 x) (div 1 0))"),
        ("true", "(= (select (store a x 1) x) 1)"),
        ("true", "(= (@purify x) x)"),
        ("(not (= (f u) (f v)))", "(not (= (_ (@purify f) u) (_ (@purify f) v)))"),
        ("(forall (@list (@var \"w\" U)) (f (@var \"w\" U)))", "(f u)"),
        ("(f (@var \"w\" U))", "(f u)"),
    ] {
        assert_eq!(against(premise, conclusion), None, "{conclusion}");
    }
}

#[case]
fn a_kind_of_trust_is_explained() {
    let proof = read("; trust TRUST PREPROCESS_BV_TO_BOOL\n(step s :rule trust :args (true))");
    assert!(proof.report().trusted[0].meaning.as_ref().unwrap().contains("--no-bv-to-bool"));
}

#[case]
fn the_search_ends_when_values_grow() {
    for (start, operator) in [("(str.++ s \"a\")", "str.++"), ("(+ x 2)", "*")] {
        let towers: String =
            (1..60).map(|n| format!("(define t{n} () ({operator} t{0} t{0}))", n - 1)).collect();
        let proof = read(&format!(
            "(declare-const s String) (declare-const x Int) (define t0 () {start}) {towers}
             (step a :rule trust :args ((= t59 t59)))"
        ));
        assert_eq!(proof.counterexample(0, 1), None);
    }
}

#[case]
fn a_premise_holds_in_full_unless_it_rests_on_what_is_discharged() {
    let popping = |premise: &str| {
        read(&format!(
            "(declare-const p Bool) (declare-const q Bool) (assume h p) (assume-push a q)
             (step b :rule and_intro :premises (h a)) (step-pop s p :rule scope :premises ({premise}))"
        ))
    };
    assert_eq!(popping("h").counterexample(3, 1), None);
    assert!(popping("h").obligation(3).unwrap().contains("(assert p)"));
    assert!(popping("b").counterexample(3, 1).is_some());
}

#[case]
fn a_step_whose_premises_were_not_reached_has_none() {
    for rest in [
        ":args (zz) :premises (a))",
        ":args (zz) :premise (a))",
        ":args (zz) :premises (a)",
        ":args (zz) a)",
        ":premises a)",
        ":premises (; a comment\r zz\n))",
        ":args (:premises (a)))",
        ":premises (zz a))",
    ] {
        let proof =
            read(&format!("(declare-const q Bool) (assume a (and q q)) (step s q :rule and_elim {rest}"));
        assert_eq!(proof.counterexample(1, 1), None, "{rest}");
        assert!(proof.obligation(1).unwrap_err().contains("could not be read"), "{rest}");
    }
}

#[case]
fn a_premise_that_was_not_read_may_hide_a_local_assumption() {
    let proof = read(
        "(declare-const p Bool) (assume-push h (and p p)) (step s p :rule and_elim :premises (hh) :args (0))
         (step-pop t p :rule scope :premises (s))",
    );
    assert!(proof.obligation(2).unwrap_err().contains("could not be read"));
}

#[case]
fn a_failed_step_may_take_an_open_premise_for_all_values() {
    let proof = read(
        "(declare-const P (-> Int Bool)) (assume a (P (@var \"x\" Int)))
         (step s (P 0) :rule instantiate :premises (a) :args ((@list 0)))",
    );
    assert_eq!((proof.report().failures.len(), proof.counterexample(1, 1)), (1, None));
}

//! The core of a refutation and the obligation of a step, as SMT-LIB.

use eoscope_core::Established;

use crate::harness::case;
use crate::problems::against;
use crate::{PROBLEM, PROOF, check, cpc, read};

const REFUTATION: &str = "(assume a (and q (and p r))) (assume unused q) (assume b (not p))
    (step c :rule and_elim :premises (a) :args (1)) (step d :rule and_elim :premises (c) :args (0))
    (step e :rule contra :premises (d b))";

fn commands(script: &str) -> String {
    script.lines().filter(|line| !line.starts_with(';')).collect()
}

#[case]
fn a_core_has_labels_lines_and_only_the_conjuncts_that_are_used() {
    let problem = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
        (assert (! (and q (and p r)) :named first))
        (assert q) (push 1) (assert r) (pop 1)
        (assert (not p)) (check-sat) (assert r)";
    let proof = against(problem, REFUTATION);
    let core = proof.core().unwrap();
    let places: Vec<_> = core.assertions.iter().map(|it| (it.label.as_deref(), it.location.line)).collect();
    assert_eq!((places, core.total), (vec![(Some("first"), 2), (None, 4)], 3));
    let first = &core.assertions[0];
    assert_eq!((first.conjuncts.len(), first.conjunct_count, first.marks[0].column), (1, 3, 32));
    assert_eq!(
        commands(&proof.core_problem().unwrap()),
        "(declare-const p Bool)(assert (! p :named first))(assert (not p))(check-sat)"
    );
}

#[case]
fn without_a_problem_the_core_is_written_from_the_assumptions() {
    let declarations = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)";
    let core = read(&format!("{declarations} {REFUTATION}")).core_problem().unwrap();
    assert_eq!(commands(&core), "(set-logic ALL)(declare-const p Bool)(assert p)(assert (not p))(check-sat)");
}

#[case]
fn the_core_of_a_real_proof_can_be_read_back() {
    for core in [against(PROBLEM, PROOF).core_problem(), check(PROOF, &cpc()).core_problem()] {
        let proof = against(&core.unwrap(), "(assume a true)");
        assert!(proof.report().failures.is_empty() && proof.report().warnings.is_empty());
    }
    assert_eq!(against(PROBLEM, PROOF).report().established, Some(Established::Problem));
}

#[case]
fn only_a_refutation_that_checks_has_a_core() {
    for text in ["(assume a true)", "(step a false :rule refl :args (true))"] {
        assert!(read(text).core().is_none() && read(text).core_problem().is_err());
    }
}

#[case]
fn an_obligation_asserts_the_premises_and_denies_the_conclusion() {
    let proof = read(
        "(declare-const |let| (_ BitVec 2)) (assume h (@bit 0 |let|))
         (step s (= (extract 1 1 |let|) #b0) :rule symm :premises (h))",
    );
    assert_eq!(
        commands(&proof.obligation(1).unwrap()),
        "(set-logic ALL)(declare-const let_0 (_ BitVec 2))(assert (= ((_ extract 0 0) let_0) #b1))\
         (assert (not (= ((_ extract 1 1) let_0) #b0)))(check-sat)"
    );
    assert!(proof.obligation(0).is_err() && proof.obligation(2).is_err());
}

#[case]
fn an_obligation_is_linear_in_the_dag() {
    let towers: String = (1..200).map(|n| format!("(define @t{n} () (=> @t{0} @t{0}))", n - 1)).collect();
    let proof = read(&format!("(declare-const @t0 Bool) {towers} (step s :rule trust :args (@t199))"));
    assert!(proof.obligation(0).unwrap().len() < 20_000);
}

#[case]
fn an_obligation_says_what_its_step_says() {
    let declarations =
        "(declare-const f (-> Int Bool)) (declare-const -not Bool) (declare-const t (Tuple Int))
        (declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T)))))) (declare-const l (L Int))";
    for (formula, text) in [
        ("(_ (@purify f) 0)", "(not (@ f 0))"),
        ("(= t (tuple 1))", "(= t (tuple 1))"),
        ("-not", "(not not_0)"),
        ("(is (as nil (L Int)) l)", "((_ is nil) l)"),
        ("(= (select ((as const (Array Int Int)) -1) 0) 0)", "(Array Int Int)) -1)"),
    ] {
        let script =
            read(&format!("{declarations} (step s :rule trust :args ({formula}))")).obligation(0).unwrap();
        assert!(script.contains(text), "{script}");
    }
}

#[case]
fn a_core_can_be_read_however_its_problem_is_written() {
    let proof = "(assume a (and p q)) (assume b (not p))
        (step c :rule and_elim :premises (a) :args (0)) (step d :rule contra :premises (c b))";
    for commands in [
        "(assert(and p q)) (assert (not p))",
        "(check-sat-assuming ((! p :named n))) (assert (and n q)) (assert (not p)) (check-sat)",
        "(assert (and p q)) (assert (not p)) (exit) (check-sat)",
    ] {
        let problem = format!("(declare-const p Bool) (declare-const q Bool) {commands}");
        let core = against(&problem, proof).core_problem().unwrap();
        let again = against(&core, "(assume a p) (assume b (not p)) (step d :rule contra :premises (a b))");
        assert_eq!(again.report().established, Some(Established::Problem), "{core}");
        assert!(core.ends_with("(check-sat)\n"));
    }
}

#[case]
fn an_obligation_grants_a_step_no_more_than_it_may_take() {
    let last = |steps: &str| {
        let proof = read(&format!("(declare-const |a::b| Int) (define x () (@var \"x\" Int)) {steps}"));
        proof.obligation(proof.report().failures[0].index.unwrap()).unwrap()
    };
    let popped = last("(assume-push h (> |a::b| 0)) (step-pop s (> |a::b| 0) :rule scope :premises (h))");
    assert!(popped.contains("(assert (=> (> |a::b| 0) (> |a::b| 0)))"), "{popped}");
    let generalised = last(
        "(assume-push h (= (> x 0) true))
         (step s (= (forall (@list x) (> x 0)) (forall (@list x) true)) :rule cong :premises (h)
           :args ((forall (@list x) (> x 0))))",
    );
    assert!(generalised.contains("(assert (= (> x 0) true))"), "{generalised}");
}

#[case]
fn datatypes_are_declared_block_by_block_and_codatatypes_not_at_all() {
    let declarations =
        "(declare-datatype E ((e))) (declare-datatypes ((A 0) (B 0)) (((a (f E) (g B))) ((b) (c (h A)))))";
    let step = "(declare-const x B) (step s :rule trust :args ((= x b)))";
    let script = read(&format!("{declarations} {step}")).obligation(0).unwrap();
    assert!(
        script.contains("(declare-datatypes ((E 0))\n")
            && script.contains("(declare-datatypes ((A 0) (B 0))\n")
    );
    let codata = against("(declare-codatatypes ((B 0)) (((b) (c (h B))))) (declare-const x B)", step);
    assert!(codata.obligation(0).unwrap_err().contains("codatatypes"));
}

#[case]
fn what_smt_lib_would_misread_is_refused_or_renamed() {
    let obligation = |formula: &str| {
        let constants =
            "(declare-const p Bool) (declare-const t (Tuple Int)) (declare-const ff1 (FiniteField 3))";
        read(&format!("{constants} (step s :rule trust :args ({formula}))")).obligation(0)
    };
    for formula in ["(= (_ and p) (_ or p))", "(= (_ tuple 1 t) (_ tuple 2 t))"] {
        assert!(obligation(formula).unwrap_err().contains("no term of SMT-LIB"));
    }
    assert!(obligation("(_ and p p)").unwrap().contains("(not (and p p))"));
    assert!(obligation("(= ff1 (ff.value 3 1))").unwrap().contains("(= ff1_0 (as ff1 "));
    let open = read(
        "(assume a (@var \"v\" Bool)) (assume b (not (@var \"v\" Bool))) (step c :rule contra :premises (a b))",
    );
    assert!(open.core_problem().unwrap_err().contains("free variable"));
}

#[case]
fn names_stay_names_in_a_saved_problem() {
    let merged = read(r#"(step s :rule trust :args ((= (@var "v\u{0}a" Int) (@var "v\u{0}b" Int))))"#);
    assert!(merged.obligation(0).unwrap().contains("(= v_a v_b)"));
    let own = "(declare-const |p) (echo| Bool) (declare-rule r () :conclusion |p) (echo|) (step s :rule r)";
    assert!(check(own, &Default::default()).obligation(0).unwrap_err().contains("SMT-LIB has no"));
}

#[case]
fn an_index_is_a_numeral_or_a_member_of_a_datatype() {
    let obligation = |formula: &str| {
        let constants = "(declare-const x Int) (declare-const e (FiniteField 7)) (declare-const b (BitVec 2))
            (declare-datatypes ((D 0)) (((c) (d (s Int)))))";
        read(&format!("{constants} (step s :rule trust :args ({formula}))")).obligation(0)
    };
    for formula in ["(= (ff.value 7 x) e)", "(is (@purify c) c)", "(is (d 1) c)"] {
        assert!(obligation(formula).unwrap_err().contains("no index of SMT-LIB"), "{formula}");
    }
    assert!(obligation("(= (ff.value 7 -1) e)").unwrap().contains("(as ff-1 "));
    assert!(obligation("(is c (update s c 1))").unwrap().contains("((_ is c) ((_ update s) c 1))"));
}

#[case]
fn a_sort_does_not_stand_in_for_a_label_that_was_popped() {
    let problem =
        "(set-option :global-declarations true) (set-logic ALL) (declare-sort n 0) (declare-const p Bool)
        (push) (assert (! p :named n)) (pop) (assert n) (assert (not p)) (check-sat)";
    let proof = against(problem, "(assume a p) (assume b (not p)) (step c :rule contra :premises (a b))");
    assert!(commands(&proof.core_problem().unwrap()).contains("(assert p)"));
}

#[case]
fn an_obligation_says_that_it_fixes_the_variables_of_a_premise() {
    let obligation = |operand: &str| {
        let text =
            format!("(step a :rule refl :args ({operand})) (step s :rule trust :premises (a) :args (true))");
        read(&text).obligation(1).unwrap()
    };
    assert!(obligation("(@var \"x\" Int)").contains("It may hold even otherwise"));
    assert!(!obligation("1").contains("It may hold even otherwise"));
}

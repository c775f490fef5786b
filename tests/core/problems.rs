//! A proof is held against its SMT-LIB problem. Each normalisation comes with a near miss.

use eoscope_core::{Established, FailureKind, Options, Proof, Source};

use crate::harness::case;
use crate::{PROBLEM, PROOF, assert_correct, assert_fails, cpc, files};

pub fn against(problem: &str, proof: &str) -> Proof {
    let mut options = cpc();
    options.reference = Some("problem.smt2".to_owned());
    Proof::check(&Source::new("proof.cpc", proof), &options, &files(&[("problem.smt2", problem)]), &mut ())
}

pub const DECLARATIONS: &str = "
    (declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const j Int)
    (declare-const x Real) (declare-const b (_ BitVec 4)) (declare-const s (Set Int))
    (declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T))))))) (declare-const l (L Int))";

#[case]
fn a_real_proof_refutes_its_problem_and_needs_what_it_assumes() {
    assert_eq!(against(PROBLEM, PROOF).report().established, Some(Established::Problem));
    let proof = against(&PROBLEM.replace("s) 3)))", "s) 4)))"), PROOF);
    assert_fails(&proof, FailureKind::Assumption, "no assertion in force");
    let facts = proof.explain_failure(0).unwrap().facts;
    let highlighted = |at: usize| {
        facts[at].term.pieces().iter().filter(|it| it.is_highlighted).map(|it| it.text).collect::<String>()
    };
    assert_eq!([highlighted(0), highlighted(1)], ["3", "4"]);
}

#[case]
fn a_proof_can_name_its_problem_itself() {
    for before in ["", "(declare-const unrelated Bool)\n"] {
        let text = PROOF.replacen("(\n", &format!("(\n{before}(reference \"problem.smt2\")\n"), 1);
        let files = files(&[("problem.smt2", PROBLEM)]);
        let proof = Proof::check(&Source::new("proof.cpc", text), &cpc(), &files, &mut ());
        assert_eq!(proof.report().established, Some(Established::Problem), "after {before:?}");
    }
}

#[case]
fn normalisations_and_their_near_misses() {
    for (commands, assumed, near_miss) in [
        ("(set-logic QF_LRA) (assert (< x 2))", "(< x 2/1)", "(< x 3/1)"),
        (
            "(set-logic QF_BVLRA) (assert (= ((_ extract 1 0) b) #b01))",
            "(= (extract 1 0 b) #b01)",
            "(= (extract 2 1 b) #b01)",
        ),
        ("(assert (= i (- 3)))", "(= i -3)", "(= i 3)"),
        ("(assert (= x (/ (- 2) 4)))", "(= x -1/2)", "(= x -2/1)"),
        ("(assert (= x (/ 1 0)))", "(= x (/ 1 0))", "(= x 0/1)"),
        ("(assert (= x (+ i 1 x)))", "(= x (+ (to_real i) 1/1 x))", "(= x (+ (to_real j) 1/1 x))"),
        (
            "(assert (= x (- i j x)))",
            "(= x (- (to_real (- i j)) x))",
            "(= x (- (to_real i) (- (to_real j) x)))",
        ),
        ("(assert (< i j x))", "(and (< i j) (< (to_real j) x))", "(and (< i j) (< (to_real i) x))"),
        ("(assert (= (to_real x) 1.5))", "(= x 3/2)", "(= x 1/1)"),
        ("(assert (distinct i j 0))", "(distinct i j 0)", "(distinct i j 1)"),
        ("(assert (=> p q p))", "(=> p (=> q p))", "(=> (=> p q) p)"),
        ("(assert (and (or p)))", "p", "(not p)"),
        ("(assert (= b (_ bv5 4)))", "(= b #b0101)", "(= b #b1010)"),
        ("(assert (= (bv2nat b) i))", "(= (ubv_to_int b) i)", "(= (sbv_to_int b) i)"),
        ("(assert (= \"A\" (_ char #x41)))", "(= \"A\" \"A\")", "(= \"A\" \"B\")"),
        (
            "(assert (= s (set.insert i j s)))",
            "(= s (set.insert i (set.insert j s)))",
            "(= s (set.insert j s))",
        ),
        ("(assert (let ((p q) (q p)) (=> p q)))", "(=> q p)", "(=> q q)"),
        ("(assert (or (! (< i j) :named less) q)) (assert (not less))", "(not (< i j))", "(< i j)"),
        (
            "(assert (forall ((k Int)) (! (< k i) :pattern (k))))",
            "(forall ((k Int)) (< k i))",
            "(forall ((i Int)) (< i i))",
        ),
        (
            "(assert (or (is-nil l) ((_ is cons) l)))",
            "(or (is nil l) (is cons l))",
            "(or (is cons l) (is cons l))",
        ),
        (
            "(assert (match l ((nil p) ((cons h t) (< h 0)))))",
            "(ite (is nil l) p (< (hd l) 0))",
            "(ite (is cons l) p (< (hd l) 0))",
        ),
        ("(assert (match l ((other (= other l)) (nil p))))", "(= l l)", "p"),
        ("(define-sort N () Int) (declare-fun g (N) N) (assert (= (g i) 0))", "(= (g i) 0)", "(= (g j) 0)"),
        ("(define-fun c () Real 1) (assert (< x c))", "(< x 1/1)", "(< x 0/1)"),
        (
            "(define-fun g ((k Int)) Bool (< k i)) (assert (g j))",
            "(_ (lambda ((k Int)) (< k i)) j)",
            "(_ (lambda ((i Int)) (< i i)) j)",
        ),
        (
            "(define-fun-rec g ((k Int)) Int (g (- k))) (assert p)",
            "(forall ((k Int)) (= (g k) (g (- k))))",
            "(forall ((k Int)) (= (g k) k))",
        ),
        ("(declare-const g (-> Int Int Bool)) (assert (@ (_ g (- i)) j))", "(g (- i) j)", "(g j (- i))"),
        (
            "(declare-sort g 0) (define-fun g ((k Int)) Bool p) (declare-const u g) (assert (= u u))",
            "(= u u)",
            "p",
        ),
        ("(assert p) (push 3) (assert q) (pop 1)", "p", "q"),
        ("(check-sat-assuming (q)) (assert p) (check-sat-assuming ((not q)))", "(not q)", "(and p q)"),
        ("(assert p) (check-sat) (assert q)", "p", "q"),
    ] {
        let logic_end = if commands.starts_with("(set-logic") { commands.find(')').unwrap() + 1 } else { 0 };
        let (logic, commands) = commands.split_at(logic_end);
        let problem = format!("{logic}{DECLARATIONS} {commands} (get-info :name)");
        assert_correct(&against(&problem, &format!("{DECLARATIONS} (assume h {assumed})")));
        assert_fails(
            &against(&problem, &format!("{DECLARATIONS} (assume h {near_miss})")),
            FailureKind::Assumption,
            "",
        );
    }
}

#[case]
fn reset_assertions_forgets_them() {
    let problem = "(set-option :global-declarations true) (declare-const p Bool) (assert (not p)) (reset-assertions) (assert p)";
    assert_correct(&against(problem, "(declare-const p Bool) (assume h p)"));
    assert_fails(&against(problem, "(declare-const p Bool) (assume h (not p))"), FailureKind::Assumption, "");
}

#[case]
fn a_declaration_that_disagrees_is_a_conflict() {
    let problem =
        "(declare-sort U 0) (declare-const u U) (declare-datatype Coin ((heads) (tails))) (assert false)";
    for declaration in [
        "(declare-const u Int)",
        "(declare-sort U 1)",
        "(declare-datatype U ((only)))",
        "(declare-datatype Coin ((heads)))",
        "(declare-datatype Coin ((heads) (tails) (edge)))",
        "(declare-datatype Coin ((heads (side Int)) (tails)))",
    ] {
        assert_fails(
            &against(problem, &format!("{declaration} (assume h false)")),
            FailureKind::Conflict,
            "the problem",
        );
    }
}

#[case]
fn a_proof_cannot_bring_datatypes_that_the_problem_lacks() {
    let proof = against("(assert false)", "(declare-datatype D ((wrap (inside D)))) (assume h false)");
    assert_fails(&proof, FailureKind::Forbidden, "datatype");
}

#[case]
fn a_proof_cannot_redefine_what_the_problem_means() {
    let problem = "(declare-const i Int) (assert (= i (- 1)))";
    let proof = "(declare-const - (-> Int Int)) (assume h (= i (- 1)))";
    assert_fails(&against(problem, proof), FailureKind::Assumption, "");
    let problem = "(declare-fun to_real (Int) Real) (assert (distinct (to_real 1) 1.0))";
    assert_fails(&against(problem, "(assume h (distinct 1/1 1/1))"), FailureKind::Assumption, "");
}

#[case]
fn an_included_file_can_name_the_problem() {
    let files =
        files(&[("named.eo", "(reference \"p.smt2\")"), ("p.smt2", "(declare-const p Bool) (assert p)")]);
    let mut options = Options::default();
    options.includes = vec!["named.eo".to_owned()];
    let check = |proof: &str, options: &Options| {
        Proof::check(&Source::new("proof.cpc", proof), options, &files, &mut ())
    };
    assert_correct(&check("(assume h p)", &options));
    assert_fails(&check("(assume h false)", &options), FailureKind::Assumption, "`false`");
    options.reference = Some("p.smt2".to_owned());
    assert_fails(&check("(assume h p)", &options), FailureKind::Unsupported, "second reference");
}

#[case]
fn reset_excuses_no_assumption() {
    let files = files(&[("p.smt2", "(assert unreadable)"), ("empty.eo", "")]);
    let mut options = Options::default();
    (options.includes, options.reference) = (vec!["empty.eo".to_owned()], Some("p.smt2".to_owned()));
    let proof =
        Proof::check(&Source::new("proof.cpc", "(assume h false) (reset)"), &options, &files, &mut ());
    assert_fails(&proof, FailureKind::Assumption, "`false`");
}

#[case]
fn a_name_of_the_problem_hides_no_heap_operator() {
    let proof = "(declare-const f (-> Bool Bool))
        (assume a (f sep.emp)) (assume b (not (f false))) (assume c (not sep.emp))
        (step d :rule false_intro :premises (c)) (step e :rule cong :premises (d) :args ((f sep.emp)))
        (step g :rule eq_resolve :premises (a e)) (step h :rule contra :premises (g b))";
    let rest = "(assert (not (f false))) (assert (not sep.emp))";
    for hiding in [
        "(define-fun f ((x Bool)) Bool (sep x true)) (assert (f sep.emp))",
        "(define-fun g ((x Bool)) Bool (sep x true)) (define-fun f ((x Bool)) Bool (g x)) (assert (f sep.emp))",
    ] {
        let proof = against(&format!("(set-logic HO_ALL) (declare-heap (Int Int))\n{hiding}\n{rest}"), proof);
        let report = proof.report();
        assert_eq!(report.verdict, eoscope_core::Verdict::Incomplete, "{hiding}");
        assert!(report.claim.contains("hold for sep") && report.warnings[0].location.line == 2);
    }
}

#[case]
fn a_proof_s_definitions_do_not_serve_as_the_signature_unnoticed() {
    let signature =
        "(declare-const not (-> Bool Bool)) (declare-const or (-> Bool Bool Bool) :right-assoc-nil false)";
    let problem = "(declare-const p Bool) (declare-const q Bool) (assert (or p q)) (assert p)";
    let files =
        files(&[("small.eo", signature), ("p.smt2", problem), ("and.smt2", "(assert (and true true))")]);
    let mut options = Options::default();
    options.includes = vec!["small.eo".to_owned()];
    let check = |text: &str| Proof::check(&Source::new("a.eo", text), &options, &files, &mut ());
    let lazy =
        check("(define = () or) (define lambda () or) (reference \"p.smt2\") (assume h (_ or q false))");
    assert_fails(&lazy, FailureKind::Assumption, "no assertion");
    let popped = check("(push) (declare-const and (-> Bool Bool Bool)) (reference \"and.smt2\") (pop)");
    assert_fails(&popped, FailureKind::Scope, "pop");
}

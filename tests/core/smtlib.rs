//! A problem means what SMT-LIB says: its tokens, its names, its logic, and what is refused.

use eoscope_core::{Established, FailureKind, Proof, Source, Verdict};

use crate::harness::case;
use crate::problems::{DECLARATIONS, against};
use crate::{assert_correct, assert_fails, cpc, files};

/// The problem has the first formula as an assertion, and not the second.
#[track_caller]
fn reads_as(problem: &str, right: &str, wrong: &str) {
    let proof = against(problem, &format!("(assume h {right})"));
    assert_eq!(
        (proof.report().verdict, &proof.report().warnings[..]),
        (Verdict::Correct, &[][..]),
        "{problem}: {:?}",
        proof.report().failures
    );
    assert_eq!(
        against(problem, &format!("(assume h {wrong})")).report().verdict,
        Verdict::Rejected,
        "{problem}"
    );
}

#[case]
fn names_are_kept_apart() {
    for (problem, right, wrong) in [
        // Sorts and terms.
        ("(declare-const A Bool) (define-sort A () Int) (declare-const a A) (assert A)", "A", "(not A)"),
        (
            "(declare-sort U 0) (declare-const U U) (assert (forall ((u U)) (= u U)))",
            "(forall ((u U)) (= u U))",
            "(= U U)",
        ),
        // Constructors that have the name of an operator, and do not fit.
        (
            "(declare-datatypes ((A 0) (B 0)) (((or)) ((or)))) (declare-const p Bool) (assert (or p))",
            "p",
            "(not p)",
        ),
        // Indexed identifiers and functions.
        (
            "(declare-fun bv1 (Int) (_ BitVec 2)) (assert (= (_ bv1 2) (bv1 2)))",
            "(= #b01 (bv1 2))",
            "(= (bv1 2) (bv1 2))",
        ),
        (
            "(declare-fun divisible (Int Int) Bool) (assert (divisible 2 4))",
            "(divisible 2 4)",
            "((eo::as divisible (-> Int Int Bool)) 2 3)",
        ),
        // Reserved words and quoted symbols.
        (
            "(declare-fun |!| (Bool) Bool) (declare-const p Bool) (assert (= (|!| p) (! p :note)))",
            "(= (|!| p) p)",
            "(= p p)",
        ),
        ("(declare-const p Bool) (declare-const |p:k| Bool) (assert (! p:k))", "p", "|p:k|"),
        // A local name hides a function of any sort.
        (
            "(declare-fun f (Int) Int) (declare-fun g (Int Int) Int) (assert (let ((f g)) (= (f 1) (f 2))))",
            "(= (g 1) (g 2))",
            "(= (f 1) (f 2))",
        ),
        ("(declare-const c Int) (assert (let ((d c) (c 0)) (= (as d Int) c)))", "(= c 0)", "(= 0 0)"),
        (
            "(assert (forall ((not Bool)) (not not)))",
            "(forall ((not Bool)) (not not))",
            "(forall ((not Bool)) not)",
        ),
        // Functions of one name.
        (
            "(declare-const a Int) (declare-const a Bool) (assert (as a Bool))",
            "(as a Bool)",
            "(= (as a Int) 0)",
        ),
        ("(declare-datatype D ((or) (e))) (declare-const d D) (assert (is-or d))", "(is or d)", "(is e d)"),
        // The logic says what a theory has, and what sort a numeral has.
        (
            "(set-logic QF_UF) (declare-sort Int 0) (declare-fun + (Int) Bool) (declare-const a Int) (assert (+ a))",
            "(+ a)",
            "(not (+ a))",
        ),
        (
            "(set-logic QF_SLRA) (assert (= (seq.unit 1) (seq.unit 2)))",
            "(= (seq.unit 1/1) (seq.unit 2/1))",
            "(= (seq.unit 1) (seq.unit 2))",
        ),
        // A popped name is gone.
        ("(push) (declare-const p Int) (pop) (declare-const p Bool) (assert p)", "p", "(= p 0)"),
    ] {
        reads_as(problem, right, wrong);
    }
}

#[case]
fn all_that_cvc5_proves_things_about() {
    let float = "(declare-const a Float16) (declare-const b (_ BitVec 16))";
    let field = "(define-sort F () (_ FiniteField 5)) (declare-const a F)";
    let rows = "(declare-const r (Relation Int Int))";
    for (declarations, asserted, right, wrong) in [
        (
            float,
            "(= a (_ -zero 5 11))",
            "(= a (fp #b1 #b00000 #b0000000000))",
            "(= a (fp #b0 #b00000 #b0000000000))",
        ),
        (
            float,
            "(= a (_ +oo 5 11))",
            "(= a (fp #b0 #b11111 #b0000000000))",
            "(= a (fp #b1 #b11111 #b0000000000))",
        ),
        (
            float,
            "(= a (_ NaN 5 11))",
            "(= a (fp #b0 #b11111 #b1000000000))",
            "(= a (fp #b0 #b11111 #b0000000000))",
        ),
        (
            float,
            "(= a ((_ to_fp 5 11) b))",
            "(= a (to_fp_bv 5 11 b))",
            "(= a (to_fp 5 11 roundTowardZero b))",
        ),
        (
            float,
            "(= a ((_ to_fp 5 11) RTZ b))",
            "(= a (to_fp 5 11 roundTowardZero b))",
            "(= a (to_fp_bv 5 11 b))",
        ),
        (
            field,
            "(= a (as ff-1 F) #f7m5)",
            "(and (= a (ff.value 5 4)) (= (ff.value 5 4) (ff.value 5 2)))",
            "(= a (ff.value 5 4))",
        ),
        (
            rows,
            "(set.is_empty ((_ rel.group 1 0) r))",
            "(set.is_empty (rel.group (@list 1 0) r))",
            "(set.is_empty (rel.group @list r))",
        ),
        (rows, "(= r ((_ rel.project 1 0) r))", "(= r (rel.project 1 0 r))", "(= r (rel.project 0 1 r))"),
        (
            "(declare-const n (Nullable Int))",
            "(nullable.is_null n)",
            "(is nullable.null n)",
            "(is nullable.some n)",
        ),
        ("(declare-sort U 0)", "(_ fmf.card U 2)", "(fmf.card U 2)", "(fmf.card U 3)"),
        (
            DECLARATIONS,
            "(= l ((_ update hd) (as nil (L Int)) -1))",
            "(= l (update hd (as nil (L Int)) -1))",
            "(= l (as nil (L Int)))",
        ),
        (DECLARATIONS, "(match l (((cons _ t) (= t l)) (_ p)))", "(ite (is cons l) (= (tl l) l) p)", "p"),
    ] {
        reads_as(&format!("{declarations} (assert {asserted})"), right, wrong);
    }
}

#[case]
fn a_definition_in_each_of_its_spellings() {
    let defined = "(define-fun up ((n Int)) Int (+ n 1)) (assert (< (up 0) 0))";
    let (value, constant) = ("(lambda ((n Int)) (+ n 1))", "(declare-const up (-> Int Int))");
    for proof in [
        format!("(define up () {value}) (assume h (< (up 0) 0))"),
        format!("{constant} (assume d (= up {value})) (assume h (< (up 0) 0))"),
        format!("{constant} (assume d (forall ((n Int)) (= (up n) (+ n 1))))"),
    ] {
        assert_correct(&against(defined, &proof));
        assert_fails(&against(defined, &proof.replace("n 1", "n 2")), FailureKind::Assumption, "");
    }
    let asserted = format!("(declare-fun up (Int) Int) (push) (assert (= up {value})) (assert (< (up 0) 0))");
    let proof = format!("(define up () {value}) (assume h (< (up 0) 0))");
    assert_correct(&against(&asserted, &proof));
    assert_fails(
        &against(&format!("{asserted} (pop) (assert (< (up 0) 0))"), &proof),
        FailureKind::Assumption,
        "",
    );
    reads_as("(define-fun-rec five () Int 5) (assert (= five 6))", "(= 5 6)", "(= 5 7)");
    reads_as(
        "(declare-fun f (Int) Int) (assert (= f (lambda ((n Int)) (f n))))",
        "(= f (lambda ((n Int)) (f n)))",
        "(= (f 0) 0)",
    );
}

#[case]
fn what_would_be_captured_is_left_out() {
    let captured = "(forall ((k Int)) (exists ((k Int)) (< k k)))";
    for problem in [
        "(assert (forall ((k Int)) (let ((m k)) (exists ((k Int)) (< m k)))))",
        "(assert (forall ((k Int)) (let ((m k)) (let ((n m)) (exists ((k Int)) (< n k))))))",
    ] {
        let proof = against(problem, &format!("(assume h {captured})"));
        assert_fails(&proof, FailureKind::Assumption, "");
        assert!(proof.report().warnings[0].message.contains("would capture"));
    }
    let mut options = cpc();
    (options.reference, options.reference_define_fun) = (Some("p".to_owned()), true);
    let problem =
        "(define-fun f ((m Int)) Bool (exists ((k Int)) (< m k))) (assert (forall ((k Int)) (@ f k)))";
    let proof = Source::new("proof.cpc", format!("(assume h {captured})"));
    assert_fails(
        &Proof::check(&proof, &options, &files(&[("p", problem)]), &mut ()),
        FailureKind::Assumption,
        "",
    );
    let harmless = "(assert (forall ((k Int)) (let ((m k)) (and (< m 0) (exists ((k Int)) (< 0 k))))))";
    reads_as(harmless, "(forall ((k Int)) (and (< k 0) (exists ((k Int)) (< 0 k))))", captured);
}

#[case]
fn what_cannot_be_read_matters_only_if_the_proof_needs_it() {
    for (problem, words) in [
        ("(assert (= (@var \"x\") 0))", "`@var` is not declared"),
        ("(assert (= ((_ tuple.project 0) (tuple 1)) (tuple 1)))", "tuple.project"),
        ("(assert (forall ((k Int)) (! (< k 0) :named open)))", "bound variable"),
        ("(assert (match l ((nil p))))", "no case"),
        ("(assert (= l nil))", "`as`"),
        ("(assert (= p))", "at least 2"),
        ("(assert (extract 1 0 b))", "`extract` is not declared"),
        ("(declare-sort-parameter X) (declare-const e X) (assert (= e e))", "`X`"),
        (
            "(declare-datatype D ((or (bag.union_max Int)))) (assert (= (bag.union_max (or 1)) 1))",
            "differently",
        ),
        ("(declare-fun bv-1 (Int) Int) (assert (= (_ bv-1 8) 0))", "`bv-1`"),
        ("(assert (let ((y (nullable.some 1))) (= y (as y (Nullable Int)))))", "differently"),
        ("(declare-const is-nil Bool) (assert (and is-nil p p))", "differently"),
        ("(declare-const RNE Bool) (assert (and RNE p p))", "differently"),
        ("(declare-const set.empty Bool) (assert (and set.empty p p))", "differently"),
        ("(assert (= (@ (lambda ((y Int) (y Int)) y) 1 2) 2))", "differently"),
        ("(define-fun f ((y Int) (y Int)) Int y)", "differently"),
        ("(assert (let ((k (as nil (L Int)))) (= k (as k (L Int)))))", "differently"),
        ("(define-sort K (T) (L Bool))", "differently"),
        ("(declare-const -1 Int) (assert (= -1 i))", "differently"),
        ("(declare-const /2 Int) (assert (distinct 1/2 x))", "differently"),
        ("(declare-fun f (Bool) Bool) (assert (let ((not f)) (not p)))", "differently"),
        ("(assert (let ((nil cons)) ((_ is nil) l)))", "differently"),
        ("(assert (let ((hd tl)) (= l ((_ update hd) l 1))))", "differently"),
        ("(declare-fun f (Bool) Bool) (assert (let ((@ f)) (@ p)))", "differently"),
        (
            "(declare-fun f (Bool) Bool) (assert (let ((|exists| f)) (|exists| ((_ is nil) l))))",
            "differently",
        ),
        ("(define-sort Seq (T) (Array Int T)) (declare-const a (Seq Int))", "differently"),
        ("(declare-datatype D ((abs (n Int)))) (assert (= (abs 1) (abs -1)))", "differently"),
    ] {
        let problem = format!("{DECLARATIONS} {problem} (assert p) (assert (not p))");
        let steps = "(assume a p) (assume b (not p)) (assume c false)";
        let proof = against(&problem, &format!("{steps} (step s :rule contra :premises (a b))"));
        let report = proof.report();
        assert_eq!(
            (report.verdict, report.established),
            (Verdict::Correct, Some(Established::Problem)),
            "{problem}"
        );
        assert!(report.warnings[0].message.contains("does not rest on it"));
        assert!(report.warnings[1].message.contains(words), "{:?}", report.warnings);
        assert_fails(&against(&problem, steps), FailureKind::Assumption, "`false`");
        assert_fails(&against(&problem, "(assume h q)"), FailureKind::Assumption, "`q`");
    }
}

#[case]
fn what_is_refused_by_name() {
    for (problem, kind, words) in [
        ("(set-logic QF_XYZ)", FailureKind::Unsupported, "`QF_XYZ` is not a logic"),
        ("(set-logic QF_LIALRA)", FailureKind::Unsupported, "is not a logic"),
        ("(declare-const p Bool) (set-logic QF_UF)", FailureKind::Scope, "set-logic"),
        ("(set-option :strings-alpha-card 256)", FailureKind::Unsupported, ":strings-alpha-card"),
        (
            "(set-option :global-declarations true) (reset) (push) (pop)",
            FailureKind::Scope,
            "again after `reset`",
        ),
        (
            "(assert true) (set-option :global-declarations true)",
            FailureKind::Unsupported,
            ":global-declarations",
        ),
        ("(include \"more.smt2\")", FailureKind::Unsupported, "`include`"),
        ("; a note\r(assert false)\n", FailureKind::Syntax, "bare CR"),
        ("(declare-const |a\0b| Bool)", FailureKind::Syntax, "control character"),
        ("(check-sat) (assert", FailureKind::Syntax, "cut short"),
        ("(declare-const p Bool) (declare-const p Bool)", FailureKind::Declaration, "already declared"),
        ("(define-fun not ((p Bool)) Bool p)", FailureKind::Declaration, "core theory"),
        ("(declare-const b (_ BitVec 0))", FailureKind::Syntax, "at least 1"),
        ("(assert 1)", FailureKind::IllTyped, "Bool"),
        (";\0\n```\n(assert false)\n```", FailureKind::Syntax, "character"),
    ] {
        assert_fails(&against(problem, "(assume h true)"), kind, words);
    }
    assert_correct(&against("; one\r; two\r\n(assert false)", "(assume h false)"));
}

#[case]
fn nothing_in_a_proof_bears_on_its_problem() {
    for (before, problem, assumed) in [
        ("(define not ((b Bool)) false)", "(assert (not false))", "false"),
        ("(declare-const q Bool)", "(assert q)", "q"),
        (
            "(set-option :normalize-num true)",
            "(assert (= (seq.unit 1) (seq.unit 2)))",
            "(= (seq.unit 1) (seq.unit 2))",
        ),
    ] {
        let proof = Source::new("proof.cpc", format!("{before} (reference \"p\") (assume h {assumed})"));
        assert_fails(
            &Proof::check(&proof, &cpc(), &files(&[("p", problem)]), &mut ()),
            FailureKind::Assumption,
            "",
        );
    }
}

#[case]
fn depth_and_long_chains() {
    let depth = 50_000;
    let sort = format!("{}Int{}", "(Set ".repeat(depth), ")".repeat(depth));
    let lets = format!("{}p{}", "(let ((p (not p))) ".repeat(depth), ")".repeat(depth));
    let binders = format!("{}p{}", "(forall ((x Int)) ".repeat(depth), ")".repeat(depth));
    let named: String = (0..depth).map(|n| format!("(assert (! (not n{n}) :named n{}))", n + 1)).collect();
    let problem = format!(
        "(declare-const s {sort}) (declare-const p Bool) (assert {lets}) (assert {binders})
         (assert (! p :named n0)) {named} (assert false)"
    );
    let proof = against(&problem, "(assume h false)");
    assert_correct(&proof);
    assert_eq!(proof.report().warnings, []);
}

#[case]
fn an_equation_about_a_polymorphic_symbol_is_no_definition() {
    let problem = "(set-logic HO_ALL) (declare-datatype One ((one)))
        (declare-datatype Two (par (T) ((two (left T) (right T))))) (declare-const y (Two Int))
        (assert (= left (lambda ((z (Two One))) one))) (assert (= right (lambda ((z (Two One))) one)))
        (assert (= (left y) 1))";
    assert_correct(&against(problem, "(assume h (= (left y) 1))"));
    assert_fails(&against(problem, "(assume h (= (right y) 1))"), FailureKind::Assumption, "right");
}

#[case]
fn a_definition_hides_no_sort_from_the_proof() {
    for (problem, proof) in [
        ("(define-fun Bool ((x Int)) Int x) (declare-const p Bool)", "(declare-const p Bool)"),
        (
            "(define-const U Int 7) (declare-sort U 0) (declare-const u U) (declare-const p Bool)",
            "(declare-const u U)",
        ),
    ] {
        assert_correct(&against(&format!("{problem} (assert p)"), &format!("{proof} (assume h p)")));
    }
}

#[case]
fn a_bit_vector_literal_needs_a_logic_with_bit_vectors() {
    let proof = "(assume a (not (= #b0101 #b0101)))";
    let problem = |logic| format!("(set-logic {logic}) (assert (not (= (_ bv5 4) (_ bv5 4))))");
    assert_correct(&against(&problem("QF_BV"), proof));
    assert_eq!(against(&problem("HO_UFLIA"), proof).report().verdict, Verdict::Rejected);
}

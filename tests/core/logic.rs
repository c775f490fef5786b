//! The terms of the logic: who opts in, what a refusal says, and what the claim admits to.

use eoscope_core::{FailureKind, Options, Proof, SignatureChoice, Source, Verdict};

use crate::harness::case;
use crate::{SMALL, assert_correct, assert_fails, check, check_small, cpc, files};

const OPT_IN: &str = "(set-option :terms-of-the-logic true)";

#[case]
fn a_signature_opts_in() {
    for text in
        ["(step s :rule refl :args (Int))", "(assume h (= = =))", "(declare-datatype D ((d (l eo::List))))"]
    {
        assert_correct(&check_small(text, &Options::default()));
        assert_fails(
            &check_small(&format!("{OPT_IN} {text}"), &Options::default()),
            FailureKind::IllTyped,
            "",
        );
    }
}

#[case]
fn a_sort_constructor_says_what_it_admits() {
    let text = |n: i32| {
        format!(
            "{OPT_IN} (program even ((n Int)) :signature (Int) Bool (((even n) (eo::eq (eo::zmod n 2) 0))))
             (declare-const Pairs (-> Int Type) :admits even)
             (step s :rule refl :args ((eo::var \"v\" (Pairs {n}))))"
        )
    };
    assert_correct(&check_small(&text(4), &Options::default()));
    assert_fails(&check_small(&text(3), &Options::default()), FailureKind::IllTyped, "does not admit");
    let misuse = check_small("(declare-const Pairs (-> Int Type) :admits f)", &Options::default());
    assert_fails(&misuse, FailureKind::Declaration, "must name a program");
}

#[case]
fn a_refusal_says_what_is_wrong() {
    for (term, words) in [
        (
            "(not (= (ite true) (ite true)))",
            "`(ite true)` is polymorphic: its type `(-> T T T)` still has a parameter",
        ),
        (
            "(set.all (exists ((b Bool))) (set.singleton true))",
            "`(exists ((b Bool)))` is a binder that lacks its body",
        ),
        ("(= (@list 1) (@list 2))", "`(@list 1)` is a list of terms, which is no value"),
        ("(= Int Real)", "in `(= Int Real)`, `Int` is a sort, which is no value"),
        ("(forall ((l @List)) true)", "as the type of `l`, `@List` is no sort"),
        ("(forall ((n Int)) (forall ((v (BitVec n))) true))", "in `(BitVec n)`, `n` is no literal"),
        ("(forall ((v (BitVec -2))) true)", "`(BitVec -2)` is no sort: its constructor does not admit"),
        ("(forall ((n Int)) (@const n Bool))", "is named after a term in which `n` is free"),
        ("(_ @const 0 Bool)", "`@const` lacks an index"),
        ("(eo::var (str.rev \"p\") Bool)", "whose name is no string literal"),
    ] {
        let proof = check(format!("(assume h {term})"), &cpc());
        assert_fails(&proof, FailureKind::IllTyped, words);
        assert_eq!(proof.report().failures[0].location.start, "(assume h ".len());
        let notes = proof.explain_failure(0).unwrap().notes;
        assert!(notes.iter().all(|note| !note.text.contains("version")), "{notes:?}");
    }
}

#[case]
fn the_logic_holds_however_the_signature_is_loaded() {
    let signature = eoscope_signatures::cpc();
    let (mut always, mut included) = (Options::default(), Options::default());
    always.signature = SignatureChoice::Always(signature);
    included.includes = vec!["cpc/Cpc.eo".to_owned()];
    for (name, options) in [("a.cpc", &always), ("a.eo", &always), ("a.cpc", &included), ("a.eo", &included)]
    {
        let check = |text: &str| Proof::check(&Source::new(name, text), options, &signature, &mut ());
        assert_fails(&check("(assume h (= Int Int))"), FailureKind::IllTyped, "is a sort");
        assert_fails(&check("(declare-datatype D ((d (l @List))))"), FailureKind::IllTyped, "is no sort");
        assert_eq!(check("(declare-datatype D ((d (f (-> D Bool)))))").report().verdict, Verdict::Incomplete);
    }
}

#[case]
fn the_claim_names_an_open_assumption() {
    let proof = check(
        "(assume h (and (@var \"q\" Bool) false))\n(step s :rule and_elim :premises (h) :args (1))",
        &cpc(),
    );
    let report = proof.report();
    assert_eq!((report.verdict, report.warnings[0].location.line), (Verdict::Incomplete, 1));
    assert!(report.warnings[0].message.contains("`q` is free") && report.claim.contains("universally"));
}

#[case]
fn the_claim_says_whose_rules_they_are() {
    let files = files(&[("small.eo", SMALL), ("p.smt2", "(check-sat)")]);
    let mut options = cpc();
    options.reference = Some("p.smt2".to_owned());
    let magic = "(declare-rule magic () :conclusion false) (step s :rule magic)";
    let check =
        |text: &str, options: &Options| Proof::check(&Source::new("a.cpc", text), options, &files, &mut ());
    let says_so = |proof: &Proof| {
        assert_correct(proof);
        assert_eq!(proof.report().claim.contains("brings rules of its own"), proof.report().has_own_rules);
        proof.report().has_own_rules
    };
    assert!(says_so(&check(magic, &options)));
    assert!(says_so(&check("(include \"small.eo\") (step s :rule refl :args (p))", &options)));
    assert!(!says_so(&check("(step s :rule refl :args (true))", &options)));

    options.includes = vec!["small.eo".to_owned()];
    assert!(says_so(&check(magic, &options)));
    assert!(says_so(&check(
        "(declare-const all (-> eo::List Bool Bool) :binder eo::List::cons) (assume-push h p) (step-pop s :rule discharge :premises (h))",
        &options
    )));
    assert!(!says_so(&check("(declare-const j Int) (step s :rule refl :args (j))", &options)));

    (options.includes, options.signature) = (Vec::new(), SignatureChoice::Always(eoscope_signatures::cpc()));
    assert_fails(&check(magic, &options), FailureKind::Forbidden, "cannot declare rules");
}

#[case]
fn only_a_problem_tells_a_datatype_from_a_codatatype() {
    let block = "((N 0)) (((zero) (next (before N))))) (declare-const n N)";
    let proof = format!(
        "(declare-datatypes {block} (assume h (= n (next n)))
         (step a :rule dt-cycle :args ((= (= n (next n)) false)))
         (step b false :rule eq_resolve :premises (h a))"
    );
    assert!(
        check(proof.as_str(), &cpc())
            .report()
            .claim
            .contains("if no datatype in them stands for a codatatype")
    );
    let against = |command: &str| {
        let files = files(&[("p.smt2", &format!("({command} {block} (assert (= n (next n))) (check-sat)"))]);
        let mut options = cpc();
        options.reference = Some("p.smt2".to_owned());
        Proof::check(&Source::new("a.cpc", proof.as_str()), &options, &files, &mut ())
    };
    assert_correct(&against("declare-datatypes"));
    assert!(!against("declare-datatypes").report().claim.contains("codatatype"));
    assert_fails(&against("declare-codatatypes"), FailureKind::Requirement, "the problem has codatatypes");
}

#[case]
fn a_long_ring_of_streams_has_cycles() {
    for length in [2, 40, 300] {
        let sorts: String = (0..length).map(|n| format!("(S{n} 0)")).collect();
        let constructors: String =
            (0..length).map(|n| format!("((c{n} (s{n} S{})))", (n + 1) % length)).collect();
        let around = (0..length).rev().fold("x".to_owned(), |inner, n| format!("(c{n} {inner})"));
        let text = format!(
            "(declare-datatypes ({sorts}) ({constructors})) (declare-const x S0)
             (step s :rule dt-cycle :args ((= (= x {around}) false)))"
        );
        assert_fails(&check(text, &cpc()), FailureKind::Requirement, "$dt_can_end");
    }
}

#[case]
fn a_step_under_a_heap_operator_has_a_proviso() {
    let text = "(assume h sep.emp) (step e :rule true_intro :premises (h))
        (step c :rule cong :premises (e) :args ((wand false sep.emp)))";
    let proof = check(text, &cpc());
    let report = proof.report();
    assert!(report.claim.contains("if the rules hold for wand") && report.warnings[0].location.line == 2);
}

#[case]
fn a_step_about_cycles_has_a_proviso() {
    let text = "(declare-datatype N ((zero) (next (before N)))) (declare-const n N)
        (step s :rule dt-cycle :args ((= (= n (next n)) false)))";
    assert!(check(text, &cpc()).report().claim.contains("codatatype"));
}

#[case]
fn a_constant_without_a_sort_is_part_of_a_signature() {
    let mut options = Options::default();
    options.includes = vec!["cpc/Cpc.eo".to_owned()];
    for (ty, is_own) in [("(-> @List Bool)", true), ("(-> Int Bool)", false)] {
        let source = Source::new("a.eo", format!("(declare-const k {ty})"));
        let proof = Proof::check(&source, &options, &eoscope_signatures::cpc(), &mut ());
        assert_eq!(proof.report().has_own_rules, is_own);
    }
}

#[case]
fn no_condition_of_a_signature_is_dropped() {
    let even = "(program even ((n Int)) :signature (Int) Bool (((even n) (eo::eq (eo::zmod n 2) 0))))";
    for (declaration, words) in [
        ("(declare-parameterized-const Pairs ((n Int :opaque)) Type :admits even)", "opaque"),
        ("(declare-const Pairs (-> Int Type) :admits even :admits even)", "only once"),
        (
            "(declare-rule r ((xs eo::List)) :args (xs) :conclusion true :eigenvariables xs :eigenvariables xs)",
            "only once",
        ),
    ] {
        let proof = check_small(&format!("{OPT_IN} {even} {declaration}"), &Options::default());
        assert_fails(&proof, FailureKind::Declaration, words);
    }
}

#[case]
fn a_datatype_may_not_recur_through_an_opaque_argument() {
    let verdict = |key: &str| {
        let text = format!(
            "{OPT_IN} (declare-parameterized-const Map ((K Type :opaque) (V Type :opaque)) Type)
             (declare-datatype D ((d (table (Map {key} Bool))))) (assume h false)"
        );
        check_small(&text, &Options::default()).report().verdict
    };
    assert_eq!([verdict("Int"), verdict("D")], [Verdict::Correct, Verdict::Incomplete]);
}

#[case]
fn an_open_assumption_of_the_signature_weighs_on_every_proof() {
    let files = files(&[("open.eo", "(assume open (and (@var \"x\" Bool) false))")]);
    let mut options = cpc();
    options.signature = SignatureChoice::Always(eoscope_signatures::cpc());
    options.includes = vec!["open.eo".to_owned()];
    let run = "unsat\n((assume @p1 false))\nunsat\n((step @p1 :rule and_elim :premises (open) :args (1)))";
    let proof = Proof::check(&Source::new("run.cpc", run), &options, &files, &mut ());
    assert_eq!(proof.report().verdict, Verdict::Incomplete);
}

#[case]
fn a_datatype_of_the_signature_can_hold_functions_from_one_of_the_proof() {
    let tests = "(declare-datatype Test (par (T) ((test (holds (-> T Bool))))))";
    for signature in [tests.to_owned(), format!("{tests} {OPT_IN}")] {
        let files = files(&[("tests.eo", &signature)]);
        let mut options = Options::default();
        options.includes = vec!["tests.eo".to_owned()];
        let verdict = |of: &str| {
            let text = format!("unsat\n((declare-datatype D ((d (inner (Test {of}))))) (assume @p1 false))");
            Proof::check(&Source::new("proof.cpc", text), &options, &files, &mut ()).report().verdict
        };
        assert_eq!([verdict("Bool"), verdict("D")], [Verdict::Correct, Verdict::Incomplete]);
    }
}

#[case]
fn a_binder_binds_beyond_its_second_operand_only_if_it_says_so() {
    let verdict = |attribute: &str| {
        let text = format!(
            "{OPT_IN} (declare-const fun (-> eo::List Bool Bool Bool) :binder eo::List::cons {attribute})
             (declare-rule absurd ((F Bool)) :premises (F) :conclusion false)
             (assume h (_ (fun ((v Bool)) v) (eo::var \"v\" Bool))) (step s :rule absurd :premises (h))"
        );
        check_small(&text, &Options::default()).report().verdict
    };
    assert_eq!([verdict(""), verdict(":binds-all")], [Verdict::Incomplete, Verdict::Correct]);
}

#[case]
fn a_field_is_judged_when_its_datatype_is_whole() {
    let text = format!(
        "{OPT_IN} (program plain ((T Type)) :signature (Type) Bool (((plain T) (eo::not (eo::is_ok (eo::dt_constructors T))))))
         (declare-const Box (-> Type Type) :admits plain) (declare-datatype D ((d (inner (Box D)))))"
    );
    assert_fails(&check_small(&text, &Options::default()), FailureKind::IllTyped, "(Box D)");
}

#[case]
fn a_binder_needs_its_body_even_if_its_type_hides_that() {
    let check = |attribute: &str| {
        let text = format!(
            "{OPT_IN} (declare-parameterized-const every ((xs eo::List))
               (eo::requires (eo::list_len eo::List::cons xs) 1 (-> Bool Bool)) :binder eo::List::cons {attribute})
             (step s :rule refl :args ((_ every (eo::List::cons (eo::var \"v\" Bool)))))"
        );
        check_small(&text, &Options::default())
    };
    assert_fails(&check(""), FailureKind::IllTyped, "lacks its body");
    assert_fails(&check(":binds-all"), FailureKind::Declaration, "more than two operands");
}

#[case]
fn what_a_signature_proves_before_reset_refutes_nothing() {
    let files = files(&[("reset.eo", "(assume h false) (reset)")]);
    let mut options = Options::default();
    options.includes = vec!["reset.eo".to_owned()];
    let proof =
        Proof::check(&Source::new("proof.cpc", "unsat\n((assume @p1 true))"), &options, &files, &mut ());
    assert_fails(&proof, FailureKind::NoRefutation, "never reaches");
}

#[case]
fn a_list_with_more_than_variables_binds_nothing() {
    let verdict = |members: &str| {
        let text = format!(
            "{OPT_IN} (declare-const some (-> eo::List Bool Bool) :binder eo::List::cons)
             (declare-rule absurd ((F Bool)) :premises (F) :conclusion false) (define v () (eo::var \"v\" Bool))
             (assume h (_ some (eo::List::cons {members}) true)) (step s :rule absurd :premises (h))"
        );
        check_small(&text, &Options::default()).report().verdict
    };
    let (closed, open) = (Verdict::Correct, Verdict::Incomplete);
    assert_eq!(["v", "(= v v)", "v (= v v)"].map(verdict), [closed, open, open]);
}

#[case]
fn no_proof_of_a_run_has_both_a_problem_and_the_assumptions_of_its_signature() {
    let files =
        files(&[("axiom.eo", "(assume axiom false)"), ("p.smt2", "(assert false) (check-sat) (check-sat)")]);
    let mut options = Options::default();
    options.includes = vec!["axiom.eo".to_owned()];
    let run = "unsat\n((assume @p1 false))\nunsat\n((reference \"p.smt2\") (assume @p1 false))";
    let proof = Proof::check(&Source::new("run.cpc", run), &options, &files, &mut ());
    assert_fails(&proof, FailureKind::Unsupported, "after a step");
}

#[case]
fn a_binder_does_not_bind_in_the_types_of_its_variables() {
    let check = |index: &str| {
        let text = format!(
            "(declare-const Below (-> Int Type)) (declare-const all (-> eo::List Bool Bool) :binder eo::List::cons)
             (declare-rule over ((F Bool) (xs eo::List)) :premises (F) :args (xs) :conclusion F :eigenvariables xs)
             (define n () (eo::var \"n\" Int))
             (assume-push h (_ all (eo::List::cons (eo::var \"k\" (Below {index})) n) true))
             (step s :rule over :premises (h) :args ((eo::List::cons n)))
             (step-pop t :rule close :premises (s))"
        );
        let close = "(declare-rule close ((F Bool) (G Bool)) :assumption F :premises (G) :conclusion true)";
        check_small(&format!("{close} {text}"), &Options::default()).report().verdict
    };
    assert_eq!(["3", "n"].map(check), [Verdict::Correct, Verdict::Rejected]);
}

#[case]
fn eigenvariables_must_evaluate_to_variables() {
    let verdict = |member: &str| {
        let text = format!(
            "(declare-rule over ((v Int)) :args (v) :conclusion true :eigenvariables (eo::List::cons {member}))
             (declare-rule close ((F Bool)) :assumption F :conclusion true) (assume-push h true)
             (step s :rule over :args ((eo::var \"v\" Int))) (step-pop t :rule close)"
        );
        check_small(&text, &Options::default()).report().verdict
    };
    let members = ["v", "(eo::neg v)", "(eo::List::cons v)"];
    assert_eq!(members.map(verdict), [Verdict::Correct, Verdict::Rejected, Verdict::Rejected]);
}

#[case]
fn no_binder_hides_a_variable_in_the_type_of_another() {
    let verdict = |index: &str| {
        let text = format!(
            "(declare-const Below (-> Int Type)) (declare-const all (-> eo::List Bool Bool) :binder eo::List::cons)
             (declare-parameterized-const is-zero ((T Type :implicit)) (-> T Bool))
             (declare-rule over ((F Bool) (xs eo::List)) :premises (F) :args (xs) :conclusion F :eigenvariables xs)
             (declare-rule close ((F Bool) (G Bool)) :assumption F :premises (G) :conclusion true)
             (assume-push h (all ((n Int)) (is-zero (eo::var \"k\" (Below {index})))))
             (step s :rule over :premises (h) :args ((eo::List::cons (eo::var \"n\" Int))))
             (step-pop t :rule close :premises (s))"
        );
        check_small(&text, &Options::default()).report().verdict
    };
    assert_eq!(["3", "n"].map(verdict), [Verdict::Correct, Verdict::Rejected]);
}

#[case]
fn a_binder_reads_its_list_from_the_side_of_the_constructor() {
    let verdict = |list: &str| {
        let text = format!(
            "{OPT_IN} (declare-const L Type) (declare-const none L) (declare-const holds (-> L Bool))
             (declare-const snoc (-> L L L) :left-assoc-nil none) (declare-const all (-> L Bool Bool) :binder snoc)
             (declare-rule absurd ((F Bool)) :premises (F) :conclusion false) (define x () (eo::var \"x\" L))
             (assume h (_ all {list} (holds x))) (step s :rule absurd :premises (h))"
        );
        check_small(&text, &Options::default()).report().verdict
    };
    assert_eq!(["(_ snoc none x)", "(_ snoc x none)"].map(verdict), [Verdict::Correct, Verdict::Incomplete]);
}

#[case]
fn a_datatype_may_not_recur_through_a_computed_type() {
    let signature = "(program tests ((T Type)) :signature (Type) Type (((tests T) (-> T Bool))))";
    let mut options = Options::default();
    options.includes = vec!["tests.eo".to_owned()];
    let text = "unsat ((declare-datatype W (par (T) ((w (test (tests T))))))
                       (declare-datatype D ((d (inner (W D))))) (assume h false))";
    let source = eoscope_core::Source::new("proof.cpc", text);
    let proof =
        eoscope_core::Proof::check(&source, &options, &crate::files(&[("tests.eo", signature)]), &mut ());
    assert_eq!(proof.report().verdict, Verdict::Incomplete);
}

#[case]
fn an_open_assumption_is_doubted_wherever_a_rule_generalises() {
    let verdict = |attribute: &str| {
        let text = format!(
            "(declare-rule absurd ((F Bool)) :premises (F) :conclusion false {attribute})
             (assume h (eo::var \"x\" Bool)) (step s :rule absurd :premises (h))"
        );
        let strings = "(declare-const Text Type) (declare-consts <string> Text)";
        crate::check(format!("{strings} {text}"), &Options::default()).report().verdict
    };
    assert_eq!(["", ":eigenvariables eo::List::nil"].map(verdict), [Verdict::Correct, Verdict::Incomplete]);
}

#[case]
fn a_term_that_occurs_in_its_own_type_is_given_up_at_once() {
    let text = format!(
        "{OPT_IN} (declare-parameterized-const Of ((T Type :implicit) (t T :opaque)) Type)
         (program sort () :signature (Int) Type) (declare-parameterized-const c ((n Int :opaque)) (sort n))
         (program sort ((n Int)) :signature (Int) Type (((sort n) (Of (c n)))))
         (declare-parameterized-const holds ((T Type :implicit)) (-> T Bool)) (assume h (holds (c 0)))"
    );
    assert_fails(&check_small(&text, &Options::default()), FailureKind::Limit, "wait for each other");
}

#[case]
fn nothing_is_computed_from_half_a_datatype() {
    let text =
        "(program plain ((T Type)) :signature (Type) Bool (((plain T) (eo::is_ok (eo::dt_constructors T)))))
        (declare-datatypes ((W 0) (U 0)) (((w (s (eo::define ((z (plain U))) U)))) ((u))))";
    assert_fails(&check_small(text, &Options::default()), FailureKind::Declaration, "before they are all");
    let leak = "(declare-datatypes ((A 0) (B 0)) (((a) (up (down B)))
        ((b (f (-> (eo::typeof (eo::list_nth eo::List::cons (eo::dt_constructors A) 0)) Bool))))))";
    assert_eq!(check_small(leak, &Options::default()).report().verdict, eoscope_core::Verdict::Rejected);
}

#[case]
fn a_signature_s_own_test_is_no_refutation_of_the_input() {
    let files = crate::files(&[("tested.eo", "(push) (assume t false) (pop)")]);
    let mut options = Options::default();
    options.includes = vec!["tested.eo".to_owned()];
    let proof = eoscope_core::Source::new("proof.cpc", "unsat\n((declare-const p Bool) (assume h p))");
    assert_fails(
        &eoscope_core::Proof::check(&proof, &options, &files, &mut ()),
        FailureKind::NoRefutation,
        "",
    );
}

#[case]
fn a_sort_is_found_by_the_name_that_is_written() {
    let refute = "(declare-const a S) (declare-const b S) (declare-const c S) (assume h (distinct a b c))
        (step s :rule distinct-card-conflict :args ((= (distinct a b c) false)))";
    let with =
        |definitions: &str, sort: &str| check(format!("{definitions} {}", refute.replace('S', sort)), &cpc());
    assert_correct(&with("(define N () Bool) (define N () 3)", "N"));
    for (definitions, sort) in [
        ("(define N () Bool) (define N () (Seq Int))", "(Seq Int)"),
        ("(define A () Int) (define B () Bool) (define A () 3) (define B () 3)", "A"),
        ("(declare-sort A 0) (declare-const A Int) (define B () Bool) (define B () A)", "A"),
    ] {
        assert_eq!(with(definitions, sort).report().failures[0].step.as_deref(), Some("s"), "{definitions}");
    }
    assert_fails(&with("(define N () Bool) (define N () 3)", "3"), FailureKind::IllTyped, "");
}

#[case]
fn no_step_comes_before_the_option() {
    let late = check_small(&format!("(assume-push h p) {OPT_IN}"), &Options::default());
    assert_fails(&late, FailureKind::Declaration, "before the first assumption");
}

#[case]
fn a_problem_vouches_only_for_its_own_datatypes() {
    let files = crate::files(&[
        ("induction.eo", "(declare-rule empty ((T Type)) :args (T) :conclusion false :inductive)"),
        ("p.smt2", "(declare-const p Bool) (assert p)"),
    ]);
    let mut options = Options::default();
    (options.includes, options.reference) = (vec!["induction.eo".to_owned()], Some("p.smt2".to_owned()));
    let text = "(declare-datatype S ((c (tl S)))) (step s :rule empty :args (S))";
    let proof =
        eoscope_core::Proof::check(&eoscope_core::Source::new("a.cpc", text), &options, &files, &mut ());
    assert!(proof.report().claim.contains("codatatype"), "{:?}", proof.report());
}

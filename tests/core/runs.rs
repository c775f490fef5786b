//! A solver's whole output: each proof is checked, against its own query, and the claim names those.

use eoscope_core::{FailureKind, Options, Proof, SignatureChoice, Source, Verdict};

use crate::harness::case;
use crate::problems::against;
use crate::{assert_correct, assert_fails, check, cpc, files};

const GOOD: &str = "(\n(assume @p1 false)\n)\n";
const BAD: &str = "(\n(step @p1 false :rule nothing)\n)\n";

fn queries(proof: &Proof) -> (&[usize], &[usize]) {
    assert_correct(proof);
    (&proof.report().proved_queries, &proof.report().unproved_queries)
}

#[case]
fn answers_and_queries_go_in_step() {
    let problem = "(declare-const p Bool) (assert p) (check-sat)
                   (push) (assert (not p)) (check-sat) (pop)
                   (check-sat-assuming (false))";
    let second = "unsat\n(\n(declare-const p Bool) (assume a p) (assume b (not p)) (step c :rule contra :premises (a b))\n)\n";
    let third = "unsat\n(\n(assume a false)\n)\n";
    assert!(
        against(problem, &format!("sat\n{second}{third}"))
            .report()
            .claim
            .contains("query 2, 3 of the problem's 3")
    );
    assert!(against(problem, third).report().claim.contains("query 3 of"));
    assert_fails(&against(problem, &format!("{second}sat\n{third}")), FailureKind::Assumption, "(not p)");
    assert_fails(&against(problem, &format!("sat\n{second}{second}")), FailureKind::Assumption, "(not p)");
    assert_fails(
        &against(problem, &format!("sat\n{second}{third}{third}")),
        FailureKind::Assumption,
        "only 3",
    );
    let mixed = "unsat\n(\n(assume a (not p)) (assume b false)\n)";
    assert_fails(&against(problem, mixed), FailureKind::Assumption, "false");
}

#[case]
fn other_output_is_passed_over_and_no_proof_is() {
    for other in [
        "success\n",
        "(\nunsat\nsat\n)\n",
        "(\n)\n",
        "(error \"a line\nunsat\nin a message\")\n",
        "\"an echo\nsat\n\"\n",
        "(\n(define-fun step ((n Int)) Int (step n))\n)\n",
        "((x 1) (y #b0))\n",
        "global::totalTime = 3ms\nsat::conflicts = { a: 1 }\n",
        "(:name \"cvc5\")\n",
    ] {
        let run = format!("{other}unsat\n{other}{GOOD}{other}sat\n{other}unsat\n{other}");
        assert_eq!(queries(&check(format!("{run}{GOOD}{other}"), &cpc())), (&[1, 3][..], &[][..]), "{other}");
        assert_fails(&check(format!("{run}{BAD}"), &cpc()), FailureKind::UnknownRule, "nothing");
    }
    let exits = format!("unsat\n(\n(assume a false)\n(exit)\n)\nunsat\n{BAD}");
    assert_fails(&check(exits, &cpc()), FailureKind::UnknownRule, "nothing");
    let bare = "unsat\n(assume a false)\nunsat\n(step s false :rule nothing)";
    assert_fails(&check(bare, &cpc()), FailureKind::UnknownRule, "nothing");
    for hidden in
        ["noise (step s false :rule nothing)", "(noise (assume @p1 false))", "noise (step s :rule|nothing|)"]
    {
        assert_fails(&check(format!("unsat\n{GOOD}{hidden}"), &cpc()), FailureKind::Syntax, "nothing after");
    }
    assert_fails(&check(format!("unsat\n{GOOD}sat\n{GOOD}"), &cpc()), FailureKind::NotAProof, "not `unsat`");
}

#[case]
fn the_claim_names_the_queries_without_a_proof() {
    let problem = "(assert false) (check-sat) (check-sat) (check-sat)";
    let proof = against(problem, &format!("unsat\nunsat\n{GOOD}{GOOD}unsat\n"));
    assert_eq!(queries(&proof), (&[2][..], &[1, 3][..]));
    assert!(proof.report().claim.contains("Query 2 is proved, and query 1, 3 is not"));
}

#[case]
fn a_numbered_proof_does_not_slide_to_a_later_query() {
    let problem = "(check-sat) (assert false) (check-sat) (check-sat)";
    assert_eq!(queries(&against(problem, &format!("unsat\n{GOOD}"))), (&[2][..], &[][..]));
    for after in [format!("unsat {GOOD}"), "sat\n".to_owned()] {
        assert_fails(&against(problem, &format!("unsat\n{GOOD}{after}")), FailureKind::Assumption, "false");
    }
}

#[case]
fn nothing_of_a_proof_outlives_it() {
    let first = "unsat\n(\n(set-option :normalize-num true) (declare-const p Bool) (assume a false)\n)\n";
    assert_correct(&check(
        format!("{first}unsat\n(\n(assume a (= (div 1 1) 1)) (assume b false)\n)"),
        &cpc(),
    ));
    assert_fails(
        &check(format!("{first}unsat\n(\n(assume a p)\n)"), &cpc()),
        FailureKind::UnknownSymbol,
        "`p`",
    );
}

#[case]
fn thousands_of_queries() {
    let count = 5_000;
    let query = |n| format!("(push) (declare-const p{n} Bool) (assert (and p{n} false)) (check-sat) (pop)");
    let proof = |n| {
        format!(
            "unsat\n(\n(declare-const p{n} Bool) (assume a (and p{n} false)) (step s :rule and_elim :premises (a) :args (1))\n)\n"
        )
    };
    let problem: String = (0..count).map(query).collect();
    let all = against(&problem, &(0..count).map(proof).collect::<String>());
    assert_eq!(queries(&all).0.len(), count);
    assert!(all.report().claim.contains("query 1 to 5000 of"));
    assert_eq!(queries(&against(&problem, &proof(count - 1))).0, [count]);
}

#[case]
fn a_proof_may_be_as_python_prints_bytes() {
    let proof = r#"b'(\n(declare-const |it\'s \xc3\xa9| Bool)\n(assume @p1 (and |it\'s \xc3\xa9| false))\n(step @p2 false :rule and_elim :premises (@p1) :args (1))\n)\n'"#;
    for text in [format!("{proof}\n"), format!("```\n{proof}\n```")] {
        assert_correct(&check(text.as_str(), &cpc()));
        assert_fails(
            &check(text.replace("and_elim", "nothing"), &cpc()),
            FailureKind::UnknownRule,
            "nothing",
        );
    }
    for damaged in [&proof[..proof.len() - 1], &proof.replace("xc3", "xg3"), &format!("{proof} {proof}")] {
        assert_eq!(check(damaged, &cpc()).report().verdict, Verdict::Rejected, "{damaged}");
    }
}

#[case]
fn the_proofs_of_a_run_are_of_one_problem() {
    let problem = "(assert false) (check-sat) (check-sat)";
    let files = files(&[("a.smt2", problem), ("b.smt2", problem)]);
    let run = |second: &str| {
        let proof = |path: &str| format!("unsat\n((reference \"{path}\") (assume @p1 false))\n");
        Proof::check(&Source::new("run.cpc", proof("a.smt2") + &proof(second)), &cpc(), &files, &mut ())
    };
    assert_eq!(queries(&run("a.smt2")).0, [1, 2]);
    assert!(run("a.smt2").report().claim.contains("`a.smt2`, which the input itself names"));
    assert!(!against(problem, GOOD).report().claim.contains("names"));
    assert_fails(&run("b.smt2"), FailureKind::Unsupported, "second reference");
}

#[case]
fn a_trusted_step_is_needed_if_its_own_proof_rests_on_it() {
    let trusting = "unsat\n((step @p1 :rule trust :args (true)) (step @p2 :rule trust :args (false)))\n";
    let proof = check(format!("{trusting}unsat\n{GOOD}"), &cpc());
    assert_eq!(Vec::from_iter(proof.report().trusted.iter().map(|step| step.needed)), [false, true]);
}

#[case]
fn a_proof_before_its_answer_needs_that_to_be_unsat() {
    assert_correct(&check(format!("{GOOD}unsat\n"), &cpc()));
    assert_fails(&check(format!("{GOOD}sat\nunsat\n"), &cpc()), FailureKind::NotAProof, "not `unsat`");
}

#[case]
fn a_definition_with_the_name_of_a_sort_ends_with_its_proof() {
    let proof = |commands| format!("unsat\n((declare-sort U 0) {commands} (assume @p1 false))\n");
    let run = proof("(define U () 7)") + &proof("(declare-const a 7)");
    assert_fails(&check(run, &cpc()), FailureKind::IllTyped, "`7`");
}

#[case]
fn a_proof_cannot_opt_in_for_its_signature() {
    let mut options = Options::default();
    options.signature = SignatureChoice::None;
    let commands = "(set-option :terms-of-the-logic true) (assume @p1 false)";
    assert_fails(&check(format!("unsat\n({commands})"), &options), FailureKind::Forbidden, "opt in");
    assert!(check(commands, &options).report().has_own_rules);
    assert_correct(&check(format!("unsat\n({commands})"), &cpc()));
}

#[case]
fn much_other_output_is_passed_over() {
    for other in ["(a)", "((\n"] {
        assert_correct(&check(format!("unsat\n{GOOD}{}", other.repeat(200_000)), &cpc()));
    }
}

#[case]
fn a_problem_that_the_signature_names_is_claimed_as_it_was_checked() {
    let run = |reference: &str, text: String| {
        let signature =
            format!("(program blur ((F Bool)) :signature (Bool) Bool (((blur F) true))) {reference}");
        let problem = "(push) (assert false) (check-sat) (pop) (check-sat) (assert false) (check-sat)";
        let files = files(&[("named.eo", &signature), ("p.smt2", problem)]);
        let mut options = Options::default();
        options.includes = vec!["named.eo".to_owned()];
        Proof::check(&Source::new("run.cpc", text), &options, &files, &mut ())
    };
    let plain = "(reference \"p.smt2\")";
    assert_eq!(queries(&run(plain, format!("unsat\n{GOOD}"))).0, [1]);
    for later in [format!("unsat\nunsat\n{GOOD}"), format!("unsat\n{GOOD}sat\nunsat\n{GOOD}")] {
        assert_fails(&run(plain, later), FailureKind::Unsupported, "serves one proof");
    }
    let blurred = run("(reference \"p.smt2\" blur)", format!("unsat\n{GOOD}"));
    assert!(blurred.report().claim.contains("normalises"));
}

#[case]
fn the_problem_says_which_answers_are_those_of_queries() {
    let problem =
        "(assert false) (get-timeout-core) (check-sat) (get-timeout-core-assuming (true)) (check-sat)";
    let core = "unsat\n(\nfalse\n)\n";
    let both = against(problem, &format!("{core}unsat\n{GOOD}{core}unsat\n{GOOD}"));
    assert_eq!(queries(&both), (&[1, 2][..], &[][..]));
    assert_eq!(
        queries(&against(problem, &format!("{core}unsat\n{core}unsat\n{GOOD}"))),
        (&[2][..], &[1][..])
    );
    assert_eq!(queries(&against(problem, &format!("unsat\n{GOOD}"))), (&[1][..], &[][..]));
    let surplus = against("(assert false) (check-sat)", &format!("unsat\n{GOOD}unsat\n"));
    assert_fails(&surplus, FailureKind::Assumption, "only 1");
}

#[case]
fn an_error_that_may_stand_for_an_answer_leaves_no_query_misnamed() {
    let problem = "(declare-const f (_ FiniteField 7)) (assert (= f #f3m7)) (get-timeout-core) (check-sat)
                   (assert false) (check-sat) (check-sat)";
    let run = |first: &str| against(problem, &format!("{first}\nsat\nunsat\nunsat\n{GOOD}"));
    assert_eq!(queries(&run("(error \"of something else\")\nsat")), (&[3][..], &[2][..]));
    assert_fails(&run("(error \"no cores\")"), FailureKind::NotAProof, "too few answers");
}

#[case]
fn neither_a_fence_nor_a_line_break_hides_a_step() {
    for run in [
        format!("sat\nunsat\n{BAD}(\n~~~\n)\nunsat\n{GOOD}"),
        format!("A run:\n{BAD}```\nunsat\n{GOOD}```\n"),
        format!("unsat\n{GOOD}proof: ((step s false :rule\nnothing))\n"),
    ] {
        assert_eq!(check(run.as_str(), &cpc()).report().verdict, Verdict::Rejected, "{run}");
    }
}

#[case]
fn global_declarations_count_only_if_they_are_set_before_the_logic() {
    let (option, logic) = ("(set-option :global-declarations true)", "(set-logic ALL)");
    let rest = "(push 1) (define-fun-rec f () Bool false) (pop 1) (check-sat)";
    let proof = "(assume h (= f false))";
    assert_correct(&against(&format!("{option} {logic} {rest}"), proof));
    assert_fails(&against(&format!("{logic} {option} {rest}"), proof), FailureKind::Scope, "disagree");
}

#[case]
fn what_only_looks_like_an_answer_or_a_command_shifts_nothing() {
    let problem = "(push) (assert false) (check-sat) (simplify sat) (check-sat) (pop) (check-sat)";
    let run = |other: &str| against(problem, &format!("unsat\n{GOOD}{other}\nunsat\nsat\n"));
    assert_fails(&run("sat"), FailureKind::Assumption, "only 3");
    for other in ["|x\nsat\n|", "(\nprogram\nstep\n)"] {
        assert_eq!(queries(&run(other)), (&[1][..], &[2][..]), "{other}");
    }
    let fenced = format!("unknown (INCOMPLETE)\n```\nunsat\nunsat\n{GOOD}```\n");
    assert_eq!(queries(&check(fenced, &cpc())), (&[3][..], &[2][..]));
}

#[case]
fn a_problem_that_the_proof_names_says_what_to_expect_too() {
    let problem = "(push) (assert false) (check-sat) (get-timeout-core) (check-sat) (pop) (check-sat)";
    let run = "unsat\n((reference \"p.smt2\") (assume @p1 false))\nunsat\n(\n)\nunsat\nsat\n";
    let proof = Proof::check(&Source::new("run", run), &cpc(), &files(&[("p.smt2", problem)]), &mut ());
    assert_eq!(queries(&proof), (&[1][..], &[2][..]));
}

#[case]
fn a_proof_cannot_pop_a_level_of_its_signature() {
    let mut options = cpc();
    options.includes = vec!["open.eo".to_owned()];
    let files = files(&[
        ("open.eo", "(push) (declare-const a Bool) (declare-const b Bool)"),
        ("p.smt2", "(declare-const p Bool) (assert (or p (not p)))"),
    ]);
    let text = "(pop) (define or ((a Bool) (b Bool)) false) (reference \"p.smt2\") (assume h false)";
    assert_fails(
        &Proof::check(&Source::new("proof.eo", text), &options, &files, &mut ()),
        FailureKind::Scope,
        "pop",
    );
}

#[case]
fn an_error_counts_wherever_it_stands() {
    let problem = "(check-sat-assuming (false)) (check-sat) (check-sat-assuming (false))";
    for run in [
        format!("unsat\n(error \"x\")\n{GOOD}unsat\n"),
        format!("unsat\n{GOOD}success (error \"x\")\nunsat\n"),
        format!("```\nunsat\n{GOOD}```\n(error \"x\")\n```\nunsat\n```\n"),
    ] {
        assert_fails(&against(problem, &run), FailureKind::NotAProof, "too few answers");
    }
    let problem = "(check-sat) (check-sat) (check-sat) (check-sat-assuming (false))";
    let moved = against(problem, &format!("{GOOD}(error \"x\")\nunsat\nsat\n"));
    assert_fails(&moved, FailureKind::NotAProof, "too few answers");
}

#[case]
fn a_problem_that_is_named_too_late_to_number_the_proof_is_refused() {
    let problem = files(&[("p.smt2", "(assert false) (get-timeout-core) (check-sat) (check-sat)")]);
    let run = "unsat\n(\n)\nunsat\n((reference \"p.smt2\") (assume @p1 false))\nunsat\n";
    let proof = Proof::check(&Source::new("run", run), &cpc(), &problem, &mut ());
    assert_fails(&proof, FailureKind::NotAProof, "get-timeout-core");
}

#[case]
fn no_answer_counts_twice() {
    assert_eq!(queries(&check("unsat\n(\nassume a false)\nunsat\n", &cpc())), (&[1][..], &[2][..]));
}

#[case]
fn a_signature_cannot_pop_the_problem_that_it_names() {
    let mut options = cpc();
    (options.signature, options.includes) =
        (SignatureChoice::Always(eoscope_signatures::cpc()), vec!["s.eo".to_owned()]);
    let files = files(&[
        ("s.eo", "(push) (declare-const j Bool) (declare-const k Bool) (reference \"p.smt2\") (pop)"),
        (
            "p.smt2",
            "(declare-const p Bool) (assert (=> p (forall ((x Int)) true))) (assert (forall ((x Int)) true))",
        ),
    ]);
    let text = "(define = () =>) (define lambda () forall) (declare-const p Bool) (assume a p)";
    assert_fails(
        &Proof::check(&Source::new("proof", text), &options, &files, &mut ()),
        FailureKind::Scope,
        "pop",
    );
}

#[case]
fn a_macro_of_the_signature_hides_no_intensional_symbol() {
    let mut options = Options::default();
    (options.includes, options.reference) = (vec!["s.eo".to_owned()], Some("p.smt2".to_owned()));
    let signature = "(declare-const not (-> Bool Bool)) (declare-const box (-> Bool Bool) :intensional)
        (define diamond ((F Bool)) (not (box (not F))))
        (declare-rule contra ((F Bool)) :premises (F (not F)) :conclusion false)
        (declare-parameterized-const = ((T Type :implicit)) (-> T T Bool))";
    let problem = "(declare-const a Bool) (define-fun b () Bool (diamond a)) (assert b) (assert (not b))";
    let files = files(&[("s.eo", signature), ("p.smt2", problem)]);
    let text = "(declare-const b Bool) (assume u b) (assume v (not b)) (step z :rule contra :premises (u v))";
    let proof = Proof::check(&Source::new("proof", text), &options, &files, &mut ());
    assert_eq!(proof.report().verdict, Verdict::Incomplete, "{:?}", proof.report().failures);
    assert!(proof.report().warnings[0].message.contains("box"));
}

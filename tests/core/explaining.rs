//! Going on after failures, and what can be asked of a checked proof. The wording of each kind of failure is
//! in the command line's snapshots.

use eoscope_core::{DefinitionKind, FailureKind, Options, Proof, Source, StepStatus, TermText};

use crate::harness::case;
use crate::{assert_fails, check_small};

fn going_on(text: &str) -> Proof {
    let mut options = Options::default();
    options.keep_going = true;
    check_small(text, &options)
}

fn highlighted(term: &TermText) -> Vec<&str> {
    term.pieces().into_iter().filter(|piece| piece.is_highlighted).map(|piece| piece.text).collect()
}

#[case]
fn checking_goes_on_with_stated_conclusions() {
    let proof = going_on(
        "(step stated p :rule refl :args (1))
         (step uses-stated (and p) :rule all :premises (stated))
         (step silent :rule nonsense :premises (stated))
         (step uses-silent (and q) :rule all :premises (silent))
         (step uses-blocked :rule all :premises (uses-silent))
         (define broken () (not undeclared))
         (assume-push local broken)
         (step-pop closes :rule discharge :premises (stated))",
    );
    use StepStatus::{Blocked, Checked, Failed};
    assert_eq!(
        (0..proof.len()).map(|it| proof.status(it)).collect::<Vec<_>>(),
        [Failed, Checked, Failed, Blocked, Checked, Blocked, Blocked]
    );
    let kinds: Vec<_> = proof.report().failures.iter().map(|it| (it.kind, it.location.line)).collect();
    assert_eq!(
        kinds,
        [(FailureKind::Conclusion, 1), (FailureKind::UnknownRule, 3), (FailureKind::UnknownSymbol, 6)]
    );
    assert_eq!((proof.premises(2), proof.discharges(6)), (&[0][..], Some(5)));
    assert_eq!(proof.report().established, None);
}

#[case]
fn a_place_counts_characters() {
    let location = going_on("(assume h p)\n(assume |é| (not zz))").report().failures[0].location.clone();
    assert_eq!(
        (location.line, location.column, location.end_column, location.end - location.start),
        (2, 18, 20, 2)
    );
}

#[case]
fn the_clash_is_highlighted_where_it_is() {
    let proof = going_on(
        "(declare-rule twin ((A Bool)) :args ((or A A (not A))) :conclusion A) (step s :rule twin :args ((or p p (not q))))",
    );
    assert_fails(&proof, FailureKind::Match, "`A` cannot be both `p` and `q`");
    let input = &proof.explain(0).unwrap().inputs[0];
    let before = |term: &TermText| {
        term.pieces().iter().take_while(|it| !it.is_highlighted).map(|it| it.text).collect::<String>()
    };
    assert_eq!([before(&input.pattern), before(&input.actual)], ["(or A A (not ", "(or p p (not "]);
}

#[case]
fn a_difference_far_down_a_long_list_is_shown() {
    let list = |odd| format!("(or {0}{odd} {0})", "p ".repeat(5000));
    let proof = going_on(&format!("(step s (= {0} {0}) :rule refl :args ({1}))", list("q"), list("r")));
    let facts = proof.explain(0).unwrap().facts;
    assert_eq!([highlighted(&facts[0].term), highlighted(&facts[1].term)], [["q", "q"], ["r", "r"]]);
    assert!(facts[0].term.text.len() < 100);
}

#[case]
fn a_good_step_unfolds_call_by_call() {
    let proof = going_on("(step s :rule split-last :args ((or p q)))");
    let explanation = proof.explain(0).unwrap();
    assert_eq!(
        (explanation.substitution[0].param.as_str(), explanation.substitution[0].value.text.as_str()),
        ("C", "(or p q)")
    );
    let outer = proof.unfold(explanation.calls[0].inside.unwrap()).unwrap();
    assert_eq!((outer.missed.len(), outer.case.unwrap().0.text.as_str()), (1, "($last (or F Fs))"));
    assert_eq!(
        (outer.calls[0].call.text.as_str(), outer.calls[0].result.as_ref().unwrap().text.as_str()),
        ("($last (or q))", "q")
    );
    assert_eq!(proof.unfold(outer.calls[0].inside.unwrap()).unwrap().calls, []);
}

#[case]
fn a_long_chain_of_stuck_calls_shows_both_ends() {
    let proof = going_on(&format!(
        "(step s :rule split-last :args ({}r{}))",
        "(_ or p ".repeat(100),
        ")".repeat(100)
    ));
    assert_fails(&proof, FailureKind::Stuck, "no case matches `($last r)`");
    let explanation = proof.explain(0).unwrap();
    assert_eq!((explanation.chain.len() + explanation.omitted_calls, explanation.missed.len()), (101, 2));
}

#[case]
fn names_fold_and_expand_and_a_huge_tree_prints() {
    let towers: String = (1..200).map(|n| format!("(define @t{n} () (=> @t{0} @t{0}))", n - 1)).collect();
    let unnamed = format!("{}p{}", "(eo::define ((p (or p p))) ".repeat(200), ")".repeat(200));
    let proof = going_on(&format!("(define @t0 () (not p)) {towers} (assume a @t199) (assume b {unnamed})"));
    let term = &proof.explain(0).unwrap().facts[0].term;
    assert_eq!(term.text, "(=> @t198 @t198)");
    assert_eq!(
        proof.expand(term.pieces().iter().find_map(|it| it.fold).unwrap()).unwrap().text,
        "(=> @t197 @t197)"
    );
    assert!(proof.step(1).unwrap().conclusion.unwrap().len() < 400);
    assert!(proof.conclusion(1).unwrap().len() < 10_000);
}

#[case]
fn an_applied_binder_keeps_its_parentheses() {
    let proof = going_on(
        "(declare-const fun (-> eo::List Bool (-> Int Bool)) :binder eo::List::cons) (assume h (_ (fun ((x Int)) p) i))",
    );
    assert_eq!(proof.step(0).unwrap().conclusion.unwrap(), "(_ (fun ((x Int)) p) i)");
}

#[case]
fn trusted_steps_have_their_comments_and_say_if_they_matter() {
    let proof = going_on(
        "; spare\n(step a :rule guess :args (p))\n; trust\n; THEORY\n(step b :rule guess :args (q))\n(step c :rule all :premises (b))",
    );
    let trusted: Vec<_> =
        proof.report().trusted.iter().map(|it| (it.step.as_str(), it.comment.as_str(), it.needed)).collect();
    assert_eq!(trusted, [("a", "spare", false), ("b", "trust\nTHEORY", true)]);
}

#[case]
fn steps_are_found_by_subterm_and_rules_in_the_catalogue() {
    let proof =
        going_on("(define fi () (f i)) (assume a (= fi 1)) (assume b p) (step c :rule all :premises (a b))");
    assert_eq!(proof.steps_containing("(f i)"), Some(vec![0, 2]));
    assert_eq!(proof.steps_containing("(f fi)"), Some(vec![]));
    assert_eq!(proof.steps_containing("(f"), None);
    let entry = proof.catalogue().into_iter().find(|entry| entry.name == "split-last").unwrap();
    assert_eq!(
        (entry.kind, entry.comment.as_str()),
        (DefinitionKind::Rule, "The last disjunct of a clause is true or false.")
    );
    let conclusion = proof.definition(entry.definition).unwrap().conclusion.unwrap();
    let program = conclusion.pieces().into_iter().find(|piece| piece.text == "$last").unwrap().link.unwrap();
    assert_eq!(proof.definition(program).unwrap().cases.len(), 2);
}

#[case]
fn a_column_counts_characters_however_long_the_line() {
    for length in [0, 340, 1023, 1024, 5000] {
        let line = format!("(declare-const |{}| Bool) (assume h ", "→".repeat(length));
        let proof = Proof::check(
            &Source::new("long.cpc", format!("; é\n{line}nothing)")),
            &Options::default(),
            &(),
            &mut (),
        );
        let location = &proof.report().failures[0].location;
        assert_eq!((location.line, location.column as usize), (2, line.chars().count() + 1));
    }
}

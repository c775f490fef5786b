//! The worker's answers, on real proofs.

mod common;

use common::{Ticker, document, listed};
use eoscope_core::{Verdict, Workspace};
use eoscope_web::examples::EXAMPLES;
use eoscope_web::graph::{Action, Point, export};
use eoscope_web::protocol::{Filter, Only};
use eoscope_web::session::{Checked, Checks, Session, workspace};
use eoscope_web::sharing::{Extent, Offer};
use eoscope_web::verdict;
use eoscope_web::work::{BuiltIn, Document, Work};

fn written(text: &str) -> Work<Vec<u8>> {
    Work::new(Document { path: "proof.cpc".to_owned(), content: text.into() })
}

fn check(path: &str) -> Session {
    Session::check(Work::new(document(path)), &Ticker::default())
}

fn step(session: &Session, id: &str) -> usize {
    session.find_step(id.to_owned(), 0).unwrap()
}

fn step_at(session: &Session, line: u32, column: u32) -> Option<usize> {
    session.checked.step_at(session.details(0)?.row.step.location.file, line, column)
}

#[test]
fn each_example_gets_its_verdict_and_fails_at_most_once() {
    for example in &EXAMPLES {
        let mut work = Work::new(document(example.proof));
        work.files.extend(example.signature.map(document));
        example.problem.into_iter().for_each(|problem| work.set_problem(document(problem)));
        assert!(example.problem.is_some() || example.signature.is_some(), "{}", example.proof);
        let summary = Session::check(work, &Ticker::default()).summary();
        assert_eq!(summary.verdict, example.verdict, "{}: {:?}", example.proof, summary.failures);
        assert_eq!(summary.failure_count, usize::from(example.verdict == Verdict::Rejected));
    }
}

#[test]
fn the_assumptions_must_come_from_the_problem() {
    let (right, wrong) = (document("socrates.smt2"), document("budget.smt2"));
    let blank = Document { content: b" \n".to_vec(), ..wrong.clone() };
    for (problem, expected) in
        [(right, Verdict::Correct), (wrong, Verdict::Rejected), (blank, Verdict::Correct)]
    {
        let mut work = Work::new(document("socrates.cpc"));
        work.set_problem(problem);
        assert_eq!(Session::check(work, &Ticker::default()).summary().verdict, expected);
    }
}

#[test]
fn progress_is_reported_and_every_step_is_tallied() {
    let host = Ticker::default();
    let session = Session::check(Work::new(document("pigeons.cpc")), &host);
    assert!(host.progress.get().steps > 1000 && host.progress.get().fraction > 0.5);
    let tallies = session.checked.tallies();
    assert_eq!(tallies.iter().map(|tally| tally.steps).sum::<usize>(), session.summary().steps);
    assert!(tallies.iter().all(|tally| tally.millis >= 10.0 * tally.steps as f64));
}

#[test]
fn filters_combine_and_windows_stop_at_the_end() {
    let mut session = check("wrong-premise.cpc");
    let only = |only| Filter { only, ..Filter::default() };
    let last = step(&session, "@p26");
    assert_eq!(listed(&mut session, only(Only::Unused)), ["@p2"]);
    assert_eq!(listed(&mut session, only(Only::PremisesOf(last))), ["@p25", "@p18", "@p11"]);
    let filter = Filter { rule: Some("cong".to_owned()), text: " @P1 ".to_owned(), ..Filter::default() };
    assert_eq!(listed(&mut session, filter), ["@p14"]);
    assert_eq!(session.rows(Filter::default(), last, 1000).rows.len(), 1);
}

#[test]
fn a_question_about_a_step_that_is_gone_has_no_answer() {
    let mut session = check("socrates.cpc");
    assert_eq!(session.details(99), None);
    assert_eq!(session.explore(Action::UnfoldUses(99)), None);
    assert_eq!(session.rows(Filter { only: Only::UsesOf(99), ..Filter::default() }, 0, 9).total, 0);
    assert_eq!([step_at(&session, 0, 0), step_at(&session, 9999, 1)], [None, None]);
}

#[test]
fn a_cursor_anywhere_on_the_line_of_a_step_means_that_step() {
    let text = "(declare-const |é| Bool)\n  (assume a |é|) (assume b |é|)  \n";
    let session = Session::check(written(text), &Ticker::default());
    assert_eq!(
        [1, 16, 18, 99].map(|column| step_at(&session, 2, column)),
        [Some(0), Some(0), Some(1), Some(1)]
    );
    assert_eq!(step_at(&session, 1, 3), None);
}

#[test]
fn arrow_keys_follow_the_edges() {
    let mut session = check("socrates.cpc");
    let drawing = session.explore(Action::Open(0)).unwrap().drawing;
    let towards = |id, y| drawing.towards(step(&session, id), Point { x: 0.0, y });
    assert_eq!(towards("@p5", -1.0), Some(step(&session, "@p4")));
    assert_eq!(towards("@p5", 1.0), Some(step(&session, "@p6")));
    assert_eq!(towards("@p15", 1.0), None);
}

#[test]
fn exports_tell_hidden_premises_from_hidden_uses() {
    let mut session = check("pigeons.cpc");
    let drawing = session.explore(Action::Open(900)).unwrap().drawing;
    for file in [export::svg(&drawing), export::dot(&drawing)] {
        assert!(file.contains("hidden premise") && file.contains("hidden use"));
    }
}

#[test]
fn a_verdict_says_what_it_rests_on() {
    let meaning = verdict::meaning(&check("hole.cpc").summary());
    assert!(meaning.starts_with("1 step taken on trust; the conclusion rests on 1. "));
}

#[test]
fn a_search_is_by_name_unless_nothing_has_that_name_or_a_term_is_asked_for() {
    let mut session = check("congruence.cpc");
    let mut search = |text: &str, as_term| {
        listed(&mut session, Filter { text: text.to_owned(), as_term, ..Filter::default() })
    };
    assert_eq!(search("(= a b)", false), ["@p1"]);
    assert!(!search("a", false).contains(&"@p1".to_owned()) && search("a", true).contains(&"@p1".to_owned()));
    assert!(search("(no such term", false).is_empty());
}

#[test]
fn the_catalogue_puts_the_most_used_rule_first() {
    let catalogue = check("congruence.cpc").checked.catalogue(String::new(), 1);
    let first: Vec<_> = catalogue.entries.iter().map(|it| (it.entry.name.as_str(), it.uses)).collect();
    assert_eq!(first, [("cong", 6)]);
    assert!(catalogue.total > 100);
}

#[test]
fn the_verdict_and_the_filters_count_alike() {
    let summary = |text: &str| Session::check(written(text), &Ticker::default()).summary();
    let steps = "(assume a true) (step b :rule nothing) (step c :rule symm :premises (b))";
    let blocked = summary(steps);
    assert_eq!((blocked.counts.failed, blocked.counts.blocked), (1, 1));
    assert_eq!(verdict::meaning(&blocked), "1 failure, and 1 blocked step that could not be checked.");
    assert!(verdict::facts(&blocked).starts_with("2 steps + 1 assumption · "));
    assert_eq!(verdict::all(blocked.counts), "2 + 1");
    assert_eq!(verdict::meaning(&summary("(define x () y)")), "1 failure outside the steps.");
    let both = summary(&format!("(define x () y) {steps}"));
    assert!(verdict::meaning(&both).starts_with("2 failures (1 outside the steps), "));
}

fn follow(offer: &Offer) -> Session {
    let opened = workspace::unpack(Workspace::from_fragment(offer.fragment.as_ref().unwrap()).unwrap());
    Session::check(opened.work, &Ticker::default())
}

#[test]
fn each_offer_has_the_steps_that_it_names() {
    let session = check("socrates.cpc");
    let offers = session.share(session.summary().last);
    assert_eq!(offers.chosen, Extent::Whole);
    let deeper = (0..12).map(|depth| session.share_slice(step(&session, "@p15"), depth).unwrap());
    for offer in deeper.chain([offers.whole, offers.deep.unwrap().offer, offers.step.unwrap()]) {
        let summary = follow(&offer).summary();
        assert_eq!((summary.failure_count, Some(summary.steps)), (0, offer.steps));
        let is_open = summary.warnings.iter().any(|warning| warning.message.contains("free"));
        assert!(summary.verdict == Verdict::Correct || is_open, "{:?}", summary.warnings);
    }
    assert_eq!((session.share(Some(99)).step, session.share_slice(99, 1)), (None, None));
}

#[test]
fn a_failure_is_shared_as_the_deepest_slice_that_has_a_short_link() {
    let link =
        |at: u64| format!("(step s{at} :rule symm :premises (s{})) ; {}\n", at - 1, at.pow(5) % 99_991);
    let chain: String = (1..2500).map(link).collect();
    let text = format!("(assume s0 (= 1 2))\n{chain}(step bad false :rule symm :premises (s2499))");
    let session = Session::check(written(&text), &Ticker::default());
    let bad = step(&session, "bad");
    let offers = session.share(Some(bad));
    let length = |depth| session.share_slice(bad, depth).unwrap().fragment.unwrap().len();
    assert_eq!(offers.chosen, Extent::Deep);
    assert!(length(offers.depth()) <= 8000 && length(offers.depth() + 1) > 8000);
    assert!(offers.whole.size(0).ends_with("may cut"));
    assert_eq!(follow(&offers.deep.unwrap().offer).summary().failure_count, 1);
    assert_eq!(session.share(Some(bad - 1)).chosen, Extent::Whole);
}

#[test]
fn a_later_check_counts_every_step_and_sees_every_change() {
    let (mut checks, host) = (Checks::default(), Ticker::default());
    let mut work = Work::new(document("budget.cpc"));
    work.set_problem(document("budget.smt2"));
    let first = checks.check(work.clone(), &host);
    work.proof.content.push(b'\n');
    let second = checks.check(work.clone(), &host);
    let steps = |session: &Session| Vec::from_iter(session.checked.tallies().iter().map(|it| it.steps));
    assert_eq!((second.summary().verdict, steps(&second)), (Verdict::Correct, steps(&first)));

    let mut other_problem = work.clone();
    other_problem.set_problem(Document { content: b"(assert true)".to_vec(), ..document("budget.smt2") });
    let mut no_signature = work.clone();
    no_signature.settings.built_in = BuiltIn::Never;
    for changed in [other_problem, no_signature] {
        assert_eq!(checks.check(changed, &host).summary().verdict, Verdict::Rejected);
        assert_eq!(checks.check(work.clone(), &host).summary().verdict, Verdict::Correct);
    }
}

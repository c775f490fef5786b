//! A check that goes on from a saved place gives what a fresh one gives.

use std::collections::BTreeMap;

use eoscope_core::{Observer, Options, Proof, Rechecker, Source, StepEvent, Verdict};
use fastrand::Rng;

use crate::harness::case;
use crate::{PROBLEM, PROOF, SMALL, cpc, files};

/// The rules and echoes of a whole check, put together as a caller would.
#[derive(Default)]
struct Events {
    seen: Vec<String>,
    saved: Vec<String>,
    skipped: usize,
}

impl Observer for Events {
    fn step(&mut self, step: &StepEvent<'_>) {
        self.seen.push(step.rule().unwrap_or_default().to_owned());
    }

    fn echo(&mut self, text: &str) {
        self.seen.push(text.to_owned());
    }

    fn saved(&mut self) {
        self.saved = self.seen.clone();
    }

    fn resumed(&mut self) {
        (self.seen, self.skipped) = (self.saved.clone(), self.saved.len());
    }
}

struct Twins {
    options: Options,
    checker: Rechecker<BTreeMap<String, Vec<u8>>>,
    events: Events,
}

impl Twins {
    fn new(options: Options, pairs: &[(&str, &str)]) -> Self {
        Self { checker: Rechecker::new(options.clone(), files(pairs)), options, events: Events::default() }
    }

    /// Checks in both ways. Gives the verdict, and how many events were taken over.
    #[track_caller]
    fn check(&mut self, name: &str, text: &str) -> (Verdict, usize) {
        let (source, mut events) = (Source::new(name, text), Events::default());
        (self.events.seen, self.events.skipped) = Default::default();
        let again = self.checker.check(&source, &mut self.events);
        let fresh = Proof::check(&source, &self.options, self.checker.files(), &mut events);
        let steps = |proof: &Proof| {
            Vec::from_iter((0..proof.len()).map(|step| (proof.step(step), proof.premises(step).to_vec())))
        };
        assert_eq!(again.report(), fresh.report(), "{text}");
        assert_eq!(steps(&again), steps(&fresh), "{text}");
        assert_eq!(self.events.seen, events.seen, "{text}");
        (again.report().verdict, self.events.skipped)
    }
}

fn edited(text: &str, rng: &mut Rng) -> String {
    const PIECES: [&str; 12] = [
        "",
        " ",
        ")",
        "(",
        ";",
        "|",
        "1",
        "\n(exit)\n",
        "\n(echo \"e\")\n",
        "\n(assume-push @p0 false)\n",
        "\n(declare-rule r () :conclusion false)\n",
        "\n)\nunsat\n(\n",
    ];
    // Most edits are near the end, and many between two commands.
    let place = text.len() - rng.usize(..=text.len() >> rng.clone().usize(..7));
    let start = if rng.bool() { text[..place].rfind('\n').unwrap_or(0) } else { place };
    let end = text.len().min(start + rng.usize(..3));
    format!("{}{}{}", &text[..start], PIECES[rng.usize(..PIECES.len())], &text[end..])
}

#[case]
fn a_verdict_after_an_edit_is_that_of_a_fresh_check() {
    let mut rng = Rng::with_seed(17);
    let bare = PROOF.trim_start_matches("unsat\n(\n").trim_end().strip_suffix(')').unwrap();
    let (mut resumed, mut accepted) = (0, 0);
    for (original, has_problem, keep_going) in
        [(PROOF, false, true), (PROOF, true, true), (bare, true, false), (bare, false, true)]
    {
        let mut options = cpc();
        (options.reference, options.keep_going) = (has_problem.then(|| "p.smt2".to_owned()), keep_going);
        let (mut twins, mut text) = (Twins::new(options, &[("p.smt2", PROBLEM)]), original.to_owned());
        for _ in 0..30 {
            let (verdict, skipped) = twins.check("proof.cpc", &text);
            resumed += usize::from(skipped > 0);
            accepted += usize::from(skipped > 0 && verdict == Verdict::Correct);
            text = match rng.usize(..4) {
                0 => original.to_owned(),
                1 => edited(&text, &mut rng),
                _ => edited(original, &mut rng),
            };
        }
    }
    assert!(resumed >= 30 && accepted >= 5, "{resumed} checks were resumed, and {accepted} of them accepted");
}

fn under_an_assumption(end: &str) -> String {
    let steps: String = (0..200).map(|step| format!("(step s{step} :rule same :premises (h))\n")).collect();
    format!("(assume-push h false)\n{steps}{end}")
}

fn with_rules() -> Twins {
    let rules = format!(
        "{SMALL} (echo \"loaded\") (declare-rule same ((F Bool)) :premises (F) :conclusion F)
        (declare-rule drop ((F Bool)) :assumption F :conclusion true)"
    );
    let mut options = Options::default();
    options.includes = vec!["rules.eo".to_owned()];
    Twins::new(options, &[("rules.eo", &rules)])
}

#[case]
fn a_scope_that_is_open_at_the_saved_place_stays_open() {
    let mut twins = with_rules();
    assert_eq!(twins.check("a.cpc", &under_an_assumption("(step-pop t :rule drop)")), (Verdict::Correct, 0));
    let (verdict, skipped) = twins.check("a.cpc", &under_an_assumption(""));
    assert!(verdict == Verdict::Rejected && skipped > 180, "{skipped}");
}

#[case]
fn the_saved_place_follows_the_edits() {
    let (mut twins, text) = (with_rules(), under_an_assumption("(step-pop t :rule drop)"));
    twins.check("a.cpc", &text);
    assert_eq!(twins.check("a.cpc", &text.replace("s100 ", "x ")), (Verdict::Correct, 0));
    let (_, skipped) = twins.check("a.cpc", &text.replace("s100 ", "y "));
    assert!((90..=102).contains(&skipped), "{skipped}");
    assert_eq!(twins.check("b.cpc", &text), (Verdict::Correct, 0));
}

#[case]
fn an_edit_after_the_saved_place_may_change_the_signature() {
    let declarations: String = (0..200).map(|number| format!("(declare-const p{number} Bool)\n")).collect();
    let text = format!("(assume h (not false))\n{declarations}");
    let mut twins = Twins::new(cpc(), &[]);
    assert_eq!(twins.check("a.cpc", &text), (Verdict::Correct, 0));
    assert_eq!(
        twins.check("a.cpc", &format!("{text}(declare-rule r () :conclusion true)")),
        (Verdict::Rejected, 0)
    );
}

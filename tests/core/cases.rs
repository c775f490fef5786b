//! Runs the `.cases` files. The text before the first marker precedes every case. A marker is `;; pass: name`,
//! `;; incomplete: name`, `;; fail: name` or `;; fail KIND: name`.

use std::collections::BTreeSet;

use eoscope_core::{
    Batch, DefinitionKind, FailureKind, Options, Proof, Signature, SignatureChoice, Source, Verdict,
};
use include_dir::{Dir, include_dir};

use crate::harness::case;
use crate::{SMALL, check, cpc, files};

static LANGUAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/language");
static LOGIC: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/logic");
static RULES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/rules");

pub struct Case {
    pub name: String,
    pub expected: &'static str,
    pub text: String,
}

fn cases(folder: &'static Dir<'static>) -> Vec<Case> {
    let mut cases = Vec::new();
    for file in folder.files() {
        let text = file.contents_utf8().unwrap();
        let mut parts = text.split("\n;; ");
        let preamble = parts.next().unwrap();
        for part in parts {
            let (marker, body) = part.split_once('\n').unwrap();
            let (expected, name) = marker.split_once(": ").unwrap();
            cases.push(Case {
                name: format!("{}: {name}", file.path().display()),
                expected,
                text: format!("{preamble}\n{body}"),
            });
        }
    }
    assert!(!cases.is_empty());
    cases
}

pub fn rule_cases() -> Vec<Case> {
    cases(&RULES)
}

fn fares_as_expected(case: &Case, proof: &Proof) -> bool {
    let (report, failure) = (proof.report(), proof.report().failures.first());
    match case.expected {
        "pass" => report.verdict == Verdict::Correct,
        "incomplete" => report.verdict == Verdict::Incomplete,
        // The last step fails, and not through a slip in its text.
        "fail" => failure.is_some_and(|failure| {
            let is_slip = matches!(
                failure.kind,
                FailureKind::Syntax | FailureKind::UnknownSymbol | FailureKind::UnknownRule
            );
            let is_last = proof.step(proof.len() - 1).is_some_and(|last| {
                case.text[last.location.end..]
                    .lines()
                    .all(|line| line.trim().is_empty() || line.trim().starts_with(';'))
            });
            report.verdict == Verdict::Rejected
                && !is_slip
                && failure.index == Some(proof.len() - 1)
                && is_last
        }),
        other => failure.is_some_and(|failure| Some(failure.kind.as_str()) == other.strip_prefix("fail ")),
    }
}

fn run(cases: &[Case], batch: &Batch<'_>, name: &str, mut each: impl FnMut(&Case, &Proof)) {
    let mut wrong = Vec::new();
    for case in cases {
        let proof = batch.check(&Source::new(name, case.text.as_str()), &mut ());
        if !fares_as_expected(case, &proof) {
            let failure = proof.report().failures.first().map(|it| (it.kind, it.message.clone()));
            wrong.push(format!(
                "{}: expected {}, got {:?} {failure:?}",
                case.name,
                case.expected,
                proof.report().verdict
            ));
        }
        each(case, &proof);
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[case]
fn language() {
    let (mut options, files) = (Options::default(), files(&[("small.eo", SMALL)]));
    options.includes = vec!["small.eo".to_owned()];
    run(&cases(&LANGUAGE), &Batch::new(options, &files), "case.eo", |_, _| {});
}

#[case]
fn the_terms_of_the_logic() {
    run(&cases(&LOGIC), &Batch::new(cpc(), &()), "case.cpc", |_, _| {});
}

#[case]
fn an_excerpt_of_the_signature_gives_the_verdicts_of_the_whole() {
    let mut all = rule_cases();
    all.extend(cases(&LOGIC));
    let (whole, mut accepted) = (Batch::new(cpc(), &()), 0);
    for case in &all {
        let excerpt = eoscope_signatures::cpc_excerpt(case.text.as_bytes());
        let mut options = Options::default();
        let files = vec![("excerpt", &*excerpt.leak())].leak();
        options.signature = SignatureChoice::Fallback(Signature::new("cpc", &["excerpt"], files, ""));
        let (ours, source) =
            (check(case.text.as_str(), &options), Source::new("proof.cpc", case.text.as_str()));
        let theirs = whole.check(&source, &mut ());
        // Only the whole has an edition for older solvers.
        let is_older = theirs.source("cpc/strings/cvc5-1.3.eo").is_some();
        let said = |proof: &Proof| (proof.report().verdict, proof.report().claim.clone());
        assert!(is_older || said(&ours) == said(&theirs), "{}", case.name);
        accepted += usize::from(ours.report().verdict == Verdict::Correct);
    }
    assert!(accepted > 400, "{accepted}");
}

#[case]
fn every_built_in_rule_has_a_step_that_passes_and_one_that_fails() {
    let (mut passing, mut failing) = (BTreeSet::new(), BTreeSet::new());
    run(&rule_cases(), &Batch::new(cpc(), &()), "case.cpc", |case, proof| {
        let rule = |index| proof.rule(index).map(str::to_owned);
        match case.expected.starts_with("fail") {
            true => failing.extend(proof.len().checked_sub(1).and_then(rule)),
            false => passing.extend((0..proof.len()).filter_map(rule)),
        }
    });
    let proof = check("(assume h true)", &cpc());
    let rules: Vec<_> =
        proof.catalogue().into_iter().filter(|entry| entry.kind == DefinitionKind::Rule).collect();
    let untested: Vec<_> = rules
        .iter()
        .map(|rule| &rule.name)
        .filter(|&name| !passing.contains(name) || !failing.contains(name))
        .collect();
    assert!(untested.is_empty(), "{untested:?}");
    let is_sorry = |rule: &&eoscope_core::Entry| proof.definition(rule.definition).unwrap().is_sorry;
    assert_eq!(rules.iter().filter(is_sorry).map(|rule| rule.name.as_str()).collect::<Vec<_>>(), ["trust"]);
    assert_eq!(proof.report().warnings, []);
}

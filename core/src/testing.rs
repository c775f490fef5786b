//! Runs the tests of a signature, and finds what none of them reaches.
//!
//! A test begins at a line `;; pass: name`, `;; incomplete: name`, `;; fail: name` or `;; fail KIND: name`. It
//! is checked on its own, after the text before the first test. A line that begins with `;!` is part of the
//! test too, although every other checker takes it for a comment.

use std::collections::{BTreeMap, BTreeSet};

use eoscope_kernel::syntax::{FileId, Span};
use serde::{Deserialize, Serialize};

use crate::input::lines;
use crate::{Batch, FailureKind, Files, Location, Options, Proof, Source, StepStatus, Verdict};

/// How one test fared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TestOutcome {
    /// The text after the colon.
    pub name: String,
    /// The line that begins it.
    pub location: Location,
    /// What happened instead of what it expects, unless it succeeded.
    pub problem: Option<String>,
}

/// A part of the signature that the tests leave out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gap {
    /// What is missing.
    pub kind: GapKind,
    /// The rule or the program.
    pub name: String,
    /// The rule's name, or the case.
    pub location: Location,
}

/// What a [`Gap`] lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GapKind {
    /// No step with this rule passes.
    NeverPasses,
    /// No step with this rule fails.
    NeverFails,
    /// No call takes this case of a program.
    NeverTaken,
}

/// A file, an offset in it, and what can be missing there.
type Key = (String, usize, GapKind);

/// Runs test files under the same options, and adds up what they reach.
pub struct TestRun<'a> {
    batch: Batch<'a>,
    files: &'a (dyn Files + Sync),
    targets: BTreeMap<Key, Gap>,
    reached: BTreeSet<Key>,
}

pub(crate) struct Test<'a> {
    /// Where its marker begins and ends, and where its text ends.
    pub marker: (usize, usize),
    pub end: usize,
    pub expected: &'a str,
    name: &'a str,
}

impl<'a> TestRun<'a> {
    /// A run with no tests so far.
    pub fn new(options: &Options, files: &'a (dyn Files + Sync)) -> Self {
        let options = Options { notes_cases: true, keep_going: false, ..options.clone() };
        Self { batch: Batch::new(options, files), files, targets: BTreeMap::new(), reached: BTreeSet::new() }
    }

    /// Runs the tests of one file. Only those that succeed count as reaching anything.
    pub fn run(&mut self, source: &Source) -> Vec<TestOutcome> {
        let (tests, bytes) = (tests(source.bytes()), source.bytes());
        let Some(preamble) = tests.first().map(|first| first.marker.0) else { return Vec::new() };
        let (mut outcomes, mut has_targets) = (Vec::new(), false);
        for test in &tests {
            // Earlier tests leave their line breaks, so that a failure has the line that it has in the file.
            let mut text = bytes[..preamble].to_vec();
            text.extend(lines(&bytes[preamble..test.marker.0]).flat_map(|_| b" \n"));
            let start = text.len();
            for line in lines(&bytes[test.marker.0..test.end]) {
                text.extend(line.strip_prefix(b";!").map_or(line.to_vec(), |rest| [b"  ", rest].concat()));
            }
            let proof = self.batch.check(&Source::new(source.name(), text), &mut ());
            let problem = judge(test.expected, &proof, start);
            if !has_targets {
                self.add_targets(&proof, preamble);
                has_targets = problem.is_none();
            }
            if problem.is_none() {
                self.add_reached(&proof, preamble);
            }
            let marker = Span { file: FileId::MAIN, start: test.marker.0 as u32, end: test.marker.1 as u32 };
            outcomes.push(TestOutcome {
                name: test.name.to_owned(),
                location: source.locate(marker),
                problem,
            });
        }
        outcomes
    }

    /// What no test has reached so far, by file and place.
    pub fn gaps(&self) -> Vec<Gap> {
        self.targets
            .iter()
            .filter(|(key, _)| !self.reached.contains(key))
            .map(|(_, gap)| gap.clone())
            .collect()
    }

    /// How many gaps of this kind there would be without any test.
    pub fn total(&self, kind: GapKind) -> usize {
        self.targets.values().filter(|gap| gap.kind == kind).count()
    }

    /// `None` for what a test declares for itself.
    fn key(&self, proof: &Proof, preamble: usize, span: Span, kind: GapKind) -> Option<Key> {
        let (index, start) = (span.file.0 as usize, span.start as usize);
        let name = proof.sources[index].name();
        let file = if (1..=proof.built_in_files).contains(&index) {
            name.to_owned()
        } else {
            self.files.identity(name)
        };
        (index > 0 || start < preamble).then_some((file, start, kind))
    }

    fn add_targets(&mut self, proof: &Proof, preamble: usize) {
        let env = proof.env.borrow();
        let rules: BTreeSet<u32> = env.rules.iter().map(|rule| rule.program.0).collect();
        let hidden: BTreeSet<u32> =
            env.rules.iter().filter_map(|rule| Some(rule.eigenvariables?.0)).collect();
        for (id, program) in (0..).zip(&env.eval.programs).filter(|(id, _)| !hidden.contains(id)) {
            let Some(symbol) = env.eval.store.symbol(program.symbol) else { continue };
            let kinds: &[_] = if rules.contains(&id) {
                &[GapKind::NeverPasses, GapKind::NeverFails]
            } else {
                &[GapKind::NeverTaken]
            };
            for (case, &kind) in
                program.cases.iter().flatten().flat_map(|it| kinds.iter().map(move |k| (it, k)))
            {
                let Some(key) = self.key(proof, preamble, case.span, kind) else { continue };
                let name = env.eval.store.names.text(symbol.name).into_owned();
                self.targets.entry(key).or_insert_with(|| Gap {
                    kind,
                    name,
                    location: proof.locate(case.span),
                });
            }
        }
    }

    fn add_reached(&mut self, proof: &Proof, preamble: usize) {
        let env = proof.env.borrow();
        let steps = proof.steps.records.iter().filter_map(|step| {
            let name = env.eval.store.symbol(env.eval.program(env.rule(step.rule?).program).symbol)?.span?;
            Some((
                name,
                if step.status == StepStatus::Failed { GapKind::NeverFails } else { GapKind::NeverPasses },
            ))
        });
        let cases = env.eval.reached.iter().flatten().map(|&case| (case, GapKind::NeverTaken));
        let keys: Vec<_> =
            steps.chain(cases).filter_map(|(span, kind)| self.key(proof, preamble, span, kind)).collect();
        self.reached.extend(keys);
    }
}

pub(crate) fn tests(bytes: &[u8]) -> Vec<Test<'_>> {
    let (mut tests, mut start) = (Vec::<Test<'_>>::new(), 0);
    for line in lines(bytes) {
        let marker =
            std::str::from_utf8(line).ok().and_then(|line| line.strip_prefix(";; ")?.split_once(':'));
        if let Some((expected, name)) = marker
            && matches!(
                expected.split(' ').collect::<Vec<_>>()[..],
                ["pass" | "incomplete" | "fail"] | ["fail", _]
            )
        {
            tests.last_mut().into_iter().for_each(|last| last.end = start);
            let marker = (start, start + line.trim_ascii_end().len());
            tests.push(Test { marker, end: bytes.len(), expected, name: name.trim() });
        }
        start += line.len();
    }
    tests
}

/// What is wrong with the outcome of the test that begins at `start`, if anything is.
fn judge(expected: &str, proof: &Proof, start: usize) -> Option<String> {
    let (report, source) = (proof.report(), &proof.sources[0]);
    let is_blank = |from: usize| {
        let mut lexer = eoscope_kernel::syntax::Lexer::new(source.bytes(), FileId::MAIN);
        lexer.seek(from.min(source.bytes().len()) as u32);
        lexer.peek_byte().is_none()
    };
    if is_blank(start) {
        return Some("the test is empty".to_owned());
    }
    let Some(failure) = report.failures.first() else {
        return match (expected, report.verdict) {
            ("pass", Verdict::Correct) | ("incomplete", Verdict::Incomplete) => None,
            (_, verdict) => Some(format!("expected `{expected}`, but the verdict is `{}`", verdict.as_str())),
        };
    };
    let (place, kind) = (&failure.location, failure.kind.as_str());
    let is_own = place.file == source.name() && place.start >= start;
    let last_step = failure.index.and_then(|index| proof.step(index)).filter(|it| is_blank(it.location.end));
    let is_slip = matches!(
        failure.kind,
        FailureKind::Syntax
            | FailureKind::UnknownSymbol
            | FailureKind::UnknownRule
            | FailureKind::UnknownPremise
            | FailureKind::Limit
    );
    let complaint = match expected.strip_prefix("fail").map(str::trim) {
        Some(_) if !is_own => "the failure is not in the test",
        Some("") if is_slip => {
            "a slip in the text does not count as a failure unless the test names its kind"
        }
        Some("") if last_step.is_none() => "it is not the last step that fails",
        Some("") => return None,
        Some(wanted) if wanted == kind => return None,
        Some(_) => "the failure is of another kind",
        None => "it fails",
    };
    let (file, line, column, message) = (&place.file, place.line, place.column, &failure.message);
    Some(format!("expected `{expected}`, but {complaint}: {file}:{line}:{column}: {kind}: {message}"))
}

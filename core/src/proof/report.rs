//! The verdict, with its failures and its trusted steps.

use eoscope_kernel::check::StepRecord;
use eoscope_kernel::elab::{Dialect, Environment};
use eoscope_kernel::fault::{Error, Fault};
use eoscope_kernel::syntax::{FileId, Span};
use eoscope_kernel::term::{Role, StepId};
use serde::{Deserialize, Serialize};

use super::{Proof, claim};
use crate::input::Run;
use crate::{Established, FailureKind, Location, Source, StepKind, StepStatus, Verdict};

/// The summary of a check.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// How much was shown, if the verdict is `correct` or `incomplete`.
    pub established: Option<Established>,
    /// The same in a sentence, which also names the signature. Without it, that nothing was shown.
    pub claim: String,
    /// The name of the built-in signature, if that is all there was. Otherwise `custom` or, if nothing was
    /// included and no rule declared, `none`.
    pub signature: String,
    /// Whether the claim rests on rules, programs or symbols that the input itself declared or included.
    #[serde(default)]
    pub has_own_rules: bool,
    /// The queries that the proofs refute, counted from 1: those of the problem or, without one, the solver's answers.
    #[serde(default)]
    pub proved_queries: Vec<usize>,
    /// The queries that the solver answered `unsat` without a proof. Nothing is established about them.
    #[serde(default)]
    pub unproved_queries: Vec<usize>,
    /// The number of `step` and `step-pop` commands that were read.
    pub steps: usize,
    /// In the order of the text. Steps that an earlier failure blocked are not among them.
    pub failures: Vec<Failure>,
    /// The steps whose rule is marked `:sorry`.
    pub trusted: Vec<TrustedStep>,
    /// What was ignored, replaced or doubted.
    pub warnings: Vec<Warning>,
    /// How often each program was called, for those that were.
    pub program_calls: Vec<(String, u64)>,
}

/// Why the verdict is `rejected` or `unknown`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// Its kind.
    pub kind: FailureKind,
    /// One sentence. [`Proof::explain_failure`] has more.
    pub message: String,
    /// The name of the step, if it is a step that fails.
    pub step: Option<String>,
    /// The name of that step's rule.
    pub rule: Option<String>,
    /// The number of that step.
    pub index: Option<usize>,
    /// The narrowest text that is at fault.
    pub location: Location,
}

/// A step that is taken on trust.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TrustedStep {
    /// Its name.
    pub step: String,
    /// Its number.
    pub index: usize,
    /// The comment lines just above it, where cvc5 says what it could not prove.
    pub comment: String,
    /// What the guide says of the kind of step that the comment names.
    #[serde(default)]
    pub meaning: Option<String>,
    /// Whether the conclusion depends on it.
    pub needed: bool,
    /// Its command.
    pub location: Location,
}

/// Something that was ignored, replaced or doubted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// One sentence.
    pub message: String,
    /// Its place.
    pub location: Location,
}

impl Report {
    /// All but the failures and the trusted steps, which need a [`Proof`].
    pub(super) fn of(run: &Run, sources: &[Source]) -> Self {
        let (checked, state) = (&run.checked, &run.checked.state);
        let is_step = |step: &&StepRecord| matches!(step.kind, StepKind::Step | StepKind::StepPop);
        let signature_files = state.origins[1..].iter().filter(|it| it.0 == Dialect::Signature).count();
        let signature = match run.built_in {
            Some((signature, files)) if files == signature_files => signature.name,
            None if state.env.rules.is_empty() && signature_files == 0 => "none",
            _ => "custom",
        };
        let is_refuted = checked.claim.as_ref().is_some_and(|claim| claim.established != Established::Steps);
        let numbers =
            |queries: &[usize]| queries.iter().filter(|_| is_refuted).map(|query| query + 1).collect();
        Self {
            verdict: checked.verdict,
            established: checked.claim.as_ref().map(|claim| claim.established),
            claim: claim::sentence(run, signature),
            proved_queries: numbers(&run.proved),
            unproved_queries: numbers(&run.unproved),
            signature: signature.to_owned(),
            has_own_rules: checked.claim.as_ref().is_some_and(|claim| claim.has_own_rules),
            steps: state.steps.records.iter().filter(is_step).count(),
            failures: Vec::new(),
            trusted: Vec::new(),
            warnings: warnings(run, sources),
            program_calls: program_calls(&state.env),
        }
    }
}

fn warnings(run: &Run, sources: &[Source]) -> Vec<Warning> {
    let env = &run.checked.state.env;
    let replaced = |&span| ("the built-in signature is used in place of this file".to_owned(), span);
    let ignored = |&span: &Span| {
        let keyword = &sources[span.file.0 as usize].bytes()[span.start as usize..span.end as usize];
        (format!("`{}` means nothing here, and is ignored", String::from_utf8_lossy(keyword)), span)
    };
    let doubts = run.checked.doubts.iter().map(|&doubt| claim::warning(doubt, &env.eval.store));
    let unmatched =
        run.checked.state.unmatched.iter().filter(|_| run.checked.claim.is_some()).map(|(_, error)| {
            let message =
                "this is no assertion as the problem was read, but the refutation does not rest on it";
            (message.to_owned(), error.span().unwrap_or_default())
        });
    let all = run
        .replaced
        .iter()
        .map(replaced)
        .chain(doubts)
        .chain(unmatched)
        .chain(env.ignored.iter().map(ignored));
    all.map(|(message, span)| Warning { message, location: sources[span.file.0 as usize].locate(span) })
        .collect()
}

fn program_calls(env: &Environment) -> Vec<(String, u64)> {
    let store = &env.eval.store;
    let of_rules: rustc_hash::FxHashSet<_> =
        env.rules.iter().flat_map(|rule| rule.eigenvariables.into_iter().chain([rule.program])).collect();
    let calls = env.eval.programs.iter().filter(|program| program.calls > 0).filter_map(|program| {
        let symbol = store.symbol(program.symbol)?;
        let is_program = matches!(symbol.role, Role::Program(id) if !of_rules.contains(&id));
        is_program.then(|| (store.names.text(symbol.name).into_owned(), program.calls))
    });
    calls.collect()
}

impl Proof {
    pub(super) fn failures(&self) -> Vec<Failure> {
        let failure = |(error, step): &(Error, Option<StepId>)| {
            let span = error.span().unwrap_or_default();
            let diagnosis = self.explaining(|explainer| explainer.diagnose(error.fault(), span, *step));
            let index = step.map(|step| step.0 as usize);
            let rule = match error.fault() {
                Fault::UnknownRule(name) => Some(self.name(*name)),
                _ => index.and_then(|index| self.rule(index)),
            };
            Failure {
                kind: diagnosis.kind,
                message: diagnosis.message,
                step: index.map(|index| self.id(index).to_owned()),
                rule: rule.map(str::to_owned),
                index,
                location: self.locate(span),
            }
        };
        self.faults.iter().map(failure).collect()
    }

    pub(super) fn warn_of_unread(&mut self, unread: Vec<Error>) {
        for error in unread {
            let span = error.span().unwrap_or_default();
            let reason = self.explaining(|explainer| explainer.diagnose(error.fault(), span, None).message);
            let message = format!("this cannot be read, so the proof cannot rest on it: {reason}");
            self.report.warnings.push(Warning { message, location: self.locate(span) });
        }
    }

    /// What [`Self::conclusion_step`] is to all steps, for each proof of a run.
    fn conclusions(&self) -> impl Iterator<Item = usize> {
        let proof = |step: &StepRecord| match step.span.file {
            FileId::MAIN => self.starts.partition_point(|&start| start <= step.span.start),
            _ => 1,
        };
        let mut first = 0;
        self.steps.records.chunk_by(move |a, b| proof(a) == proof(b)).map(move |steps| {
            first += steps.len();
            first - steps.len() + steps.iter().rposition(StepRecord::refutes).unwrap_or(steps.len() - 1)
        })
    }

    pub(super) fn trusted_steps(&self) -> Vec<TrustedStep> {
        let needed = std::cell::LazyCell::new(|| self.steps.needed(0, self.conclusions()));
        let trusted =
            self.steps.records.iter().enumerate().filter(|(_, step)| step.status == StepStatus::Trusted);
        trusted
            .map(|(index, step)| (index, step, self.comment_above(step.span)))
            .map(|(index, step, comment)| TrustedStep {
                step: self.id(index).to_owned(),
                index,
                meaning: self.kind_of_trust(&comment),
                comment,
                needed: needed[index],
                location: self.locate(step.span),
            })
            .collect()
    }
}

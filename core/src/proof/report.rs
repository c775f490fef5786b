//! The verdict, with its failures and its trusted steps.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::Proof;
use crate::check::{Remark, State};
use crate::elab::{Dialect, StepId};
use crate::fault::{Error, Fault};
use crate::syntax::Span;
use crate::term::Role;
use crate::{FailureKind, Location, StepKind, StepStatus, Verdict};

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

/// What an accepted proof shows. Each says more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Established {
    /// The steps check.
    Steps,
    /// They refute their assumptions.
    Refutation,
    /// They refute the problem.
    Problem,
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
    pub(super) fn of(checked: &State) -> Self {
        let (env, store) = (&checked.env, &checked.env.eval.store);
        let warning = |&span: &Span| {
            let source = &checked.sources[span.file.0 as usize];
            let keyword = String::from_utf8_lossy(&source.bytes()[span.start as usize..span.end as usize]);
            Warning {
                message: format!("`{keyword}` means nothing here, and is ignored"),
                location: source.locate(span),
            }
        };
        let of_rules: rustc_hash::FxHashSet<_> =
            env.rules.iter().flat_map(|rule| rule.eigenvariables.into_iter().chain([rule.program])).collect();
        let calls = env.eval.programs.iter().filter(|program| program.calls > 0).filter_map(|program| {
            let symbol = store.symbol(program.symbol)?;
            let is_program = matches!(symbol.role, Role::Program(id) if !of_rules.contains(&id));
            is_program.then(|| (store.names.text(symbol.name).into_owned(), program.calls))
        });
        let signature_files = checked.origins[1..].iter().filter(|it| it.0 == Dialect::Signature).count();
        let signature = match checked.built_in {
            Some((signature, files)) if files == signature_files => signature.name,
            None if env.rules.is_empty() && signature_files == 0 => "none",
            _ => "custom",
        };
        let remark = |&(Remark::BuiltInInstead, span): &(Remark, Span)| Warning {
            message: "the built-in signature is used in place of this file".to_owned(),
            location: checked.sources[0].locate(span),
        };
        let doubt = |&span: &Span| Warning {
            message: "this datatype holds functions from itself, so it may have no model".to_owned(),
            location: checked.sources[span.file.0 as usize].locate(span),
        };
        let misread = |(name, span): (Cow<'_, str>, Span)| Warning {
            message: format!(
                "`{name}` is no function of its operands, but the rules may treat it as one, so a refutation is \
                 at best incomplete"
            ),
            location: checked.sources[span.file.0 as usize].locate(span),
        };
        let shown = checked.proofs.iter().map(|proof| match (proof.is_refutation, proof.query) {
            (false, _) => Established::Steps,
            (true, None) => Established::Refutation,
            (true, Some(_)) => Established::Problem,
        });
        let established = shown.min().filter(|_| checked.failures.is_empty());
        Self {
            verdict: checked.verdict(),
            established,
            claim: claim(checked, established, signature),
            signature: signature.to_owned(),
            steps: checked
                .steps
                .records
                .iter()
                .filter(|it| matches!(it.kind, StepKind::Step | StepKind::StepPop))
                .count(),
            failures: Vec::new(),
            trusted: Vec::new(),
            warnings: checked
                .remarks
                .iter()
                .map(remark)
                .chain(env.doubtful.iter().map(doubt))
                .chain(intensional(checked).map(misread))
                .chain(env.ignored.iter().map(warning))
                .collect(),
            program_calls: calls.collect(),
        }
    }
}

/// The name of an `:intensional` symbol, and the place of an assumption that has it.
fn intensional(checked: &State) -> Option<(Cow<'_, str>, Span)> {
    let (store, (symbol, span)) = (&checked.env.eval.store, checked.intensional?);
    Some((store.names.text(store.symbol(symbol)?.name), span))
}

fn claim(checked: &State, established: Option<Established>, signature: &str) -> String {
    let steps = match checked.proofs.len() {
        0 | 1 => "The steps".to_owned(),
        proofs => format!("The steps of all {proofs} proofs"),
    };
    let queries: Vec<(usize, usize)> = checked.proofs.iter().filter_map(|proof| proof.query).collect();
    let numbers = queries.iter().map(|(query, _)| (query + 1).to_string()).collect::<Vec<_>>().join(", ");
    let mut claim = match (established, queries.first()) {
        (None, _) => return "Nothing is established.".to_owned(),
        (Some(Established::Steps), _) if checked.steps.records.is_empty() => {
            return "The declarations check. There are no steps.".to_owned();
        }
        (Some(Established::Steps), _) => format!("{steps} check, but they are no refutation"),
        (Some(Established::Problem), Some((_, count @ 2..))) => {
            format!("{steps} check, and refute query {numbers} of the problem's {count}")
        }
        (Some(Established::Problem), _) => format!("{steps} check, and refute this problem"),
        (Some(Established::Refutation), _) => format!("{steps} check, and refute their assumptions"),
    };
    if checked.reference.as_ref().is_some_and(|reference| reference.normalizer.is_some()) {
        claim += " as the proof's own function normalises it";
    }
    if !checked.env.doubtful.is_empty() {
        claim += ", if the datatypes have a model";
    }
    if let Some((name, _)) = intensional(checked) {
        claim += &format!(", if the rules hold for {name}");
    }
    if checked.steps.records.iter().any(|step| step.status == StepStatus::Trusted) {
        claim += ", if the trusted steps hold";
    }
    match signature {
        "none" => claim + ".",
        "custom" => claim + ". The rules are those of a custom signature.",
        name => format!("{claim}. The rules are those of the built-in signature {name}."),
    }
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

    pub(super) fn trusted_steps(&self) -> Vec<TrustedStep> {
        let needed = std::cell::LazyCell::new(|| self.needed());
        let trusted =
            self.steps.records.iter().enumerate().filter(|(_, step)| step.status == StepStatus::Trusted);
        trusted
            .map(|(index, step)| TrustedStep {
                step: self.id(index).to_owned(),
                index,
                comment: self.comment_above(step.span),
                needed: needed[index],
                location: self.locate(step.span),
            })
            .collect()
    }

    /// For each step, whether the conclusion depends on it.
    fn needed(&self) -> Vec<bool> {
        let mut needed = vec![false; self.len()];
        self.conclusion_step().into_iter().for_each(|last| needed[last] = true);
        for index in (0..self.len()).rev() {
            if needed[index] {
                self.premises(index).iter().for_each(|&premise| needed[premise as usize] = true);
            }
        }
        needed
    }
}

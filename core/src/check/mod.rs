//! Checking: commands, steps, assumption scopes, the reference problem and the verdict.

mod commands;
mod files;
mod levels;
mod problem;
mod steps;
mod wrapper;

pub(crate) use files::resolve;
pub use steps::{StepKind, StepStatus};
pub(crate) use steps::{StepRecord, Steps};
pub(crate) use wrapper::open as skip_wrapper;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::elab::{Dialect, Environment, Mark, StepId};
use crate::fault::{Error, Fault, Result};
use crate::syntax::{FileId, Source, Span};
use crate::term::TermId;
use crate::{Files, Observer, Options, Signature, SignatureChoice};

/// The answer of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Every step checks.
    Correct,
    /// Every step checks, but some use a rule marked `:sorry`.
    Incomplete,
    /// The input is at fault.
    Rejected,
    /// A limit was reached before any fault was found.
    Unknown,
}

impl Verdict {
    /// The word for it, as in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incomplete => "incomplete",
            Self::Rejected => "rejected",
            Self::Unknown => "unknown",
        }
    }
}

/// What a check leaves behind.
pub(crate) struct Checked {
    pub env: Environment,
    pub sources: Vec<Source>,
    /// For each source, how it was read and the command that asked for it.
    pub origins: Vec<(Dialect, Span)>,
    pub steps: Steps,
    pub failures: Vec<(Error, Option<StepId>)>,
    /// The built-in signature, and how many files it has.
    pub built_in: Option<(Signature, usize)>,
}

impl Checked {
    pub fn verdict(&self) -> Verdict {
        if self.failures.iter().any(|(error, _)| !matches!(error.fault(), Fault::Limit(_))) {
            Verdict::Rejected
        } else if !self.failures.is_empty() {
            Verdict::Unknown
        } else if self.steps.records.iter().any(|step| step.status != StepStatus::Checked) {
            Verdict::Incomplete
        } else {
            Verdict::Correct
        }
    }
}

struct Checker<'a> {
    state: Checked,
    /// The caller's options, as `set-option` has changed them.
    options: Options,
    given: &'a Options,
    files: &'a dyn Files,
    observer: &'a mut dyn Observer,
    included: FxHashSet<String>,
    include_depth: u32,
    /// The local assumptions in force, innermost last, each with the names from before it.
    scopes: Vec<(StepId, Mark)>,
    levels: levels::Levels,
    reference: Option<problem::Reference>,
    /// The first step since any `reset`.
    first_step: usize,
    /// The terms that a step gives its rule.
    inputs: Vec<TermId>,
}

/// A failure has been recorded, and checking cannot go on.
struct Stop;

pub(crate) fn check(
    proof: &Source,
    options: &Options,
    files: &dyn Files,
    observer: &mut dyn Observer,
) -> Checked {
    let mut env = Environment::new(options.limits.clone());
    env.separate_rules = options.rule_sym_table;
    let state = Checked {
        env,
        sources: vec![proof.clone()],
        origins: vec![(Dialect::Proof, Span::default())],
        steps: Steps::default(),
        failures: Vec::new(),
        built_in: None,
    };
    let mut checker = Checker {
        state,
        options: options.clone(),
        given: options,
        files,
        observer,
        included: FxHashSet::default(),
        include_depth: 0,
        scopes: Vec::new(),
        levels: Default::default(),
        reference: None,
        first_step: 0,
        inputs: Vec::new(),
    };
    if let Err(Stop) = checker.run(proof) {
        debug_assert!(!checker.state.failures.is_empty());
    }
    checker.state
}

impl Checker<'_> {
    fn run(&mut self, proof: &Source) -> std::result::Result<(), Stop> {
        let start = Span::default();
        let dialect = if proof.name().ends_with(".eo") { Dialect::Signature } else { Dialect::Proof };
        let opening = files::lexer(proof, FileId::MAIN).and_then(|lexer| wrapper::open(lexer, dialect));
        let (mut lexer, wrapper) = self.or_stop(opening, start)?;
        let built_in = match self.given.signature {
            SignatureChoice::Always(signature) => Some(signature),
            SignatureChoice::Fallback(signature) if self.given.includes.is_empty() => (wrapper.is_some()
                || dialect == Dialect::Proof && !wrapper::brings_signature(lexer))
            .then_some(signature),
            _ => None,
        };
        if let Some(signature) = built_in {
            self.include(&signature, signature.entry, Dialect::Signature, start)?;
            self.state.built_in = Some((signature, self.state.sources.len() - 1));
        }
        for path in &self.given.includes {
            self.include(self.files, &resolve("", path), Dialect::Signature, start)?;
        }
        if let Some(path) = &self.given.reference {
            self.load_reference(self.files, &resolve("", path), None, start)?;
        }
        self.included.insert(self.files.identity(proof.name()));
        let file = commands::File {
            dialect: if wrapper.is_some() { Dialect::Proof } else { dialect },
            is_sealed: wrapper.is_some() || built_in.is_some(),
            is_parenthesised: wrapper == Some(wrapper::Wrapper::Parentheses),
            files: self.files,
        };
        self.state.origins[0].0 = file.dialect;
        self.commands(&mut lexer, &file)?;
        self.observer.progress(proof.bytes().len(), proof.bytes().len());
        if self.state.failures.is_empty() {
            let end = self.state.steps.records.last().map_or(start, |step| step.span);
            self.or_stop(self.require_refutation(wrapper.is_some()), end)?;
        }
        Ok(())
    }

    fn require_refutation(&self, is_wrapped: bool) -> Result<()> {
        let steps = &self.state.steps.records[self.first_step..];
        let last_step = steps.iter().rfind(|step| matches!(step.kind, StepKind::Step | StepKind::StepPop));
        let is_required = self.given.require_proof_of_false || self.options.require_proof_of_false;
        if is_required && !last_step.is_some_and(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: true }.into());
        }
        if is_wrapped && !steps.iter().rev().any(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: false }.into());
        }
        Ok(())
    }

    /// Records the error, if there is one, at `span` unless it has a place.
    fn or_stop<T>(&mut self, result: Result<T>, span: Span) -> std::result::Result<T, Stop> {
        result.map_err(|error| {
            self.state.failures.push((error.within(span), None));
            Stop
        })
    }
}

//! Checking: commands, steps, assumption scopes, the reference problem and the verdict.

mod commands;
mod eigenvariables;
mod files;
mod header;
mod intensional;
mod levels;
mod problem;
mod problem_definitions;
mod proofs;
mod steps;
mod text;
mod wrapper;

pub(crate) use files::resolve;
pub use steps::{StepKind, StepStatus};
pub(crate) use steps::{StepRecord, Steps};
pub(crate) use text::Text;

use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::elab::{Dialect, Environment, Mark, StepId};
use crate::fault::{Error, Fault, Result};
use crate::syntax::{Source, Span};
use crate::term::TermId;
use crate::{Files, Observer, Options, Signature, SignatureChoice};

/// The answer of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Every step checks.
    Correct,
    /// Every step checks, but some use a rule marked `:sorry`, or a warning gives another ground for doubt.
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

/// All that has been read so far. In the end, it is what a check leaves behind.
#[derive(Clone)]
pub(crate) struct State {
    pub env: Environment,
    pub sources: Vec<Source>,
    /// For each source, how it was read and the command that asked for it.
    pub origins: Vec<(Dialect, Span)>,
    pub steps: Steps,
    pub failures: Vec<(Error, Option<StepId>)>,
    pub remarks: Vec<(Remark, Span)>,
    /// The built-in signature, and how many files it has.
    pub built_in: Option<(Signature, usize)>,
    pub reference: Option<problem::Reference>,
    pub proofs: Vec<ProofRecord>,
    /// In the end, a symbol marked `:intensional` and the place of an assumption that has it.
    pub intensional: Option<(TermId, Span)>,
    /// Where each declaration of a signature file begins, and the names from before it.
    pub declarations: Vec<(Span, Mark)>,
    /// The caller's options, as `set-option` has changed them.
    options: Options,
    /// The size of all commands so far.
    bytes_read: u64,
    included: FxHashSet<String>,
    levels: levels::Levels,
}

/// One of the proofs in the main input. There are several after an incremental run.
#[derive(Clone, Copy)]
pub(crate) struct ProofRecord {
    /// The offset of its first command.
    pub start: u32,
    pub is_refutation: bool,
    /// The query of the problem that it was held against, from 0, and how many there are.
    pub query: Option<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Remark {
    /// The built-in signature stands in for an included file.
    BuiltInInstead,
}

/// The states after the signature, without and with the built-in one, and whether it loaded.
pub(crate) type Preludes = [OnceLock<(State, bool)>; 2];

impl State {
    /// How far the input was read without a failure. Of two attempts, the one that got further is reported.
    fn reach(&self) -> u32 {
        self.failures.first().map_or(u32::MAX, |(error, _)| error.span().unwrap_or_default().start)
    }

    pub fn verdict(&self) -> Verdict {
        if self.failures.iter().any(|(error, _)| !matches!(error.fault(), Fault::Limit(_))) {
            Verdict::Rejected
        } else if !self.failures.is_empty() {
            Verdict::Unknown
        } else if !self.env.doubtful.is_empty()
            || self.intensional.is_some() && self.proofs.iter().any(|proof| proof.is_refutation)
            || self.steps.records.iter().any(|step| step.status != StepStatus::Checked)
        {
            Verdict::Incomplete
        } else {
            Verdict::Correct
        }
    }
}

struct Checker<'a> {
    state: State,
    given: &'a Options,
    files: &'a dyn Files,
    observer: &'a mut dyn Observer,
    header: header::LazyHeader,
    include_depth: u32,
    /// The local assumptions in force, innermost last, each with the names from before it.
    scopes: Vec<(StepId, Mark)>,
    /// The first step of the proof that is being read.
    first_step: usize,
    /// The query of the problem that this proof answers, from 0.
    query: usize,
    /// The terms that a step gives its rule.
    inputs: Vec<TermId>,
    /// The size of the main input, and how much of it the observer knows to be read.
    total: usize,
    reported: u32,
}

/// A failure has been recorded, and checking cannot go on.
struct Stop;

type Outcome<T> = std::result::Result<T, Stop>;

/// `preludes` must have been filled under the same options and files, or not at all.
pub(crate) fn check(
    mut text: Text<'_>,
    options: &Options,
    files: &dyn Files,
    observer: &mut dyn Observer,
    preludes: Option<&Preludes>,
) -> State {
    let mut state = attempt(&mut text, options, files, observer, preludes);
    let has_called_undefined =
        state.env.eval.programs.iter().any(|program| program.calls > 0 && program.cases.is_none());
    if let Some((signature, _)) = state.built_in.filter(|(signature, _)| !signature.older_entries.is_empty())
        && state.verdict() == Verdict::Rejected
        && has_called_undefined
        && text.pull_all().is_ok()
    {
        let signature = SignatureChoice::Always(Signature { entries: signature.older_entries, ..signature });
        let older = attempt(&mut text, &Options { signature, ..options.clone() }, files, &mut (), None);
        if older.reach() > state.reach() {
            state = older;
        }
    }
    observer.progress(text.bytes().len(), text.bytes().len());
    state.sources[0] = text.into_source();
    state.intensional = state.find_intensional_assumption();
    state
}

fn attempt(
    text: &mut Text<'_>,
    options: &Options,
    files: &dyn Files,
    observer: &mut dyn Observer,
    preludes: Option<&Preludes>,
) -> State {
    let mut env = Environment::new(options.limits.clone());
    env.separate_rules = options.rule_sym_table;
    env.eval.reached = options.notes_cases.then(FxHashSet::default);
    let state = State {
        env,
        sources: vec![Source::new(text.name(), "")],
        origins: vec![(Dialect::Proof, Span::default())],
        steps: Steps::default(),
        failures: Vec::new(),
        remarks: Vec::new(),
        built_in: None,
        reference: None,
        proofs: Vec::new(),
        intensional: None,
        declarations: Vec::new(),
        options: options.clone(),
        bytes_read: 0,
        included: FxHashSet::default(),
        levels: Default::default(),
    };
    let mut checker = Checker {
        state,
        given: options,
        files,
        observer,
        header: header::Header::none(),
        include_depth: 0,
        scopes: Vec::new(),
        first_step: 0,
        query: 0,
        inputs: Vec::new(),
        total: 0,
        reported: 0,
    };
    if checker.run(text, preludes).is_err() && checker.state.failures.is_empty() {
        checker.state.failures.push((Fault::Blocked.into(), None));
    }
    checker.state
}

impl Checker<'_> {
    /// Records the error, if there is one, at `span` unless it has a place.
    fn or_stop<T>(&mut self, result: Result<T>, span: Span) -> Outcome<T> {
        result.map_err(|error| {
            self.state.failures.push((error.within(span), None));
            Stop
        })
    }
}

//! Checking: commands, steps, assumption scopes, the reference problem and the verdict.
//!
//! The host drives a [`Checker`]: it loads a signature, and then says where each proof of the main input
//! begins. It can choose what is read, but not how that fares: the state is the checker's own until
//! [`Checker::finish`] has drawn the verdict from it.

mod claim;
mod commands;
mod doubts;
mod eigenvariables;
mod files;
mod levels;
mod problem;
mod proofs;
mod steps;

pub use claim::{Checked, Claim, Established, Verdict};
pub use commands::End;
pub use doubts::Doubt;
pub use files::resolve;
pub use proofs::{ProofRecord, Reading};
pub use steps::{StepKind, StepRecord, StepStatus, Steps};

use rustc_hash::FxHashSet;

use crate::elab::{Dialect, Environment, Mark};
use crate::fault::{Error, Result};
use crate::host::{Loader, Observer, Settings, Switches};
use crate::syntax::{FileId, Span, Text};
use crate::term::{StepId, TermId};

/// All that has been read so far.
#[derive(Clone)]
pub struct State {
    pub env: Environment,
    /// By [`FileId`]. The host keeps the bytes of the main input.
    pub texts: Vec<Text>,
    /// For each text, how it was read and the command that asked for it.
    pub origins: Vec<(Dialect, Span)>,
    pub steps: Steps,
    pub failures: Vec<(Error, Option<StepId>)>,
    /// The assumptions that are no assertions of a problem with gaps. No refutation rests on one.
    pub unmatched: Vec<(StepId, Error)>,
    pub proofs: Vec<ProofRecord>,
    /// Where each declaration of a signature file begins, and the names from before it.
    pub declarations: Vec<(Span, Mark)>,
    /// Whether the main input has added to its signature, or chosen it.
    has_own_rules: bool,
    reference: Option<problem::Reference>,
    /// The caller's problem.
    given_problem: Option<FileId>,
    /// The problem that the input has named. All its proofs must name the same, since one claim covers them.
    named_problem: Option<String>,
    /// The `reference` command of a signature file, if one has had any.
    reference_of_signature: Option<Span>,
    doubts: Vec<Doubt>,
    /// How many steps came before the last `reset`.
    forgotten_steps: usize,
    /// The caller's switches, as `set-option` has changed them.
    switches: Switches,
    /// The size of all commands so far.
    bytes_read: u64,
    included: FxHashSet<String>,
    levels: levels::Levels,
    /// The names and the switches from before the first proof.
    signature: Option<(Mark, Switches)>,
}

/// A check between two commands, for other checks to go on from.
#[derive(Clone)]
pub struct Checkpoint {
    state: State,
    reading: Reading,
    first_step: usize,
    scopes: Vec<(StepId, Mark)>,
}

pub struct Checker<'a> {
    state: State,
    settings: Settings,
    files: &'a dyn Loader,
    observer: &'a mut dyn Observer,
    include_depth: u32,
    /// How the present proof is read.
    reading: Reading,
    /// Its first step.
    first_step: usize,
    /// The local assumptions in force, innermost last, each with the names from before it.
    scopes: Vec<(StepId, Mark)>,
    /// The terms that a step gives its rule.
    inputs: Vec<TermId>,
    /// How much of the main input the observer knows to be read.
    reported: u32,
}

/// A failure has been recorded, and checking cannot go on.
#[derive(Debug)]
pub struct Stop;

pub type Outcome<T> = std::result::Result<T, Stop>;

impl<'a> Checker<'a> {
    /// A checker with an empty signature, for the main input called `name`.
    pub fn new(
        name: &str,
        settings: Settings,
        files: &'a dyn Loader,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let mut env = Environment::new(settings.limits.clone());
        env.separate_rules = settings.switches.rule_sym_table;
        env.eval.reached = settings.notes_cases.then(FxHashSet::default);
        let state = State {
            env,
            texts: vec![Text::new(name, Vec::new())],
            origins: vec![(Dialect::Proof, Span::default())],
            steps: Steps::default(),
            failures: Vec::new(),
            reference: None,
            given_problem: None,
            named_problem: None,
            reference_of_signature: None,
            forgotten_steps: 0,
            proofs: Vec::new(),
            declarations: Vec::new(),
            has_own_rules: false,
            unmatched: Vec::new(),
            doubts: Vec::new(),
            switches: settings.switches,
            bytes_read: 0,
            included: FxHashSet::default(),
            levels: Default::default(),
            signature: None,
        };
        Self {
            state,
            settings,
            files,
            observer,
            include_depth: 0,
            reading: Reading::default(),
            first_step: 0,
            scopes: Vec::new(),
            inputs: Vec::new(),
            reported: 0,
        }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let (state, scopes) = (self.state.clone(), self.scopes.clone());
        Checkpoint { state, reading: self.reading, first_step: self.first_step, scopes }
    }

    /// Goes on from a checkpoint that was taken under the same settings. What that has read counts as read
    /// of this check's input.
    pub fn resume(&mut self, Checkpoint { mut state, reading, first_step, scopes }: Checkpoint) {
        state.texts[0] = self.state.texts[0].clone();
        (self.state, self.reading, self.first_step, self.scopes) = (state, reading, first_step, scopes);
    }

    pub fn observer(&mut self) -> &mut dyn Observer {
        self.observer
    }

    /// Records the error, if there is one, at `span` unless it has a place.
    pub fn or_stop<T>(&mut self, result: Result<T>, span: Span) -> Outcome<T> {
        result.map_err(|error| {
            self.state.failures.push((error.within(span), None));
            Stop
        })
    }

    pub fn finish(self) -> Checked {
        Checked::of(self.state)
    }
}

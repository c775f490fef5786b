//! The proofs of the main input. Each starts from the signature, and has its own query of the problem.

use super::commands::{End, File};
use super::{Checker, Outcome, StepKind, StepRecord};
use crate::elab::Dialect;
use crate::fault::{Fault, Result};
use crate::host::Loader;
use crate::syntax::{Lexer, Span};

/// How a proof is to be read. Each choice is sound; a wrong one can only make a good proof fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reading {
    pub dialect: Dialect,
    /// Whether the signature is fixed, so that the proof may not change it.
    pub is_sealed: bool,
    /// Whether the proof must reach `false`.
    pub claims_unsat: bool,
    /// The query of the problem that the proof answers, from 0.
    pub query: usize,
    /// Whether that query is a guess, so that checking should stop at an assumption which it lacks.
    pub is_tentative: bool,
}

impl Default for Reading {
    fn default() -> Self {
        Self { dialect: Dialect::Proof, is_sealed: false, claims_unsat: false, query: 0, is_tentative: false }
    }
}

/// One of the proofs in the main input. There are several after an incremental run.
#[derive(Clone, Copy)]
pub struct ProofRecord {
    /// The offset of its first command.
    pub start: u32,
    pub is_refutation: bool,
    /// The query of the problem that it was held against, from 0, and how many there are.
    pub query: Option<(usize, usize)>,
    /// Whether its assumptions were compared with the assertions through a function of the input's.
    pub is_normalized: bool,
    /// How many steps and failures came before it.
    before: (usize, usize),
}

impl Checker<'_> {
    /// Reads a signature file from `files`, which also has what that includes.
    pub fn load_signature(&mut self, files: &dyn Loader, path: &str) -> Outcome<()> {
        self.include(files, path, Span::default())
    }

    /// Begins the proof at the offset `start`. What an earlier one declared, set or proved is out of its reach.
    pub fn begin_proof(&mut self, start: u32, reading: Reading) -> Outcome<()> {
        let state = &mut self.state;
        let before = (state.steps.records.len(), state.failures.len());
        // The steps of the signature's own files count as those of the first proof.
        self.first_step = if state.proofs.is_empty() { state.forgotten_steps } else { before.0 };
        let (_, switches) = *state.signature.get_or_insert_with(|| {
            state.included.insert(self.files.identity(state.texts[0].name()));
            (state.env.scope.mark(), state.switches)
        });
        (state.switches, state.env.separate_rules) = (switches, switches.rule_sym_table);
        (state.origins[0].0, state.env.reads_as_cvc5) = (reading.dialect, reading.is_sealed);
        // A `pop` must not reach below the signature, or what is defined next would pass for a part of it.
        state.levels = Default::default();
        state.proofs.push(ProofRecord {
            start,
            is_refutation: false,
            query: None,
            is_normalized: false,
            before,
        });
        match state.reference.as_ref().and_then(|reference| reference.names) {
            Some(names) => state.env.scope.restore(names),
            // A problem that a file of the signature has named is that of the first proof.
            None if state.proofs.len() == 1 => {}
            None => self.forget_problem(),
        }
        self.scopes.clear();
        self.reading = reading;
        self.require_own_query()?;
        self.reach_query()
    }

    /// Checks the proof's commands up to the first thing that is none, or until one has reached the offset `pause`.
    /// Unless the input `is_whole`, the last may be cut short, and is then left unread.
    pub fn commands(&mut self, lexer: &mut Lexer<'_>, is_whole: bool, pause: Option<u32>) -> Outcome<End> {
        let Reading { dialect, is_sealed, .. } = self.reading;
        let file = File { dialect, is_sealed, files: self.files };
        self.read_commands(lexer, &file, is_whole, pause.unwrap_or(u32::MAX))
    }

    /// Ends the proof, and records what it shows.
    pub fn end_proof(&mut self) -> Outcome<()> {
        self.require_no_open_scope()?;
        let steps = &self.state.steps;
        let refutation = steps.records[self.first_step..].iter().rposition(StepRecord::refutes);
        let needed = refutation.map(|last| steps.needed(self.first_step, [self.first_step + last]));
        self.require_unmatched_unneeded(needed.as_deref())?;
        if self.state.failures.is_empty() {
            let last = self.state.steps.records.last().map_or(Span::default(), |step| step.span);
            self.or_stop(self.require_refutation(refutation.is_some()), last)?;
            let doubts = self.state.note_doubts(self.first_step, needed.as_deref());
            self.or_stop(doubts, last)?;
        }
        let query = self.state.problem().map(|problem| (problem.query(), problem.queries()));
        let is_normalized = self.state.problem().is_some_and(|problem| problem.is_normalized());
        if let Some(proof) = self.state.proofs.last_mut() {
            proof.is_normalized = is_normalized;
            (proof.is_refutation, proof.query) = (refutation.is_some(), query);
        }
        Ok(())
    }

    /// Takes back the last proof with its steps and its failures, so that it can be tried against another query.
    /// Only a proof for a fixed signature leaves nothing else behind.
    pub fn retract_proof(&mut self) {
        let state = &mut self.state;
        let Some(proof) = state.proofs.pop_if(|_| self.reading.is_sealed) else { return };
        let (steps, failures) = proof.before;
        state.steps.truncate(steps);
        state.failures.truncate(failures);
        state.unmatched.retain(|(id, _)| (id.0 as usize) < steps);
    }

    /// After `reset`, the steps so far refute nothing, and a problem that the input named is forgotten.
    pub(super) fn forget_after_reset(&mut self) {
        let state = &mut self.state;
        state.forgotten_steps = state.steps.records.len();
        self.first_step = state.forgotten_steps;
        state.reference.take_if(|reference| reference.names.is_none());
        state.named_problem = None;
        let names = state.env.scope.mark();
        state.signature.iter_mut().for_each(|signature| signature.0 = names);
        state.reference.iter_mut().for_each(|reference| reference.names = Some(names));
    }

    fn require_refutation(&self, is_refutation: bool) -> Result<()> {
        let steps = &self.state.steps.records[self.first_step..];
        let last_step = steps.iter().rfind(|step| matches!(step.kind, StepKind::Step | StepKind::StepPop));
        let is_required =
            [self.settings.switches, self.state.switches].iter().any(|it| it.require_proof_of_false);
        if is_required && !last_step.is_some_and(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: true }.into());
        }
        if self.reading.claims_unsat && !is_refutation {
            return Err(Fault::NoRefutation { last_step: false }.into());
        }
        Ok(())
    }
}

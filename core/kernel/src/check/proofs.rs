//! The proofs of the main input. Each starts from the signature, and has its own query of the problem.

use std::rc::Rc;

use super::commands::{End, File};
use super::{Checker, Outcome, StepKind, StepRecord, resolve};
use crate::elab::Dialect;
use crate::fault::{Fault, Result};
use crate::host::Loader;
use crate::syntax::{Lexer, Span};

/// How a proof is to be read. Each choice is sound; a wrong one can only make a good proof fail.
#[derive(Clone)]
pub struct Reading {
    pub dialect: Dialect,
    /// Whether the signature is fixed, so that the proof may not change it.
    pub is_sealed: bool,
    /// Whether the proof must reach `false`.
    pub claims_unsat: bool,
    /// The query of the problem that the proof answers, from 0.
    pub query: usize,
    /// Whether the proof lets a name that the problem defines stand for its definition.
    pub expands: Rc<Expands>,
}

pub type Expands = dyn Fn(&[u8]) -> bool;

impl Default for Reading {
    fn default() -> Self {
        let expands = Rc::new(|_: &[u8]| false);
        Self { dialect: Dialect::Proof, is_sealed: false, claims_unsat: false, query: 0, expands }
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
}

impl Checker<'_> {
    /// Reads a signature file from `files`, which also has what that includes.
    pub fn load_signature(&mut self, files: &dyn Loader, path: &str) -> Outcome<()> {
        self.include(files, path, Dialect::Signature, Span::default())
    }

    /// Begins the proof at the offset `start`. What an earlier one declared and proved is out of its reach.
    pub fn begin_proof(&mut self, start: u32, reading: Reading) {
        let state = &mut self.state;
        match state.signature {
            Some(signature) => {
                state.env.scope.restore(signature);
                state.env.problem = Default::default();
                state.reference = None;
                self.first_step = state.steps.records.len();
            }
            None => {
                state.signature = Some(state.env.scope.mark());
                state.included.insert(self.files.identity(state.texts[0].name()));
                self.first_step = 0;
            }
        }
        state.origins[0].0 = reading.dialect;
        state.env.reads_as_cvc5 = reading.is_sealed;
        state.proofs.push(ProofRecord { start, is_refutation: false, query: None });
        self.scopes.clear();
        self.reading = reading;
    }

    /// Holds the proof that has just begun against the problem at `path`.
    pub fn load_problem(&mut self, path: &str) -> Outcome<()> {
        self.load_reference(self.files, &resolve("", path), None, Span::default())
    }

    /// Checks the proof's commands up to the first thing that is none. Unless the input `is_whole`, that may
    /// be a command that is cut short.
    pub fn commands(&mut self, lexer: &mut Lexer<'_>, is_whole: bool) -> Outcome<End> {
        let Reading { dialect, is_sealed, .. } = self.reading;
        self.read_commands(lexer, &File { dialect, is_sealed, files: self.files }, is_whole)
    }

    /// Ends the proof where its commands did. Gives the offset after its closing parenthesis, if it has one.
    pub fn end_proof(&mut self, end: End, lexer: &Lexer<'_>, is_parenthesised: bool) -> Outcome<Option<u32>> {
        let after = self.end_commands(end, lexer, is_parenthesised)?;
        if self.state.failures.is_empty() {
            let last = self.state.steps.records.last().map_or(Span::default(), |step| step.span);
            self.or_stop(self.require_refutation(), last)?;
        }
        let state = &mut self.state;
        if let Some(proof) = state.proofs.last_mut() {
            proof.is_refutation =
                state.steps.records[self.first_step..].iter().rev().any(StepRecord::refutes);
            proof.query = state.reference.as_ref().map(|reference| (reference.query, reference.queries));
        }
        Ok(after)
    }

    fn require_refutation(&self) -> Result<()> {
        let steps = &self.state.steps.records[self.first_step..];
        let last_step = steps.iter().rfind(|step| matches!(step.kind, StepKind::Step | StepKind::StepPop));
        let is_required =
            [self.settings.switches, self.state.switches].iter().any(|it| it.require_proof_of_false);
        if is_required && !last_step.is_some_and(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: true }.into());
        }
        if self.reading.claims_unsat && !steps.iter().rev().any(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: false }.into());
        }
        Ok(())
    }
}

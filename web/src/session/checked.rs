//! What the list, the graph and the inspector need to know of a proof, of whichever kind.

use std::borrow::Cow;

use eoscope_core::{
    CallRef, DefinitionRef, Notation, Proof, Step, StepKind, StepStatus, TermRef, TermText, Unfolding,
    Workspace,
};

use crate::protocol::{Catalogue, Counts, Defined, Details, RuleTally, Summary};
use crate::sat::Trail;

/// A proof that has been checked. The first four methods take only steps that exist, and a filter calls them
/// for every step; the others answer the queries of the protocol. The defaults are for a kind of proof that
/// has no such thing.
pub trait Checked {
    fn id(&self, step: usize) -> Cow<'_, str>;
    fn rule(&self, step: usize) -> Option<&str>;
    fn kind(&self, step: usize) -> StepKind;
    fn status(&self, step: usize) -> StepStatus;

    fn step(&self, step: usize) -> Option<Step>;
    /// As the step lists them, unless that is as in the graph.
    fn listed_premises(&self, _step: usize) -> Option<Vec<usize>> {
        None
    }
    /// In order, those whose conclusion has this term or these literals.
    fn steps_containing(&self, text: &str) -> Vec<usize>;
    fn summary(&self, counts: Counts, last: Option<usize>) -> Summary;
    /// Fills in why the step holds or fails.
    fn explain(&self, details: &mut Details);

    fn step_at(&self, file: String, line: u32, column: u32) -> Option<usize>;
    fn tallies(&self) -> Vec<RuleTally>;
    fn source_text(&self, path: String) -> Option<String>;
    /// All that it takes to repeat the check.
    fn whole(&self) -> Result<Workspace, String>;
    /// A proof of its own in which the step, which exists, fares as it does here.
    fn slice(&self, step: usize, depth: usize) -> Result<Workspace, String>;
    /// How many steps that slice derives at each depth from 0, for as long as it grows.
    fn slice_sizes(&self, _step: usize) -> Vec<usize> {
        vec![1]
    }

    /// The proof itself, if it is in Eunoia.
    fn proof(&self) -> Option<&Proof> {
        None
    }
    fn set_notation(&mut self, _notation: Notation) {}
    fn unfold(&self, _call: CallRef) -> Option<Unfolding> {
        None
    }
    fn expand(&self, _fold: TermRef) -> Option<TermText> {
        None
    }
    fn catalogue(&self, _text: String, _limit: usize) -> Catalogue {
        Catalogue::default()
    }
    fn define(&self, _definition: DefinitionRef) -> Option<Defined> {
        None
    }
    fn trail(&self, _step: usize, _end: usize) -> Option<Trail> {
        None
    }
    /// The problem that consists of these assumptions alone.
    fn problem_of(&self, _assumptions: &[usize]) -> Option<String> {
        None
    }
}

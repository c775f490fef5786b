//! What the page is told about a SAT certificate, ready to be shown. Ids are text, since they can be too
//! large for JavaScript's numbers.

use eoscope_core::Location;
use serde::{Deserialize, Serialize};

/// A failure, in a step or outside any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// As in the command's JSON.
    pub kind: String,
    pub headline: String,
    /// What is wrong, and then whatever helps to see why.
    pub messages: Vec<String>,
    pub location: Option<Location>,
}

/// Consecutive hints of a step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trail {
    /// What holds before the first hint, in a sentence.
    pub opening: String,
    /// The position of the first of these hints.
    pub start: usize,
    pub hints: Vec<Hint>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hint {
    /// As the certificate has it, so negative for a RAT candidate.
    pub id: String,
    /// The step that it names, even if that has been deleted.
    pub step: Option<usize>,
    /// In rows that fare alike, each under the name of its style: `false`, `true`, `open`, `pivot` or `plain`.
    pub literals: Vec<Labelled>,
    pub effect: String,
    pub is_candidate: bool,
    pub is_fault: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub is_run: bool,
    /// The failures that belong to no step.
    pub faults: Vec<Fault>,
    pub notes: Vec<String>,
    /// Whether the refutation is kept well enough to tell which input clauses it uses.
    pub has_core: bool,
    /// If the formula is that of a known problem: the upper bound and then the lower one, each with its reason.
    pub bounds: Vec<Labelled>,
    /// The colouring that gives the lower bound: each colour with all that has it.
    pub classes: Vec<Labelled>,
    /// For a small graph, each colour with its edges, as the `d` of an SVG path within 100 by 100.
    pub edges: Vec<Labelled>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Labelled {
    pub label: String,
    pub text: String,
}

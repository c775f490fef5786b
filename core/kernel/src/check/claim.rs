//! What a check has shown: the verdict and, unless something failed, the claim.

use super::{Doubt, State, StepStatus};
use crate::fault::Fault;
use crate::smtlib::Problem;

/// The answer of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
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

/// What an accepted proof shows. Each says more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Established {
    /// The steps check.
    Steps,
    /// They refute their assumptions.
    Refutation,
    /// They refute the problem.
    Problem,
}

/// The claim is about the proofs that were checked. It says nothing of any other text in the input.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The least that each proof shows.
    pub established: Established,
    /// For each proof that was held against the problem, its query from 0, and how many the problem has.
    pub queries: Vec<(usize, usize)>,
    /// Whether assertions and assumptions were compared through a function that the proof named.
    pub is_normalized: bool,
    pub has_trusted_steps: bool,
    /// Whether the input has declared or included rules, programs or symbols of a signature itself.
    pub has_own_rules: bool,
    /// Whether a rule took the values of datatypes to be finite, and no problem says that they are. A solver may
    /// print a codatatype like a datatype.
    pub presumes_finite_values: bool,
}

/// All that a check leaves behind.
pub struct Checked {
    pub verdict: Verdict,
    pub claim: Option<Claim>,
    pub doubts: Vec<Doubt>,
    pub state: State,
}

impl Checked {
    pub(super) fn of(state: State) -> Self {
        // Elsewhere a datatype means whatever the input's own rules make of it.
        let are_sets = state.env.reads_as_cvc5 || state.env.logic.is_on() || state.reference.is_some();
        let datatypes = state.env.doubtful.iter().filter(|_| are_sets).copied().map(Doubt::NegativeDatatype);
        let doubts: Vec<Doubt> = datatypes.chain(state.doubts.iter().copied()).collect();
        let claim = Claim::of(&state);
        let has_refutation = state.proofs.iter().any(|proof| proof.is_refutation);
        let weighs = |doubt: &Doubt| has_refutation || matches!(doubt, Doubt::NegativeDatatype(_));
        let verdict = match &claim {
            None if state.is_rejected() || state.failures.is_empty() => Verdict::Rejected,
            None => Verdict::Unknown,
            Some(claim) if claim.has_trusted_steps || doubts.iter().any(weighs) => Verdict::Incomplete,
            Some(_) => Verdict::Correct,
        };
        Self { verdict, claim, doubts, state }
    }
}

impl Claim {
    fn of(state: &State) -> Option<Self> {
        let shown = state.proofs.iter().map(|proof| match (proof.is_refutation, proof.query) {
            (false, _) => Established::Steps,
            (true, None) => Established::Refutation,
            (true, Some(_)) => Established::Problem,
        });
        let established = shown.min().filter(|_| state.failures.is_empty())?;
        let mut rules = state.steps.records.iter().filter_map(|step| step.rule);
        Some(Self {
            established,
            has_own_rules: state.has_own_rules,
            presumes_finite_values: (state.env.has_own_datatypes
                || state.proofs.iter().any(|proof| proof.query.is_none()))
                && rules.any(|rule| state.env.rule(rule).is_inductive),
            queries: state.proofs.iter().filter_map(|proof| proof.query).collect(),
            is_normalized: state.proofs.iter().any(|proof| proof.is_normalized),
            has_trusted_steps: state.steps.records.iter().any(|step| step.status != StepStatus::Checked),
        })
    }
}

impl State {
    /// The problem of the last proof.
    pub fn problem(&self) -> Option<&Problem> {
        self.reference.as_ref().map(|reference| &reference.problem)
    }

    /// The same, for a host that is done with checking.
    pub fn take_problem(&mut self) -> Option<Problem> {
        self.reference.take().map(|reference| reference.problem)
    }

    /// Whether something failed for another reason than a limit.
    pub fn is_rejected(&self) -> bool {
        self.failures.iter().any(|(error, _)| !matches!(error.fault(), Fault::Limit(_)))
    }
}

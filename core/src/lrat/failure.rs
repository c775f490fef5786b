//! Why an input is not accepted, as data and in words.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::kernel::{Fault, Kernel};
use super::steps::Lemma;
use super::trail::Trail;
use crate::Verdict;

/// A place in an input, once it is unpacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Place {
    /// A line of text, from 1.
    Line(u64),
    /// An offset in a binary certificate, from 0.
    Byte(u64),
}

/// The sorts of failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FailureKind {
    /// The input is not in its format.
    Syntax,
    /// The certificate is DRAT, which has no hints.
    Drat,
    /// A step has the id of a live clause.
    IdInUse,
    /// A hint names no live clause.
    UnknownHint,
    /// A hint has two or more literals that are not false.
    NotUnit,
    /// The hints run out before a conflict.
    NoConflict,
    /// A RAT candidate is left out, repeated, or no candidate.
    Candidate,
    /// The certificate ends before the empty clause.
    NoRefutation,
    /// A cube run lacks a certificate.
    Missing,
    /// There is no problem with these parameters.
    Parameters,
    /// A colouring does not solve its problem.
    Colouring,
    /// A limit was reached.
    Limit,
    /// The reader gave an error.
    Unreadable,
}

impl FailureKind {
    /// The word for it, as in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Drat => "drat",
            Self::IdInUse => "id-in-use",
            Self::UnknownHint => "unknown-hint",
            Self::NotUnit => "not-unit",
            Self::NoConflict => "no-conflict",
            Self::Candidate => "candidate",
            Self::NoRefutation => "no-refutation",
            Self::Missing => "missing",
            Self::Parameters => "parameters",
            Self::Colouring => "colouring",
            Self::Limit => "limit",
            Self::Unreadable => "unreadable",
        }
    }
}

/// Why an input is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// Its sort.
    pub kind: FailureKind,
    /// What is wrong, on one line.
    pub message: String,
    /// Where, unless it concerns the whole input.
    pub place: Option<Place>,
    /// The id of the step that fails.
    pub step: Option<u64>,
    /// That step's propagation, up to the fault.
    pub trail: Option<Box<Trail>>,
}

impl Failure {
    /// `Unknown` if the input may be good after all, and otherwise `Rejected`.
    pub fn verdict(&self) -> Verdict {
        match self.kind {
            FailureKind::Limit | FailureKind::Unreadable => Verdict::Unknown,
            _ => Verdict::Rejected,
        }
    }

    pub(super) fn new(kind: FailureKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), place: None, step: None, trail: None }
    }

    pub(super) fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub(super) fn syntax(message: impl Into<String>, place: Place) -> Self {
        Self::new(FailureKind::Syntax, message).at(place)
    }

    pub(super) fn limit(what: &str) -> Self {
        Self::new(FailureKind::Limit, format!("{what} need more memory than the limit allows"))
    }

    pub(super) fn large_literal(literal: i64, place: Place) -> Self {
        Self::syntax(format!("expected a variable below 2^31, found literal {literal}"), place)
    }

    pub(super) fn drat() -> Self {
        let message = "this looks like DRAT, which has no hints; for LRAT, run `cadical --lrat FORMULA.cnf \
                       PROOF.lrat` (CaDiCaL 2 or later) or convert with `drat-trim FORMULA.cnf PROOF.drat -L PROOF.lrat`";
        Self::new(FailureKind::Drat, message)
    }

    pub(super) fn no_refutation(steps: u64) -> Self {
        let message = match steps {
            0 => "the certificate derives no clause, but it must derive the empty one",
            _ => "every step checks, but the certificate ends before the empty clause",
        };
        Self::new(FailureKind::NoRefutation, message)
    }

    #[cold]
    pub(super) fn of_step(fault: Fault, lemma: Lemma, kernel: &Kernel, inputs: usize) -> Self {
        use FailureKind::{Candidate, IdInUse, NoConflict, NotUnit, UnknownHint};
        let literals: Vec<i32> = lemma.signed_literals().collect();
        let opposite = literals.first().map_or(0, |pivot| -pivot);
        let (kind, message) = match fault {
            Fault::IdInUse if lemma.id <= inputs as u64 => (
                IdInUse,
                format!("its id is that of one of the {inputs} input clauses; is this the right formula?"),
            ),
            Fault::IdInUse => (IdInUse, format!("a live clause has the id {} already", lemma.id)),
            Fault::NotLive(id) => {
                (UnknownHint, format!("hint {id} names a clause that was deleted or never added"))
            }
            Fault::NotUnit(id) => {
                (NotUnit, format!("hint {id} is not unit: two or more of its literals are not false"))
            }
            Fault::NoConflict => (NoConflict, "the hints run out before a conflict".to_owned()),
            Fault::LeftOut(id) if lemma.signed_hints().all(|hint| hint > 0) => {
                let rat = format!("as a RAT step it leaves out candidate {id}");
                (NoConflict, format!("the hints run out before a conflict, and {rat}"))
            }
            Fault::NoConflictFor(id) => {
                (NoConflict, format!("the hints of RAT candidate {id} run out before a conflict"))
            }
            Fault::NotACandidate(id) => {
                (Candidate, format!("clause {id} is no RAT candidate: it lacks {opposite}"))
            }
            Fault::Repeated(id) => (Candidate, format!("RAT candidate {id} is listed twice")),
            Fault::LeftOut(id) => {
                (Candidate, format!("RAT candidate {id}, which has {opposite}, is left out"))
            }
        };
        let left_out = if let Fault::LeftOut(id) = fault { Some(id) } else { None };
        let replay = || {
            let hints = lemma.signed_hints().map(|hint| (hint, kernel.clause(hint.unsigned_abs())));
            let mut trail = Trail::replay(&literals, hints);
            left_out.into_iter().for_each(|id| trail.leave_out(id, kernel.clause(id).unwrap_or_default()));
            Box::new(trail)
        };
        Self { step: Some(lemma.id), trail: (kind != IdInUse).then(replay), ..Self::new(kind, message) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.step.iter().try_for_each(|step| write!(out, "step {step}: "))?;
        out.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

//! A proof checker for Eunoia, the logical framework in which cvc5 writes its proofs.
//!
//! ```
//! use eoscope_core::{FailureKind, Options, Proof, Source, Verdict};
//!
//! let text = "
//!     (declare-const => (-> Bool Bool Bool))
//!     (declare-rule modus-ponens ((A Bool) (B Bool)) :premises (A (=> A B)) :conclusion B)
//!     (declare-const rain Bool)
//!     (declare-const wet Bool)
//!     (assume h1 rain)
//!     (assume h2 (=> rain wet))
//!     (step s1 wet :rule modus-ponens :premises (h1 h2))";
//! let check = |text: &str| Proof::check(&Source::new("weather.cpc", text), &Options::default(), &(), &mut ());
//! assert_eq!(check(text).report().verdict, Verdict::Correct);
//!
//! let wrong = check(&text.replace("(h1 h2)", "(h2 h1)"));
//! assert_eq!(wrong.report().verdict, Verdict::Rejected);
//! assert_eq!(wrong.report().failures[0].kind, FailureKind::Match);
//! ```
//!
//! The crate does no I/O, and knows no rule or symbol of any calculus. The verdict comes from the modules
//! `syntax`, `term`, `eval`, `elab` and `check` alone; the others only inform.
#![warn(missing_docs)]

mod check;
mod elab;
mod eval;
mod exercise;
mod explain;
mod fault;
mod lambdapi;
mod limits;
mod lint;
pub mod lrat;
mod options;
mod print;
mod proof;
mod syntax;
mod term;
mod testing;
mod workspace;

pub use check::{StepKind, StepStatus, Verdict};
pub use exercise::{Exercise, Judgement, Trial};
pub use explain::{
    Binding, Call, CallRef, Explanation, Fact, FailureKind, Input, MissedCase, Note, Unfolding,
};
pub use lambdapi::Refusal;
pub use limits::Limits;
pub use lint::{
    Analysis, Completion, CompletionKind, Evaluation, Finding, Fix, Highlight, HighlightKind, Hover, Severity,
};
pub use options::{Files, Observer, Options, Signature, SignatureChoice, StepEvent};
pub use print::{DefinitionRef, Mark, MarkKind, Piece, TermRef, TermText};
pub use proof::{
    Batch, Definition, DefinitionKind, Drawing, Entry, Established, Failure, Proof, Report, Step,
    TrustedStep, Warning,
};
pub use syntax::{Location, Source};
pub use testing::{Gap, GapKind, TestOutcome, TestRun};
pub use workspace::{Format, OpenError, Workspace};

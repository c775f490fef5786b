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
//! The crate does no I/O, and knows no rule or symbol of any calculus. The verdict and its claim come from
//! the crate `eoscope-kernel`; this one finds the proofs in an input, and explains how they fared.
#![warn(missing_docs)]

mod analysis;
mod counterexample;
mod course;
mod editor;
mod explain;
mod export;
mod guide;
mod input;
mod lint;
pub mod lrat;
mod options;
mod outline;
mod print;
mod proof;
mod sexpr;
mod testing;
mod unsat_core;
mod workspace;

pub use analysis::Analysis;
pub use counterexample::Counterexample;
pub use course::{Exercise, Judgement, Trial};
pub use editor::{Completion, CompletionKind, Evaluation, Highlight, HighlightKind, Hover};
pub use eoscope_kernel::check::{Established, StepKind, StepStatus, Verdict};
pub use eoscope_kernel::host::{Observer, StepEvent};
pub use eoscope_kernel::limits::Limits;
pub use explain::{
    Binding, Call, CallRef, Explanation, Fact, FailureKind, Input, MissedCase, Note, ResolutionRow, Unfolding,
};
pub use export::Refusal;
pub use input::{Location, Source};
pub use lint::{Finding, Fix, Severity};
pub use options::{Files, Options, Signature, SignatureChoice};
pub use outline::{Line, Outline, Role};
pub use print::{DefinitionRef, Mark, MarkKind, Notation, Piece, TermRef, TermText};
pub use proof::{
    Batch, Definition, DefinitionKind, Drawing, Entry, Failure, Proof, Rechecker, Report, Step, TrustedStep,
    Warning,
};
pub use testing::{Gap, GapKind, TestOutcome, TestRun};
pub use unsat_core::{Core, UsedAssertion};
pub use workspace::{Format, OpenError, Workspace};

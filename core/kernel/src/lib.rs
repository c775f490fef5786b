//! The trusted part of eoscope: all that a verdict and its claim rest on, and nothing else.
//!
//! ```
//! use eoscope_kernel::check::{Checker, Established, Reading, Verdict};
//! use eoscope_kernel::host::Settings;
//! use eoscope_kernel::syntax::{FileId, Lexer};
//!
//! let text = b"
//!     (declare-const not (-> Bool Bool))
//!     (declare-rule contra ((F Bool)) :premises (F (not F)) :conclusion false)
//!     (declare-const rain Bool)
//!     (assume h1 rain)
//!     (assume h2 (not rain))
//!     (step s false :rule contra :premises (h1 h2))";
//! let (lexer, observer) = (&mut Lexer::new(text, FileId::MAIN), &mut ());
//! let mut checker = Checker::new("rain.cpc", Settings::default(), &(), observer);
//! checker.begin_proof(0, Reading::default()).unwrap();
//! checker.commands(lexer, true, None).unwrap();
//! checker.end_proof().unwrap();
//!
//! let checked = checker.finish();
//! assert_eq!(checked.verdict, Verdict::Correct);
//! assert_eq!(checked.claim.unwrap().established, Established::Refutation);
//! ```
//!
//! The kernel does no I/O, has no words for a user, and knows no rule or symbol of any calculus. Its modules
//! are listed from the bottom up, and each uses only those before it.
//!
//! Programs should depend on `eoscope-core`. The items here are public only so that it can explain and export
//! what was checked, and they change without notice.

pub mod limits;

pub mod syntax;

pub mod term;

pub mod fault;

pub mod host;

pub mod eval;

pub mod logic;

pub mod elab;

pub mod smtlib;

pub mod check;

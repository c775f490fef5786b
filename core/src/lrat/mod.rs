//! Checks the LRAT certificates with which SAT solvers show that a formula is unsatisfiable.
//!
//! ```
//! use eoscope_core::Verdict;
//! use eoscope_core::lrat::{self, Effect, Formula, Options};
//!
//! let options = Options::default();
//! let formula = Formula::read(&mut "p cnf 2 3\n1 2 0\n-1 2 0\n-2 0\n".as_bytes(), &options).unwrap();
//! let check = |certificate: &str| lrat::check(&formula, &mut certificate.as_bytes(), &options);
//! assert_eq!(check("4 0 3 1 2 0").verdict, Verdict::Correct);
//!
//! let trail = check("4 0 1 3 2 0").failure.unwrap().trail.unwrap();
//! assert_eq!(trail.hints[0].effect, Effect::NotUnit(vec![1, 2]));
//! ```
//!
//! A certificate is read once, through a small window, so memory follows the live clauses. To show progress,
//! count what the reader hands over. The verdict comes from `input`, `number`, `tokens`, `formula`, `steps`,
//! `table`, `clauses`, `occurrences`, `kernel`, `cubes` and this file alone; what is said about Schur and
//! Ramsey numbers also rests on `problem` and `colouring`.

mod clauses;
mod colouring;
mod cubes;
mod derivation;
mod failure;
mod formula;
mod gap;
mod input;
mod kernel;
mod mistake;
mod number;
mod occurrences;
mod problem;
mod steps;
mod table;
mod tokens;
mod trail;

use std::io::Read;

pub use cubes::{Cubes, Part, Run};
pub use derivation::Derivation;
pub use failure::{Failure, FailureKind, Place};
pub use formula::Formula;
pub use kernel::Rule;
pub use problem::Problem;
pub use trail::{Effect, Hint, Trail};

use crate::{Limits, Verdict};
use kernel::Kernel;
use steps::{Step, Steps};

/// How to read and check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// About how many bytes a formula may take, or the clauses and kept steps of one certificate.
    pub max_memory: u64,
    /// Whether to keep every step, in [`Report::derivation`]. Memory then follows the certificate.
    pub keep_steps: bool,
    /// Once the kept steps take more bytes than this they are given up, and the check goes on without them.
    pub max_kept: u64,
    /// How many unpacked bytes the decoder of an xz or zstd file may keep. A file is read as a stream, so its
    /// whole text may be longer.
    pub max_unpacked: u64,
}

impl Default for Options {
    fn default() -> Self {
        let max_memory = if usize::BITS < 64 { 1 << 30 } else { 16 << 30 };
        Self { max_memory, keep_steps: false, max_kept: u64::MAX, max_unpacked: Limits::default().unpacked }
    }
}

/// What checking one certificate found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// `Correct` only if no step fails, and the empty clause was derived or is in the formula.
    pub verdict: Verdict,
    /// Why the verdict is not `Correct`.
    pub failure: Option<Failure>,
    /// The clauses that were derived.
    pub steps: u64,
    /// Those of them that needed the RAT rule.
    pub rat_steps: u64,
    /// The most clauses that were live at once.
    pub peak_clauses: usize,
    /// The steps, if [`Options::keep_steps`] asked for them and [`Options::max_kept`] allowed it.
    pub derivation: Option<Derivation>,
}

impl Report {
    fn rejected(failure: Option<Failure>) -> Self {
        Self {
            verdict: Verdict::Rejected,
            failure,
            steps: 0,
            rat_steps: 0,
            peak_clauses: 0,
            derivation: None,
        }
    }
}

/// Checks that `certificate` refutes `formula`. It may be text or binary, and packed. Checking ends at the
/// first empty clause that it derives. It need derive none if the formula has one.
pub fn check(formula: &Formula, certificate: &mut dyn Read, options: &Options) -> Report {
    let mut report = Report::rejected(None);
    report.derivation = options.keep_steps.then(|| Derivation::new(formula));
    let mut steps = Steps::new(certificate, options);
    let outcome = refute(formula, &mut steps, options, &mut report);
    match steps.conclude(outcome) {
        Ok(()) => report.verdict = Verdict::Correct,
        Err(failure) => {
            report.verdict = failure.verdict();
            report.failure = Some(failure);
        }
    }
    if let Some(derivation) = &mut report.derivation {
        derivation.finish(report.verdict == Verdict::Correct);
    }
    report
}

fn refute(
    formula: &Formula,
    steps: &mut Steps,
    options: &Options,
    report: &mut Report,
) -> Result<(), Failure> {
    let inputs = formula.clauses().len();
    let mut kernel = Kernel::new(formula);
    let within_limit = |kernel: &Kernel, report: &mut Report| {
        report.peak_clauses = report.peak_clauses.max(kernel.live_clauses());
        if report.derivation.as_ref().is_some_and(|derivation| derivation.bytes() > options.max_kept) {
            report.derivation = None;
        }
        let bytes = kernel.bytes() + report.derivation.as_ref().map_or(0, Derivation::bytes);
        if bytes > options.max_memory.min(clauses::MAX_BYTES) {
            Err(Failure::limit("the clauses"))
        } else {
            Ok(())
        }
    };
    for (id, clause) in (1..).zip(formula.clauses()) {
        kernel.assume(id, clause);
        within_limit(&kernel, report)?;
    }
    while let Some((step, place)) = steps.next()? {
        match step {
            Step::Delete(ids) => {
                ids.iter().for_each(|id| kernel.delete(id.magnitude()));
                report.derivation.iter_mut().for_each(|derivation| derivation.delete(ids));
            }
            Step::Add(lemma) => {
                let outcome = kernel.derive(lemma);
                let outcome =
                    outcome.map_err(|fault| Failure::of_step(fault, lemma, &kernel, inputs).at(place));
                if let Some(derivation) = &mut report.derivation {
                    derivation.add(lemma, place, &outcome)?;
                }
                report.rat_steps += u64::from(outcome? == Rule::Rat);
                report.steps += 1;
                if lemma.literals.is_empty() {
                    return Ok(());
                }
                within_limit(&kernel, report).map_err(|failure| failure.at(place))?;
            }
        }
    }
    // Solvers derive no empty clause for a formula that has one.
    if formula.clauses().any(<[i32]>::is_empty) { Ok(()) } else { Err(Failure::no_refutation(report.steps)) }
}

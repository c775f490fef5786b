//! Tests of SAT certificates.

mod naive;
mod problems;
mod properties;
mod reading;
mod rules;
mod twins;

use eoscope_core::Verdict;
use eoscope_core::lrat::{self, Failure, FailureKind, Formula, Options, Report};

/// Every clause over two variables, and a refutation.
const SQUARE: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const REFUTATION: &str = "5 2 0 1 2 0\n6 0 5 3 4 0\n";

fn formula(text: &str) -> Formula {
    Formula::read(&mut text.as_bytes(), &Options::default()).unwrap()
}

fn keeping_steps() -> Options {
    let mut options = Options::default();
    options.keep_steps = true;
    options
}

fn check(dimacs: &str, certificate: impl AsRef<[u8]>) -> Report {
    lrat::check(&formula(dimacs), &mut certificate.as_ref(), &keeping_steps())
}

#[track_caller]
fn assert_refutes(dimacs: &str, certificate: impl AsRef<[u8]>) {
    let report = check(dimacs, certificate);
    assert_eq!((report.verdict, report.failure), (Verdict::Correct, None));
}

#[track_caller]
fn assert_rejected(report: Report, kind: FailureKind, words: &str) -> Failure {
    assert_eq!(report.verdict, Verdict::Rejected, "expected: {words}");
    let failure = report.failure.unwrap();
    assert!(failure.kind == kind && failure.message.contains(words), "{failure:#?}");
    failure
}

//! Tests of the core through its public API. They run natively and on wasm32.

mod cases;
mod cores;
mod counterexamples;
mod depth;
mod exercises;
mod explaining;
mod exporting;
mod guides;
mod inputs;
mod limits;
mod linting;
mod logic;
mod lrat;
mod notation;
mod outlines;
mod packed;
mod problems;
mod properties;
mod rechecking;
mod runs;
mod sharing;
mod smtlib;
mod versions;
mod wording;

use std::collections::BTreeMap;

use eoscope_core::{FailureKind, Notation, Options, Proof, SignatureChoice, Source, Verdict};

/// `#[test]`, on whichever target.
mod harness {
    #[cfg(not(target_arch = "wasm32"))]
    pub use core::prelude::v1::test as case;
    #[cfg(target_arch = "wasm32")]
    pub use wasm_bindgen_test::wasm_bindgen_test as case;
}

/// A few symbols and rules for tests that need no real calculus.
const SMALL: &str = include_str!("../fixtures/small.eo");
/// A proof exactly as cvc5 prints it, and its problem.
const PROOF: &str = include_str!("../fixtures/mixed.cpc");
const PROBLEM: &str = include_str!("../fixtures/mixed.smt2");

fn files(pairs: &[(&str, &str)]) -> BTreeMap<String, Vec<u8>> {
    pairs.iter().map(|(name, text)| (name.to_string(), text.as_bytes().to_vec())).collect()
}

fn cpc() -> Options {
    let mut options = Options::default();
    options.signature = SignatureChoice::Fallback(eoscope_signatures::cpc());
    options
}

/// With the built-in signature, going on after failures, and with terms as mathematics.
fn read(text: &str) -> Proof {
    let mut options = cpc();
    (options.notation, options.keep_going) = (Notation::Mathematical, true);
    check(text, &options)
}

fn check(text: impl Into<Vec<u8>>, options: &Options) -> Proof {
    Proof::check(&Source::new("proof.cpc", text), options, &(), &mut ())
}

/// Checks `text` as a signature file, after [`SMALL`].
fn check_small(text: &str, options: &Options) -> Proof {
    let mut options = options.clone();
    options.includes = vec!["small.eo".to_owned()];
    Proof::check(&Source::new("test.eo", text), &options, &files(&[("small.eo", SMALL)]), &mut ())
}

#[track_caller]
fn assert_correct(proof: &Proof) {
    assert_eq!(proof.report().verdict, Verdict::Correct, "{:#?}", proof.report().failures);
}

/// The first failure is of this kind, and its message has these words.
#[track_caller]
fn assert_fails(proof: &Proof, kind: FailureKind, words: &str) {
    let report = proof.report();
    assert_eq!(report.verdict, if kind == FailureKind::Limit { Verdict::Unknown } else { Verdict::Rejected });
    let failure = &report.failures[0];
    let is_in_detail =
        || proof.explain_failure(0).unwrap().detail.is_some_and(|detail| detail.contains(words));
    assert!(failure.kind == kind && (failure.message.contains(words) || is_in_detail()), "{failure:#?}");
}

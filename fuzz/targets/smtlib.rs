//! Any bytes as a problem and, after a form feed, as its proof.
#![no_main]

use std::collections::BTreeMap;

use eoscope_core::{Proof, Source};
use eoscope_fuzz::{SMALL, explore, options};

/// The further names that reading a problem looks for.
const STANDARD: &str = "
    (declare-parameterized-const ite ((T Type :implicit)) (-> Bool T T T))
    (declare-parameterized-const is ((C Type :implicit) (D Type :implicit)) (-> C D Bool))
    (declare-parameterized-const - ((T Type :implicit)) (-> T T T) :left-assoc)
    (declare-parameterized-const - ((T Type :implicit)) (-> T T))
    (declare-parameterized-const / ((T Type :implicit)) (-> T T Real))
    (declare-parameterized-const < ((T Type :implicit)) (-> T T Bool) :chainable and)
    (declare-const to_real (-> Int Real))
    (declare-const lambda (-> eo::List Int (-> Int Int)) :binder eo::List::cons)";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == 0x0c);
    let (problem, proof) =
        (parts.next().unwrap_or_default(), parts.next().unwrap_or(b"unsat ((assume h false))"));
    let files = BTreeMap::from([
        ("small.eo".to_owned(), [SMALL, STANDARD].concat().into()),
        ("problem".to_owned(), problem.into()),
    ]);
    let mut options = options();
    (options.includes, options.reference) = (vec!["small.eo".to_owned()], Some("problem".to_owned()));
    explore(&Proof::check(&Source::new("proof", proof), &options, &files, &mut ()));
});

//! What the fuzz targets share.

use eoscope_core::{Options, Proof, TermText, Verdict};

/// A few symbols and rules, so that random text gets beyond its first name.
pub const SMALL: &str = include_str!("../../tests/fixtures/small.eo");

/// Limits so low that every run is short.
pub fn options() -> Options {
    let mut options = Options::default();
    options.keep_going = true;
    options.limits.work = 20_000;
    options.limits.memory = 1 << 20;
    options.limits.number_bits = 1 << 12;
    options.limits.unpacked = 1 << 16;
    options
}

/// Asks a proof what the page would.
pub fn explore(proof: &Proof) {
    let report = proof.report();
    assert_eq!(report.failures.is_empty(), matches!(report.verdict, Verdict::Correct | Verdict::Incomplete));
    let expand = |term: &TermText| {
        let pieces = term.pieces();
        assert_eq!(pieces.iter().map(|piece| piece.text).collect::<String>(), term.text);
        assert!(
            pieces.iter().filter_map(|piece| piece.fold).take(2).all(|fold| proof.expand(fold).is_some())
        );
    };
    let failures = (0..report.failures.len().min(3)).map(|index| proof.explain_failure(index));
    for explanation in failures.chain((0..proof.len()).rev().take(2).map(|index| proof.explain(index))) {
        let explanation = explanation.expect("every step and failure has an explanation");
        explanation.facts.iter().for_each(|fact| expand(&fact.term));
        assert!(
            explanation
                .calls
                .iter()
                .filter_map(|call| call.inside)
                .take(2)
                .all(|call| proof.unfold(call).is_some())
        );
    }
    if let Some(last) = proof.len().checked_sub(1) {
        assert!(proof.step(last).is_some());
        _ = (proof.conclusion(last), proof.slice(last));
    }
    assert!(proof.catalogue().iter().rev().take(2).all(|entry| proof.definition(entry.definition).is_some()));
}

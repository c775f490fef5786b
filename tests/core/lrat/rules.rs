//! RUP, RAT and deletion, case by case, and what is kept of them.

use eoscope_core::Verdict;
use eoscope_core::lrat::{self, Effect, FailureKind, Options, Place, Rule, Trail};

use super::{REFUTATION, SQUARE, assert_refutes, assert_rejected, check, formula};
use crate::harness::case;

/// Satisfiable. The unit clause 1 is RAT but not RUP: candidates 1 and 2 need hints 3 and 4.
const RAT: &str = "p cnf 4 4\n-1 2 0\n-1 3 0\n2 1 0\n3 -2 0\n";

fn effects(trail: &Trail) -> Vec<(u64, Effect)> {
    trail.hints.iter().map(|hint| (hint.id, hint.effect.clone())).collect()
}

#[case]
fn good_steps() {
    for certificate in [
        REFUTATION,
        // A repeated literal counts once, and a hint may give what is known.
        "5 2 2 0 1 1 2 0\n6 0 5 5 3 4 0",
        "5 1 -1 0 0\n6 2 0 1 2 0\n7 0 6 3 4 0",
        // Ids need no order, and a deleted one is free again.
        "9223372036854775807 2 0 1 2 0\n1 d 1 2 77 0\n1 0 9223372036854775807 3 4 0",
        // An extension variable, defined as 1 and 2.
        "5 2147483647 -1 -2 0 0\n6 -2147483647 1 0 -5 0\n7 -2147483647 2 0 0\n8 2 0 1 2 0\n9 0 8 3 4 0",
    ] {
        assert_refutes(SQUARE, certificate);
    }
}

#[case]
fn an_empty_input_clause_needs_no_step() {
    for (certificate, conclusion) in
        [("", 1), ("c nothing\n", 1), ("4 1 0 1 0\n4 d 2 0\n", 1), ("4 0 2 0", 3)]
    {
        let report = check("p cnf 1 3\n1 0\n0\n-1 0\n", certificate);
        assert_eq!(report.failure, None);
        let derivation = report.derivation.unwrap();
        assert_eq!((derivation.conclusion(), derivation.used_clauses()), (Some(conclusion), vec![2]));
    }
    // Neither SATLIB's last 0 nor one in a comment is an empty clause.
    for dimacs in ["p cnf 1 1\n1 0\n%\n0\n", "p cnf 1 1\n1 0c 0\n", "p cnf 1 1\n1 c 0\n0\n"] {
        assert_rejected(check(dimacs, ""), FailureKind::NoRefutation, "derives no clause");
    }
}

#[case]
fn bad_steps() {
    use FailureKind::{Candidate, IdInUse, NoConflict, NoRefutation, NotUnit, UnknownHint};
    for (dimacs, certificate, kind, words) in [
        (SQUARE, "", NoRefutation, "derives no clause"),
        ("p cnf 1 2\n0\n1 0", "3 0 2 0", NoConflict, "run out"),
        (SQUARE, "5 2 0 1 2 0", NoRefutation, "before the empty clause"),
        (SQUARE, "5 0 0", NoConflict, "run out"),
        (SQUARE, "5 0 -1 0", NoConflict, "run out"),
        (SQUARE, "5 2 0 1 0", NoConflict, "leaves out candidate 4"),
        (SQUARE, "5 0 1 0", NotUnit, "hint 1"),
        (SQUARE, "5 2 0 5 0", UnknownHint, "hint 5"),
        (SQUARE, "4 d 2 0\n5 2 0 1 2 0", UnknownHint, "hint 2"),
        (SQUARE, "4 2 0 1 2 0", IdInUse, "one of the 4 input clauses"),
        (SQUARE, "5 2 0 1 2 0\n5 2 0 1 2 0", IdInUse, "id 5"),
        (RAT, "5 1 0 -1 3 -2 3 4 0", NoRefutation, "before the empty clause"),
        (RAT, "5 1 0 -1 3 0", Candidate, "candidate 2, which has -1, is left out"),
        (RAT, "5 1 0 -1 3 -1 3 0", Candidate, "listed twice"),
        (RAT, "5 1 0 -1 3 -4 3 0", Candidate, "clause 4 is no RAT candidate"),
        (RAT, "5 1 0 -1 3 -9 0", UnknownHint, "hint 9"),
        // What one candidate propagates does not hold for the next.
        (RAT, "5 1 0 -2 3 4 -1 0", NoConflict, "candidate 1"),
        // A derived clause is a candidate too.
        ("p cnf 1 0", "1 1 0 0\n2 -1 0 0\n3 0 1 2 0", NoConflict, "leaves out candidate 1"),
    ] {
        assert_rejected(check(dimacs, certificate), kind, words);
    }
}

#[case]
fn a_failure_has_its_trail() {
    let report = check("p cnf 4 3\n1 2 0\n-2 3 4 0\n-3 0\n", "c first\n4 1 0 1 2 3 0");
    let failure = assert_rejected(report, FailureKind::NotUnit, "hint 2");
    assert_eq!((failure.step, failure.place), (Some(4), Some(Place::Line(2))));
    let trail = failure.trail.unwrap();
    assert_eq!(effects(&trail), [(1, Effect::Unit(2)), (2, Effect::NotUnit(vec![3, 4]))]);
    assert_eq!((&trail.clause[..], &trail.hints[1].clause[..]), (&[1][..], &[-2, 3, 4][..]));

    let trail = check(RAT, "5 1 0 -1 3 0").failure.unwrap().trail.unwrap();
    assert_eq!(effects(&trail), [(1, Effect::Resolved), (3, Effect::Conflict), (2, Effect::LeftOut)]);
}

#[case]
fn a_huge_trail_keeps_its_end() {
    let wide: String = (1..=2000).map(|literal| format!("{literal} ")).collect();
    let certificate = format!("2 {}0 {}9 0", &wide[2..], "1 ".repeat(600));
    let trail = check(&format!("p cnf 2000 1\n{wide}0"), certificate).failure.unwrap().trail.unwrap();
    assert!(trail.omitted > 0 && trail.omitted + trail.hints.len() == 601);
    assert_eq!(trail.hints.last().unwrap().effect, Effect::NotLive);
}

#[case]
fn the_derivation_tells_what_is_used() {
    let dimacs = "p cnf 3 5\n1 2 0\n3 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
    let derivation = check(dimacs, "6 3 1 0 2 0\n6 d 6 0\n6 2 0 1 3 0\n7 0 6 4 5 0").derivation.unwrap();
    assert_eq!(derivation.used_clauses(), [1, 3, 4, 5]);
    assert_eq!((derivation.len(), derivation.find(6), derivation.is_needed(5)), (8, Some(6), false));
    assert_eq!(derivation.premises(7).collect::<Vec<_>>(), [6, 3, 4]);
    assert_eq!(derivation.hints(7), [6, 4, 5]);
    assert_eq!(check(RAT, "5 1 0 -1 9 0").derivation.unwrap().hints(4), [-1, 9]);
    assert_eq!((derivation.rule(7), derivation.place(7)), (Some(Rule::Rup), Some(Place::Line(4))));
    assert_eq!(effects(&derivation.trail(6).unwrap()), [(1, Effect::Unit(1)), (3, Effect::Conflict)]);
    assert_eq!((derivation.trail(0), derivation.id(8), derivation.clause(usize::MAX)), (None, None, None));
}

#[case]
fn memory_follows_the_live_clauses() {
    let mut options = Options::default();
    options.max_memory = 1 << 14;
    let verdict = |deletes: bool, options: &Options| {
        let step = |id| format!("{id} 2 0 1 2 0\n{id} d {} 0\n", if deletes { id } else { 7 });
        let certificate = (10..10_000).map(step).collect::<String>() + REFUTATION;
        lrat::check(&formula(SQUARE), &mut certificate.as_bytes(), options).verdict
    };
    assert_eq!((verdict(true, &options), verdict(false, &options)), (Verdict::Correct, Verdict::Unknown));
    let endless = &mut std::io::Read::chain(&b"a"[..], std::io::repeat(2));
    assert_eq!(lrat::check(&formula(SQUARE), endless, &options).failure.unwrap().kind, FailureKind::Limit);
    options.keep_steps = true;
    assert_eq!(verdict(true, &options), Verdict::Unknown);
    options.max_kept = 1 << 12;
    assert_eq!(verdict(true, &options), Verdict::Correct);
}

//! Seeded properties: the checker agrees with its plain twin, and whatever it refutes has no model.

use std::collections::BTreeMap;

use eoscope_core::Verdict;
use eoscope_core::lrat::{Cubes, Effect, FailureKind, Options, Part, Report, Run};
use fastrand::Rng;

use super::naive::{self, Clause, Step};
use super::{check, formula, keeping_steps};
use crate::harness::case;

/// A formula over four variables of any size, and those variables with one more for extensions.
fn random_formula(rng: &mut Rng) -> (Vec<Clause>, Vec<i32>) {
    let variables: Vec<i32> = (0..5).map(|_| rng.i32(1..) >> rng.u32(..31) | 1).collect();
    let clause = |rng: &mut Rng| {
        let length = rng.usize(2..4);
        naive::clause(rng, &variables[..4], length)
    };
    ((0..rng.usize(4..24)).map(|_| clause(rng)).collect(), variables)
}

fn damage(rng: &mut Rng, steps: &mut Vec<Step>) {
    let Some(index) = rng.choice(0..steps.len()) else { return };
    let Step::Add(id, clause, hints) = &mut steps[index] else { return };
    match (rng.u8(..9), rng.choice(0..clause.len()), rng.choice(0..hints.len())) {
        (0, Some(at), _) => clause[at] *= -1,
        (1, Some(at), _) => _ = clause.remove(at),
        (2, _, Some(at)) => _ = hints.remove(at),
        (3, _, Some(at)) => hints[at] *= -1,
        (4, _, Some(at)) => hints.push(hints[at]),
        (5, _, Some(at)) => hints.truncate(at),
        (6, _, Some(at)) => {
            let deletion = Step::Delete(vec![hints[at].abs()]);
            steps.insert(index, deletion);
        }
        (7, ..) => *id = rng.i64(1..20),
        _ => rng.shuffle(hints),
    }
}

/// The replay is written apart from the kernel, so the two must tell the same story.
fn assert_trails_agree(report: &Report) {
    let derivation = report.derivation.as_ref().unwrap();
    for index in (derivation.inputs()..derivation.len()).filter(|&index| derivation.rule(index).is_some()) {
        let last = derivation.trail(index).unwrap().hints.pop().map(|hint| hint.effect);
        assert!(
            matches!(last, None | Some(Effect::Conflict | Effect::Blocked(_) | Effect::Unit(_))),
            "{last:?}"
        );
    }
    let Some((kind, trail)) = report.failure.as_ref().and_then(|it| Some((it.kind, it.trail.as_ref()?)))
    else {
        return;
    };
    let expected = match trail.hints.last().map(|hint| &hint.effect) {
        Some(Effect::NotUnit(_)) => &[FailureKind::NotUnit][..],
        Some(Effect::NotLive) => &[FailureKind::UnknownHint],
        Some(Effect::NotACandidate | Effect::Repeated) => &[FailureKind::Candidate],
        Some(Effect::LeftOut) => &[FailureKind::Candidate, FailureKind::NoConflict],
        None | Some(Effect::Unit(_) | Effect::Resolved) => &[FailureKind::NoConflict],
        _ => &[],
    };
    assert!(expected.contains(&kind), "{:#?}", report.failure);
}

#[case]
fn the_checker_agrees_with_a_naive_one_and_with_brute_force() {
    let mut seen = BTreeMap::<&str, u64>::new();
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (clauses, variables) = random_formula(rng);
        let mut steps = naive::prove(rng, &clauses, &variables, seed % 3 == 0);
        for _ in 0..3 {
            let expected = naive::check(&clauses, &steps);
            for certificate in [naive::text(&steps).into_bytes(), naive::binary(&steps)] {
                let report = check(&naive::dimacs(&clauses), certificate);
                assert_eq!((report.steps, report.verdict == Verdict::Correct), expected, "seed {seed}");
                assert_trails_agree(&report);
                *seen
                    .entry(report.failure.map_or("correct", |failure| failure.kind.as_str()))
                    .or_default() += 1;
                *seen.entry("rat").or_default() += report.rat_steps;
                let used = report.derivation.unwrap().used_clauses();
                let used: Vec<Clause> = used.iter().map(|id| clauses[id - 1].clone()).collect();
                assert_eq!(naive::is_satisfiable(&used), report.verdict != Verdict::Correct, "seed {seed}");
            }
            damage(rng, &mut steps);
        }
    }
    for outcome in ["correct", "rat", "not-unit", "no-conflict", "candidate", "unknown-hint", "id-in-use"] {
        assert!(seen.get(outcome) > Some(&50), "too few of {outcome}: {seen:?}");
    }
}

#[case]
fn a_cube_run_is_correct_only_for_an_unsatisfiable_formula_and_cubes_without_a_gap() {
    let (mut correct, mut gaps) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (clauses, variables) = random_formula(rng);
        let cubes: Vec<Clause> =
            (0..rng.usize(..10)).map(|_| naive::clause(rng, &variables[..2], 2)).collect();
        let negated: Vec<Clause> = cubes.iter().map(|cube| cube.iter().map(|it| -it).collect()).collect();
        let icnf: String = cubes.iter().map(|cube| format!("a {}\n", naive::list(cube))).collect();
        let (whole, read) = (
            formula(&naive::dimacs(&clauses)),
            Cubes::read(&mut icnf.as_bytes(), &Options::default()).unwrap(),
        );

        assert_eq!(read.gap().is_some(), naive::is_satisfiable(&negated), "seed {seed}");
        if let Some(gap) = read.gap() {
            assert!(negated.iter().all(|clause| clause.iter().any(|it| gap.contains(it))), "seed {seed}");
            assert!(gap.iter().all(|literal| !gap.contains(&-literal)), "seed {seed}");
            gaps += 1;
        }

        let (run, mut all_hold) = (Run::new(&whole, &read), true);
        for part in run.parts() {
            let goal = match part {
                Part::Leaf(number) => {
                    cubes[number - 1].iter().map(|&it| vec![it]).chain(clauses.clone()).collect()
                }
                _ => negated.clone(),
            };
            assert_eq!(run.formula(part).unwrap().clauses().collect::<Vec<_>>(), goal);
            assert_eq!(run.verdict(), Verdict::Rejected, "a part is still unchecked");
            let steps = naive::prove(rng, &goal, &variables, false);
            run.check(part, Some(&mut naive::text(&steps).as_bytes()), &keeping_steps());
            all_hold &= naive::check(&goal, &steps).1;
        }
        assert_eq!(run.verdict() == Verdict::Correct, all_hold, "seed {seed}");
        if all_hold {
            let used: Vec<Clause> = run.used_clauses().iter().map(|id| clauses[id - 1].clone()).collect();
            assert!(!naive::is_satisfiable(&used), "seed {seed}");
            correct += 1;
        }
    }
    assert!(correct > 10 && gaps > 10, "{correct} correct, {gaps} with a gap");
}

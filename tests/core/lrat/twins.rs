//! Seeded properties: each fast path agrees with a plain one.

use eoscope_core::lrat::{FailureKind, Report};
use fastrand::Rng;

use super::check;
use super::naive::{self, Clause, Live, Step};
use crate::harness::case;

/// No step over it holds unless it is a tautology or blocked.
const NO_CLAUSES: &str = "p cnf 0 0";

/// The literals and hints of the first step, and the failure without its place.
fn reading(report: Report) -> (Option<(Clause, Vec<i64>)>, Option<String>) {
    let derivation = report.derivation.unwrap();
    let step = derivation.clause(0).map(|clause| (clause.to_vec(), derivation.hints(0)));
    (step, report.failure.map(|failure| failure.to_string()))
}

/// Numbers of every length, most of them small enough for literals.
fn numbers(rng: &mut Rng) -> Vec<i64> {
    let number = |rng: &mut Rng| {
        let shift = if rng.u8(..30) == 0 { rng.u32(..32) } else { rng.u32(32..63) };
        (rng.i64(1..) >> shift).max(1) * if rng.bool() { 1 } else { -1 }
    };
    (0..rng.usize(..24)).map(|_| number(rng)).collect()
}

/// A number before a tab is read byte by byte.
#[case]
fn text_is_read_alike_by_words_and_by_bytes() {
    let mut read = 0;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let lists = [numbers(rng), numbers(rng)].map(|list| naive::list(&list));
        let mut quick = format!("{} {} {}\nc the end\n", rng.u32(1..99), lists[0], lists[1]).into_bytes();
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(2..quick.len());
            quick[at] = if rng.bool() { rng.u8(..) } else { *rng.choice(b"0-  /:").unwrap() };
        }
        let plain: Vec<u8> = quick.iter().map(|&byte| if byte == b' ' { b'\t' } else { byte }).collect();
        let expected = reading(check(NO_CLAUSES, plain));
        read += usize::from(expected.0.is_some());
        assert_eq!(reading(check(NO_CLAUSES, quick)), expected, "seed {seed}");
    }
    assert!((1000..3000).contains(&read), "{read} steps were read");
}

/// A number that is padded to five bytes or more is read byte by byte.
#[case]
fn binary_is_read_alike_by_words_and_by_bytes() {
    let mut read = 0;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let (mut quick, mut plain) = (b"a\x02".to_vec(), b"a\x02".to_vec());
        for _ in 0..2 {
            for _ in 0..rng.usize(..24) {
                // This gives -0 too, and numbers with needless groups. It gives no 0.
                let mut groups: Vec<u8> = (0..rng.usize(1..6)).map(|_| rng.u8(..) >> rng.u8(1..4)).collect();
                groups[0] |= u8::from(groups.iter().all(|&group| group == 0));
                for (bytes, length) in [(&mut quick, groups.len()), (&mut plain, 6)] {
                    groups.resize(length, 0);
                    bytes.extend(groups.iter().map(|group| group | 0x80));
                    *bytes.last_mut().unwrap() &= 0x7f;
                }
            }
            quick.extend(if rng.u8(..8) == 0 { &b"\x80\0"[..] } else { b"\0" });
            plain.extend(b"\x80\x80\x80\x80\0");
        }
        let (found, expected) = (reading(check(NO_CLAUSES, quick)), reading(check(NO_CLAUSES, plain)));
        read += usize::from(expected.0.is_some());
        assert_eq!((&found.0, found.1.is_some()), (&expected.0, expected.1.is_some()), "seed {seed}");
        // The guess at another format rests on the raw bytes, which differ.
        let is_guess = |message: &Option<String>| message.as_ref().is_some_and(|it| it.contains("DRAT"));
        assert!(found.1 == expected.1 || is_guess(&found.1), "seed {seed}: {found:?}, {expected:?}");
    }
    assert!((500..3500).contains(&read), "{read} steps were read");
}

/// Ids collide and come back, variables are dense and sparse, and the lists of candidates go stale.
#[case]
fn ids_and_candidates_are_found_as_by_a_search_of_all_clauses() {
    let variables: Vec<i32> = (1..12).chain([70, 1 << 20, i32::MAX]).collect();
    let clause = |rng: &mut Rng| {
        let length = rng.usize(1..10);
        naive::clause(rng, &variables, length)
    };
    let mut left_out = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let clauses: Vec<Clause> = (0..rng.usize(..12)).map(|_| clause(rng)).collect();
        let mut live: Live = (1..).zip(clauses.iter().cloned()).collect();
        let (mut steps, mut derived, ids) = (Vec::new(), 0, rng.i64(4..30));
        for _ in 0..2000 {
            let (id, lemma) = (rng.i64(1..ids) << rng.choice([0, 0, 6, 40]).unwrap(), clause(rng));
            if live.remove(&id).is_some() {
                steps.push(Step::Delete(vec![id]));
                continue;
            }
            steps.push(Step::Add(id, lemma.clone(), Vec::new()));
            if naive::follows(&live, &lemma, &[]) == Some(true) {
                live.insert(id, lemma);
                derived += 1;
                continue;
            }
            if rng.u8(..100) == 0 {
                let report = check(&naive::dimacs(&clauses), naive::binary(&steps));
                let failure = report.failure.unwrap();
                assert_eq!((report.steps, failure.kind), (derived, FailureKind::NoConflict), "seed {seed}");
                let opposite = -lemma[0];
                let is_blocked = |it: &Clause| it.iter().any(|it| *it != opposite && lemma.contains(&-it));
                let first = live.iter().find(|(_, it)| it.contains(&opposite) && !is_blocked(it)).unwrap().0;
                assert!(failure.message.ends_with(&format!("candidate {first}")), "seed {seed}: {failure}");
                left_out += 1;
            }
            steps.pop();
        }
    }
    assert!(left_out > 200, "{left_out} steps left a candidate out");
}

//! The plain twin of the checker, brute force, and a prover that writes certificates for both.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

pub type Clause = Vec<i32>;
type Literals = BTreeSet<i32>;
pub type Live = BTreeMap<i64, Clause>;

#[derive(Clone, Debug)]
pub enum Step {
    Add(i64, Clause, Vec<i64>),
    Delete(Vec<i64>),
}

pub fn is_satisfiable(clauses: &[Clause]) -> bool {
    let variables: Literals = clauses.iter().flatten().map(|literal| literal.abs()).collect();
    let holds = |model: u32, literal: i32| {
        (model >> variables.range(..literal.abs()).count() & 1 == 1) == (literal > 0)
    };
    (0..1 << variables.len())
        .any(|model| clauses.iter().all(|clause| clause.iter().any(|&it| holds(model, it))))
}

/// The number of steps that are derived, and whether the last is the empty clause.
pub fn check(clauses: &[Clause], steps: &[Step]) -> (u64, bool) {
    let mut live: Live = (1..).zip(clauses.iter().cloned()).collect();
    let mut count = 0;
    for step in steps {
        match step {
            Step::Delete(ids) => live.retain(|id, _| !ids.contains(id)),
            Step::Add(id, clause, hints) => {
                if live.contains_key(id) || follows(&live, clause, hints) != Some(true) {
                    break;
                }
                count += 1;
                if clause.is_empty() {
                    return (count, true);
                }
                live.insert(*id, clause.clone());
            }
        }
    }
    (count, false)
}

pub fn follows(live: &Live, clause: &Clause, hints: &[i64]) -> Option<bool> {
    let mut lists = hints.split(|&hint| hint < 0);
    let mut truths = negations(clause);
    if propagates(live, &mut truths, lists.next()?)? {
        return Some(true);
    }
    let opposite = -clause.first()?;
    let mut candidates = live.clone();
    candidates.retain(|_, candidate| candidate.contains(&opposite));
    for (hint, list) in hints.iter().filter(|&&hint| hint < 0).zip(lists) {
        let mut truths = resolve(&truths, &candidates.remove(&-hint)?, opposite);
        propagates(live, &mut truths, list)?.then_some(())?;
    }
    Some(
        candidates
            .values()
            .all(|candidate| candidate.iter().any(|it| *it != opposite && truths.contains(it))),
    )
}

fn negations(clause: &[i32]) -> Literals {
    clause.iter().map(|literal| -literal).collect()
}

fn resolve(truths: &Literals, candidate: &Clause, opposite: i32) -> Literals {
    candidate.iter().filter(|&&it| it != opposite).map(|it| -it).chain(truths.iter().copied()).collect()
}

fn is_contradictory(truths: &Literals) -> bool {
    truths.iter().any(|literal| truths.contains(&-literal))
}

fn open(clause: &Clause, truths: &Literals) -> Literals {
    clause.iter().copied().filter(|literal| !truths.contains(&-literal)).collect()
}

/// Whether the hints lead to a conflict, or `None` if one is at fault.
fn propagates(live: &Live, truths: &mut Literals, hints: &[i64]) -> Option<bool> {
    if is_contradictory(truths) {
        return Some(true);
    }
    for hint in hints {
        let open = open(live.get(hint)?, truths);
        match open.len() {
            0 => return Some(true),
            1 => truths.extend(open),
            _ => return None,
        }
    }
    Some(false)
}

/// Propagates all it can, adds the clauses that did to `hints`, and tells whether there was a conflict.
fn search(live: &Live, truths: &mut Literals, hints: &mut Vec<i64>) -> bool {
    while !is_contradictory(truths) {
        let opens = live.iter().map(|(id, clause)| (*id, open(clause, truths)));
        let Some((id, open)) = { opens }.find(|(_, open)| open.len() < 2 && open.is_disjoint(truths)) else {
            return false;
        };
        hints.push(id);
        if open.is_empty() {
            break;
        }
        truths.extend(open);
    }
    true
}

/// The best hints there are for `clause`, and whether they justify it.
fn hints_for(live: &Live, clause: &Clause) -> (Vec<i64>, bool) {
    let (mut truths, mut hints) = (negations(clause), Vec::new());
    let mut holds = search(live, &mut truths, &mut hints);
    if let (false, Some(pivot)) = (holds, clause.first()) {
        holds = true;
        for (id, candidate) in live.iter().filter(|(_, candidate)| candidate.contains(&-pivot)) {
            hints.push(-id);
            holds &= search(live, &mut resolve(&truths, candidate, -pivot), &mut hints);
        }
    }
    (hints, holds)
}

pub fn clause(rng: &mut Rng, variables: &[i32], length: usize) -> Clause {
    (0..length).map(|_| variables[rng.usize(..variables.len())] * if rng.bool() { 1 } else { -1 }).collect()
}

/// Tries random clauses, with deletions in between, until the empty one follows. The ids have every length.
/// If `cheats`, it also writes some steps whose hints fall short.
pub fn prove(rng: &mut Rng, clauses: &[Clause], variables: &[i32], cheats: bool) -> Vec<Step> {
    let mut live: Live = (1..).zip(clauses.iter().cloned()).collect();
    let mut steps = Vec::new();
    for _ in 0..80 {
        let length = rng.usize(..4);
        let lemma = clause(rng, variables, length);
        let id = rng.i64(1..) >> rng.u32(..63) | 1;
        let (hints, holds) = hints_for(&live, &lemma);
        if !live.contains_key(&id) && (holds || cheats && rng.u8(..8) == 0) {
            steps.push(Step::Add(id, lemma.clone(), hints));
            if lemma.is_empty() {
                break;
            }
            live.insert(id, lemma);
        } else if rng.u8(..12) == 0 {
            let ids: Vec<i64> = rng.choice(live.keys().copied()).into_iter().collect();
            live.retain(|id, _| !ids.contains(id));
            steps.push(Step::Delete(ids));
        }
    }
    steps
}

pub fn dimacs(clauses: &[Clause]) -> String {
    let lines: String = clauses.iter().map(|clause| list(clause) + "\n").collect();
    format!("p cnf {} {}\n{lines}", i32::MAX, clauses.len())
}

pub fn list(numbers: &[impl ToString]) -> String {
    numbers.iter().map(|number| number.to_string() + " ").collect::<String>() + "0"
}

pub fn text(steps: &[Step]) -> String {
    let line = |step: &Step| match step {
        Step::Add(id, clause, hints) => format!("{id} {} {}\n", list(clause), list(hints)),
        Step::Delete(ids) => format!("1 d {}\n", list(ids)),
    };
    steps.iter().map(line).collect()
}

pub fn binary(steps: &[Step]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for step in steps {
        let (letter, numbers) = match step {
            Step::Add(id, clause, hints) => {
                let clause: Vec<i64> = clause.iter().map(|&literal| literal.into()).collect();
                (b'a', [&[*id], &clause[..], &[0], hints].concat())
            }
            Step::Delete(ids) => (b'd', ids.clone()),
        };
        bytes.push(letter);
        for number in numbers {
            let mut code = 2 * number.unsigned_abs() + u64::from(number < 0);
            while code > 127 {
                bytes.push(code as u8 | 128);
                code /= 128;
            }
            bytes.push(code as u8);
        }
        bytes.push(0);
    }
    bytes
}

//! The live clauses, and the two rules that may add one.
//!
//! Invariant: if the assumed clauses are satisfiable, so are the live ones. Ids and variables go through hash
//! tables, so their size costs nothing. A step takes time for its hints and its RAT candidates alone, apart
//! from making the lists of candidates, whose cost is spread over the clauses that were added before.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::clauses::{Clause, Clauses, Literal};
use super::occurrences::Occurrences;
use super::steps::Lemma;

/// Why a derived clause may be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// Reverse unit propagation: the clause's negation propagates to a conflict.
    Rup,
    /// Resolution asymmetric tautology: so does that of each resolvent on the clause's first literal.
    Rat,
}

/// Why a lemma is refused. The numbers are ids of clauses.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    IdInUse,
    NotLive(u64),
    NotUnit(u64),
    NoConflict,
    NoConflictFor(u64),
    NotACandidate(u64),
    Repeated(u64),
    LeftOut(u64),
}

pub(super) struct Kernel {
    clauses: Clauses,
    /// Made when a RAT step needs them. Most certificates have none.
    occurrences: Option<Occurrences>,
    positions: FxHashMap<u32, u32>,
    variables: Vec<i32>,
    assignment: Assignment,
}

impl Kernel {
    pub fn new(inputs: usize) -> Self {
        Self {
            clauses: Clauses::new(inputs),
            occurrences: None,
            positions: FxHashMap::default(),
            variables: vec![0],
            assignment: Assignment {
                weights: vec![0, weight(Literal::PADDING.negated())],
                falsified: Vec::new(),
            },
        }
    }

    /// Adds an input clause. The id must be new.
    pub fn assume(&mut self, id: u64, literals: &[i32]) {
        self.negate(literals);
        self.insert_negated(id);
    }

    pub fn derive(&mut self, lemma: &Lemma) -> Result<Rule, Fault> {
        if self.clauses.get(lemma.id).is_some() {
            return Err(Fault::IdInUse);
        }
        let is_tautology = self.negate(&lemma.literals);
        let length = self.assignment.falsified.len();
        let rule = if is_tautology { Rule::Rup } else { self.justify(&lemma.hints)? };
        self.assignment.undo(length);
        self.insert_negated(lemma.id);
        Ok(rule)
    }

    /// Deleting never harms the invariant, so a clause that is not live is no fault.
    pub fn delete(&mut self, id: u64) {
        self.clauses.remove(id);
    }

    /// A live clause, in the numbering of the input.
    pub fn clause(&self, id: u64) -> Option<Vec<i32>> {
        let decode = |it: Literal| self.variables[it.index() / 2] * if it.0 & 1 == 0 { 1 } else { -1 };
        Some(self.clauses.get(id)?.literals().map(decode).collect())
    }

    pub fn live_clauses(&self) -> usize {
        self.clauses.count()
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> u64 {
        self.clause_bytes() + self.occurrences.as_ref().map_or(0, Occurrences::bytes)
    }

    fn clause_bytes(&self) -> u64 {
        self.clauses.bytes() + 64 * self.variables.len() as u64
    }

    /// Adds the clause of the literals that are false.
    fn insert_negated(&mut self, id: u64) {
        let literals = &self.assignment.falsified;
        self.clauses.insert(id, literals);
        if let Some(occurrences) = &mut self.occurrences {
            occurrences.add(id, literals.iter().copied());
            // Fresh lists take at most twice as much as the clauses, so these are largely of deleted ones.
            if occurrences.bytes() > 3 * self.clause_bytes() {
                self.occurrences = None;
            }
        }
    }

    /// Makes `literals` false, in order, and no others. Tells whether two of them are opposite.
    fn negate(&mut self, literals: &[i32]) -> bool {
        self.assignment.undo(0);
        let mut is_tautology = false;
        for &literal in literals {
            let position = match self.positions.get(&literal.unsigned_abs()) {
                Some(&position) => position,
                None => self.declare(literal.abs()),
            };
            let literal = Literal(position << 1 | u32::from(literal < 0));
            is_tautology |= self.assignment.is_true(literal);
            self.assignment.falsify(literal);
        }
        is_tautology
    }

    /// There are fewer than 2^31 variables, so a position leaves room for the sign.
    #[cold]
    fn declare(&mut self, variable: i32) -> u32 {
        let position = self.variables.len() as u32;
        self.variables.push(variable);
        self.positions.insert(variable.unsigned_abs(), position);
        self.assignment.weights.extend([0, 1].map(|sign| weight(Literal(position << 1 | sign))));
        position
    }

    /// Checks the clause of the literals that are false.
    fn justify(&mut self, hints: &[i64]) -> Result<Rule, Fault> {
        let pivot = self.assignment.falsified.first().copied();
        let Some(groups) = self.assignment.propagate(hints, &self.clauses)? else { return Ok(Rule::Rup) };
        let opposite = pivot.ok_or(Fault::NoConflict)?.negated();
        let mut listed = FxHashSet::default();
        for group in groups.chunk_by(|_, &next| next > 0) {
            let id = group[0].unsigned_abs();
            let candidate = self.clauses.get(id).ok_or(Fault::NotLive(id))?;
            if !candidate.has(opposite) {
                return Err(Fault::NotACandidate(id));
            }
            if !listed.insert(id) {
                return Err(Fault::Repeated(id));
            }
            let shared = self.assignment.falsified.len();
            let is_blocked = candidate.literals().filter(|&literal| literal != opposite).any(|literal| {
                self.assignment.falsify(literal);
                self.assignment.is_true(literal)
            });
            if !is_blocked && self.assignment.propagate(&group[1..], &self.clauses)?.is_some() {
                return Err(Fault::NoConflictFor(id));
            }
            self.assignment.undo(shared);
        }
        let occurrences = self.occurrences.get_or_insert_with(|| Occurrences::new(&self.clauses));
        // A candidate with another true literal would need no hints, so it need not be listed.
        let is_blocked =
            |clause: Clause| clause.literals().any(|it| it != opposite && self.assignment.is_true(it));
        let is_settled = |id: &u64| listed.contains(id) || self.clauses.get(*id).is_some_and(is_blocked);
        let left_out = occurrences.of(opposite, &self.clauses).iter().find(|id| !is_settled(id));
        left_out.map_or(Ok(Rule::Rat), |&id| Err(Fault::LeftOut(id)))
    }
}

/// What a literal weighs unless it is false, when it weighs 0. So the sum over a clause is 0 for a conflict,
/// the weight of its one open literal if it is unit, and otherwise at least 2^33.
fn weight(literal: Literal) -> u64 {
    1 << 32 | u64::from(literal.0)
}

struct Assignment {
    weights: Vec<u64>,
    falsified: Vec<Literal>,
}

impl Assignment {
    fn is_true(&self, literal: Literal) -> bool {
        self.weights[literal.negated().index()] == 0
    }

    fn falsify(&mut self, literal: Literal) {
        if std::mem::take(&mut self.weights[literal.index()]) != 0 {
            self.falsified.push(literal);
        }
    }

    fn undo(&mut self, kept: usize) {
        self.falsified.drain(kept..).for_each(|literal| self.weights[literal.index()] = weight(literal));
    }

    /// Follows the hints before the first negative one. Gives `None` at a conflict, or else the hints that
    /// are left.
    fn propagate<'a>(&mut self, hints: &'a [i64], clauses: &Clauses) -> Result<Option<&'a [i64]>, Fault> {
        for (index, &hint) in hints.iter().enumerate() {
            let Ok(id) = u64::try_from(hint) else { return Ok(Some(&hints[index..])) };
            let Some(clause) = clauses.get(id) else { return Err(Fault::NotLive(id)) };
            // The few weights of one block are too small to wrap.
            let weigh = |block: &[Literal]| {
                block.iter().map(|it| self.weights[it.index()]).fold(0, u64::wrapping_add)
            };
            let sum = clause.0.iter().map(|block| weigh(block)).fold(0, u64::saturating_add);
            match sum >> 32 {
                0 => return Ok(None),
                1 => self.falsify(Literal(sum as u32).negated()),
                _ => return Err(Fault::NotUnit(id)),
            }
        }
        Ok(Some(&[]))
    }
}

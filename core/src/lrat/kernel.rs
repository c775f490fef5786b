//! The live clauses, and the two rules that may add one.
//!
//! Invariant: if the assumed clauses are satisfiable, so are the live ones. Ids and variables go through hash
//! tables, so their size costs nothing. A step takes time for its hints alone, unless it is a RAT step that
//! leaves candidates out: only then are all clauses searched.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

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

/// Twice the position of its variable among those seen, plus 1 if it is negative.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Literal(u32);

impl Literal {
    fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// No clause has a literal twice.
type Clauses = FxHashMap<u64, Box<[Literal]>>;

#[derive(Default)]
pub(super) struct Kernel {
    clauses: Clauses,
    literals: u64,
    /// For each literal, how many live clauses have it.
    occurrences: Vec<usize>,
    positions: FxHashMap<u32, u32>,
    variables: Vec<i32>,
    /// Empty between steps.
    assignment: Assignment,
}

impl Kernel {
    /// Adds an input clause. The id must be new.
    pub fn assume(&mut self, id: u64, literals: &[i32]) {
        let clause = self.encode(literals);
        self.insert(id, clause);
    }

    pub fn derive(&mut self, lemma: &Lemma) -> Result<Rule, Fault> {
        if self.clauses.contains_key(&lemma.id) {
            return Err(Fault::IdInUse);
        }
        let clause = self.encode(&lemma.literals);
        let rule = self.justify(&clause, &lemma.hints);
        self.assignment.undo(0);
        rule.inspect(|_| self.insert(lemma.id, clause))
    }

    /// Deleting never harms the invariant, so a clause that is not live is no fault.
    pub fn delete(&mut self, id: u64) {
        if let Some(clause) = self.clauses.remove(&id) {
            self.literals -= clause.len() as u64;
            clause.iter().for_each(|literal| self.occurrences[literal.index()] -= 1);
        }
    }

    /// A live clause, in the numbering of the input.
    pub fn clause(&self, id: u64) -> Option<Vec<i32>> {
        let decode = |it: &Literal| self.variables[it.index() / 2] * if it.0 & 1 == 0 { 1 } else { -1 };
        Some(self.clauses.get(&id)?.iter().map(decode).collect())
    }

    pub fn live_clauses(&self) -> usize {
        self.clauses.len()
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> u64 {
        4 * self.literals + 64 * self.clauses.len() as u64 + 48 * self.variables.len() as u64
    }

    fn insert(&mut self, id: u64, clause: Box<[Literal]>) {
        self.literals += clause.len() as u64;
        clause.iter().for_each(|literal| self.occurrences[literal.index()] += 1);
        self.clauses.insert(id, clause);
    }

    /// Drops repeated literals and keeps the order, so that the pivot stays first.
    fn encode(&mut self, literals: &[i32]) -> Box<[Literal]> {
        for &literal in literals {
            let position = *self.positions.entry(literal.unsigned_abs()).or_insert_with(|| {
                self.occurrences.extend([0; 2]);
                self.assignment.is_false.extend([false; 2]);
                self.variables.push(literal.abs());
                self.variables.len() as u32 - 1
            });
            self.assignment.falsify(Literal(position << 1 | u32::from(literal < 0)));
        }
        let clause = self.assignment.falsified[..].into();
        self.assignment.undo(0);
        clause
    }

    fn justify(&mut self, clause: &[Literal], hints: &[i64]) -> Result<Rule, Fault> {
        let (units, groups) = hints.split_at(hints.iter().position(|&hint| hint < 0).unwrap_or(hints.len()));
        if self.assignment.refutes(clause.iter().copied(), units, &self.clauses)? {
            return Ok(Rule::Rup);
        }
        let opposite = clause.first().ok_or(Fault::NoConflict)?.negated();
        let mut listed = FxHashSet::default();
        for group in groups.chunk_by(|_, &next| next > 0) {
            let id = group[0].unsigned_abs();
            let candidate = self.clauses.get(&id).ok_or(Fault::NotLive(id))?;
            if !candidate.contains(&opposite) {
                return Err(Fault::NotACandidate(id));
            }
            if !listed.insert(id) {
                return Err(Fault::Repeated(id));
            }
            let shared = self.assignment.falsified.len();
            let others = candidate.iter().copied().filter(|&literal| literal != opposite);
            if !self.assignment.refutes(others, &group[1..], &self.clauses)? {
                return Err(Fault::NoConflictFor(id));
            }
            self.assignment.undo(shared);
        }
        if listed.len() == self.occurrences[opposite.index()] {
            return Ok(Rule::Rat);
        }
        // A candidate with another true literal would need no hints, so it need not be listed.
        let is_blocked =
            |clause: &[Literal]| clause.iter().any(|&it| it != opposite && self.assignment.is_true(it));
        let left_out = (self.clauses.iter())
            .filter(|(id, clause)| clause.contains(&opposite) && !listed.contains(id) && !is_blocked(clause));
        left_out.map(|(&id, _)| id).min().map_or(Ok(Rule::Rat), |id| Err(Fault::LeftOut(id)))
    }
}

#[derive(Default)]
struct Assignment {
    is_false: Vec<bool>,
    falsified: Vec<Literal>,
}

impl Assignment {
    fn is_true(&self, literal: Literal) -> bool {
        self.is_false[literal.negated().index()]
    }

    fn falsify(&mut self, literal: Literal) {
        if !std::mem::replace(&mut self.is_false[literal.index()], true) {
            self.falsified.push(literal);
        }
    }

    fn undo(&mut self, kept: usize) {
        self.falsified.drain(kept..).for_each(|literal| self.is_false[literal.index()] = false);
    }

    /// Makes `literals` false and propagates `hints`. Tells whether that met a conflict.
    fn refutes(
        &mut self,
        literals: impl Iterator<Item = Literal>,
        hints: &[i64],
        clauses: &Clauses,
    ) -> Result<bool, Fault> {
        for literal in literals {
            if self.is_true(literal) {
                return Ok(true);
            }
            self.falsify(literal);
        }
        for id in hints.iter().map(|hint| hint.unsigned_abs()) {
            let (mut open, mut unit) = (0_u32, Literal(0));
            // No early exit: where the open literal stands cannot be predicted. A clause has fewer than 2^32
            // literals, so the count cannot wrap.
            for &literal in clauses.get(&id).ok_or(Fault::NotLive(id))? {
                let is_false = self.is_false[literal.index()];
                open = open.wrapping_add(u32::from(!is_false));
                unit = std::hint::select_unpredictable(is_false, unit, literal);
            }
            match open {
                0 => return Ok(true),
                1 => self.falsify(unit.negated()),
                _ => return Err(Fault::NotUnit(id)),
            }
        }
        Ok(false)
    }
}

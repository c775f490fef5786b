//! The live clauses, and the two rules that may add one.
//!
//! Invariant: if the assumed clauses are satisfiable, so are the live ones. Sparse ids and variables go through
//! hash tables, so their size costs nothing. A step takes time for its hints and its RAT candidates alone. Now and
//! then all clauses are indexed for those, at a cost that is spread over the clauses added since the last time.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::Formula;
use super::clauses::{Clause, Clauses, Literal};
use super::number::Number;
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
    /// The literals up to this one need no renumbering: their variables are their own positions.
    last_dense: Literal,
    /// The positions of the other variables.
    positions: FxHashMap<u32, u32>,
    variables: Vec<i32>,
    assignment: Assignment,
}

impl Kernel {
    /// For `formula`, none of whose clauses is live yet.
    pub fn new(formula: &Formula) -> Self {
        let inputs = formula.clauses().len();
        // A header may promise any number of variables, so the clauses bound what is allocated.
        let dense = formula.variables().min(inputs.try_into().unwrap_or(u32::MAX));
        let mut kernel = Self {
            clauses: Clauses::new(inputs),
            occurrences: None,
            last_dense: Literal(dense << 1 | 1),
            positions: FxHashMap::default(),
            variables: Vec::new(),
            assignment: Assignment::default(),
        };
        (0..=dense).for_each(|variable| _ = kernel.declare(variable));
        kernel.assignment.weights[Literal::PADDING.index()] = 0;
        kernel
    }

    /// Adds an input clause. The id must be new.
    pub fn assume(&mut self, id: u64, literals: &[i32]) {
        self.negate(literals.iter().map(|&it| Number::new(it.unsigned_abs().into(), it < 0)));
        self.insert_negated(id, self.assignment.count);
    }

    pub fn derive(&mut self, lemma: Lemma) -> Result<Rule, Fault> {
        if self.clauses.get(lemma.id).is_some() {
            return Err(Fault::IdInUse);
        }
        let is_tautology = self.negate(lemma.literals.iter().copied());
        let length = self.assignment.count;
        let rule = if is_tautology { Rule::Rup } else { self.justify(lemma.hints)? };
        self.insert_negated(lemma.id, length);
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

    /// Adds the clause of the first `length` literals that were made false.
    fn insert_negated(&mut self, id: u64, length: usize) {
        let literals = &self.assignment.falsified[..length];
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
    fn negate(&mut self, literals: impl Iterator<Item = Number>) -> bool {
        self.assignment.undo(0);
        let mut is_tautology = false;
        for literal in literals {
            let literal = Literal(literal.0 as u32);
            let literal = if literal.0 <= self.last_dense.0 { literal } else { self.renumber(literal) };
            is_tautology |= self.assignment.is_true(literal);
            self.assignment.falsify(literal);
        }
        is_tautology
    }

    #[cold]
    fn renumber(&mut self, literal: Literal) -> Literal {
        let variable = literal.0 >> 1;
        let position = self.positions.get(&variable).copied().unwrap_or_else(|| {
            let position = self.declare(variable);
            self.positions.insert(variable, position);
            position
        });
        Literal(position << 1 | literal.0 & 1)
    }

    /// There are fewer than 2^31 variables, so a position leaves room for the sign.
    fn declare(&mut self, variable: u32) -> u32 {
        let position = self.variables.len() as u32;
        self.variables.push(variable as i32);
        self.assignment.weights.extend([0, 1].map(|sign| weight(Literal(position << 1 | sign))));
        self.assignment.falsified.extend([Literal::PADDING; 2]);
        position
    }

    /// Checks the clause of the literals that are false.
    fn justify(&mut self, hints: &[Number]) -> Result<Rule, Fault> {
        let pivot = self.assignment.falsified[..self.assignment.count].first().copied();
        let Some(groups) = self.assignment.propagate(hints, &self.clauses)? else { return Ok(Rule::Rup) };
        let opposite = pivot.ok_or(Fault::NoConflict)?.negated();
        let mut listed = FxHashSet::default();
        for group in groups.chunk_by(|_, next| !next.is_negative()) {
            let id = group[0].magnitude();
            let candidate = self.clauses.get(id).ok_or(Fault::NotLive(id))?;
            if !candidate.has(opposite) {
                return Err(Fault::NotACandidate(id));
            }
            if !listed.insert(id) {
                return Err(Fault::Repeated(id));
            }
            let shared = self.assignment.count;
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

#[derive(Default)]
struct Assignment {
    weights: Vec<u64>,
    /// The first `count` are the false literals, in order. There is a place for each literal, since a list that
    /// may grow slows the loops that add to it.
    falsified: Vec<Literal>,
    count: usize,
}

impl Assignment {
    fn is_true(&self, literal: Literal) -> bool {
        self.weights[literal.negated().index()] == 0
    }

    fn falsify(&mut self, literal: Literal) {
        if std::mem::take(&mut self.weights[literal.index()]) != 0 {
            self.falsified[self.count] = literal;
            self.count = self.count.wrapping_add(1);
        }
    }

    fn undo(&mut self, kept: usize) {
        let weights = &mut self.weights[..];
        self.falsified[kept..self.count]
            .iter()
            .for_each(|&literal| weights[literal.index()] = weight(literal));
        self.count = kept;
    }

    /// Follows the hints before the first negative one. Gives `None` at a conflict, or else the hints that
    /// are left.
    fn propagate<'a>(
        &mut self,
        mut hints: &'a [Number],
        clauses: &Clauses,
    ) -> Result<Option<&'a [Number]>, Fault> {
        while let [hint, rest @ ..] = hints
            && !hint.is_negative()
        {
            hints = rest;
            let id = hint.magnitude();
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
        Ok(Some(hints))
    }
}

//! Every clause of a check with what it cites, for exploring. A literal or a hint takes four bytes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::number::Number;
use super::steps::Lemma;
use super::{Failure, Formula, Place, Rule, Trail};

/// Marks a hint that stands as a RAT candidate. The other bits are an index.
const CANDIDATE: u32 = 1 << 31;

/// The input clauses, and then the steps up to the empty clause or the one that fails. Methods take an index
/// into that sequence, since a certificate may use an id again. A clause cites only earlier ones.
#[derive(Debug)]
pub struct Derivation {
    clauses: Formula,
    inputs: usize,
    steps: Vec<Derived>,
    hints: Vec<u32>,
    /// The indices of the derived clauses by id, and `None` for deleted inputs.
    live: FxHashMap<u64, Option<u32>>,
    conclusion: Option<usize>,
    is_needed: Vec<bool>,
    failed_trail: Option<Box<Trail>>,
    /// As written, since some may name no clause.
    failed_hints: Vec<i64>,
}

#[derive(Debug)]
struct Derived {
    id: u64,
    place: Place,
    rule: Option<Rule>,
    hints: Range<usize>,
}

impl Derivation {
    /// The number of clauses, the inputs included.
    pub fn len(&self) -> usize {
        self.inputs + self.steps.len()
    }

    /// Whether there is no clause at all.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of input clauses, which come first.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The id by which the certificate knows a clause.
    pub fn id(&self, index: usize) -> Option<u64> {
        if index < self.inputs { Some(index as u64 + 1) } else { Some(self.step(index)?.id) }
    }

    /// The index of the last clause with this id.
    pub fn find(&self, id: u64) -> Option<usize> {
        (0..self.len()).rfind(|&index| self.id(index) == Some(id))
    }

    /// The literals, as written.
    pub fn clause(&self, index: usize) -> Option<&[i32]> {
        self.clauses.clause(index.checked_add(1)?)
    }

    /// Where a step stands in the certificate.
    pub fn place(&self, index: usize) -> Option<Place> {
        Some(self.step(index)?.place)
    }

    /// The rule of a step. An input has none, and neither has a step that fails.
    pub fn rule(&self, index: usize) -> Option<Rule> {
        self.step(index)?.rule
    }

    /// The indices of the live clauses that a step cites, in its order, RAT candidates included.
    pub fn premises(&self, index: usize) -> impl Iterator<Item = usize> {
        self.cited(index).iter().map(|hint| (hint & !CANDIDATE) as usize)
    }

    /// The hints of a step as ids, negative for RAT candidates. A good step's lack those that are not live,
    /// which it did not need.
    pub fn hints(&self, index: usize) -> Vec<i64> {
        match self.step(index) {
            Some(Derived { rule: None, .. }) => self.failed_hints.clone(),
            _ => self.cited(index).iter().filter_map(|&hint| self.written(hint)).collect(),
        }
    }

    /// The index of the empty clause of a refutation: the last step, or an input if no step derives it.
    pub fn conclusion(&self) -> Option<usize> {
        self.conclusion
    }

    /// Whether the empty clause depends on this one. Without a refutation, none is needed.
    pub fn is_needed(&self, index: usize) -> bool {
        self.is_needed.get(index) == Some(&true)
    }

    /// The ids of the input clauses that the refutation uses. They are unsatisfiable on their own.
    pub fn used_clauses(&self) -> Vec<usize> {
        (1..=self.inputs).filter(|id| self.is_needed(id - 1)).collect()
    }

    /// The propagation of a step, good or failed.
    pub fn trail(&self, index: usize) -> Option<Trail> {
        if self.step(index)?.rule.is_none() {
            return self.failed_trail.as_deref().cloned();
        }
        let clauses = self.premises(index).map(|cited| self.clause(cited).map(<[i32]>::to_vec));
        Some(Trail::replay(self.clause(index)?, self.hints(index).into_iter().zip(clauses)))
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> u64 {
        self.clauses.bytes() + 4 * self.hints.len() as u64 + size_of_val(&self.steps[..]) as u64
    }

    fn written(&self, hint: u32) -> Option<i64> {
        let id = self.id((hint & !CANDIDATE) as usize)? as i64;
        Some(if hint & CANDIDATE == 0 { id } else { -id })
    }

    fn step(&self, index: usize) -> Option<&Derived> {
        self.steps.get(index.checked_sub(self.inputs)?)
    }

    fn cited(&self, index: usize) -> &[u32] {
        self.step(index).map_or(&[], |step| &self.hints[step.hints.clone()])
    }

    pub(super) fn new(formula: &Formula) -> Self {
        Self {
            clauses: formula.clone(),
            inputs: formula.clauses().len(),
            steps: Vec::new(),
            hints: Vec::new(),
            live: FxHashMap::default(),
            conclusion: None,
            is_needed: Vec::new(),
            failed_trail: None,
            failed_hints: Vec::new(),
        }
    }

    pub(super) fn add(
        &mut self,
        lemma: Lemma,
        place: Place,
        outcome: &Result<Rule, Failure>,
    ) -> Result<(), Failure> {
        let index = u32::try_from(self.len()).ok().filter(|&index| index < CANDIDATE);
        let index = index.ok_or_else(|| Failure::limit("the kept steps"))?;
        let start = self.hints.len();
        self.hints.extend(lemma.signed_hints().filter_map(|hint| {
            let id = hint.unsigned_abs();
            let input = (id <= self.inputs as u64).then(|| (id - 1) as u32);
            Some(self.live.get(&id).map_or(input, |&index| index)? | if hint < 0 { CANDIDATE } else { 0 })
        }));
        let rule = outcome.as_ref().ok().copied();
        self.steps.push(Derived { id: lemma.id, place, rule, hints: start..self.hints.len() });
        self.clauses.push(lemma.signed_literals());
        self.live.insert(lemma.id, Some(index));
        if let Err(failure) = outcome {
            (self.failed_trail, self.failed_hints) = (failure.trail.clone(), lemma.signed_hints().collect());
        }
        Ok(())
    }

    pub(super) fn delete(&mut self, ids: &[Number]) {
        for id in ids.iter().map(|id| id.magnitude()) {
            if id <= self.inputs as u64 {
                self.live.insert(id, None);
            } else {
                self.live.remove(&id);
            }
        }
    }

    pub(super) fn finish(&mut self, is_refutation: bool) {
        self.live = FxHashMap::default();
        let mut is_needed = vec![false; self.len()];
        self.conclusion = (0..self.len()).rfind(|&index| is_refutation && self.clause(index) == Some(&[]));
        self.conclusion.into_iter().for_each(|index| is_needed[index] = true);
        for index in (self.inputs..self.len()).rev() {
            if is_needed[index] {
                self.premises(index).for_each(|premise| is_needed[premise] = true);
            }
        }
        self.is_needed = is_needed;
    }
}

//! Counts a command's work, and looks at its memory now and then.

use super::Evaluator;
use crate::limits::{Limit, Limits};

/// Units of work between two looks at the limits.
const INTERVAL: u64 = 1024;
/// What a new term costs, with its share of the tables.
const TERM_BYTES: u64 = 56;
/// The highest bit of a term's id is the machine's.
const MAX_TERMS: u64 = 1 << 30;

#[derive(Clone)]
pub(super) struct Budget {
    limits: Limits,
    work: u64,
    next_look: u64,
    /// What the store may hold without counting against the limit.
    bytes_allowed: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, work: 0, next_look: 0, bytes_allowed: 0 }
    }

    pub fn renew(&mut self, bytes: u64) {
        (self.work, self.next_look, self.bytes_allowed) = (0, 0, bytes);
    }
}

impl Evaluator {
    pub fn limits(&self) -> &Limits {
        &self.budget.limits
    }

    /// Pays for work that is about to be done.
    #[inline(always)]
    pub fn charge(&mut self, work: u64) -> Result<(), Limit> {
        self.spend(work, 0)
    }

    /// Counts work that cannot stop halfway. The next charge holds it against the limit.
    #[inline(always)]
    pub(super) fn owe(&mut self, work: u64) {
        self.budget.work = self.budget.work.saturating_add(work);
    }

    /// Pays for terms that are about to be built.
    #[inline(always)]
    pub fn charge_terms(&mut self, count: u64) -> Result<(), Limit> {
        self.spend(count, count)
    }

    /// Requires that there is memory for as much as this many terms take.
    pub fn require_room(&mut self, terms: u64) -> Result<(), Limit> {
        self.look(terms)
    }

    /// Pays for a literal of this many bits that is about to be built.
    pub fn charge_bits(&mut self, bits: u64) -> Result<(), Limit> {
        self.spend(1 + bits / 256, bits / 8 / TERM_BYTES)
    }

    /// Like [`Self::charge_bits`], for a number or a bit-vector.
    pub fn charge_number(&mut self, bits: u64) -> Result<(), Limit> {
        if bits > self.budget.limits.number_bits {
            return Err(Limit::NumberBits);
        }
        self.charge_bits(bits)
    }

    #[inline(always)]
    fn spend(&mut self, work: u64, terms: u64) -> Result<(), Limit> {
        self.budget.work = self.budget.work.saturating_add(work);
        if self.budget.work < self.budget.next_look { Ok(()) } else { self.look(terms) }
    }

    #[inline(never)]
    fn look(&mut self, terms: u64) -> Result<(), Limit> {
        let budget = &mut self.budget;
        let held = self.store.bytes().saturating_sub(budget.bytes_allowed);
        let held = held + self.machine.bytes() + self.memo.bytes();
        if held.saturating_add(terms.saturating_mul(TERM_BYTES)) > budget.limits.memory {
            return Err(Limit::Memory);
        }
        if budget.work > budget.limits.work {
            return Err(Limit::Work);
        }
        if terms.saturating_add(self.store.len() as u64) > MAX_TERMS {
            return Err(Limit::Capacity);
        }
        budget.next_look = budget.work.saturating_add(INTERVAL);
        Ok(())
    }
}

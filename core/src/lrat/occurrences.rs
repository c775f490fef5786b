//! Which clauses have a literal: the candidates of a RAT step.
//!
//! Invariant: the list of a literal has the id of every live clause with that literal. It may have others, and
//! repeats, since a deletion does not touch it. They are weeded out when the list is next asked for.

use super::clauses::{Clauses, Literal};

pub(super) struct Occurrences {
    lists: Vec<Vec<u64>>,
    /// How many ids were ever put in the lists.
    added: u64,
}

impl Occurrences {
    pub fn new(clauses: &Clauses) -> Self {
        let mut occurrences = Self { lists: Vec::new(), added: 0 };
        clauses.iter().for_each(|(id, clause)| occurrences.add(id, clause.literals()));
        occurrences
    }

    pub fn add(&mut self, id: u64, literals: impl Iterator<Item = Literal>) {
        for literal in literals {
            self.list(literal).push(id);
            self.added += 1;
        }
    }

    /// The ids of the live clauses that have `literal`, in order.
    pub fn of(&mut self, literal: Literal, clauses: &Clauses) -> &[u64] {
        let list = self.list(literal);
        list.sort_unstable();
        list.dedup();
        list.retain(|&id| clauses.get(id).is_some_and(|clause| clause.has(literal)));
        list
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> u64 {
        8 * self.added + 24 * self.lists.len() as u64
    }

    fn list(&mut self, literal: Literal) -> &mut Vec<u64> {
        if self.lists.len() <= literal.index() {
            self.lists.resize(literal.index() + 1, Vec::new());
        }
        &mut self.lists[literal.index()]
    }
}

//! Drops what a step built and did not conclude.
//!
//! The cost is linear in the survivors. They get new ids but keep their `eo::hash`. No young id may
//! be used after a collection, except through the roots.

use super::store::Node;
use super::{Literal, Store, Term, TermId};

/// Buffers that are reused from step to step.
#[derive(Clone, Default)]
pub(super) struct Collector {
    pending: Vec<TermId>,
    survivors: Vec<Node>,
    /// The new ids of the survivors that have an `eo::hash`, and that hash.
    ranks: Vec<(usize, u32)>,
    literals: Vec<Literal>,
}

impl Store {
    /// Makes all new terms young, until [`Self::collect`] or [`Self::keep_young`].
    pub fn begin_young(&mut self) {
        self.boundary = self.nodes.len() as u32;
        self.old_literals = self.literals.len();
    }

    pub fn is_in_step(&self) -> bool {
        self.boundary != u32::MAX
    }

    /// Drops the young terms that `roots` do not need, and updates `roots`.
    pub fn collect(&mut self, roots: &mut [TermId]) {
        for root in roots {
            *root = self.evacuate(*root);
        }
        while let Some(typed) = self.typed_young.pop() {
            self.nodes[typed.index()].ty = self.evacuate(self.nodes[typed.index()].ty);
        }
        self.nodes.truncate(self.boundary as usize);
        self.nodes.append(&mut self.collector.survivors);
        self.standings.truncate(self.boundary as usize);
        self.ranks.truncate(self.boundary as usize);
        for (index, rank) in self.collector.ranks.drain(..) {
            self.ranks.resize(index, 0);
            self.ranks.push(rank);
        }
        if self.literals.len() > self.old_literals {
            let dropped: u64 = self.literals.drain(self.old_literals..).map(|it| Self::bytes_of(&it)).sum();
            let kept: u64 = self.collector.literals.iter().map(Self::bytes_of).sum();
            self.literal_bytes -= dropped - kept;
            self.literals.extend(self.collector.literals.drain(..));
        }
        self.keep_young();
    }

    /// Makes every young term old, under the id it has.
    pub fn keep_young(&mut self) {
        for id in self.boundary..self.nodes.len() as u32 {
            let term = self.nodes[id as usize].term;
            let newest = term.children().max().map(|part| &mut self.nodes[part.index()].parent);
            match newest {
                Some(parent) if *parent == TermId::NONE || parent.0 == id => *parent = TermId(id),
                _ => self.old.insert(term.hash(), id),
            }
        }
        self.young.clear();
        self.typed_young.clear();
        self.boundary = u32::MAX;
    }

    /// Copies `root` to the survivors, parts first. A copied term's mark is its new id.
    fn evacuate(&mut self, root: TermId) -> TermId {
        if self.forwarded(root).is_none() {
            self.collector.pending.push(root);
        }
        while let Some(&id) = self.collector.pending.last() {
            let mut node = self.nodes[id.index()];
            if let Some(part) = node.term.children().find(|&part| self.forwarded(part).is_none()) {
                self.collector.pending.push(part);
                continue;
            }
            self.collector.pending.pop();
            let moved = |id| self.forwarded(id).unwrap_or(TermId::NONE);
            node.term = node.term.with_parts(node.term.parts().map(moved));
            node.shortcut = moved(node.shortcut);
            node.ty = moved(node.ty);
            if let Term::Literal(index) = &mut node.term {
                self.collector.literals.push(self.literals[*index as usize].clone());
                *index = (self.old_literals + self.collector.literals.len() - 1) as u32;
            }
            node.parent = TermId::NONE;
            let new_id = self.boundary + self.collector.survivors.len() as u32;
            self.nodes[id.index()].set_mark(new_id);
            self.collector.ranks.extend(
                self.ranks.get(id.index()).filter(|&&rank| rank != 0).map(|&rank| (new_id as usize, rank)),
            );
            self.collector.survivors.push(node);
        }
        self.forwarded(root).unwrap_or(TermId::NONE)
    }

    fn forwarded(&self, id: TermId) -> Option<TermId> {
        if self.is_young(id) { TermId(self.nodes[id.index()].mark()).present() } else { Some(id) }
    }
}

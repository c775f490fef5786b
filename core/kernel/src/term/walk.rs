//! Walks over the subterms of a term, in time linear in its DAG.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Store, Term, TermId};

impl Store {
    /// Each subterm of `roots` once, from left to right, going only into those that `enter` admits.
    pub fn subterms(&self, roots: &[TermId], enter: impl Fn(TermId) -> bool) -> Vec<TermId> {
        let mut seen = IndexSet::<TermId, FxBuildHasher>::default();
        let mut pending: Vec<TermId> = roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            if enter(id) && seen.insert(id) {
                pending.extend(self.get(id).children().rev());
            }
        }
        seen.into_iter().collect()
    }

    /// The first parameter of `term`, other than `eo::self`, that does not occur in `binders`.
    pub fn unbound_param(&mut self, term: TermId, binders: &[TermId]) -> Option<TermId> {
        if self.is_ground(term) {
            return None;
        }
        // A queue of the marked terms. This runs for every case of a signature, so it allocates once.
        let (mut marked, mut next) = (Vec::with_capacity(64), 0);
        let mut reach = |store: &mut Self, roots: &[TermId]| {
            let mut parts = roots;
            let mut top;
            loop {
                marked.extend(
                    parts
                        .iter()
                        .filter(|&&part| !store.is_ground(part) && store.update_mark(part, |_| 1) == 0),
                );
                let Some(&term) = marked.get(next) else { return next };
                (top, next) = (store.get(term).parts(), next + 1);
                parts = &top;
            }
        };
        let bound = reach(self, binders);
        reach(self, &[term]);
        marked.iter().for_each(|&term| _ = self.update_mark(term, |_| 0));
        marked[bound..]
            .iter()
            .copied()
            .find(|&term| term != TermId::SELF && matches!(self.get(term), Term::Param(_)))
    }

    /// The parameters of `roots`, in the order in which they first occur.
    pub fn params(&self, roots: &[TermId]) -> Vec<TermId> {
        let mut open = self.subterms(roots, |id| !self.is_ground(id));
        open.retain(|&id| matches!(self.get(id), Term::Param(_)));
        open
    }
}

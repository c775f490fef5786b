//! Free and bound variables, as far as the `:binder` attribute tells them apart.

use rustc_hash::FxHashSet;

use super::Environment;
use crate::limits::Limit;
use crate::term::{PairKind, Sugar, Term, TermId};

impl Environment {
    /// The variables that occur anywhere in these terms, each once.
    pub fn variables(&mut self, terms: &[TermId]) -> Result<Vec<TermId>, Limit> {
        let mut subterms = self.eval.store.subterms(terms, |_| true);
        self.eval.charge(subterms.len() as u64)?;
        subterms.retain(|&term| matches!(self.eval.store.get(term), Term::Pair(PairKind::Variable, ..)));
        Ok(subterms)
    }

    /// Whether `variable` occurs in `term` outside every binder that lists it. In doubt, it does.
    pub fn is_free(&mut self, variable: TermId, term: TermId) -> Result<bool, Limit> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.eval.charge(1)?;
            if term == variable {
                return Ok(true);
            }
            // A term's parts have smaller ids than it has.
            if term > variable && seen.insert(term) {
                let store = &self.eval.store;
                match self.listed(term).filter(|listed| listed.contains(&variable)) {
                    // The types of the variables are outside the binder's scope.
                    Some(listed) => {
                        pending.extend(listed.into_iter().flat_map(|it| store.get(it).children()))
                    }
                    None => pending.extend(store.get(term).children()),
                }
            }
        }
        Ok(false)
    }

    /// The variables that `term` binds, if it is a binder with a list of nothing else, and a body.
    fn listed(&self, term: TermId) -> Option<Vec<TermId>> {
        let store = &self.eval.store;
        let Term::Apply2(binder, mut list, _) = store.get(term) else { return None };
        let Sugar::Binder(constructor) = store.sugar(binder) else { return None };
        let mut listed = Vec::new();
        while let Term::Apply2(f, element, rest) = store.get(list)
            && f == constructor
            && matches!(store.get(element), Term::Pair(PairKind::Variable, ..))
        {
            listed.push(element);
            list = rest;
        }
        // The list must end in its terminator, and not in a term that could hold a variable.
        store.symbol(list).map(|_| listed)
    }
}

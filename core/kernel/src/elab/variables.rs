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
            if term > variable && seen.insert(term) && !self.binds(term, variable) {
                pending.extend(self.eval.store.get(term).children());
            }
        }
        Ok(false)
    }

    fn binds(&self, term: TermId, variable: TermId) -> bool {
        let store = &self.eval.store;
        let Term::Apply2(binder, mut list, _) = store.get(term) else { return false };
        let Sugar::Binder(constructor) = store.sugar(binder) else { return false };
        let mut is_listed = false;
        while let Term::Apply2(f, element, rest) = store.get(list)
            && f == constructor
        {
            if !matches!(store.get(element), Term::Pair(PairKind::Variable, ..)) {
                return false;
            }
            (is_listed, list) = (is_listed || element == variable, rest);
        }
        // The list must end in its terminator, and not in a term that could hold the variable.
        is_listed && store.symbol(list).is_some()
    }
}

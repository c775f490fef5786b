//! Refuses a datatype that holds functions from itself. No set has as many elements as it has subsets, so
//! such a declaration alone would be a contradiction, which a proof could refute in place of its problem.

use rustc_hash::FxHashSet;

use super::Environment;
use crate::fault::{Fault, Result};
use crate::term::{PairKind, Role, Term, TermId};

impl Environment {
    /// `fields` are the types of all the selectors' results in one block of `datatypes`.
    pub(super) fn require_positive(&mut self, datatypes: &[TermId], fields: &[TermId]) -> Result<()> {
        let store = &self.eval.store;
        if self.domains_in(fields).iter().any(|&domain| !store.is_ground(domain)) {
            self.with_domains.extend(datatypes);
        }
        let inside: FxHashSet<TermId> =
            store.subterms(&self.domains_in(fields), |_| true).into_iter().collect();
        match datatypes.iter().find(|datatype| inside.contains(datatype)) {
            Some(&datatype) => Err(Fault::Declaration(
                "a datatype that holds functions from itself has no model",
                Some(datatype),
            )
            .into()),
            None => Ok(()),
        }
    }

    /// The types that something in `fields` may be a function from. Of a sort that is no datatype, such as an
    /// array, that is every argument but the last.
    fn domains_in(&self, fields: &[TermId]) -> Vec<TermId> {
        let store = &self.eval.store;
        let mut domains = Vec::new();
        for ty in store.subterms(fields, |_| true) {
            let head = store.head(ty);
            match store.get(ty) {
                Term::Pair(PairKind::Arrow, domain, _) => domains.push(domain),
                top if self.with_domains.contains(&head) => domains.extend(top.children().skip(1)),
                _ if matches!(store.role(head), Some(Role::Datatype(_))) => {}
                Term::Apply(f, _) => domains.push(f),
                Term::Apply2(f, first, _) => domains.extend([f, first]),
                _ => {}
            }
        }
        domains
    }
}

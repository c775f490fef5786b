//! Finds a datatype that holds functions from itself. No set has as many elements as it has subsets, so
//! such a declaration can be a contradiction on its own, and a proof with one is at best `incomplete`.

use rustc_hash::FxHashSet;

use super::Environment;
use crate::term::{Flags, PairKind, Role, Term, TermId};

impl Environment {
    /// `fields` are the types of all the selectors' results in one block of `datatypes`.
    pub fn note_if_negative(&mut self, datatypes: &[TermId], fields: &[TermId]) {
        let store = &self.eval.store;
        // An older term cannot hold one of the datatypes.
        let oldest = datatypes.iter().copied().min().unwrap_or(TermId::NONE);
        let matters = |ty: TermId| ty >= oldest || !store.is_ground(ty);
        let parts = store.subterms(fields, matters);
        if self.domains_in(&parts).iter().any(|&domain| !store.is_ground(domain)) {
            self.with_domains.extend(datatypes);
        }
        let inside: FxHashSet<TermId> =
            store.subterms(&self.domains_in(&parts), matters).into_iter().collect();
        let negative = datatypes.iter().filter(|datatype| inside.contains(datatype));
        self.doubtful.extend(negative.filter_map(|&datatype| store.symbol(datatype)?.span));
    }

    /// The types that something of one of these `types` may be a function from. Of a sort that is no datatype, such as an
    /// array, that is every argument but the last, unless it is a `:container`. An opaque argument always counts,
    /// as does all that a type is computed from.
    fn domains_in(&self, types: &[TermId]) -> Vec<TermId> {
        let store = &self.eval.store;
        let mut domains = Vec::new();
        for &ty in types {
            let head = store.head(ty);
            match store.get(ty) {
                Term::Pair(PairKind::Arrow, domain, _) => domains.push(domain),
                Term::Pair(PairKind::Opaque, f, name) => domains.extend([f, name]),
                top if store.has(ty, Flags::COMPUTES) => domains.extend(top.children()),
                top if self.with_domains.contains(&head) => domains.extend(top.children().skip(1)),
                _ if matches!(store.role(head), Some(Role::Datatype(_)))
                    || self.containers.contains(&head) => {}
                Term::Apply(f, _) => domains.push(f),
                Term::Apply2(f, first, _) => domains.extend([f, first]),
                _ => {}
            }
        }
        domains
    }
}

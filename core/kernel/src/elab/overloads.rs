//! Chooses among the symbols of one name. The newest that fits wins.

use super::Environment;
use crate::eval::Substitution;
use crate::fault::{Fault, Result};
use crate::term::{NameId, PairKind, Role, Sugar, Term, TermId};

/// A hidden sort is found only among so many operands of a symbol, as each costs a walk along its type.
const MOST_SORTS: usize = 64;

impl Environment {
    /// If no overload gives a well-typed term, the newest is taken: the bodies of programs need no type.
    pub(super) fn apply_overloaded(&mut self, name: NameId, arguments: &[TermId]) -> Result<TermId> {
        let candidates: Vec<TermId> = self.scope.overloads(name).collect();
        self.eval.charge(candidates.len() as u64)?;
        let (mut partial, locals) = (None, self.scope.local_overloads(name));
        for (index, &candidate) in candidates.iter().enumerate().filter(|_| candidates.len() > 1) {
            let Some(ty) = self.type_when_applied(candidate, arguments)? else { continue };
            if !self.reads_as_cvc5 || index < locals || !self.is_unlikely(candidate, arguments, ty) {
                return self.apply(candidate, arguments);
            }
            partial = partial.or(Some(candidate));
        }
        self.apply(partial.or(candidates.first().copied()).ok_or(Fault::UnknownSymbol(name))?, arguments)
    }

    /// Whether a solver would sooner mean an older symbol: this one still lacks arguments, or is a constructor
    /// that has the name of its sort and is given sorts.
    fn is_unlikely(&self, symbol: TermId, arguments: &[TermId], ty: TermId) -> bool {
        let store = &self.eval.store;
        let is_given_sorts =
            arguments.iter().any(|&argument| store.known_type(argument) == Some(TermId::TYPE));
        matches!(store.get(ty), Term::Pair(PairKind::Arrow, ..))
            || is_given_sorts && matches!(store.role(symbol), Some(Role::Constructor { .. }))
    }

    /// What `name` means in a place that needs a sort, where its newest meaning is `term`. A constant, a variable or
    /// a definition does not hide a sort there: SMT-LIB names the two apart, and cvc5 prints both as they are.
    pub(super) fn sort_named(&mut self, name: NameId, term: TermId) -> Result<TermId> {
        let candidates: Vec<TermId> = self.scope.overloads(name).collect();
        self.eval.charge(candidates.len() as u64)?;
        for candidate in candidates {
            if !self.eval.store.is_value(candidate) || self.eval.try_type(candidate)? == Some(TermId::TYPE) {
                return Ok(candidate);
            }
        }
        Ok(term)
    }

    /// Whether the operand of `f` with this index must be a sort.
    pub(super) fn takes_sort(&self, f: TermId, index: usize) -> bool {
        let store = &self.eval.store;
        if let Some(Role::Macro { params, .. }) = store.role(f) {
            return params.get(index).is_some_and(|&param| store.known_type(param) == Some(TermId::TYPE));
        }
        let after_sort = |&ty: &TermId| match store.get(ty) {
            Term::Pair(PairKind::Arrow, TermId::TYPE, range) => Some(range),
            _ => None,
        };
        index < MOST_SORTS && std::iter::successors(store.known_type(f), after_sort).nth(index + 1).is_some()
    }

    /// `(as symbol range)`. If `symbol` was written as a name, all that this stands for is tried.
    pub(super) fn with_range(
        &mut self,
        name: Option<NameId>,
        symbol: TermId,
        range: TermId,
    ) -> Result<TermId> {
        let mut fallback = None;
        for candidate in self.namesakes(name, symbol) {
            if self.eval.store.sugar(candidate) == Sugar::Ambiguous {
                let instance = self.eval.store.pair(PairKind::Opaque, candidate, range);
                if self.eval.try_type(instance)?.is_some() {
                    return Ok(instance);
                }
                fallback.get_or_insert(instance);
            } else if let Some(ty) = self.eval.try_type(candidate)? {
                let (domains, own_range) = self.eval.store.domains(ty);
                self.eval.charge(1 + domains.len() as u64)?;
                if self.eval.matches(own_range, range, &mut Substitution::default()).is_ok() {
                    return Ok(candidate);
                }
            }
        }
        let fallback = fallback.filter(|_| !self.eval.store.is_ground(range));
        Ok(fallback.ok_or(Fault::NoSuchInstance { symbol, ty: range })?)
    }

    /// `(eo::as symbol ty)`
    pub(super) fn with_type(&mut self, name: Option<NameId>, symbol: TermId, ty: TermId) -> Result<TermId> {
        let (domains, range) = self.eval.store.domains(ty);
        self.eval.charge_terms(domains.len() as u64)?;
        let arguments: Vec<TermId> = domains.into_iter().map(|domain| self.stand_in(domain)).collect();
        for candidate in self.namesakes(name, symbol) {
            let found = match arguments.is_empty() {
                true => self.eval.try_type(candidate)?,
                false => self.type_when_applied(candidate, &arguments)?,
            };
            if found == Some(range) {
                return Ok(candidate);
            }
        }
        Err(Fault::NoSuchInstance { symbol, ty }.into())
    }

    /// Some term of type `ty` about which nothing else is known. Its type is not checked, so it must be a term
    /// that no input can build.
    fn stand_in(&mut self, ty: TermId) -> TermId {
        let variable = self.eval.store.pair(PairKind::Variable, TermId::STAND_IN, ty);
        self.eval.store.set_type(variable, ty);
        variable
    }

    fn namesakes(&self, name: Option<NameId>, term: TermId) -> Vec<TermId> {
        name.map_or_else(|| vec![term], |name| self.scope.overloads(name).collect())
    }

    fn type_when_applied(&mut self, f: TermId, arguments: &[TermId]) -> Result<Option<TermId>> {
        self.eval.charge(1 + arguments.len() as u64)?;
        let application = match self.eval.store.role(f) {
            Some(Role::Macro { params, .. }) if params.len() != arguments.len() => return Ok(None),
            Some(Role::Macro { .. } | Role::Program(_)) => self.eval.store.apply_all(f, arguments),
            _ => match self.apply(f, arguments) {
                Ok(application) => application,
                Err(error) if matches!(error.fault(), Fault::Limit(_)) => return Err(error),
                Err(_) => return Ok(None),
            },
        };
        Ok(self.eval.try_type(application)?)
    }
}

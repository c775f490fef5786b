//! Chooses among the symbols of one name. The newest that fits wins.

use super::Environment;
use crate::eval::Substitution;
use crate::fault::{Fault, Result};
use crate::term::{NameId, PairKind, Role, Sugar, Symbol, Term, TermId};

impl Environment {
    /// If no overload gives a well-typed term, the newest is taken: the bodies of programs need no type.
    pub(super) fn apply_overloaded(&mut self, name: NameId, arguments: &[TermId]) -> Result<TermId> {
        let candidates: Vec<TermId> = self.scope.overloads(name).collect();
        self.eval.charge(candidates.len() as u64)?;
        let mut partial = None;
        for &candidate in candidates.iter().filter(|_| candidates.len() > 1) {
            match self.type_when_applied(candidate, arguments)?.map(|ty| self.eval.store.get(ty)) {
                Some(Term::Pair(PairKind::Arrow, ..)) if self.reads_as_cvc5 => {
                    partial = partial.or(Some(candidate))
                }
                Some(_) => return self.apply(candidate, arguments),
                None => {}
            }
        }
        self.apply(partial.or(candidates.first().copied()).ok_or(Fault::UnknownSymbol(name))?, arguments)
    }

    /// For a place that needs a type: the sort that has the name of `term`, if `term` is a constant or a
    /// variable that hides one. SMT-LIB names sorts and terms apart, and cvc5 prints both as they are.
    pub(super) fn as_sort(&mut self, term: TermId) -> TermId {
        let store = &mut self.eval.store;
        let name = match store.get(term) {
            _ if store.known_type(term) == Some(TermId::TYPE) || !store.is_value(term) => None,
            Term::Pair(PairKind::Variable, name, _) => {
                store.variable_name(name).map(|name| store.names.intern(&name))
            }
            _ => self.smtlib.defined.get(&term).copied().or(store.symbol(term).map(|symbol| symbol.name)),
        };
        let mut namesakes = name.into_iter().flat_map(|name| self.scope.overloads(name));
        namesakes.find(|&other| store.known_type(other) == Some(TermId::TYPE)).unwrap_or(term)
    }

    pub(super) fn as_sorts(&mut self, terms: &[TermId]) -> Vec<TermId> {
        terms.iter().map(|&term| self.as_sort(term)).collect()
    }

    /// `(as symbol range)`
    pub(super) fn with_range(&mut self, symbol: TermId, range: TermId) -> Result<TermId> {
        let mut fallback = None;
        for candidate in self.namesakes(symbol) {
            if self.eval.store.sugar(candidate) == Sugar::Ambiguous {
                let instance = self.eval.store.pair(PairKind::Opaque, candidate, range);
                if self.eval.try_type(instance)?.is_some() {
                    return Ok(instance);
                }
                fallback.get_or_insert(instance);
            } else if let Some(ty) = self.eval.try_type(candidate)?
                && self
                    .eval
                    .matches(self.eval.store.domains(ty).1, range, &mut Substitution::default())
                    .is_ok()
            {
                return Ok(candidate);
            }
        }
        let fallback = fallback.filter(|_| !self.eval.store.is_ground(range));
        Ok(fallback.ok_or(Fault::NoSuchInstance { symbol, ty: range })?)
    }

    /// `(eo::as symbol ty)`
    pub(super) fn with_type(&mut self, symbol: TermId, ty: TermId) -> Result<TermId> {
        let (domains, range) = self.eval.store.domains(ty);
        let arguments: Vec<TermId> = domains.into_iter().map(|domain| self.stand_in(domain)).collect();
        for candidate in self.namesakes(symbol) {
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

    /// The overloads of a symbol's name, or the term alone if it is not one of them.
    fn namesakes(&self, term: TermId) -> Vec<TermId> {
        let name = self.eval.store.symbol(term).map(|Symbol { name, .. }| *name);
        let all: Vec<TermId> = name.into_iter().flat_map(|name| self.scope.overloads(name)).collect();
        if all.contains(&term) { all } else { vec![term] }
    }

    pub(super) fn type_when_applied(&mut self, f: TermId, arguments: &[TermId]) -> Result<Option<TermId>> {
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

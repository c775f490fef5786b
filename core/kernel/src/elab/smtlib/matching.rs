//! `match`, as a chain of `ite` over testers. A pattern's variables stand for selectors applied to the subject.

use crate::elab::{Meaning, Parser};
use crate::fault::{Fault, Malformed, Result};
use crate::term::{NameId, Role, TermId};

/// The cases so far: each one's constructor, or [`TermId::NONE`] for a variable, and then its body.
pub(in crate::elab) type Cases<'a> = &'a [TermId];

impl Parser<'_, '_> {
    /// Reads a pattern and binds its variables. Gives its constructor, or [`TermId::NONE`].
    pub(in crate::elab) fn pattern(&mut self, subject: TermId) -> Result<TermId> {
        let names = if self.at(b'(') { self.list(Self::name)? } else { vec![self.name()?] };
        let [(head, span), variables @ ..] = &names[..] else {
            return Err(Fault::Declaration(Malformed::EmptyPattern, None).into());
        };
        let constructors = self.constructors(subject)?;
        let store = &self.env.eval.store;
        let is_named =
            |constructor: &TermId| store.symbol(*constructor).is_some_and(|symbol| symbol.name == *head);
        let Some(constructor) = constructors.into_iter().find(is_named) else {
            if !variables.is_empty() {
                return Err(Fault::Declaration(Malformed::ForeignConstructor, None).at(*span));
            }
            return self.bind_part(*head, subject).map(|()| TermId::NONE);
        };
        let selectors = match store.role(constructor) {
            Some(&Role::Constructor { selectors, .. }) => {
                self.env.eval.store.elements(selectors).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        if selectors.len() != variables.len() {
            return Err(Fault::Arity {
                name: *head,
                expected: selectors.len(),
                at_least: false,
                found: variables.len(),
            }
            .at(*span));
        }
        for (&(name, _), selector) in variables.iter().zip(selectors) {
            let part = self.env.eval.store.apply(selector, subject);
            self.bind_part(name, part)?;
        }
        Ok(constructor)
    }

    fn bind_part(&mut self, name: NameId, part: TermId) -> Result<()> {
        self.env.eval.type_of(part)?;
        self.env.scope.bind(name, Meaning::Term(part));
        Ok(())
    }

    pub(in crate::elab) fn matched(&mut self, subject: TermId, cases: Cases<'_>) -> Result<TermId> {
        let mut cases: Vec<(TermId, TermId)> = cases.chunks_exact(2).map(|case| (case[0], case[1])).collect();
        match cases.iter().position(|case| case.0 == TermId::NONE) {
            Some(catch_all) => cases.truncate(catch_all + 1),
            None => {
                let covered: rustc_hash::FxHashSet<TermId> = cases.iter().map(|case| case.0).collect();
                if let Some(missing) =
                    self.constructors(subject)?.into_iter().find(|it| !covered.contains(it))
                {
                    return Err(Fault::Declaration(Malformed::MissingCase, Some(missing)).into());
                }
            }
        }
        let (is, ite) = (self.env.standard("is")?, self.env.standard("ite")?);
        let last = cases.pop().ok_or(Fault::Declaration(Malformed::NoCases, None))?.1;
        cases.into_iter().rev().try_fold(last, |otherwise, (constructor, body)| {
            let test = self.env.apply(is, &[constructor, subject])?;
            self.env.apply(ite, &[test, body, otherwise])
        })
    }

    fn constructors(&mut self, subject: TermId) -> Result<Vec<TermId>> {
        let ty = self.env.eval.type_of(subject)?;
        let store = &self.env.eval.store;
        let Some(&Role::Datatype(list)) = store.role(store.head(ty)) else {
            return Err(Fault::Declaration(Malformed::NotADatatype, Some(subject)).into());
        };
        let constructors = self.env.eval.store.elements(list).unwrap_or_default();
        self.env.eval.charge(constructors.len() as u64)?;
        Ok(constructors)
    }
}

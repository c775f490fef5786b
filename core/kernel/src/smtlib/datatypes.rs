//! Datatypes: their declaration, their testers and updaters, and `match`.
//!
//! A constructor or a selector in an index or a pattern is found in the sort of the subject, not in the scope.

use super::lexer::Kind;
use super::reader::{Name, Reader, only, require_count};
use super::sorts::Params;
use crate::fault::{Fault, Malformed, Result};
use crate::term::{NameId, Role, Sugar, TermId};

impl Reader<'_> {
    /// The rest of a `declare-datatype`.
    pub fn declare_datatype(&mut self) -> Result<()> {
        let (name, start) = (self.name()?, self.lexer);
        let arity = if self.take_open("par") { self.list(Self::name)?.len() } else { 0 };
        self.lexer = start;
        self.datatypes(&[(name, arity)])
    }

    /// The rest of a `declare-datatypes`.
    pub fn declare_datatypes(&mut self) -> Result<()> {
        let sorts =
            self.list(|this| this.parenthesised(|this| Ok((this.name()?, this.count()? as usize))))?;
        if sorts.is_empty() {
            return Err(Fault::Declaration(Malformed::NoDatatypes, None).into());
        }
        self.parenthesised(|this| this.datatypes(&sorts))
    }

    fn datatypes(&mut self, sorts: &[(Name, usize)]) -> Result<()> {
        let datatypes: Vec<TermId> =
            sorts.iter().map(|&(name, arity)| self.declare_sort(name, arity)).collect::<Result<_>>()?;
        let mut fields = Vec::new();
        for (&datatype, &((_, span), arity)) in datatypes.iter().zip(sorts) {
            let is_parametric = self.take_open("par");
            let params = if is_parametric { self.sort_params()? } else { Vec::new() };
            if params.len() != arity {
                return Err(Fault::Declaration(Malformed::DatatypeArity, None).at(span));
            }
            let operands: Vec<TermId> = params.iter().map(|param| param.1).collect();
            let sort = self.env.eval.store.apply_all(datatype, &operands);
            self.env.problem.params.insert(datatype, operands);
            let constructors = self.list(|this| this.constructor(sort, &params, &mut fields))?;
            if constructors.is_empty() {
                return Err(Fault::Declaration(Malformed::NoConstructors, None).at(span));
            }
            if is_parametric {
                self.close()?;
            }
            let constructors = self.env.eval.store.list(&constructors);
            if !self.env.eval.make_datatype(datatype, constructors) {
                return Err(Fault::Declaration(Malformed::UnfinishedDatatype, None).at(span));
            }
        }
        self.env.note_if_negative(&datatypes, &fields);
        Ok(())
    }

    /// `(name (selector sort)*)`. The sorts are added to `all_fields`.
    fn constructor(
        &mut self,
        datatype: TermId,
        params: Params<'_>,
        all_fields: &mut Vec<TermId>,
    ) -> Result<TermId> {
        self.open()?;
        let name = self.name()?;
        let (mut fields, mut selectors) = (Vec::new(), Vec::new());
        while self.more() {
            let (name, field) = self.parenthesised(|this| Ok((this.name()?, this.sort_over(params)?)))?;
            self.env.logic.admit_field(&mut self.env.eval, field).map_err(|error| error.within(name.1))?;
            let ty = self.env.eval.store.arrows(&[datatype], field);
            selectors.push(self.declare_member(name, Role::Constant(Sugar::None), ty)?);
            fields.push(field);
        }
        all_fields.extend(&fields);
        let (role, ty) = self.env.constructor(datatype, &selectors, &fields);
        self.declare_member(name, role, ty)
    }

    fn declare_member(&mut self, name: Name, role: Role, ty: TermId) -> Result<TermId> {
        self.script.members.insert(name.0);
        self.declare_function(name, role, ty)
    }

    /// The constructors of the sort of `subject`, each with its selectors.
    fn constructors(&mut self, subject: TermId) -> Result<Vec<(TermId, Vec<TermId>)>> {
        let sort = self.env.eval.type_of(subject)?;
        let store = &self.env.eval.store;
        let Some(&Role::Datatype(list)) = store.role(store.head(sort)) else {
            return Err(Fault::Declaration(Malformed::NotADatatype, Some(subject)).into());
        };
        let with_selectors = |constructor| match store.role(constructor) {
            Some(&Role::Constructor { selectors, .. }) => {
                (constructor, store.elements(selectors).unwrap_or_default())
            }
            _ => (constructor, Vec::new()),
        };
        let constructors: Vec<_> = store.elements(list).into_iter().flatten().map(with_selectors).collect();
        self.env.eval.charge(constructors.iter().map(|it| 1 + it.1.len() as u64).sum())?;
        Ok(constructors)
    }

    /// The one of these symbols that has this name, if any has.
    fn called(&self, name: NameId, symbols: impl Iterator<Item = TermId>) -> Result<Option<TermId>> {
        let store = &self.env.eval.store;
        let namesakes: Vec<TermId> =
            symbols.filter(|&it| store.symbol(it).is_some_and(|it| it.name == name)).collect();
        (!namesakes.is_empty()).then(|| only(&namesakes, name)).transpose()
    }

    pub fn tester(&mut self, constructor: NameId, subject: TermId) -> Result<TermId> {
        let constructors = self.constructors(subject)?.into_iter().map(|it| it.0);
        let constructor = self
            .called(constructor, constructors)?
            .ok_or(Fault::Declaration(Malformed::ForeignConstructor, None))?;
        self.build("is", &[constructor, subject])
    }

    pub fn updater(&mut self, selector: NameId, subject: TermId, value: TermId) -> Result<TermId> {
        let selectors = self.constructors(subject)?.into_iter().flat_map(|it| it.1);
        let selector = self.called(selector, selectors)?.ok_or(Fault::UnknownSymbol(selector))?;
        let field = self.env.eval.store.apply(selector, subject);
        let sort = self.env.eval.type_of(field)?;
        self.env.require_type(value, sort)?;
        self.build("update", &[selector, subject, value])
    }

    /// Reads a pattern, and lets its variables stand for parts of the subject. Gives its constructor, or
    /// [`TermId::NONE`] if it matches everything.
    pub fn pattern(&mut self, subject: TermId) -> Result<TermId> {
        let is_applied = self.at(Kind::Open);
        let names =
            if is_applied { self.list(Self::name_or_wildcard)? } else { vec![self.name_or_wildcard()?] };
        let constructors = self.constructors(subject)?;
        let constructor = match names.first() {
            Some(&Some(head)) => self.called(head, constructors.iter().map(|it| it.0))?.zip(Some(head)),
            _ => None,
        };
        let Some((constructor, head)) = constructor else {
            if is_applied {
                return Err(Fault::Declaration(Malformed::ForeignConstructor, None).into());
            }
            names.into_iter().flatten().for_each(|name| self.locals.bind_term(name, subject));
            return Ok(TermId::NONE);
        };
        let selectors =
            constructors.into_iter().find(|it| it.0 == constructor).map(|it| it.1).unwrap_or_default();
        require_count(head, selectors.len(), names.len() - 1)?;
        for (name, selector) in names[1..].iter().zip(selectors) {
            let part = self.env.eval.store.apply(selector, subject);
            self.typed(part)?;
            name.iter().for_each(|&name| self.locals.bind_term(name, part));
        }
        Ok(constructor)
    }

    fn name_or_wildcard(&mut self) -> Result<Option<NameId>> {
        if self.lexer.peek().is_word("_") {
            self.lexer.next();
            return Ok(None);
        }
        Ok(Some(self.name()?.0))
    }

    /// A `match` as a chain of `ite` over testers. `cases` has each case's pattern, and then its body.
    pub fn matched(&mut self, subject: TermId, cases: &[TermId]) -> Result<TermId> {
        let mut cases: Vec<(TermId, TermId)> = cases.chunks_exact(2).map(|case| (case[0], case[1])).collect();
        match cases.iter().position(|case| case.0 == TermId::NONE) {
            Some(catch_all) => cases.truncate(catch_all + 1),
            None => {
                let covered: rustc_hash::FxHashSet<TermId> = cases.iter().map(|case| case.0).collect();
                if let Some((missing, _)) =
                    self.constructors(subject)?.into_iter().find(|it| !covered.contains(&it.0))
                {
                    return Err(Fault::Declaration(Malformed::MissingCase, Some(missing)).into());
                }
            }
        }
        let last = cases.pop().ok_or(Fault::Declaration(Malformed::NoCases, None))?.1;
        cases.into_iter().rev().try_fold(last, |otherwise, (constructor, body)| {
            let test = self.build("is", &[constructor, subject])?;
            self.build("ite", &[test, body, otherwise])
        })
    }
}

//! `declare-datatype` and `declare-datatypes`.

use rustc_hash::FxHashSet;

use super::{Environment, Meaning, Parser};
use crate::fault::{Change, Fault, Malformed, Result};
use crate::syntax::{FileId, Span};
use crate::term::{NameId, PairKind, Role, Sugar, TermId};

/// What the datatypes of a block are made of.
#[derive(Default)]
struct Members {
    /// The constructors and selectors, which come into scope when the block ends.
    symbols: Vec<(NameId, TermId)>,
    fields: Vec<(TermId, Span)>,
}

impl Parser<'_, '_> {
    pub fn declare_datatype(&mut self) -> Result<()> {
        let name = self.name()?;
        // The arity is needed before the constructors, which may mention the datatype.
        let start = self.lexer.offset();
        let arity = if self.take_open("par") { self.list(Self::name)?.len() as u32 } else { 0 };
        self.lexer.seek(start);
        self.datatypes(&[(name, arity)])
    }

    pub fn declare_datatypes(&mut self) -> Result<()> {
        let (sorts, span) = self
            .spanned(|this| this.list(|this| this.parenthesised(|this| Ok((this.name()?, this.count()?)))))?;
        if sorts.is_empty() {
            return Err(Fault::Declaration(Malformed::NoDatatypes, None).at(span));
        }
        self.parenthesised(|this| this.datatypes(&sorts))
    }

    fn datatypes(&mut self, sorts: &[((NameId, Span), u32)]) -> Result<()> {
        let mut names = FxHashSet::default();
        let mut datatypes = Vec::new();
        for &(name, arity) in sorts {
            if !names.insert(name.0) {
                return Err(Fault::Declaration(Malformed::RepeatedDatatype, None).at(name.1));
            }
            let kind = self.env.kind(arity.into())?;
            let (datatype, is_repeated) = self.env.constant(name, Role::Constant(Sugar::None), kind)?;
            if self.env.reads_as_cvc5 && self.env.problem.is_given && !is_repeated {
                return Err(Fault::Sealed(Change::Datatype).at(name.1));
            }
            self.env.has_own_datatypes |= !is_repeated && name.1.file == FileId::MAIN;
            self.env.scope.bind(name.0, Meaning::Term(datatype));
            datatypes.push((datatype, is_repeated));
        }
        let (mut members, mut lists) = (Members::default(), Vec::new());
        for ((datatype, is_repeated), &((_, span), arity)) in datatypes.iter().copied().zip(sorts) {
            let constructors = self.scoped(|this| {
                let is_parametric = this.take_open("par");
                let params = if is_parametric { this.datatype_params(datatype)? } else { Vec::new() };
                if params.len() != arity as usize {
                    return Err(Fault::Declaration(Malformed::DatatypeArity, None).at(span));
                }
                let ty = this.env.eval.store.apply_all(datatype, &params);
                let constructors = this.list(|this| this.constructor(ty, &mut members))?;
                if is_parametric {
                    this.close()?;
                }
                Ok(constructors)
            })?;
            if constructors.is_empty() {
                return Err(Fault::Declaration(Malformed::NoConstructors, None).at(span));
            }
            let list = self.env.eval.store.list(&constructors);
            if is_repeated
                && !matches!(self.env.eval.store.role(datatype), Some(&Role::Datatype(theirs)) if theirs == list)
            {
                return Err(
                    Fault::Conflict { theirs: datatype, ty: self.env.eval.type_of(datatype)? }.at(span)
                );
            }
            lists.push((datatype, list, span));
        }
        // Only now, so that no field can name a constructor of the block, and through that its datatype.
        for (datatype, list, span) in lists {
            if !self.env.eval.make_datatype(datatype, list) {
                return Err(Fault::Declaration(Malformed::UnfinishedDatatype, None).at(span));
            }
        }
        // A term is judged once, so not before the datatypes in it are whole.
        for &(field, span) in &members.fields {
            self.env.logic.admit_field(&mut self.env.eval, field).map_err(|error| error.within(span))?;
        }
        let datatypes: Vec<TermId> = datatypes.into_iter().map(|(datatype, _)| datatype).collect();
        self.env.note_if_negative(&datatypes, &Vec::from_iter(members.fields.iter().map(|field| field.0)));
        members
            .symbols
            .into_iter()
            .for_each(|(name, member)| self.env.scope.bind(name, Meaning::Term(member)));
        Ok(())
    }

    /// A datatype that is declared again keeps its parameters, so that its members get the same types.
    fn datatype_params(&mut self, datatype: TermId) -> Result<Vec<TermId>> {
        let Some(params) = self.env.problem.params.get(&datatype).cloned() else {
            let params = self.type_params()?;
            self.env.problem.params.insert(datatype, params.clone());
            return Ok(params);
        };
        let names = self.list(Self::name)?;
        names.iter().zip(&params).for_each(|(name, &param)| self.env.scope.bind_local(name.0, param));
        Ok(if names.len() == params.len() { params } else { Vec::new() })
    }

    /// `(name (selector type)*)`
    fn constructor(&mut self, datatype: TermId, members: &mut Members) -> Result<TermId> {
        self.open()?;
        let name = self.name()?;
        let (mut fields, mut selectors) = (Vec::new(), Vec::new());
        while self.more() {
            let (name, (field, span)) =
                self.parenthesised(|this| Ok((this.name()?, this.spanned(Self::range_type)?)))?;
            members.fields.push((field, span));
            let ty = self.env.eval.store.pair(PairKind::Arrow, datatype, field);
            let (selector, _) = self.env.constant(name, Role::Constant(Sugar::None), ty)?;
            members.symbols.push((name.0, selector));
            selectors.push(selector);
            fields.push(field);
        }
        let (role, ty) = self.env.constructor(datatype, &selectors, &fields);
        let (constructor, _) = self.env.constant(name, role, ty)?;
        members.symbols.push((name.0, constructor));
        Ok(constructor)
    }
}

impl Environment {
    /// The role and the type of a constructor with these selectors, whose results have the types `fields`.
    pub fn constructor(
        &mut self,
        datatype: TermId,
        selectors: &[TermId],
        fields: &[TermId],
    ) -> (Role, TermId) {
        let ty = self.eval.store.arrows(fields, datatype);
        let disambiguated = self.disambiguated(ty);
        let selectors = self.eval.store.list(selectors);
        (Role::Constructor { selectors, ambiguous: disambiguated.is_some() }, disambiguated.unwrap_or(ty))
    }
}

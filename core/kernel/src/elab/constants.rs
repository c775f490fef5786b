//! The commands that declare constants, sorts and the types of literals.

use super::params::Param;
use super::{Dialect, Environment, Meaning, Parser};
use crate::fault::{Change, Expected, Fault, Malformed, Result};
use crate::syntax::Span;
use crate::term::{Category, NameId, PairKind, ProgramId, Role, Side, Sugar, TermId};

/// What the attributes of a constant say.
struct Attributes {
    sugar: Sugar,
    is_intensional: bool,
    is_container: bool,
    binds_all: bool,
    admits: Option<ProgramId>,
}

impl Parser<'_, '_> {
    /// Gives whether the constant is more than a proof for a fixed signature could declare. In such a proof, which
    /// `is_sealed`, that is an error.
    pub fn declare_const(&mut self, is_sealed: bool) -> Result<bool> {
        let name = self.name()?;
        if !is_sealed && self.at_annotated_arrow() {
            let ((params, range), attributes) =
                self.scoped(|this| Ok((this.annotated_arrow(name.0)?, this.attributes()?)))?;
            return self.declare_over(name, params, range, attributes).map(|()| true);
        }
        let ty = self.range_type()?;
        if !self.at(b':') {
            return self.declare_plain(name, ty, is_sealed);
        }
        if is_sealed {
            return Err(Fault::Sealed(Change::Attribute).at(self.lexer.peek().span));
        }
        let attributes = self.attributes()?;
        self.declare_with(name, attributes, ty).map(|()| true)
    }

    /// The same for the older form of `declare-sort`, which lists the types of the operands.
    pub fn declare_type(&mut self, is_sealed: bool) -> Result<bool> {
        let (name, domains) = (self.name()?, self.list(Self::plain_type)?);
        let kind = self.env.eval.store.arrows(&domains, TermId::TYPE);
        self.declare_plain(name, kind, is_sealed)
    }

    fn declare_plain(&mut self, name: (NameId, Span), ty: TermId, is_sealed: bool) -> Result<bool> {
        let is_admitted = match self.env.logic.admit_constant(&mut self.env.eval, ty) {
            Err(error) if is_sealed || self.dialect == Dialect::Proof => return Err(error),
            admitted => admitted.is_ok(),
        };
        self.env.declare(name, Sugar::None, ty).map(|_| !is_admitted)
    }

    fn declare_with(&mut self, name: (NameId, Span), attributes: Attributes, ty: TermId) -> Result<()> {
        // With only two visible operands, the attribute must mean one that the type computes.
        if attributes.binds_all
            && !(matches!(attributes.sugar, Sugar::Binder(_)) && self.env.eval.store.domains(ty).0.len() > 2)
        {
            return Err(Fault::Declaration(Malformed::HiddenOperands, None).at(name.1));
        }
        let symbol = self.env.declare(name, attributes.sugar, ty)?;
        self.env.intensional.extend(attributes.is_intensional.then_some(symbol));
        self.env.containers.extend(attributes.is_container.then_some(symbol));
        self.env.eval.store.wide_binders.extend(attributes.binds_all.then_some(symbol));
        attributes.admits.into_iter().for_each(|condition| self.env.logic.set_condition(symbol, condition));
        Ok(())
    }

    pub fn declare_sort(&mut self) -> Result<()> {
        let name = self.name()?;
        let arity = self.count()?;
        let kind = self.env.kind(arity.into())?;
        self.env.declare(name, Sugar::None, kind).map(drop)
    }

    pub fn declare_consts(&mut self) -> Result<()> {
        let is_boolean = self.take("<boolean>");
        let category = Category::ALL.into_iter().find(|category| !is_boolean && self.take(category.name()));
        let Some(category) = category else {
            return match is_boolean {
                true if self.take("Bool") => Ok(()),
                true => Err(self.unexpected(Expected::Bool)),
                false => Err(self.unexpected(Expected::Category)),
            };
        };
        let ty = self.scoped(|this| {
            let name = this.env.eval.store.names.intern(b"eo::self");
            this.env.scope.bind(name, Meaning::Term(TermId::SELF));
            this.range_type()
        })?;
        self.env
            .eval
            .set_literal_type(category, ty)
            .map_err(|ty| Fault::LiteralsRetyped { category, ty }.into())
    }

    pub fn declare_parameterized_const(&mut self) -> Result<()> {
        let name = self.name()?;
        let (mut params, range, attributes) =
            self.scoped(|this| Ok((this.params()?, this.range_type()?, this.attributes()?)))?;
        if self.env.has_older_constants {
            params.iter_mut().for_each(|param| param.is_implicit |= !param.is_opaque);
        }
        self.declare_over(name, params, range, attributes)
    }

    fn declare_over(
        &mut self,
        name: (NameId, Span),
        mut params: Vec<Param>,
        range: TermId,
        attributes: Attributes,
    ) -> Result<()> {
        params.retain(|param| !param.is_implicit);
        let opaque = params.iter().take_while(|param| param.is_opaque).count();
        if let Some(param) = params[opaque..].iter().find(|param| param.is_opaque) {
            return Err(Fault::Declaration(Malformed::OpaqueAfterOthers, None).at(param.span));
        }
        let ty = params.iter().rev().try_fold(range, |range, param| self.abstracted(param, range))?;
        let disambiguated = self.env.disambiguated(ty);
        let sugar = match (attributes.sugar, opaque, disambiguated) {
            (sugar, 0, None) => sugar,
            _ if attributes.admits.is_some() => {
                return Err(Fault::Declaration(Malformed::OpaqueCondition, None).at(name.1));
            }
            (Sugar::None, _, None) => Sugar::Opaque(opaque as u32),
            (Sugar::None, 0, Some(_)) => Sugar::Ambiguous,
            _ => {
                let reason = Malformed::TwoReadings;
                return Err(Fault::Declaration(reason, None).at(name.1));
            }
        };
        self.declare_with(name, Attributes { sugar, ..attributes }, disambiguated.unwrap_or(ty))
    }

    /// The type of functions from `param` to `range`.
    fn abstracted(&mut self, param: &Param, range: TermId) -> Result<TermId> {
        let store = &mut self.env.eval.store;
        let subterms = store.subterms(&[range], |term| !store.is_ground(term));
        let domain = match subterms.contains(&param.term) {
            false => param.ty,
            true if store.is_ground(param.ty) => store.pair(PairKind::Quote, param.term, param.ty),
            true => {
                let reason = Malformed::OpenDependency;
                return Err(Fault::Declaration(reason, Some(param.term)).at(param.span));
            }
        };
        self.env.eval.charge(subterms.len() as u64)?;
        Ok(self.env.eval.store.pair(PairKind::Arrow, domain, range))
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut found = Attributes {
            sugar: Sugar::None,
            is_intensional: false,
            is_container: false,
            binds_all: false,
            admits: None,
        };
        while let Some((keyword, span)) = self.keyword() {
            let sugar = match keyword {
                b":right-assoc" => Sugar::Associative(Side::Right),
                b":left-assoc" => Sugar::Associative(Side::Left),
                b":right-assoc-nil" => self.nil(Side::Right, false)?,
                b":left-assoc-nil" => self.nil(Side::Left, false)?,
                b":right-assoc-non-singleton-nil" => self.nil(Side::Right, true)?,
                b":left-assoc-non-singleton-nil" => self.nil(Side::Left, true)?,
                b":chainable" => Sugar::Chainable(self.combiner()?),
                b":pairwise" => Sugar::Pairwise(self.combiner()?),
                b":arg-list" => Sugar::ArgList(self.combiner()?),
                b":binder" => Sugar::Binder(self.combiner()?),
                b":let-binder" => self.parenthesised(|this| {
                    Ok(Sugar::LetBinder { pair: this.combiner()?, list: this.combiner()? })
                })?,
                other => {
                    match other {
                        b":intensional" => found.is_intensional = true,
                        b":binds-all" => found.binds_all = true,
                        b":container" => found.is_container = true,
                        b":admits" if found.admits.is_some() => {
                            return Err(Fault::Declaration(Malformed::RepeatedAttribute, None).at(span));
                        }
                        b":admits" => found.admits = Some(self.condition()?),
                        _ => self.ignore_attribute(span)?,
                    }
                    continue;
                }
            };
            if std::mem::replace(&mut found.sugar, sugar) != Sugar::None {
                return Err(Fault::Declaration(Malformed::TwoAttributes, None).at(span));
            }
        }
        Ok(found)
    }

    fn condition(&mut self) -> Result<ProgramId> {
        let (term, span) = self.spanned(Self::term)?;
        match self.env.eval.store.role(term) {
            Some(&Role::Program(id)) => Ok(id),
            _ => Err(Fault::Declaration(Malformed::NoCondition, Some(term)).at(span)),
        }
    }

    fn nil(&mut self, side: Side, collapses: bool) -> Result<Sugar> {
        let (nil, span) = self.spanned(Self::term)?;
        if self.env.eval.store.is_stuck(nil) {
            return Err(Fault::Stuck(nil).at(span));
        }
        Ok(Sugar::List { side, nil, collapses })
    }

    fn combiner(&mut self) -> Result<TermId> {
        let (combiner, span) = self.spanned(Self::term)?;
        let store = &self.env.eval.store;
        let reason = match store.sugar(combiner) {
            Sugar::Chainable(_) | Sugar::Pairwise(_) | Sugar::ArgList(_) => Malformed::IndirectCombiner,
            _ if !store.is_value(combiner) => Malformed::UndeclaredCombiner,
            _ => return Ok(combiner),
        };
        Err(Fault::Declaration(reason, Some(combiner)).at(span))
    }
}

impl Environment {
    /// The type of a sort with this many arguments.
    pub fn kind(&mut self, arity: u64) -> Result<TermId> {
        self.eval.charge_terms(arity)?;
        Ok((0..arity).fold(TermId::TYPE, |kind, _| self.eval.store.pair(PairKind::Arrow, TermId::TYPE, kind)))
    }

    /// If the arguments do not determine the range of `ty`: the type that takes that range first.
    pub(super) fn disambiguated(&mut self, ty: TermId) -> Option<TermId> {
        let (domains, range) = self.eval.store.domains(ty);
        self.eval.store.unbound_param(range, &domains)?;
        let quoted = self.eval.store.pair(PairKind::Quote, range, TermId::TYPE);
        Some(self.eval.store.pair(PairKind::Arrow, quoted, ty))
    }
}

//! The commands that declare constants, sorts and the types of literals.

use super::params::Param;
use super::{Dialect, Meaning, Parser};
use crate::fault::{Change, Expected, Fault, Malformed, Result};
use crate::term::{Category, PairKind, Side, Sugar, TermId};

impl Parser<'_, '_> {
    /// Unless `may_have_attributes`, one is an error.
    pub fn declare_const(&mut self, may_have_attributes: bool) -> Result<()> {
        let name = self.name()?;
        let ty = self.range_type()?;
        if !may_have_attributes && let Some((_, span)) = self.keyword() {
            return Err(Fault::Sealed(Change::Attribute).at(span));
        }
        let (sugar, is_intensional) = self.attributes()?;
        let symbol = self.env.declare(name, sugar, ty)?;
        self.env.intensional.extend(is_intensional.then_some(symbol));
        Ok(())
    }

    pub fn declare_fun(&mut self) -> Result<()> {
        let name = self.name()?;
        let (domains, range) = (self.list(Self::plain_type)?, self.plain_type()?);
        let ty = self.env.eval.store.arrows(&domains, range);
        self.env.declare(name, Sugar::None, ty)?;
        Ok(())
    }

    pub fn declare_sort(&mut self) -> Result<()> {
        let name = self.name()?;
        let arity = self.count()?;
        let kind = self.kind(arity)?;
        let hidden = self
            .env
            .scope
            .overloads(name.0)
            .next()
            .filter(|_| self.dialect == Dialect::Problem && arity == 0);
        self.env.declare(name, Sugar::None, kind)?;
        // A sort is found behind a constant of its name, but not the other way round.
        if let Some(constant) = hidden.filter(|&it| self.env.eval.store.known_type(it) != Some(TermId::TYPE))
        {
            self.env.scope.bind(name.0, Meaning::Term(constant));
        }
        Ok(())
    }

    /// The type of a sort with this many arguments.
    pub(super) fn kind(&mut self, arity: u32) -> Result<TermId> {
        self.env.eval.charge_terms(arity.into())?;
        Ok((0..arity)
            .fold(TermId::TYPE, |kind, _| self.env.eval.store.pair(PairKind::Arrow, TermId::TYPE, kind)))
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
        let (mut params, range, (sugar, is_intensional)) =
            self.scoped(|this| Ok((this.params()?, this.range_type()?, this.attributes()?)))?;
        params.retain(|param| !param.is_implicit);
        let opaque = params.iter().take_while(|param| param.is_opaque).count();
        if let Some(param) = params[opaque..].iter().find(|param| param.is_opaque) {
            return Err(Fault::Declaration(Malformed::OpaqueAfterOthers, None).at(param.span));
        }
        let ty = params.iter().rev().try_fold(range, |range, param| self.abstracted(param, range))?;
        let disambiguated = self.disambiguated(ty);
        let sugar = match (sugar, opaque, disambiguated) {
            (sugar, 0, None) => sugar,
            (Sugar::None, _, None) => Sugar::Opaque(opaque as u32),
            (Sugar::None, 0, Some(_)) => Sugar::Ambiguous,
            _ => {
                let reason = Malformed::TwoReadings;
                return Err(Fault::Declaration(reason, None).at(name.1));
            }
        };
        let symbol = self.env.declare(name, sugar, disambiguated.unwrap_or(ty))?;
        self.env.intensional.extend(is_intensional.then_some(symbol));
        Ok(())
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

    /// If the arguments do not determine the range of `ty`: the type that takes that range first.
    pub(super) fn disambiguated(&mut self, ty: TermId) -> Option<TermId> {
        let (domains, range) = self.env.eval.store.domains(ty);
        self.env.eval.store.unbound_param(range, &domains)?;
        let quoted = self.env.eval.store.pair(PairKind::Quote, range, TermId::TYPE);
        Some(self.env.eval.store.pair(PairKind::Arrow, quoted, ty))
    }

    /// How applications of a constant are read, and whether it is `:intensional`.
    fn attributes(&mut self) -> Result<(Sugar, bool)> {
        let (mut chosen, mut is_intensional) = (Sugar::None, false);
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
                b":intensional" => {
                    is_intensional = true;
                    continue;
                }
                _ => {
                    self.ignore_attribute(span)?;
                    continue;
                }
            };
            if std::mem::replace(&mut chosen, sugar) != Sugar::None {
                return Err(Fault::Declaration(Malformed::TwoAttributes, None).at(span));
            }
        }
        Ok((chosen, is_intensional))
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

//! `declare-datatype` and `declare-datatypes`.

use rustc_hash::FxHashSet;

use super::{Meaning, Parser};
use crate::fault::{Fault, Result};
use crate::syntax::Span;
use crate::term::{NameId, PairKind, Role, Sugar, TermId};

/// The constructors and selectors of a block, which come into scope when it ends.
type Members = Vec<(NameId, TermId)>;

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
            return Err(Fault::Declaration("a block needs at least one datatype", None).at(span));
        }
        self.parenthesised(|this| this.datatypes(&sorts))
    }

    fn datatypes(&mut self, sorts: &[((NameId, Span), u32)]) -> Result<()> {
        let mut names = FxHashSet::default();
        let mut datatypes = Vec::new();
        for &(name, arity) in sorts {
            if !names.insert(name.0) {
                return Err(Fault::Declaration("two datatypes of one block have this name", None).at(name.1));
            }
            let kind = self.kind(arity)?;
            datatypes.push(self.env.declare(name, Role::Constant(Sugar::None), kind));
        }
        let mut members = Members::new();
        for (datatype, &((_, span), arity)) in datatypes.into_iter().zip(sorts) {
            let constructors = self.scoped(|this| {
                let is_parametric = this.take_open("par");
                let params = if is_parametric { this.type_params()? } else { Vec::new() };
                if params.len() != arity as usize {
                    return Err(
                        Fault::Declaration("the datatype's parameters and arity disagree", None).at(span)
                    );
                }
                let ty = this.env.eval.store.apply_all(datatype, &params);
                let constructors = this.list(|this| this.constructor(ty, &mut members))?;
                if is_parametric {
                    this.close()?;
                }
                Ok(constructors)
            })?;
            if constructors.is_empty() {
                return Err(Fault::Declaration("a datatype needs at least one constructor", None).at(span));
            }
            let list = self.env.eval.store.list(&constructors);
            self.env.eval.store.set_role(datatype, Role::Datatype(list));
        }
        members.into_iter().for_each(|(name, member)| self.env.scope.bind(name, Meaning::Term(member)));
        Ok(())
    }

    /// `(name (selector type)*)`
    fn constructor(&mut self, datatype: TermId, members: &mut Members) -> Result<TermId> {
        self.open()?;
        let name = self.name()?;
        let (mut fields, mut selectors) = (Vec::new(), Vec::new());
        while self.more() {
            let (name, field) = self.parenthesised(|this| Ok((this.name()?, this.range_type()?)))?;
            let ty = self.env.eval.store.pair(PairKind::Arrow, datatype, field);
            let selector = self.env.symbol(name, Role::Constant(Sugar::None), ty);
            members.push((name.0, selector));
            selectors.push(selector);
            fields.push(field);
        }
        let ty = self.env.eval.store.arrows(&fields, datatype);
        let disambiguated = self.disambiguated(ty);
        let role = Role::Constructor {
            selectors: self.env.eval.store.list(&selectors),
            ambiguous: disambiguated.is_some(),
        };
        let constructor = self.env.symbol(name, role, disambiguated.unwrap_or(ty));
        members.push((name.0, constructor));
        Ok(constructor)
    }
}

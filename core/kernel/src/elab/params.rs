//! Lists of typed parameters.

use super::Parser;
use crate::fault::{Fault, Malformed, Result};
use crate::syntax::Span;
use crate::term::{NameId, Role, TermId};

#[derive(Clone, Copy)]
pub(super) struct Param {
    pub term: TermId,
    pub ty: TermId,
    pub is_implicit: bool,
    pub is_opaque: bool,
    pub span: Span,
}

impl Parser<'_, '_> {
    /// `((name type attribute*)*)`. Each parameter is in scope from the next one on.
    pub(super) fn params(&mut self) -> Result<Vec<Param>> {
        self.list(|this| this.parenthesised(Self::param))
    }

    /// The parameters of a rule or a program, which are found by matching and never written.
    pub(super) fn pattern_params(&mut self) -> Result<Vec<TermId>> {
        let params = self.params()?;
        match params
            .iter()
            .find(|param| param.is_implicit && !self.env.has_older_constants || param.is_opaque)
        {
            Some(param) => {
                let reason = Malformed::ParamAttribute;
                Err(Fault::Declaration(reason, None).at(param.span))
            }
            None => Ok(params.iter().map(|param| param.term).collect()),
        }
    }

    fn param(&mut self) -> Result<Param> {
        let name = self.name()?;
        let ty = self.plain_type()?;
        let (mut is_list, mut is_implicit, mut is_opaque) = (false, false, false);
        while let Some((keyword, span)) = self.keyword() {
            match keyword {
                b":list" => is_list = true,
                b":implicit" => is_implicit = true,
                b":opaque" => is_opaque = true,
                // These say what SMT-LIB's syntax allows for the argument. They have no bearing on checking.
                b":syntax" | b":restrict" => self.skip()?,
                _ => self.refuse_stray(keyword, span).and_then(|()| self.ignore_attribute(span))?,
            }
        }
        Ok(Param { term: self.bind_param(name, ty, is_list), ty, is_implicit, is_opaque, span: name.1 })
    }

    pub(super) fn bind_param(&mut self, name: (NameId, Span), ty: TermId, is_list: bool) -> TermId {
        let param = self.env.symbol(name, Role::Param { is_list }, ty);
        self.env.scope.bind_local(name.0, param);
        param
    }

    /// `(name*)`, each a parameter that ranges over types.
    pub(super) fn type_params(&mut self) -> Result<Vec<TermId>> {
        self.list(|this| this.name().map(|name| this.bind_param(name, TermId::TYPE, false)))
    }
}

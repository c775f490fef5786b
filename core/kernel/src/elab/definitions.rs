//! Definitions. They are macros: a use is replaced by the body, and no proof sees the name.

use super::{Meaning, Parser};
use crate::fault::{Fault, Malformed, Result};
use crate::syntax::{FileId, Span};
use crate::term::{NameId, Role, TermId};

impl Parser<'_, '_> {
    /// If the definition fails, its name is marked, so that its uses are not further failures.
    pub fn define(&mut self) -> Result<()> {
        let name = self.name()?;
        let definition = self.scoped(|this| {
            let params = this.params()?;
            let explicit: Vec<TermId> =
                params.iter().filter(|it| !it.is_implicit).map(|it| it.term).collect();
            let (body, span) = this.spanned(Self::term)?;
            if let Some(param) = this.env.eval.store.unbound_param(body, &explicit) {
                return Err(Fault::Declaration(Malformed::ImplicitInBody, Some(param)).at(span));
            }
            let term = this.abstraction(name, explicit, body);
            this.definition_attributes(term).map_err(|error| error.within(span))?;
            Ok(term)
        });
        self.env.scope.bind(name.0, definition.as_ref().map_or(Meaning::Broken, |&term| Meaning::Term(term)));
        let term = definition?;
        if name.1.file == FileId::MAIN || matches!(term, TermId::LIST | TermId::LIST_NIL | TermId::LIST_CONS)
        {
            self.env.abbreviations.push((term, name.0));
        }
        Ok(())
    }

    fn definition_attributes(&mut self, term: TermId) -> Result<()> {
        while let Some((keyword, span)) = self.keyword() {
            match keyword {
                b":type" => {
                    let expected = self.term()?;
                    self.env.require_type(term, expected)?;
                }
                b":is_eq" => {
                    let expected = self.term()?;
                    if term != expected {
                        return Err(Fault::NotEqual { term, expected }.into());
                    }
                }
                _ => self.ignore_attribute(span)?,
            }
        }
        Ok(())
    }

    /// SMT-LIB's `define-fun` as a macro. Without `has_params` it is `define-const`.
    pub fn define_fun(&mut self, has_params: bool) -> Result<()> {
        let name = self.name()?;
        let term = self.scoped(|this| {
            let params = if has_params { this.pattern_params()? } else { Vec::new() };
            let range = this.plain_type()?;
            let body = this.body_of(range)?;
            Ok(this.abstraction(name, params, body))
        })?;
        self.env.scope.bind(name.0, Meaning::Term(term));
        Ok(())
    }

    pub fn define_sort(&mut self) -> Result<()> {
        let name = self.name()?;
        let (params, body) = self.scoped(|this| Ok((this.type_params()?, this.plain_type()?)))?;
        let term = self.abstraction(name, params, body);
        self.env.scope.bind(name.0, Meaning::Term(term));
        Ok(())
    }

    fn abstraction(&mut self, name: (NameId, Span), params: Vec<TermId>, body: TermId) -> TermId {
        if params.is_empty() {
            return body;
        }
        self.env.symbol(name, Role::Macro { params: params.into(), body }, TermId::NONE)
    }
}

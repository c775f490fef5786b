//! Definitions. They are macros: a use is replaced by the body, and no proof sees the name.

use super::{Environment, Meaning, Parser};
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
            let term = this.env.abstraction(name, explicit, body);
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
}

impl Environment {
    /// A macro or, without parameters, its body.
    pub fn abstraction(&mut self, name: (NameId, Span), params: Vec<TermId>, body: TermId) -> TermId {
        if params.is_empty() {
            return body;
        }
        self.symbol(name, Role::Macro { params: params.into(), body }, TermId::NONE)
    }
}

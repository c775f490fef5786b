//! Refuses a problem whose `let` or definition would change meaning when it is expanded.
//!
//! A variable is its name and its type, so a term that is put under a binder of its own variable is
//! captured. cvc5 makes a fresh variable there, but prints it like the old one: no proof can match.

use crate::elab::Environment;
use crate::fault::{Fault, Malformed, Result};
use crate::term::{NameId, Role, TermId};

impl Environment {
    pub(in crate::elab) fn require_no_capture(&mut self, f: TermId, arguments: &[TermId]) -> Result<()> {
        let Some(&Role::Macro { body, .. }) = self.eval.store.role(f) else { return Ok(()) };
        for variable in self.variables(&[body])? {
            for &argument in arguments {
                self.require_not_free(variable, argument)?;
            }
        }
        Ok(())
    }

    /// To be called before `name` is bound to `variable`.
    pub(in crate::elab) fn note_binding(&mut self, name: NameId, variable: TermId) {
        let now = self.scope.mark();
        self.smtlib.rebound.retain(|&(variable, at)| self.scope.holds(at, variable));
        if self.scope.overloads(name).any(|outer| outer == variable) {
            self.smtlib.rebound.push((variable, now));
        }
    }

    /// `name`, which stands for `term`, is used here.
    pub(in crate::elab) fn require_same_meaning(&mut self, name: NameId, term: TermId) -> Result<()> {
        for index in 0..self.smtlib.rebound.len() {
            let (variable, at) = self.smtlib.rebound[index];
            if self.scope.holds(at, variable) && !self.scope.is_bound_since(name, at) {
                self.require_not_free(variable, term)?;
            }
        }
        Ok(())
    }

    pub(in crate::elab) fn require_not_free(&mut self, variable: TermId, term: TermId) -> Result<()> {
        if self.is_free(variable, term)? {
            Err(Fault::Declaration(Malformed::Capture, Some(variable)).into())
        } else {
            Ok(())
        }
    }
}

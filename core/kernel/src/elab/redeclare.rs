//! A proof's declarations are its problem's, where name and sort agree. Anything else under a name of the
//! problem is a conflict.

use rustc_hash::FxHashMap;

use super::Environment;
use crate::fault::{Fault, Result};
use crate::syntax::Span;
use crate::term::{NameId, Role, Sugar, TermId};

/// The symbols that a problem has declared at the query, by name.
#[derive(Clone, Default)]
pub struct ProblemSymbols {
    symbols: FxHashMap<NameId, Vec<TermId>>,
    /// Whether the proof has a problem.
    pub is_given: bool,
    /// The parameters of each parametric datatype.
    pub params: FxHashMap<TermId, Vec<TermId>>,
}

impl ProblemSymbols {
    pub fn offer(&mut self, name: NameId, symbol: TermId) {
        self.symbols.entry(name).or_default().push(symbol);
    }

    /// Takes back the last offer under this name.
    pub fn withdraw(&mut self, name: NameId) {
        self.symbols.get_mut(&name).and_then(Vec::pop);
    }
}

impl Environment {
    /// The problem's symbol of this name and type, or else a fresh one. It is not yet in scope. The flag
    /// says whether it is the problem's.
    pub(super) fn constant(
        &mut self,
        name: (NameId, Span),
        role: Role,
        ty: TermId,
    ) -> Result<(TermId, bool)> {
        let theirs = self.problem.symbols.get(&name.0).filter(|symbols| !symbols.is_empty());
        let Some(theirs) = theirs else { return Ok((self.symbol(name, role, ty), false)) };
        let store = &self.eval.store;
        let agrees = |&&symbol: &&TermId| {
            store.known_type(symbol) == Some(ty)
                && match (&role, store.role(symbol)) {
                    (Role::Constant(Sugar::None), _) => true,
                    (
                        Role::Constructor { selectors: ours, .. },
                        Some(Role::Constructor { selectors, .. }),
                    ) => ours == selectors,
                    _ => false,
                }
        };
        match theirs.iter().rfind(agrees) {
            Some(&symbol) => Ok((symbol, true)),
            None => Err(Fault::Conflict { theirs: theirs[0], ty }.at(name.1)),
        }
    }
}

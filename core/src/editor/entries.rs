//! Everything that a signature declares, for its documentation.

use eoscope_kernel::term::{Role, TermId};
use rustc_hash::FxHashSet;

use crate::analysis::Command;
use crate::{Analysis, Definition, DefinitionRef};

impl Analysis {
    /// Every rule, program, constant and `define` of the signature files, in no particular order.
    pub fn definitions(&self) -> Vec<Definition> {
        let entries = self.proof.catalogue().into_iter().chain(self.proof.constants());
        let defined = self.outline.commands.iter().filter_map(|command| self.defined(command));
        let mut seen = FxHashSet::default();
        let all = entries.map(|entry| entry.definition).chain(defined).filter(|&it| seen.insert(it));
        all.filter_map(|it| self.proof.definition(it)).collect()
    }

    /// The symbol of a `define`. One without parameters has none, and is given one that no term holds.
    fn defined(&self, command: &Command) -> Option<DefinitionRef> {
        let (tree, env) = (&command.tree, &mut *self.proof.env.borrow_mut());
        let (name, body) = env.scope.since(command.scope).next().filter(|_| tree.head(0) == b"define")?;
        let span =
            tree.span(tree.child(0, 1).filter(|_| tree.name() == Some(env.eval.store.names.bytes(name)))?);
        if env.eval.store.symbol(body).is_some_and(|symbol| symbol.span == Some(span)) {
            return Some(DefinitionRef(body.0));
        }
        Some(DefinitionRef(
            env.symbol((name, span), Role::Macro { params: Box::default(), body }, TermId::NONE).0,
        ))
    }
}

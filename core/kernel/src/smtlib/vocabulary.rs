//! The names that a problem can use without declaring them, and the signature's symbols for them.

use rustc_hash::FxHashMap;

use super::theories::{self, Theories};
use crate::elab::{Environment, Mark};
use crate::fault::{Fault, Result};
use crate::term::{NameId, TermId};

/// SMT-LIB names these three apart.
#[derive(Clone, Copy)]
pub(super) enum Space {
    Sort,
    Function,
    Indexed,
}

/// The terms of each name, newest first.
type Terms = FxHashMap<NameId, Vec<TermId>>;

#[derive(Clone)]
pub(super) struct Vocabulary {
    spaces: [FxHashMap<NameId, (&'static str, Theories)>; 3],
    /// Those of the logic, once a command has needed one.
    logic: Option<Theories>,
    /// What the signature's names stood for, before the proof and the problem declared anything. It is a copy, so
    /// that nothing which is popped or declared later can change it.
    signature: Terms,
    /// The same for what the main input had declared, if that is free to bring a signature of its own.
    extended: Terms,
    /// Whether a name was found only there.
    is_extended: bool,
    /// The first symbol marked `:intensional` that was looked up, or has come into an assertion in another way.
    pub intensional: Option<TermId>,
}

impl Vocabulary {
    pub fn new(env: &mut Environment, signature: Mark, extended: Option<Mark>) -> Self {
        let names = &mut env.eval.store.names;
        let space =
            |table| theories::names(table).map(|entry| (names.intern(entry.0.as_bytes()), entry)).collect();
        let spaces = [theories::SORTS, theories::FUNCTIONS, theories::INDEXED].map(space);
        let (signature, extended) = (
            env.scope.terms_at(signature),
            extended.map(|mark| env.scope.terms_at(mark)).unwrap_or_default(),
        );
        Self { spaces, logic: None, signature, extended, is_extended: false, intensional: None }
    }

    /// Without `set-logic` before it, the first command that needs a logic gets all theories.
    pub fn logic(&mut self) -> Theories {
        *self.logic.get_or_insert(Theories::ALL)
    }

    /// Gives up the extended scope, unless it has been used. Says whether it has.
    pub fn settle(&mut self) -> bool {
        if !self.is_extended {
            self.extended.clear();
        }
        self.is_extended
    }

    pub fn has_logic(&self) -> bool {
        self.logic.is_some()
    }

    /// Gives the logic that there was.
    pub fn set_logic(&mut self, logic: Option<Theories>) -> Option<Theories> {
        std::mem::replace(&mut self.logic, logic)
    }

    /// The theories that have this name, in whichever logic.
    pub fn theories(&self, space: Space, name: NameId) -> Option<Theories> {
        self.spaces[space as usize].get(&name).map(|&(_, theories)| theories)
    }

    /// The name as text, if the logic has it.
    pub fn get(&mut self, space: Space, name: NameId) -> Option<&'static str> {
        let logic = self.logic();
        self.spaces[space as usize].get(&name).filter(|it| it.1.meets(logic)).map(|it| it.0)
    }

    /// The signature's symbols of this name, newest first. There is at least one.
    pub fn overloads(&mut self, env: &Environment, name: NameId) -> Result<Vec<TermId>> {
        let symbols =
            self.signature.get(&name).or(self.extended.get(&name)).ok_or(Fault::UnknownSymbol(name))?;
        self.is_extended |= !self.signature.contains_key(&name);
        self.intensional =
            self.intensional.or(symbols.iter().copied().find(|it| env.intensional.contains(it)));
        Ok(symbols.clone())
    }

    /// The newest of them.
    pub fn symbol(&mut self, env: &mut Environment, name: &str) -> Result<TermId> {
        let name = env.eval.store.names.intern(theories::main_name(name).as_bytes());
        Ok(self.overloads(env, name)?[0])
    }

    /// The signature's symbols of a name that no theory has. As in Ethos, a problem may use those, unless the
    /// signature admits only the terms of the logic or the name is one of a solver or a signature.
    pub fn beyond_theories(&mut self, env: &Environment, name: NameId) -> Result<Vec<TermId>> {
        let text = env.eval.store.names.bytes(name);
        let is_internal = matches!(text, [b'@' | b'$', ..] | b"Type") || text.starts_with(b"eo::");
        if env.logic.is_on() || is_internal || self.spaces.iter().any(|space| space.contains_key(&name)) {
            return Err(Fault::UnknownSymbol(name).into());
        }
        self.overloads(env, name)
    }
}

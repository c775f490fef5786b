//! The names that a problem can use without declaring them, and the signature's symbols for them.

use rustc_hash::FxHashMap;

use super::theories::{self, Theories};
use crate::elab::{Environment, Mark};
use crate::fault::{Fault, Result};
use crate::term::{NameId, Names, TermId};

/// SMT-LIB names these three apart.
#[derive(Clone, Copy)]
pub(super) enum Space {
    Sort,
    Function,
    Indexed,
}

#[derive(Clone)]
pub(super) struct Vocabulary {
    spaces: [FxHashMap<NameId, (&'static str, Theories)>; 3],
    /// Those of the logic, once a command has needed one.
    logic: Option<Theories>,
    /// The scope of the signature, before the proof and the problem declared anything.
    signature: Mark,
    /// The scope with what the main input has declared, if that is free to bring a signature of its own.
    extended: Option<Mark>,
    /// Whether a name was found only there.
    is_extended: bool,
    /// The first symbol marked `:intensional` that was looked up.
    pub intensional: Option<TermId>,
}

impl Vocabulary {
    pub fn new(names: &mut Names, signature: Mark, extended: Option<Mark>) -> Self {
        let space =
            |table| theories::names(table).map(|entry| (names.intern(entry.0.as_bytes()), entry)).collect();
        let spaces = [theories::SORTS, theories::FUNCTIONS, theories::INDEXED].map(space);
        Self { spaces, logic: None, signature, extended, is_extended: false, intensional: None }
    }

    /// Without `set-logic` before it, the first command that needs a logic gets all theories.
    pub fn logic(&mut self) -> Theories {
        *self.logic.get_or_insert(Theories::ALL)
    }

    /// Gives up the extended scope, unless it has been used. Says whether it has.
    pub fn settle(&mut self) -> bool {
        self.extended.take_if(|_| !self.is_extended);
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
        let mut symbols: Vec<TermId> = env.scope.before(name, self.signature).collect();
        if let Some(extended) = self.extended.filter(|_| symbols.is_empty()) {
            symbols.extend(env.scope.before(name, extended));
            self.is_extended |= !symbols.is_empty();
        }
        self.intensional =
            self.intensional.or(symbols.iter().copied().find(|it| env.intensional.contains(it)));
        if symbols.is_empty() { Err(Fault::UnknownSymbol(name).into()) } else { Ok(symbols) }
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

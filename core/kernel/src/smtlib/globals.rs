//! The sorts and the functions that a problem has declared or defined. They are named apart.
//!
//! Each is also lent to the proof's scope. Nothing is ever read back from there.

use rustc_hash::FxHashMap;

use crate::elab::{Environment, Mark, Meaning};
use crate::fault::{Fault, Malformed, Result};
use crate::syntax::Span;
use crate::term::{NameId, TermId};

/// What a name stands for. `None` if its declaration could not be read, so that no use of it can be.
pub(super) type Global = Option<TermId>;

#[derive(Clone, Default)]
pub(super) struct Globals {
    /// Each with its number of arguments.
    sorts: FxHashMap<NameId, (Global, usize)>,
    /// cvc5 lets functions of different sorts share a name.
    functions: FxHashMap<NameId, Vec<Global>>,
    log: Vec<Change>,
}

#[derive(Clone, Copy)]
enum Change {
    Sort(NameId),
    Function(NameId),
    /// A symbol that the proof may declare again.
    Offer(NameId),
}

/// A moment to go back to.
#[derive(Clone, Copy)]
pub(super) struct Moment(usize, Mark);

impl Globals {
    pub fn sort(&self, name: NameId) -> Option<(Global, usize)> {
        self.sorts.get(&name).copied()
    }

    pub fn functions(&self, name: NameId) -> &[Global] {
        self.functions.get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn add_sort(
        &mut self,
        env: &mut Environment,
        (name, span): (NameId, Span),
        sort: Global,
        arity: usize,
    ) -> Result<()> {
        if env.eval.store.names.bytes(name) == b"Bool" || self.sorts.contains_key(&name) {
            return Err(Fault::Declaration(Malformed::Redeclared, None).at(span));
        }
        self.sorts.insert(name, (sort, arity));
        self.log.push(Change::Sort(name));
        // A proof finds a sort behind a constant of its name, but not the other way round.
        sort.into_iter().for_each(|sort| env.scope.bind(name, Meaning::Term(sort)));
        self.functions(name).last().into_iter().flatten().for_each(|&function| lend(env, name, function));
        Ok(())
    }

    /// `function` has been typed.
    pub fn add_function(
        &mut self,
        env: &mut Environment,
        (name, span): (NameId, Span),
        function: Global,
    ) -> Result<()> {
        let overloads = self.functions.entry(name).or_default();
        env.eval.charge(overloads.len() as u64)?;
        let sort = |function: &Global| env.eval.store.known_type((*function)?);
        if function.is_some() && overloads.iter().any(|other| sort(other) == sort(&function)) {
            return Err(Fault::Declaration(Malformed::Redeclared, None).at(span));
        }
        overloads.push(function);
        self.log.push(Change::Function(name));
        function.into_iter().for_each(|function| lend(env, name, function));
        Ok(())
    }

    /// Lets a declaration of this name and type in the proof be of this symbol.
    pub fn offer(&mut self, env: &mut Environment, name: NameId, symbol: TermId) {
        env.problem.offer(name, symbol);
        self.log.push(Change::Offer(name));
    }

    pub fn now(&self, env: &Environment) -> Moment {
        Moment(self.log.len(), env.scope.mark())
    }

    pub fn go_back(&mut self, env: &mut Environment, Moment(height, scope): Moment) {
        for change in self.log.drain(height..).rev() {
            match change {
                Change::Sort(name) => drop(self.sorts.remove(&name)),
                Change::Function(name) => drop(self.functions.get_mut(&name).and_then(Vec::pop)),
                Change::Offer(name) => env.problem.withdraw(name),
            }
        }
        env.scope.restore(scope);
    }
}

/// A definition would hide a sort of its name from the proof. It is left to the proof to define that again.
fn lend(env: &mut Environment, name: NameId, function: TermId) {
    let store = &env.eval.store;
    let is_definition = store.symbol(function).is_none_or(|symbol| symbol.name != name);
    if !(is_definition && env.scope.overloads(name).any(|it| store.known_type(it) == Some(TermId::TYPE))) {
        env.scope.bind(name, Meaning::Term(function));
    }
}

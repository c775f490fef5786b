//! The names that binders, `let` and `match` bind. Each hides all else of its name.
//!
//! A variable of the logic is its name and its sort, so an inner binder may bind the very variable of an outer
//! one. That is harmless unless a term with the outer variable is carried past it under another name. Such a
//! use is refused here.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::elab::Environment;
use crate::fault::{Fault, Malformed, Result};
use crate::term::{NameId, TermId};

#[derive(Default)]
pub(super) struct Locals {
    /// Innermost last, each with what it stands for and whether that is its own variable.
    stack: Vec<(NameId, TermId, bool)>,
    /// For each name, its places in the stack.
    places: FxHashMap<NameId, Vec<usize>>,
    /// How often each variable is bound.
    bound: FxHashMap<TermId, usize>,
    /// The places of the variables that were bound already.
    repeats: Vec<usize>,
    /// The free variables of the terms that have been carried past such a one.
    free: FxHashMap<TermId, FxHashSet<TermId>>,
}

impl Locals {
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    pub fn has(&self, name: NameId) -> bool {
        self.places.get(&name).is_some_and(|places| !places.is_empty())
    }

    pub fn bind_term(&mut self, name: NameId, term: TermId) {
        self.push(name, term, false);
    }

    pub fn bind_variable(&mut self, name: NameId, variable: TermId) {
        let count = self.bound.entry(variable).or_default();
        *count += 1;
        self.repeats.extend((*count > 1).then_some(self.stack.len()));
        self.push(name, variable, true);
    }

    fn push(&mut self, name: NameId, term: TermId, is_variable: bool) {
        self.places.entry(name).or_default().push(self.stack.len());
        self.stack.push((name, term, is_variable));
    }

    pub fn restore(&mut self, height: usize) {
        for (name, term, is_variable) in self.stack.drain(height..) {
            self.places.get_mut(&name).and_then(Vec::pop);
            if is_variable
                && self.bound.get_mut(&term).map(|count| std::mem::replace(count, *count - 1)) == Some(1)
            {
                self.bound.remove(&term);
            }
        }
        self.repeats.truncate(self.repeats.partition_point(|&place| place < height));
    }

    /// What `name` stands for, if it is local and still means here what it meant where it was bound.
    pub fn get(&mut self, env: &mut Environment, name: NameId) -> Result<Option<TermId>> {
        let Some(&place) = self.places.get(&name).and_then(|places| places.last()) else { return Ok(None) };
        let (_, term, is_variable) = self.stack[place];
        let repeats = &self.repeats[self.repeats.partition_point(|&repeat| repeat <= place)..];
        // Only a binder of its own name can bind a variable again, and that would hide it.
        if !is_variable && !repeats.is_empty() {
            env.eval.charge(repeats.len() as u64)?;
            let free = match self.free.entry(term) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(env.free_variables(term)?.into_iter().collect()),
            };
            refuse_capture(repeats.iter().map(|&repeat| self.stack[repeat].1).find(|it| free.contains(it)))?;
        }
        Ok(Some(term))
    }

    /// Whether no variable that is bound around `term`, and no parameter of a macro, is free in it.
    pub fn is_closed(&self, env: &mut Environment, term: TermId) -> Result<bool> {
        Ok(env.eval.store.is_ground(term) && (self.bound.is_empty() || env.free_variables(term)?.is_empty()))
    }
}

pub(super) fn refuse_capture(captured: Option<TermId>) -> Result<()> {
    captured.map_or(Ok(()), |variable| Err(Fault::Declaration(Malformed::Capture, Some(variable)).into()))
}

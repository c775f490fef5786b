//! Elaboration: scopes, overloads, desugaring and declarations.
//!
//! A [`Parser`] reads tokens and builds interned, desugared terms at once, evaluating whatever is
//! ground. It lives for one command; the [`Environment`] lives for the whole check.

mod constants;
mod datatypes;
mod definitions;
mod desugar;
mod literals;
mod older;
mod overloads;
mod params;
mod parser;
mod positivity;
mod redeclare;
mod rules;
mod scope;
mod terms;

pub use literals::Notation;
pub use parser::{Dialect, Parser};
pub use rules::{Premises, Rule, RuleId};
pub use scope::{Mark, Meaning, Scope};

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::eval::Evaluator;
use crate::fault::{Place, Result};
use crate::limits::Limits;
use crate::logic::Logic;
use crate::syntax::Span;
use crate::term::{NameId, Role, Sugar, Symbol, TermId};

/// Everything that has been declared.
#[derive(Clone)]
pub struct Environment {
    pub eval: Evaluator,
    pub logic: Logic,
    pub scope: Scope,
    pub rules: Vec<Rule>,
    /// The proof's definitions, and a signature's names for the built-in list: terms are printed by them.
    pub abbreviations: Vec<(TermId, NameId)>,
    /// The places of attributes and options that were not understood.
    pub ignored: Vec<Span>,
    /// The places of datatypes that may have no model.
    pub doubtful: Vec<Span>,
    /// The constants marked `:intensional`.
    pub intensional: BTreeSet<TermId>,
    /// Whether rules are named apart from terms.
    pub separate_rules: bool,
    /// Whether the input is a solver's. Then an overload that gets all its arguments is preferred to a newer
    /// one that does not, and datatypes are looked at for contradictions even if the signature does not ask.
    pub reads_as_cvc5: bool,
    /// Whether a constant has been declared as in Ethos 0.1. The forms that it shares with today's Eunoia then
    /// have their older meaning: see `older`.
    has_older_constants: bool,
    /// Whether the main input has declared a datatype that no problem has.
    pub has_own_datatypes: bool,
    pub problem: redeclare::ProblemSymbols,
    /// The datatypes that may hold functions from their parameters.
    with_domains: FxHashSet<TermId>,
    /// The sort constructors marked `:container`.
    containers: FxHashSet<TermId>,
    stacks: terms::Stacks,
}

impl Environment {
    pub fn new(limits: Limits) -> Self {
        let mut eval = Evaluator::new(limits);
        let scope = Scope::new(&mut eval.store);
        Self {
            eval,
            logic: Logic::default(),
            scope,
            rules: Vec::new(),
            abbreviations: Vec::new(),
            ignored: Vec::new(),
            doubtful: Vec::new(),
            intensional: BTreeSet::new(),
            separate_rules: true,
            reads_as_cvc5: false,
            has_older_constants: false,
            has_own_datatypes: false,
            problem: Default::default(),
            with_domains: FxHashSet::default(),
            containers: FxHashSet::default(),
            stacks: Default::default(),
        }
    }

    /// Forgets every declaration.
    pub fn reset(&mut self) {
        self.scope = Scope::new(&mut self.eval.store);
        self.eval.forget_literal_types();
        (self.logic, self.problem, self.has_older_constants) = Default::default();
    }

    /// Requires that a well-typed term can have this place in the logic, if the signature has opted in.
    #[inline]
    pub fn admit(&mut self, term: TermId, place: Place) -> Result<()> {
        self.logic.admit(&mut self.eval, term, place)
    }

    pub fn free_variables(&mut self, term: TermId) -> Result<Vec<TermId>> {
        Ok(self.logic.free_variables(&mut self.eval, term)?)
    }

    /// A symbol marked `:intensional` in `term`, outside the parts that have been `searched`.
    pub fn intensional_in(&self, term: TermId, searched: &mut FxHashSet<TermId>) -> Option<TermId> {
        let (oldest, mut pending) = (*self.intensional.first()?, vec![term]);
        while let Some(term) = pending.pop() {
            if self.intensional.contains(&term) {
                return Some(term);
            }
            // A term's parts have smaller ids than it has.
            if term > oldest && searched.insert(term) {
                pending.extend(self.eval.store.get(term).children());
            }
        }
        None
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }

    /// A fresh symbol that is not yet in scope.
    pub fn symbol(&mut self, (name, span): (NameId, Span), role: Role, ty: TermId) -> TermId {
        self.eval.store.declare(Symbol { name, role, span: Some(span) }, ty)
    }

    /// A constant, in scope.
    pub fn declare(&mut self, name: (NameId, Span), sugar: Sugar, ty: TermId) -> Result<TermId> {
        let (symbol, _) = self.constant(name, Role::Constant(sugar), ty)?;
        self.scope.bind(name.0, Meaning::Term(symbol));
        Ok(symbol)
    }
}

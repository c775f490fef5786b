//! The assertions in force, and whether an assumption is one of them.
//!
//! Two formulas are compared in a form that keeps their meaning in every model of the assertions in force. So a
//! model of those makes true whatever is accepted here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::canonical::Canonical;
use super::vocabulary::Vocabulary;
use crate::elab::Environment;
use crate::fault::Result;
use crate::syntax::Span;
use crate::term::{Role, Sugar, Term, TermId};

#[derive(Clone, Copy)]
struct Assertion {
    /// The form in which it is compared.
    formula: TermId,
    span: Span,
    /// Whether it is the equation of a recursive definition.
    is_recursive: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Height(usize);

#[derive(Clone, Default)]
pub(super) struct Assertions {
    /// A function of the proof's that stands in for the canonical form.
    pub normalizer: Option<TermId>,
    stack: Vec<Assertion>,
    /// The equations of global definitions, which only `reset` takes away.
    lasting: Vec<Assertion>,
    /// How often each formula is in force.
    counts: FxHashMap<TermId, usize>,
    canonical: Canonical,
    /// The terms that have been searched for symbols marked `:intensional`.
    searched: FxHashSet<TermId>,
    /// The assertions with their definitions unfolded, until they change.
    unfolded: Option<(Canonical, FxHashSet<TermId>)>,
}

impl Assertions {
    pub fn define(&mut self, constant: TermId, value: TermId) {
        self.canonical.define(constant, value);
    }

    pub fn add(
        &mut self,
        env: &mut Environment,
        vocabulary: &mut Vocabulary,
        (formula, span): (TermId, Span),
        is_lasting: bool,
        is_recursive: bool,
    ) -> Result<()> {
        let (written, formula) = (formula, self.comparable(env, vocabulary, formula)?);
        for term in [written, formula] {
            vocabulary.intensional =
                vocabulary.intensional.or_else(|| env.intensional_in(term, &mut self.searched));
        }
        if is_lasting { &mut self.lasting } else { &mut self.stack }.push(Assertion {
            formula,
            span,
            is_recursive,
        });
        *self.counts.entry(formula).or_default() += 1;
        self.unfolded = None;
        Ok(())
    }

    pub fn height(&self) -> Height {
        Height(self.stack.len())
    }

    pub fn go_back(&mut self, Height(height): Height) {
        for assertion in self.stack.drain(height..) {
            self.counts.entry(assertion.formula).and_modify(|count| *count -= 1);
            self.unfolded = None;
        }
    }

    pub fn forget_lasting(&mut self) {
        let height = self.height();
        self.stack.append(&mut self.lasting);
        self.go_back(height);
    }

    pub fn in_force(&self) -> impl Iterator<Item = (TermId, Span)> {
        self.lasting.iter().chain(&self.stack).map(|it| (it.formula, it.span))
    }

    pub fn comparable(
        &mut self,
        env: &mut Environment,
        vocabulary: &mut Vocabulary,
        formula: TermId,
    ) -> Result<TermId> {
        match self.normalizer {
            Some(normalizer) => {
                let unfolded = self.canonical.without_numbers(env, formula)?;
                env.apply(normalizer, &[unfolded])
            }
            None => self.canonical.of(env, vocabulary, formula),
        }
    }

    /// Whether a formula in its comparable form is in force.
    pub fn contains(
        &mut self,
        env: &mut Environment,
        vocabulary: &mut Vocabulary,
        formula: TermId,
    ) -> Result<bool> {
        if formula == TermId::TRUE || self.counts.get(&formula).is_some_and(|&count| count > 0) {
            return Ok(true);
        }
        if self.normalizer.is_some() {
            return Ok(false);
        }
        let (mut canonical, formulas) = match self.unfolded.take() {
            Some(unfolded) => unfolded,
            None => self.unfold(env, vocabulary)?,
        };
        let is_found = !formulas.is_empty() && formulas.contains(&canonical.of(env, vocabulary, formula)?);
        self.unfolded = Some((canonical, formulas));
        Ok(is_found)
    }

    /// cvc5 prints an asserted `(= f (lambda ...))` as a definition, and likewise a recursive definition of a
    /// constant. Gives the form that unfolds those, and the assertions in it if there are any such.
    fn unfold(
        &self,
        env: &mut Environment,
        vocabulary: &mut Vocabulary,
    ) -> Result<(Canonical, FxHashSet<TermId>)> {
        let mut canonical = Canonical::default();
        let (equals, lambda) = (vocabulary.symbol(env, "=").ok(), vocabulary.symbol(env, "lambda").ok());
        let store = &env.eval.store;
        let definition = |assertion: &Assertion| match store.get(assertion.formula) {
            Term::Apply2(f, constant, value) if Some(f) == equals => {
                // An equation about a polymorphic symbol holds at one sort only.
                let is_own = matches!(store.role(constant), Some(Role::Constant(Sugar::None)))
                    && store.known_type(constant).is_some_and(|ty| store.is_ground(ty));
                let is_lambda =
                    matches!(store.get(value), Term::Apply2(binder, ..) if Some(binder) == lambda);
                (is_own && (is_lambda || assertion.is_recursive)).then_some((constant, value))
            }
            _ => None,
        };
        let definitions: Vec<_> =
            self.lasting.iter().chain(&self.stack).rev().filter_map(definition).collect();
        definitions.iter().for_each(|&(constant, value)| canonical.define(constant, value));
        let in_force = self.in_force().filter(|_| !definitions.is_empty());
        let formulas =
            in_force.map(|(formula, _)| canonical.of(env, vocabulary, formula)).collect::<Result<_>>()?;
        Ok((canonical, formulas))
    }
}

//! The terms of the logic: those of Eunoia's terms that have a meaning in a many-sorted logic.
//!
//! Eunoia types far more, such as polymorphic values, binders without a body, types that mention a variable
//! and lists as data. Rules that are sound for the logic prove `false` with those. So a signature can opt in,
//! and then all that a proof declares, assumes, passes to a rule or derives must pass [`Logic::admit`].
//! `classes` is the definition, and `docs/soundness.md` the argument that rests on it.
//!
//! Each term is classified once, parts first, and keeps its class. The cost is linear in the DAG, besides that
//! of `variables` for opaque arguments.

mod classes;
mod variables;

use rustc_hash::FxHashMap;

use crate::eval::{Evaluator, Substitution};
use crate::fault::{Fault, Flaw, Place, Result};
use crate::limits::Limit;
use crate::term::{Class, Flags, PairKind, ProgramId, Standing, Term, TermId};

#[derive(Clone, Default)]
pub struct Logic {
    /// Whether the signature has opted in. If not, every term is admitted.
    is_on: bool,
    /// For a sort constructor, the program that must give `true` for its operands.
    conditions: FxHashMap<TermId, ProgramId>,
    /// The terms that wait for the classes of their parts.
    pending: Vec<TermId>,
}

impl Logic {
    /// There is no way back.
    pub fn opt_in(&mut self) {
        self.is_on = true;
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn set_condition(&mut self, constructor: TermId, condition: ProgramId) {
        self.conditions.insert(constructor, condition);
    }

    /// Requires that a well-typed term can have this place.
    #[inline]
    pub fn admit(&mut self, eval: &mut Evaluator, term: TermId, place: Place) -> Result<()> {
        if !self.is_on {
            return Ok(());
        }
        self.classify(eval, term)?;
        if classes::fits(&eval.store, term, place) {
            Ok(())
        } else {
            Err(self.refusal(eval, term, place)?.into())
        }
    }

    /// Requires that a proof can declare a constant of this type: a sort, or the kind of a sort constructor
    /// whose operands are sorts.
    pub fn admit_constant(&mut self, eval: &mut Evaluator, ty: TermId) -> Result<()> {
        let mut range = ty;
        while let Term::Pair(PairKind::Arrow, TermId::TYPE, rest) = eval.store.get(range) {
            range = rest;
        }
        if range == TermId::TYPE { Ok(()) } else { self.admit(eval, ty, Place::Sort) }
    }

    /// Requires that the type of a field is a sort whichever sorts the datatype's parameters stand for. Any one
    /// sort shows that, unless the type computes or has a parameter in an opaque argument, where it may be in a term.
    /// An `:admits` that holds of `Bool` in some place must hold of every sort there.
    pub fn admit_field(&mut self, eval: &mut Evaluator, ty: TermId) -> Result<()> {
        let open = eval.store.subterms(&[ty], |term| !eval.store.is_ground(term));
        let is_open_name = |&term: &TermId| matches!(eval.store.get(term), Term::Pair(PairKind::Opaque, _, name) if !eval.store.is_ground(name));
        if !self.is_on || eval.store.has(ty, Flags::COMPUTES) || open.iter().any(is_open_name) {
            return self.admit(eval, ty, Place::Sort);
        }
        let mut sorts: Substitution =
            eval.store.params(&[ty]).into_iter().map(|it| (it, TermId::BOOL)).collect();
        let instance = eval.substitute(ty, &mut sorts)?;
        self.admit(eval, instance, Place::Sort)
    }

    /// The free variables of a term.
    pub fn free_variables(
        &mut self,
        eval: &mut Evaluator,
        term: TermId,
    ) -> std::result::Result<Vec<TermId>, Limit> {
        // Only a term that has a standing can be remembered as closed.
        if self.is_on {
            self.classify(eval, term)?;
        }
        variables::free_variables(eval, term)
    }

    /// Gives `root` a standing, after all that it depends on: its parts and its type.
    fn classify(&mut self, eval: &mut Evaluator, root: TermId) -> std::result::Result<(), Limit> {
        self.pending.clear();
        self.pending.extend(eval.store.standing(root).is_none().then_some(root));
        'terms: while let Some(&term) = self.pending.last() {
            eval.charge(1)?;
            // Each of these waits for the next, so one is there twice: a term occurs in its own type.
            if self.pending.len() > eval.store.len() {
                return Err(Limit::Nesting);
            }
            let mut standing = Standing { class: Class::Unfit, may_be_open: true };
            if let Some(ty) = type_of_value(eval, term)? {
                let top = eval.store.get(term);
                standing.may_be_open = matches!(top, Term::Pair(PairKind::Variable, ..));
                let own_type = (ty != TermId::TYPE).then_some((ty, false));
                for (part, is_child) in top.children().map(|child| (child, true)).chain(own_type) {
                    let Some(known) = eval.store.standing(part) else {
                        self.pending.push(part);
                        continue 'terms;
                    };
                    standing.may_be_open |= known.may_be_open && is_child;
                }
                standing.class = self.class_of(eval, term, ty)?.unwrap_or(Class::Unfit);
            }
            eval.store.set_standing(term, standing);
            self.pending.pop();
        }
        Ok(())
    }

    /// Follows a term that does not fit its place down to the part that is to blame.
    #[cold]
    fn refusal(&self, eval: &mut Evaluator, mut term: TermId, mut place: Place) -> Result<Fault> {
        let mut within = None;
        loop {
            eval.charge(1)?;
            let flaw = match type_of_value(eval, term)? {
                Some(ty) => self.class_of(eval, term, ty)?.map_or_else(|flaw| flaw, Flaw::Is),
                None => Flaw::NoSort,
            };
            let Flaw::Part(part, inner) = flaw else { return Ok(Fault::Unfit { term, place, flaw, within }) };
            (within, term, place) = (Some(term), part, inner);
        }
    }
}

#[inline]
fn type_of_value(eval: &mut Evaluator, term: TermId) -> std::result::Result<Option<TermId>, Limit> {
    if eval.store.is_value(term) { eval.try_type(term) } else { Ok(None) }
}

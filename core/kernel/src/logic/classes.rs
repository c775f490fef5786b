//! The class of a well-typed value, from the classes of its parts and of its type.
//!
//! 1. A sort is `Bool`, an arrow of sorts, or a sort constructor with all its operands. Each of those is a
//!    sort or a literal, and the constructor's `:admits` holds of them.
//! 2. A term is first-class if its type is a sort, and it lacks neither an opaque argument nor a binder's body.
//! 3. Every operand is first-class. Where the domain is `Type` or `eo::List`, it is a sort or a proper list of
//!    first-class terms.
//! 4. An opaque argument is a name: a bare symbol, or a term, sort or list that is closed.
//! 5. A variable has a string literal as its name, and a sort.
//!
//! By 3 and 4, a type parameter only ever stands for a sort, or for the type of a name.

use super::{Logic, variables};
use crate::eval::Evaluator;
use crate::fault::{Flaw, Place};
use crate::limits::Limit;
use crate::term::{Category, Class, PairKind, Store, Sugar, Term, TermId};

type Judged = Result<Class, Flaw>;

#[inline(always)]
fn class(store: &Store, term: TermId) -> Class {
    store.standing(term).map_or(Class::Unfit, |standing| standing.class)
}

/// Whether a term that has been classified can have this place. That a name is closed is tested apart.
#[inline(always)]
pub(super) fn fits(store: &Store, term: TermId, place: Place) -> bool {
    match (class(store, term), place) {
        (Class::Term, Place::Term | Place::Function | Place::Argument | Place::Name)
        | (Class::Sort, Place::Sort | Place::Index | Place::Argument | Place::Name)
        | (Class::List, Place::List | Place::Argument | Place::Name)
        | (Class::Operator | Class::Binder, Place::Function) => true,
        (Class::Term, Place::Index) => store.category(term).is_some() || term.as_bool().is_some(),
        (Class::Operator | Class::Indexed, Place::Name) => store.symbol(term).is_some(),
        _ => false,
    }
}

#[inline(always)]
fn require(store: &Store, part: TermId, place: Place) -> Result<(), Flaw> {
    if fits(store, part, place) { Ok(()) } else { Err(Flaw::Part(part, place)) }
}

impl Logic {
    #[inline]
    pub(super) fn class_of(&self, eval: &mut Evaluator, term: TermId, ty: TermId) -> Result<Judged, Limit> {
        let judged = by_parts(&eval.store, term, ty);
        if judged.is_ok()
            && let Term::Pair(PairKind::Opaque, _, name) = eval.store.get(term)
            && let Some(&variable) = variables::free_variables(eval, name)?.first()
        {
            return Ok(Err(Flaw::Open(variable)));
        }
        if judged == Ok(Class::Sort) { self.sort_by_operands(eval, term) } else { Ok(judged) }
    }

    fn sort_by_operands(&self, eval: &mut Evaluator, sort: TermId) -> Result<Judged, Limit> {
        let (constructor, operands) = eval.store.spine(sort);
        eval.charge(operands.len() as u64)?;
        if let Err(flaw) = operands.iter().try_for_each(|&it| require(&eval.store, it, Place::Index)) {
            return Ok(Err(flaw));
        }
        let is_admitted = match self.conditions.get(&constructor) {
            Some(&condition) => {
                eval.program(condition).arity == operands.len()
                    && eval.call(condition, &operands)? == TermId::TRUE
            }
            None => true,
        };
        Ok(if is_admitted { Ok(Class::Sort) } else { Err(Flaw::NotAdmitted) })
    }
}

/// All of the definition that needs no evaluation.
#[inline]
fn by_parts(store: &Store, term: TermId, ty: TermId) -> Judged {
    let lacking = match store.get(term) {
        Term::Apply(f, a) => application(store, term, f, &[a])?,
        Term::Apply2(f, a, b) => application(store, term, f, &[a, b])?,
        Term::Pair(PairKind::Opaque, f, name) => {
            if class(store, f) != Class::Indexed {
                return Err(Flaw::Part(f, Place::Function));
            }
            require(store, name, Place::Name)?;
            lacks_names(store, term).then_some(Class::Indexed)
        }
        Term::Pair(PairKind::Arrow, domain, range) => {
            require(store, domain, Place::Sort)?;
            require(store, range, Place::Sort)?;
            None
        }
        Term::Pair(PairKind::Variable, name, sort) => {
            if store.category(name) != Some(Category::String) {
                return Err(Flaw::VariableName);
            }
            return require(store, sort, Place::Sort).map(|()| Class::Term);
        }
        Term::Integer(_) | Term::Ratio(..) | Term::Literal(_) => {
            return require(store, ty, Place::Sort).map(|()| Class::Term);
        }
        Term::Symbol(_) => match store.sugar(term) {
            _ if matches!(term, TermId::NONE | TermId::TYPE | TermId::LIST) => return Err(Flaw::NoSort),
            Sugar::Opaque(_) | Sugar::Ambiguous => Some(Class::Indexed),
            Sugar::Binder(_) | Sugar::LetBinder { .. } => Some(Class::Binder),
            _ => None,
        },
        Term::Param(_) | Term::Op(..) | Term::Pair(PairKind::Quote | PairKind::Call, ..) => {
            return Err(Flaw::NoSort);
        }
    };
    match (lacking, ty) {
        (Some(lacking), _) => Ok(lacking),
        (_, TermId::TYPE) => Ok(Class::Sort),
        _ if class(store, ty) == Class::Sort => Ok(Class::Term),
        (_, TermId::LIST) if matches!(store.head(term), TermId::LIST_NIL | TermId::LIST_CONS) => {
            Ok(Class::List)
        }
        _ if matches!(store.get(ty), Term::Pair(PairKind::Arrow, ..)) => Ok(Class::Operator),
        _ => Err(Flaw::Part(ty, Place::Sort)),
    }
}

/// Checks the parts of `term`, which is `f` with these operands. Gives `Binder` if it is one that lacks a body.
#[inline(always)]
fn application(store: &Store, term: TermId, f: TermId, operands: &[TermId]) -> Result<Option<Class>, Flaw> {
    require(store, f, Place::Function)?;
    for (position, &operand) in operands.iter().enumerate() {
        // A first-class term is well typed only where the domain is neither `Type` nor `eo::List`.
        if class(store, operand) != Class::Term {
            require(store, operand, place_of_operand(store, f, position))?;
        }
    }
    let lacks_body = class(store, f) == Class::Binder && {
        let (binder, given) = store.spine(term);
        given.len() < variables::arity(store, binder)
    };
    Ok(lacks_body.then_some(Class::Binder))
}

/// What the type of `f` asks of its operand at `position`, from 0.
fn place_of_operand(store: &Store, f: TermId, position: usize) -> Place {
    let arrow = |ty| match store.get(ty) {
        Term::Pair(PairKind::Arrow, domain, range) => Some((domain, range)),
        _ => None,
    };
    let mut arrows = std::iter::successors(store.known_type(f).and_then(arrow), |&(_, range)| arrow(range));
    match arrows.nth(position).map(|(domain, _)| store.domain_parts(domain).1) {
        Some(TermId::TYPE) => Place::Sort,
        Some(TermId::LIST) => Place::List,
        _ => Place::Term,
    }
}

/// Whether a symbol with some opaque arguments takes more of them.
fn lacks_names(store: &Store, mut term: TermId) -> bool {
    let mut given = 0;
    while let Term::Pair(PairKind::Opaque, f, _) = store.get(term) {
        (term, given) = (f, given + 1);
    }
    matches!(store.sugar(term), Sugar::Opaque(count) if given < count)
}

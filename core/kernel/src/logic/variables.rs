//! The free variables of a term of the logic.
//!
//! A binder binds the members of its first operand in its second or, if it is marked `:binds-all`, in all its
//! other declared operands. The cost is linear in the parts that have variables, once for each binder that they
//! stand directly under. A term that turns out to be closed is never looked into again.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eval::Evaluator;
use crate::limits::Limit;
use crate::term::{Class, PairKind, Standing, Store, Sugar, Term, TermId};

/// The free variables of some applications of binders.
type Free = FxHashMap<TermId, Vec<TermId>>;

/// How many operands a binder takes. Any further ones are outside its scope. Its type alone cannot tell, since it
/// may give a function, or compute an arrow.
pub(super) fn arity(store: &Store, binder: TermId) -> usize {
    let wide = store.known_type(binder).filter(|_| store.wide_binders.contains(&binder));
    wide.map_or(0, |ty| store.domains(ty).0.len()).max(2)
}

/// One of the free variables of a term that has been classified.
pub(super) fn free_variable(eval: &mut Evaluator, term: TermId) -> Result<Option<TermId>, Limit> {
    let store = &eval.store;
    if !may_be_open(store, term) {
        return Ok(None);
    }
    let mut parts = store.subterms(&[term], |part| may_be_open(store, part));
    eval.charge(parts.len() as u64)?;
    // A term's parts have smaller ids than it has, so inner binders come first.
    parts.sort_unstable();
    let (mut free, mut held) = (Free::default(), 0);
    for part in parts {
        if let Some((bound, bodies)) = binding(&eval.store, part) {
            let mut variables = outermost_variables(eval, &bodies, &free)?;
            variables.retain(|variable| !bound.contains(variable));
            // What is held counts as terms do, but is a tenth of their size.
            held += variables.len() as u64;
            eval.charge(bound.len() as u64)?;
            eval.require_room(held / 10)?;
            note_if_closed(&mut eval.store, part, &variables);
            free.insert(part, variables);
        }
    }
    let variables = outermost_variables(eval, &[term], &free)?;
    note_if_closed(&mut eval.store, term, &variables);
    Ok(variables.first().copied())
}

fn may_be_open(store: &Store, term: TermId) -> bool {
    store.standing(term).is_none_or(|standing| standing.may_be_open)
}

fn note_if_closed(store: &mut Store, term: TermId, free: &[TermId]) {
    if let Some(standing) = store.standing(term).filter(|_| free.is_empty()) {
        store.set_standing(term, Standing { may_be_open: false, ..standing });
    }
}

/// The bound variables and their scope, if `term` is a binder with just its own operands. One whose list has
/// anything but variables binds nothing.
fn binding(store: &Store, term: TermId) -> Option<(FxHashSet<TermId>, Vec<TermId>)> {
    let (Term::Apply(f, _) | Term::Apply2(f, ..)) = store.get(term) else { return None };
    store.standing(f).filter(|standing| standing.class == Class::Binder)?;
    let (binder, mut operands) = store.spine(term);
    if !matches!(store.sugar(binder), Sugar::Binder(_)) || operands.len() != arity(store, binder) {
        return None;
    }
    Some((store.variables_of(operands.remove(0))?.into_iter().collect(), operands))
}

/// The free variables of `terms`, given those of all the binders in them.
fn outermost_variables(eval: &mut Evaluator, terms: &[TermId], free: &Free) -> Result<Vec<TermId>, Limit> {
    let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = terms.to_vec();
    while let Some(term) = pending.pop() {
        eval.charge(1)?;
        if !may_be_open(&eval.store, term) || !seen.insert(term) {
            continue;
        }
        match (free.get(&term), eval.store.get(term)) {
            (Some(inner), _) => pending.extend(inner),
            (_, Term::Pair(PairKind::Variable, ..)) => variables.push(term),
            (_, top) => pending.extend(top.children()),
        }
    }
    Ok(variables)
}

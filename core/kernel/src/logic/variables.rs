//! The free variables of a term. Eigenvariables, open assumptions, opaque arguments and the problem's reader all
//! go by this one definition. In doubt, a variable is free.
//!
//! A binder binds the members of its first operand in its second or, if it is marked `:binds-all`, in all its
//! other declared operands. Nothing binds a variable within the name or the type of another.
//!
//! The cost is linear in the parts that have variables, once for each binder that they stand directly under. A
//! classified term that turns out to be closed is never looked into again.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eval::Evaluator;
use crate::limits::Limit;
use crate::term::{Standing, Store, Sugar, Term, TermId};

/// The free variables of some applications of binders.
type Free = FxHashMap<TermId, Vec<TermId>>;

/// How many operands a binder takes. Any further ones are outside its scope. Its type alone cannot tell, since it
/// may give a function, or compute an arrow.
pub(super) fn arity(store: &Store, binder: TermId) -> usize {
    let wide = store.known_type(binder).filter(|_| store.wide_binders.contains(&binder));
    wide.map_or(0, |ty| store.domains(ty).0.len()).max(2)
}

/// Each once.
pub(super) fn free_variables(eval: &mut Evaluator, term: TermId) -> Result<Vec<TermId>, Limit> {
    let store = &eval.store;
    if !may_be_open(store, term) {
        return Ok(Vec::new());
    }
    let mut parts = store.subterms(&[term], |part| may_be_open(store, part));
    let variables = parts.iter().filter(|&&part| store.is_variable(part));
    let names_and_types: Vec<TermId> = variables.flat_map(|&it| store.get(it).children()).collect();
    let mut nested = store.subterms(&names_and_types, |part| may_be_open(store, part));
    nested.retain(|&part| store.is_variable(part));
    eval.charge(parts.len() as u64)?;
    // A term's parts have smaller ids than it has, so inner binders come first.
    parts.sort_unstable();
    let (mut free, mut held) = (Free::default(), 0);
    // The applications of binders that lack some operands.
    let mut unfinished = FxHashSet::default();
    for part in parts {
        let store = &eval.store;
        let (Term::Apply(f, _) | Term::Apply2(f, ..)) = store.get(part) else { continue };
        if !matches!(store.sugar(f), Sugar::Binder(_)) && !unfinished.contains(&f) {
            continue;
        }
        let (binder, operands) = store.spine(part);
        let arity = arity(store, binder);
        eval.charge(arity as u64)?;
        if operands.len() < arity {
            unfinished.insert(part);
        } else if operands.len() == arity
            && let Some(bound) = listed(eval, binder, operands[0])?
        {
            let mut variables = outermost_variables(eval, operands[1..].to_vec(), &free)?;
            variables.retain(|variable| !bound.contains(variable));
            // What is held counts as terms do, but is a tenth of their size.
            held += variables.len() as u64;
            eval.require_room(held / 10)?;
            if variables.is_empty() && nested.is_empty() {
                note_closed(&mut eval.store, part);
            }
            free.insert(part, variables);
        }
    }
    let variables = outermost_variables(eval, [nested, vec![term]].concat(), &free)?;
    if variables.is_empty() {
        note_closed(&mut eval.store, term);
    }
    Ok(variables)
}

fn may_be_open(store: &Store, term: TermId) -> bool {
    store.standing(term).is_none_or(|standing| standing.may_be_open)
}

fn note_closed(store: &mut Store, term: TermId) {
    if let Some(standing) = store.standing(term) {
        store.set_standing(term, Standing { may_be_open: false, ..standing });
    }
}

/// The members of a binder's list, if that is whole and has nothing but variables. Any other binds nothing.
fn listed(
    eval: &mut Evaluator,
    binder: TermId,
    mut list: TermId,
) -> Result<Option<FxHashSet<TermId>>, Limit> {
    let Sugar::Binder(constructor) = eval.store.sugar(binder) else { return Ok(None) };
    let Sugar::List { side, nil, .. } = eval.store.sugar(constructor) else { return Ok(None) };
    let mut members = FxHashSet::default();
    while let Term::Apply2(f, a, b) = eval.store.get(list)
        && f == constructor
        && let (member, rest) = side.arrange(a, b)
        && eval.store.is_variable(member)
    {
        eval.charge(1)?;
        members.insert(member);
        list = rest;
    }
    Ok((list == nil && eval.store.symbol(nil).is_some()).then_some(members))
}

/// The free variables of the `pending` terms, given those of all the binders in them.
fn outermost_variables(
    eval: &mut Evaluator,
    mut pending: Vec<TermId>,
    free: &Free,
) -> Result<Vec<TermId>, Limit> {
    let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        eval.charge(1)?;
        if !may_be_open(&eval.store, term) || !seen.insert(term) {
            continue;
        }
        match (free.get(&term), eval.store.get(term)) {
            (Some(inner), _) => pending.extend(inner),
            _ if eval.store.is_variable(term) => variables.push(term),
            (_, top) => pending.extend(top.children()),
        }
    }
    Ok(variables)
}

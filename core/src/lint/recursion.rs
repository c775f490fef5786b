//! The calls that a case makes, and those that come back to it with nothing changed.

use eoscope_kernel::eval::{Case, Evaluator, Substitution};
use eoscope_kernel::term::{Flags, Op, ProgramId, Store, Term, TermId};
use rustc_hash::FxHashSet;

use super::normal::Matches;
use super::typing::{Typer, UNKNOWN};

/// Calls that are followed through other programs in search of a circle.
const MAX_HOPS: usize = 16;
/// Calls of one body that are looked at. Each costs a walk over that body.
const MAX_CALLS: usize = 64;

pub(super) struct Call {
    pub term: TermId,
    pub callee: ProgramId,
    pub arguments: Vec<TermId>,
}

/// An `eo::ite` that decides whether some part of a body is evaluated.
pub(super) struct Gate {
    pub condition: TermId,
    /// The value of the condition that leads to that part.
    pub opens_on: bool,
}

pub(super) fn calls(eval: &Evaluator, body: TermId) -> Vec<Call> {
    let call = |term| eval.as_call(term).map(|(callee, arguments)| Call { term, callee, arguments });
    eval.store
        .subterms(&[body], |term| !eval.store.is_value(term))
        .into_iter()
        .filter_map(call)
        .take(MAX_CALLS)
        .collect()
}

/// Whether a call of `from` is, or can lead to, a call of `to`.
pub(super) fn reaches(eval: &Evaluator, from: ProgramId, to: ProgramId) -> bool {
    let (mut pending, mut seen) = (vec![from], FxHashSet::default());
    while let Some(id) = pending.pop() {
        if id == to {
            return true;
        }
        for case in eval.program(id).cases.iter().flatten() {
            pending.extend(calls(eval, case.body).iter().map(|it| it.callee).filter(|&it| seen.insert(it)));
        }
    }
    false
}

/// The conditionals in `body` of which just one branch holds any of `parts`.
pub(super) fn gates(store: &Store, body: TermId, parts: &[TermId]) -> Vec<Gate> {
    let mut subterms = store.subterms(&[body], |term| !store.is_value(term));
    subterms.sort_unstable();
    let (mut holders, mut gates): (FxHashSet<TermId>, _) = (parts.iter().copied().collect(), Vec::new());
    for term in subterms {
        if store.get(term).children().any(|child| holders.contains(&child)) {
            holders.insert(term);
        }
        if let Term::Op(Op::Ite, [condition, a, b]) = store.get(term)
            && holders.contains(&a) != holders.contains(&b)
        {
            gates.push(Gate { condition, opens_on: holders.contains(&a) });
        }
    }
    gates
}

/// Whether the case takes any argument at this position, whatever the others are.
pub(super) fn ignores(store: &Store, case: &Case, position: usize) -> bool {
    let mut others = case.patterns.clone();
    let pattern = others.remove(position);
    matches!(store.get(pattern), Term::Param(_)) && !store.params(&others).contains(&pattern)
}

impl Typer<'_> {
    /// Why `call`, which the last of `cases` makes, leads to that case again and again, if it does.
    pub fn endlessness(&mut self, id: ProgramId, cases: &[Case], call: &Call) -> Option<String> {
        let case = cases.last()?;
        if call.callee != id {
            return self
                .circles(id, case, call)
                .then(|| "leads back here with unchanged arguments".to_owned());
        }
        let changed = self.changed(&call.arguments, &case.patterns);
        if changed.is_empty() {
            return Some("calls itself with unchanged arguments".to_owned());
        }
        let store = &self.env.eval.store;
        let conditions: Vec<_> =
            gates(store, case.body, &[call.term]).iter().map(|it| it.condition).collect();
        let tested = store.params(&conditions);
        let is_idle = |case: &Case| changed.iter().all(|&position| ignores(store, case, position));
        if changed.len() == case.patterns.len()
            || !is_idle(case)
            || changed.iter().any(|&position| tested.contains(&case.patterns[position]))
        {
            return None;
        }
        let watchful: Vec<&Case> = cases.iter().filter(|other| !is_idle(other)).collect();
        let mut next = case.patterns.clone();
        changed.iter().for_each(|&position| next[position] = UNKNOWN);
        let is_missed =
            |other: &&Case| self.fits(&other.patterns, &next, &mut Substitution::default()) == Matches::Never;
        watchful.iter().all(is_missed).then(|| "changes no argument that chooses the case".to_owned())
    }

    /// The positions at which `arguments` may differ from `patterns`.
    fn changed(&mut self, arguments: &[TermId], patterns: &[TermId]) -> Vec<usize> {
        let differs = |&position: &usize| {
            let argument = self.normal(arguments[position]);
            !self.are_same(argument, patterns[position])
        };
        (0..arguments.len()).filter(differs).collect()
    }

    /// Whether other programs pass the arguments of `case` back to it, under no condition.
    fn circles(&mut self, id: ProgramId, case: &Case, first: &Call) -> bool {
        let mut pending = vec![(first.callee, first.arguments.clone())];
        for _ in 0..MAX_HOPS {
            let Some((callee, arguments)) = pending.pop() else { break };
            if callee == id && arguments == case.patterns {
                return true;
            }
            // What a computed argument matches is not known.
            if callee == id || arguments.iter().any(|&it| self.env.eval.store.has(it, Flags::COMPUTES)) {
                continue;
            }
            let eval = &mut self.env.eval;
            let taken = eval.program(callee).cases.clone().into_iter().flatten().find_map(|other| {
                let mut found = Substitution::default();
                let mut pairs = other.patterns.iter().zip(&arguments);
                pairs
                    .all(|(&pattern, &term)| eval.matches(pattern, term, &mut found).is_ok())
                    .then_some((other.body, found))
            });
            let Some((body, mut found)) = taken else { continue };
            for call in calls(eval, body) {
                if gates(&eval.store, body, &[call.term]).is_empty()
                    && let Ok(arguments) =
                        call.arguments.iter().map(|&it| eval.substitute(it, &mut found)).collect()
                {
                    pending.push((call.callee, arguments));
                }
            }
        }
        false
    }
}

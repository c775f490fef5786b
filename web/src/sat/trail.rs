//! The propagation of a step, with what became of each literal and a way to each hint's step.

use std::collections::BTreeMap;

use eoscope_core::lrat::{self, Effect};

use super::refutation::{Node, Refutation, joined};
use super::{Hint, Labelled, Trail};

const MOST_HINTS: usize = 100;
/// The fault at the end of a trail should be in sight.
const HINTS_TO_A_FAULT: usize = 12;
/// Of literals in a row that fare alike.
const MOST_ALIKE: usize = 40;
/// Of such rows in one clause.
const MOST_ROWS: usize = 40;

impl Refutation {
    /// The last hints before the one at position `end`.
    pub(super) fn retrace(&self, step: usize, end: usize) -> Option<Trail> {
        let node = self.node(step);
        let (within, trail) = match node {
            Node::Derived(within, derivation, index) => (within, derivation.trail(index)?),
            Node::Closing(within) => (within, *within.failure_at(step)?.trail.clone()?),
            _ => return None,
        };
        let mut premises = BTreeMap::new();
        if let Node::Derived(_, derivation, index) = node {
            premises.extend(derivation.premises(index).map(|premise| (derivation.id(premise), premise)));
        }
        let named = |id| {
            let Node::Derived(_, derivation, index) = node else { return None };
            // A clause that is deleted or left out is no premise, and a trail has at most one such.
            let earlier = || (0..index).rfind(|&earlier| derivation.id(earlier) == Some(id));
            Some(self.cited(within, premises.get(&Some(id)).copied().or_else(earlier)?))
        };
        let end = end.min(trail.hints.len());
        let ends_in_fault = end == trail.hints.len() && within.failed_step() == Some(step);
        let start = end.saturating_sub(if ends_in_fault { HINTS_TO_A_FAULT } else { MOST_HINTS });
        let pivot = trail.clause.first().copied();
        let hints = trail.hints[start..end].iter().map(|it| hint(it, pivot, named(it.id))).collect();
        Some(Trail { opening: opening(&trail, within.cube.len()), start, hints })
    }
}

fn opening(trail: &lrat::Trail, cube: usize) -> String {
    let negated: Vec<_> = trail.clause.iter().map(|literal| -literal).collect();
    let mut text = match &negated[..] {
        [] => "The clause is empty, so nothing is assumed.".to_owned(),
        literals => {
            format!("The clause is assumed false, which gives `{}`.", joined(literals, " ∧ ", MOST_ALIKE))
        }
    };
    if let Some(pivot) = trail.clause.first().filter(|_| trail.hints.iter().any(|hint| hint.is_candidate)) {
        text += &format!(" The pivot is `{pivot}`, so the RAT candidates are the clauses with `{}`.", -pivot);
    }
    if cube > 0 {
        text += &format!(
            " In this leaf the cube's literals come first, so the id of an input is higher by {cube}."
        );
    }
    if trail.omitted > 0 {
        text += &format!(" The first {} hints are too long to keep.", trail.omitted);
    }
    text
}

fn hint(hint: &lrat::Hint, pivot: Option<i32>, step: Option<usize>) -> Hint {
    let open = match &hint.effect {
        Effect::NotUnit(open) => open.iter().collect(),
        _ => std::collections::BTreeSet::new(),
    };
    let state = |literal: &i32| match hint.effect {
        _ if hint.is_candidate && Some(-literal) == pivot => "pivot",
        Effect::Unit(unit) | Effect::Blocked(unit) if unit == *literal => "true",
        Effect::NotUnit(_) if open.contains(literal) => "open",
        Effect::Unit(_) | Effect::Conflict | Effect::Resolved | Effect::NotUnit(_) => "false",
        _ => "plain",
    };
    let mut rows = hint.clause.chunk_by(|a, b| state(a) == state(b));
    let row =
        |alike: &[i32]| Labelled { text: joined(alike, " ", MOST_ALIKE), label: state(&alike[0]).to_owned() };
    let mut literals: Vec<_> = rows.by_ref().take(MOST_ROWS).map(row).collect();
    literals.extend(rows.next().map(|_| Labelled { text: "…".to_owned(), label: "plain".to_owned() }));
    Hint {
        id: format!("{}{}", if hint.is_candidate { "-" } else { "" }, hint.id),
        step,
        literals,
        // The literals that are not false are marked, and need no second mention.
        effect: if open.is_empty() { hint.effect.to_string() } else { "not unit".to_owned() },
        is_candidate: hint.is_candidate,
        is_fault: !matches!(
            hint.effect,
            Effect::Unit(_) | Effect::Conflict | Effect::Resolved | Effect::Blocked(_)
        ),
    }
}

//! Replays a resolution clause by clause, up to what goes wrong.
//!
//! The last two arguments are the polarities and the pivots, or one of each. With the polarity `true`, the clause so
//! far has the pivot and the next premise its negation.

use eoscope_kernel::term::{StepId, TermId};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::wording::Snag;
use super::{Explainer, Explanation, ResolutionRow, counted};
use crate::TermText;

type Literals = IndexSet<TermId, FxBuildHasher>;

/// Of a longer table, only the end is shown.
const MOST_ROWS: usize = 20;
const LONG_CLAUSE: usize = 200;

impl Explainer<'_> {
    /// A clause that is the very literal to be `resolved` is that one literal, even if it is a disjunction.
    pub(super) fn literals(&mut self, clause: TermId, resolved: Option<TermId>) -> Literals {
        match self.printer.operands_of("or", clause).filter(|_| resolved != Some(clause)) {
            Some(literals) => literals.into_iter().collect(),
            None => {
                Literals::from_iter((clause != TermId::FALSE || resolved == Some(clause)).then_some(clause))
            }
        }
    }

    pub(super) fn resolution(
        &mut self,
        id: StepId,
        out: &mut Explanation,
        snag: &mut Snag,
    ) -> Option<String> {
        let (premises, arguments) = (self.steps.premises(id), self.steps.arguments(id));
        let (goal, &[polarities, pivots]) = arguments.split_last_chunk()?;
        let [polarities, pivots] =
            [polarities, pivots].map(|it| self.printer.env.eval.store.elements(it).unwrap_or(vec![it]));
        if premises.len() != pivots.len() + 1 || polarities.len() != pivots.len() {
            let (needed, given) =
                (counted(premises.len().checked_sub(1)?, "pivot"), counted(pivots.len(), "pivot"));
            let signs = counted(polarities.len(), "sign");
            return Some(format!(
                "{} premises need {needed}, each with a sign, but the step has {given} and {signs}",
                premises.len()
            ));
        }
        let not = self.printer.signature_symbol("not")?;
        let mut sides = Vec::new();
        for (polarity, &pivot) in polarities.iter().zip(&pivots) {
            let negation = self.printer.env.eval.store.apply(not, pivot);
            sides.push(if polarity.as_bool()? { [pivot, negation] } else { [negation, pivot] });
        }
        let formula = |at: usize| self.steps.get(StepId(premises[at])).conclusion;
        // The first pass finds where the table ends, so that the second need keep only its last rows.
        let (mut clause, mut rows, mut message, mut end) =
            (Literals::default(), Vec::new(), None, usize::MAX);
        for _ in 0..2 {
            let first_row = end.saturating_sub(MOST_ROWS - 1);
            clause = self.literals(formula(0), sides.first().map(|sides| sides[0]));
            rows = Vec::from_iter((first_row == 0).then(|| (0, clause.clone(), None, None)));
            for (at, &[left, right]) in (1..).zip(&sides) {
                let next = self.literals(formula(at), Some(right));
                (message, end) = (self.bad_pivot(StepId(premises[at]), [&clause, &next], [left, right]), at);
                if message.is_some() {
                    snag.suspects = vec![formula(if next.contains(&right) { at - 1 } else { at })];
                    rows.push((at, next, Some(right), None));
                    break;
                }
                // Keeping the order takes linear time.
                _ = if clause.len() < LONG_CLAUSE {
                    clause.shift_remove(&left)
                } else {
                    clause.swap_remove(&left)
                };
                clause.extend(next.iter().filter(|&&literal| literal != right));
                rows.extend((at >= first_row).then(|| (at, next, Some(right), Some(clause.clone()))));
            }
        }
        let goal = goal.first().copied().or(self.steps.get(id).conclusion.present());
        let left_over = goal.filter(|_| message.is_none()).and_then(|goal| {
            let allowed = self.literals(goal, None);
            clause.iter().copied().find(|literal| *literal != goal && !allowed.contains(literal))
        });
        let message = message.or_else(|| {
            snag.suspects = vec![left_over?];
            Some(format!(
                "resolving leaves the literal {}, which the conclusion lacks",
                self.quoted(left_over?)
            ))
        })?;
        for (at, literals, pivot, resolvent) in rows {
            out.resolution.push(ResolutionRow {
                premise: self.name(self.steps.get(StepId(premises[at])).name),
                clause: self.clause(&literals, pivot)?,
                pivot: pivot.map(|pivot| self.printer.brief(pivot)),
                resolvent: resolvent.and_then(|resolvent| self.clause(&resolvent, left_over)),
            });
        }
        Some(message)
    }

    /// The clause so far must have the left literal, and the premise the right one.
    fn bad_pivot(
        &mut self,
        premise: StepId,
        [clause, next]: [&Literals; 2],
        [left, right]: [TermId; 2],
    ) -> Option<String> {
        let (has_left, has_right) = (clause.contains(&left), next.contains(&right));
        if has_left && has_right {
            return None;
        }
        let is_flipped = clause.contains(&right) && next.contains(&left);
        let (name, left, right) =
            (self.name(self.steps.get(premise).name), self.quoted(left), self.quoted(right));
        Some(match (is_flipped, has_right) {
            (true, _) => format!(
                "the pivot for {name} has the wrong sign: {name} has {left}, and the clause so far has {right}"
            ),
            (_, true) => format!("the pivot for {name} is wrong: the clause so far lacks {left}"),
            (_, false) => format!("the pivot for {name} is wrong: {name} lacks {right}"),
        })
    }

    fn clause(&mut self, literals: &Literals, marked: Option<TermId>) -> Option<TermText> {
        let position = marked.and_then(|marked| literals.get_index_of(&marked));
        let (term, path) = match Vec::from_iter(literals.iter().copied())[..] {
            [] => (TermId::FALSE, None),
            [only] => (only, position.map(|_| Vec::new())),
            ref all => (
                self.printer.env.apply(self.printer.signature_symbol("or")?, all).ok()?,
                position.map(|at| vec![at + 1]),
            ),
        };
        Some(self.printer.print(term, 120, &Vec::from_iter(path)))
    }
}

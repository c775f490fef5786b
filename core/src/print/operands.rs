//! The operands of an application in mathematical notation: how they share the room, and what stands between them.

use std::ops::Range;

use eoscope_kernel::term::{Op, Term, TermId};

use super::math::{LEAST_ROOM, NEGATIVE, Place};
use super::numbers::{self, MINUS};
use super::style::Parts;
use super::{Output, Printer};
use crate::guide::{Infix, Shape};

/// Sharing could make a flattened term too long, so it has at most about this many operands.
const MOST_FLAT: usize = 2000;

pub(super) fn commas() -> Infix {
    Infix { separator: ", ".to_owned(), ..Infix::default() }
}

impl Printer<'_> {
    pub(super) fn listed(&mut self, term: TermId, parts: &Parts, place: &Place<'_>, out: &mut Output) {
        self.joined(term, parts, 0..parts.operands.len(), (0, &commas()), place, out);
    }

    pub(super) fn infix(
        &mut self,
        mut term: TermId,
        mut parts: Parts,
        level: u8,
        infix: &Infix,
        place: &Place<'_>,
        out: &mut Output,
    ) {
        // A highlight is placed by the operands as they are.
        if infix.is_flat
            && parts.offset == 1
            && place.paths.iter().all(|path| path.is_empty())
            && let Some(flat) = self.flattened(&parts)
        {
            (term, parts) = (flat, self.parts(flat));
        }
        self.joined(term, &parts, 0..parts.operands.len(), (level, infix), place, out);
    }

    /// The application with the operands of its like spliced in, if it has any such.
    fn flattened(&mut self, parts: &Parts) -> Option<TermId> {
        let (mut flat, mut pending) = (Vec::new(), Vec::from_iter(parts.operands.iter().rev().copied()));
        let mut splices = 0;
        while let Some(operand) = pending.pop() {
            let is_alike = operand != parts.head && self.env.eval.store.head(operand) == parts.head;
            if is_alike && splices + flat.len() + pending.len() < MOST_FLAT {
                splices += 1;
                pending.extend(self.parts(operand).operands.into_iter().rev());
            } else {
                flat.push(operand);
            }
        }
        // A symbol that takes only two operands stays nested.
        let term = (splices > 0).then(|| self.env.apply(parts.head, &flat).ok())??;
        let spliced = self.parts(term);
        (spliced.head == parts.head && spliced.operands == flat).then_some(term)
    }

    /// The room of each operand in `range`, or `None` for one that is left out.
    pub(super) fn shares(&self, parts: &Parts, range: Range<usize>, place: &Place<'_>) -> Vec<Option<usize>> {
        let is_marked = |at: usize| place.paths.iter().any(|path| path.first() == Some(&(at + parts.offset)));
        let mut left = place.room;
        let width = |at: usize| {
            let shows = left > 0 || at == range.start || range.len() <= 3 || is_marked(at);
            let width = shows.then(|| self.width(parts.operands[at], place.room))?;
            left = left.saturating_sub(width.min(2 * LEAST_ROOM) + 3);
            Some(width)
        };
        let widths: Vec<Option<usize>> = range.clone().map(width).collect();
        // The narrow operands are printed whole, and the others share the rest evenly.
        let mut sorted: Vec<usize> = widths.iter().flatten().copied().collect();
        sorted.sort_unstable();
        let (mut left, mut share) = (place.room, place.room);
        for (done, &width) in sorted.iter().enumerate() {
            share = left / (sorted.len() - done);
            left -= width.min(share);
            if width > share {
                break;
            }
        }
        let room = |width: usize| if width <= share { (2 * width).max(place.room) } else { share };
        widths.into_iter().map(|width| width.map(room)).collect()
    }

    pub(super) fn joined(
        &mut self,
        term: TermId,
        parts: &Parts,
        range: Range<usize>,
        (level, infix): (u8, &Infix),
        place: &Place<'_>,
        out: &mut Output,
    ) {
        let shares = self.shares(parts, range.clone(), place);
        let share = |at: usize| shares[at - range.start];
        for at in range.clone() {
            let (operand, separator) =
                (parts.operands[at], if at == range.start { "" } else { &infix.separator });
            let Some(room) = share(at) else {
                if share(at - 1).is_some() {
                    let end = (at..range.end).find(|&later| share(later).is_some()).unwrap_or(range.end);
                    out.text.text += separator;
                    out.text.fold_math("…", term, Some((at as u32, end as u32)));
                }
                continue;
            };
            let store = &self.env.eval.store;
            let (is_alike, is_number) =
                (store.head(operand) == parts.head, store.category(operand).is_some());
            let is_lenient = level == 0
                || infix.is_left && at == 0 && (!infix.is_product || is_alike || is_number)
                || infix.is_right && at + 1 == parts.operands.len()
                || infix.is_flat && is_alike;
            let inner = place.inside(at + parts.offset, level + u8::from(!is_lenient), room);
            let is_subtracted = infix.is_sum && at > range.start && inner.paths.is_empty();
            match is_subtracted.then(|| self.magnitude(operand)).flatten() {
                Some(magnitude) => {
                    out.text.text += &format!(" {MINUS} ");
                    self.math(magnitude, &Place { level: NEGATIVE + 1, ..inner }, out);
                }
                None => {
                    out.text.text += separator;
                    self.math(operand, &inner, out);
                }
            }
        }
    }

    /// The term without its sign, if it is a negative number or a product with such a coefficient.
    pub fn magnitude(&mut self, term: TermId) -> Option<TermId> {
        let Term::Apply2(_, first, _) = self.env.eval.store.get(term) else { return self.opposite(term) };
        let (coefficient, mut parts) = (self.opposite(first)?, self.parts(term));
        let is_product = matches!(&self.form(None, &parts)?.shape, Shape::Infix(infix) if infix.is_product);
        parts.operands[0] = coefficient;
        let is_one = matches!(self.env.eval.store.get(coefficient), Term::Integer(1) | Term::Ratio(1, 1));
        match &parts.operands[usize::from(is_one && parts.operands.len() > 1)..] {
            _ if !is_product || parts.offset > 1 => None,
            &[factor] => Some(factor),
            factors => self.env.apply(parts.head, factors).ok(),
        }
    }

    fn opposite(&mut self, number: TermId) -> Option<TermId> {
        self.env.eval.store.value(number).filter(|value| numbers::is_negative(value))?;
        self.env.eval.reduce(Op::Neg, [number, TermId::NONE, TermId::NONE]).ok()
    }
}

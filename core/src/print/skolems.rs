//! The constants that a solver introduces get short names, and a legend that says what each stands for.

use eoscope_kernel::term::{PairKind, Term, TermId};
use indexmap::IndexSet;

use super::math::Place;
use super::style::Parts;
use super::{Output, Printer, TermText, numbers};

/// A skolem that the guide can also write out is written out up to this width.
const NARROW: usize = 16;
const MOST_LEGENDS: usize = 12;

impl Printer<'_> {
    /// Of the variables that the first operand binds, the name of the one that the second operand counts to.
    pub(super) fn bound_name(&mut self, parts: &Parts) -> Option<String> {
        let &[binder, position, ..] = &parts.operands[..] else { return None };
        let Term::Integer(position) = self.env.eval.store.get(position) else { return None };
        let list = *self.parts(binder).operands.first()?;
        let variable = *self.parts(list).operands.get(usize::try_from(position).ok()?)?;
        self.variable_name(variable)
    }

    /// Prints the short name of a skolem, if the term is one that needs a name.
    pub(super) fn skolem(&mut self, term: TermId, out: &mut Output) -> bool {
        let (mut symbol, style) = (self.env.eval.store.head(term), self.style);
        while let Term::Pair(PairKind::Opaque, f, _) = self.env.eval.store.get(symbol) {
            symbol = f;
        }
        let Some(skolem) = self.signature_name(symbol).and_then(|name| style.guide.skolems.get(&name)) else {
            return false;
        };
        let parts = self.parts(term);
        let is_written_out = self.width(term, NARROW) <= NARROW && self.form(None, &parts).is_some();
        let is_whole = skolem
            .meaning
            .holes()
            .filter_map(|hole| hole.parse().ok())
            .all(|hole: usize| hole <= parts.operands.len());
        if parts.head != symbol || is_written_out || !self.env.eval.store.is_ground(term) || !is_whole {
            return false;
        }
        // A name would hide that it depends on a variable.
        if !self.env.free_variables(term).is_ok_and(|free| free.is_empty()) {
            return false;
        }
        let stem = skolem.stem.filled(|hole| self.bound_name(&parts).filter(|_| hole == "bound"));
        let number = style.skolems.borrow_mut().insert_full(term).0 + 1;
        out.text.fold_math(
            &format!("{}{}", stem.as_deref().unwrap_or("k"), numbers::subscript(number)),
            term,
            None,
        );
        true
    }

    /// The legends of the skolems in these texts, and of those in the legends in turn.
    pub fn legends<'t>(&mut self, texts: impl IntoIterator<Item = &'t TermText>) -> Vec<TermText> {
        let mut folded: IndexSet<TermId> = texts.into_iter().flat_map(TermText::folded).collect();
        let (mut legends, mut next) = (Vec::new(), 0);
        while let Some(&term) = folded.get_index(next).filter(|_| legends.len() < MOST_LEGENDS) {
            legends.extend(self.legend(term).inspect(|legend| folded.extend(legend.folded())));
            next += 1;
        }
        legends
    }

    /// `k₁ is ...`, for a skolem that has been printed by its short name.
    pub(super) fn legend(&mut self, term: TermId) -> Option<TermText> {
        let (style, parts) = (self.style, self.parts(term));
        style.skolems.borrow().contains(&term).then_some(())?;
        let skolem = style.guide.skolems.get(&self.signature_name(parts.head)?)?;
        let mut out = Output::with_room(0);
        self.skolem(term, &mut out);
        out.text.marks.clear();
        out.text.text += " is ";
        self.template(term, &parts, 0, &skolem.meaning, &Place::top(0, 90), &mut out);
        Some(out.text)
    }
}

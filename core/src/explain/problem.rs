//! Where a proof and its problem disagree.

use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::{Role, TermId};
use rustc_hash::FxHashSet;

use super::{Explainer, Explanation, Note};

/// The search for the nearest assertion ends after looking at this many terms.
const MAX_SEARCH: usize = 2_000_000;

impl Explainer<'_> {
    pub(super) fn not_asserted(&mut self, formula: TermId, assumed: TermId, out: &mut Explanation) -> String {
        match self.nearest_assertion(assumed) {
            Some((nearest, span)) => {
                out.facts = self.diff(["assumed", "nearest assertion"], [assumed, nearest]);
                out.notes.push(Note {
                    text: "the nearest assertion".to_owned(),
                    location: Some(self.locate(span)),
                });
            }
            None => out.facts.push(self.fact("assumed", formula)),
        }
        format!("no assertion in force at the query is `{}`", self.printer.brief(formula))
    }

    /// The one that shares the greatest part of its subterms with `formula`.
    fn nearest_assertion(&mut self, formula: TermId) -> Option<(TermId, Span)> {
        let ours: FxHashSet<TermId> =
            self.printer.env.eval.store.subterms(&[formula], |_| true).into_iter().collect();
        let (mut nearest, mut best, mut searched) = (None, -1.0, 0);
        for &(assertion, span) in self.assertions {
            let theirs = self.printer.env.eval.store.subterms(&[assertion], |_| true);
            let shared = theirs.iter().filter(|term| ours.contains(term)).count();
            let likeness = shared as f64 / (ours.len() + theirs.len() - shared) as f64;
            if likeness > best {
                (nearest, best) = (Some((assertion, span)), likeness);
            }
            searched += theirs.len();
            if searched > MAX_SEARCH {
                break;
            }
        }
        nearest
    }

    pub(super) fn conflict(&mut self, theirs: TermId, ty: TermId, out: &mut Explanation) -> String {
        let store = &self.printer.env.eval.store;
        let (span, declared) =
            (store.symbol(theirs).and_then(|symbol| symbol.span), store.known_type(theirs));
        let what =
            if matches!(store.role(theirs), Some(Role::Macro { .. })) { "defines" } else { "declares" };
        out.notes.push(Note {
            text: format!("the problem {what} it here"),
            location: span.map(|span| self.locate(span)),
        });
        let name = self.printer.brief(theirs);
        let Some(declared) = declared.filter(|&declared| declared != ty) else {
            return format!("the proof and the problem declare `{name}` differently");
        };
        out.facts = self.diff(["in the proof", "in the problem"], [ty, declared]);
        format!(
            "`{name}` has type `{}` in the proof, but `{}` in the problem",
            self.printer.brief(ty),
            self.printer.brief(declared)
        )
    }
}

//! Why a well-typed term is no term of the logic.

use eoscope_kernel::fault::{Flaw, Place};
use eoscope_kernel::term::{Class, Flags, TermId};

use super::{Explainer, Explanation, Note};

const ADVICE: &str =
    "this signature admits only the terms of its logic, since its rules are sound for those alone";

impl Explainer<'_> {
    pub(super) fn unfit(
        &mut self,
        term: TermId,
        place: Place,
        flaw: Flaw,
        within: Option<TermId>,
        out: &mut Explanation,
    ) -> String {
        out.facts.push(self.fact("term", term));
        out.notes.push(Note { text: ADVICE.to_owned(), location: None });
        let message = format!("`{}` {}", self.printer.brief(term), self.flaw(term, place, flaw));
        let Some(within) = within else { return message };
        out.facts.push(self.fact("in", within));
        let is_type = self.printer.env.eval.store.known_type(within) == Some(term);
        format!(
            "{} `{}`, {message}",
            if is_type { "as the type of" } else { "in" },
            self.printer.brief(within)
        )
    }

    /// What stands after the term.
    fn flaw(&mut self, term: TermId, place: Place, flaw: Flaw) -> String {
        let store = &self.printer.env.eval.store;
        let ty = store.known_type(term).unwrap_or(TermId::TYPE);
        match flaw {
            Flaw::Is(Class::Binder) => "is a binder that lacks its body",
            Flaw::Is(Class::Indexed) => {
                "lacks an index: those follow the symbol directly, or go with `as`, and never with `_`"
            }
            Flaw::Is(Class::Operator) if !store.is_ground(ty) => {
                return format!(
                    "is polymorphic: its type `{}` still has a parameter",
                    self.printer.brief(ty)
                );
            }
            Flaw::Is(Class::Operator) => {
                return format!("has the type `{}`, which is no sort", self.printer.brief(ty));
            }
            Flaw::Is(_) if place == Place::Index => {
                "is no literal, and a sort can have only sorts and literals as operands"
            }
            Flaw::Is(Class::List) => {
                "is a list of terms, which is no value: it can stand only where a list is declared"
            }
            Flaw::Is(Class::Sort) => {
                "is a sort, which is no value: it can stand only where a sort is declared"
            }
            Flaw::NoSort if store.has(term, Flags::COMPUTES) => "is no sort, since it computes",
            Flaw::NoSort if term == TermId::UNDECLARED => {
                "is no sort: the signature gives such literals none"
            }
            Flaw::NoSort if !store.is_ground(term) => "is no sort, since it has a parameter",
            Flaw::NoSort if term == TermId::LIST => "is no sort: lists of terms are not values",
            Flaw::NoSort if term == TermId::TYPE => "is no sort: sorts are not values",
            Flaw::NoSort => "is no sort",
            Flaw::VariableName => "is a variable whose name is no string literal",
            Flaw::Open(variable) => {
                return format!("is named after a term in which `{}` is free", self.printer.brief(variable));
            }
            Flaw::NotAdmitted => "is no sort: its constructor does not admit these operands",
            Flaw::Is(_) | Flaw::Part(..) => "is no term of the logic",
        }
        .to_owned()
    }
}

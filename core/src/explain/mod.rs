//! Puts faults into words, and retraces how a rule was applied.
//!
//! Checking is silent. A step is explained by applying its rule again with the plain matcher, so nothing
//! here costs anything until it is asked for, and nothing here can change a verdict.

mod calls;
mod clash;
mod data;
mod faults;
mod formats;
mod logic;
mod names;
mod origin;
mod phrases;
mod problem;
mod resolution;
mod step;
mod wording;

pub use data::{
    Binding, Call, CallRef, Explanation, Fact, FailureKind, Input, MissedCase, Note, ResolutionRow, Unfolding,
};

use eoscope_kernel::check::Steps;
use eoscope_kernel::eval::Substitution;
use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::{NameId, TermId};

use crate::input::{Location, Source};
use crate::print::{Printer, symbol_text};

/// What went wrong, in a word, in a sentence and in full.
pub(crate) struct Diagnosis {
    pub kind: FailureKind,
    pub message: String,
    pub explanation: Explanation,
}

pub(crate) struct Explainer<'a> {
    pub printer: Printer<'a>,
    pub sources: &'a [Source],
    pub steps: &'a Steps,
    pub assertions: &'a [(TermId, Span)],
}

impl Explainer<'_> {
    pub fn locate(&self, span: Span) -> Location {
        self.sources[span.file.0 as usize].locate(span)
    }

    pub fn name(&self, name: NameId) -> String {
        symbol_text(self.printer.env.eval.store.names.bytes(name))
    }

    fn fact(&mut self, label: &str, term: TermId) -> Fact {
        Fact { label: label.to_owned(), term: self.printer.full(term) }
    }

    fn add_legend(&mut self, out: &mut Explanation) {
        let texts =
            out.facts.iter().map(|fact| &fact.term).chain(out.inputs.iter().map(|input| &input.actual));
        out.legend = self.printer.legends(texts);
    }

    /// Those of `params` that have a value.
    fn bindings(&mut self, params: &[TermId], substitution: &Substitution) -> Vec<Binding> {
        let bound = params.iter().filter_map(|&param| Some((param, *substitution.get(&param)?)));
        bound
            .map(|(param, value)| Binding {
                param: self.printer.brief(param).text,
                value: self.printer.full(value),
            })
            .collect()
    }
}

/// `1 premise`, `2 premises`
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

//! The words for the kernel's claim, and for its doubts.

use eoscope_kernel::check::{Doubt, Established};
use eoscope_kernel::elab::Dialect;
use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::{PairKind, Store, Term, TermId};

use crate::input::Run;
use crate::print::symbol_text;

/// `signature` is as in the report.
pub(super) fn sentence(run: &Run, signature: &str) -> String {
    let checked = &run.checked;
    let Some(claim) = &checked.claim else { return "Nothing is established.".to_owned() };
    let state = &checked.state;
    let steps = match state.proofs.len() {
        0 | 1 => "The steps".to_owned(),
        proofs => format!("The steps of all {proofs} proofs"),
    };
    let mut queries: Vec<usize> = claim.queries.iter().map(|&(query, _)| query).collect();
    queries.dedup();
    let mut text = match (claim.established, claim.queries.first()) {
        (Established::Problem, Some((_, count @ 2..))) => {
            format!("{steps} check, and refute query {} of the problem's {count}", numbered(&queries))
        }
        (Established::Problem, _) => format!("{steps} check, and refute this problem"),
        (Established::Refutation, _) => format!("{steps} check, and refute their assumptions"),
        _ if state.steps.records.is_empty() => {
            return "The declarations check. There are no steps.".to_owned();
        }
        _ => format!("{steps} check, but they are no refutation"),
    };
    if claim.is_normalized {
        text += " as the proof's own function normalises it";
    }
    if claim.presumes_finite_values {
        text += ", if no datatype in them stands for a codatatype";
    }
    let mut conditions: Vec<String> =
        checked.doubts.iter().map(|&doubt| condition(doubt, &state.env.eval.store)).collect();
    conditions.sort();
    conditions.dedup();
    conditions.extend(claim.has_trusted_steps.then(|| "the trusted steps hold".to_owned()));
    conditions.iter().for_each(|condition| text += &format!(", if {condition}"));
    if !run.unproved.is_empty() && claim.established != Established::Steps {
        text += &format!(
            ". Query {} is proved, and query {} is not: by the order of the answers, it is `unsat` without a proof",
            numbered(&run.proved),
            numbered(&run.unproved)
        );
    }
    let is_named_problem =
        |(dialect, command): &(Dialect, Span)| *dialect == Dialect::Problem && command.end > 0;
    if let Some(file) = state.origins.iter().rposition(is_named_problem)
        && claim.established == Established::Problem
    {
        text += &format!(". The problem is `{}`, which the input itself names", state.texts[file].name());
    }
    match signature {
        _ if claim.has_own_rules => {
            text + ". The input brings rules of its own, so this shows nothing unless those are sound."
        }
        "none" => text + ".",
        "custom" => text + ". The rules are those of a custom signature.",
        name => format!("{text}. The rules are those of the built-in signature {name}."),
    }
}

/// Queries as a user counts them, from 1. A long stretch is given by its ends.
fn numbered(queries: &[usize]) -> String {
    let stretch = |stretch: &[usize]| match stretch {
        [first, _, _, .., last] => format!("{} to {}", first + 1, last + 1),
        _ => stretch.iter().map(|query| (query + 1).to_string()).collect::<Vec<_>>().join(", "),
    };
    queries.chunk_by(|a, b| a + 1 == *b).map(stretch).collect::<Vec<_>>().join(", ")
}

fn condition(doubt: Doubt, store: &Store) -> String {
    match doubt {
        Doubt::NegativeDatatype(_) => "the datatypes have a model".to_owned(),
        Doubt::Intensional(symbol, _) => format!("the rules hold for {}", name(symbol, store)),
        Doubt::OpenAssumption(..) => {
            "the free variables in them are read as universally quantified".to_owned()
        }
    }
}

pub(super) fn warning(doubt: Doubt, store: &Store) -> (String, Span) {
    match doubt {
        Doubt::NegativeDatatype(span) => {
            ("this datatype holds functions from itself, so it may have no model".to_owned(), span)
        }
        Doubt::OpenAssumption(variable, span) => (
            format!(
                "`{}` is free in this assumption, and the rules may take it to hold for all values, so the \
                 refutation is at best incomplete",
                name(variable, store)
            ),
            span,
        ),
        Doubt::Intensional(symbol, span) => (
            format!(
                "`{}` is no function of its operands, but the rules may treat it as one, so a refutation is at \
                 best incomplete",
                name(symbol, store)
            ),
            span,
        ),
    }
}

/// The name of a symbol or a variable.
fn name(term: TermId, store: &Store) -> String {
    let name = match store.get(term) {
        Term::Pair(PairKind::Variable, name, _) => store.variable_name(name),
        _ => store.symbol(term).map(|symbol| store.names.bytes(symbol.name).to_vec()),
    };
    symbol_text(&name.unwrap_or_default())
}

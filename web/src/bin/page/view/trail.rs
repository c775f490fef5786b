//! The propagation of a step in a SAT certificate, hint by hint.

use eoscope_web::protocol::Retrace;
use eoscope_web::sat::{Hint, Trail};
use eoscope_web::words;
use leptos::prelude::*;

use super::parts::section;
use super::sat::{action, block, paragraph, span};
use crate::state::App;

pub fn trail(app: App, step: usize, trail: &Trail) -> AnyView {
    let mut parts = vec![paragraph("message", &trail.opening), hints(app, step, trail)];
    parts.extend(trail.hints.first().map(|_| paragraph("hint key", "A literal in grey is false by then.")));
    section("Propagation", vec![block("trail", parts)])
}

/// The hints, under a button that gives way to those before them.
fn hints(app: App, step: usize, trail: &Trail) -> AnyView {
    let (earlier, end) = (RwSignal::new(None::<Trail>), trail.start);
    let fetch = move || app.ask_then(Retrace { step, end }, move |trail| drop(earlier.try_set(trail)));
    let before = move || match &*earlier.read() {
        Some(trail) => hints(app, step, trail),
        None => action(&format!("⋮ {}", words::count(end, "earlier hint")), fetch),
    };
    let mut parts = Vec::from_iter((end > 0).then(|| before.into_any()));
    parts.extend(trail.hints.iter().map(|it| hint(app, it)));
    block("moves", parts)
}

fn hint(app: App, hint: &Hint) -> AnyView {
    let id = match hint.step {
        Some(step) => action(&hint.id, move || app.select(step)),
        None => span("", &hint.id),
    };
    let mut clause = Vec::new();
    for literals in &hint.literals {
        clause.extend([span(&literals.label, &literals.text), " ".into_any()]);
    }
    let class = match (hint.is_fault, hint.is_candidate) {
        (true, _) => "move fault",
        (false, true) => "move candidate",
        (false, false) => "move",
    };
    block(class, vec![id, block("clause", clause), span("effect", &hint.effect)])
}

//! The argument of a proof as numbered lines, under what it uses of its problem.

use eoscope_core::{Core, Line, UsedAssertion};
use eoscope_web::protocol::{Argument, ReadCore, ReadOutline, Rows, Saved, StepsWithin};
use eoscope_web::words;
use leptos::prelude::*;

use super::parts::{PaneHead, place_link, step_link};
use super::term::term;
use crate::state::{App, Pane};

/// An outline opens with at most so many entries, and each request for more multiplies them.
const FIRST_ENTRIES: usize = 40;
const GROWTH: usize = 4;
const MOST_ENTRIES: usize = 2560;
const MOST_ASSERTIONS: usize = 50;

#[component]
pub fn OutlinePane(app: App) -> impl IntoView {
    let is_shown = Memo::new(move |_| app.middle.get() == Pane::Outline || app.pane.get() == Pane::Outline);
    let count = RwSignal::new(FIRST_ENTRIES);
    Effect::new(move || {
        if app.summary.read().is_none() {
            count.set(FIRST_ENTRIES);
        }
    });
    let argument = app.watch(move || is_shown.get().then(|| ReadOutline { count: count.get() }));
    let core = app.watch(move || is_shown.get().then_some(ReadCore {}));
    let save = move |label: &'static str, title: &'static str, what| {
        let is_blank = move || argument.read().is_none();
        view! { <button title=title disabled=is_blank on:click=move |_| app.save_as(what)>{label}</button> }
    };
    view! {
        <section class="pane outline" aria-label="Outline">
            <PaneHead app pane=Pane::Outline>
                {save("MD", "Save the outline as Markdown", Saved::Markdown)}
                {save("TeX", "Save the outline as LaTeX", Saved::Latex)}
            </PaneHead>
            <div class="body" tabindex="0">
                <div class="used">{move || core.get().flatten().map(|(core, count)| used(app, &core, count))}</div>
                {move || argument.get().flatten().map(|argument| entries(app, argument, count))}
            </div>
        </section>
    }
}

fn used(app: App, core: &Core, count: usize) -> impl IntoView + use<> {
    let assertion = |it: &UsedAssertion| {
        let part = (it.conjuncts.len() < it.conjunct_count).then(|| {
            format!(" {} of its {}", it.conjuncts.len(), words::count(it.conjunct_count, "conjunct"))
        });
        view! {
            <li>
                <p class="hint">
                    <strong>{it.label.clone()}</strong> " " {place_link(app, it.location.clone())} {part}
                </p>
                {it.conjuncts.iter().take(MOST_ASSERTIONS).map(|text| view! { <div>{term(app, text)}</div> }).collect_view()}
            </li>
        }
    };
    view! {
        <details>
            <summary>"It uses " {words::number(count)} " of " {words::count(core.total, "assertion")}</summary>
            <ul>{core.assertions.iter().take(MOST_ASSERTIONS).map(assertion).collect_view()}</ul>
            {(count > MOST_ASSERTIONS).then(|| view! { <p class="hint">"The saved core has the others too."</p> })}
        </details>
        <button class="link" title="Save what is used as an SMT-LIB problem" on:click=move |_| app.save_as(Saved::Core)>
            "Save the core"
        </button>
    }
}

fn entries(app: App, argument: Argument, count: RwSignal<usize>) -> impl IntoView {
    let Argument { lines, ending, total, census } = argument;
    let more = move |_| count.update(|count| *count *= GROWTH);
    let preface = (lines.len() < total).then(|| {
        view! {
            <p class="census">
                {format!("{census}. These {} of the {} tell most. ", lines.len(), words::number(total))}
                <button class="link" hidden=count.get_untracked() == MOST_ENTRIES on:click=more>"Show more"</button>
            </p>
        }
    });
    let list = |lines: &[Line]| view! { <ol class="lines">{lines.iter().map(|line| entry(app, line)).collect_view()}</ol> };
    let ending = (!ending.is_empty())
        .then(|| view! { <div class="ending"><h3>"How it ends"</h3> {list(&ending)}</div> });
    view! { {ending} {preface} {list(&lines)} }
}

fn entry(app: App, line: &Line) -> impl IntoView + use<> {
    let (position, step) = (line.position, line.step);
    let within = RwSignal::new(None::<Rows>);
    let toggle = move |_| match within.with_untracked(Option::is_some) {
        true => within.set(None),
        false => app.ask_then(StepsWithin { position }, move |rows| drop(within.try_set(rows))),
    };
    let steps = move |Rows { start, rows, .. }: Rows| {
        view! {
            <div class="within">
                {(start > 0).then(|| view! { <p class="hint">"⋮ " {words::count(start, "earlier step")}</p> })}
                {rows.into_iter().map(|row| step_link(app, row)).collect_view()}
            </div>
        }
    };
    let is_selected = Memo::new(move |_| app.selected.get() == Some(step));
    view! {
        <li class=format!("line {}", line.role.as_str()) class:selected=is_selected data-step=line.id.clone()>
            <button class="number" title=format!("Select {}", line.id) on:click=move |_| app.select(step)>
                {position + 1}
            </button>
            <div class="words">
                <div class="claim">{term(app, &line.formula)}</div>
                <div class="reason">{term(app, &line.reason)}</div>
                {line.legend.iter().map(|it| view! { <div class="reason where">"where " {term(app, it)}</div> }).collect_view()}
                {move || within.get().map(steps)}
            </div>
            <button
                class="opener"
                aria-label="Unfold this entry to its steps"
                aria-expanded=move || within.read().is_some().to_string()
                on:click=toggle
            ></button>
        </li>
    }
}

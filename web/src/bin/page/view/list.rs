//! The steps, of which only those in sight are in the document.

use eoscope_web::protocol::{Counts, Filter, FindRow, ListRows, Only, Row};
use eoscope_web::scroll::Scroll;
use eoscope_web::{verdict, words};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::parts::{PaneHead, mark};
use crate::browser;
use crate::state::{App, Pane};

/// Scopes nested more deeply than this are indented no further.
const MOST_INDENT: u32 = 6;

#[component]
pub fn ListPane(app: App) -> impl IntoView {
    let element = NodeRef::<Div>::new();
    let frame = browser::size_of(element);
    let (top, total) = (RwSignal::new(0.0), RwSignal::new(0));
    let scroll = Memo::new(move |_| Scroll { rows: total.get(), top: top.get(), frame: frame.get().y });
    let window = Memo::new(move |_| scroll.get().window());
    let rows = app.watch(move || {
        Some(ListRows { filter: app.filter.get(), start: window.get().start, end: window.get().end })
    });
    let position = app.watch(move || Some(FindRow { filter: app.filter.get(), step: app.selected.get()? }));
    let length = Memo::new(move |_| rows.with(|rows| rows.as_ref().map(|rows| rows.total)));
    Effect::new(move || total.set(length.get().unwrap_or(0)));

    let extent = Memo::new(move |_| (total.get(), frame.get().y));
    Effect::new(move || {
        if let (Some(Some(row)), Some(element), (1.., 1.0..)) = (position.get(), element.get(), extent.get())
        {
            let wanted = scroll.get_untracked().revealing(row);
            // By the next frame the content has its new height.
            request_animation_frame(move || element.scroll_to_with_x_and_y(0.0, wanted));
        }
    });

    let on_key = move |event: KeyboardEvent| {
        if let Some(start) =
            scroll.get_untracked().after_key(position.get_untracked().flatten(), &event.key())
        {
            event.prevent_default();
            let query = ListRows { filter: app.filter.get_untracked(), start, end: start + 1 };
            app.ask_then(query, move |rows| rows.rows.iter().for_each(|row| app.walk_to(row.index)));
        }
    };
    let numbered = move || rows.get().map_or_else(Vec::new, |rows| (rows.start..).zip(rows.rows).collect());
    let search = move |event| app.filter.update(|filter| filter.text = event_target_value(&event));
    let either = move |eunoia: &'static str, sat| if app.is_sat.get() { sat } else { eunoia };
    view! {
        <section class="pane steps" aria-label="Steps">
            <PaneHead app pane=Pane::Steps>
                <input
                    type="search"
                    aria-label="Search the steps"
                    placeholder=move || either("Step, rule or subterm", "Step, rule or literals")
                    spellcheck="false"
                    prop:value=move || app.filter.with(|filter| filter.text.clone())
                    on:input=search
                    on:keydown=move |event| {
                        if event.key().starts_with("Arrow") {
                            on_key(event)
                        }
                    }
                />
                <button
                    class="chip"
                    title=move || {
                        either(
                            "Take the text as a subterm, even if it is part of some name",
                            "Take the text as literals of a clause, even if it is part of some id",
                        )
                    }
                    aria-pressed=move || app.filter.with(|filter| filter.as_term).to_string()
                    on:click=move |_| app.filter.update(|filter| filter.as_term = !filter.as_term)
                >
                    {move || either("Term", "Literals")}
                </button>
            </PaneHead>
            <Filters app />
            <div
                class="rows"
                role="listbox"
                tabindex="0"
                aria-label="Steps"
                aria-activedescendant=move || app.selected.get().map(|step| format!("step-{step}"))
                node_ref=element
                on:scroll=move |event| top.set(event_target::<web_sys::Element>(&event).scroll_top().into())
                on:keydown=on_key
            >
                <div style:height=move || format!("{}px", scroll.get().height())>
                    <For
                        each=numbered
                        key=|(at, row)| (*at, row.index, row.used, row.step.depth, words::describe(&row.step))
                        children=move |(at, row)| view! { <StepRow app at row scroll /> }
                    />
                </div>
                <Show when=move || length.get() == Some(0)>
                    <p class="nothing">"No steps to show."</p>
                </Show>
            </div>
        </section>
    }
}

#[component]
fn StepRow(app: App, at: usize, row: Row, scroll: Memo<Scroll>) -> impl IntoView {
    let Row { index, step, used } = row;
    let offset = Memo::new(move |_| scroll.get().offset(at));
    view! {
        <div
            id=format!("step-{index}")
            class=format!("row {}{}", words::status(&step), if used { "" } else { " unused" })
            role="option"
            aria-selected=move || (app.selected.get() == Some(index)).to_string()
            aria-posinset=at + 1
            aria-setsize=move || scroll.get().rows
            title=words::describe(&step)
            style:top=move || format!("{}px", offset.get())
            on:click=move |_| app.select(index)
            on:dblclick=move |_| app.show_pane(Pane::Inspector)
        >
            {mark(&step)}
            <span class="id">{step.id.clone()}</span>
            <span class="rule">{words::rule(&step).to_owned()}</span>
            <span class="indent" style:width=format!("{}px", step.depth.min(MOST_INDENT) * 7)></span>
            <span class="formula">{words::conclusion(&step).to_owned()}</span>
            {(!used).then(|| view! { <span class="tag">"unused"</span> })}
        </div>
    }
}

#[component]
fn Filters(app: App) -> impl IntoView {
    let counts = Memo::new(move |_| app.summary.get().map_or_else(Counts::default, |summary| summary.counts));
    let chip = move |label: &'static str, title: &'static str, only, count: fn(Counts) -> usize| {
        view! {
            <button
                class=if only == Only::Trusted { "chip trusted" } else { "chip" }
                title=title
                hidden=move || {
                    only == Only::Blocked && counts.get().blocked == 0 && app.filter.read().only != only
                }
                aria-pressed=move || app.filter.with(|filter| filter.only == only).to_string()
                on:click=move |_| app.filter.update(|filter| filter.only = only)
            >
                {label}
                " "
                <span>
                    {move || match only {
                        Only::All => verdict::all(counts.get()),
                        _ => words::number(count(counts.get())),
                    }}
                </span>
            </button>
        }
    };
    let narrowing = move || {
        let label = app.filter.with(|filter| match filter.only {
            Only::PremisesOf(_) => Some("Premises".to_owned()),
            Only::UsesOf(_) => Some("Uses".to_owned()),
            _ => filter.rule.clone(),
        })?;
        Some(view! {
            <button
                class="chip"
                aria-pressed="true"
                title="Clear this filter"
                on:click=move |_| app.filter.set(Filter::default())
            >
                {label}
                " ×"
            </button>
        })
    };
    view! {
        <div class="filters" role="group" aria-label="Filters">
            {narrowing}
            {chip("All", "All steps + all assumptions", Only::All, |counts| counts.all)}
            {chip("Failed", "Steps that fail", Only::Failed, |counts| counts.failed)}
            {chip("Blocked", "Steps that a failure keeps from being checked", Only::Blocked, |it| it.blocked)}
            {chip("Trusted", "Steps taken on trust", Only::Trusted, |counts| counts.trusted)}
            {chip(
                "Unused",
                "Steps that the conclusion does not rest on",
                Only::Unused,
                |counts| counts.unused,
            )}
            {chip(
                "Core",
                "The assumptions or input clauses that the conclusion rests on",
                Only::UsedAssumptions,
                |counts| counts.used_assumptions,
            )}
        </div>
    }
}

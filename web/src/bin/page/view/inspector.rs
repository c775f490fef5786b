//! Everything about the selected step, under whatever went wrong outside any step.

use eoscope_core::{StepStatus, TrustedStep, Verdict};
use eoscope_web::protocol::{Details, Explained, Filter, Only, Refute, Rows, Saved, Summary};
use eoscope_web::words;
use leptos::prelude::*;

use super::explanation::{outcome, working};
use super::parts::{PaneHead, mark, place_link, prose, section, step_link};
use super::{sat, trail};
use crate::browser;
use crate::state::{App, Pane};

/// Each mark of a term is an element of the page.
const MOST_MARKS_AT_ONCE: usize = 40;

#[component]
pub fn InspectorPane(app: App) -> impl IntoView {
    let loose_failures = move || {
        let summary = app.summary.get()?;
        let explain = |failure| (outcome(app, failure), working(app, failure));
        Some(summary.loose_failures.iter().map(explain).collect_view())
    };
    let body = NodeRef::<leptos::html::Div>::new();
    let shown = Memo::new(move |_| app.details.read().as_ref().map(|details| details.row.index));
    // Scrolling forces a layout, even if it moves nothing.
    let is_scrolled = StoredValue::new(false);
    let on_scroll =
        move |event| is_scrolled.set_value(event_target::<web_sys::Element>(&event).scroll_top() > 0);
    Effect::new(move || {
        if let (Some(_), Some(body), true) = (shown.get(), body.get(), is_scrolled.get_value()) {
            body.set_scroll_top(0);
        }
    });
    let is_last = Memo::new(move |_| app.summary.read().as_ref().is_some_and(|it| it.last == shown.get()));
    view! {
        <section class="pane inspector" aria-label="Inspector">
            <PaneHead app pane=Pane::Inspector />
            <div class="body" tabindex="0" node_ref=body on:scroll=on_scroll>
                {loose_failures}
                {move || app.summary.get().map(|summary| sat::overview(app, &summary, is_last.get()))}
                {move || app.summary.get().map(|summary| trusted(app, &summary))}
                {move || app.details.get().map(|details| step(app, details))}
                {move || app.summary.get().map(|summary| messages(app, &summary))}
            </div>
        </section>
    }
}

fn step(app: App, details: Details) -> impl IntoView {
    let Details { row, premises, uses, discharges, explained, comment, trust, fault, trail, .. } = details;
    let (index, step) = (row.index, row.step);
    // Whoever meets a failure wants the rule first; whoever reads a proof, the premises.
    let of_failure = explained.as_ref().filter(|it| it.failure.is_some());
    let of_success = explained.as_ref().filter(|it| it.failure.is_none());
    // The explanation of a good step has its conclusion in full.
    let is_explained = of_success.is_some_and(|it| !it.explanation.facts.is_empty());
    let stated = step.conclusion.clone().filter(|_| !is_explained);
    let meaning = explained
        .as_ref()
        .and_then(|it| it.rule.as_ref())
        .and_then(|rule| words::first_sentence(&rule.entry.comment));
    let is_by_rule = step.rule.is_some() && !app.is_sat.get_untracked();
    let is_doubted = is_by_rule && matches!(step.status, StepStatus::Failed | StepStatus::Trusted);
    let remark = match step.status {
        StepStatus::Trusted if row.used => Some("Taken on trust, and the conclusion rests on it."),
        StepStatus::Trusted => Some("Taken on trust, but the conclusion does not rest on it."),
        StepStatus::Blocked => Some("It could not be checked, because of an earlier failure."),
        _ if !row.used => Some("The conclusion does not rest on it."),
        _ => None,
    };
    view! {
        <div class="step-head">
            <h3>{mark(&step)} <span class="id">{step.id.clone()}</span></h3>
            <span class="rule">{words::rule(&step).to_owned()}</span>
            {place_link(app, step.location.clone())}
        </div>
        {meaning.map(|meaning| view! { <p class="hint meaning">{prose(&meaning)}</p> })}
        {remark.map(|remark| view! { <p class="remark">{remark}</p> })}
        {comment.map(|comment| view! { <pre class="term comment">{comment}</pre> })}
        {trust.map(|trust| view! { <p class="hint">"This is " {prose(&trust)} "."</p> })}
        {explained.as_ref().map(|explained| outcome(app, explained))}
        {is_doubted.then(|| counterexample(app, index))}
        {fault.map(|fault| sat::fault(app, &fault))}
        {of_failure.map(|explained| working(app, explained))}
        {section("Conclusion", stated.map(|formula| view! { <span class="formula-text">{formula}</span> }))}
        {match trail {
            Some(trail) => trail::trail(app, index, &trail),
            None => neighbours(app, "Premises", premises, Only::PremisesOf(index)).into_any(),
        }}
        {section("Discharges", discharges.map(|row| step_link(app, row)))}
        {neighbours(app, "Used by", uses, Only::UsesOf(index))}
        {of_success.map(|explained| working_of_success(app, explained))}
        {(is_by_rule && !is_doubted).then(|| save_obligation(app, index))}
    }
}

fn counterexample(app: App, step: usize) -> impl IntoView {
    let answer = RwSignal::new(None);
    app.ask_then(Refute { step }, move |found| drop(answer.try_set(Some(found))));
    let words = move || match answer.get() {
        None => "Searching small values…".to_owned(),
        Some(None) => "No counterexample was found.".to_owned(),
        Some(Some(found)) => format!("It is {found}."),
    };
    let is_false = move || matches!(*answer.read(), Some(Some(_)));
    section(
        "Is the step false?",
        [view! { <p class="counterexample" class:found=is_false>{words}</p> {save_obligation(app, step)} }],
    )
}

fn save_obligation(app: App, step: usize) -> impl IntoView {
    view! {
        <button class="link" title="A problem that is unsatisfiable if the step holds" on:click=move |_| app.save_as(Saved::Obligation(step))>
            "Save the step as .smt2"
        </button>
    }
}

/// The working of a large step is out of sight and takes long to build, so the rest is painted first.
fn working_of_success(app: App, explained: &Explained) -> AnyView {
    let why = &explained.explanation;
    let terms =
        why.inputs.iter().map(|input| &input.actual).chain(why.substitution.iter().map(|it| &it.value));
    if terms.map(|term| term.marks.len()).sum::<usize>() <= MOST_MARKS_AT_ONCE {
        return working(app, explained);
    }
    let (is_due, explained) = (RwSignal::new(false), explained.clone());
    browser::after_paint(move || _ = is_due.try_set(true));
    (move || is_due.get().then(|| working(app, &explained))).into_any()
}

/// Leads to the step list, if there are more steps than the inspector shows.
fn list_all(app: App, only: Only, shown: usize, total: usize) -> impl IntoView {
    let show = move |_| app.show_list(Filter { only, ..Filter::default() });
    let label = format!("List all {}", words::number(total));
    (total > shown).then(|| view! { <button class="link" on:click=show>{label}</button> })
}

fn neighbours(app: App, title: &'static str, Rows { rows, total, .. }: Rows, only: Only) -> impl IntoView {
    let more = list_all(app, only, rows.len(), total);
    (section(title, rows.into_iter().map(|row| step_link(app, row))), more)
}

fn trusted(app: App, summary: &Summary) -> impl IntoView + use<> {
    let link = |step: &TrustedStep| {
        let index = step.index;
        view! {
            <button class="step-link" title=step.comment.clone() on:click=move |_| app.select(index)>
                <span class="id">{step.step.clone()}</span>
                <span class="formula">{words::clip(&step.comment, 160)}</span>
                <span class="tag">{if step.needed { "needed" } else { "unused" }}</span>
            </button>
        }
    };
    let more = list_all(app, Only::Trusted, summary.trusted.len(), summary.counts.trusted);
    (summary.verdict == Verdict::Incomplete && summary.counts.trusted > 0).then(|| {
        view! {
            <div class="holes">
                {section("Trusted steps of this proof", summary.trusted.iter().map(link))} {more}
            </div>
        }
    })
}

fn messages(app: App, summary: &Summary) -> impl IntoView + use<> {
    let warnings = summary.warnings.iter().map(|warning| {
        view! {
            <p class="warning">
                "⚠ " {prose(&warning.message)} " " {place_link(app, warning.location.clone())}
            </p>
        }
    });
    view! {
        {section("Warnings", warnings)}
        {section(
            "Echoed",
            summary.echoes.iter().map(|echo| view! { <pre class="term">{echo.clone()}</pre> }),
        )}
    }
}

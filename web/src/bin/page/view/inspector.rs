//! Everything about the selected step, under whatever went wrong outside any step.

use eoscope_core::{Failure, StepStatus};
use eoscope_web::protocol::{Details, Filter, Only, Rows, Summary};
use eoscope_web::words;
use leptos::prelude::*;

use super::parts::{PaneHead, mark, place_link, step_link};
use crate::state::{App, Pane};

#[component]
pub fn InspectorPane(app: App) -> impl IntoView {
    let loose_failures = move || {
        let summary = app.summary.get()?;
        let loose = summary.failures.iter().filter(|failure| failure.index.is_none());
        Some(loose.map(|failure| failure_card(app, failure.clone())).collect_view())
    };
    view! {
        <section class="pane inspector" aria-label="Inspector">
            <PaneHead app pane=Pane::Inspector />
            <div class="body" tabindex="0">
                {loose_failures}
                {move || app.details.get().map(|details| step(app, details))}
                {move || app.summary.get().map(|summary| messages(app, &summary))}
            </div>
        </section>
    }
}

fn failure_card(app: App, failure: Failure) -> impl IntoView {
    view! {
        <div class="failure" data-kind=failure.kind.as_str()>
            <h3>"✗ " {failure.kind.as_str().replace(['-', '_'], " ")}</h3>
            <p class="message">{failure.message}</p>
            {place_link(app, failure.location)}
        </div>
    }
}

fn step(app: App, details: Details) -> impl IntoView {
    let Details { row, premises, uses, discharges, failures, .. } = details;
    let (index, step) = (row.index, row.step);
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
        {remark.map(|remark| view! { <p class="remark">{remark}</p> })}
        {failures.into_iter().map(|failure| failure_card(app, failure)).collect_view()}
        {step.conclusion.map(|formula| view! { <h4>"Conclusion"</h4> <div class="term conclusion">{formula}</div> })}
        {neighbours(app, "Premises", premises, Only::PremisesOf(index))}
        {discharges.map(|row| view! { <h4>"Discharges"</h4> {step_link(app, row)} })}
        {neighbours(app, "Used by", uses, Only::UsesOf(index))}
    }
}

fn neighbours(app: App, title: &'static str, rows: Rows, only: Only) -> impl IntoView {
    let Rows { rows, total, .. } = rows;
    let list_all = move |_| app.show_list(Filter { only, ..Filter::default() });
    let more = (total > rows.len()).then(
        || view! { <button class="link" on:click=list_all>"List all " {words::number(total)}</button> },
    );
    (total > 0).then(|| {
        view! {
            <h4>{title}</h4>
            <div role="group" aria-label=title>{rows.into_iter().map(|row| step_link(app, row)).collect_view()}</div>
            {more}
        }
    })
}

fn messages(app: App, summary: &Summary) -> impl IntoView + use<> {
    let warnings = summary.warnings.iter().cloned().map(|warning| {
        view! { <p class="warning">"⚠ " {warning.message} " " {place_link(app, warning.location)}</p> }
    });
    let (warnings, echoes) = (warnings.collect::<Vec<_>>(), summary.echoes.join("\n"));
    view! {
        {(!warnings.is_empty()).then(|| view! { <h4>"Warnings"</h4> {warnings} })}
        {(!echoes.is_empty()).then(|| view! { <h4>"Echoed"</h4> <pre class="term">{echoes}</pre> })}
    }
}

//! The verdict, or how the check is going. Only a verdict on the present text carries `data-verdict`.

use eoscope_web::protocol::{Progress, Summary};
use eoscope_web::{verdict, words};
use leptos::prelude::*;

use super::parts::{Icon, Tool, prose};
use crate::state::{App, Dialog, Phase};

#[component]
pub fn VerdictBar(app: App) -> impl IntoView {
    // Progress must not rebuild the bar, or Cancel would vanish between a press and its release.
    let stage = Memo::new(move |_| match app.phase.get() {
        Phase::Checking(_) => Phase::Checking(Progress::default()),
        phase => phase,
    });
    let content = move || match stage.get() {
        Phase::Empty => None,
        Phase::Checking(_) => Some(view! { <Checking app /> }.into_any()),
        Phase::Checked => app.summary.get().map(|summary| finished(app, &summary).into_any()),
        Phase::Cancelled => Some(view! { <Stopped app title="Cancelled" reason=String::new() /> }.into_any()),
        Phase::Died(message) => {
            let reason = format!("{}. Your text is safe.", message.trim_end_matches('.'));
            Some(view! { <Stopped app title="The checker stopped" reason /> }.into_any())
        }
    };
    view! {
        <div role="status" aria-label="Verdict">
            {content}
        </div>
    }
}

fn finished(app: App, summary: &Summary) -> impl IntoView + use<> {
    let (mark, title) = verdict::title(summary.verdict);
    let stepper = (summary.failure_count > 0).then(|| {
        view! {
            <Tool
                icon=Icon::Previous
                label="Previous failure (Shift+n)"
                on:click=move |_| app.step_through_failures(false)
            />
            <Tool
                icon=Icon::Next
                label="Next failure (n)"
                on:click=move |_| app.step_through_failures(true)
            />
        }
    });
    view! {
        <div class="verdict" data-verdict=summary.verdict.as_str() data-millis=summary.millis>
            <strong>
                <span class="badge" aria-hidden="true">
                    {mark}
                </span>
                {title}
            </strong>
            " "
            <span class="meaning">{prose(&verdict::meaning(summary))} {stepper}</span>
            " "
            <span class="facts">{verdict::facts(summary)}</span>
            " "
            <button
                class="chip"
                hidden=summary.overview.is_some()
                title="Write terms exactly, as S-expressions (x)"
                aria-pressed=move || app.arrangement.is_exact.get().to_string()
                on:click=move |_| app.toggle_notation()
            >
                "Exact"
            </button>
            " "
            <button
                class="chip signature"
                class:custom=verdict::is_custom(summary)
                title=if summary.overview.is_some() { "Files and options" } else { "Signature and options" }
                on:click=move |_| app.dialog.set(Some(Dialog::Signature))
            >
                {verdict::signature(summary)}
            </button>
        </div>
    }
}

#[component]
fn Checking(app: App) -> impl IntoView {
    let progress = move || match app.phase.get() {
        Phase::Checking(progress) => progress,
        _ => Progress::default(),
    };
    view! {
        <div class="verdict">
            <strong>"Checking…"</strong>
            <progress aria-label="Progress" aria-live="off" value=move || progress().fraction></progress>
            <button on:click=move |_| app.cancel()>"Cancel"</button>
            <span class="facts" aria-live="off">
                {move || match progress() {
                    Progress { steps: 0, fraction } => format!("{}%", (fraction * 100.0) as usize),
                    Progress { steps, .. } => words::count(steps, "step"),
                }}
                " so far"
            </span>
        </div>
    }
}

#[component]
fn Stopped(app: App, title: &'static str, reason: String) -> impl IntoView {
    view! {
        <div class="verdict stopped">
            <strong>{title}</strong>
            <span class="meaning">{reason}</span>
            <button on:click=move |_| app.check()>"Check again"</button>
        </div>
    }
}

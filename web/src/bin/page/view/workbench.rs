//! What helps with writing Eunoia: the editor's services, the findings and the scratchpad.

use eoscope_core::{Evaluation, Finding, Severity};
use eoscope_web::assistant::{CompleteAt, Cursor, DeclarationAt, Evaluate, HoverAt, Question};
use eoscope_web::protocol::TermNamedAt;
use eoscope_web::wire::Structured;
use eoscope_web::words;
use gloo::worker::Codec;
use js_sys::Promise;
use leptos::prelude::*;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

use super::explanation::call;
use super::parts::{place_link, prose, section};
use super::term::{labelled, term};
use crate::browser::bridge::Editor;
use crate::state::{App, Phase};

const PAUSE_BEFORE_EVALUATING_MILLIS: u32 = 200;

/// Gives an editor hover, completion and go to definition, and keeps the findings marked in it.
pub fn assist(app: App, editor: RwSignal<Option<Editor>>, file: Memo<String>) {
    fn promise<Q: Question<Answer: Serialize> + 'static>(app: App, question: Q) -> Promise {
        future_to_promise(async move { Ok(Structured::encode(app.assist(question).await)) })
    }
    let ask = move |kind: String, line, column| {
        let at = Cursor { file: file.get_untracked(), line, column };
        match kind.as_str() {
            "hover" => promise(app, HoverAt { at }),
            "named" => future_to_promise(async move {
                let Cursor { file, line, column } = at;
                let is_of_proof =
                    app.phase.get_untracked() == Phase::Checked && !untrack(|| app.is_learning());
                let term = if is_of_proof {
                    app.ask(TermNamedAt { file, line, column }).await.flatten()
                } else {
                    None
                };
                Ok(Structured::encode(term.map(|term| term.text)))
            }),
            "complete" => promise(app, CompleteAt { at }),
            _ => promise(app, DeclarationAt { at }),
        }
    };
    let go = move |location| app.show_in_text(Structured::decode(location));
    let ask = Closure::<dyn Fn(String, u32, u32) -> Promise>::new(ask).into_js_value();
    let go = Closure::<dyn Fn(JsValue)>::new(go).into_js_value();
    Effect::new(move || editor.read().iter().for_each(|editor| editor.connect(&ask, &go)));
    Effect::new(move || {
        let (reviewed, file) = (app.assistance.reviewed.get(), file.get());
        let findings = reviewed.iter().flat_map(|it| &it.findings);
        let here: Vec<_> = findings.filter(|finding| finding.location.file == file).collect();
        let text = reviewed.as_ref().and_then(|it| it.subject.content(&file)).map(|content| &content.0);
        editor.read().iter().for_each(|editor| editor.set_findings(Structured::encode(&here), text));
    });
}

/// The foot of the text pane.
#[component]
pub fn Drawers(app: App) -> impl IntoView {
    let findings = Memo::new(move |_| app.assistance.reviewed.read().as_ref().map(|it| it.findings.clone()));
    let count = move || findings.read().as_ref().map_or(0, Vec::len);
    let list = move || findings.read().iter().flatten().map(|it| finding(app, it)).collect_view();
    view! {
        <div class="drawers">
            <details name="drawer" hidden=move || count() == 0>
                <summary class="findings">
                    "⚠ " {move || words::count(count(), "finding")} " of the linter"
                </summary>
                {list}
            </details>
            <details name="drawer">
                <summary>"Scratchpad"</summary>
                <Scratchpad app start=String::new() />
            </details>
        </div>
    }
}

fn finding(app: App, finding: &Finding) -> impl IntoView + use<> {
    let severity = if finding.severity == Severity::Error { "error" } else { "warning" };
    view! {
        <div class="finding">
            <p>
                <strong class=severity>{format!("{severity}[{}] ", finding.code)}</strong>
                {prose(&finding.message)}
                " "
                {place_link(app, finding.location.clone())}
            </p>
            <p class="hint">{prose(&finding.explanation)}</p>
        </div>
    }
}

/// Evaluates a term under the text being edited, and again after each edit.
#[component]
pub fn Scratchpad(app: App, start: String) -> impl IntoView {
    let (app, text) = (app.for_scratchpad(), RwSignal::new(start.clone()));
    let outcome = RwSignal::new(None::<Result<Evaluation, String>>);
    let evaluate = move || match text.try_get_untracked().filter(|term| !term.trim().is_empty()) {
        Some(term) => app.assist_then(Evaluate { term: term.clone() }, move |answer| {
            if text.try_get_untracked() == Some(term) {
                outcome.set(Some(answer));
            }
        }),
        None => drop(outcome.try_set(None)),
    };
    app.after_edits(|_| PAUSE_BEFORE_EVALUATING_MILLIS, evaluate);
    let shown = move || {
        outcome.read().as_ref().map(|outcome| match outcome {
            Ok(evaluation) => evaluated(app, evaluation),
            Err(reason) => view! { <p class="hint">{prose(reason)}</p> }.into_any(),
        })
    };
    view! {
        <div class="scratchpad">
            <input
                type="text"
                aria-label="A term to evaluate"
                placeholder="A term to evaluate"
                spellcheck="false"
                autocapitalize="off"
                value=start
                on:input=move |event| {
                    text.set(event_target_value(&event));
                    evaluate();
                }
            />
            <div role="status">{shown}</div>
        </div>
    }
}

fn evaluated(app: App, evaluation: &Evaluation) -> AnyView {
    view! {
        <div class="pair value">
            <span class="label">{if evaluation.is_stuck { "stuck at" } else { "value" }}</span>
            {term(app, &evaluation.result)}
        </div>
        {evaluation.ty.as_ref().map(|ty| labelled(app, "type".to_owned(), ty))}
        {section("Calls", evaluation.calls.iter().map(|made| call(app, made)))}
    }
    .into_any()
}

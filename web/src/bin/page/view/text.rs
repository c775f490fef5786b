//! The source text, in CodeMirror.

use eoscope_web::protocol::ReadCore;
use eoscope_web::sat::files::Kind;
use eoscope_web::sat::{self, SNIFFED};
use eoscope_web::wire::{Content, Structured};
use eoscope_web::work::Document;
use gloo::worker::Codec;
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::parts::PaneHead;
use super::workbench::{self, Drawers};
use crate::browser::{self, bridge::Editor};
use crate::state::{App, Pane};

const PROOF_HINT: &str = "Paste a proof here, exactly as cvc5 prints it.";
const PROBLEM_HINT: &str = "Paste the .smt2 problem here, to check that the proof assumes nothing else.";
const CERTIFICATE_HINT: &str = "Paste a certificate in LRAT here, or drop its file.";
const FORMULA_HINT: &str = "Paste a formula in DIMACS here, or drop its file.";
const NOT_SHOWN_HINT: &str =
    "This file is binary, packed or very large.\nA step of it is shown when it is selected.";

#[component]
pub fn TextPane(app: App) -> impl IntoView {
    let host = NodeRef::<Div>::new();
    let editor = RwSignal::new(None::<Editor>);
    host.on_load(move |host| editor.set(Some(mount(app, &host))));
    let with_editor = move |act: &dyn Fn(&Editor)| editor.with(|editor| editor.iter().for_each(act));
    let shown = Memo::new(move |_| app.shown_file.get());
    workbench::assist(app, editor, shown);

    let problem = Memo::new(move |_| app.work.with(|work| work.settings.reference.clone()));
    let is_problem = Memo::new(move |_| problem.get() == Some(shown.get()));

    let core = app.watch(move || (is_problem.get() && !app.is_sat.get()).then_some(ReadCore {}));
    Effect::new(move || {
        let (core, file) = (core.get().flatten(), shown.get());
        let marks = core.iter().flat_map(|(core, _)| &core.assertions).flat_map(|assertion| &assertion.marks);
        let here: Vec<_> = marks.filter(|mark| mark.file == file).collect();
        with_editor(&|editor| editor.set_core(Structured::encode(&here)));
    });

    let wanted = StoredValue::new(None::<Content>);
    Effect::new(move || {
        let own = app.work.with(|work| work.document(&shown.get()).cloned());
        let read_only = own.is_none();
        let (Some(Document { content, .. }), Some(editor)) = (own.or(app.built_in_file.get()), editor.get())
        else {
            return;
        };
        wanted.set_value(Some(content.clone()));
        if !app.is_sat.get() {
            return editor.show(
                &content.0,
                read_only,
                if is_problem.get() { PROBLEM_HINT } else { PROOF_HINT },
            );
        }
        let hint = if is_problem.get() { FORMULA_HINT } else { CERTIFICATE_HINT };
        // The marks that follow are for this file, and not for the one that is still on show.
        if !editor.holds(&content.0) {
            editor.show_nothing("Reading…");
        }
        spawn_local(async move {
            let start = browser::start_of(&content, SNIFFED).await.unwrap_or_default();
            match sat::is_shown(&start, content.0.size() as u64) {
                _ if wanted.read_value().as_ref() != Some(&content) => {}
                true => editor.show_numbers(&content.0, read_only, hint),
                false => editor.show_nothing(NOT_SHOWN_HINT),
            }
        });
    });
    Effect::new(move || {
        let (summary, file) = (app.summary.get(), shown.get());
        let failures = summary.iter().flat_map(|summary| &summary.failures);
        let here: Vec<_> = failures.filter(|failure| failure.location.file == file).collect();
        with_editor(&|editor| editor.set_failures(Structured::encode(&here)));
    });
    Effect::new(move || {
        let file = shown.get();
        let place = app.place.get().filter(|place| place.location.file == file);
        let scroll = place.as_ref().is_some_and(|place| place.scroll);
        with_editor(&|editor| {
            editor.select(Structured::encode(place.as_ref().map(|place| &place.location)), scroll)
        });
    });

    let paths = Memo::new(move |_| {
        let work = app.work.read();
        let mut paths: Vec<_> = work.documents().map(|document| document.path.clone()).collect();
        // A run may have thousands of leaves, and their steps lead to them.
        paths.retain(|path| !work.is_sat() || !matches!(work.kind_of(path), Kind::Leaf(_)));
        paths.extend(Some(shown.get()).filter(|shown| !paths.contains(shown)));
        paths
    });
    let is_proof = Memo::new(move |_| {
        let (work, shown) = (app.work.read(), shown.get());
        // A certificate may be on show as an excerpt, and in a run it is one of many.
        work.proof.path == shown
            || work.is_sat() && matches!(work.kind_of(&shown), Kind::Leaf(_) | Kind::Unknown)
    });
    let show_proof = move |_| app.turn_to(app.work.get_untracked().proof.path);
    let option = move |path: String| {
        let (value, label) = (path.clone(), path.clone());
        view! {
            <option value=value prop:selected=move || shown.get() == path>
                {label}
            </option>
        }
    };
    view! {
        <section class="pane text" aria-label="Text">
            <PaneHead app pane=Pane::Text>
                <button class="tab" aria-pressed=move || is_proof.get().to_string() on:click=show_proof>
                    {move || if app.is_sat.get() { "Certificate" } else { "Proof" }}
                </button>
                <button
                    class="tab"
                    aria-pressed=move || is_problem.get().to_string()
                    on:click=move |_| app.show_problem()
                >
                    {move || if app.is_sat.get() { "Formula" } else { "Problem" }}
                </button>
                <span class="spacer"></span>
                <select
                    aria-label="File"
                    disabled=move || paths.with(|paths| paths.len() == 1)
                    on:change=move |event| app.turn_to(event_target_value(&event))
                >
                    <For each=move || paths.get() key=String::clone children=option />
                </select>
                <WrapSwitch app editor />
            </PaneHead>
            <div class="editor" node_ref=host></div>
            <Show when=move || !app.is_learning()>
                <Drawers app />
            </Show>
        </section>
    }
}

#[component]
pub fn WrapSwitch(app: App, editor: RwSignal<Option<Editor>>) -> impl IntoView {
    let wraps = app.arrangement.wraps;
    Effect::new(move || editor.read().iter().for_each(|editor| editor.set_wrapping(wraps.get())));
    view! {
        <button
            class="chip wrap"
            title="Wrap long lines (w)"
            aria-pressed=move || wraps.get().to_string()
            on:click=move |_| app.arrangement.toggle_wrapping()
        >
            "Wrap"
        </button>
    }
}

fn mount(app: App, host: &web_sys::HtmlElement) -> Editor {
    let on_edit = Closure::<dyn Fn(Blob, Blob, bool)>::new(move |before, after, is_new_text| {
        app.edited(&Content(before), Content(after), is_new_text);
    });
    let on_cursor = Closure::<dyn Fn(u32, u32, bool)>::new(move |line, column, is_click| {
        app.select_at(line, column, is_click);
    });
    Editor::new(host, on_edit.into_js_value(), on_cursor.into_js_value())
}

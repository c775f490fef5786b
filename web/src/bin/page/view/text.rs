//! The source text, in CodeMirror.

use eoscope_web::wire::{Content, Structured};
use gloo::worker::Codec;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::parts::PaneHead;
use crate::browser::bridge::Editor;
use crate::state::{App, Pane};

#[component]
pub fn TextPane(app: App) -> impl IntoView {
    let host = NodeRef::<Div>::new();
    let editor = RwSignal::new(None::<Editor>);
    host.on_load(move |host| editor.set(Some(mount(app, &host))));
    let with_editor = move |act: &dyn Fn(&Editor)| editor.with(|editor| editor.iter().for_each(act));
    let shown = Memo::new(move |_| app.shown_file.get());

    Effect::new(move || {
        let content =
            app.work.with(|work| work.document(&shown.get()).map(|document| document.content.clone()));
        with_editor(&|editor| content.iter().for_each(|content| editor.show(&content.0, false)));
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
        app.work.with(|work| work.documents().map(|document| document.path.clone()).collect::<Vec<_>>())
    });
    let option = move |path: String| {
        let (value, label) = (path.clone(), path.clone());
        view! { <option value=value prop:selected=move || shown.get() == path>{label}</option> }
    };
    view! {
        <section class="pane text" aria-label="Text">
            <PaneHead app pane=Pane::Text>
                <select
                    aria-label="File"
                    disabled=move || paths.with(|paths| paths.len() == 1)
                    on:change=move |event| app.shown_file.set(event_target_value(&event))
                >
                    <For each=move || paths.get() key=String::clone children=option />
                </select>
            </PaneHead>
            <div class="editor" node_ref=host></div>
        </section>
    }
}

fn mount(app: App, host: &web_sys::HtmlElement) -> Editor {
    let on_edit = Closure::<dyn Fn(Blob, Blob, bool)>::new(move |before, after, is_new_text| {
        app.edited(&Content(before), Content(after), is_new_text);
    });
    let on_cursor = Closure::<dyn Fn(u32, u32)>::new(move |line, column| {
        if app.work.with_untracked(|work| work.proof.path == app.shown_file.get_untracked()) {
            app.select_at(line, column);
        }
    });
    Editor::new(host, on_edit.into_js_value(), on_cursor.into_js_value())
}

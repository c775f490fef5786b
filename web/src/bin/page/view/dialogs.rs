//! The one modal dialog, and the help that it can show.

use leptos::prelude::*;

use super::parts::{Icon, Tool};
use super::sat::FilesForm;
use super::settings::SettingsForm;
use super::share::ShareForm;
use super::welcome::Examples;
use crate::state::{App, Dialog};

const KEYS: [(&str, &str); 16] = [
    ("1 … 7", "Go to a pane"),
    ("m", "Maximise that pane, or restore it"),
    ("x", "Write terms as S-expressions, or as mathematics"),
    ("w", "Wrap long lines in the text, or do not"),
    ("Alt+← Alt+→", "The browser’s Back and Forward: earlier steps, files and proofs"),
    ("/", "Search the steps"),
    ("n  Shift+n", "Next failure, previous failure"),
    ("↑ ↓ Home End", "In the list: move the selection"),
    ("↑ ↓ ← →", "In the graph: go to a premise, a use or a neighbour"),
    ("p  u", "In the graph: unfold premises, unfold uses"),
    ("f  s", "In the graph: fold the subproof, fold the scope"),
    ("c  r", "In the graph: the path to the conclusion, reset"),
    ("+  -  0", "In the graph: zoom in, zoom out, fit"),
    ("Ctrl+f", "In the text: find and replace"),
    ("Ctrl+Space", "In the text: complete a name"),
    ("F12 Ctrl+click", "In the text: go to a definition"),
];

const MARKS: [(&str, &str); 8] = [
    ("✓", "A step that follows by its rule"),
    ("✗", "A step that fails"),
    ("?", "A step taken on trust"),
    ("⊘", "A blocked step, which an earlier failure keeps from being checked"),
    ("●", "An assumption, or an input clause"),
    ("○", "An assumption local to a scope, or a cube"),
    ("▲ 3", "Three premises are hidden"),
    ("▽ 3", "Three uses are hidden"),
];

#[component]
pub fn Dialogs(app: App) -> impl IntoView {
    let element = NodeRef::<leptos::html::Dialog>::new();
    Effect::new(move || match (element.get(), app.dialog.get()) {
        (Some(element), Some(_)) => drop(element.show_modal()),
        (Some(element), None) => element.close(),
        (None, _) => {}
    });
    let content = move |dialog| {
        let (title, body) = match dialog {
            Dialog::Examples => ("Examples", view! { <Examples app /> }.into_any()),
            Dialog::Signature if app.is_sat.get() => {
                ("Files and options", view! { <FilesForm app /> }.into_any())
            }
            Dialog::Signature => ("Signature and options", view! { <SettingsForm app /> }.into_any()),
            Dialog::Share => ("Share", view! { <ShareForm app /> }.into_any()),
            Dialog::Help => (
                "Keys and marks",
                view! {
                    {legend("Keys", &KEYS)}
                    {legend("Marks", &MARKS)}
                }
                .into_any(),
            ),
        };
        view! {
            <div class="sheet">
                <div class="sheet-head">
                    <h2 id="dialog-title">{title}</h2>
                    <Tool icon=Icon::Close label="Close" on:click=move |_| app.dialog.set(None) />
                </div>
                {body}
            </div>
        }
    };
    // The sheet fills the dialog, so a click on the dialog itself is one on its backdrop.
    let on_click = move |event: web_sys::MouseEvent| {
        if event.target() == event.current_target() {
            app.dialog.set(None);
        }
    };
    view! {
        <dialog
            node_ref=element
            aria-labelledby="dialog-title"
            on:close=move |_: web_sys::Event| app.dialog.set(None)
            on:click=on_click
        >
            {move || app.dialog.get().map(content)}
        </dialog>
    }
}

fn legend(title: &'static str, entries: &'static [(&str, &str)]) -> impl IntoView {
    let entry = |&(sign, meaning): &(&'static str, &'static str)| {
        view! {
            <dt>
                <kbd>{sign}</kbd>
            </dt>
            <dd>{meaning}</dd>
        }
    };
    view! {
        <h3>{title}</h3>
        <dl class="legend">{entries.iter().map(entry).collect_view()}</dl>
    }
}

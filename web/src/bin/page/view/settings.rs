//! The signature, the problem and the options that a proof is checked with.

use eoscope_web::release::{DEFAULT_BASE, DEFAULT_TAG};
use eoscope_web::work::{BuiltIn, Role, Settings, Work};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::parts::{Icon, Picker, Tool};
use crate::state::{App, Pane};

/// The checker's switches that a user may need: the name, the default and the label.
const SWITCHES: [(&str, bool, &str); 2] = [
    ("require-proof-of-false", false, "The last step must prove false"),
    ("normalize-num", false, "Read numerals as rationals"),
];

#[component]
pub fn SettingsForm(app: App) -> impl IntoView {
    let settings = Memo::new(move |_| app.work.with(|work| work.settings.clone()));
    let paths =
        move || app.work.with(|work| work.files.iter().map(|file| file.path.clone()).collect::<Vec<_>>());
    let choice = move |built_in, label: &'static str| {
        view! {
            <label>
                <input
                    type="radio"
                    name="built-in"
                    prop:checked=move || settings.get().built_in == built_in
                    on:change=move |_| app.change(|work| work.settings.built_in = built_in)
                />
                {label}
            </label>
        }
    };
    let switch = move |(name, default, label): (&'static str, bool, &'static str)| {
        let set = move |event| {
            let value = event_target_checked(&event);
            app.change(|work| _ = work.settings.switches.insert(name.to_owned(), value));
        };
        let is_on = move || settings.get().switches.get(name).copied().unwrap_or(default);
        view! {
            <label>
                <input type="checkbox" prop:checked=is_on on:change=set />
                {label}
            </label>
        }
    };
    let lift = move |event| app.change(|work| work.settings.lift_limits = event_target_checked(&event));
    view! {
        <fieldset>
            <legend>"The built-in signature, cvc5’s calculus CPC"</legend>
            {choice(BuiltIn::Fallback, "Use it unless there is another signature")}
            {choice(BuiltIn::Always, "Always use it, and read other files after it")}
            {choice(BuiltIn::Never, "Never use it")}
        </fieldset>
        <fieldset>
            <legend>"Your files"</legend>
            <p class="hint">"Ticked files are read before the proof. The others are there to be included."</p>
            <ul class="files">
                <For
                    each=paths
                    key=String::clone
                    children=move |path| view! { <FileRow app path settings /> }
                />
            </ul>
            <div class="pickers">
                <Picker app role=Role::Signature label="Add .eo files" />
                <Picker app role=Role::Signature label="Add a folder" folder=true />
                <Picker app role=Role::Problem label="Add the problem" />
                <Show when=move || !paths().is_empty()>
                    <Tool
                        icon=Icon::Close
                        label="Remove the signature"
                        labelled=true
                        on:click=move |_| app.change(Work::remove_signature)
                    />
                </Show>
            </div>
        </fieldset>
        <SecondOpinion app />
        <fieldset>
            <legend>"Options"</legend>
            {SWITCHES.map(switch)}
            <label>
                <input type="checkbox" prop:checked=move || settings.get().lift_limits on:change=lift />
                "Lift the limits on work, memory and the size of numbers"
            </label>
        </fieldset>
    }
}

#[component]
fn SecondOpinion(app: App) -> impl IntoView {
    let (base, tag) = (RwSignal::new(DEFAULT_BASE.to_owned()), RwSignal::new(DEFAULT_TAG.to_owned()));
    let (is_loading, outcome) = (RwSignal::new(false), RwSignal::new(String::new()));
    let load = move |_| {
        let (base, tag) = (base.get_untracked(), tag.get_untracked());
        is_loading.set(true);
        outcome.set("Loading…".to_owned());
        spawn_local(async move {
            let loaded = app.load_release(&base, &tag).await;
            is_loading.try_set(false);
            outcome.try_set(loaded.map_or_else(
                |reason| format!("✗ It could not be loaded: {reason}."),
                |()| "✓ Loaded.".to_owned(),
            ));
        });
    };
    view! {
        <fieldset>
            <legend>"A second opinion: cvc5’s own signature"</legend>
            <p class="hint">
                "Add the folder proofs/eo/cpc above, or fetch it for a release. It then replaces your signature files. "
                "This is the only time that the page asks another site for anything."
            </p>
            <div class="pickers">
                <label class="wide">"From" <input type="text" spellcheck="false" bind:value=base /></label>
                <label>"Release" <input type="text" size="11" spellcheck="false" bind:value=tag /></label>
                <button disabled=is_loading on:click=load>
                    "Fetch"
                </button>
            </div>
            <p class="outcome" role="status">
                {outcome}
            </p>
        </fieldset>
    }
}

#[component]
fn FileRow(app: App, path: String, settings: Memo<Settings>) -> impl IntoView {
    let path = StoredValue::new(path);
    let is_problem = move || settings.get().reference == Some(path.get_value());
    let toggle = move |event| {
        app.change(|work| {
            work.settings.includes.retain(|include| *include != path.get_value());
            work.settings.includes.extend(event_target_checked(&event).then(|| path.get_value()));
        });
    };
    let edit = move |_| {
        app.shown_file.set(path.get_value());
        app.show_pane(Pane::Text);
        app.dialog.set(None);
    };
    view! {
        <li>
            <label>
                <input
                    type="checkbox"
                    disabled=is_problem
                    prop:checked=move || is_problem() || settings.get().includes.contains(&path.get_value())
                    on:change=toggle
                />
                <code>{path.get_value()}</code>
                {move || {
                    is_problem()
                        .then(|| view! { <span class="tag">"the assumptions must come from it"</span> })
                }}
            </label>
            <button class="link" on:click=edit>
                "Edit"
            </button>
            <Tool
                icon=Icon::Close
                label="Remove"
                on:click=move |_| app.change(|work| work.remove_file(&path.get_value()))
            />
        </li>
    }
}

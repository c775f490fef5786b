//! The signature, the problem and the options that a proof is checked with.

use eoscope_web::work::{BuiltIn, Role, Settings};
use leptos::prelude::*;

use super::parts::{Icon, Picker, Tool};
use crate::state::{App, Pane};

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
    let switch = move |field: fn(&mut Settings) -> &mut bool, label: &'static str| {
        view! {
            <label>
                <input
                    type="checkbox"
                    prop:checked=move || *field(&mut settings.get())
                    on:change=move |event| app.change(|work| *field(&mut work.settings) = event_target_checked(&event))
                />
                {label}
            </label>
        }
    };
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
                <For each=paths key=String::clone children=move |path| view! { <FileRow app path settings /> } />
            </ul>
            <div class="pickers">
                <Picker app role=Role::Signature label="Add .eo files" />
                <Picker app role=Role::Signature label="Add a folder" folder=true />
                <Picker app role=Role::Problem label="Add the problem" />
            </div>
        </fieldset>
        <fieldset>
            <legend>"Options"</legend>
            {switch(|settings| &mut settings.require_proof_of_false, "The last step must prove false")}
            {switch(|settings| &mut settings.unlimited_work, "Let programs run without a limit on their work")}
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
                {move || is_problem().then(|| view! { <span class="tag">"the assumptions must come from it"</span> })}
            </label>
            <button class="link" on:click=edit>"Edit"</button>
            <Tool icon=Icon::Close label="Remove" on:click=move |_| app.change(|work| work.remove_file(&path.get_value())) />
        </li>
    }
}

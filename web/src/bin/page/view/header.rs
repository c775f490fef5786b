//! The bar at the top. Its file input is the first in the document, and opens a proof.

use eoscope_web::course;
use eoscope_web::work::Role;
use leptos::prelude::*;

use super::course::CourseTools;
use super::parts::{Icon, Picker, Tool};
use crate::browser::{self, bridge};
use crate::state::{App, Dialog, blank_work};

#[component]
pub fn Header(app: App) -> impl IntoView {
    let open = move |dialog| move |_| app.dialog.set(Some(dialog));
    view! {
        <header class="top">
            <h1>
                <img src="icon.svg" alt="" />
                <span>"eoscope"</span>
            </h1>
            <Show when=move || !app.is_learning() fallback=move || view! { <CourseTools app /> }>
                <Picker app role=Role::Proof label="Open" />
                <Tool icon=Icon::New label="New" labelled=true on:click=move |_| app.replace(blank_work()) />
                <Tool icon=Icon::Examples label="Examples" labelled=true on:click=open(Dialog::Examples) />
                {move || {
                    let label = if app.is_sat.get() { "Files" } else { "Signature" };
                    view! {
                        <Tool icon=Icon::Signature label labelled=true on:click=open(Dialog::Signature) />
                    }
                }}
                <Tool
                    icon=Icon::Learn
                    label="Learn"
                    labelled=true
                    on:click=|_| browser::go_to(course::HOME)
                />
                <span class="spacer"></span>
                <Show when=move || app.work.with(|work| !work.is_blank())>
                    <Tool icon=Icon::Save label="Save" labelled=true on:click=move |_| app.save_workspace() />
                    <Tool icon=Icon::Share label="Share" labelled=true on:click=open(Dialog::Share) />
                </Show>
            </Show>
            <Tool
                icon=Icon::Theme
                label="Switch between light and dark"
                on:click=|_| bridge::toggle_theme()
            />
            <Tool icon=Icon::Help label="Keys and marks (?)" on:click=open(Dialog::Help) />
        </header>
    }
}

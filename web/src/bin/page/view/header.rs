//! The bar at the top. Its file input is the first in the document, and opens a proof.

use eoscope_web::course;
use eoscope_web::work::{Role, Work};
use leptos::prelude::*;

use super::course::CourseTools;
use super::parts::{Icon, Picker, Tool, prose};
use crate::browser::bridge;
use crate::state::{App, Dialog, Notice, blank_work};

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
                    on:click=move |_| app.visit(course::HOME)
                />
                <Notices app />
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

/// They take the free middle of the bar, where they cover nothing. The styles time a brief one, as an animation
/// that waits while the user points at it.
#[component]
pub fn Notices(app: App) -> impl IntoView {
    let undo = move |work: Work<_>| {
        view! { <button on:click=move |_| app.replace(Clone::clone(&work))>"Undo"</button> }
    };
    let show = move |notice: Notice| {
        view! {
            <div class="notice" class:brief=notice.is_brief on:animationend=move |_| app.notice.set(None)>
                <span>{prose(&notice.text)}</span>
                {notice.undo.map(undo)}
                <Tool icon=Icon::Close label="Dismiss" on:click=move |_| app.notice.set(None) />
            </div>
        }
    };
    view! {
        <div class="notices" role="status">
            <For each=move || app.notice.get() key=|notice| notice.serial children=show />
        </div>
    }
}

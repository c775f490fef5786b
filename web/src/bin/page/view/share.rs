//! Making a link or a file, and the banner over work that came from one.

use eoscope_web::protocol::Link;
use eoscope_web::{package, words};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{FocusEvent, HtmlInputElement};

use super::parts::prose;
use crate::browser;
use crate::state::{App, Phase};

#[component]
pub fn ShareForm(app: App) -> impl IntoView {
    let link = RwSignal::new(None::<Result<Link, String>>);
    spawn_local(async move {
        link.try_set(Some(app.make_link().await));
    });
    let content = move || match link.get() {
        None => view! { <p class="outcome">"Making the link…"</p> }.into_any(),
        Some(Err(reason)) => view! { <p class="outcome">"✗ There is no link: " {reason} "."</p> }.into_any(),
        Some(Ok(link)) => made(link).into_any(),
    };
    let slice = app.details.get_untracked().map(|details| {
        let step = details.row.index;
        view! {
            <button on:click=move |_| {
                app.save_slice(step)
            }>"Save the slice at " {words::clip(&details.row.step.id, 24)}</button>
        }
    });
    // An export that followed an endless check would be endless too, and could not be cancelled.
    let is_exportable = app.phase.get_untracked() == Phase::Checked && !app.is_sat.get_untracked();
    view! {
        <div role="status">{content}</div>
        <h3>"Or as a file"</h3>
        <div class="pickers">
            <button on:click=move |_| app.save_workspace()>"Save the workspace"</button>
            {slice}
        </div>
        {is_exportable.then(|| view! { <LambdapiForm app /> })}
    }
}

#[derive(Clone, PartialEq)]
enum Export {
    NotAsked,
    Running,
    Done(Result<(), String>),
}

#[component]
fn LambdapiForm(app: App) -> impl IntoView {
    let export = RwSignal::new(Export::NotAsked);
    let start = move |_| {
        export.set(Export::Running);
        spawn_local(async move {
            export.try_set(Export::Done(app.save_for_lambdapi().await));
        });
    };
    let outcome = move || {
        prose(&match export.get() {
            Export::NotAsked => {
                "Lambdapi can check the proof again, with all its side conditions.".to_owned()
            }
            Export::Running => "Making the package…".to_owned(),
            Export::Done(Ok(())) => {
                format!("✓ Unpack it, and run `lambdapi check {}/proof.lp`.", package::FOLDER)
            }
            Export::Done(Err(reason)) => format!("✗ There is no package: {reason}."),
        })
    };
    view! {
        <h3>"Or for another kernel"</h3>
        <div class="pickers">
            <button disabled=move || export.get() == Export::Running on:click=start>
                "Export to Lambdapi"
            </button>
        </div>
        <p class="outcome" aria-live="polite">
            {outcome}
        </p>
    }
}

fn made(link: Link) -> impl IntoView {
    let url = StoredValue::new(format!("{}#{}", browser::address(), link.fragment));
    let is_copied = RwSignal::new(false);
    let copy = move || {
        let url = url.get_value();
        spawn_local(async move {
            is_copied.try_set(browser::copy(&url).await);
        });
    };
    copy();
    let select_all = |event: FocusEvent| event_target::<HtmlInputElement>(&event).select();
    let holds = if link.is_slice {
        "a slice: the selected step, its premises as assumptions, and what they need"
    } else {
        "the proof, its files, its options and the selected step"
    };
    view! {
        <p class="outcome">
            "The link holds " {holds} ", in " {words::count(url.read_value().len(), "character")}
            ". Nothing is uploaded."
        </p>
        <div class="pickers">
            <label class="wide">
                "Link" <input type="text" readonly value=url.get_value() on:focus=select_all />
            </label>
            <button on:click=move |_| copy()>
                {move || if is_copied.get() { "✓ Copied" } else { "Copy" }}
            </button>
        </div>
    }
}

#[component]
pub fn LinkBanner(app: App) -> impl IntoView {
    let is_slice = Memo::new(move |_| app.work.read().is_slice);
    let is_link = Memo::new(move |_| app.link.read().is_some());
    view! {
        <Show when=move || is_link.get() || is_slice.get()>
            <div class="banner">
                <Show when=move || is_slice.get()>
                    <span>
                        <strong>"This is a slice"</strong>
                        " of a larger proof: one step, with its premises assumed."
                    </span>
                </Show>
                <Show when=move || is_link.get()>
                    <span>"It came from a link. Your own work is untouched."</span>
                    <button on:click=move |_| app.return_to_own_work()>"Back to my work"</button>
                    <button on:click=move |_| {
                        app.replace(app.work.get_untracked())
                    }>"Keep this instead"</button>
                    <Show when=move || app.link_is_changed.get()>
                        <span>"You have changed it."</span>
                        <button on:click=move |_| app.discard_changes_to_link()>"Discard my changes"</button>
                    </Show>
                </Show>
            </div>
        </Show>
    }
}

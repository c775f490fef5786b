//! Making a link or a file, and the banner over work that came from one.

use eoscope_web::protocol::ShareSlice;
use eoscope_web::sharing::{Extent, Offers};
use eoscope_web::{package, words};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{FocusEvent, HtmlInputElement};

use super::parts::prose;
use crate::browser;
use crate::state::{App, Phase};

#[component]
pub fn ShareForm(app: App) -> impl IntoView {
    let (offers, refusal) = (RwSignal::new(None::<Offers>), RwSignal::new(None::<String>));
    spawn_local(async move {
        match app.make_links().await {
            Ok(made) => drop(offers.try_set(Some(made))),
            Err(reason) => drop(refusal.try_set(Some(reason))),
        }
    });
    let step = app.details.get_untracked().map(|it| (it.row.index, words::clip(&it.row.step.id, 24)));
    let (is_made, selected) = (Memo::new(move |_| offers.read().is_some()), step.clone().unwrap_or_default());
    let content = move || match (is_made.get(), refusal.get()) {
        (true, _) => (choices(app, offers, selected.clone()), link(offers)).into_any(),
        (_, Some(reason)) => view! { <p class="outcome">"✗ There is no link: " {reason} "."</p> }.into_any(),
        (_, None) => view! { <p class="outcome">"Making the links…"</p> }.into_any(),
    };
    let slice = step.map(|(step, id)| {
        let save = move |_| app.save_slice(step, offers.read().as_ref().map_or(0, Offers::depth));
        view! { <button on:click=save>"Save the slice at " {id}</button> }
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

/// What the link may hold, for the step at this position and of this name.
fn choices(app: App, offers: RwSignal<Option<Offers>>, (step, id): (usize, String)) -> impl IntoView {
    let before = browser::address().len() + 1;
    let choice = move |extent: Extent, label: AnyView| {
        let offer = Memo::new(move |_| offers.read().as_ref().and_then(|it| it.get(extent).cloned()));
        let choose = move |_| offers.write().iter_mut().for_each(|offers| offers.chosen = extent);
        offer.read_untracked().as_ref()?;
        Some(view! {
            <label>
                <input
                    type="radio"
                    name="extent"
                    disabled=move || offer.get().is_none_or(|it| it.steps.is_none() && it.fragment.is_err())
                    prop:checked=move || offers.read().as_ref().is_some_and(|it| it.chosen == extent)
                    on:change=choose
                />
                <span>{label}</span>
                <span class="hint size">{move || offer.get().map(|offer| prose(&offer.size(before)))}</span>
            </label>
        })
    };
    let deep =
        offers.with_untracked(|offers| offers.as_ref()?.deep.as_ref().map(|it| (it.depth, it.deepest)));
    let (depth, deepest) = deep.unwrap_or((1, 1));
    let deepen = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        let depth = input.value().parse().unwrap_or(1).clamp(1, deepest);
        input.set_value(&depth.to_string());
        app.ask_then(ShareSlice { step, depth }, move |offer| {
            offers
                .try_update(|offers| offers.as_mut().zip(offer).map(|(all, offer)| all.deepen(depth, offer)));
        });
    };
    let deep = view! {
        <code>{id.clone()}</code>
        " with its premises derived to depth "
        <input type="number" aria-label="Depth" min="1" max=deepest value=depth on:change=deepen />
        {format!(" of {}", words::number(deepest))}
    };
    let alone = view! {
        <code>{id}</code>
        " alone, with its premises assumed"
    };
    view! {
        <fieldset class="offers">
            <legend>"As a link"</legend>
            {choice(Extent::Whole, "The whole proof, with its files".into_any())}
            {choice(Extent::Deep, deep.into_any())}
            {choice(Extent::Step, alone.into_any())}
        </fieldset>
    }
}

/// The link that is chosen, which is copied as soon as it is.
fn link(offers: RwSignal<Option<Offers>>) -> impl IntoView {
    let url =
        Memo::new(move |_| Some(format!("{}#{}", browser::address(), offers.read().as_ref()?.fragment()?)));
    let copied = RwSignal::new(None);
    let copy = move || {
        let Some(url) = url.get() else { return };
        spawn_local(async move {
            copied.try_set(browser::copy(&url).await.then_some(url));
        });
    };
    Effect::new(copy);
    let select_all = |event: FocusEvent| event_target::<HtmlInputElement>(&event).select();
    let none = || view! { <p class="outcome">"✗ There is no link to that. Save a file instead."</p> };
    view! {
        <Show when=move || url.read().is_some() fallback=none>
            <div class="pickers">
                <label class="wide">
                    "Link" <input type="text" readonly prop:value=move || url.get() on:focus=select_all />
                </label>
                <button on:click=move |_| copy()>
                    {move || if *copied.read() == *url.read() { "✓ Copied" } else { "Copy" }}
                </button>
            </div>
            <p class="outcome hint">"All of it is in the link: nothing is uploaded."</p>
        </Show>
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
                        " of a larger proof: what it leaves out is assumed."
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

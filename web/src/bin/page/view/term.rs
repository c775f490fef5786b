//! Terms whose names open in place and whose symbols lead to their definitions, and rules made of them.

use eoscope_core::{Definition, Piece, TermRef, TermText};
use leptos::prelude::*;

use crate::state::App;

pub fn term(app: App, text: &TermText) -> AnyView {
    view! {
        <span class="formula-text">
            {text.pieces().into_iter().map(|run| piece(app, &run)).collect_view()}
        </span>
    }
    .into_any()
}

/// What can be clicked is a span, since a line may break on either side of a real button.
fn piece(app: App, piece: &Piece<'_>) -> AnyView {
    let text = piece.text.to_owned();
    let content = match (piece.fold, piece.link) {
        (Some(folded), _) => fold(app, text, folded),
        (None, Some(link)) => {
            let show = move |_| app.show_definition(link);
            view! {
                <span class="symbol" role="button" tabindex="0" on:click=show>
                    {text}
                </span>
            }
            .into_any()
        }
        (None, None) => text.into_any(),
    };
    if piece.is_highlighted { view! { <mark>{content}</mark> }.into_any() } else { content }
}

fn fold(app: App, name: String, fold: TermRef) -> AnyView {
    let inside = RwSignal::new(None::<TermText>);
    let is_open = move || inside.read().is_some();
    let toggle = move |_| {
        if inside.read_untracked().is_some() {
            inside.set(None);
        } else {
            app.expand(fold, move |text| drop(inside.try_set(text)));
        }
    };
    view! {
        <span
            class="fold"
            role="button"
            tabindex="0"
            aria-expanded=move || is_open().to_string()
            on:click=toggle
        >
            {name}
        </span>
        {move || inside.read().as_ref().map(|text| term(app, text))}
    }
    .into_any()
}

/// A label beside a term.
pub fn labelled(app: App, label: String, text: &TermText) -> AnyView {
    view! {
        <div class="pair">
            <span class="label">{label}</span>
            {term(app, text)}
        </div>
    }
    .into_any()
}

/// Premises over a line over the conclusion, with the side conditions below.
pub fn inference(app: App, rule: &Definition) -> AnyView {
    let boxed = |text: &TermText| term(app, text);
    let assumption = rule
        .assumption
        .as_ref()
        .map(|text| view! { <div class="local">"[" {boxed(text)} "]" <br /> "⋮"</div> });
    let arguments = rule
        .arguments
        .iter()
        .map(|text| {
            view! {
                " "
                {boxed(text)}
            }
        })
        .collect_view();
    let requirement =
        |(left, right): &(TermText, TermText)| view! { <p>"if " {boxed(left)} " is " {boxed(right)}</p> };
    let definition = rule.entry.definition;
    let premises = rule.premises.iter().map(boxed).collect_view();
    view! {
        <figure class="inference">
            <button class="link name" on:click=move |_| app.show_definition(definition)>
                {rule.entry.name.clone()}
            </button>
            <div class="tree">
                <div class="above">{assumption} <div class="premises">{premises}</div></div>
                <div class="below">{rule.conclusion.as_ref().map(boxed)}</div>
            </div>
            <figcaption>
                {rule
                    .joined_by
                    .as_ref()
                    .map(|text| view! { <p>"any number of premises, joined by " {boxed(text)}</p> })}
                {(!rule.arguments.is_empty()).then(|| view! { <p>"given" {arguments}</p> })}
                {rule.requirements.iter().map(requirement).collect_view()}
                {rule.is_sorry.then(|| view! { <p>"taken on trust"</p> })}
            </figcaption>
        </figure>
    }
    .into_any()
}

/// One case of a program.
pub fn case(app: App, (left, right): &(TermText, TermText)) -> AnyView {
    view! { <div class="case">{term(app, left)} <div class="result">{term(app, right)}</div></div> }
        .into_any()
}

//! Terms whose names open in place and whose symbols lead to their definitions, and rules made of them.

use eoscope_core::{Drawing, Piece, TermRef, TermText};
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

/// What the core has drawn, with live terms.
pub fn drawn(app: App, drawing: Drawing<'_>) -> AnyView {
    match drawing {
        Drawing::Element { tag, class, parts } => {
            let parts: Vec<AnyView> = parts.into_iter().map(|part| drawn(app, part)).collect();
            leptos::html::custom(tag).class(class).child(parts).into_any()
        }
        Drawing::Text(text) => text.to_owned().into_any(),
        Drawing::Term(text) => term(app, text),
        Drawing::Name(entry) => {
            let definition = entry.definition;
            view! {
                <button class="link name" on:click=move |_| app.show_definition(definition)>
                    {entry.name.clone()}
                </button>
            }
            .into_any()
        }
        _ => ().into_any(),
    }
}

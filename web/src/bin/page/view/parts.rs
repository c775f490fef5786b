//! Small pieces that several panes share.

use eoscope_core::{Location, Step};
use eoscope_web::protocol::Row;
use eoscope_web::words;
use eoscope_web::work::Role;
use leptos::html::Input;
use leptos::prelude::*;

use crate::browser::bridge;
use crate::state::{App, Pane};

#[derive(Clone, Copy)]
pub enum Icon {
    Back,
    Close,
    Examples,
    Fit,
    Help,
    Learn,
    Maximise,
    Minus,
    New,
    Next,
    Open,
    Plus,
    Previous,
    Save,
    Share,
    Signature,
    Theme,
}

impl Icon {
    /// Strokes on a grid of 16 by 16.
    fn path(self) -> &'static str {
        match self {
            Self::Back => "M13 8H3M7 4L3 8l4 4",
            Self::Close => "M4 4l8 8M12 4l-8 8",
            Self::Examples => "M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z",
            Self::Fit => "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
            Self::Help => "M5.5 5.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 2M8 12.6v.2",
            Self::Learn => "M8 4.5C6.5 3 4 3 2 3v9c2 0 4.5 0 6 1.5C9.5 12 12 12 14 12V3c-2 0-4.5 0-6 1.5v9",
            Self::Maximise => "M9.5 2.5h4v4M13.5 2.5L9.5 6.5M6.5 13.5h-4v-4M2.5 13.5l4-4",
            Self::Minus => "M3 8h10",
            Self::New => "M3.5 2h6l3 3v9h-9zM8 6.5v5M5.5 9h5",
            Self::Next => "M4 6l4 4 4-4",
            Self::Open => "M2 3.5h4l1.5 1.5H14V13H2z",
            Self::Plus => "M3 8h10M8 3v10",
            Self::Previous => "M4 10l4-4 4 4",
            Self::Save => "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 13.5h11",
            Self::Share => {
                "M6.5 9.5l3-3M7 4.5l1.2-1.2a3.1 3.1 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.1 3.1 0 0 1-4.5-4.5L4.5 7"
            }
            Self::Signature => "M12 4.5V3H4l4.5 5L4 13h8v-1.5",
            Self::Theme => "M13.5 9.5A6 6 0 1 1 6.5 2.5a5 5 0 0 0 7 7z",
        }
    }
}

/// A button with an icon. Its label is a tooltip, and also written out if `labelled`.
#[component]
pub fn Tool(icon: Icon, label: &'static str, #[prop(optional)] labelled: bool) -> impl IntoView {
    view! {
        <button class="tool" title=label aria-label=label>
            <svg viewBox="0 0 16 16" aria-hidden="true">
                <path d=icon.path() />
            </svg>
            {labelled.then(|| view! { <span>{label}</span> })}
        </button>
    }
}

/// A button that opens files, or a folder, in a role.
#[component]
pub fn Picker(app: App, role: Role, label: &'static str, #[prop(optional)] folder: bool) -> impl IntoView {
    let input = NodeRef::<Input>::new();
    input.on_load(move |input| input.set_webkitdirectory(folder));
    view! {
        <input
            type="file"
            hidden
            multiple=role != Role::Problem
            node_ref=input
            on:change=move |event| app.open_files(bridge::chosen_files(&event_target(&event)), Some(role))
        />
        <Tool
            icon=Icon::Open
            label
            labelled=true
            on:click=move |_| input.get_untracked().iter().for_each(|input| input.click())
        />
    }
}

#[component]
pub fn Tabs(app: App, panes: &'static [Pane], current: RwSignal<Pane>) -> impl IntoView {
    let tab = move |&pane: &Pane| {
        view! {
            <button
                class="tab"
                aria-pressed=move || (current.get() == pane).to_string()
                hidden=move || pane == Pane::Outline && app.is_sat.get()
                on:click=move |_| app.choose_pane(pane)
            >
                {pane.title()}
            </button>
        }
    };
    panes.iter().map(tab).collect_view()
}

/// The top of a pane: its title, or the tabs of the panes that share its place, and then its tools.
#[component]
pub fn PaneHead(app: App, pane: Pane, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    const MIDDLE: [Pane; 4] = [Pane::Outline, Pane::Graph, Pane::Rules, Pane::Statistics];
    let title = if MIDDLE.contains(&pane) {
        view! {
            <div class="tabs">
                <Tabs app panes=&MIDDLE current=app.middle />
            </div>
        }
        .into_any()
    } else {
        view! { <h2>{pane.title()}</h2> }.into_any()
    };
    let maximise = move |_| {
        app.show_pane(pane);
        app.maximised.update(|maximised| *maximised = !*maximised);
    };
    view! {
        <div class="pane-head">
            {title} <div class="tools">{children.map(|children| children())}</div> <div class="maximise">
                <Tool icon=Icon::Maximise label="Maximise or restore this pane (m)" on:click=maximise />
            </div>
        </div>
    }
}

pub fn mark(step: &Step) -> impl IntoView + use<> {
    let status = words::status(step);
    view! {
        <span class=format!("mark {status}") role="img" aria-label=status title=status>
            {words::mark(step)}
        </span>
    }
}

/// A step on one line, which selects it.
pub fn step_link(app: App, row: Row) -> impl IntoView {
    view! {
        <button class="step-link" title=words::describe(&row.step) on:click=move |_| app.select(row.index)>
            {mark(&row.step)}
            <span class="id">{row.step.id.clone()}</span>
            <span class="formula">{words::conclusion(&row.step).to_owned()}</span>
        </button>
    }
}

pub fn place_link(app: App, location: Location) -> impl IntoView {
    let text = words::place(&location);
    view! {
        <button class="link place" on:click=move |_| app.show_in_text(location.clone())>
            {text}
        </button>
    }
}

/// A sentence from the checker, with what it has in backticks set as code.
pub fn prose(message: &str) -> impl IntoView + use<> {
    let run = |(text, is_code): (&str, bool)| {
        if is_code { view! { <code>{text.to_owned()}</code> }.into_any() } else { text.to_owned().into_any() }
    };
    words::runs(message).into_iter().map(run).collect_view()
}

/// A titled part of a pane, or nothing if it has no items.
pub fn section<V: IntoView + 'static>(title: &'static str, items: impl IntoIterator<Item = V>) -> AnyView {
    let items: Vec<_> = items.into_iter().map(IntoAny::into_any).collect();
    (!items.is_empty())
        .then(|| {
            view! {
                <h4>{title}</h4>
                <div role="group" aria-label=title>
                    {items}
                </div>
            }
        })
        .into_any()
}

//! The components. Text from a proof reaches the document only as text nodes and attribute values.

mod course;
mod dialogs;
mod dividers;
mod explanation;
mod graph;
mod header;
mod input;
mod inspector;
mod list;
mod outline;
mod parts;
mod rules;
mod sat;
mod settings;
mod share;
mod statistics;
mod term;
mod text;
mod trail;
mod verdict;
mod welcome;
mod workbench;

use leptos::prelude::*;

use crate::state::{App, Pane, Phase};

const PANES: [Pane; 7] =
    [Pane::Text, Pane::Steps, Pane::Graph, Pane::Rules, Pane::Statistics, Pane::Inspector, Pane::Outline];

impl Pane {
    fn title(self) -> &'static str {
        match self {
            Self::Text => "Text",
            Self::Steps => "Steps",
            Self::Outline => "Outline",
            Self::Graph => "Graph",
            Self::Rules => "Rules",
            Self::Statistics => "Statistics",
            Self::Inspector => "Inspector",
        }
    }

    fn name(self) -> String {
        self.title().to_lowercase()
    }
}

#[component]
pub fn Shell() -> impl IntoView {
    let app = App::start();
    let is_empty = Memo::new(move |_| app.phase.get() == Phase::Empty);
    let is_dragging = input::listen(app);
    let rules = move || {
        if app.is_sat.get() {
            view! { <sat::RulesPane app /> }.into_any()
        } else {
            view! { <rules::RulesPane app /> }.into_any()
        }
    };
    view! {
        <div
            class="app"
            class:empty=is_empty
            class:learning=move || app.is_learning()
            class:sat=move || app.is_sat.get() && !app.is_learning()
            class:run=move || app.is_sat.get() && app.work.read().is_run()
        >
            <header::Header app />
            <verdict::VerdictBar app />
            <share::LinkBanner app />
            <welcome::AwaitedProof app />
            <Show when=move || app.storage_error.with(Option::is_some)>
                <p class="banner" role="alert">
                    "This browser could not store your work ("
                    {move || app.storage_error.get()}
                    "). Nothing on screen is lost, but save it to a file before you leave."
                </p>
            </Show>
            <main
                class:maximised=move || app.maximised.get() && !is_empty.get()
                data-pane=move || app.pane.get().name()
                data-middle=move || app.middle.get().name()
                style=move || app.arrangement.checker.dividers.get().style()
            >
                <welcome::Welcome app />
                <text::TextPane app />
                <list::ListPane app />
                <outline::OutlinePane app />
                <graph::GraphPane app />
                {rules}
                <statistics::StatisticsPane app />
                <inspector::InspectorPane app />
                <dividers::Dividers grid=app.arrangement.checker />
            </main>
            <course::CoursePage app />
            <nav class="switcher" aria-label="Panes">
                <parts::Tabs app panes=&PANES current=app.pane />
            </nav>
            <dialogs::Dialogs app />
            <Show when=move || is_dragging.get()>
                <div class="drop">
                    {move || {
                        if app.is_learning() {
                            "Drop an exercise"
                        } else {
                            "Drop a proof, its problem, a formula with its certificate, signature files or a folder"
                        }
                    }}
                </div>
            </Show>
        </div>
    }
}

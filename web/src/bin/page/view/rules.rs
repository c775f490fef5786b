//! The rules and programs of the loaded signature.

use eoscope_core::DefinitionKind;
use eoscope_web::protocol::{Catalogue, CatalogueEntry, Define, Defined, Filter, SearchCatalogue};
use eoscope_web::words;
use leptos::prelude::*;

use super::parts::{PaneHead, place_link, prose, section};
use super::term::drawn;
use crate::state::{App, Pane};

const PAGE: usize = 100;

#[component]
pub fn RulesPane(app: App) -> impl IntoView {
    let is_shown = Memo::new(move |_| app.middle.get() == Pane::Rules);
    let (text, limit) = (RwSignal::new(String::new()), RwSignal::new(PAGE));
    let catalogue =
        app.watch(move || is_shown.get().then(|| SearchCatalogue { text: text.get(), limit: limit.get() }));
    let defined = app.watch(move || Some(Define { definition: app.definition.get()? }));
    let search = move |event| {
        text.set(event_target_value(&event));
        limit.set(PAGE);
        app.definition.set(None);
    };
    // The list stays in the document under a definition, so that it keeps its place.
    let has_definition = move || matches!(*defined.read(), Some(Some(_)));
    view! {
        <section class="pane rules" aria-label="Rules">
            <PaneHead app pane=Pane::Rules>
                <input
                    type="search"
                    aria-label="Search the rules"
                    placeholder="Rule or program"
                    spellcheck="false"
                    on:input=search
                />
            </PaneHead>
            <div class="body entries" tabindex="0" inert=has_definition>
                {move || catalogue.get().map(|catalogue| entries(app, catalogue, limit))}
            </div>
            {move || defined.get().flatten().map(|defined| definition(app, defined))}
        </section>
    }
}

fn uses(kind: DefinitionKind, uses: usize) -> String {
    words::count(uses, if kind == DefinitionKind::Rule { "step" } else { "call" })
}

fn entries(app: App, Catalogue { entries, total }: Catalogue, limit: RwSignal<usize>) -> impl IntoView {
    let rest = total - entries.len();
    let entry = move |CatalogueEntry { entry, uses: count }| {
        view! {
            <button class="entry" on:click=move |_| app.show_definition(entry.definition)>
                <code>{entry.name}</code>
                {(count > 0).then(|| view! { <span class="tag">{uses(entry.kind, count)}</span> })}
                <span class="hint">{words::clip(&entry.comment, 160)}</span>
            </button>
        }
    };
    view! {
        {entries.into_iter().map(entry).collect_view()}
        {(total == 0).then(|| view! { <p class="nothing">"No rule or program matches."</p> })}
        {(rest > 0)
            .then(|| {
                view! {
                    <p class="nothing">
                        <button on:click=move |_| {
                            *limit.write() += PAGE;
                        }>"Show more of the other " {words::number(rest)}</button>
                    </p>
                }
            })}
    }
}

fn definition(app: App, Defined { definition, uses: count }: Defined) -> impl IntoView {
    let entry = &definition.entry;
    let is_rule = entry.kind == DefinitionKind::Rule;
    let filter = Filter { rule: Some(entry.name.clone()), ..Filter::default() };
    let usage = match count {
        0 => None,
        _ if is_rule => {
            let list = move |_| app.show_list(filter.clone());
            Some(
                view! {
                    <button class="link" on:click=list>
                        "List "
                        {uses(entry.kind, count)}
                    </button>
                }
                .into_any(),
            )
        }
        _ => Some(uses(entry.kind, count).into_any()),
    };
    let titled = |(title, parts): (_, Vec<_>)| section(title, parts.into_iter().map(|it| drawn(app, it)));
    let sections: Vec<AnyView> = definition.sections().into_iter().map(titled).collect();
    view! {
        <div class="body definition" tabindex="0">
            <button class="link" on:click=move |_| app.definition.set(None)>
                "← All rules and programs"
            </button>
            <div class="step-head">
                <h3>{entry.name.clone()}</h3>
                {place_link(app, definition.location.clone())}
            </div>
            <p class="remark">{prose(&entry.comment)}</p>
            {sections}
            {section("In this proof", usage)}
            {section("Source", [view! { <pre class="term">{definition.source.clone()}</pre> }])}
        </div>
    }
}

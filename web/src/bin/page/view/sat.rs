//! What the panes show only for a SAT certificate: its outcome as a whole, its rules and its files.

use eoscope_web::protocol::{Counts, Filter, Only, Summary};
use eoscope_web::sat::files::Kind;
use eoscope_web::sat::{Fault, Labelled, Overview};
use eoscope_web::words;
use eoscope_web::work::Role;
use leptos::prelude::*;

use super::parts::{PaneHead, Picker, place_link, prose, section};
use crate::state::{App, Dialog, Pane};

const RULES: [(&str, &str); 5] = [
    ("input", "A clause of the formula. Its id is its position there."),
    (
        "rup",
        "Reverse unit propagation. Assume that all literals of the new clause are false. Each hint then \
         has one literal left, which must be true, until one has none: a conflict.",
    ),
    (
        "rat",
        "Resolution asymmetric tautology. The first literal is the pivot. Each live clause with its \
         negation is a candidate, and needs a conflict of its own. The clause need not follow, but a \
         satisfiable formula stays so.",
    ),
    ("cube", "In a cube run, the literals that one leaf assumes."),
    ("leaf", "The leaf has derived the empty clause, so its cube is false. The cover refutes these clauses."),
];

pub fn fault(app: App, fault: &Fault) -> AnyView {
    let remedy = match fault.kind.as_str() {
        "awaited" | "missing" => Some("Add files…"),
        "limit" => Some("Lift the limit…"),
        _ => None,
    };
    let mut actions = Vec::from_iter(fault.location.clone().map(|place| place_link(app, place).into_any()));
    actions.extend(remedy.map(|label| action(label, move || app.dialog.set(Some(Dialog::Signature)))));
    let mut parts: Vec<_> = fault.messages.iter().map(|message| paragraph("message", message)).collect();
    parts.push(block("actions", actions));
    view! {
        <div class="failure" data-kind=fault.kind.clone()>
            <h3>{fault.headline.clone()}</h3>
            {parts}
        </div>
    }
    .into_any()
}

// Each shape of element is compiled on its own, so the views here are made of a few, to keep the page small.

pub fn paragraph(class: &'static str, text: &str) -> AnyView {
    view! { <p class=class>{prose(text)}</p> }.into_any()
}

pub fn span(class: &str, text: &str) -> AnyView {
    view! { <span class=class.to_owned()>{text.to_owned()}</span> }.into_any()
}

pub fn block(class: &str, parts: Vec<AnyView>) -> AnyView {
    view! { <div class=class.to_owned()>{parts}</div> }.into_any()
}

pub fn button(class: &'static str, parts: Vec<AnyView>, act: Box<dyn Fn()>) -> AnyView {
    view! {
        <button class=class on:click=move |_| act()>
            {parts}
        </button>
    }
    .into_any()
}

pub fn action(label: &str, act: impl Fn() + 'static) -> AnyView {
    button("link", vec![span("", label)], Box::new(act))
}

/// What is wrong outside any step, and what was ignored. At the last step, also the outcome.
pub fn overview(app: App, summary: &Summary, is_last: bool) -> Vec<AnyView> {
    let Some(overview) = &summary.overview else { return Vec::new() };
    let has_outcome = is_last && (overview.has_core || !overview.bounds.is_empty());
    let mut parts = Vec::from_iter(has_outcome.then(|| outcome(app, overview, summary.counts)));
    parts.extend(overview.faults.iter().map(|it| fault(app, it)));
    parts.extend(overview.notes.iter().map(|note| paragraph("warning", note)));
    parts
}

/// What the refutation shows, and which input clauses it takes.
fn outcome(app: App, overview: &Overview, counts: Counts) -> AnyView {
    let each = |items: &[Labelled], show: fn(&str, &str) -> AnyView| -> Vec<_> {
        items.iter().map(|item| show(&item.label, &item.text)).collect()
    };
    let bounds = each(&overview.bounds, |claim, reason| {
        block("bound", vec![span("claim", claim), paragraph("", reason)])
    });
    let classes = each(&overview.classes, |name, members| {
        block("pair", vec![span("label", name), span("formula-text", members)])
    });
    let edges = each(&overview.edges, |name, path| {
        view! { <path class=name.to_owned() d=path.to_owned() /> }.into_any()
    });
    let mut colouring = vec![block("", classes)];
    colouring
        .extend((!edges.is_empty()).then(|| view! { <svg viewBox="0 0 100 100">{edges}</svg> }.into_any()));
    let core = Vec::from_iter(overview.has_core.then(|| {
        let (used, all) =
            (words::number(counts.used_assumptions), words::count(counts.assumptions, "clause"));
        let list = move || app.show_list(Filter { only: Only::UsedAssumptions, ..Filter::default() });
        let share = paragraph("", &format!("The refutation uses {used} of {all}."));
        block("core", vec![share, action("List them", list), action("Save them", move || app.save_core())])
    }));
    block(
        "overview",
        vec![section("Bounds", bounds), block("colouring", colouring), section("Input clauses", core)],
    )
}

#[component]
pub fn RulesPane(app: App) -> impl IntoView {
    let entry = move |&(name, meaning): &(&'static str, &str)| {
        let list = move || app.show_list(Filter { rule: Some(name.to_owned()), ..Filter::default() });
        button("entry whole", vec![span("name", name), span("hint", meaning)], Box::new(list))
    };
    view! {
        <section class="pane rules" aria-label="Rules">
            <PaneHead app pane=Pane::Rules />
            {block("body entries", RULES.iter().map(entry).collect())}
        </section>
    }
}

#[component]
pub fn FilesForm(app: App) -> impl IntoView {
    let row = move |kind: Kind, label: &str| {
        let remove = move || app.change(|work| work.remove_all(&|other| other.words() == kind.words()));
        let mut parts = vec![span("tag", kind.words().0), span("formula-text", label)];
        parts.extend((kind != Kind::Certificate).then(|| action("Remove", remove)));
        block("role", parts)
    };
    let rows = move || {
        let work = app.work.read();
        let (mut rows, mut leaves) = (Vec::new(), 0);
        for file in work.documents().filter(|file| !file.content.is_empty()) {
            match work.kind_of(&file.path) {
                Kind::Leaf(_) => leaves += 1,
                kind => rows.push(row(kind, &file.path)),
            }
        }
        rows.extend((leaves > 0).then(|| row(Kind::Leaf(0), &words::count(leaves, "file"))));
        block("files", rows)
    };
    let is_lifted = move || app.work.read().settings.lift_limits;
    let lift = move |event| app.change(|work| work.settings.lift_limits = event_target_checked(&event));
    view! {
        {paragraph(
            "hint",
            "A check takes a formula (`.cnf`) and a certificate (`.lrat`, text or binary). A cube run has \
             the cubes (`.icnf`), `leaf1.lrat`, `leaf2.lrat` and so on, and `cover.lrat`. A colouring \
             (`.colours` or `.model`) gives the lower bound of a pigeonhole, Schur or Ramsey problem. Any \
             may be packed with gzip, xz, zstd or bzip2.",
        )}
        {rows}
        <div class="pickers">
            <Picker app role=Role::Proof label="Add files" />
            <Picker app role=Role::Proof label="Add a folder" folder=true />
        </div>
        <fieldset>
            <label>
                <input type="checkbox" prop:checked=is_lifted on:change=lift />
                "Lift the limit on memory"
            </label>
        </fieldset>
    }
}

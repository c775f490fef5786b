//! What the conclusion rests on, and a chart of the steps and the time of each rule.

use eoscope_web::protocol::{Counts, Filter, Only, RuleTally, TallyRules};
use eoscope_web::words;
use leptos::prelude::*;

use super::parts::PaneHead;
use crate::state::{App, Pane};

#[component]
pub fn StatisticsPane(app: App) -> impl IntoView {
    let is_shown = Memo::new(move |_| app.middle.get() == Pane::Statistics);
    let tallies = app.watch(move || is_shown.get().then_some(TallyRules {}));
    let by_time = RwSignal::new(true);
    let heading = move |label: &'static str, is_time: bool| {
        let is_sorted = move || by_time.get() == is_time;
        view! {
            <th aria-sort=move || is_sorted().then_some("descending")>
                <button class="link" on:click=move |_| by_time.set(is_time)>
                    {label}
                    {move || is_sorted().then_some(" ▾")}
                </button>
            </th>
        }
    };
    let counts = move || {
        let summary = app.summary.get()?;
        summary.overview.as_ref().is_none_or(|overview| overview.has_core).then_some(summary.counts)
    };
    view! {
        <section class="pane statistics" aria-label="Statistics">
            <PaneHead app pane=Pane::Statistics />
            <div class="body" tabindex="0">
                {move || counts().map(|counts| figures(app, counts))}
                <table class="chart">
                    <thead>
                        <tr>
                            <th>"Rule"</th>
                            {heading("Steps", false)}
                            {heading("Time", true)}
                        </tr>
                    </thead>
                    <tbody>{move || tallies.get().map(|tallies| bars(app, tallies, by_time.get()))}</tbody>
                </table>
            </div>
        </section>
    }
}

fn figures(app: App, counts: Counts) -> impl IntoView {
    let figure = move |part, whole, label: &'static str, only| {
        view! {
            <button
                class=if only == Only::Trusted { "card trusted" } else { "card" }
                on:click=move |_| {
                    app
                        .show_list(Filter {
                            only,
                            ..Filter::default()
                        })
                }
            >
                <strong>{words::number(part)} " of " {words::number(whole)}</strong>
                <span>{label}</span>
            </button>
        }
    };
    let assumptions = match app.is_sat.get_untracked() {
        true => "input clauses are used",
        false if counts.steps + counts.assumptions < counts.all => "assumptions are used, local ones aside",
        false => "assumptions are used",
    };
    view! {
        <div class="cards figures">
            {figure(
                counts.used_assumptions,
                counts.assumptions,
                assumptions,
                Only::UsedAssumptions,
            )} {figure(counts.unused, counts.all, "steps and assumptions are unused", Only::Unused)}
            {figure(counts.trusted, counts.steps, "steps are trusted", Only::Trusted)}
        </div>
    }
}

fn bars(app: App, mut tallies: Vec<RuleTally>, by_time: bool) -> impl IntoView {
    tallies.sort_by_key(|tally| std::cmp::Reverse(tally.steps));
    if by_time {
        tallies.sort_by(|a, b| b.millis.total_cmp(&a.millis));
    }
    let most_steps = tallies.iter().map(|tally| tally.steps).max().unwrap_or(1) as f64;
    let most_millis = tallies.iter().map(|tally| tally.millis).fold(f64::MIN_POSITIVE, f64::max);
    let bar = |share: f64, text: String| {
        view! {
            <td>
                <div class="bar">
                    <span>{text}</span>
                    <i>
                        <b style:width=format!("{:.1}%", share * 100.0)></b>
                    </i>
                </div>
            </td>
        }
    };
    let row = |RuleTally { rule, steps, millis }| {
        let filter = Filter { rule: Some(String::clone(&rule)), ..Filter::default() };
        view! {
            <tr>
                <th scope="row">
                    <button
                        class="link"
                        title="List its steps"
                        on:click=move |_| app.show_list(filter.clone())
                    >
                        {rule}
                    </button>
                </th>
                {bar(steps as f64 / most_steps, words::number(steps))}
                {bar(millis / most_millis, words::duration(millis))}
            </tr>
        }
    };
    tallies.into_iter().map(row).collect_view()
}

//! Why a step failed, or how it succeeded.

use eoscope_core::{
    Binding, Call, Drawing, Explanation, Failure, FailureKind, Input, MissedCase, ResolutionRow, Unfolding,
};
use eoscope_web::protocol::Explained;
use eoscope_web::{verdict, words};
use leptos::prelude::*;

use super::parts::{place_link, prose, section};
use super::term::{drawn, labelled, term};
use crate::state::{App, Dialog};

/// The chain of a stuck program leaves out the calls after this many.
const CHAIN_START: usize = 3;

/// What came of a step: its failure with the terms at fault, or its conclusion.
pub fn outcome(app: App, explained: &Explained) -> AnyView {
    let why = &explained.explanation;
    let legend = section("Where", why.legend.iter().map(|it| view! { <div>{term(app, it)}</div> }));
    let Some(failure) = &explained.failure else {
        return (section("Conclusion", why.facts.iter().map(|fact| term(app, &fact.term))), legend)
            .into_any();
    };
    let facts = why.facts.iter().map(|fact| labelled(app, fact.label.clone(), &fact.term));
    (
        card(app, failure, why),
        section("At fault", facts),
        section("Clause by clause", resolution(app, &why.resolution)),
        legend,
    )
        .into_any()
}

fn resolution(app: App, rows: &[ResolutionRow]) -> Option<AnyView> {
    let row = |(index, row): (usize, &ResolutionRow)| {
        view! {
            <tr class:fault={index > 0 && row.resolvent.is_none()}>
                <th scope="row">{row.premise.clone()}</th>
                <td>{term(app, &row.clause)}</td>
                <td>{row.pivot.as_ref().map(|pivot| term(app, pivot))}</td>
                <td>{row.resolvent.as_ref().map(|resolvent| term(app, resolvent))}</td>
            </tr>
        }
    };
    (!rows.is_empty()).then(|| {
        view! {
            <table class="substitution resolution">
                <thead>
                    <tr><td></td><td>"clause"</td><td>"loses"</td><td>"leaves"</td></tr>
                </thead>
                <tbody>{rows.iter().enumerate().map(row).collect_view()}</tbody>
            </table>
        }
        .into_any()
    })
}

/// How the rule was applied, as far as that went.
pub fn working(app: App, explained: &Explained) -> AnyView {
    let Explained { rule, explanation: why, .. } = explained;
    let rule = rule.iter().map(|rule| {
        view! {
            {drawn(app, Drawing::inference(rule))}
            <details>
                <summary>"Source"</summary>
                <pre class="term">{rule.source.clone()}</pre>
            </details>
        }
    });
    let advice = why.notes.iter().filter(|note| note.location.is_none());
    let mut chain: Vec<_> = why.chain.iter().map(|link| call(app, link)).collect();
    if why.omitted_calls > 0 {
        let gap = view! { <p class="hint">"⋮ " {words::count(why.omitted_calls, "more call")}</p> };
        chain.insert(CHAIN_START.min(chain.len()), gap.into_any());
    }
    let programs = view! {
        {section("Stuck calls, outermost first", chain)}
        {section("Why each case misses", why.missed.iter().map(|miss| missed(app, miss)))}
        {section("Evaluation", why.calls.iter().map(|made| call(app, made)))}
    };
    // Where the message is in the rule's own terms, its programs are one click away.
    let programs = match &why.detail {
        Some(detail) => view! {
            <details class="programs">
                <summary>"In the rule's programs"</summary>
                <p class="message">{prose(detail)}</p>
                {programs}
            </details>
        }
        .into_any(),
        None => programs.into_any(),
    };
    view! {
        {section("Rule", rule)}
        {section("Given", why.inputs.iter().map(|given| input(app, given)))}
        {section("Substitution", substitution(app, &why.substitution))}
        {programs}
        {section("Advice", advice.map(|note| view! { <p class="hint">{prose(&note.text)}</p> }))}
    }
    .into_any()
}

fn card(app: App, failure: &Failure, why: &Explanation) -> impl IntoView + use<> {
    let suggestions = (!why.suggestions.is_empty())
        .then(|| view! { <p class="message">{prose(&format!("Did you mean `{}`?", why.suggestions.join("`, `")))}</p> });
    let places = why.notes.iter().filter_map(|note| {
        let place = place_link(app, note.location.clone()?);
        Some(view! { <p class="message">{prose(&note.text)} " " {place}</p> })
    });
    let remedy = match failure.kind {
        FailureKind::Limit => Some("Lift the limits…"),
        FailureKind::Include => Some("Add files…"),
        FailureKind::UnknownRule => Some("Use another signature…"),
        _ => None,
    };
    let headline = match failure.kind {
        FailureKind::Stuck if why.detail.is_some() => "The rule does not apply",
        kind => verdict::headline(kind),
    };
    view! {
        <div class="failure" data-kind=failure.kind.as_str()>
            <h3>"✗ " {headline}</h3>
            <p class="message">{prose(&failure.message)}</p>
            {suggestions}
            {places.collect_view()}
            <div class="actions">
                {place_link(app, failure.location.clone())}
                {remedy
                    .map(|label| {
                        view! {
                            <button class="link" on:click=move |_| app.dialog.set(Some(Dialog::Signature))>
                                {label}
                            </button>
                        }
                    })}
            </div>
        </div>
    }
}

fn input(app: App, input: &Input) -> impl IntoView + use<> {
    view! {
        <div class="input">
            {labelled(app, input.label.clone(), &input.actual)}
            {labelled(app, "must match".to_owned(), &input.pattern)}
        </div>
    }
}

fn substitution(app: App, bindings: &[Binding]) -> Option<AnyView> {
    let row = |binding: &Binding| {
        view! {
            <tr>
                <th scope="row">{binding.param.clone()}</th>
                <td>{term(app, &binding.value)}</td>
            </tr>
        }
    };
    (!bindings.is_empty()).then(|| {
        view! {
            <table class="substitution">
                <tbody>{bindings.iter().map(row).collect_view()}</tbody>
            </table>
        }
        .into_any()
    })
}

fn missed(app: App, missed: &MissedCase) -> impl IntoView + use<> {
    view! {
        <div class="missed">
            {term(app, &missed.pattern)}
            <p>{prose(&missed.reason)} " " {place_link(app, missed.location.clone())}</p>
        </div>
    }
}

/// A call and its value, which opens to show the calls that it makes.
pub fn call(app: App, made: &Call) -> AnyView {
    let inside = RwSignal::new(None::<Unfolding>);
    let opener = made.inside.map(|call| {
        let toggle = move |_| {
            if inside.read_untracked().is_some() {
                inside.set(None);
            } else {
                app.unfold(call, move |unfolding| drop(inside.try_set(unfolding)));
            }
        };
        let is_open = move || inside.read().is_some().to_string();
        view! { <button class="opener" aria-label="Unfold this call" aria-expanded=is_open on:click=toggle></button> }
    });
    let result = made
        .result
        .as_ref()
        .map_or_else(|| view! { <strong>"stuck"</strong> }.into_any(), |text| term(app, text));
    view! {
        <div class="call">
            {opener} {term(app, &made.call)} <div class="result">{result}</div>
            {move || inside.read().as_ref().map(|unfolding| unfolded(app, unfolding))}
        </div>
    }
    .into_any()
}

fn unfolded(app: App, unfolding: &Unfolding) -> AnyView {
    let misses = (!unfolding.missed.is_empty()).then(|| {
        view! {
            <details open=unfolding.case.is_none()>
                <summary>{words::count(unfolding.missed.len(), "case")} " missed"</summary>
                {unfolding.missed.iter().map(|miss| missed(app, miss)).collect_view()}
            </details>
        }
    });
    view! {
        <div class="unfolding">
            {misses} {unfolding.case.as_ref().map(|taken| drawn(app, Drawing::case(taken)))}
            {substitution(app, &unfolding.substitution)}
            {unfolding.calls.iter().map(|made| call(app, made)).collect_view()}
        </div>
    }
    .into_any()
}

//! The first screen.

use eoscope_core::Verdict;
use eoscope_web::course;
use eoscope_web::examples::{EXAMPLES, Example, SAT_EXAMPLES};
use eoscope_web::work::Role;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::parts::Picker;
use crate::browser;
use crate::state::{App, OtherWork, Phase};

#[component]
pub fn Welcome(app: App) -> impl IntoView {
    view! {
        <section class="welcome" aria-label="Welcome">
            <div>
                <h2>"Check a proof. See why a step fails."</h2>
                <p class="lead">
                    "eoscope checks and explores cvc5’s proofs, any other proof in Eunoia, "
                    "and SAT certificates. It runs in your browser: nothing is uploaded."
                </p>
                <pre class="command">"cvc5 --dump-proofs problem.smt2 > proof.cpc"</pre>
                <p class="invitation">
                    <Picker app role=Role::Proof label="Open a proof" />
                    <span>"or paste it, or drop it on the page."</span>
                </p>
                <OtherTabs app />
                <Examples app />
                <h3>"Writing rules"</h3>
                <div class="cards">
                    <button class="card" on:click=move |_| app.visit(course::HOME)>
                        <strong>"A course in Eunoia"</strong>
                        <span>"From declaring a constant to a resolution calculus, with exercises."</span>
                    </button>
                </div>
            </div>
        </section>
    }
}

/// Says that a problem is open, which the first screen would not show.
#[component]
pub fn AwaitedProof(app: App) -> impl IntoView {
    let problem = Memo::new(move |_| {
        let work = app.work.read();
        let problem = work.document(work.settings.reference.as_ref()?)?;
        (work.is_blank() && !problem.content.is_empty()).then(|| problem.path.clone())
    });
    view! {
        <Show when=move || problem.read().is_some()>
            <p class="banner">
                <span>
                    <strong>{move || problem.get()}</strong>
                    " is the problem. Now open its proof, or paste it under Proof."
                </span>
            </p>
        </Show>
    }
}

#[component]
fn OtherTabs(app: App) -> impl IntoView {
    let others = RwSignal::new(Vec::new());
    let look = move || spawn_local(async move { others.set(app.other_work().await) });
    Effect::new(move || {
        if app.phase.get() == Phase::Empty {
            look();
        }
    });
    let card = move |OtherWork { work, changed }| {
        let name = work.proof.path.clone();
        view! {
            <button class="card" on:click=move |_| app.replace(work.clone())>
                <strong>{name}</strong>
                <span>{(changed > 0.0).then(|| browser::date(changed))}</span>
            </button>
        }
    };
    view! {
        <Show when=move || !others.read().is_empty()>
            <h3>
                "From other tabs, open or closed "
                <button class="link" on:click=move |_| app.forget_other_work(look)>
                    "Forget the closed ones"
                </button>
            </h3>
            <div class="cards others">{move || others.get().into_iter().map(card).collect_view()}</div>
        </Show>
    }
}

#[component]
pub fn Examples(app: App) -> impl IntoView {
    let card = |title: &'static str, about: &'static str, open: Box<dyn Fn()>| {
        view! {
            <button class="card" on:click=move |_| open()>
                <strong>{title}</strong>
                <span>{about}</span>
            </button>
        }
    };
    let sat =
        SAT_EXAMPLES.iter().map(|it| card(it.title, it.about, Box::new(move || app.open_sat_example(it))));
    let group = move |correct| {
        EXAMPLES
            .iter()
            .filter(|example| (example.verdict == Verdict::Correct) == correct)
            .map(|it: &'static Example| card(it.title, it.about, Box::new(move || app.open_example(it))))
            .collect_view()
    };
    view! {
        <h3>"Proofs to explore"</h3>
        <div class="cards">{group(true)}</div>
        <h3>"Proofs that go wrong"</h3>
        <div class="cards">{group(false)}</div>
        <h3>"SAT certificates"</h3>
        <div class="cards">
            {sat.collect_view()}
            <Picker app role=Role::Proof label="Open a formula and its certificate" />
            <Picker app role=Role::Proof label="Open a folder with a cube run" folder=true />
        </div>
    }
}

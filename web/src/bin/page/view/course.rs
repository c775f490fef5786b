//! A lesson: its text, the learner's answer, and the tests that judge it.

use std::sync::Arc;

use eoscope_core::{Exercise, Judgement, Trial};
use eoscope_web::course::{self, Block, Lesson};
use eoscope_web::wire::{Content, Structured};
use gloo::worker::Codec;
use leptos::html::{Div, Input};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::dividers::Dividers;
use super::header::Notices;
use super::parts::{Icon, Tool, prose};
use super::text::WrapSwitch;
use super::workbench::{self, Scratchpad};
use crate::browser;
use crate::browser::bridge::{self, Editor};
use crate::state::App;

#[component]
pub fn CoursePage(app: App) -> impl IntoView {
    let page = move |lesson: Arc<Lesson>| {
        let exercise = &lesson.exercise;
        view! {
            <div class="course" role="main" style=move || app.arrangement.lesson.dividers.get().style()>
                <section class="pane lesson" aria-label="Lesson">
                    {chooser(app, lesson.address.clone())}
                    <div class="body">
                        <h2>{exercise.title.clone()}</h2>
                        {text(&exercise.text)}
                        {hints(exercise)}
                    </div>
                </section>
                {answer(app, exercise)}
                {tests(app, lesson.address.clone())}
                <section class="pane scratch" aria-label="Scratchpad">
                    <div class="pane-head">
                        <h2>"Scratchpad"</h2>
                    </div>
                    <div class="body">
                        <Scratchpad app start=exercise.scratch.clone() />
                    </div>
                </section>
                <Dividers grid=app.arrangement.lesson />
            </div>
        }
    };
    // Keyed, since elements that were reused would keep the open hints of the lesson before.
    view! { <For each=move || app.course.lesson.get() key=|lesson| lesson.address.clone() children=page /> }
}

/// What the bar at the top offers during a lesson.
#[component]
pub fn CourseTools(app: App) -> impl IntoView {
    let input = NodeRef::<Input>::new();
    view! {
        <Tool
            icon=Icon::Back
            label="Back to the checker"
            labelled=true
            on:click=move |_| app.leave_course()
        />
        <Notices app />
        <input
            type="file"
            hidden
            node_ref=input
            on:change=move |event| app.open_exercise(bridge::chosen_files(&event_target(&event)))
        />
        <Tool
            icon=Icon::Open
            label="Open an exercise"
            labelled=true
            on:click=move |_| input.get_untracked().iter().for_each(|input| input.click())
        />
        <Tool icon=Icon::Share label="Copy link" labelled=true on:click=move |_| app.copy_link_to_lesson() />
    }
}

fn chooser(app: App, address: String) -> impl IntoView {
    let (lessons, solved) = (app.course.lessons.get_untracked(), app.course.solved);
    let option = |(number, lesson): (usize, &Arc<Lesson>)| {
        let (own, title) = (lesson.address.clone(), lesson.exercise.title.clone());
        let tick = move || if solved.read().contains(&own) { " ✓" } else { "" };
        view! {
            <option value=lesson.address.clone() selected=lesson.address == address>
                {move || format!("{number}. {title}{}", tick())}
            </option>
        }
    };
    let options = (1..).zip(&lessons).map(option).collect_view();
    let is_foreign = Exercise::is_fragment(&address);
    let tally = move || {
        let count = lessons.iter().filter(|lesson| solved.read().contains(&lesson.address)).count();
        format!("{count} of {} solved", lessons.len())
    };
    view! {
        <div class="pane-head">
            <select aria-label="Lesson" on:change=move |event| app.visit(&event_target_value(&event))>
                {is_foreign
                    .then(|| {
                        view! {
                            <option value=address selected>
                                "An exercise from a link"
                            </option>
                        }
                    })}
                {options}
            </select>
            <span class="hint tally">{tally}</span>
        </div>
    }
}

fn text(text: &str) -> impl IntoView + use<> {
    let block = |block| match block {
        Block::Paragraph(words) => view! { <p>{prose(&words)}</p> }.into_any(),
        Block::Code(code) => view! { <pre>{code}</pre> }.into_any(),
    };
    course::blocks(text).into_iter().map(block).collect_view()
}

fn hints(exercise: &Exercise) -> impl IntoView + use<> {
    let folded = |title: String, body: AnyView| {
        view! {
            <details>
                <summary>{title}</summary>
                {body}
            </details>
        }
    };
    let hints =
        (1..).zip(&exercise.hints).map(|(n, hint)| folded(format!("Hint {n}"), text(hint).into_any()));
    let solution = Some(exercise.solution.clone()).filter(|solution| !solution.is_empty());
    let solution =
        solution.map(|code| folded("A solution".to_owned(), view! { <pre>{code}</pre> }.into_any()));
    hints.chain(solution).collect_view()
}

fn answer(app: App, exercise: &Exercise) -> impl IntoView + use<> {
    let (course, host, editor) = (app.course, NodeRef::<Div>::new(), RwSignal::new(None::<Editor>));
    host.on_load(move |host| {
        let on_edit = move |before, after| app.answered(&Content(before), Content(after));
        let on_edit = Closure::<dyn Fn(Blob, Blob)>::new(on_edit).into_js_value();
        editor.set(Some(Editor::new(&host, on_edit, JsValue::UNDEFINED)));
    });
    let with_editor = move |act: &dyn Fn(&Editor)| editor.with(|editor| editor.iter().for_each(act));
    on_cleanup(move || editor.try_get_untracked().flatten().iter().for_each(Editor::destroy));
    let path = Memo::new(move |_| course.file.get().map_or(Exercise::ANSWER.to_owned(), |file| file.path));
    workbench::assist(app, editor, path);
    Effect::new(move || {
        let other = course.file.get().map(|file| file.content);
        if let Some(content) = other.clone().or(course.answer.get()) {
            with_editor(&|editor| editor.show(&content.0, other.is_some(), ""));
        }
    });
    Effect::new(move || with_editor(&|editor| editor.select(Structured::encode(course.place.get()), true)));

    let tab = move |name: String| {
        let (own, label) = (name.clone(), name.clone());
        view! {
            <button
                class="tab"
                aria-pressed=move || (path.get() == own).to_string()
                on:click=move |_| app.show_in_lesson(name.clone(), None)
            >
                {label}
            </button>
        }
    };
    let built_in = move || Some(path.get()).filter(|it| it != Exercise::ANSWER && it != Exercise::GIVEN);
    let start = format!("{}\n", exercise.start);
    view! {
        <section class="pane answer" aria-label="Answer">
            <div class="pane-head">
                <div class="tabs">
                    {tab(Exercise::ANSWER.to_owned())}
                    {(!exercise.given.is_empty()).then(|| tab(Exercise::GIVEN.to_owned()))}
                    {move || built_in().map(tab)}
                </div>
                <span class="spacer"></span>
                <WrapSwitch app editor />
                <button
                    class="tool"
                    title="Puts the starting file back. Undo in the editor returns to your answer."
                    disabled=move || course.file.with(Option::is_some)
                    on:click=move |_| {
                        editor.get_untracked().iter().for_each(|editor| editor.replace_text(&start))
                    }
                >
                    "Start again"
                </button>
            </div>
            <div class="editor" node_ref=host></div>
        </section>
    }
}

fn tests(app: App, address: String) -> impl IntoView {
    let judgement = Memo::new(move |_| app.course.judgement.get());
    let lessons = app.course.lessons.get_untracked();
    let next =
        lessons.iter().skip_while(|lesson| lesson.address != address).nth(1).map(|it| it.address.clone());
    let status = move || {
        judgement.read().as_ref().map(|Judgement { is_solved, refusal, trials, .. }| {
            let good = trials.iter().filter(|trial| trial.problem.is_none()).count();
            let words = match refusal {
                _ if *is_solved => "✓ Solved".to_owned(),
                Some(reason) => format!("Not yet: {reason}"),
                None => format!("Not yet: {good} of {} tests go as they must", trials.len()),
            };
            let next = next.clone().filter(|_| *is_solved);
            view! {
                <p class="judgement" data-solved=is_solved.to_string()>
                    <strong>{prose(&words)}</strong>
                    {next
                        .map(|next| {
                            view! { <button on:click=move |_| browser::go_to(&next)>"Next lesson"</button> }
                        })}
                </p>
            }
        })
    };
    let list = move || {
        judgement.read().as_ref().map(|Judgement { preamble, trials, .. }| {
            let first = trials.iter().position(|trial| trial.problem.is_some());
            let preamble = (!preamble.is_empty()).then(|| preamble.clone());
            view! {
                {preamble
                    .map(|code| {
                        view! {
                            <p class="hint">"Before each test:"</p>
                            <pre>{code}</pre>
                        }
                    })}
                {(0..).zip(trials).map(|(at, it)| trial(it, first == Some(at))).collect_view()}
            }
        })
    };
    view! {
        <section class="pane tests" aria-label="Tests">
            <div role="status">{status}</div>
            <div class="body">{list}</div>
        </section>
    }
}

fn trial(trial: &Trial, is_open: bool) -> impl IntoView + use<> {
    let (status, sign) = if trial.problem.is_none() { ("checked", "✓") } else { ("failed", "✗") };
    view! {
        <details class=format!("trial {status}") open=is_open>
            <summary>
                <span class=format!("mark {status}")>{sign}</span>
                <span class="name">{trial.name.clone()}</span>
                <span class="tag">{if trial.must_fail { "must fail" } else { "must pass" }}</span>
            </summary>
            <pre>{trial.text.clone()}</pre>
            {trial.problem.as_deref().map(|problem| view! { <p class="problem">{prose(problem)}</p> })}
        </details>
    }
}

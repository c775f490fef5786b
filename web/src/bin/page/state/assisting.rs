//! Questions about the text being edited. Their worker starts with the first of them.

use std::sync::Arc;

use eoscope_core::{CallRef, Finding, TermRef, TermText, Unfolding};
use eoscope_web::assistant::{OpenFold, Question, Review, StepInto, Subject};
use eoscope_web::protocol::{Expand, Unfold};
use eoscope_web::wire::{Binary, Content, Job, Task};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;

use super::App;
use crate::browser::checker::Checker;

/// An answer is small, and is analysed at once; the user's own signature may be large.
const PAUSE_BEFORE_LINT_MILLIS: u32 = 150;

/// The findings, and the texts that their places refer to.
pub struct Reviewed {
    pub subject: Subject<Content>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy, Default)]
pub struct Assistance {
    pub reviewed: RwSignal<Option<Arc<Reviewed>>>,
    /// The worker, and what it has been told to load.
    worker: StoredValue<Option<Checker>, LocalStorage>,
    loaded: StoredValue<Option<Subject<Content>>>,
}

impl App {
    /// The answer in the lesson on show, or else the work.
    pub fn subject(self) -> Subject<Content> {
        match self.course.lesson.get().zip(self.course.answer.get()) {
            Some((lesson, answer)) => Subject::Answer(Box::new(lesson.exercise.clone()), answer),
            None => Subject::Work(self.work.get()),
        }
    }

    fn is_current(self, subject: &Subject<Content>) -> bool {
        untrack(|| self.subject() == *subject)
    }

    /// Follows the subject, and runs `act` after a pause in which it has not changed.
    pub fn after_edits(self, millis: fn(&Subject<Content>) -> u32, act: impl Fn() + Clone + 'static) {
        // The timer of the edit before is dropped, which cancels it.
        Effect::new(move |_: Option<Timeout>| Timeout::new(millis(&self.subject()), act.clone()));
    }

    pub(super) fn review_edits(self) {
        let pause =
            |subject: &_| if matches!(subject, Subject::Work(_)) { PAUSE_BEFORE_LINT_MILLIS } else { 0 };
        self.after_edits(pause, move || {
            let (subject, reviewed) = (untrack(|| self.subject()), self.assistance.reviewed);
            if subject.has_signature() {
                self.assist_then(Review {}, move |findings| {
                    reviewed.set(Some(Arc::new(Reviewed { subject, findings })));
                });
            } else if reviewed.with_untracked(Option::is_some) {
                reviewed.set(None);
            }
        });
    }

    /// Drops what is known of the subject, and whatever the worker is still doing about it.
    pub(super) fn forget_subject(self) {
        self.assistance.reviewed.set(None);
        if self.assistance.worker.with_value(|worker| worker.as_ref().is_some_and(Checker::is_busy)) {
            self.assistance.worker.set_value(None);
        }
    }

    pub(super) fn run_assisted<T: DeserializeOwned>(self, task: Task) -> impl Future<Output = Option<T>> {
        let Assistance { worker, loaded, .. } = self.assistance;
        let start = move || {
            loaded.set_value(None);
            Checker::start(Binary::Analyser, drop, move |reason| {
                worker.set_value(None);
                self.tell(format!(
                    "The worker for the course and the editor stopped. {}. Try again.",
                    reason.trim_end_matches('.')
                ));
            })
        };
        worker.write_value().get_or_insert_with(start).run(Job::Assist(task))
    }

    /// Gives nothing if the subject changes, or the worker ends, before the answer comes.
    pub async fn assist<Q: Question>(self, question: Q) -> Option<Q::Answer> {
        let Assistance { worker, loaded, .. } = self.assistance;
        let subject = untrack(|| self.subject());
        if worker.with_value(Option::is_none) || loaded.with_value(|it| it.as_ref() != Some(&subject)) {
            // Jobs are done in order, so the question need not wait for this one's answer.
            drop(self.run_assisted::<()>(Task::Load(subject.clone())));
            loaded.set_value(Some(subject.clone()));
        }
        self.run_assisted(Task::Ask(question.into())).await.filter(|_| self.is_current(&subject))
    }

    pub fn assist_then<Q: Question + 'static>(self, question: Q, act: impl FnOnce(Q::Answer) + 'static) {
        spawn_local(async move {
            if let Some(answer) = self.assist(question).await {
                act(answer);
            }
        });
    }

    /// The same page, for showing terms that the assistant gave.
    pub fn for_scratchpad(self) -> Self {
        Self { is_scratchpad: true, ..self }
    }

    pub fn unfold(self, call: CallRef, act: impl FnOnce(Option<Unfolding>) + 'static) {
        if self.is_scratchpad {
            self.assist_then(StepInto { call }, act)
        } else {
            self.ask_then(Unfold { call }, act)
        }
    }

    pub fn expand(self, fold: TermRef, act: impl FnOnce(Option<TermText>) + 'static) {
        if self.is_scratchpad {
            self.assist_then(OpenFold { fold }, act)
        } else {
            self.ask_then(Expand { fold }, act)
        }
    }
}

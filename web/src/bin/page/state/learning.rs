//! The lesson on show, and the progress that the browser keeps. The user's own work is left as it is.

use std::collections::BTreeSet;
use std::sync::Arc;

use eoscope_core::{Exercise, Judgement, Location};
use eoscope_web::assistant::{Judge, ReadFile};
use eoscope_web::course::{self, Attempt, Lesson};
use eoscope_web::wire::{Content, Job, Task};
use eoscope_web::work::Document;
use js_sys::Promise;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::App;
use crate::browser::checker::Checker;
use crate::browser::{self, history, store};

const PAUSE_BEFORE_TESTS_MILLIS: u32 = 200;

#[derive(Clone, Copy, Default)]
pub struct Course {
    /// Empty until the course is first opened.
    pub lessons: RwSignal<Vec<Arc<Lesson>>>,
    /// The addresses of the exercises that are solved.
    pub solved: RwSignal<BTreeSet<String>>,
    pub lesson: RwSignal<Option<Arc<Lesson>>>,
    pub answer: RwSignal<Option<Content>>,
    /// It stays on show while an edit is being judged.
    pub judgement: RwSignal<Option<Judgement>>,
    /// The read-only file that the editor shows in place of the answer.
    pub file: RwSignal<Option<Document<Content>>>,
    pub place: RwSignal<Option<Location>>,
}

async fn read_attempt(address: &str) -> Result<Option<Attempt<Content>>, String> {
    store::load(address).await?.map_or(Ok(None), |envelope| envelope.record.read(course::VERSION))
}

impl App {
    pub fn is_learning(self) -> bool {
        self.course.lesson.with(Option::is_some)
    }

    /// Opens or closes the course as the address says, and returns whether the address is the course's.
    pub(super) fn follow_course(self, fragment: &str) -> bool {
        let is_ours = course::is_address(fragment);
        if is_ours {
            self.attempt("The exercise could not be opened", self.open_lesson(fragment.to_owned()));
        } else if untrack(|| self.is_learning()) {
            self.show_lesson(None);
        }
        is_ours
    }

    pub fn leave_course(self) {
        browser::go_to(&self.link.get_untracked().unwrap_or_default());
    }

    async fn open_lesson(self, address: String) -> Result<(), String> {
        let Course { lessons, solved, .. } = self.course;
        if lessons.with_untracked(Vec::is_empty) {
            self.forget_subject();
            self.notice.set(None);
            // Nothing comes if the user has moved on, or if the worker has stopped and said so.
            let Some::<Result<Vec<Lesson>, String>>(all) = self.run_assisted(Task::ListLessons).await else {
                return Ok(());
            };
            let all = all?;
            for Lesson { address, .. } in &all {
                if matches!(read_attempt(address).await, Ok(Some(attempt)) if attempt.is_solved) {
                    solved.write().insert(address.clone());
                }
            }
            lessons.set(all.into_iter().map(Arc::new).collect());
        }
        let all = lessons.get_untracked();
        let lesson = if Exercise::is_fragment(&address) {
            let opened: Result<_, String> =
                Checker::run_aside(Job::Assist(Task::OpenExercise(address.clone()))).await?;
            Arc::new(Lesson { address: address.clone(), exercise: opened? })
        } else {
            let is_wanted = |lesson: &&Arc<Lesson>| match address == course::HOME {
                true => !solved.read_untracked().contains(&lesson.address),
                false => lesson.address == address,
            };
            let last = all.last().filter(|_| address == course::HOME);
            all.iter().find(is_wanted).or(last).ok_or("the course has no such lesson")?.clone()
        };
        let attempt = read_attempt(&lesson.address).await;
        if browser::fragment() != address {
            return Ok(());
        }
        history::rename(&lesson.address);
        let kept = attempt.unwrap_or_else(|reason| {
            self.tell(format!("Your earlier answer could not be brought back: {reason}."));
            None
        });
        if kept.as_ref().is_some_and(|attempt| attempt.is_solved) {
            solved.write().insert(lesson.address.clone());
        }
        let start = || Content::new(format!("{}\n", lesson.exercise.start).as_bytes());
        let answer = kept.map_or_else(start, |attempt| attempt.answer);
        self.show_lesson(Some((lesson, answer)));
        Ok(())
    }

    fn show_lesson(self, shown: Option<(Arc<Lesson>, Content)>) {
        let (lesson, answer) = shown.unzip();
        self.forget_subject();
        self.dialog.set(None);
        self.course.lesson.set(lesson);
        self.course.answer.set(answer);
        self.course.judgement.set(None);
        self.course.file.set(None);
        self.course.place.set(None);
    }

    /// The editor has made `after` out of `before`.
    pub fn answered(self, before: &Content, after: Content) {
        if self.course.answer.with_untracked(|answer| answer.as_ref() == Some(before)) {
            self.course.answer.set(Some(after));
            self.course.place.set(None);
            self.store_attempt();
        }
    }

    fn store_attempt(self) {
        let Course { lesson, answer, solved, .. } = self.course;
        let Some((lesson, answer)) = lesson.get_untracked().zip(answer.get_untracked()) else { return };
        let attempt = Attempt::new(answer, solved.read_untracked().contains(&lesson.address));
        self.save(&lesson.address, attempt);
    }

    pub(super) fn judge_edits(self) {
        let judge = move || {
            let Some(lesson) = self.course.lesson.get_untracked() else { return };
            self.assist_then(Judge {}, move |judgement| {
                let is_solved = judgement.as_ref().is_some_and(|it| it.is_solved);
                if is_solved && self.course.solved.write().insert(lesson.address.clone()) {
                    self.store_attempt();
                }
                self.course.judgement.set(judgement);
            });
        };
        self.after_edits(|_| PAUSE_BEFORE_TESTS_MILLIS, judge);
    }

    /// Shows a file that the lesson reads, and perhaps a place in it.
    pub fn show_in_lesson(self, path: String, place: Option<Location>) {
        let show = move |file| {
            self.course.file.set(file);
            self.course.place.set(place);
        };
        if path == Exercise::ANSWER {
            return show(None);
        }
        self.assist_then(ReadFile { path: path.clone() }, move |text| {
            if let Some(text) = text {
                show(Some(Document { path, content: Content::new(text.as_bytes()) }));
            }
        });
    }

    /// Opens a teacher's file as its link will.
    pub fn open_exercise(self, files: Promise) {
        self.attempt("The exercise could not be opened", async move {
            let files: Vec<Document<Content>> = browser::resolved(files).await?;
            let Some(file) = files.into_iter().next() else { return Ok(()) };
            let read: Result<(String, Vec<String>), String> =
                Checker::run_aside(Job::Assist(Task::ReadExercise(file.content))).await?;
            let (fragment, flaws) = read?;
            self.visit(&fragment);
            self.notice.set(None);
            if !flaws.is_empty() {
                self.tell(format!("Before you hand this out: {}.", flaws.join("; ")));
            }
            Ok(())
        });
    }

    pub fn copy_link_to_lesson(self) {
        let Some(lesson) = self.course.lesson.get_untracked() else { return };
        spawn_local(async move {
            let is_copied = browser::copy(&format!("{}#{}", browser::address(), lesson.address)).await;
            match is_copied {
                true => self.mention("The link is copied. It opens this exercise, without your answer."),
                false => {
                    self.tell("The browser did not allow copying. The link is the address of this page.")
                }
            }
        });
    }
}

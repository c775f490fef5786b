//! The one selection that the text, the list, the graph and the inspector follow.

use eoscope_core::Location;
use eoscope_web::protocol::{Flaw, Inspect, ReadSource, StepAt, Summary};
use eoscope_web::wire::Content;
use eoscope_web::work::Document;
use leptos::prelude::*;

use super::{App, Pane, Place};

impl App {
    pub fn select(self, step: usize) {
        self.select_with(step, true);
    }

    fn select_with(self, step: usize, scroll: bool) {
        self.selected.set(Some(step));
        self.ask_then(Inspect { step }, move |details| {
            if let Some(details) = details.filter(|_| self.selected.get_untracked() == Some(step)) {
                self.highlight(details.row.step.location.clone(), scroll);
                self.details.set(Some(details));
            }
        });
    }

    pub fn select_at(self, line: u32, column: u32) {
        self.ask_then(StepAt { file: self.shown_file.get_untracked(), line, column }, move |step| {
            if let Some(step) = step.filter(|&step| self.selected.get_untracked() != Some(step)) {
                self.select_with(step, false);
            }
        });
    }

    fn highlight(self, location: Location, scroll: bool) {
        if scroll {
            self.show_file(location.file.clone());
        }
        self.place.set(Some(Place { location, scroll }));
    }

    fn show_file(self, path: String) {
        if self.shown_file.with_untracked(|shown| *shown == path)
            || self.work.with_untracked(|work| work.document(&path).is_some())
        {
            return self.shown_file.set(path);
        }
        self.ask_then(ReadSource { path: path.clone() }, move |text| {
            if let Some(text) = text {
                self.built_in_file
                    .set(Some(Document { path: path.clone(), content: Content::new(text.as_bytes()) }));
                self.shown_file.set(path);
            }
        });
    }

    pub fn show_in_text(self, location: Location) {
        if untrack(|| self.is_learning()) {
            return self.show_in_lesson(location.file.clone(), Some(location));
        }
        self.highlight(location, true);
        self.show_pane(Pane::Text);
    }

    fn select_failure(self, failure: &Flaw, scroll: bool) {
        match failure.index {
            Some(step) => self.select_with(step, scroll),
            None => {
                self.selected.set(None);
                self.details.set(None);
                self.highlight(failure.location.clone(), scroll);
            }
        }
    }

    /// Goes to the failure after the selection, or before it, and around at the ends.
    pub fn step_through_failures(self, forwards: bool) {
        let Some(summary) = self.summary.get_untracked() else { return };
        let (selected, place) = (self.selected.get_untracked(), self.place.get_untracked());
        let is_here = |failure: &&Flaw| match failure.index {
            Some(step) => selected == Some(step),
            None => place.as_ref().is_some_and(|place| place.location == failure.location),
        };
        let mut failures: Vec<_> = summary.failures.iter().collect();
        if !forwards {
            failures.reverse();
        }
        let next = failures.iter().rposition(is_here).map_or(0, |at| (at + 1) % failures.len());
        if let Some(failure) = failures.get(next) {
            self.select_failure(failure, true);
        }
    }

    /// `kept` is the step that was selected before an edit, or the one that a link names. After an
    /// edit, a failure comes before it.
    pub(super) fn select_after_check(self, summary: &Summary, kept: Option<usize>, is_first_result: bool) {
        let scroll = is_first_result;
        let still_failing = summary.failures.iter().find(|failure| kept.is_some() && failure.index == kept);
        let first = summary.failures.first().filter(|_| !is_first_result || kept.is_none());
        let trusted = summary.trusted.first().map(|trusted| trusted.index);
        match (still_failing.or(first), kept.or(trusted).or(summary.last)) {
            (Some(failure), _) => self.select_failure(failure, scroll),
            (None, Some(step)) => self.select_with(step, scroll),
            (None, None) => {
                self.selected.set(None);
                self.details.set(None);
                self.place.set(None);
            }
        }
    }
}

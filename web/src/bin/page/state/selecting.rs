//! The one selection that the text, the list, the graph and the inspector follow.

use eoscope_core::Location;
use eoscope_web::history::Stop;
use eoscope_web::protocol::{FindStep, Flaw, Inspect, ReadSource, StepAt, Summary};
use eoscope_web::wire::Content;
use eoscope_web::work::Document;
use leptos::prelude::*;

use super::{App, Leeway, Pane, Phase, Place};

/// What moves the selection, which decides what the history makes of it.
#[derive(Clone)]
enum Cause {
    Choice,
    ArrowKey,
    Check,
    Return(Stop),
}

impl App {
    pub fn select(self, step: usize) {
        self.select_with(step, Leeway::AnyFile, Cause::Choice);
    }

    /// Selects a step that the user may only be passing.
    pub fn walk_to(self, step: usize) {
        self.select_with(step, Leeway::AnyFile, Cause::ArrowKey);
    }

    fn select_with(self, step: usize, leeway: Leeway, cause: Cause) {
        self.selected.set(Some(step));
        self.ask_then(Inspect { step }, move |details| {
            if let Some(details) = details.filter(|_| self.selected.get_untracked() == Some(step)) {
                let location = details.row.step.location.clone();
                self.details.set(Some(details));
                self.go_to(location, leeway, cause);
            }
        });
    }

    pub fn select_at(self, line: u32, column: u32, is_click: bool) {
        self.ask_then(StepAt { file: self.shown_file.get_untracked(), line, column }, move |step| {
            if let Some(step) = step.filter(|&step| self.selected.get_untracked() != Some(step)) {
                self.select_with(step, Leeway::Still, if is_click { Cause::Choice } else { Cause::ArrowKey });
            }
        });
    }

    /// Highlights the selection, which is at `location`, and enters it in the history.
    fn go_to(self, location: Location, leeway: Leeway, cause: Cause) {
        // The user may have turned to a file, or begun to type, since the check ended.
        let leeway = if matches!(cause, Cause::Check) { leeway.min(self.leeway.get_value()) } else { leeway };
        let file =
            if leeway == Leeway::AnyFile { location.file.clone() } else { self.shown_file.get_untracked() };
        let mut stop = self.stop_in(file);
        stop.place = stop.step.is_none().then(|| location.clone());
        stop.is_passing = matches!(cause, Cause::ArrowKey);
        match cause {
            Cause::Choice | Cause::ArrowKey => self.advance(stop.clone()),
            Cause::Check => self.settle(stop.clone()),
            Cause::Return(earlier) => stop = earlier,
        }
        self.show_file(stop.file);
        self.place
            .set(Some(Place { location: stop.place.unwrap_or(location), scroll: leeway > Leeway::Still }));
    }

    /// Goes back or forward within the present work.
    pub(super) fn return_to(self, stop: Stop) {
        if self.phase.get_untracked() != Phase::Checked {
            return self.await_stop(stop);
        }
        let show = move |step: Option<usize>, stop: Stop| match (step, stop.place.clone()) {
            (Some(step), _) => self.select_with(step, Leeway::AnyFile, Cause::Return(stop)),
            (None, Some(place)) => {
                self.deselect();
                self.go_to(place, Leeway::AnyFile, Cause::Return(stop));
            }
            (None, None) => self.show_file(stop.file),
        };
        match stop.step.clone() {
            Some((id, near)) => self.ask_then(FindStep { id, near }, move |step| show(step, stop)),
            None => show(None, stop),
        }
    }

    fn deselect(self) {
        self.selected.set(None);
        self.details.set(None);
    }

    /// Shows a file of the work. A check that is under way will leave it on show.
    pub fn turn_to(self, path: String) {
        self.leeway.update_value(|leeway| *leeway = Leeway::WithinFile.min(*leeway));
        self.advance(self.stop_in(path.clone()));
        self.shown_file.set(path);
    }

    fn show_file(self, path: String) {
        if self.shown_file.with_untracked(|shown| *shown == path) {
            return;
        }
        if self.work.with_untracked(|work| work.document(&path).is_some()) {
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
        let mut stop = self.stop_in(location.file.clone());
        stop.place = Some(location.clone());
        self.advance(stop);
        self.show_file(location.file.clone());
        self.place.set(Some(Place { location, scroll: true }));
        self.show_pane(Pane::Text);
    }

    fn select_failure(self, failure: &Flaw, leeway: Leeway, cause: Cause) {
        match failure.index {
            Some(step) => self.select_with(step, leeway, cause),
            None => {
                self.deselect();
                self.go_to(failure.location.clone(), leeway, cause);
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
            self.select_failure(failure, Leeway::AnyFile, Cause::Choice);
        }
    }

    /// `kept` is the step that was selected before an edit, or the one that a link names. After an
    /// edit, a failure comes before it.
    pub(super) fn select_after_check(self, summary: &Summary, kept: Option<usize>, is_first_result: bool) {
        let leeway = self.leeway.get_value();
        let still_failing = summary.failures.iter().find(|failure| kept.is_some() && failure.index == kept);
        let first = summary.failures.first().filter(|_| !is_first_result || kept.is_none());
        let trusted = summary.trusted.first().map(|trusted| trusted.index);
        match (still_failing.or(first), kept.or(trusted).or(summary.last)) {
            (Some(failure), _) => self.select_failure(failure, leeway, Cause::Check),
            (None, Some(step)) => self.select_with(step, leeway, Cause::Check),
            (None, None) => {
                self.deselect();
                self.place.set(None);
            }
        }
    }
}

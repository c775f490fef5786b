//! Checks in the worker, and questions to it.

use std::sync::Arc;

use eoscope_web::protocol::{FindStep, Progress, Query, Summary};
use eoscope_web::session::REHEARSALS;
use eoscope_web::wire::{Binary, Job};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;

use super::{App, Leeway, Phase};
use crate::browser::{self, checker::Checker};

/// While the user types, a check waits for such a pause. An edit after a longer silence is checked at once.
const PAUSE_AFTER_EDIT_MILLIS: u32 = 250;
const SILENCE_MILLIS: f64 = 1000.0;
/// A worker is worth keeping for the check after an edit, since it has saved a part of the last. So that check waits
/// for a busy worker, but only so long.
const PATIENCE_MILLIS: f64 = 2000.0;
const POLL_MILLIS: u32 = 10;

impl App {
    /// Starts a worker ahead of need.
    pub(super) fn prepare_worker(self) {
        self.restart_worker(Binary::Checker);
        spawn_local(async move { self.rehearse().await.unwrap_or(()) });
    }

    /// Keeps the worker rehearsing until it is needed.
    async fn rehearse(self) -> Option<()> {
        for round in 0..REHEARSALS {
            let is_needed = matches!(self.phase.get_untracked(), Phase::Checking(_));
            let rehearse =
                |checker: &Checker| (checker.is_unused() && !is_needed).then(|| checker.rehearse(round));
            self.checker.with_value(|checker| checker.as_ref().and_then(rehearse))?.await?;
        }
        Some(())
    }

    fn restart_worker(self, binary: Binary) {
        let on_progress = move |progress| self.phase.set(Phase::Checking(progress));
        let on_death = move |message| {
            // If the worker was busy with an earlier text, the check that waits for it starts another.
            if self.phase.get_untracked() == Phase::Empty || self.begun.get_value() != self.round.get_value()
            {
                self.checker.set_value(None);
            } else {
                self.stop(Phase::Died(message));
            }
        };
        self.checker.set_value(Some(Checker::start(binary, on_progress, on_death)));
    }

    fn is_busy(self) -> bool {
        self.checker.with_value(|checker| checker.as_ref().is_some_and(Checker::is_busy))
    }

    fn end_busy_worker(self) {
        if self.is_busy() {
            self.checker.set_value(None);
        }
    }

    /// Makes whatever is under way out of date.
    fn next_round(self) -> u32 {
        self.round.update_value(|round| *round += 1);
        self.round.get_value()
    }

    fn forget_result(self) {
        self.summary.set(None);
        self.selected.set(None);
        self.details.set(None);
        self.place.set(None);
        self.definition.set(None);
    }

    fn stop(self, phase: Phase) {
        self.next_round();
        self.checker.set_value(None);
        self.forget_result();
        self.phase.set(phase);
    }

    pub fn cancel(self) {
        self.stop(Phase::Cancelled);
        if !self.is_sat.get_untracked() {
            self.prepare_worker();
        }
    }

    /// Checks the work from scratch, and then goes to its first failure or its conclusion.
    pub fn check(self) {
        self.check_with(Leeway::AnyFile);
    }

    pub(super) fn check_with(self, leeway: Leeway) {
        self.leeway.set_value(leeway);
        self.forget_result();
        self.filter.set(Default::default());
        self.end_busy_worker();
        self.check_after(0);
    }

    /// Checks the work after an edit, and leaves the user where they are.
    pub fn check_again(self) {
        self.leeway.set_value(Leeway::Still);
        let is_typing = browser::now() - self.edited_at.get_value() < SILENCE_MILLIS;
        self.edited_at.set_value(browser::now());
        self.check_after(if is_typing { PAUSE_AFTER_EDIT_MILLIS } else { 0 });
    }

    fn check_after(self, millis: u32) {
        let round = self.next_round();
        if self.work.with_untracked(|work| work.is_blank()) {
            self.end_busy_worker();
            self.forget_result();
            self.phase.set(Phase::Empty);
            return;
        }
        self.phase.set(Phase::Checking(Progress::default()));
        self.check_when_idle(round, millis, browser::now() + PATIENCE_MILLIS);
    }

    fn check_when_idle(self, round: u32, pause: u32, deadline: f64) {
        let check = move || {
            if self.round.get_value() != round {
                return;
            }
            if self.is_busy() && browser::now() < deadline {
                return self.check_when_idle(round, POLL_MILLIS, deadline);
            }
            self.end_busy_worker();
            spawn_local(async move { self.run_check(round).await.unwrap_or(()) });
        };
        // Even a timeout of nothing would let the page draw first, while the worker could be checking.
        if pause == 0 {
            spawn_local(async move { check() });
        } else {
            Timeout::new(pause, check).forget();
        }
    }

    async fn run_check(self, round: u32) -> Option<()> {
        let is_current = || (self.round.get_value() == round).then_some(());
        is_current()?;
        self.begun.set_value(round);
        let job = Job::Check(self.work.get_untracked());
        if self.checker.with_value(|checker| checker.as_ref().map(|it| it.binary)) != Some(job.binary()) {
            self.restart_worker(job.binary());
        }
        let mut summary: Summary = self.run(job).await?;
        if !self.is_sat.get_untracked() && !self.arrangement.is_exact.get_untracked() {
            is_current()?;
            summary = self.ask(self.notation()).await?;
        }
        let selected = self.details.get_untracked().map(|details| (details.row.step.id, details.row.index));
        let kept = match selected.or(self.wanted_step.get_value()) {
            Some((id, near)) => self.ask(FindStep { id, near }).await?,
            None => None,
        };
        is_current()?;
        let is_first_result = self.summary.with_untracked(Option::is_none);
        let summary = Arc::new(summary);
        if is_first_result {
            self.open_on_argument(&summary);
        }
        self.wanted_step.set_value(None);
        self.definition.set(None);
        self.summary.set(Some(Arc::clone(&summary)));
        self.phase.set(Phase::Checked);
        self.select_after_check(&summary, kept, is_first_result);
        Some(())
    }

    async fn run<T: DeserializeOwned>(self, job: Job) -> Option<T> {
        self.checker.with_value(|checker| checker.as_ref().map(|checker| checker.run(job)))?.await
    }

    /// Gives nothing if the work changes, or the worker ends, before the answer comes.
    pub async fn ask<Q: Query>(self, query: Q) -> Option<Q::Answer> {
        let round = self.round.get_value();
        self.run(Job::Ask(query.into())).await.filter(|_| self.round.get_value() == round)
    }

    /// Asks about the proof on show, if it is still the worker's, and acts on the answer.
    pub fn ask_then<Q: Query + 'static>(self, query: Q, act: impl FnOnce(Q::Answer) + 'static) {
        if self.phase.get_untracked() == Phase::Checked {
            spawn_local(async move {
                if let Some(answer) = self.ask(query).await {
                    act(answer);
                }
            });
        }
    }

    /// The answer to a query that follows signals. It is asked again after each check.
    pub fn watch<Q>(self, query: impl Fn() -> Option<Q> + 'static) -> ReadSignal<Option<Q::Answer>>
    where
        Q: Query<Answer: Send + Sync> + 'static,
    {
        let (answer, set_answer) = signal(None);
        let latest = StoredValue::new(0_u32);
        Effect::new(move || {
            let asked = latest.get_value().wrapping_add(1);
            latest.set_value(asked);
            match (self.summary.with(Option::is_some), query()) {
                (true, Some(query)) => self.ask_then(query, move |answer| {
                    if latest.try_get_value() == Some(asked) {
                        set_answer.set(Some(answer));
                    }
                }),
                _ => set_answer.set(None),
            }
        });
        answer
    }
}

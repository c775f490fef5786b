//! Follows the browser's address and history: to a link, a lesson, other work or another step.

use eoscope_web::copies::{OWN, REVISITED};
use eoscope_web::history::Stop;
use eoscope_web::wire::{Content, Job};
use eoscope_web::work::{Opened, Work};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::storing::read;
use super::{App, Leeway, blank_work};
use crate::browser::checker::Checker;
use crate::browser::{self, bridge, history};

/// Gives the work, and whether the user has changed it since it came.
async fn read_link(fragment: &str) -> Result<(Opened<Content>, bool), String> {
    let opened: Result<Opened<Content>, String> =
        Checker::run_aside(Job::OpenLink(fragment.to_owned())).await?;
    Ok(match (opened?, read(fragment).await) {
        (opened, Ok(Some((_, work)))) => (Opened { work, ..opened }, true),
        (opened, _) => (opened, false),
    })
}

impl App {
    /// Where the user is, if this file is in the text.
    pub(super) fn stop_in(self, file: String) -> Stop {
        let step =
            self.details.with_untracked(|it| it.as_ref().map(|it| (it.row.step.id.clone(), it.row.index)));
        Stop::new(self.journal.read_value().present, step, file)
    }

    /// Makes an entry that Back will leave.
    pub(super) fn advance(self, stop: Stop) {
        let fragment = self.link.get_untracked().unwrap_or_default();
        if browser::fragment() == fragment && history::stop().is_some_and(|last| stop.replaces(&last)) {
            history::amend(&stop);
        } else {
            history::push(&stop, &fragment);
        }
    }

    /// Brings the present entry up to date, unless it is already that of something else.
    pub(super) fn settle(self, stop: Stop) {
        if browser::fragment() == self.link.get_untracked().unwrap_or_default() {
            history::amend(&stop);
        }
    }

    /// Follows a link to a fragment, also if an earlier try has left that in the address bar.
    pub fn visit(self, fragment: &str) {
        if browser::fragment() == fragment { self.arrive() } else { browser::go_to(fragment) }
    }

    /// The browser has gone to another entry.
    pub(super) fn arrive(self) {
        let (fragment, stop, link) = (browser::fragment(), history::stop(), self.link.get_untracked());
        let is_present = |stop: &Stop| link.is_some() || stop.opened == self.journal.read_value().present;
        if fragment != link.clone().unwrap_or_default() || !stop.as_ref().is_none_or(is_present) {
            return self.follow_address();
        }
        self.follow_course(&fragment);
        match stop {
            Some(stop) => self.return_to(stop),
            None => self.settle(self.stop_in(self.shown_file.get_untracked())),
        }
    }

    /// Shows the link in the address bar, or without one the user's own work.
    pub(super) fn follow_address(self) {
        let (fragment, stop, round) = (browser::fragment(), history::stop(), self.round.get_value());
        let is_lesson = self.follow_course(&fragment);
        if is_lesson && round > 0 {
            return;
        }
        let pasted = bridge::leave_splash();
        spawn_local(async move {
            // The first time, the own work is still in the store.
            let stored = if round == 0 { read(OWN).await } else { Ok(None) };
            let revisited = if round == 0 && stop.is_some() { read(REVISITED).await } else { Ok(None) };
            let link = if fragment.is_empty() || is_lesson { None } else { Some(read_link(&fragment).await) };
            // Whatever the user has opened in the meantime comes first.
            if self.round.get_value() != round || !is_lesson && browser::fragment() != fragment {
                return;
            }
            if let Ok(Some((opened, work))) = revisited {
                self.journal.write_value().keep(opened, work);
            }
            let restored = stored.clone().ok().flatten().map(|(opened, work)| {
                self.journal.write_value().present = opened;
                work
            });
            let own = restored.or(self.leave_link());
            match &link {
                Some(Ok((opened, is_changed))) => {
                    self.link_is_changed.set(*is_changed);
                    self.set_aside.set_value(Some(own.unwrap_or_else(|| self.work.get_untracked())));
                    self.link.set(Some(fragment));
                    self.dialog.set(None);
                    self.load(opened.work.clone());
                    self.wanted_step.set_value(opened.selected.clone().map(|id| (id, 0)));
                    stop.into_iter().for_each(|stop| self.await_stop(stop));
                }
                _ => self.show_own(own, stop, round > 0),
            }
            if !pasted.trim().is_empty() {
                self.open_text(&pasted);
            }
            if let Some(Err(reason)) = link {
                self.tell(format!("The link could not be opened: {reason}."));
            } else if let Err(reason) = stored {
                self.tell(format!("Your earlier work could not be brought back: {reason}."));
            }
        });
    }

    /// Shows the work that the stop is in, or else the present work, which is `unseen` if it is not on show.
    fn show_own(self, unseen: Option<Work<Content>>, stop: Option<Stop>, was_asked_for: bool) {
        let present = unseen.clone().unwrap_or_else(|| self.work.get_untracked());
        let elsewhere =
            stop.as_ref().map(|it| it.opened).filter(|&it| it != self.journal.read_value().present);
        let reopened = elsewhere.and_then(|opened| self.journal.write_value().reopen(present, opened));
        let is_gone = elsewhere.is_some() && reopened.is_none();
        if let Some(work) = reopened {
            self.dialog.set(None);
            self.load(work);
            self.store_revisited();
        } else if let Some(work) = unseen {
            self.load(work);
        }
        match stop.filter(|_| !is_gone) {
            Some(stop) => self.await_stop(stop),
            None => self.settle(self.stop_in(self.shown_file.get_untracked())),
        }
        if is_gone && was_asked_for {
            self.mention("What was open at that point is no longer kept.");
        }
    }

    /// Goes to the stop when the check is done.
    pub(super) fn await_stop(self, stop: Stop) {
        if stop.step.is_some() {
            self.wanted_step.set_value(stop.step);
        }
        if self.work.with_untracked(|work| work.document(&stop.file).is_some()) {
            // A step of a certificate may be in any file.
            if !self.is_sat.get_untracked() && stop.file != self.work.read_untracked().proof.path {
                self.leeway.set_value(Leeway::WithinFile);
            }
            self.shown_file.set(stop.file);
        }
    }

    /// Returns the user's own work, if a link was on show. The address is the caller's to change.
    pub(super) fn leave_link(self) -> Option<Work<Content>> {
        self.link.get_untracked()?;
        self.link.set(None);
        self.set_aside.write_value().take()
    }

    pub fn return_to_own_work(self) {
        self.load(self.leave_link().unwrap_or_else(blank_work));
        self.advance(self.stop_in(self.shown_file.get_untracked()));
    }
}

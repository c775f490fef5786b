//! Keeps the work in the browser, so that it survives a reload. Changes to the work of a link are
//! kept under its fragment, and so never touch the user's own.

use eoscope_web::saved::{self, Header, Saved};
use eoscope_web::wire::{Content, Job, Structured};
use eoscope_web::work::{Opened, Work};
use gloo::worker::Codec;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;

use super::{App, blank_work};
use crate::browser::checker::Checker;
use crate::browser::{self, bridge};

const OWN_WORK: &str = "own";

async fn read(key: &str) -> Result<Option<Saved<Content>>, String> {
    read_record(key, saved::VERSION).await
}

pub(super) async fn read_record<T: DeserializeOwned>(key: &str, known: u32) -> Result<Option<T>, String> {
    let record = browser::settled(bridge::load_record(key)).await?;
    let damaged = |_| "its record is damaged".to_owned();
    match serde_wasm_bindgen::from_value(record.clone()).map_err(damaged)? {
        None => Ok(None),
        Some(Header { version }) if version == known => {
            serde_wasm_bindgen::from_value(record).map_err(damaged)
        }
        Some(_) => Err("another version of eoscope wrote it".to_owned()),
    }
}

/// Gives the work, and whether the user has changed it since it came.
async fn read_link(fragment: &str) -> Result<(Opened<Content>, bool), String> {
    let opened: Result<Opened<Content>, String> =
        Checker::run_aside(Job::OpenLink(fragment.to_owned())).await?;
    Ok(match (opened?, read(fragment).await) {
        (opened, Ok(Some(changed))) => (Opened { work: changed.work, ..opened }, true),
        (opened, _) => (opened, false),
    })
}

impl App {
    pub(super) fn store(self) {
        let key = self.link.get_untracked().unwrap_or_else(|| OWN_WORK.to_owned());
        self.link_is_changed.set(key != OWN_WORK);
        let record = Structured::encode(Saved::new(self.work.get_untracked()));
        let stored = browser::settled(bridge::save_record(&key, record));
        spawn_local(async move { self.storage_error.set(stored.await.err()) });
    }

    /// Shows the link in the address bar, or without one the user's own work.
    pub(super) fn follow_address(self) {
        let (fragment, round) = (browser::fragment(), self.round.get_value());
        let is_lesson = self.follow_course(&fragment);
        if is_lesson && round > 0 {
            return;
        }
        spawn_local(async move {
            // The first time, the own work is still in the store.
            let stored = if round == 0 { read(OWN_WORK).await } else { Ok(None) };
            let link = if fragment.is_empty() || is_lesson { None } else { Some(read_link(&fragment).await) };
            // Whatever the user has opened in the meantime comes first.
            if self.round.get_value() != round || !is_lesson && browser::fragment() != fragment {
                return;
            }
            let own = stored.clone().ok().flatten().map(|saved| saved.work).or(self.set_aside.get_value());
            match &link {
                Some(Ok((opened, is_changed))) => {
                    self.link_is_changed.set(*is_changed);
                    self.set_aside.set_value(Some(own.unwrap_or_else(|| self.work.get_untracked())));
                    self.link.set(Some(fragment));
                    self.dialog.set(None);
                    self.load(opened.work.clone());
                    self.wanted_step.set_value(opened.selected.clone());
                }
                _ => {
                    self.leave_link();
                    own.into_iter().for_each(|work| self.load(work));
                }
            }
            if let Some(Err(reason)) = link {
                self.tell(format!("The link could not be opened: {reason}."));
            } else if let Err(reason) = stored {
                self.tell(format!("Your earlier work could not be brought back: {reason}."));
            }
        });
    }

    /// Returns the user's own work, if a link was on show.
    pub(super) fn leave_link(self) -> Option<Work<Content>> {
        self.link.get_untracked()?;
        self.link.set(None);
        browser::rename_address("");
        self.set_aside.write_value().take()
    }

    pub fn discard_changes_to_link(self) {
        let Some(fragment) = self.link.get_untracked() else { return };
        self.attempt("The changes could not be discarded", async move {
            browser::settled(bridge::delete_record(&fragment)).await?;
            self.follow_address();
            Ok(())
        });
    }

    pub fn return_to_own_work(self) {
        self.load(self.leave_link().unwrap_or_else(blank_work));
    }
}

//! Keeps the work in the browser, so that it survives a reload. Changes to the work of a link are
//! kept under its fragment, and so never touch the user's own.

use eoscope_web::copies::{OWN, REVISITED};
use eoscope_web::saved::{self, Saved};
use eoscope_web::wire::Content;
use eoscope_web::work::Work;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Serialize;

use super::App;
use crate::browser::store;

/// The work in a slot, and when it was opened.
pub(super) async fn read(slot: &str) -> Result<Option<(f64, Work<Content>)>, String> {
    let Some(envelope) = store::load(slot).await? else { return Ok(None) };
    let saved: Option<Saved<Content>> = envelope.record.read(saved::VERSION)?;
    Ok(saved.map(|saved| (envelope.opened, saved.work)))
}

/// What another tab has, or had when it was closed.
#[derive(Clone)]
pub struct OtherWork {
    pub work: Work<Content>,
    /// It is 0 if it is not known.
    pub changed: f64,
}

impl App {
    pub(super) fn save(self, slot: &str, record: impl Serialize + 'static) {
        let stored = store::save(slot, self.journal.read_value().present, record);
        spawn_local(async move { self.storage_error.set(stored.await.err()) });
    }

    pub(super) fn store(self) {
        let link = self.link.get_untracked();
        self.link_is_changed.set(link.is_some());
        self.save(link.as_deref().unwrap_or(OWN), Saved::new(self.work.get_untracked()));
    }

    /// Apart from the latest work, which a user who presses Back until they leave the page must not lose.
    pub(super) fn store_revisited(self) {
        self.save(REVISITED, Saved::new(self.work.get_untracked()));
    }

    pub fn discard_changes_to_link(self) {
        let Some(fragment) = self.link.get_untracked() else { return };
        self.attempt("The changes could not be discarded", async move {
            // With no copy of its own, the tab would read another's.
            store::save(&fragment, 0.0, ()).await?;
            self.follow_address();
            Ok(())
        });
    }

    pub async fn other_work(self) -> Vec<OtherWork> {
        let open = |copy: store::Kept| {
            let saved: Saved<Content> = copy.envelope.record.read(saved::VERSION).ok()??;
            Some(OtherWork { work: saved.work, changed: copy.envelope.changed })
                .filter(|it| !it.work.is_blank())
        };
        store::others(OWN).await.unwrap_or_default().into_iter().filter_map(open).collect()
    }

    pub fn forget_other_work(self, then: impl FnOnce() + 'static) {
        self.attempt("The work could not be forgotten", async move {
            store::forget_others(REVISITED).await?;
            store::forget_others(OWN).await.map(|()| then())
        });
    }
}

//! Keeps the work in the browser, so that it survives a reload.

use eoscope_web::saved::{self, Header, Saved};
use eoscope_web::wire::{Content, Structured};
use gloo::worker::Codec;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::App;
use crate::browser::{self, bridge};

const OWN_WORK: &str = "own";

async fn read(key: &str) -> Result<Option<Saved<Content>>, String> {
    let record = browser::settled(bridge::load_record(key)).await?;
    let damaged = |_| "its record is damaged".to_owned();
    match serde_wasm_bindgen::from_value(record.clone()).map_err(damaged)? {
        None => Ok(None),
        Some(Header { version: saved::VERSION }) => serde_wasm_bindgen::from_value(record).map_err(damaged),
        Some(_) => Err("another version of eoscope wrote it".to_owned()),
    }
}

impl App {
    pub(super) fn store(self) {
        let record = Structured::encode(Saved::new(self.work.get_untracked(), None));
        let stored = browser::settled(bridge::save_record(OWN_WORK, record));
        spawn_local(async move { self.storage_error.set(stored.await.err()) });
    }

    pub(super) fn restore(self) {
        let round = self.round.get_value();
        self.attempt("Your earlier work could not be brought back", async move {
            // Whatever the user has opened in the meantime comes first.
            if let Some(saved) = read(OWN_WORK).await?.filter(|_| self.round.get_value() == round) {
                self.load(saved.work);
            }
            Ok(())
        });
    }
}

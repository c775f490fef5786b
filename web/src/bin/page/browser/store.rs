//! This page's copies of the slots in IndexedDB; see [`copies`].
//!
//! A page holds on to each copy that it relies on. If another page changes or deletes that, it writes its own.

use std::cell::RefCell;
use std::collections::BTreeMap;

use eoscope_web::copies::{self, Envelope, Tab};
use eoscope_web::saved::Header;
use eoscope_web::wire::Structured;
use gloo::worker::Codec;
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::preferences::Preference;
use super::{bridge, resolved, settled};

/// A record as it is stored, of whichever version.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Record(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

impl Record {
    /// Gives nothing for a record that says that there is nothing.
    pub fn read<T: DeserializeOwned>(&self, known: u32) -> Result<Option<T>, String> {
        let damaged = |_| "its record is damaged".to_owned();
        match serde_wasm_bindgen::from_value(self.0.clone()).map_err(damaged)? {
            None => Ok(None),
            Some(Header { version }) if version == known => {
                serde_wasm_bindgen::from_value(self.0.clone()).map_err(damaged)
            }
            Some(_) => Err("another version of eoscope wrote it".to_owned()),
        }
    }
}

#[derive(Clone)]
pub struct Kept {
    page: String,
    pub envelope: Envelope<Record>,
}

struct Page {
    name: String,
    tab: Tab,
    /// By slot.
    held: BTreeMap<String, Kept>,
}

thread_local! {
    static PAGE: RefCell<Page> = {
        bridge::watch_records(Closure::<dyn Fn(String)>::new(|key: String| restore(&key)).into_js_value());
        let name = format!("{:x}", (js_sys::Math::random() * 2f64.powi(52)) as u64);
        RefCell::new(Page { name, tab: Preference::Tab.read().unwrap_or_default(), held: BTreeMap::new() })
    };
}

/// The latest change first.
async fn list(slot: &str) -> Result<Vec<Kept>, String> {
    #[derive(Deserialize)]
    struct Entry {
        key: String,
        value: Record,
    }
    let open = |Entry { key, value }| {
        let page = copies::page_of(slot, &key)?.to_owned();
        let envelope = match copies::is_bare(&page) {
            true => Envelope { record: value, ..Envelope::default() },
            false => serde_wasm_bindgen::from_value(value.0).ok()?,
        };
        Some(Kept { page, envelope })
    };
    let entries: Vec<Entry> = resolved(bridge::load_records(slot)).await?;
    let mut all: Vec<_> = entries.into_iter().filter_map(open).collect();
    all.sort_by(|a, b| b.envelope.changed.total_cmp(&a.envelope.changed));
    Ok(all)
}

fn pages(all: &[Kept]) -> Vec<&str> {
    all.iter().map(|copy| copy.page.as_str()).collect()
}

pub async fn load(slot: &str) -> Result<Option<Envelope<Record>>, String> {
    let all = list(slot).await?;
    Ok(PAGE.with_borrow_mut(|page| {
        // What this page wrote in the meantime is not in the list.
        if let Some(own) = page.held.get(slot).filter(|held| held.page == page.name) {
            return Some(own.envelope.clone());
        }
        let chosen = &all[page.tab.choose(slot, &pages(&all))?];
        if slot == copies::OWN || page.tab.has_been(&chosen.page) {
            page.held.insert(slot.to_owned(), chosen.clone());
            Preference::Tab.write(&page.tab);
        }
        Some(chosen.envelope.clone())
    }))
}

/// Starts at once, so that writes keep their order.
fn write(slot: &str, envelope: Envelope<Record>) -> impl Future<Output = Result<JsValue, String>> + use<> {
    settled(PAGE.with_borrow_mut(|page| {
        let stored = bridge::save_record(&copies::key(slot, &page.name), Structured::encode(&envelope));
        page.held.insert(slot.to_owned(), Kept { page: page.name.clone(), envelope });
        page.tab.writes_as(&page.name);
        Preference::Tab.write(&page.tab);
        stored
    }))
}

pub fn save<T: Serialize>(
    slot: &str,
    opened: f64,
    record: T,
) -> impl Future<Output = Result<(), String>> + use<T> {
    let is_first = PAGE.with_borrow(|page| page.held.get(slot).is_none_or(|held| held.page != page.name));
    let written =
        write(slot, Envelope { opened, changed: super::now(), record: Record(Structured::encode(record)) });
    let slot = slot.to_owned();
    async move {
        written.await?;
        if is_first {
            let all = list(&slot).await?;
            delete(&slot, PAGE.with_borrow(|page| page.tab.superseded(&slot, &page.name, &pages(&all))))
                .await?;
        }
        Ok(())
    }
}

async fn delete(slot: &str, pages: Vec<&str>) -> Result<(), String> {
    for page in pages {
        settled(bridge::delete_record(&copies::key(slot, page))).await?;
    }
    Ok(())
}

/// Another page has changed or deleted the copy under this key.
fn restore(key: &str) {
    let is_lost = |(slot, held): &(&String, &Kept)| copies::key(slot, &held.page) == key;
    let lost = PAGE.with_borrow(|page| page.held.iter().find(is_lost).map(|it| (it.0.clone(), it.1.clone())));
    if let Some((slot, held)) = lost {
        let written = write(&slot, held.envelope);
        // If the store is full, the user's next change says so.
        spawn_local(async move { drop(written.await) });
    }
}

/// The copies that this page does not rely on.
pub async fn others(slot: &str) -> Result<Vec<Kept>, String> {
    let mut all = list(slot).await?;
    PAGE.with_borrow(|page| all.retain(|copy| page.held.get(slot).is_none_or(|held| held.page != copy.page)));
    Ok(all)
}

/// A tab that is still open puts its own back.
pub async fn forget_others(slot: &str) -> Result<(), String> {
    delete(slot, pages(&others(slot).await?)).await
}

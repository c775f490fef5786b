//! Small values that the browser keeps as JSON. Where storage is switched off, they last as long as the page.

use eoscope_web::wire::Structured;
use gloo::worker::Codec;
use js_sys::JSON;
use leptos::prelude::window;
use serde::Serialize;
use serde::de::DeserializeOwned;
use web_sys::Storage;

#[derive(Clone, Copy)]
pub enum Preference {
    /// For all tabs, under this name.
    Shared(&'static str),
    /// What a tab remembers of itself.
    Tab,
}

impl Preference {
    fn place(self) -> Option<(Storage, String)> {
        let (storage, name) = match self {
            Self::Shared(name) => (window().local_storage(), name),
            Self::Tab => (window().session_storage(), "tab"),
        };
        Some((storage.ok()??, format!("eoscope/1/{name}")))
    }

    pub fn read<T: DeserializeOwned>(self) -> Option<T> {
        let (storage, key) = self.place()?;
        serde_wasm_bindgen::from_value(JSON::parse(&storage.get_item(&key).ok()??).ok()?).ok()
    }

    pub fn write(self, value: &impl Serialize) {
        if let (Some((storage, key)), Ok(text)) = (self.place(), JSON::stringify(&Structured::encode(value)))
        {
            let _ = storage.set_item(&key, &String::from(text));
        }
    }
}

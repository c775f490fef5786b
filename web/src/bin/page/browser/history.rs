//! The entries of the browser's history. A browser may refuse to change them, if that is asked for too often,
//! which only costs a stop.

use eoscope_web::history::Stop;
use eoscope_web::wire::Structured;
use gloo::worker::Codec;
use leptos::prelude::window;
use wasm_bindgen::JsValue;

fn url(fragment: &str) -> String {
    if fragment.is_empty() { super::address() } else { format!("{}#{fragment}", super::address()) }
}

/// That of the present entry. One that a link has made has none.
pub fn stop() -> Option<Stop> {
    serde_wasm_bindgen::from_value(window().history().ok()?.state().ok()?).ok().filter(Stop::is_readable)
}

pub fn push(stop: &Stop, fragment: &str) {
    let push =
        |it: web_sys::History| it.push_state_with_url(&Structured::encode(stop), "", Some(&url(fragment)));
    let _ = window().history().and_then(push);
}

pub fn amend(stop: &Stop) {
    let _ = window().history().and_then(|history| history.replace_state(&Structured::encode(stop), ""));
}

/// Changes the fragment in the address bar, and nothing else.
pub fn rename(fragment: &str) {
    let rename = |it: web_sys::History| it.replace_state_with_url(&JsValue::NULL, "", Some(&url(fragment)));
    let _ = window().history().and_then(rename);
}

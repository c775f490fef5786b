//! The browser's services, with Rust types.

pub mod bridge;
pub mod checker;
pub mod history;
pub mod preferences;
pub mod store;

use eoscope_web::graph::Point;
use eoscope_web::wire::Content;
use js_sys::{JsString, Promise};
use leptos::html::Div;
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::ResizeObserver;

/// Awaits a promise, and gives its value or its error's message.
pub async fn settled(promise: Promise) -> Result<JsValue, String> {
    JsFuture::from(promise).await.map_err(|error| {
        let error: js_sys::Error = error.unchecked_into();
        let text = |text: JsString| text.as_string().filter(|text| !text.is_empty());
        text(error.message())
            .or_else(|| text(error.name()))
            .unwrap_or_else(|| "no reason was given".to_owned())
    })
}

pub async fn resolved<T: DeserializeOwned>(promise: Promise) -> Result<T, String> {
    serde_wasm_bindgen::from_value(settled(promise).await?).map_err(|error| error.to_string())
}

pub async fn text_of(content: &Content) -> Result<String, String> {
    resolved(content.0.text()).await
}

pub async fn start_of(content: &Content, bytes: usize) -> Result<Vec<u8>, String> {
    let start = content.0.slice_with_i32_and_i32(0, bytes as i32).unwrap_throw();
    Ok(js_sys::Uint8Array::new(&settled(start.array_buffer()).await?).to_vec())
}

/// What follows the `#` in the page's address.
pub fn fragment() -> String {
    location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

/// The page's address without its fragment.
pub fn address() -> String {
    location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

/// Follows a link to this fragment.
pub fn go_to(fragment: &str) {
    location().set_hash(fragment).unwrap_throw();
}

/// In milliseconds since 1970.
pub fn now() -> f64 {
    js_sys::Date::now()
}

/// Such a time, as the user's system writes it.
pub fn date(millis: f64) -> String {
    js_sys::Date::new(&millis.into()).to_locale_string("default", &JsValue::UNDEFINED).into()
}

/// Returns whether the browser allowed it.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    // There is none on a page that is served over plain HTTP.
    !clipboard.is_undefined() && settled(clipboard.write_text(text)).await.is_ok()
}

pub fn download(name: &str, content: &Content) {
    bridge::download(name, &content.0);
}

/// Runs `act` once the next frame is on the screen.
pub fn after_paint(act: impl FnOnce() + 'static) {
    request_animation_frame(move || set_timeout(act, std::time::Duration::ZERO));
}

/// The size of an element that lasts as long as the page: zero while it is hidden.
pub fn size_of(element: NodeRef<Div>) -> Memo<Point> {
    let size = RwSignal::new(Point::default());
    element.on_load(move |element| {
        let measured = element.clone();
        let measure =
            move || size.set(Point { x: measured.client_width().into(), y: measured.client_height().into() });
        let callback = Closure::<dyn Fn()>::new(measure).into_js_value();
        ResizeObserver::new(callback.unchecked_ref()).unwrap_throw().observe(&element);
    });
    Memo::new(move |_| size.get())
}

/// Whether an event happened where the user types, so that it is not the page's to handle.
pub fn is_typing(event: &web_sys::Event) -> bool {
    let element = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    element
        .is_some_and(|element| matches!(element.closest("input, textarea, .cm-editor, dialog"), Ok(Some(_))))
}

pub fn has_modifier(event: &web_sys::KeyboardEvent) -> bool {
    event.ctrl_key() || event.meta_key() || event.alt_key()
}

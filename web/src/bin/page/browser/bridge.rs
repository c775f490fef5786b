//! What `web/js/bridge.js` exports.

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DataTransfer, HtmlElement, HtmlInputElement, Worker};

#[wasm_bindgen(raw_module = "./bridge.js")]
extern "C" {
    #[derive(Clone)]
    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(parent: &HtmlElement, on_edit: JsValue, on_cursor: JsValue) -> Editor;
    #[wasm_bindgen(method)]
    pub fn show(this: &Editor, blob: &Blob, read_only: bool, hint: &str);
    #[wasm_bindgen(method, js_name = showNumbers)]
    pub fn show_numbers(this: &Editor, blob: &Blob, read_only: bool, hint: &str);
    #[wasm_bindgen(method)]
    pub fn holds(this: &Editor, blob: &Blob) -> bool;
    #[wasm_bindgen(method, js_name = showNothing)]
    pub fn show_nothing(this: &Editor, hint: &str);
    #[wasm_bindgen(method, js_name = setWrapping)]
    pub fn set_wrapping(this: &Editor, wraps: bool);
    #[wasm_bindgen(method, js_name = setFailures)]
    pub fn set_failures(this: &Editor, failures: JsValue);
    #[wasm_bindgen(method, js_name = setCore)]
    pub fn set_core(this: &Editor, spans: JsValue);
    #[wasm_bindgen(method)]
    pub fn select(this: &Editor, span: JsValue, scroll: bool);
    #[wasm_bindgen(method)]
    pub fn connect(this: &Editor, ask: &JsValue, go: &JsValue);
    #[wasm_bindgen(method, js_name = setFindings)]
    pub fn set_findings(this: &Editor, findings: JsValue, text: Option<&Blob>);
    #[wasm_bindgen(method, js_name = replaceText)]
    pub fn replace_text(this: &Editor, text: &str);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);

    #[wasm_bindgen(js_name = chosenFiles)]
    pub fn chosen_files(input: &HtmlInputElement) -> Promise;
    #[wasm_bindgen(js_name = droppedFiles)]
    pub fn dropped_files(transfer: &DataTransfer) -> Promise;
    #[wasm_bindgen(js_name = fetchBlob)]
    pub fn fetch_blob(url: &str) -> Promise;
    #[wasm_bindgen(js_name = fetchText)]
    pub fn fetch_text(url: &str) -> Promise;
    pub fn download(name: &str, blob: &Blob);

    #[wasm_bindgen(js_name = loadRecords)]
    pub fn load_records(slot: &str) -> Promise;
    #[wasm_bindgen(js_name = saveRecord)]
    pub fn save_record(key: &str, record: JsValue) -> Promise;
    #[wasm_bindgen(js_name = deleteRecord)]
    pub fn delete_record(key: &str) -> Promise;
    #[wasm_bindgen(js_name = watchRecords)]
    pub fn watch_records(on_change: JsValue);

    #[wasm_bindgen(js_name = leaveSplash)]
    pub fn leave_splash() -> String;
    #[wasm_bindgen(js_name = restoreTheme)]
    pub fn restore_theme();
    #[wasm_bindgen(js_name = toggleTheme)]
    pub fn toggle_theme();

    #[wasm_bindgen(js_name = captureWorker)]
    pub fn capture_worker(spawn: &mut dyn FnMut()) -> Option<Worker>;
}

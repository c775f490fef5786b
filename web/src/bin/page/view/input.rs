//! What the user does to the page as a whole: dropping, pasting and single-key shortcuts.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, HtmlElement, KeyboardEvent};

use super::PANES;
use crate::browser::{self, bridge};
use crate::state::{App, Dialog, Pane};

/// Returns whether files are being dragged over the page.
pub fn listen(app: App) -> ReadSignal<bool> {
    let (is_dragging, set_dragging) = signal(false);
    let files =
        |event: &DragEvent| event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(ev::dragover, move |event| {
        if files(&event).is_some() {
            event.prevent_default();
            set_dragging.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |event| {
        if event.related_target().is_none() {
            set_dragging.set(false);
        }
    });
    window_event_listener(ev::drop, move |event| {
        set_dragging.set(false);
        if let Some(data) = files(&event) {
            event.prevent_default();
            let files = bridge::dropped_files(&data);
            if app.is_learning() { app.open_exercise(files) } else { app.open_files(files, None) }
        }
    });
    window_event_listener(ev::paste, move |event| {
        let text = || event.clipboard_data()?.get_data("text/plain").ok().filter(|text| !text.is_empty());
        // The editor handles its own pastes, and may by now have removed the element pasted into.
        let is_ours = !event.default_prevented() && !browser::is_typing(&event) && !app.is_learning();
        if let Some(text) = is_ours.then(text).flatten() {
            app.open_text(&text);
        }
    });
    window_event_listener(ev::keydown, move |event| shortcut(app, &event));
    is_dragging
}

fn shortcut(app: App, event: &KeyboardEvent) {
    if event.default_prevented() || browser::is_typing(event) || browser::has_modifier(event) {
        return;
    }
    match event.key().as_str() {
        "Enter" | " " => match event_target::<HtmlElement>(event) {
            target if target.get_attribute("role").as_deref() == Some("button") => target.click(),
            _ => return,
        },
        "?" => app.dialog.set(Some(Dialog::Help)),
        "w" => app.arrangement.toggle_wrapping(),
        _ if app.is_learning() => return,
        "x" => app.toggle_notation(),
        "n" => app.step_through_failures(true),
        "N" => app.step_through_failures(false),
        "m" => app.maximised.update(|maximised| *maximised = !*maximised),
        "/" => focus(app, Pane::Steps, "input[type=search]"),
        key => match key.parse::<usize>().ok().and_then(|number| PANES.get(number.checked_sub(1)?)) {
            Some(&pane) => focus(app, pane, ":is(.cm-content, [tabindex='0'])"),
            None => return,
        },
    }
    event.prevent_default();
}

fn focus(app: App, pane: Pane, part: &'static str) {
    app.show_pane(pane);
    // A hidden element cannot take the focus, so this waits until the pane is on show.
    request_animation_frame(move || {
        if let Ok(Some(element)) = document().query_selector(&format!(".pane.{} {part}", pane.name())) {
            let _ = element.unchecked_into::<HtmlElement>().focus();
        }
    });
}

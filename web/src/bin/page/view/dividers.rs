//! The gaps between the panes, which can be dragged. They are children of the grid that they divide.

use eoscope_web::panes::Divider;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

use crate::browser;
use crate::state::Grid;

#[component]
pub fn Dividers(grid: Grid) -> impl IntoView {
    [
        divider(grid, Divider::Left, "left", "Width of the left panes"),
        divider(grid, Divider::Across, "across", "Height of the upper pane"),
        divider(grid, Divider::Right, "right", "Width of the right pane"),
    ]
}

fn divider(grid: Grid, divider: Divider, class: &'static str, label: &'static str) -> impl IntoView {
    let (element, is_across) = (NodeRef::<Div>::new(), divider == Divider::Across);
    // From the pointer to the divider, so that it does not jump when it is grasped.
    let grip = StoredValue::new(None::<f64>);
    let fraction = move |event: &PointerEvent| {
        let frame = element.get_untracked()?.parent_element()?.get_bounding_client_rect();
        Some(match is_across {
            true => (f64::from(event.client_y()) - frame.top()) / frame.height(),
            false => (f64::from(event.client_x()) - frame.left()) / frame.width(),
        })
    };
    let on_press = move |event: PointerEvent| {
        if let (0, Some(element), Some(at)) = (event.button(), element.get_untracked(), fraction(&event)) {
            event.prevent_default();
            // Without the capture, a drag only ends early.
            let _ = element.set_pointer_capture(event.pointer_id());
            grip.set_value(Some(grid.dividers.get_untracked().at(divider) - at));
        }
    };
    let on_move = move |event: PointerEvent| match (event.buttons(), grip.get_value(), fraction(&event)) {
        (1.., Some(grip), Some(at)) => grid.drag(divider, at + grip),
        _ => grip.set_value(None),
    };
    let on_key = move |event: KeyboardEvent| {
        let moved = grid.dividers.get_untracked().after_key(divider, &event.key());
        if let Some(moved) = moved.filter(|_| !browser::has_modifier(&event)) {
            event.prevent_default();
            grid.set(moved);
        }
    };
    view! {
        <div
            class=format!("divider {class}")
            role="separator"
            tabindex="0"
            title="Drag to resize; a double click resets"
            aria-label=label
            aria-orientation=if is_across { "horizontal" } else { "vertical" }
            aria-valuenow=move || (grid.dividers.get().at(divider) * 100.0).round()
            node_ref=element
            on:pointerdown=on_press
            on:pointermove=on_move
            on:pointerup=move |_| grip.set_value(None)
            on:dblclick=move |_| grid.reset(divider)
            on:keydown=on_key
        ></div>
    }
}

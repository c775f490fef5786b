//! The graph of the steps around the selection.

mod canvas;
mod shapes;

use eoscope_web::graph::{Action, Drawing, Gesture, Point, export};
use eoscope_web::wire::Content;
use leptos::ev;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

pub use self::canvas::Canvas;
use super::parts::{Icon, PaneHead, Tool};
use crate::browser;
use crate::state::{App, Pane};

const ZOOM_STEP: f64 = 1.25;

/// What can be done to the selected step: the label, the key and the action.
type Command = (&'static str, &'static str, fn(usize) -> Action);

const COMMANDS: [Command; 6] = [
    ("Premises", "p", Action::UnfoldPremises),
    ("Uses", "u", Action::UnfoldUses),
    ("Fold subproof", "f", Action::FoldSubproof),
    ("Fold scope", "s", Action::FoldScope),
    ("Path to conclusion", "c", Action::PathToConclusion),
    ("Reset", "r", Action::Open),
];

#[component]
pub fn GraphPane(app: App) -> impl IntoView {
    let element = NodeRef::<Div>::new();
    let canvas = Canvas::new(app, browser::size_of(element));
    let gesture = StoredValue::new(Gesture::default());
    let within = move |event: &MouseEvent| {
        let corner = element.get_untracked().map(|element| element.get_bounding_client_rect());
        let (left, top) = corner.map_or((0.0, 0.0), |corner| (corner.left(), corner.top()));
        Point { x: f64::from(event.client_x()) - left, y: f64::from(event.client_y()) - top }
    };
    // On the window, so that a drag goes on outside the pane.
    window_event_listener(ev::pointermove, move |event| {
        if event.buttons() != 0 {
            let moved = gesture.write_value().moved(
                event.pointer_id(),
                within(&event),
                canvas.camera.get_untracked(),
            );
            moved.into_iter().for_each(|camera| canvas.camera.set(camera));
        }
    });
    window_event_listener(ev::pointerup, move |event| gesture.write_value().release(event.pointer_id()));
    window_event_listener(ev::pointercancel, move |event| gesture.write_value().release(event.pointer_id()));
    let on_press = move |event: PointerEvent| {
        if event.button() == 0 {
            gesture.write_value().press(event.pointer_id(), within(&event));
        }
    };
    let on_wheel = move |event: WheelEvent| {
        event.prevent_default();
        let pixels =
            event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        canvas
            .camera
            .update(|camera| *camera = camera.zoomed(ZOOM_STEP.powf(-pixels / 120.0), within(&event)));
    };
    let save = move |name, write: fn(&Drawing) -> String| {
        move |_| browser::download(name, &Content::new(write(&canvas.drawing.read_untracked()).as_bytes()))
    };
    let is_blank = move || canvas.drawing.with(|drawing| drawing.nodes.is_empty());
    let command = move |(label, key, action): Command| {
        view! {
            <button
                title=format!("Key: {key}")
                disabled=move || !canvas.allows(action)
                on:click=move |_| canvas.act_on_selection(action)
            >
                {label}
            </button>
        }
    };
    view! {
        <section class="pane graph" aria-label="Graph">
            <PaneHead app pane=Pane::Graph>
                <button
                    title="Save the graph as SVG"
                    disabled=is_blank
                    on:click=save("proof.svg", export::svg)
                >
                    "SVG"
                </button>
                <button
                    title="Save the graph for Graphviz"
                    disabled=is_blank
                    on:click=save("proof.dot", export::dot)
                >
                    "DOT"
                </button>
            </PaneHead>
            <div class="commands" role="group" aria-label="Around the selected step">
                {COMMANDS.map(command)}
                <button
                    class="chip"
                    title="Show only the entries of the outline"
                    hidden=move || app.is_sat.get()
                    aria-pressed=move || canvas.is_of_outline.get().to_string()
                    on:click=move |_| canvas.toggle_outline()
                >
                    "Entries only"
                </button>
            </div>
            <div
                class="canvas"
                tabindex="0"
                role="application"
                aria-label="Proof graph. The arrow keys move between steps."
                node_ref=element
                on:pointerdown=on_press
                on:wheel=on_wheel
                on:keydown=move |event| on_key(canvas, &event)
            >
                <svg>
                    <g class="world" transform=move || canvas.camera.get().transform()>
                        <shapes::Shapes canvas gesture />
                    </g>
                </svg>
            </div>
            <div class="zoom">
                <Tool icon=Icon::Plus label="Zoom in (+)" on:click=move |_| canvas.zoom(ZOOM_STEP) />
                <Tool icon=Icon::Minus label="Zoom out (-)" on:click=move |_| canvas.zoom(1.0 / ZOOM_STEP) />
                <Tool icon=Icon::Fit label="Fit (0)" on:click=move |_| canvas.fit() />
            </div>
        </section>
    }
}

fn on_key(canvas: Canvas, event: &KeyboardEvent) {
    match event.key().as_str() {
        _ if browser::has_modifier(event) => return,
        "ArrowUp" => canvas.walk(Point { x: 0.0, y: -1.0 }),
        "ArrowDown" => canvas.walk(Point { x: 0.0, y: 1.0 }),
        "ArrowLeft" => canvas.walk(Point { x: -1.0, y: 0.0 }),
        "ArrowRight" => canvas.walk(Point { x: 1.0, y: 0.0 }),
        "+" | "=" => canvas.zoom(ZOOM_STEP),
        "-" => canvas.zoom(1.0 / ZOOM_STEP),
        "0" => canvas.fit(),
        key => match COMMANDS.iter().find(|command| command.1 == key) {
            Some(command) => canvas.act_on_selection(command.2),
            None => return,
        },
    }
    event.prevent_default();
}

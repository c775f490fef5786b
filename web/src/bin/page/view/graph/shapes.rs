//! The boxes and edges of the graph. A box that the next drawing has too is moved, and not built again.

use eoscope_web::graph::{Action, Edge, Gesture, NODE_HEIGHT, NODE_WIDTH, Node, Point};
use eoscope_web::words;
use leptos::prelude::*;

use super::Canvas;

#[component]
pub fn Shapes(canvas: Canvas, gesture: StoredValue<Gesture>) -> impl IntoView {
    let edges = move || {
        let strokes = canvas.drawing.read().strokes(canvas.app.selected.get());
        strokes.into_iter().map(|(class, path)| view! { <path class=class d=path /> }).collect_view()
    };
    let labels = move || canvas.drawing.read().edges.iter().filter_map(label).collect_view();
    let looks = |node: &Node| {
        let hidden = (node.hidden_premises, node.hidden_uses, node.folded);
        (node.row.index, node.row.used, words::describe(&node.row.step), hidden)
    };
    view! {
        <g>{edges}</g>
        <g>{labels}</g>
        <g>
            <For
                each=move || canvas.drawing.read().nodes.clone()
                key=looks
                children=move |shape| node(&shape, canvas, gesture)
            />
        </g>
    }
}

fn label(edge: &Edge) -> Option<impl IntoView + use<>> {
    let Point { x, y } = edge.middle;
    edge.label().map(|label| view! { <text class="edge-label" x=x y=y>{label}</text> })
}

fn node(node: &Node, canvas: Canvas, gesture: StoredValue<Gesture>) -> impl IntoView + use<> {
    let (index, app) = (node.row.index, canvas.app);
    let is_click = move || !gesture.read_value().is_drag();
    let handle = move |class: &'static str, y: f64, label: String, tip: String, action: Action| {
        let (x, width) = (NODE_WIDTH / 2.0, 16.0 + 6.5 * label.chars().count() as f64);
        view! {
            <g
                class=class
                on:click=move |_| {
                    if is_click() {
                        canvas.act(action)
                    }
                }
            >
                {leptos::svg::title().child(tip)}
                <rect x=x - width / 2.0 y=y - 9.0 width=width height="18" />
                <text x=x y=y + 4.0>
                    {label}
                </text>
            </g>
        }
    };
    let above = (node.hidden_premises > 0).then(|| {
        let label = match node.folded {
            Some(steps) => format!("▲ scope of {}", words::number(steps)),
            None => format!("▲ {}", words::number(node.hidden_premises)),
        };
        let tip = format!("Unfold: {}", words::count(node.hidden_premises, "hidden premise"));
        handle("handle premises", -4.0, label, tip, Action::UnfoldPremises(index))
    });
    let below = (node.hidden_uses > 0).then(|| {
        let tip = format!("Unfold: {}", words::count(node.hidden_uses, "hidden use"));
        let label = format!("▽ {}", words::number(node.hidden_uses));
        handle("handle uses", NODE_HEIGHT + 4.0, label, tip, Action::UnfoldUses(index))
    });
    let style =
        format!("node {}{}", words::status(&node.row.step), if node.row.used { "" } else { " unused" });
    let corner = move || {
        let Point { x, y } = canvas.drawing.read().node(index)?.centre;
        Some(format!("translate({} {})", x - NODE_WIDTH / 2.0, y - NODE_HEIGHT / 2.0))
    };
    view! {
        <g
            class=move || {
                format!("{style}{}", if app.selected.get() == Some(index) { " selected" } else { "" })
            }
            data-step=node.row.step.id.clone()
            transform=corner
            on:click=move |_| {
                if is_click() {
                    app.select(index)
                }
            }
        >
            {leptos::svg::title().child(words::describe(&node.row.step))}
            <rect class="halo" x="-4" y="-4" width=NODE_WIDTH + 8.0 height=NODE_HEIGHT + 8.0 rx="11" />
            <rect class="box" width=NODE_WIDTH height=NODE_HEIGHT rx="7" />
            <text class="heading" x="8" y="20">
                {node.heading()}
            </text>
            <text x="8" y="37">
                {node.formula()}
            </text>
            {above}
            {below}
        </g>
    }
}

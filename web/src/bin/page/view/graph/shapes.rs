//! The boxes and edges of the graph.

use eoscope_web::graph::{Action, Edge, Gesture, NODE_HEIGHT, NODE_WIDTH, Node};
use eoscope_web::words;
use leptos::prelude::*;

use super::Canvas;

#[component]
pub fn Shapes(canvas: Canvas, gesture: StoredValue<Gesture>) -> impl IntoView {
    let selected = canvas.app.selected;
    let edges = move || canvas.drawing.read().edges.iter().map(|shape| edge(shape, selected)).collect_view();
    let nodes =
        move || canvas.drawing.read().nodes.iter().map(|shape| node(shape, canvas, gesture)).collect_view();
    view! {
        <g>{edges}</g>
        <g>{nodes}</g>
    }
}

fn edge(edge: &Edge, selected: RwSignal<Option<usize>>) -> impl IntoView + use<> {
    let (link, style) = (edge.link, edge.style());
    let class = move || {
        let is_near = selected.get().is_some_and(|step| step == link.from || step == link.to);
        format!(
            "edge {style}{}{}",
            if link.on_path { " on-path" } else { "" },
            if is_near { " near" } else { "" }
        )
    };
    let middle = edge.middle;
    view! {
        <path class=class d=edge.path.clone() />
        {edge
            .label()
            .map(|label| {
                view! {
                    <text class="edge-label" x=middle.x y=middle.y>
                        {label}
                    </text>
                }
            })}
    }
}

fn node(node: &Node, canvas: Canvas, gesture: StoredValue<Gesture>) -> impl IntoView + use<> {
    let (index, app) = (node.row.index, canvas.app);
    let is_click = move || !gesture.read_value().is_drag();
    let handle = move |class: &'static str, y: f64, label: String, tip: String, action: Action| {
        let width = 16.0 + 6.5 * label.chars().count() as f64;
        view! {
            <g
                class=class
                transform=format!("translate({} {y})", NODE_WIDTH / 2.0)
                on:click=move |_| {
                    if is_click() {
                        canvas.act(action)
                    }
                }
            >
                {leptos::svg::title().child(tip)}
                <rect x=-width / 2.0 y="-9" width=width height="18" />
                <text y="4">{label}</text>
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
    view! {
        <g
            class=move || {
                format!("{style}{}", if app.selected.get() == Some(index) { " selected" } else { "" })
            }
            data-step=node.row.step.id.clone()
            transform=format!(
                "translate({} {})",
                node.centre.x - NODE_WIDTH / 2.0,
                node.centre.y - NODE_HEIGHT / 2.0,
            )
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

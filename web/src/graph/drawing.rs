//! The finished picture, which the page and both exports render.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::layout::layout;
use super::{Dag, Link, LinkKind, Point, View};
use crate::protocol::Row;
use crate::words;

pub const NODE_WIDTH: f64 = 176.0;
pub const NODE_HEIGHT: f64 = 48.0;
/// How many characters of a 12 px monospace font fit across a box.
const COLUMNS: usize = 22;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub row: Row,
    pub centre: Point,
    pub hidden_premises: usize,
    pub hidden_uses: usize,
    /// How many steps it stands for, if it closes a folded scope.
    pub folded: Option<usize>,
}

impl Node {
    /// The first line of the box: the mark of its status, its name and its rule.
    pub fn heading(&self) -> String {
        let step = &self.row.step;
        let name = words::clip(&step.id, COLUMNS / 2);
        words::clip(&format!("{} {name} {}", words::mark(step), words::rule(step)), COLUMNS)
    }

    /// The second line of the box.
    pub fn formula(&self) -> String {
        words::clip(words::conclusion(&self.row.step), COLUMNS)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub link: Link,
    /// The `d` of an SVG path.
    pub path: String,
    /// Where a label goes.
    pub middle: Point,
}

impl Edge {
    pub fn style(&self) -> &'static str {
        match self.link.kind {
            LinkKind::Premise => "premise",
            LinkKind::Discharge => "discharge",
            LinkKind::IntoScope | LinkKind::Skips(_) => "indirect",
        }
    }

    pub fn label(&self) -> Option<String> {
        match self.link.kind {
            LinkKind::Skips(steps) => Some(format!("{} between", words::count(steps, "step"))),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// In the order of the proof.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub size: Point,
}

impl Drawing {
    /// Whether it hides nothing that its steps are linked to.
    pub fn is_whole(&self) -> bool {
        self.nodes.iter().all(|node| node.hidden_premises + node.hidden_uses == 0)
    }

    pub fn new(dag: &Dag, view: &View, row: impl Fn(usize) -> Option<Row>) -> Self {
        let steps: Vec<_> = view.steps().collect();
        let place = |step| steps.partition_point(|&other| other < step);
        let links = view.links(dag);
        let ends: Vec<_> = links.iter().map(|link| (place(link.from), place(link.to))).collect();
        let layout = layout(steps.len(), &ends);
        let nodes = steps.iter().zip(&layout.centres).filter_map(|(&step, &centre)| {
            Some(Node {
                row: row(step)?,
                centre,
                hidden_premises: view.count_hidden(dag.premises(step)),
                hidden_uses: view.count_hidden_uses(dag, step),
                folded: dag.discharges(step).filter(|_| view.is_folded(step)).map(|push| step - push),
            })
        });
        let edges = links.into_iter().zip(ends).zip(&layout.bends).map(|((link, (from, to)), bends)| {
            let (from, to) = (layout.centres[from], layout.centres[to]);
            let middle = Point { x: (from.x + to.x) / 2.0, y: (from.y + to.y) / 2.0 };
            Edge { link, path: curve(from, bends, to), middle }
        });
        Self { nodes: nodes.collect(), edges: edges.collect(), size: layout.size }
    }

    pub fn node(&self, step: usize) -> Option<&Node> {
        self.nodes.binary_search_by_key(&step, |node| node.row.index).ok().map(|at| &self.nodes[at])
    }

    /// The edges as one SVG path for each look, with its classes. Those that stand out come last, to lie on top.
    pub fn strokes(&self, selected: Option<usize>) -> Vec<(String, String)> {
        let is_near = |link: Link| selected == Some(link.from) || selected == Some(link.to);
        let emphasis = |link: Link| match link.on_path {
            true => " on-path",
            false if is_near(link) => " near",
            false => "",
        };
        let mut strokes: Vec<(String, String)> = Vec::new();
        for layer in ["", " near", " on-path"] {
            for edge in self.edges.iter().filter(|edge| emphasis(edge.link) == layer) {
                let class = format!("edge {}{layer}", edge.style());
                match strokes.iter_mut().find(|stroke| stroke.0 == class) {
                    Some((_, path)) => path.push_str(&edge.path),
                    None => strokes.push((class, edge.path.clone())),
                }
            }
        }
        strokes
    }

    /// Where the box nearest to `focus` that an earlier drawing also has was then, and where it is now.
    pub fn anchor(&self, earlier: &Self, focus: Point) -> Option<(Point, Point)> {
        let common =
            self.nodes.iter().filter_map(|node| Some((earlier.node(node.row.index)?.centre, node.centre)));
        common.min_by(|a, b| a.1.distance(focus).total_cmp(&b.1.distance(focus)))
    }

    /// Where an arrow key leads from a step: along an edge when up or down, along the layer otherwise.
    pub fn towards(&self, step: usize, direction: Point) -> Option<usize> {
        let here = self.node(step)?.centre;
        let joined = |other| {
            let ends = (step.min(other), step.max(other));
            self.edges.iter().any(|edge| (edge.link.from, edge.link.to) == ends)
        };
        let distance = |node: &Node| node.centre.distance(here);
        let ahead = self.nodes.iter().filter(|node| {
            if direction.y == 0.0 {
                node.centre.y == here.y && (node.centre.x - here.x) * direction.x > 0.0
            } else {
                (node.centre.y - here.y) * direction.y > 0.0 && joined(node.row.index)
            }
        });
        ahead.min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|node| node.row.index)
    }
}

/// Curves only in the gaps between layers, and runs straight through a layer, clear of its boxes.
fn curve(from: Point, bends: &[Point], to: Point) -> String {
    let half = NODE_HEIGHT / 2.0;
    // Edges that meet at a box fan out a little, so that each can be followed.
    let lean = |centre: Point, next: Point| {
        let x = centre.x + ((next.x - centre.x) / 8.0).clamp(-NODE_WIDTH / 3.0, NODE_WIDTH / 3.0).round();
        Point { x, ..centre }
    };
    let mut at = lean(from, *bends.first().unwrap_or(&to));
    let end = lean(to, *bends.last().unwrap_or(&from));
    let mut path = format!("M{} {}", at.x, at.y + half);
    for &next in bends.iter().chain([&end]) {
        let between = (at.y + next.y) / 2.0;
        let _ = write!(path, "C{} {between} {} {between} {} {}", at.x, next.x, next.x, next.y - half);
        if next != end {
            let _ = write!(path, "v{NODE_HEIGHT}");
        }
        at = next;
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_of_one_look_are_one_path_and_those_at_the_selection_lie_on_top() {
        let dag = Dag::chain(4);
        let mut view = View::default();
        view.apply(&dag, crate::graph::Action::Open(3));
        let drawing = Drawing::new(&dag, &view, |_| None);
        let [first, second, third] = [0, 1, 2].map(|edge| drawing.edges[edge].path.clone());
        assert_eq!(
            drawing.strokes(Some(0)),
            [("edge premise".to_owned(), second + &third), ("edge premise near".to_owned(), first)]
        );
    }
}

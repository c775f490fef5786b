//! A drawing as a file. Whatever came from the proof is escaped, so it stays text in any viewer.

use super::{Drawing, Edge, NODE_HEIGHT, NODE_WIDTH, Node};
use crate::words;

const STYLE: &str = "text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1c2330}\
.note{font-size:11px;text-anchor:middle;paint-order:stroke;stroke:#fff;stroke-width:4}\
path{fill:none;stroke:#7d8799;stroke-width:1.3}.discharge{stroke-dasharray:6 4}\
.indirect{stroke-dasharray:2 4}.on-path{stroke:#3350c9;stroke-width:3}rect{stroke:#7d8799}\
rect.failed{stroke:#b3261e;stroke-width:2.5}rect.blocked{stroke-dasharray:4 3}";

fn fill(node: &Node) -> &'static str {
    match words::status(&node.row.step) {
        "failed" => "#fdeceb",
        "trusted" => "#fdf3dc",
        "assumed" => "#edf1fd",
        _ => "#ffffff",
    }
}

/// What is hidden above the box and below it.
fn notes(node: &Node) -> [Option<String>; 2] {
    let note = |arrow, hidden, noun| (hidden > 0).then(|| format!("{arrow} {}", words::count(hidden, noun)));
    let folded = node.folded.map(|steps| format!("▲ scope of {}", words::count(steps, "step")));
    [folded.or(note('▲', node.hidden_premises, "hidden premise")), note('▽', node.hidden_uses, "hidden use")]
}

pub fn svg(drawing: &Drawing) -> String {
    let (width, height) = (drawing.size.x, drawing.size.y);
    let edges: String = drawing.edges.iter().map(svg_edge).collect();
    let nodes: String = drawing.nodes.iter().map(svg_node).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" style=\"background:#fff\">\n<style>{STYLE}</style>\n{edges}{nodes}</svg>\n"
    )
}

fn svg_note(x: f64, y: f64, text: Option<String>) -> String {
    text.map_or_else(String::new, |text| {
        format!("<text class=\"note\" x=\"{x}\" y=\"{y}\">{}</text>", xml(&text))
    })
}

fn svg_edge(edge: &Edge) -> String {
    let on_path = if edge.link.on_path { " on-path" } else { "" };
    let label = svg_note(edge.middle.x, edge.middle.y, edge.label());
    format!("<path class=\"{}{on_path}\" d=\"{}\"/>{label}\n", edge.style(), edge.path)
}

fn svg_node(node: &Node) -> String {
    let [above, below] = notes(node);
    format!(
        "<g transform=\"translate({} {})\"><title>{}</title>\
         <rect class=\"{}\" fill=\"{}\" width=\"{NODE_WIDTH}\" height=\"{NODE_HEIGHT}\" rx=\"7\"/>\
         <text x=\"8\" y=\"19\" font-weight=\"bold\">{}</text><text x=\"8\" y=\"38\">{}</text>{}{}</g>\n",
        node.centre.x - NODE_WIDTH / 2.0,
        node.centre.y - NODE_HEIGHT / 2.0,
        xml(&words::describe(&node.row.step)),
        words::status(&node.row.step),
        fill(node),
        xml(&node.heading()),
        xml(&node.formula()),
        svg_note(NODE_WIDTH / 2.0, -6.0, above),
        svg_note(NODE_WIDTH / 2.0, NODE_HEIGHT + 14.0, below),
    )
}

pub fn dot(drawing: &Drawing) -> String {
    let nodes: String = drawing.nodes.iter().map(dot_node).collect();
    let edges: String = drawing.edges.iter().map(dot_edge).collect();
    format!(
        "digraph proof {{\n  node [shape=box style=\"rounded,filled\" fontname=monospace]\n{nodes}{edges}}}\n"
    )
}

fn dot_node(node: &Node) -> String {
    let step = &node.row.step;
    let [above, below] = notes(node);
    let heading = format!("{} {} {}", words::mark(step), step.id, words::rule(step));
    let lines = [above, Some(heading), Some(words::clip(words::conclusion(step), 80)), below];
    let label: Vec<_> = lines.iter().flatten().map(|line| dot_text(line)).collect();
    format!("  n{} [label=\"{}\" fillcolor=\"{}\"]\n", node.row.index, label.join("\\n"), fill(node))
}

fn dot_edge(edge: &Edge) -> String {
    let style = match edge.style() {
        "discharge" => "dashed",
        "indirect" => "dotted",
        _ => "solid",
    };
    let width = if edge.link.on_path { " penwidth=3" } else { "" };
    let label = edge.label().map_or_else(String::new, |label| format!(" label=\"{label}\""));
    format!("  n{} -> n{} [style={style}{width}{label}]\n", edge.link.from, edge.link.to)
}

fn escaped(text: &str, escape: fn(char) -> Option<&'static str>) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match escape(character) {
            Some(replacement) => out.push_str(replacement),
            // XML has no way at all to write most of these.
            None if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => out.push(' '),
            None => out.push(character),
        }
    }
    out
}

fn xml(text: &str) -> String {
    escaped(text, |character| match character {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        _ => None,
    })
}

/// Graphviz reads entities even in a quoted label, hence the ampersand.
fn dot_text(text: &str) -> String {
    escaped(text, |character| match character {
        '"' => Some("\\\""),
        '\\' => Some("\\\\"),
        '&' => Some("&amp;"),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(xml("</text><a>&amp;\u{1}"), "&lt;/text&gt;&lt;a&gt;&amp;amp; ");
    }

    #[test]
    fn a_name_cannot_end_its_label() {
        assert_eq!(dot_text("\\\"] URL=\"x\n\\N&lt;"), r#"\\\"] URL=\"x \\N&amp;lt;"#);
    }
}

//! Highlighting, as the protocol's semantic tokens.

use eoscope_core::HighlightKind;
use serde_json::{Value, json};

use super::View;
use super::positions::units;

/// Only the protocol's own types are used, since every theme has colours for those.
const TYPES: [(HighlightKind, &str); 12] = [
    (HighlightKind::Comment, "comment"),
    (HighlightKind::Command, "keyword"),
    (HighlightKind::Attribute, "property"),
    (HighlightKind::Number, "number"),
    (HighlightKind::String, "string"),
    (HighlightKind::Operator, "macro"),
    (HighlightKind::Parameter, "parameter"),
    (HighlightKind::Program, "function"),
    (HighlightKind::Rule, "method"),
    (HighlightKind::Step, "variable"),
    (HighlightKind::Sort, "type"),
    (HighlightKind::Symbol, "enumMember"),
];

pub fn capability() -> Value {
    json!({ "legend": { "tokenTypes": TYPES.map(|(_, name)| name), "tokenModifiers": [] }, "full": true })
}

/// Five numbers for each token, the first two relative to the token before. No token may span lines.
pub fn all(view: &View<'_>, _: &Value) -> Option<Value> {
    let bytes = view.source.bytes();
    let mut lines = (0..).map_while(|number| Some((number, view.source.line(number + 1)?))).peekable();
    let (mut data, mut previous) = (Vec::new(), (0, 0));
    for highlight in view.analysis.highlights(view.source.name()) {
        let Some(ty) = TYPES.iter().position(|(kind, _)| *kind == highlight.kind) else { continue };
        while let Some((number, line)) = lines.peek().cloned() {
            let part = highlight.range.start.max(line.start)..highlight.range.end.min(line.end);
            if !part.is_empty() {
                let column = units(&bytes[previous.1.max(line.start)..part.start]);
                data.extend([(number - previous.0) as usize, column, units(&bytes[part.clone()]), ty, 0]);
                previous = (number, part.start);
            }
            if highlight.range.end <= line.end {
                break;
            }
            lines.next();
        }
    }
    Some(json!({ "data": data }))
}

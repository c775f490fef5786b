//! Highlighting, as the protocol's semantic tokens.

use eoscope_core::HighlightKind;
use serde_json::{Value, json};

use super::View;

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
    let units = |text: &[u8]| String::from_utf8_lossy(text).encode_utf16().count();
    let (mut data, mut previous) = (Vec::new(), 0);
    for highlight in view.analysis.highlights(view.source.name()) {
        let Some(ty) = TYPES.iter().position(|(kind, _)| *kind == highlight.kind) else { continue };
        let mut start = highlight.range.start;
        for line in bytes[highlight.range].split(|&byte| byte == b'\n') {
            let length = units(line.strip_suffix(b"\r").unwrap_or(line));
            if length > 0 {
                let mut between = bytes[previous..start].rsplit(|&byte| byte == b'\n');
                let column = between.next().map_or(0, units);
                data.extend([between.count(), column, length, ty, 0]);
                previous = start;
            }
            start += line.len() + 1;
        }
    }
    Some(json!({ "data": data }))
}

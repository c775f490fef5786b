//! What the core says about a document, in the shapes of the protocol.

use eoscope_core::{CompletionKind, Finding, Location, Severity};
use serde_json::{Value, json};

use super::{View, positions, scratchpad};
use crate::render;

impl View<'_> {
    pub fn offset(&self, position: &Value) -> Option<usize> {
        positions::offset(self.source, position)
    }

    fn range(&self, location: &Location) -> Value {
        positions::range(self.source, location)
    }

    pub fn diagnostics(&self) -> Vec<Value> {
        let (own, others): (Vec<_>, Vec<_>) =
            self.findings.iter().partition(|finding| finding.location.file == self.source.name());
        // What a failed command of an included file declares is missing here, so this must not look clean.
        let failures = &self.analysis.proof().report().failures;
        let blocker =
            others.first().filter(|it| failures.iter().any(|failure| failure.location == it.location));
        let blocker = blocker.filter(|_| self.is_top).map(|finding| {
            let (start, place) = (json!({ "line": 0, "character": 0 }), render::place(&finding.location));
            let message = format!("{place}: {}", finding.message);
            json!({ "range": { "start": start, "end": start }, "severity": 1, "source": "eoscope", "message": message })
        });
        own.into_iter().map(|finding| self.diagnostic(finding)).chain(blocker).collect()
    }

    fn diagnostic(&self, finding: &Finding) -> Value {
        json!({
            "range": self.range(&finding.location),
            "severity": if finding.severity == Severity::Error { 1 } else { 2 },
            "code": finding.code,
            "source": "eoscope",
            "message": format!("{}\n{}", finding.message, finding.explanation).trim_end(),
        })
    }
}

pub fn hover(view: &View<'_>, params: &Value) -> Option<Value> {
    let hover = view.analysis.hover(view.source.name(), view.offset(&params["position"])?)?;
    let parts = [
        hover.rule,
        hover.ty.map(|ty| format!("type: {ty}")),
        hover.desugared.map(|term| format!("desugared: {term}")),
        Some(hover.comment).filter(|comment| !comment.is_empty()),
    ];
    let text = parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n");
    Some(json!({ "contents": { "kind": "plaintext", "value": text }, "range": view.range(&hover.location) }))
}

pub fn definition(view: &View<'_>, params: &Value) -> Option<Value> {
    let place = view.analysis.definition(view.source.name(), view.offset(&params["position"])?)?;
    let uri = match place.file == view.source.name() {
        true => params["textDocument"]["uri"].clone(),
        // A built-in signature has no file to open.
        false => {
            json!(positions::uri(std::path::absolute(&place.file).ok().filter(|it| it.is_file())?.to_str()?))
        }
    };
    let source = view.analysis.proof().source(&place.file)?;
    Some(json!({ "uri": uri, "range": positions::range(source, &place) }))
}

pub fn completion(view: &View<'_>, params: &Value) -> Option<Value> {
    let (position, offset) = (&params["position"], view.offset(&params["position"])?);
    // Editors end a word at `:`, `$` or `-`, so the text to replace is spelled out.
    let before = String::from_utf8_lossy(&view.source.bytes()[..offset]);
    let word = before.rsplit(|it: char| it.is_ascii_whitespace() || "()".contains(it)).next()?;
    let column = position["character"].as_u64()?.saturating_sub(word.encode_utf16().count() as u64);
    let range = json!({ "start": { "line": position["line"], "character": column }, "end": position });
    let items = view.analysis.completions(view.source.name(), offset).into_iter().map(|it| {
        let kind = match it.kind {
            CompletionKind::Rule => 2,
            CompletionKind::Program => 3,
            CompletionKind::Parameter => 6,
            CompletionKind::Operator => 24,
            _ => 21,
        };
        json!({ "label": it.name, "kind": kind, "detail": it.ty, "textEdit": { "range": range, "newText": it.name } })
    });
    Some(items.collect())
}

pub fn code_actions(view: &View<'_>, params: &Value) -> Option<Value> {
    let (first, last) =
        (params["range"]["start"]["line"].as_u64()?, params["range"]["end"]["line"].as_u64()?);
    let uri = params["textDocument"]["uri"].as_str()?;
    let action = |finding: &Finding| {
        let (place, fix) = (&finding.location, finding.fix.as_ref()?);
        let is_near = u64::from(place.line) <= last.saturating_add(1) && first < u64::from(place.end_line);
        (is_near && fix.location.file == view.source.name()).then(|| {
            let edit = json!({ "range": view.range(&fix.location), "newText": fix.replacement });
            json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": [view.diagnostic(finding)],
                "edit": { "changes": { uri: [edit] } },
            })
        })
    };
    Some(view.findings.iter().filter_map(action).chain(scratchpad::action(view, params)).collect())
}

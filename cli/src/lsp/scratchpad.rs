//! The command that evaluates a term under a document's signature, and shows the steps.

use eoscope_core::{Call, Proof};
use serde_json::{Value, json};

use super::View;

pub const COMMAND: &str = "eoscope.evaluate";
/// Calls that one answer steps into. Any other is reached by its path.
const MAX_STEPS: usize = 40;

/// A code action for the selection or, without one, for the application or the name at the cursor.
pub fn action(view: &View<'_>, params: &Value) -> Option<Value> {
    let (start, end) = (view.offset(&params["range"]["start"])?, view.offset(&params["range"]["end"])?);
    let range = if start < end { start..end } else { view.analysis.term_at(view.source.name(), start)? };
    let term = String::from_utf8_lossy(view.source.bytes().get(range)?);
    view.analysis.evaluate(&term).ok()?;
    let arguments = json!([params["textDocument"]["uri"], term]);
    let command = json!({ "title": "evaluate", "command": COMMAND, "arguments": arguments });
    Some(json!({ "title": "evaluate this term, with its steps", "command": command }))
}

/// The arguments are the document, the term and, to begin further down, the `path` of a step.
pub fn evaluate(view: &View<'_>, arguments: &Value) -> Result<Value, String> {
    let evaluation = view.analysis.evaluate(arguments[1].as_str().ok_or("no term is given")?)?;
    let (proof, ty) = (view.analysis.proof(), evaluation.ty.map(|ty| ty.text));
    let mut text =
        format!("{}: {}", if evaluation.is_stuck { "stuck at" } else { "value" }, evaluation.result);
    text.extend(ty.iter().map(|ty| format!("\ntype: {ty}")));

    let mut pending = numbered(&[], evaluation.calls);
    let start: Option<Vec<usize>> =
        serde_json::from_value(arguments[2].clone()).map_err(|_| "a path is a list of numbers")?;
    for (depth, index) in start.iter().flatten().enumerate() {
        let (path, call) =
            pending.into_iter().find(|(path, _)| path[depth] == *index).ok_or("no step has this path")?;
        pending = match Some(&path) == start.as_ref() {
            true => vec![(path, call)],
            false => numbered(&path, call.inside.and_then(|it| proof.unfold(it)).unwrap_or_default().calls),
        };
    }
    let mut steps = Vec::new();
    while steps.len() < MAX_STEPS
        && let Some((path, call)) = pending.pop()
    {
        let (step, inner) = step(proof, &path, &call, &mut text);
        steps.push(step);
        pending.extend(numbered(&path, inner));
    }
    let omitted: Vec<_> = pending.into_iter().rev().map(|(path, _)| path).collect();
    text.extend((!omitted.is_empty()).then_some("\n… and further calls"));
    Ok(json!({
        "value": evaluation.result.text, "isStuck": evaluation.is_stuck, "type": ty,
        "steps": steps, "omitted": omitted, "text": text,
    }))
}

/// Each call with its path, the first last.
fn numbered(parent: &[usize], calls: Vec<Call>) -> Vec<(Vec<usize>, Call)> {
    calls.into_iter().enumerate().rev().map(|(index, call)| ([parent, &[index]].concat(), call)).collect()
}

/// Describes a call, also in `text`, and gives the calls that it makes.
fn step(proof: &Proof, path: &[usize], call: &Call, text: &mut String) -> (Value, Vec<Call>) {
    let unfolding = call.inside.and_then(|it| proof.unfold(it)).unwrap_or_default();
    let result = call.result.as_ref().map(|result| &result.text);
    let case = unfolding.case.map(|(pattern, body)| format!("{pattern} ⇒ {body}"));
    let missed: Vec<String> =
        unfolding.missed.iter().map(|it| format!("{}: {}", it.pattern, it.reason)).collect();
    let indent = "  ".repeat(path.len().min(MAX_STEPS) - 1);
    *text +=
        &format!("\n{indent}{} {}", call.call, result.map_or("is stuck".to_owned(), |it| format!("= {it}")));
    match &case {
        Some(case) => *text += &format!(", by {case}"),
        None => text.extend(missed.iter().map(|miss| format!("\n{indent}  not {miss}"))),
    }
    let bindings: Vec<_> = unfolding.substitution.iter().map(|it| [&it.param, &it.value.text]).collect();
    let step = json!({
        "path": path, "call": call.call.text, "result": result, "case": case,
        "bindings": bindings, "missed": missed,
    });
    (step, unfolding.calls)
}

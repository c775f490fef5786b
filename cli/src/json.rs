//! The objects that `--json` prints. Their fields are a promise, so they are spelled out here and do not
//! follow the core's types.

use eoscope_core::{Call, Counterexample, Explanation, Failure, Location, MarkKind, Proof, TermText};
use serde_json::{Value, json};

use crate::render;

pub fn report(file: &str, proof: &Proof, has_conclusions: bool) -> Value {
    let report = proof.report();
    let mut object = json!({
        "file": file,
        "verdict": report.verdict.as_str(),
        "signature": report.signature,
        "established": report.established,
        "claim": report.claim,
        "proved_queries": report.proved_queries,
        "unproved_queries": report.unproved_queries,
        "own_rules": report.has_own_rules,
        "steps": report.steps,
        "failures": report.failures.iter().enumerate().map(|(index, it)| failure(proof, index, it)).collect::<Value>(),
        "trusted": (0..report.trusted.len()).map(|number| trusted(proof, number)).collect::<Value>(),
        "warnings": each(&report.warnings, |it| placed(json!({"message": it.message}), Some(&it.location))),
    });
    if has_conclusions {
        object["conclusions"] = (0..proof.len()).map(|index| conclusion(proof, index)).collect();
    }
    object
}

fn trusted(proof: &Proof, number: usize) -> Value {
    let step = &proof.report().trusted[number];
    let fields = json!({
        "step": step.step,
        "comment": step.comment,
        "meaning": step.meaning,
        "needed": step.needed,
        "counterexample": render::against_trusted(proof, number).as_ref().map(counterexample),
    });
    placed(fields, Some(&step.location))
}

fn counterexample(found: &Counterexample) -> Value {
    each(&found.values, |(term, value)| json!({"term": term.text, "value": value.text}))
}

fn conclusion(proof: &Proof, index: usize) -> Value {
    json!({
        "step": proof.id(index),
        "kind": proof.kind(index),
        "rule": proof.rule(index),
        "status": proof.status(index),
        "premises": proof.premises(index),
        "discharges": proof.discharges(index),
        "term": proof.conclusion(index),
    })
}

pub fn unreadable(file: &str, message: &str) -> Value {
    let failure = json!({"step": null, "rule": null, "file": file, "line": 1, "column": 1, "kind": "include", "message": message});
    json!({"file": file, "verdict": "unknown", "signature": "none", "steps": 0, "failures": [failure], "trusted": [], "warnings": []})
}

fn failure(proof: &Proof, index: usize, failure: &Failure) -> Value {
    let searches = render::searches(proof.report().failures.len());
    let found =
        failure.index.filter(|_| index < searches).and_then(|step| proof.counterexample(step, searches));
    let fields = json!({
        "counterexample": found.as_ref().map(counterexample),
        "step": failure.step,
        "rule": failure.rule,
        "kind": failure.kind.as_str(),
        "message": failure.message,
        "explanation": proof.explain_failure(index).map(|it| explanation(proof, &it)),
    });
    placed(fields, Some(&failure.location))
}

fn explanation(proof: &Proof, explanation: &Explanation) -> Value {
    let rule = explanation.rule.and_then(|rule| proof.definition(rule));
    json!({
        "rule": rule.map(|rule| placed(json!({"source": rule.source}), Some(&rule.location))),
        "inputs": each(&explanation.inputs, |it| json!({"label": it.label, "pattern": term(&it.pattern), "actual": term(&it.actual)})),
        "substitution": each(&explanation.substitution, |it| json!({"param": it.param, "value": term(&it.value)})),
        "facts": each(&explanation.facts, |it| json!({"label": it.label, "term": term(&it.term)})),
        "calls": each(&explanation.calls, call),
        "chain": each(&explanation.chain, call),
        "omitted_calls": explanation.omitted_calls,
        "missed": each(&explanation.missed, |it| placed(json!({"pattern": term(&it.pattern), "reason": it.reason}), Some(&it.location))),
        "detail": explanation.detail,
        "resolution": each(&explanation.resolution, |it| {
            let [pivot, resolvent] = [&it.pivot, &it.resolvent].map(|it| it.as_ref().map(term));
            json!({"premise": it.premise, "clause": term(&it.clause), "pivot": pivot, "resolvent": resolvent})
        }),
        "suggestions": explanation.suggestions,
        "notes": each(&explanation.notes, |it| placed(json!({"text": it.text}), it.location.as_ref())),
    })
}

fn call(call: &Call) -> Value {
    json!({"call": term(&call.call), "result": call.result.as_ref().map(term)})
}

fn term(term: &TermText) -> Value {
    let highlights = term.marks.iter().filter(|mark| mark.kind == MarkKind::Highlight);
    json!({"text": term.text, "highlights": highlights.map(|mark| json!([mark.start, mark.end])).collect::<Value>()})
}

fn placed(mut object: Value, location: Option<&Location>) -> Value {
    if let Some(location) = location {
        object["file"] = json!(location.file);
        object["line"] = json!(location.line);
        object["column"] = json!(location.column);
        object["end_line"] = json!(location.end_line);
        object["end_column"] = json!(location.end_column);
    }
    object
}

fn each<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

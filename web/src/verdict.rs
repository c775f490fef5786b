//! What a finished check is said to mean.

use eoscope_core::Verdict;

use crate::protocol::Summary;
use crate::words::{count, duration, number};

/// The mark and the word.
pub fn title(verdict: Verdict) -> (&'static str, &'static str) {
    match verdict {
        Verdict::Correct => ("✓", "Correct"),
        Verdict::Incomplete => ("?", "Incomplete"),
        Verdict::Rejected => ("✗", "Rejected"),
        _ => ("!", "No verdict"),
    }
}

pub fn meaning(summary: &Summary) -> String {
    let counts = summary.counts;
    match (summary.verdict, summary.failure_count, counts.blocked) {
        (Verdict::Correct, ..) if summary.steps == 0 => {
            "The text is well formed, but has no steps.".to_owned()
        }
        (Verdict::Correct, ..) => "Every step follows by its rule.".to_owned(),
        (Verdict::Incomplete, ..) => {
            let needed =
                if counts.used_trusted == 0 { "none".to_owned() } else { number(counts.used_trusted) };
            format!("{} taken on trust; the conclusion rests on {needed}.", count(counts.trusted, "step"))
        }
        (Verdict::Rejected, failures, 0) => format!("{}.", count(failures, "failure")),
        (Verdict::Rejected, failures, blocked) => {
            format!(
                "{}, and {} that could not be checked.",
                count(failures, "failure"),
                count(blocked, "step")
            )
        }
        _ => "A limit was reached before the check could finish.".to_owned(),
    }
}

pub fn facts(summary: &Summary) -> String {
    let (steps, time) = (count(summary.steps, "step"), duration(summary.millis));
    format!("{steps} · {time} · signature: {}", summary.signature)
}

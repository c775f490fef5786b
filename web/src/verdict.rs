//! What the end of a check is said to mean.

use eoscope_core::{FailureKind, Verdict};

use crate::protocol::{Counts, Summary};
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
    // The page names the signature beside the claim.
    let claim = summary.claim.split(" The rules are ").next().unwrap_or_default();
    match summary.verdict {
        _ if summary.overview.is_some() => summary.claim.clone(),
        Verdict::Correct => claim.to_owned(),
        Verdict::Incomplete if counts.trusted == 0 => claim.to_owned(),
        Verdict::Incomplete => {
            let needed =
                if counts.used_trusted == 0 { "none".to_owned() } else { number(counts.used_trusted) };
            let trusted = count(counts.trusted, "step");
            format!("{trusted} taken on trust; the conclusion rests on {needed}. {claim}")
        }
        Verdict::Rejected => {
            let failures = count(summary.failure_count, "failure");
            let place = match summary.failure_count.saturating_sub(counts.failed) {
                0 => String::new(),
                _ if counts.failed == 0 => " outside the steps".to_owned(),
                outside => format!(" ({} outside the steps)", number(outside)),
            };
            match counts.blocked {
                0 => format!("{failures}{place}."),
                blocked => format!(
                    "{failures}{place}, and {} that could not be checked.",
                    count(blocked, "blocked step")
                ),
            }
        }
        _ => "A limit was reached before the check could finish.".to_owned(),
    }
}

pub fn facts(summary: &Summary) -> String {
    let Counts { all, steps, .. } = summary.counts;
    let rest = match all - steps {
        _ if summary.steps > steps => format!(" ({} listed)", number(steps)),
        0 => String::new(),
        given => {
            format!(" + {}", count(given, if summary.overview.is_some() { "input" } else { "assumption" }))
        }
    };
    format!("{}{rest} · {}", count(summary.steps_shown(), "step"), duration(summary.millis))
}

/// The length of the list, in the same two parts as in [`facts`].
pub fn all(Counts { all, steps, .. }: Counts) -> String {
    if all == steps { number(all) } else { format!("{} + {}", number(steps), number(all - steps)) }
}

pub fn is_custom(summary: &Summary) -> bool {
    summary.signature == "custom"
}

pub fn signature(summary: &Summary) -> String {
    match (summary.signature.as_str(), summary.signature_files.as_slice()) {
        (name, _) if summary.overview.is_some() => name.to_owned(),
        ("none", _) => "no signature".to_owned(),
        ("custom", []) => "⚠ custom signature, declared in the proof".to_owned(),
        ("custom", [file]) => format!("⚠ custom signature: {file}"),
        ("custom", [file, more @ ..]) => format!("⚠ custom signature: {file} and {} more", more.len()),
        (name, _) => format!("built-in signature: {name}"),
    }
}

/// The heading of a failure.
pub fn headline(kind: FailureKind) -> &'static str {
    match kind {
        FailureKind::Syntax => "Syntax error",
        FailureKind::NotAProof => "Not a proof",
        FailureKind::UnknownSymbol => "Unknown symbol",
        FailureKind::UnknownRule => "Unknown rule",
        FailureKind::UnknownPremise => "Unknown premise",
        FailureKind::Arity => "Too many or too few",
        FailureKind::IllTyped => "Ill-typed term",
        FailureKind::Declaration => "Bad declaration",
        FailureKind::Include => "A file cannot be read",
        FailureKind::Forbidden => "Not allowed in this proof",
        FailureKind::Unsupported => "Not supported",
        FailureKind::Scope => "Scope error",
        FailureKind::Match => "The rule does not match",
        FailureKind::Requirement => "A requirement fails",
        FailureKind::Stuck => "A program is stuck",
        FailureKind::Conclusion => "Wrong conclusion",
        FailureKind::Assumption => "Not in the problem",
        FailureKind::Conflict => "The proof and the problem disagree",
        FailureKind::NoRefutation => "No refutation",
        FailureKind::Limit => "A limit was reached",
        other => other.as_str(),
    }
}

/// Why the worker died, from the message of its error event. One that never started has none.
pub fn cause_of_death(message: Option<&str>) -> String {
    // A panic throws its message, so a bare trap is a failed allocation.
    const OUT_OF_MEMORY: [&str; 3] = ["unreachable", "unreachable executed", "capacity overflow"];
    match message {
        Some(text) if OUT_OF_MEMORY.iter().any(|end| text.ends_with(end)) => {
            "It ran out of memory".to_owned()
        }
        Some(text) => text.to_owned(),
        None => "It could not be loaded".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_failed_allocation_is_called_running_out_of_memory() {
        let is_memory = |message| cause_of_death(Some(message)).contains("out of memory");
        assert!(is_memory("Uncaught RuntimeError: unreachable"));
        assert!(is_memory("RuntimeError: unreachable executed"));
        assert!(is_memory("Uncaught Error: panicked at raw_vec/mod.rs:28:5:\ncapacity overflow"));
        assert!(!is_memory(
            "Uncaught Error: panicked at a.rs:1:1:\ninternal error: entered unreachable code"
        ));
    }
}

//! How things are named and numbered, the same in the page and in its exports.

use eoscope_core::{Location, Step, StepKind, StepStatus};

/// `1234567` as `1,234,567`.
pub fn number(value: usize) -> String {
    let digits = value.to_string();
    let mut grouped = String::new();
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

pub fn count(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(value), if value == 1 { "" } else { "s" })
}

pub fn duration(millis: f64) -> String {
    match millis {
        ..0.05 => "<0.1 ms".to_owned(),
        ..9.95 => format!("{millis:.1} ms"),
        ..999.5 => format!("{millis:.0} ms"),
        _ => format!("{:.2} s", millis / 1000.0),
    }
}

/// The text on one line of at most `columns` characters.
pub fn clip(text: &str, columns: usize) -> String {
    let characters = text.chars().map(|character| if character.is_control() { ' ' } else { character });
    match text.chars().nth(columns) {
        Some(_) => characters.take(columns.saturating_sub(1)).chain(['…']).collect(),
        None => characters.collect(),
    }
}

/// Also the name of the step's style.
pub fn status(step: &Step) -> &'static str {
    match step.status {
        StepStatus::Checked if matches!(step.kind, StepKind::Assume | StepKind::AssumePush) => "assumed",
        StepStatus::Checked => "checked",
        StepStatus::Trusted => "trusted",
        StepStatus::Failed => "failed",
        _ => "blocked",
    }
}

/// A shape for each status, so that colour is never the only sign of it.
pub fn mark(step: &Step) -> &'static str {
    match (step.status, step.kind) {
        (StepStatus::Checked, StepKind::Assume) => "●",
        (StepStatus::Checked, StepKind::AssumePush) => "○",
        (StepStatus::Checked, _) => "✓",
        (StepStatus::Trusted, _) => "?",
        (StepStatus::Failed, _) => "✗",
        _ => "⊘",
    }
}

/// The rule of a step, or the command of an assumption.
pub fn rule(step: &Step) -> &str {
    step.rule.as_deref().unwrap_or(match step.kind {
        StepKind::Assume => "assume",
        StepKind::AssumePush => "assume-push",
        StepKind::StepPop => "step-pop",
        _ => "step",
    })
}

pub fn conclusion(step: &Step) -> &str {
    step.conclusion.as_deref().unwrap_or("no conclusion")
}

pub fn place(location: &Location) -> String {
    format!("{}:{}:{}", location.file, location.line, location.column)
}

/// The runs of a message, each with whether it was in backticks.
pub fn runs(message: &str) -> Vec<(&str, bool)> {
    // A backtick without a partner is part of some name, and the pairs cannot be told apart.
    if !message.matches('`').count().is_multiple_of(2) {
        return vec![(message, false)];
    }
    message.split('`').zip([false, true].into_iter().cycle()).collect()
}

/// A step in full, for tooltips and screen readers.
pub fn describe(step: &Step) -> String {
    format!("{}, {}, {}: {}", step.id, rule(step), status(step), conclusion(step))
}

/// The start of a rule's comment, up to its first full stop or blank line.
pub fn first_sentence(comment: &str) -> Option<String> {
    let lines: Vec<&str> = comment.lines().take_while(|line| !line.is_empty()).collect();
    let text = lines.join(" ");
    let sentence = text.split_inclusive(". ").next()?.trim_end();
    Some(clip(sentence, 240))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_nouns_agree() {
        assert_eq!(
            [0, 1, 999, 184_000].map(|n| count(n, "step")),
            ["0 steps", "1 step", "999 steps", "184,000 steps"]
        );
    }

    #[test]
    fn durations_change_unit_where_they_round_up() {
        assert_eq!([0.0, 1.26, 9.97, 999.7].map(duration), ["<0.1 ms", "1.3 ms", "10 ms", "1.00 s"]);
    }

    #[test]
    fn code_is_what_stands_between_paired_backticks() {
        assert_eq!(runs("found `x`."), [("found ", false), ("x", true), (".", false)]);
        assert_eq!(runs("found `|a`b|`"), [("found `|a`b|`", false)]);
    }

    #[test]
    fn clipping_counts_characters() {
        assert_eq!([clip("λ\nx", 3), clip("λλλλ", 3)], ["λ x", "λλ…"]);
    }
}

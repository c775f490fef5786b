//! Failures, warnings and trusted steps, for people.

use std::collections::BTreeSet;
use std::io::{self, Write};

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use eoscope_core::{
    Call, Counterexample, Explanation, Failure, FailureKind, Location, Notation, Proof, TermText, Verdict,
};
use indicatif::{ProgressBar, ProgressStyle};

/// Failures beyond these get one line each.
const EXPLAINED_FAILURES: usize = 20;
/// Lines of a rule, or rows of a table, beyond these are counted and not shown.
const MAX_ROWS: usize = 24;
/// Bytes of source to show from the start of a fault.
const MAX_EXCERPT: usize = 600;

const HEADING: Style = Style::new().bold();
const CLASH: Style = AnsiColor::BrightRed.on_default().bold();

/// Input may hold escape sequences, which must not reach a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|it| if it.is_control() && !matches!(it, '\n' | '\t') { '\u{fffd}' } else { it })
        .collect()
}

pub fn complaint(message: &str) -> String {
    format!("{CLASH}error{CLASH:#}: {}", printable(message))
}

pub fn complain(message: &str) {
    _ = writeln!(anstream::stderr(), "{}", complaint(message));
}

/// The bar draws itself only on a terminal.
pub fn progress(length: u64, count: &str) -> io::Result<ProgressBar> {
    let style = ProgressStyle::with_template(&format!("{{wide_bar}} {count}, {{elapsed}}"));
    Ok(ProgressBar::new(length).with_style(style.map_err(io::Error::other)?))
}

pub fn report(proof: &Proof, out: &mut impl Write) -> io::Result<()> {
    let report = proof.report();
    for warning in &report.warnings {
        writeln!(out, "warning: {}: {}", place(&warning.location), printable(&warning.message))?;
    }
    for (index, failure) in report.failures.iter().enumerate() {
        if index >= EXPLAINED_FAILURES {
            writeln!(
                out,
                "error[{}]: {}: {}",
                failure.kind.as_str(),
                place(&failure.location),
                title(failure)
            )?;
            continue;
        }
        writeln!(out, "{}", excerpt(proof, failure))?;
        if let Some(details) = proof.explain_failure(index) {
            explanation(proof, &details, out)?;
        }
        if let Some(step) = failure.index.filter(|&step| proof.rule(step).is_some()) {
            let found = proof.counterexample(step, searches(report.failures.len()));
            let words =
                found.map_or("no counterexample was found".to_owned(), |it| format!("the step is {it}"));
            writeln!(out, "  {HEADING}is it false?{HEADING:#} {}", printable(&words))?;
        }
        if failure.kind == FailureKind::Limit {
            writeln!(
                out,
                "  {HEADING}help{HEADING:#}: the options that begin with `--max-` raise the limits"
            )?;
        }
        writeln!(out)?;
    }
    if report.verdict == Verdict::Incomplete && !report.trusted.is_empty() {
        let needed = report.trusted.iter().filter(|step| step.needed).count();
        writeln!(
            out,
            "{HEADING}Trusted steps{HEADING:#}: {}. The conclusion depends on {needed}.",
            report.trusted.len()
        )?;
        for (number, step) in report.trusted.iter().enumerate() {
            let role = if step.needed { "needed" } else { "unused" };
            let comment = printable(&step.comment.replace('\n', "; "));
            writeln!(out, "  {}  {}  {role}  {comment}", place(&step.location), printable(&step.step))?;
            if let Some(found) = against_trusted(proof, number) {
                writeln!(out, "    {CLASH}this step is {}{CLASH:#}", printable(&found.to_string()))?;
            }
        }
        let meanings: BTreeSet<&String> =
            report.trusted.iter().filter_map(|step| step.meaning.as_ref()).collect();
        meanings
            .into_iter()
            .try_for_each(|it| writeln!(out, "  {HEADING}note{HEADING:#}: trusted is {}", printable(it)))?;
    }
    Ok(())
}

pub fn notation(is_exact: bool) -> Notation {
    if is_exact { Notation::Exact } else { Notation::Mathematical }
}

/// How many of `count` steps are searched for a counterexample. They share the effort of one search.
pub fn searches(count: usize) -> usize {
    count.min(EXPLAINED_FAILURES)
}

/// A counterexample to the trusted step with this number in the report, if it is among the first.
pub fn against_trusted(proof: &Proof, number: usize) -> Option<Counterexample> {
    let trusted = &proof.report().trusted;
    let count = searches(trusted.len());
    proof.counterexample(trusted[..count].get(number)?.index, count)
}

pub fn place(location: &Location) -> String {
    format!("{}:{}:{}", printable(&location.file), location.line, location.column)
}

fn title(failure: &Failure) -> String {
    printable(&match &failure.step {
        Some(step) => format!("step {step}: {}", failure.message),
        None => failure.message.clone(),
    })
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn excerpt(proof: &Proof, failure: &Failure) -> String {
    let heading = Level::ERROR.primary_title(title(failure)).id(failure.kind.as_str());
    annotated(proof, &failure.location, heading)
}

/// The text at `location`, underlined, below a heading.
pub fn annotated(proof: &Proof, location: &Location, heading: annotate_snippets::Title<'_>) -> String {
    let bytes = proof.source(&location.file).map_or(&[][..], |source| source.bytes());
    let (before, rest) = bytes.split_at(location.start.min(bytes.len()));
    let (marked, after) = rest.split_at((location.end - location.start).min(MAX_EXCERPT).min(rest.len()));
    let before = before.rsplit(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let after =
        after[..after.len().min(MAX_EXCERPT)].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let [before, marked, after] =
        [before, marked, after].map(|part| printable(&with_line_feeds(&String::from_utf8_lossy(part))));
    let snippet = Snippet::source(format!("{before}{marked}{after}"))
        .path(printable(&location.file))
        .line_start(location.line as usize)
        .annotation(AnnotationKind::Primary.span(before.len()..before.len() + marked.len()));
    Renderer::styled().render(&[Group::with_title(heading).element(snippet)])
}

fn explanation(proof: &Proof, explanation: &Explanation, out: &mut impl Write) -> io::Result<()> {
    let resolution = explanation.resolution.iter().flat_map(|it| {
        let label =
            it.pivot.as_ref().map_or(it.premise.clone(), |pivot| format!("{} on {pivot}", it.premise));
        [(label, &it.clause)]
            .into_iter()
            .chain(it.resolvent.iter().map(|resolvent| ("  leaves".to_owned(), resolvent)))
    });
    let rows = table(resolution);
    section("clause by clause", rows[rows.len().saturating_sub(MAX_ROWS)..].to_vec(), out)?;
    if let Some(rule) = explanation.rule.and_then(|rule| proof.definition(rule)) {
        let meaning =
            rule.entry.comment.lines().take(3).map(|line| format!("; {line}\n")).collect::<String>();
        let lines = with_line_feeds(&(meaning + &rule.source))
            .lines()
            .map(|line| format!("    {}", printable(line)))
            .collect();
        section(&format!("rule, at {}", place(&rule.location)), lines, out)?;
    }
    let inputs = explanation
        .inputs
        .iter()
        .flat_map(|it| [(it.label.clone(), &it.actual), ("  must match".to_owned(), &it.pattern)]);
    section("given", table(inputs), out)?;
    section(
        "substitution",
        table(explanation.substitution.iter().map(|it| (format!("{} :=", it.param), &it.value))),
        out,
    )?;
    section(
        "in detail",
        explanation.detail.iter().map(|it| format!("    {}", printable(it))).collect(),
        out,
    )?;
    if explanation.chain.is_empty() {
        section("evaluation", explanation.calls.iter().map(call).collect(), out)?;
    }
    let mut chain: Vec<String> =
        explanation.chain.iter().map(|it| format!("    {}", printable(&it.call.text))).collect();
    if explanation.omitted_calls > 0 {
        chain.insert(3, format!("    … {} more calls", explanation.omitted_calls));
    }
    section("stuck calls, outermost first", chain, out)?;
    let missed = explanation
        .missed
        .iter()
        .map(|it| format!("{}\n      {}", row("", &it.pattern), printable(&it.reason)));
    section("why each case misses", missed.collect(), out)?;
    section("at fault", table(explanation.facts.iter().map(|it| (it.label.clone(), &it.term))), out)?;
    section("where", explanation.legend.iter().map(|it| row("", it)).collect(), out)?;
    if !explanation.suggestions.is_empty() {
        writeln!(
            out,
            "  {HEADING}help{HEADING:#}: did you mean `{}`?",
            printable(&explanation.suggestions.join("`, `"))
        )?;
    }
    explanation.notes.iter().try_for_each(|note| {
        let place = note.location.as_ref().map(|it| format!(": {}", place(it))).unwrap_or_default();
        writeln!(out, "  {HEADING}note{HEADING:#}: {}{place}", printable(&note.text))
    })
}

fn section(heading: &str, rows: Vec<String>, out: &mut impl Write) -> io::Result<()> {
    if !rows.is_empty() {
        writeln!(out, "  {HEADING}{heading}{HEADING:#}")?;
    }
    rows.iter().take(MAX_ROWS).try_for_each(|row| writeln!(out, "{row}"))?;
    if rows.len() > MAX_ROWS {
        writeln!(out, "    … {} more", rows.len() - MAX_ROWS)?;
    }
    Ok(())
}

fn call(call: &Call) -> String {
    printable(&format!(
        "    {}  =>  {}",
        call.call,
        call.result.as_ref().map_or("stuck", |result| &result.text)
    ))
}

fn table<'a>(rows: impl Iterator<Item = (String, &'a TermText)>) -> Vec<String> {
    let rows: Vec<_> = rows.collect();
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0).min(60);
    rows.iter().map(|(label, term)| row(&format!("{label:width$}  "), term)).collect()
}

/// A term after its label, with carets under its highlights so that colour is never the only sign.
fn row(label: &str, term: &TermText) -> String {
    let mut line = format!("    {}", printable(label));
    let mut carets = " ".repeat(line.chars().count());
    for piece in term.pieces() {
        let text = printable(piece.text);
        carets += &(if piece.is_highlighted { "^" } else { " " }).repeat(text.chars().count());
        line += &if piece.is_highlighted { format!("{CLASH}{text}{CLASH:#}") } else { text };
    }
    if carets.contains('^') { format!("{line}\n{CLASH}{}{CLASH:#}", carets.trim_end()) } else { line }
}

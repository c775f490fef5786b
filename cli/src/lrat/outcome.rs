//! What `eoscope lrat` found, for people and as JSON.

use std::io::{self, Write};
use std::path::Path;

use eoscope_core::Verdict;
use eoscope_core::lrat::{Effect, Failure, FailureKind, Hint, Part, Place, Report, Trail};
use serde_json::{Value, json};

use crate::render::{complaint, printable};

/// Failures beyond these have no trail.
pub const EXPLAINED_FAILURES: usize = 3;
/// People see this many of a trail's last hints, and of a clause's first literals.
const SHOWN: usize = 24;

pub struct Finding {
    pub file: String,
    pub part: Option<Part>,
    pub cube: Option<Vec<i32>>,
    pub gap: Option<Vec<i32>>,
    pub failure: Failure,
}

/// There is no verdict if the command only wrote formulas.
#[derive(Default)]
pub struct Outcome {
    pub verdict: Option<Verdict>,
    pub findings: Vec<Finding>,
    /// The size of the formula, once it is refuted.
    pub clauses: Option<usize>,
    pub used: Option<Vec<usize>>,
    pub leaves: Option<usize>,
    pub bound: Option<String>,
    steps: u64,
    rat_steps: u64,
    peak_clauses: usize,
}

impl Outcome {
    pub fn count(&mut self, report: &Report) {
        self.steps += report.steps;
        self.rat_steps += report.rat_steps;
        self.peak_clauses = self.peak_clauses.max(report.peak_clauses);
    }

    pub fn print(&self) -> io::Result<()> {
        let out = &mut anstream::stderr();
        self.findings.iter().try_for_each(|finding| finding.print(out))?;
        if let Some(clauses) = self.clauses {
            let leaves = self.leaves.map(|leaves| format!("leaves: {leaves}, ")).unwrap_or_default();
            let Self { steps, rat_steps, peak_clauses, .. } = self;
            let counts =
                format!("{leaves}steps: {steps}, by RAT: {rat_steps}, most live clauses: {peak_clauses}");
            writeln!(out, "The formula is unsatisfiable ({counts}).")?;
            if let Some(used) = &self.used {
                writeln!(out, "The refutation uses {} of its {clauses} clauses.", used.len())?;
            }
        }
        self.bound.iter().try_for_each(|bound| writeln!(out, "This shows that {bound}."))?;
        self.verdict.iter().try_for_each(|verdict| writeln!(io::stdout(), "{}", verdict.as_str()))
    }

    /// The fields are a promise, so they are spelled out here and do not follow the core's types.
    pub fn json(&self, formula: &Path) -> Value {
        json!({
            "file": formula.display().to_string(),
            "verdict": self.verdict.map(Verdict::as_str),
            "signature": "lrat",
            "steps": self.steps,
            "rat_steps": self.rat_steps,
            "peak_clauses": self.peak_clauses,
            "leaves": self.leaves,
            "used": self.used,
            "bound": self.bound,
            "failures": self.findings.iter().map(Finding::json).collect::<Value>(),
        })
    }
}

impl Finding {
    fn print(&self, out: &mut impl Write) -> io::Result<()> {
        let part = self.part.map(|part| format!("{part}: ")).unwrap_or_default();
        writeln!(out, "{}", complaint(&format!("{part}{}", self.failure)))?;
        let place = match self.failure.place {
            Some(Place::Line(line)) => format!(":{line}"),
            Some(Place::Byte(offset)) => format!(", at byte {offset}"),
            _ => String::new(),
        };
        writeln!(out, " --> {}{place}", printable(&self.file))?;
        self.cube.iter().try_for_each(|cube| writeln!(out, "  cube: {}", literals(cube)))?;
        self.failure.trail.iter().try_for_each(|trail| print_trail(trail, out))?;
        if let Some(gap) = &self.gap {
            writeln!(out, "  note: the cubes have a gap: none covers the case {}", literals(gap))?;
        }
        if self.failure.kind == FailureKind::Limit {
            writeln!(
                out,
                "  help: --max-memory sets the limit on memory, and --max-unpacked that on unpacked size"
            )?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let Failure { kind, message, place, step, trail, .. } = &self.failure;
        let hint = |hint: &Hint| {
            let effect = hint.effect.to_string();
            json!({"id": hint.id, "candidate": hint.is_candidate, "clause": hint.clause, "effect": effect})
        };
        let trail = trail.as_ref().map(|trail| {
            let hints: Value = trail.hints.iter().map(hint).collect();
            json!({"clause": trail.clause, "omitted": trail.omitted, "hints": hints})
        });
        json!({
            "file": self.file,
            "part": self.part.map(Part::stem),
            "step": step.map(|step| step.to_string()),
            "line": if let Some(Place::Line(line)) = place { Some(line) } else { None },
            "offset": if let Some(Place::Byte(offset)) = place { Some(offset) } else { None },
            "kind": kind.as_str(),
            "message": message,
            "cube": self.cube,
            "gap": self.gap,
            "trail": trail,
        })
    }
}

fn print_trail(trail: &Trail, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "  to derive {}, assume its literals false", literals(&trail.clause))?;
    let (earlier, shown) = trail.hints.split_at(trail.hints.len().saturating_sub(SHOWN));
    if trail.omitted + earlier.len() > 0 {
        writeln!(out, "    … {} earlier hints", trail.omitted + earlier.len())?;
    }
    let label = |hint: &Hint| format!("{} {}", if hint.is_candidate { "candidate" } else { "hint" }, hint.id);
    let clause =
        |hint: &Hint| if hint.effect == Effect::NotLive { String::new() } else { literals(&hint.clause) };
    let rows: Vec<_> = shown.iter().map(|hint| (label(hint), clause(hint), &hint.effect)).collect();
    let left = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    let middle = rows.iter().map(|row| row.1.len()).max().unwrap_or(0).min(48);
    rows.iter().try_for_each(|(label, clause, effect)| {
        writeln!(out, "    {label:>left$}  {clause:middle$}  {effect}")
    })
}

fn literals(literals: &[i32]) -> String {
    let shown: Vec<String> = literals.iter().take(SHOWN).map(i32::to_string).collect();
    format!("({}{})", shown.join(" "), if literals.len() > SHOWN { " …" } else { "" })
}

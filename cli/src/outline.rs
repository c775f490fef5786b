//! `eoscope outline` and `eoscope core`

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use eoscope_core::{Notation, Outline, Proof};
use serde_json::{Value, json};

use crate::Status;
use crate::disk::{self, Disk};
use crate::reading::Reading;
use crate::render::{self, printable};

/// A longer outline is cut down to the entries that tell most.
const MOST_ENTRIES: usize = 60;

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Markdown,
    Latex,
}

#[derive(Args)]
pub struct Input {
    /// The proof; none, or -, means standard input
    file: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print every entry as JSON
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Print every entry as a document
    #[arg(long)]
    format: Option<Format>,
    /// Print every entry, however many there are
    #[arg(long)]
    all: bool,
    /// Print the steps that this entry stands for
    #[arg(long, value_name = "ENTRY", conflicts_with_all = ["json", "format", "all"])]
    unfold: Option<usize>,
    /// Write terms as S-expressions
    #[arg(long)]
    exact: bool,
}

impl Input {
    fn check(&self, notation: Notation) -> io::Result<Proof> {
        let mut options = self.reading.options();
        (options.keep_going, options.notation) = (true, notation);
        Ok(Proof::check(&disk::open(self.file.as_deref())?, &options, &Disk, &mut ()))
    }
}

pub fn outline(arguments: &Arguments) -> io::Result<Status> {
    let proof = arguments.input.check(render::notation(arguments.exact))?;
    let (outline, report, out) =
        (proof.outline(), proof.report(), &mut io::BufWriter::new(io::stdout().lock()));
    match (arguments.format, arguments.unfold) {
        (Some(Format::Markdown), _) => write!(out, "{}", proof.outline_as_markdown(&outline))?,
        (Some(Format::Latex), _) => write!(out, "{}", proof.outline_as_latex(&outline))?,
        (_, Some(entry)) => unfold(&proof, &outline, entry, out)?,
        _ if arguments.json => writeln!(out, "{}", as_json(&proof, &outline))?,
        _ => as_text(&proof, &outline, if arguments.all { outline.len() } else { MOST_ENTRIES }, out)?,
    }
    out.flush()?;
    if !arguments.json {
        render::report(&proof, &mut anstream::stderr())?;
        writeln!(io::stderr(), "{}", printable(&report.claim))?;
    }
    Ok(report.verdict.into())
}

pub fn core(input: &Input) -> io::Result<Status> {
    let proof = input.check(Notation::Mathematical)?;
    render::report(&proof, &mut anstream::stderr())?;
    match proof.core_problem() {
        Ok(text) => io::stdout().write_all(text.as_bytes()).map(|()| Status::Accepted),
        Err(reason) => {
            render::complain(&reason);
            Ok(if proof.report().failures.is_empty() {
                Status::BadInput
            } else {
                proof.report().verdict.into()
            })
        }
    }
}

/// A name between bars may hold a line break.
fn one_line(text: &str) -> String {
    printable(text).replace('\n', " ")
}

fn as_text(proof: &Proof, outline: &Outline, most: usize, out: &mut impl Write) -> io::Result<()> {
    let (lines, digits) =
        (proof.outline_lines(outline, &outline.ranked(most)), outline.len().to_string().len());
    if lines.len() < outline.len() {
        writeln!(out, "{} entries: {}.", outline.len(), outline.census())?;
        writeln!(out, "These {} tell most. `--all` prints the others too.\n", lines.len())?;
    }
    for line in lines {
        writeln!(out, "{:>digits$}. {}", line.position + 1, one_line(&line.formula.text))?;
        writeln!(out, "{:digits$}      {}", "", one_line(&line.reason.text))?;
        line.legend
            .iter()
            .try_for_each(|it| writeln!(out, "{:digits$}      where {}", "", one_line(&it.text)))?;
    }
    Ok(())
}

fn unfold(proof: &Proof, outline: &Outline, entry: usize, out: &mut impl Write) -> io::Result<()> {
    if !(1..=outline.len()).contains(&entry) {
        return Err(io::Error::other(format!("the entries of this outline are 1 to {}", outline.len())));
    }
    for index in proof.steps_within(outline, entry - 1) {
        let name = |&premise: &u32| match outline.position(premise as usize) {
            Some(position) => format!(" ({})", position + 1),
            None => format!(" {}", proof.id(premise as usize)),
        };
        let premises: String = proof.premises(index).iter().map(name).collect();
        let formula = proof.step(index).and_then(|step| step.conclusion).unwrap_or_default();
        let line =
            format!("{}  {formula}    {}{premises}", proof.id(index), proof.rule(index).unwrap_or("assumed"));
        writeln!(out, "{}", one_line(&line))?;
    }
    Ok(())
}

fn as_json(proof: &Proof, outline: &Outline) -> Value {
    let entry = |line: eoscope_core::Line| {
        json!({
            "step": line.id,
            "index": line.step,
            "role": line.role.as_str(),
            "text": line.formula.text,
            "reason": line.reason.text,
            "from": line.from.iter().map(|&cited| proof.id(outline.step(cited))).collect::<Value>(),
            "from_indices": line.from.iter().map(|&cited| outline.step(cited)).collect::<Value>(),
            "legend": line.legend.iter().map(|it| it.text.as_str()).collect::<Value>(),
        })
    };
    let entries: Value =
        (0..outline.len()).filter_map(|position| proof.outline_line(outline, position)).map(entry).collect();
    let report = proof.report();
    json!({"verdict": report.verdict.as_str(), "claim": report.claim, "steps": report.steps, "entries": entries})
}

//! `eoscope lint`

use std::collections::HashSet;
use std::io::{self, Write};

use annotate_snippets::Level;
use clap::Args;
use eoscope_core::{Analysis, Finding, Options, Severity, SignatureChoice, Verdict};

use crate::disk::{self, Disk};
use crate::reading::Reading;
use crate::{Status, render};

#[derive(Args)]
pub struct Arguments {
    /// Signatures, whatever their extension; each is loaded on its own, with the files that it includes
    #[arg(value_name = "FILE", required = true)]
    files: Vec<String>,
    /// Also list what can be decided only when a proof is checked
    #[arg(long)]
    obligations: bool,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Print one JSON object for each finding
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

/// A signature stands on its own, unless a built-in one is asked for.
pub fn signature_options(reading: &Reading) -> Options {
    let mut options = reading.options();
    if reading.signature.is_none() {
        options.signature = SignatureChoice::None;
    }
    options
}

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let options = signature_options(&arguments.reading);
    let (mut status, mut seen) = (Status::Accepted, HashSet::new());
    let (mut errors, mut warnings, mut obligations) = (0, 0, 0);
    for path in &arguments.files {
        let analysis = Analysis::of_signature(&disk::open(Some(path))?, &options, &Disk);
        let mut findings = analysis.findings();
        if arguments.obligations {
            findings.extend(analysis.obligations());
        }
        for finding in findings {
            if !seen.insert((render::place(&finding.location), finding.message.clone())) {
                continue;
            }
            match finding.severity {
                Severity::Error => errors += 1,
                Severity::Warning => warnings += 1,
                _ => obligations += 1,
            }
            let is_limit = analysis.proof().report().verdict == Verdict::Unknown && finding.code == "limit";
            status = status.max(match finding.severity {
                _ if is_limit => Status::LimitReached,
                Severity::Error => Status::BadInput,
                Severity::Warning if arguments.deny_warnings => Status::BadInput,
                _ => Status::Accepted,
            });
            match arguments.json {
                true => writeln!(io::stdout(), "{}", serde_json::to_string(&finding)?)?,
                false => describe(&analysis, &finding, &mut anstream::stderr())?,
            }
        }
    }
    if !arguments.json {
        let rest =
            if arguments.obligations { format!(", obligations: {obligations}") } else { String::new() };
        writeln!(io::stdout(), "errors: {errors}, warnings: {warnings}{rest}")?;
    }
    Ok(status)
}

pub fn describe(analysis: &Analysis, finding: &Finding, out: &mut impl Write) -> io::Result<()> {
    let message = render::printable(&finding.message);
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => return writeln!(out, "obligation: {}: {message}", render::place(&finding.location)),
    };
    let heading = level.primary_title(message).id(&finding.code);
    writeln!(out, "{}", render::annotated(analysis.proof(), &finding.location, heading))?;
    if !finding.explanation.is_empty() {
        writeln!(out, "  note: {}", finding.explanation)?;
    }
    if let Some(fix) = &finding.fix {
        writeln!(out, "  fix: {}, at {}", render::printable(&fix.title), render::place(&fix.location))?;
    }
    writeln!(out)
}

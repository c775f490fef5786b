//! `eoscope slice` and `eoscope share`

use std::io::{self, Write};

use clap::Args;
use eoscope_core::Proof;

use crate::disk::{self, Disk};
use crate::reading::Reading;
use crate::{Status, render};

#[derive(Args)]
pub struct Arguments {
    /// The proof; none, or -, means standard input
    pub file: Option<String>,
    /// The name of the step [default: the first that fails]
    #[arg(long, value_name = "ID")]
    pub step: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

pub fn slice(arguments: &Arguments, as_smtlib: bool) -> io::Result<Status> {
    let (proof, step) = check(arguments)?;
    match step {
        Some(step) => print(if as_smtlib { proof.obligation(step) } else { proof.slice(step) }),
        None if proof.report().failures.is_empty() => {
            Err(io::Error::other("no step fails: name one with --step"))
        }
        None => {
            render::report(&proof, &mut anstream::stderr())?;
            print(Err("this failure is not at a step, so there is nothing to slice at".to_owned()))
        }
    }
}

pub fn share(arguments: &Arguments, url: &str) -> io::Result<Status> {
    let (proof, step) = check(arguments)?;
    let workspace = proof.share(step);
    if workspace.as_ref().is_ok_and(|workspace| workspace.is_slice) {
        writeln!(io::stderr(), "The proof is large, so the link holds only its slice at this step.")?;
    }
    let page = url.split('#').next().unwrap_or(url);
    print(workspace.map(|workspace| format!("{page}#{}\n", workspace.to_fragment())))
}

/// The checked proof, and the step that was asked for or else the first that fails.
fn check(arguments: &Arguments) -> io::Result<(Proof, Option<usize>)> {
    let mut options = arguments.reading.options();
    options.keep_going = true;
    let proof = Proof::check(&disk::open(arguments.file.as_deref())?, &options, &Disk, &mut ());
    let mut failed = proof.report().failures.iter().filter_map(|failure| failure.index);
    let step =
        match &arguments.step {
            None => failed.next(),
            Some(name) => {
                let named = failed.chain(0..proof.len()).find(|&index| proof.id(index) == name);
                Some(named.ok_or_else(|| {
                    io::Error::other(format!("no step that could be read is called `{name}`"))
                })?)
            }
        };
    Ok((proof, step))
}

fn print(text: Result<String, String>) -> io::Result<Status> {
    match text {
        Ok(text) => io::stdout().write_all(text.as_bytes()).map(|()| Status::Accepted),
        Err(reason) => {
            render::complain(&reason);
            Ok(Status::BadInput)
        }
    }
}

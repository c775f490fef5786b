//! `eoscope export lambdapi`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use eoscope_core::Proof;

use crate::disk::{self, Disk};
use crate::reading::Reading;
use crate::{Status, render};

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// A package for `lambdapi check`
    Lambdapi,
}

#[derive(Args)]
pub struct Arguments {
    /// The checker to export to
    target: Target,
    /// The proof; none, or -, means standard input
    file: Option<String>,
    /// The folder to write, which must be new or empty
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Also export steps that do not follow by their rules, for the other checker to judge
    #[arg(long)]
    unchecked: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let (Target::Lambdapi, out) = (arguments.target, &arguments.out);
    let cannot_write = |reason| io::Error::other(format!("cannot write to `{}`: {reason}", out.display()));
    if fs::read_dir(out).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(cannot_write("it is not empty".to_owned()));
    }
    let mut options = arguments.reading.options();
    options.keep_going = arguments.unchecked;
    let proof = Proof::check(&disk::open(arguments.file.as_deref())?, &options, &Disk, &mut ());
    let exported = if arguments.unchecked { proof.to_lambdapi_unchecked() } else { proof.to_lambdapi() };
    match exported {
        Ok(files) => {
            write_all(out, &files).map_err(|error| cannot_write(error.to_string()))?;
            if let Some(failure) = proof.report().failures.first() {
                let step = render::printable(failure.step.as_deref().unwrap_or_default());
                writeln!(io::stderr(), "Step {step} does not check here, and is exported as it is stated.")?;
            }
            let [proof, axioms] = ["proof.lp", "axioms.txt"].map(|file| out.join(file));
            let (proof, axioms) = (proof.display(), axioms.display());
            writeln!(io::stderr(), "Check it with `lambdapi check {proof}`. Its axioms are in {axioms}.")?;
            Ok(Status::Accepted)
        }
        Err(refusal) if refusal.feature.is_some() => {
            let place = refusal.location.map(|it| format!("{}: ", render::place(&it)));
            render::complain(&(place.unwrap_or_default() + &refusal.message));
            Ok(Status::LimitReached)
        }
        Err(_) => {
            render::report(&proof, &mut anstream::stderr())?;
            render::complain("nothing is exported, since the proof does not check");
            Ok(proof.report().verdict.into())
        }
    }
}

/// Writes all files, or takes back those and the folders that it has made. Each file must be new, so no
/// input is overwritten.
fn write_all(out: &Path, files: &[(String, String)]) -> io::Result<()> {
    let mut made = Vec::new();
    let result = files.iter().try_for_each(|(path, text)| {
        let path = out.join(path);
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let folders: Vec<&Path> = path.ancestors().skip(1).take_while(is_missing).collect();
        for folder in folders.into_iter().rev() {
            if !folder.exists() {
                fs::create_dir(folder)?;
                made.push(folder.to_owned());
            }
        }
        let mut file = fs::File::create_new(&path)?;
        made.push(path);
        file.write_all(text.as_bytes())
    });
    if result.is_err() {
        made.iter().rev().for_each(|path| _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path)));
    }
    result
}

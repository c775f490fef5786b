//! `eoscope check`.

mod arguments;
mod many;
mod one;
mod quickly;

pub use arguments::Arguments;

use std::io::{self, Write};

use eoscope_core::{Batch, Observer, Options, Proof};

use crate::Status;
use crate::disk::{self, Disk};
use one::report;

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    if arguments.show_config {
        writeln!(io::stdout(), "eoscope {}\nbuilt-in signatures: cpc", env!("CARGO_PKG_VERSION"))?;
        return Ok(Status::Accepted);
    }
    let mut options = arguments.reading.options();
    options.keep_going = arguments.keep_going;
    options.keep_arguments = false;
    options.notation = crate::render::notation(arguments.exact || arguments.json);
    let path = match &arguments.files[..] {
        [] => None,
        [path] if !disk::is_folder(path) => Some(path.as_str()),
        paths => return many::run(arguments, &disk::expand(paths)?, &Batch::new(options, &Disk)),
    };
    let outcome = report(arguments, path, true, |watcher| check_alone(arguments, path, &options, watcher))?;
    outcome.print()?;
    if let Some(verdict) = outcome.verdict.filter(|_| !arguments.json) {
        writeln!(io::stdout(), "{}", verdict.as_str())?;
    }
    Ok(outcome.status())
}

/// Standard input is checked while it arrives.
fn check_alone(
    arguments: &Arguments,
    path: Option<&str>,
    options: &Options,
    watcher: &mut dyn Observer,
) -> io::Result<Proof> {
    Ok(match path {
        None | Some("-") => {
            Proof::check_stream(disk::STDIN, &mut disk::stdin(path)?, options, &Disk, watcher)
        }
        Some(_) if arguments.wants_stats() || arguments.conclusions => {
            Proof::check(&disk::open(path)?, options, &Disk, watcher)
        }
        Some(_) => quickly::check(&disk::open(path)?, options, watcher),
    })
}

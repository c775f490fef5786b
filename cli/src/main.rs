//! The `eoscope` command.

mod arguments;
mod check;
mod disk;
mod doc;
mod excerpt;
mod export;
mod json;
mod lint;
mod lrat;
mod lsp;
mod outline;
mod overwriting;
mod reading;
mod render;
mod stats;
mod test;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;
use eoscope_core::Verdict;

use arguments::{Cli, Command};

/// The exit statuses, from the best outcome to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Accepted,
    LimitReached,
    BadInput,
    BadCall,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Correct | Verdict::Incomplete => Self::Accepted,
            Verdict::Unknown => Self::LimitReached,
            _ => Self::BadInput,
        }
    }
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.command.unwrap_or(Command::Check(cli.check)) {
        Command::Check(arguments) => check::run(&arguments),
        Command::Lrat(arguments) => lrat::run(&arguments),
        Command::Lint(arguments) => lint::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Doc(arguments) => doc::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Outline(arguments) => outline::outline(&arguments),
        Command::Core(input) => outline::core(&input),
        Command::Slice { excerpt, smtlib } => excerpt::slice(&excerpt, smtlib),
        Command::Share { excerpt, url } => excerpt::share(&excerpt, &url),
    };
    let status = outcome.unwrap_or_else(|error| {
        if error.kind() != ErrorKind::BrokenPipe {
            render::complain(&error.to_string());
        }
        Status::BadCall
    });
    ExitCode::from(match status {
        Status::Accepted => 0,
        Status::BadInput => 1,
        Status::BadCall => 2,
        Status::LimitReached => 3,
    })
}

//! The arguments of `eoscope check`.

use std::num::NonZero;

use clap::Args;

use crate::reading::Reading;

#[derive(Args)]
pub struct Arguments {
    /// Proofs, signatures (which end in .eo) or folders of them; none, or -, means standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<String>,
    /// Go on after a failed step
    #[arg(long)]
    pub keep_going: bool,
    /// Check this many files at a time [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    /// Print one JSON object for each file
    #[arg(long)]
    pub json: bool,
    /// Add every step's conclusion, in full, to the JSON
    #[arg(long, requires = "json")]
    pub conclusions: bool,
    /// Write terms as S-expressions, as the JSON does
    #[arg(long)]
    pub exact: bool,
    /// Print the count and the time of each rule
    #[arg(long)]
    pub stats: bool,
    /// Like --stats, with the calls of each program
    #[arg(long)]
    pub stats_all: bool,
    /// Like --stats, on a few lines
    #[arg(long)]
    pub stats_compact: bool,
    /// Print the version and the built-in signatures
    #[arg(long)]
    pub show_config: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    _ignored: Ignored,
}

/// Ethos's options for its own traces and messages.
#[derive(Args)]
struct Ignored {
    #[arg(long, hide = true)]
    no_print_dag: bool,
    #[arg(short = 't', hide = true)]
    trace: Vec<String>,
    #[arg(short = 'v', hide = true)]
    verbose: bool,
}

impl Arguments {
    pub fn wants_stats(&self) -> bool {
        self.stats || self.stats_all || self.stats_compact
    }
}

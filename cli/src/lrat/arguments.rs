//! The grammar of `eoscope lrat`.

use std::num::NonZero;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use eoscope_core::lrat::{Options, Problem};

#[derive(Args)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub tool: Option<Tool>,
    /// The formula, in DIMACS
    #[arg(required = true)]
    pub formula: Option<PathBuf>,
    /// The certificate, in text or binary LRAT; - means standard input
    #[arg(required_unless_present = "cubes", conflicts_with_all = ["cubes", "leaves", "cover"])]
    pub proof: Option<PathBuf>,
    /// The cubes, each as `a LITERALS 0`
    #[arg(long, value_name = "C.icnf", requires_all = ["leaves", "cover"], help_heading = "Cube-and-conquer")]
    pub cubes: Option<PathBuf>,
    /// The folder of leaf1.lrat, leaf2.lrat and so on
    #[arg(long, value_name = "DIR", help_heading = "Cube-and-conquer")]
    pub leaves: Option<PathBuf>,
    /// The certificate that refutes the negated cubes
    #[arg(long, value_name = "COVER.lrat", help_heading = "Cube-and-conquer")]
    pub cover: Option<PathBuf>,
    /// Check this many leaves at a time [default: one for each core]
    #[arg(long, short, value_name = "N", help_heading = "Cube-and-conquer")]
    pub jobs: Option<NonZero<usize>>,
    /// Also check this solution of the formula's problem, one size smaller, to show that the bound is tight
    #[arg(long, value_name = "FILE")]
    pub colouring: Option<PathBuf>,
    /// Write the clauses that the refutation uses to this file; every step is then kept in memory
    #[arg(long, value_name = "FILE")]
    pub used: Option<PathBuf>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Mebibytes for the formula, and for the clauses of each certificate
    #[arg(long, value_name = "MIB", default_value_t = Options::default().max_memory >> 20)]
    max_memory: u64,
    /// Mebibytes of unpacked text that the decoder of an xz or zstd file may keep
    #[arg(long, value_name = "MIB", default_value_t = Options::default().max_unpacked >> 20)]
    max_unpacked: u64,
}

impl Arguments {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.max_memory = self.max_memory.saturating_mul(1 << 20);
        options.max_unpacked = self.max_unpacked.saturating_mul(1 << 20);
        options.keep_steps = self.used.is_some();
        options
    }
}

#[derive(Subcommand)]
pub enum Tool {
    /// Write leaf1.cnf, leaf2.cnf and so on, and cover.cnf, for a solver to refute
    Split {
        /// The formula, in DIMACS
        formula: PathBuf,
        /// The cubes, each as `a LITERALS 0`
        #[arg(long, value_name = "C.icnf")]
        cubes: PathBuf,
        /// The folder to write to
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Print the formula of a pigeonhole, Schur or Ramsey problem
    Generate(Named),
    /// Check a solution of a pigeonhole, Schur or Ramsey problem
    Colouring {
        /// A colour for each pigeon, number or edge, or a solver's model; - means standard input
        file: PathBuf,
        #[command(flatten)]
        problem: Named,
    },
}

#[derive(Args)]
pub struct Named {
    family: Family,
    /// The numbers that the family takes
    #[arg(required = true, value_name = "N")]
    numbers: Vec<u32>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Family {
    /// PIGEONS HOLES
    Pigeons,
    /// COLOURS NUMBERS
    Schur,
    /// RED BLUE VERTICES
    Ramsey,
}

impl Named {
    pub fn problem(&self) -> Result<Problem, &'static str> {
        match (self.family, &self.numbers[..]) {
            (Family::Pigeons, &[pigeons, holes]) => Ok(Problem::Pigeons { pigeons, holes }),
            (Family::Schur, &[colours, numbers]) => Ok(Problem::Schur { colours, numbers }),
            (Family::Ramsey, &[red, blue, vertices]) => Ok(Problem::Ramsey { red, blue, vertices }),
            (Family::Pigeons, _) => Err("expected `pigeons PIGEONS HOLES`, such as `pigeons 10 9`"),
            (Family::Schur, _) => Err("expected `schur COLOURS NUMBERS`, such as `schur 3 14`"),
            (Family::Ramsey, _) => Err("expected `ramsey RED BLUE VERTICES`, such as `ramsey 3 3 6`"),
        }
    }
}

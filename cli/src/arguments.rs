//! The command line's grammar, and the options that it stands for.

use std::num::NonZero;

use clap::{Args, Parser, Subcommand, ValueEnum};
use eoscope_core::{Limits, Options, SignatureChoice};

/// Checks Eunoia proofs, such as those that `cvc5 --dump-proofs` prints.
///
/// Without a command it checks, so that a script written for Ethos works unchanged. Exit status: 0 for
/// `correct` or `incomplete`, 1 if the input is at fault, 2 if the call is, 3 if a limit was reached.
#[derive(Parser)]
#[command(name = "eoscope", version, args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: Check,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check proofs and signatures
    Check(Check),
    /// Check that an LRAT certificate, or a cube-and-conquer run, refutes a SAT formula
    Lrat(crate::lrat::Arguments),
    /// Find the faults of a signature before a proof does
    Lint(crate::lint::Arguments),
    /// Run the tests of a signature, and report what they do not reach
    Test(crate::test::Arguments),
    /// Write a static site that documents a signature
    Doc(crate::doc::Arguments),
    /// Serve an editor over standard input and output
    Lsp(crate::lsp::Arguments),
    /// Write a proof and its signature for another checker
    Export(crate::export::Arguments),
    /// Print one step as a proof of its own, with its premises as assumptions
    Slice(Excerpt),
    /// Print a link that opens the proof in the page; nothing is uploaded
    Share {
        #[command(flatten)]
        excerpt: Excerpt,
        /// Where the page is served
        #[arg(long, env = "EOSCOPE_URL", default_value = "http://127.0.0.1:8080/")]
        url: String,
    },
}

#[derive(Args)]
pub struct Excerpt {
    /// The proof; none, or -, means standard input
    pub file: Option<String>,
    /// The name of the step [default: the first that fails]
    #[arg(long, value_name = "ID")]
    pub step: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Check {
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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BuiltIn {
    /// cvc5's calculus
    Cpc,
    /// An empty signature
    None,
}

/// Everything that bears on a verdict.
#[derive(Args)]
pub struct Reading {
    /// The built-in signature [default: cpc, unless the proof or --include brings a signature]
    #[arg(long)]
    pub signature: Option<BuiltIn>,
    /// Read this signature file first
    #[arg(long, value_name = "X")]
    pub include: Vec<String>,
    /// Allow only the assertions of this SMT-LIB problem as assumptions
    #[arg(long, value_name = "X")]
    pub reference: Option<String>,
    /// Require that the last step proves false outside every scope
    #[arg(long)]
    require_proof_of_false: bool,
    /// Read numerals as rationals
    #[arg(long, help_heading = "Notation")]
    normalize_num: bool,
    /// Do not read decimals as rationals
    #[arg(long, help_heading = "Notation")]
    no_normalize_dec: bool,
    /// Do not read hexadecimals as binaries
    #[arg(long, help_heading = "Notation")]
    no_normalize_hex: bool,
    /// Treat `let` as an ordinary symbol
    #[arg(long, help_heading = "Notation")]
    no_parse_let: bool,
    /// Keep rules and terms in one table of names
    #[arg(long, help_heading = "Notation")]
    no_rule_sym_table: bool,
    /// Read the problem's define-fun as a macro, not as an asserted equation
    #[arg(long, help_heading = "Notation")]
    reference_define_fun: bool,
    /// Units of evaluation work for one command
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().work)]
    max_work: u64,
    /// Mebibytes of terms and calls, beyond what the size of the input accounts for
    #[arg(long, value_name = "MIB", help_heading = "Limits", default_value_t = Limits::default().memory >> 20)]
    max_memory: u64,
    /// Bits in one number or bit-vector
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().number_bits)]
    max_number_bits: u64,
    /// Files that include one another in a chain
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().include_depth)]
    max_include_depth: u32,
    /// Mebibytes that one gzip file unpacks to
    #[arg(long, value_name = "MIB", help_heading = "Limits", default_value_t = Limits::default().unpacked >> 20)]
    max_unpacked: u64,
}

impl Reading {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.signature = match self.signature {
            Some(BuiltIn::Cpc) => SignatureChoice::Always(eoscope_signatures::cpc()),
            Some(BuiltIn::None) => SignatureChoice::None,
            None => SignatureChoice::Fallback(eoscope_signatures::cpc()),
        };
        options.includes.clone_from(&self.include);
        options.reference.clone_from(&self.reference);
        options.require_proof_of_false = self.require_proof_of_false;
        options.normalize_num = self.normalize_num;
        options.normalize_dec = !self.no_normalize_dec;
        options.normalize_hex = !self.no_normalize_hex;
        options.parse_let = !self.no_parse_let;
        options.rule_sym_table = !self.no_rule_sym_table;
        options.reference_define_fun = self.reference_define_fun;
        options.limits.work = self.max_work;
        options.limits.memory = self.max_memory.saturating_mul(1 << 20);
        options.limits.unpacked = self.max_unpacked.saturating_mul(1 << 20);
        options.limits.number_bits = self.max_number_bits;
        options.limits.include_depth = self.max_include_depth;
        options
    }
}

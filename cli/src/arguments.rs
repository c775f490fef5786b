//! The command line's grammar. Each command declares its own arguments.

use clap::{Parser, Subcommand};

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
    pub check: crate::check::Arguments,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check proofs and signatures
    Check(crate::check::Arguments),
    /// Print the argument of a proof as numbered lines, without its plumbing
    Outline(crate::outline::Arguments),
    /// Print what a refutation uses of its problem, as an SMT-LIB problem
    Core(crate::outline::Input),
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
    Slice {
        #[command(flatten)]
        excerpt: crate::excerpt::Arguments,
        /// Print it as an SMT-LIB problem that is unsatisfiable if the step holds
        #[arg(long)]
        smtlib: bool,
    },
    /// Print a link that opens the proof in the page; nothing is uploaded
    Share {
        #[command(flatten)]
        excerpt: crate::excerpt::Arguments,
        /// Where the page is served
        #[arg(long, env = "EOSCOPE_URL", default_value = "http://127.0.0.1:8080/")]
        url: String,
    },
}

//! The options that bear on a verdict, which most commands share.

use clap::{Args, ValueEnum};
use eoscope_core::{Limits, Options, SignatureChoice};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BuiltIn {
    /// cvc5's calculus
    Cpc,
    /// An empty signature
    None,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Definitions {
    /// An equation with a lambda, as without the option
    Ho,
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
    #[arg(long, help_heading = "Notation", value_name = "AS", require_equals = true)]
    reference_define_fun: Option<Option<Definitions>>,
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
    /// Mebibytes that one packed file unpacks to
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
        options.reference_define_fun = self.reference_define_fun == Some(None);
        options.limits.work = self.max_work;
        options.limits.memory = self.max_memory.saturating_mul(1 << 20);
        options.limits.unpacked = self.max_unpacked.saturating_mul(1 << 20);
        options.limits.number_bits = self.max_number_bits;
        options.limits.include_depth = self.max_include_depth;
        options
    }
}

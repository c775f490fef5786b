//! What a caller gives a check, besides the proof.

use std::collections::BTreeMap;

use eoscope_kernel::host::{Settings, Switches};
use eoscope_kernel::syntax::Text;

use crate::{Limits, Notation, Source};

/// The settings of a check. Those after `limits` are Ethos's options, with Ethos's defaults.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The built-in signature to load first, if any.
    pub signature: SignatureChoice,
    /// Signature files to read before the proof.
    pub includes: Vec<String>,
    /// An SMT-LIB problem. Every assumption must be one of its assertions.
    pub reference: Option<String>,
    /// Go on after a failed step, with its stated conclusion if it has one.
    pub keep_going: bool,
    /// Keep the arguments of good steps, so that they can be inspected. Checking is faster without.
    pub keep_arguments: bool,
    /// How terms are printed. It has no bearing on the verdict.
    pub notation: Notation,
    /// How much the check may use.
    pub limits: Limits,
    /// The last step must prove `false` outside every scope.
    pub require_proof_of_false: bool,
    /// Outside signatures, read `1` as `1/1`.
    pub normalize_num: bool,
    /// Outside signatures, read `0.5` as `1/2`.
    pub normalize_dec: bool,
    /// Outside signatures, read `#xf` as `#b1111`.
    pub normalize_hex: bool,
    /// Outside signatures, read `let` as `eo::define`.
    pub parse_let: bool,
    /// Name rules apart from terms.
    pub rule_sym_table: bool,
    /// In the reference, read `define-fun` as a macro, not as an asserted equation.
    pub reference_define_fun: bool,
    /// Note which cases of programs are taken.
    pub(crate) notes_cases: bool,
    /// Note where the declarations of signature files are, and go on after one that fails.
    pub(crate) notes_declarations: bool,
    /// Read the main input as a signature, whatever its name.
    pub(crate) is_signature: bool,
}

impl Options {
    pub(crate) fn switches(&self) -> Switches {
        Switches {
            require_proof_of_false: self.require_proof_of_false,
            normalize_num: self.normalize_num,
            normalize_dec: self.normalize_dec,
            normalize_hex: self.normalize_hex,
            parse_let: self.parse_let,
            rule_sym_table: self.rule_sym_table,
            reference_define_fun: self.reference_define_fun,
        }
    }

    /// The default options, but for these.
    pub(crate) fn with_switches(switches: Switches) -> Self {
        Self {
            signature: SignatureChoice::None,
            includes: Vec::new(),
            reference: None,
            keep_going: false,
            keep_arguments: true,
            notation: Notation::Exact,
            limits: Limits::default(),
            require_proof_of_false: switches.require_proof_of_false,
            normalize_num: switches.normalize_num,
            normalize_dec: switches.normalize_dec,
            normalize_hex: switches.normalize_hex,
            parse_let: switches.parse_let,
            rule_sym_table: switches.rule_sym_table,
            reference_define_fun: switches.reference_define_fun,
            notes_cases: false,
            notes_declarations: false,
            is_signature: false,
        }
    }

    /// The part that concerns the kernel.
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            switches: self.switches(),
            limits: self.limits.clone(),
            keep_going: self.keep_going,
            keep_arguments: self.keep_arguments,
            notes_cases: self.notes_cases,
            notes_declarations: self.notes_declarations,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::with_switches(Switches::default())
    }
}

/// When to load a built-in signature. A proof that gets one cannot add rules to it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum SignatureChoice {
    /// Never.
    #[default]
    None,
    /// Whatever the proof holds.
    Always(Signature),
    /// Unless the proof includes or defines a signature, or [`Options::includes`] names one.
    Fallback(Signature),
}

/// A signature whose files are part of the program.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub(crate) name: &'static str,
    pub(crate) entries: &'static [&'static str],
    pub(crate) older_entries: &'static [&'static str],
    pub(crate) advice: &'static str,
    pub(crate) guide: &'static str,
    pub(crate) files: &'static [(&'static str, &'static str)],
}

impl Signature {
    /// `files` pairs paths with texts, and `entries` are the paths to load. `advice` is shown when a solver's
    /// proof fails in a way that suggests another version of the calculus.
    pub const fn new(
        name: &'static str,
        entries: &'static [&'static str],
        files: &'static [(&'static str, &'static str)],
        advice: &'static str,
    ) -> Self {
        Self { name, entries, older_entries: &[], files, advice, guide: "" }
    }

    /// Adds an edition for proofs from older solvers, in which `entries` are loaded instead. They define
    /// programs that the first edition only declares. A proof that fails after calling one of those is
    /// checked again, from its start, against this edition.
    #[must_use]
    pub const fn with_older_edition(self, entries: &'static [&'static str]) -> Self {
        Self { older_entries: entries, ..self }
    }

    /// Adds the text of a guide, which says how the terms and proofs of this signature read. It goes by names, so it
    /// also serves a signature that is loaded in place of this one.
    #[must_use]
    pub const fn with_guide(self, guide: &'static str) -> Self {
        Self { guide, ..self }
    }

    /// Whether one of the entries has the file name of `path`.
    pub(crate) fn has_entry_like(&self, path: &str) -> bool {
        self.entries.iter().any(|entry| entry.rsplit('/').next() == path.rsplit(['/', '\\']).next())
    }

    /// The text of the file at `path`.
    pub fn file(&self, path: &str) -> Option<&'static str> {
        self.files.iter().find(|(name, _)| *name == path).map(|(_, text)| *text)
    }
}

/// Where included and referenced files come from.
pub trait Files {
    /// The file at `path`, which is already resolved against the file that names it.
    ///
    /// # Errors
    /// Why it cannot be read, in words for the user.
    fn read(&self, path: &str) -> Result<Source, String>;

    /// The same string for all paths of one file, so that it is included only once.
    fn identity(&self, path: &str) -> String {
        path.to_owned()
    }

    /// Whether the folder at `path` is a symbolic link, so that `path/..` is not the folder that holds it.
    fn is_link(&self, _path: &str) -> bool {
        false
    }
}

impl Files for BTreeMap<String, Vec<u8>> {
    fn read(&self, path: &str) -> Result<Source, String> {
        self.get(path).map(|bytes| Source::new(path, bytes.clone())).ok_or_else(|| "no such file".to_owned())
    }
}

impl Files for Signature {
    fn read(&self, path: &str) -> Result<Source, String> {
        self.file(path)
            .map(|text| Source::of(Text::new(path, text.as_bytes())))
            .ok_or_else(|| "no such file".to_owned())
    }

    fn identity(&self, path: &str) -> String {
        format!("\0{path}")
    }
}

/// No files at all.
impl Files for () {
    fn read(&self, _: &str) -> Result<Source, String> {
        Err("no files are available".to_owned())
    }
}

//! What the program around the kernel gives it. Only the switches and the files bear on a verdict.

use crate::fault::{Fault, Result};
use crate::limits::Limits;
use crate::syntax::Text;

/// The settings of a check.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub switches: Switches,
    pub limits: Limits,
    /// Go on after a failed step, with its stated conclusion if it has one.
    pub keep_going: bool,
    /// Keep the arguments of good steps.
    pub keep_arguments: bool,
    /// Note which cases of programs are taken.
    pub notes_cases: bool,
    /// Note where the declarations of signature files are, and go on after one that fails.
    pub notes_declarations: bool,
}

/// Ethos's options, which `set-option` can change. They mean what they do there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switches {
    pub require_proof_of_false: bool,
    pub normalize_num: bool,
    pub normalize_dec: bool,
    pub normalize_hex: bool,
    pub parse_let: bool,
    pub rule_sym_table: bool,
    pub reference_define_fun: bool,
}

impl Switches {
    pub fn by_name(&mut self) -> [(&'static str, &mut bool); 7] {
        [
            ("require-proof-of-false", &mut self.require_proof_of_false),
            ("normalize-num", &mut self.normalize_num),
            ("normalize-dec", &mut self.normalize_dec),
            ("normalize-hex", &mut self.normalize_hex),
            ("parse-let", &mut self.parse_let),
            ("rule-sym-table", &mut self.rule_sym_table),
            ("reference-define-fun", &mut self.reference_define_fun),
        ]
    }
}

impl Default for Switches {
    fn default() -> Self {
        Self {
            require_proof_of_false: false,
            normalize_num: false,
            normalize_dec: true,
            normalize_hex: true,
            parse_let: true,
            rule_sym_table: true,
            reference_define_fun: false,
        }
    }
}

/// Where included and referenced files come from.
pub trait Loader {
    /// The file at `path`, which is already resolved against the file that names it.
    fn load(&self, path: &str) -> Result<Text>;

    /// The same for an SMT-LIB problem. A verdict rests on every byte of it, so nothing may be guessed.
    fn load_problem(&self, path: &str) -> Result<Text> {
        self.load(path)
    }

    /// The same string for all paths of one file, so that it is included only once.
    fn identity(&self, path: &str) -> String {
        path.to_owned()
    }

    /// Whether the folder at `path` is a symbolic link, so that `path/..` is not the folder that holds it.
    fn is_link(&self, _path: &str) -> bool {
        false
    }
}

/// No files at all.
impl Loader for () {
    fn load(&self, path: &str) -> Result<Text> {
        Err(Fault::Include { path: path.to_owned(), reason: String::new() }.into())
    }
}

/// Watches a check. Nothing that it does can change the verdict.
pub trait Observer {
    /// So much of the proof has been read. Called every few dozen kilobytes.
    fn progress(&mut self, _bytes_done: usize, _bytes_total: usize) {}

    /// A step or an assumption is about to be read.
    fn step_begins(&mut self) {}

    /// That step or assumption has been checked, well or not.
    fn step(&mut self, _step: &StepEvent<'_>) {}

    /// The input has an `echo` command.
    fn echo(&mut self, _text: &str) {}

    /// The check has been saved at this point, for that of an edited text to go on from.
    fn saved(&mut self) {}

    /// The check goes on from where one was last saved. The steps and echoes before that are not reported again.
    fn resumed(&mut self) {}
}

impl Observer for () {}

/// A step that has just been checked.
#[derive(Debug)]
pub struct StepEvent<'a> {
    pub(crate) rule: Option<&'a [u8]>,
}

impl StepEvent<'_> {
    /// The name of its rule. An assumption has none.
    pub fn rule(&self) -> Option<&str> {
        self.rule.and_then(|name| std::str::from_utf8(name).ok())
    }
}

//! What the user is working on: a proof, the files that it needs, and how to check it.
//!
//! The contents `T` are blobs in the page, which never reads a large proof into its own memory,
//! and bytes in the worker.

use std::collections::{BTreeMap, BTreeSet};

use eoscope_core::Format;
use eoscope_unpack::without_suffix;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document<T> {
    pub path: String,
    pub content: T,
}

/// When the built-in signature is loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BuiltIn {
    /// Unless the proof or the user brings another.
    #[default]
    Fallback,
    Always,
    Never,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    #[serde(default, skip_serializing_if = "is_eunoia")]
    pub format: Format,
    pub built_in: BuiltIn,
    /// Files that are read before the proof, in this order.
    pub includes: Vec<String>,
    /// The problem that the assumptions must come from, or the formula that a certificate must refute.
    pub reference: Option<String>,
    /// The options that differ from their defaults, by their names in `set-option`.
    pub switches: BTreeMap<String, bool>,
    /// On work, memory and the size of numbers.
    pub lift_limits: bool,
}

fn is_eunoia(format: &Format) -> bool {
    *format == Format::Eunoia
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work<T> {
    pub proof: Document<T>,
    /// In the order of their paths.
    pub files: Vec<Document<T>>,
    pub settings: Settings,
    /// Whether the proof was cut out of a larger one.
    pub is_slice: bool,
}

/// Work as a link or a workspace file holds it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opened<T> {
    pub work: Work<T>,
    /// The name of the selected step.
    pub selected: Option<String>,
}

impl<T> Opened<T> {
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Opened<U> {
        Opened { work: self.work.map(convert), selected: self.selected }
    }
}

impl<T> Work<T> {
    pub fn new(proof: Document<T>) -> Self {
        Self { proof, files: Vec::new(), settings: Settings::default(), is_slice: false }
    }

    pub fn is_sat(&self) -> bool {
        self.settings.format == Format::Lrat
    }

    pub fn documents(&self) -> impl Iterator<Item = &Document<T>> {
        std::iter::once(&self.proof).chain(&self.files)
    }

    pub fn documents_mut(&mut self) -> impl Iterator<Item = &mut Document<T>> {
        std::iter::once(&mut self.proof).chain(&mut self.files)
    }

    pub fn document(&self, path: &str) -> Option<&Document<T>> {
        let file =
            || Some(&self.files[self.files.binary_search_by(|file| file.path.as_str().cmp(path)).ok()?]);
        Some(&self.proof).filter(|proof| proof.path == path).or_else(file)
    }

    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Work<U> {
        let convert = |Document { path, content }| Document { path, content: convert(content) };
        let files = self.files.into_iter().map(&convert).collect();
        Work { proof: convert(self.proof), files, settings: self.settings, is_slice: self.is_slice }
    }

    /// Adds a file, or replaces the one at its path.
    pub fn add_file(&mut self, file: Document<T>) {
        match self.files.binary_search_by(|other| other.path.cmp(&file.path)) {
            Ok(at) => self.files[at] = file,
            Err(at) => self.files.insert(at, file),
        }
    }

    pub fn remove_file(&mut self, path: &str) {
        self.files.retain(|file| file.path != path);
        self.settings.includes.retain(|include| include != path);
        self.settings.reference.take_if(|reference| reference == path);
    }

    /// Removes every file but the problem.
    pub fn remove_signature(&mut self) {
        self.files.retain(|file| Some(&file.path) == self.settings.reference.as_ref());
        self.settings.includes.clear();
    }

    pub fn set_problem(&mut self, problem: Document<T>) {
        self.remove_problem();
        self.settings.reference = Some(problem.path.clone());
        self.add_file(problem);
    }

    pub fn remove_problem(&mut self) {
        if let Some(path) = self.settings.reference.clone() {
            self.remove_file(&path);
        }
    }

    /// Adds signature files, each with its text, and loads those that none of them includes.
    pub fn add_signature(&mut self, files: Vec<(Document<T>, String)>) {
        let mut included = BTreeSet::new();
        for (file, text) in &files {
            included.extend(includes(text).map(|target| resolve(&file.path, without_suffix(target))));
        }
        let is_root = |path: &String| {
            !included.contains(path) && self.document(path).is_none() && !path.ends_with(GUIDE_SUFFIX)
        };
        let mut roots: Vec<_> = files.iter().map(|(file, _)| file.path.clone()).filter(is_root).collect();
        // A deeper root is most likely a file that nothing needs, but cvc5's expert rules are one too.
        let depth = |path: &String| path.matches('/').count();
        let least = roots.iter().map(depth).min();
        roots.retain(|path| Some(depth(path)) == least || path.ends_with("/expert/CpcExpert.eo"));
        roots.sort_by_key(|path| (depth(path), path.clone()));
        self.settings.includes.retain(|path| !included.contains(path));
        self.settings.includes.extend(roots);
        files.into_iter().for_each(|(file, _)| self.add_file(file));
    }
}

/// What a dropped file is for, going by its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Proof,
    Signature,
    Problem,
    Workspace,
    Ignored,
}

pub const GUIDE_SUFFIX: &str = ".guide";
pub const WORKSPACE_SUFFIX: &str = ".eoscope";

/// A folder gives only signature files. Of the loose files, the first that is nothing else is the
/// proof; so is a lone signature file, when there is no proof yet.
pub fn roles(paths: &[&str], has_proof: bool) -> Vec<Role> {
    let mut proof_found = false;
    let role = |path: &&str| match path {
        _ if path.ends_with(WORKSPACE_SUFFIX) => Role::Workspace,
        _ if path.ends_with(GUIDE_SUFFIX) => Role::Signature,
        _ if path.contains('/') && !path.ends_with(".eo") => Role::Ignored,
        _ if without_suffix(path).ends_with(".smt2") => Role::Problem,
        _ if paths.len() == 1 && !has_proof && !path.contains('/') => Role::Proof,
        _ if path.ends_with(".eo") => Role::Signature,
        _ if std::mem::replace(&mut proof_found, true) => Role::Ignored,
        _ => Role::Proof,
    };
    paths.iter().map(role).collect()
}

/// Whether a file that starts with these bytes may be UTF-16, which the editor cannot show as it is.
pub fn is_utf16(start: &[u8]) -> bool {
    matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..])
}

/// The targets of a file's `include` commands. It need not parse, as it only picks files to offer to
/// the checker.
pub(crate) fn includes(text: &str) -> impl Iterator<Item = &str> {
    let code = text.split(['\n', '\r']).filter_map(|line| line.split(';').next());
    code.flat_map(|line| line.split("(include").skip(1)).filter_map(|rest| rest.split('"').nth(1))
}

pub(crate) fn resolve(including: &str, target: &str) -> String {
    let mut parts: Vec<_> = including.split('/').collect();
    parts.pop();
    for part in target.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_signature(work: &mut Work<()>, files: &[(&str, &str)]) {
        let file = |(path, text): &(&str, &str)| {
            (Document { path: path.to_string(), content: () }, text.to_string())
        };
        work.add_signature(files.iter().map(file).collect());
    }

    fn blank() -> Work<()> {
        Work::new(Document { path: "proof.cpc".to_owned(), content: () })
    }

    #[test]
    fn the_top_file_of_a_folder_is_loaded() {
        let mut work = blank();
        let files = [
            ("cpc/rules/Uf.eo", "(include \"../Base.eo\")"),
            ("cpc/Base.eo", "; (include \"Cpc.eo\")"),
            ("cpc/expert/CpcExpert.eo", ""),
            ("cpc/rules/Stray.eo", ""),
            ("cpc/Cpc.eo", "(include \"./rules/Uf.eo\")"),
        ];
        with_signature(&mut work, &files);
        assert_eq!(work.settings.includes, ["cpc/Cpc.eo", "cpc/expert/CpcExpert.eo"]);
        assert_eq!(work.files.len(), 5);
    }

    #[test]
    fn dropping_a_file_again_replaces_it_and_changes_no_setting() {
        let mut work = blank();
        with_signature(&mut work, &[("a.eo", "(include \"b.eo\")"), ("b.eo", "")]);
        with_signature(&mut work, &[("b.eo", "")]);
        assert_eq!((work.files.len(), work.settings.includes.clone()), (2, vec!["a.eo".to_owned()]));
        work.remove_file("a.eo");
        assert_eq!((work.files.len(), work.settings), (1, Settings::default()));
    }

    #[test]
    fn dropped_files_are_told_apart_by_name() {
        use Role::*;
        assert_eq!(roles(&["a.eo"], false), [Proof]);
        assert_eq!(roles(&["a.eo"], true), [Signature]);
        assert_eq!(roles(&["a.eoscope"], false), [Workspace]);
        assert_eq!(
            roles(&["cpc/README", "cpc/Cpc.eo", "p.smt2", "p.cpc", "q.cpc"], false),
            [Ignored, Signature, Problem, Proof, Ignored]
        );
    }
}

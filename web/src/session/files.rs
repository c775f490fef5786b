//! The files that the user gave the page. They have lost their place on disk, while a proof may
//! include `/home/me/cvc5/proofs/eo/cpc/Cpc.eo`: so a path means the file that shares its longest
//! tail, if there is just one. A packed file has lost its suffix too.

use std::cell::OnceCell;

use eoscope_core::{Files, Source};
use eoscope_unpack::without_suffix;

use crate::work::Document;

pub struct DroppedFiles {
    sources: Vec<Source>,
    first_signature: OnceCell<String>,
}

impl DroppedFiles {
    pub fn new(files: Vec<Document<Vec<u8>>>) -> Self {
        let sources = files.into_iter().map(|file| Source::new(file.path, file.content)).collect();
        Self { sources, first_signature: OnceCell::new() }
    }

    /// The first signature file that was read.
    pub fn first_signature(&self) -> Option<String> {
        self.first_signature.get().cloned()
    }

    pub fn has_signature(&self) -> bool {
        self.sources.iter().any(is_signature)
    }

    /// Whether both have the same paths and bytes.
    pub fn are_like(&self, other: &Self) -> bool {
        fn whole(file: &Source) -> (&str, &[u8]) {
            (file.name(), file.bytes())
        }
        self.sources.iter().map(whole).eq(other.sources.iter().map(whole))
    }
}

fn is_signature(file: &Source) -> bool {
    file.name().ends_with(".eo")
}

/// How many components two paths share at the end, if one is a tail of the other.
fn shared_tail(a: &str, b: &str) -> Option<usize> {
    a.rsplit('/').zip(b.rsplit('/')).try_fold(0, |count, (a, b)| (a == b).then_some(count + 1))
}

impl Files for DroppedFiles {
    fn read(&self, path: &str) -> Result<Source, String> {
        let fit = |file: &Source| {
            Some((file.name() == path, shared_tail(without_suffix(file.name()), without_suffix(path))?))
        };
        let best = self.sources.iter().filter_map(fit).max();
        match self.sources.iter().filter(|file| best.is_some() && fit(file) == best).collect::<Vec<_>>()[..] {
            [first, second, ..] => Err(format!("it could be {} or {}", first.name(), second.name())),
            [only] => {
                if is_signature(only) {
                    self.first_signature.get_or_init(|| only.name().to_owned());
                }
                Ok(only.clone())
            }
            [] => Err("it is not among the page's files; drop it here".to_owned()),
        }
    }

    fn identity(&self, path: &str) -> String {
        self.read(path).as_ref().map_or(path, Source::name).to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(path: &str) -> Result<String, String> {
        let paths = ["cpc/Cpc.eo", "cpc/rules/Uf.eo", "cpc/theories/Uf.eo"];
        let files = paths.map(|path| Document { path: path.to_owned(), content: Vec::new() });
        DroppedFiles::new(files.into()).read(path).map(|source| source.name().to_owned())
    }

    #[test]
    fn a_path_from_another_machine_finds_its_file() {
        assert_eq!(found("/home/me/cvc5/proofs/eo/cpc/Cpc.eo").as_deref(), Ok("cpc/Cpc.eo"));
        assert_eq!(found("rules/Uf.eo.xz").as_deref(), Ok("cpc/rules/Uf.eo"));
        assert_eq!(found("rules/Uf.eo").as_deref(), Ok("cpc/rules/Uf.eo"));
    }

    #[test]
    fn no_file_is_guessed() {
        assert_eq!(found("Uf.eo"), Err("it could be cpc/rules/Uf.eo or cpc/theories/Uf.eo".to_owned()));
        assert!(found("cpc/programs/Cpc.eo").is_err());
    }
}

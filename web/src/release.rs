//! cvc5's own signature for one of its releases, read file by file from a copy of its source.

use std::collections::BTreeMap;

use crate::work::{includes, resolve};

pub const DEFAULT_BASE: &str = "https://raw.githubusercontent.com/cvc5/cvc5";
pub const DEFAULT_TAG: &str = "cvc5-1.4.2";
const MAIN: &str = "proofs/eo/cpc/Cpc.eo";
const EXPERT: &str = "proofs/eo/cpc/expert/CpcExpert.eo";
/// cvc5 has a few dozen. The bound is for a server that keeps making up more.
const MOST_FILES: usize = 500;

/// The files that are still to be fetched, and those that have been. Every path starts with the
/// tag, so that the verdict can name the release.
#[derive(Debug)]
pub struct Download {
    base: String,
    tag: String,
    wanted: Vec<String>,
    texts: BTreeMap<String, String>,
}

impl Download {
    pub fn new(base: &str, tag: &str) -> Result<Self, String> {
        let (base, tag) = (base.trim().trim_end_matches('/').to_owned(), tag.trim().to_owned());
        let is_plain = |character: char| character.is_ascii_alphanumeric() || "-_.".contains(character);
        if !tag.starts_with(char::is_alphanumeric) || !tag.chars().all(is_plain) {
            return Err(format!("a release tag looks like {DEFAULT_TAG}"));
        }
        if !base.starts_with("https://") && !base.starts_with("http://") {
            return Err("the address must start with https:// or http://".to_owned());
        }
        let wanted = [EXPERT, MAIN].map(|entry| format!("{tag}/{entry}")).into();
        Ok(Self { base, tag, wanted, texts: BTreeMap::new() })
    }

    /// The path and the URL of the next file to fetch.
    pub fn next_file(&mut self) -> Option<(String, String)> {
        let path = std::iter::from_fn(|| self.wanted.pop()).find(|path| !self.texts.contains_key(path))?;
        Some((path.clone(), format!("{}/{path}", self.base)))
    }

    /// `text` is `None` if the server has no such file.
    pub fn received(&mut self, path: String, text: Option<String>) -> Result<(), String> {
        let text = match text {
            Some(text) => text,
            // Older releases have no expert rules.
            None if path.ends_with(EXPERT) => return Ok(()),
            None => return Err(format!("there is no {}/{path}", self.base)),
        };
        for target in includes(&text).map(|target| resolve(&path, target)) {
            if !target.starts_with(&format!("{}/", self.tag)) || target.contains(['%', '\\']) {
                return Err(format!("{path} includes {target}, which is outside the release"));
            }
            self.wanted.push(target);
        }
        self.texts.insert(path, text);
        if self.texts.len() > MOST_FILES { Err(format!("it has over {MOST_FILES} files")) } else { Ok(()) }
    }

    /// The entry files in the order to load them, and all texts by path.
    pub fn finish(self) -> (Vec<String>, BTreeMap<String, String>) {
        let entries = [MAIN, EXPERT].map(|entry| format!("{}/{entry}", self.tag));
        (entries.into_iter().filter(|entry| self.texts.contains_key(entry)).collect(), self.texts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn download(server: &[(&str, &str)]) -> Result<(Vec<String>, usize), String> {
        let mut download = Download::new("http://mirror/", " v1 ")?;
        while let Some((path, url)) = download.next_file() {
            let name = url.strip_prefix("http://mirror/v1/proofs/eo/cpc/").unwrap();
            download
                .received(path, server.iter().find(|file| file.0 == name).map(|file| file.1.to_owned()))?;
        }
        let (entries, texts) = download.finish();
        Ok((entries, texts.len()))
    }

    #[test]
    fn includes_are_followed_once_and_expert_rules_are_optional() {
        let files = [("Cpc.eo", "(include \"./a/A.eo\")"), ("a/A.eo", "(include \"../Cpc.eo\")")];
        assert_eq!(download(&files), Ok((vec!["v1/proofs/eo/cpc/Cpc.eo".to_owned()], 2)));
    }

    #[test]
    fn a_missing_file_or_one_outside_the_release_is_an_error() {
        assert_eq!(download(&[]), Err("there is no http://mirror/v1/proofs/eo/cpc/Cpc.eo".to_owned()));
        assert!(
            download(&[("Cpc.eo", "(include \"../../../../v2/B.eo\")")]).unwrap_err().contains("outside")
        );
        assert!(Download::new("http://mirror", "..").is_err() && Download::new("mirror", "v1").is_err());
    }
}

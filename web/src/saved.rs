//! The record that the page keeps in the browser, so that work survives a reload.

use serde::{Deserialize, Serialize};

use crate::work::Work;

pub const VERSION: u32 = 1;

/// Read first, since a record of another version may have any other shape.
#[derive(Debug, Deserialize)]
pub struct Header {
    pub version: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved<T> {
    version: u32,
    pub work: Work<T>,
    /// The fragment of the link that the work began as, if it is not the user's own.
    pub link: Option<String>,
}

impl<T> Saved<T> {
    pub fn new(work: Work<T>, link: Option<String>) -> Self {
        Self { version: VERSION, work, link }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::BuiltIn;

    #[test]
    fn version_1_reads_and_writes_as_in_its_fixture() {
        let text = include_str!("../tests/fixtures/saved-1.json");
        let saved: Saved<String> = serde_json::from_str(text).unwrap();
        assert_eq!(saved.work.settings.built_in, BuiltIn::Never);
        let written = serde_json::to_value(Saved::new(saved.work, saved.link)).unwrap();
        assert_eq!(written, serde_json::from_str::<serde_json::Value>(text).unwrap());
    }
}

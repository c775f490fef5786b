//! The record that the page keeps in the browser, so that work survives a reload. It is not a
//! workspace file because it holds blobs: storing it after each keystroke copies no large text, and
//! needs no worker.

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
}

impl<T> Saved<T> {
    pub fn new(work: Work<T>) -> Self {
        Self { version: VERSION, work }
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
        let written = serde_json::to_value(Saved::new(saved.work)).unwrap();
        assert_eq!(written, serde_json::from_str::<serde_json::Value>(text).unwrap());
    }
}

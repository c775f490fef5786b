//! The course: its addresses, the record of a learner's progress, and the shape of a lesson's text.

use eoscope_core::Exercise;
use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 1;
/// The fragment that opens the first lesson that is not solved.
pub const HOME: &str = "learn";

/// Whether the fragment of an address leads to the course or to an exercise.
pub fn is_address(fragment: &str) -> bool {
    fragment.split('/').next() == Some(HOME) || Exercise::is_fragment(fragment)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lesson {
    /// The fragment that opens it, and the key under which its progress is kept.
    pub address: String,
    pub exercise: Exercise,
}

pub fn lessons() -> Result<Vec<Lesson>, String> {
    let read = |(name, text): (&str, &str)| {
        Ok(Lesson { address: format!("{HOME}/{name}"), exercise: Exercise::from_file(text.as_bytes())? })
    };
    eoscope_signatures::lessons().map(read).collect()
}

/// The fragment of a link to a teacher's file, and what is amiss with its tests.
pub fn publish(file: &[u8]) -> Result<(String, Vec<String>), String> {
    let exercise = Exercise::from_file(file)?;
    Ok((exercise.to_fragment(), exercise.flaws(eoscope_signatures::cpc())))
}

/// What is kept of one exercise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt<T> {
    version: u32,
    pub answer: T,
    /// Whether this answer or an earlier one solved it.
    pub is_solved: bool,
}

impl<T> Attempt<T> {
    pub fn new(answer: T, is_solved: bool) -> Self {
        Self { version: VERSION, answer, is_solved }
    }
}

#[derive(Debug, PartialEq)]
pub enum Block {
    Paragraph(String),
    Code(String),
}

/// Blank lines part the blocks, and one that is indented by four spaces is code.
pub fn blocks(text: &str) -> Vec<Block> {
    let lines: Vec<_> = text.lines().collect();
    let block = |lines: &[&str]| {
        let code: Option<Vec<_>> = lines.iter().map(|line| line.strip_prefix("    ")).collect();
        code.map_or_else(|| Block::Paragraph(lines.join(" ")), |code| Block::Code(code.join("\n")))
    };
    lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty()).map(block).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_reads_and_writes_as_in_its_fixture() {
        let text = include_str!("../tests/fixtures/attempt-1.json");
        let attempt: Attempt<String> = serde_json::from_str(text).unwrap();
        let written = serde_json::to_value(Attempt::new(attempt.answer, true)).unwrap();
        assert_eq!(written, serde_json::from_str::<serde_json::Value>(text).unwrap());
    }

    #[test]
    fn indented_blocks_are_code() {
        let expected = [Block::Paragraph("a b".to_owned()), Block::Code("(c\n  d)".to_owned())];
        assert_eq!(blocks("a\nb\n\n \n    (c\n      d)"), expected);
    }

    #[test]
    fn every_lesson_has_an_address_of_its_own() {
        let lessons = lessons().unwrap();
        let addresses: std::collections::BTreeSet<_> = lessons.iter().map(|it| &it.address).collect();
        assert_eq!(addresses.len(), lessons.len());
        assert!(addresses.iter().all(|it| is_address(it)) && !is_address("v1.a.z") && !is_address(""));
    }
}

//! Input files, and places in them.
//!
//! A span is three integers. Lines are counted only when somebody asks for a [`Location`].

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use eoscope_kernel::syntax::{Span, Text, is_line_break};
use serde::{Deserialize, Serialize};

use super::decode::{Fences, decode};
use crate::Limits;

/// A named input. A name that ends in `.eo` marks a signature file; any other, a proof file.
#[derive(Clone, Debug)]
pub struct Source(Arc<Indexed>);

#[derive(Debug)]
struct Indexed {
    text: Text,
    line_starts: OnceLock<Vec<usize>>,
    /// How many characters come before each block. Without it, many places on one long line would take
    /// quadratic time.
    block_starts: OnceLock<Vec<usize>>,
}

const BLOCK: usize = 1024;

impl Source {
    /// An input called `name`. Its includes are resolved against that name.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::of(Text::new(name, bytes.into()))
    }

    pub(crate) fn of(text: Text) -> Self {
        Self(Arc::new(Indexed { text, line_starts: OnceLock::new(), block_starts: OnceLock::new() }))
    }

    pub(crate) fn text(&self) -> &Text {
        &self.0.text
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        self.0.text.name()
    }

    /// The contents.
    pub fn bytes(&self) -> &[u8] {
        self.0.text.bytes()
    }

    /// The text that the checker will read of a proof or a signature: unpacked, in UTF-8 if it was UTF-16, and
    /// blank outside Markdown's code fences. Locations refer to this text. `None` if it cannot be decoded, which
    /// a check will explain.
    pub fn decode(&self, limits: &Limits) -> Option<Self> {
        self.decode_with(limits, Fences::Mark)
    }

    /// Like [`Self::decode`], but blanks nothing. Use it for a file that may be a problem, where a code fence
    /// can stand in a quoted symbol, and blanking would change the assertions.
    pub fn decode_whole(&self, limits: &Limits) -> Option<Self> {
        self.decode_with(limits, Fences::AreText)
    }

    fn decode_with(&self, limits: &Limits, fences: Fences) -> Option<Self> {
        let text = decode(self.bytes(), limits.unpacked, fences).ok()?;
        Some(text.map_or_else(|| self.clone(), |text| Self::new(self.name(), text)))
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        let (start, end) = (span.start as usize, span.end as usize);
        let (line, column) = self.line_and_column(start);
        let (end_line, end_column) = self.line_and_column(end);
        Location { file: self.name().to_owned(), line, column, end_line, end_column, start, end }
    }

    /// The bytes of a line, counted from 1, without its line break: LF, CRLF or a bare CR.
    pub fn line(&self, number: u32) -> Option<Range<usize>> {
        let (starts, number) = (self.line_starts(), number as usize);
        let start = *starts.get(number.checked_sub(1)?)?;
        let line = &self.bytes()[start..starts.get(number).map_or(self.bytes().len(), |&next| next)];
        Some(start..start + without_break(line).len())
    }

    fn line_starts(&self) -> &[usize] {
        self.0.line_starts.get_or_init(|| {
            let bytes = self.bytes();
            let ends =
                memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        })
    }

    fn line_and_column(&self, offset: usize) -> (u32, u32) {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        let (start, offset) = (starts[line - 1], offset.min(self.bytes().len()));
        let before = match &self.bytes()[start..offset] {
            short if short.len() <= BLOCK => characters(short),
            _ => self.characters_before(offset) - self.characters_before(start),
        };
        (line as u32, before as u32 + 1)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let starts = self.0.block_starts.get_or_init(|| {
            let mut starts = vec![0];
            for block in self.bytes().chunks(BLOCK) {
                starts.push(starts[starts.len() - 1] + characters(block));
            }
            starts
        });
        starts[offset / BLOCK] + characters(&self.bytes()[offset - offset % BLOCK..offset])
    }
}

fn characters(bytes: &[u8]) -> usize {
    if bytes.is_ascii() { bytes.len() } else { bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() }
}

/// The lines of a text, each with its line break.
pub(crate) fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.chunk_by(|byte, &next| !is_line_break(byte) || (*byte, next) == (b'\r', b'\n'))
}

fn without_break(line: &[u8]) -> &[u8] {
    &line[..line.len() - line.iter().rev().take_while(|byte| is_line_break(byte)).count()]
}

/// A stretch of an input. Lines and columns count from 1, and a column is a character.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// The name of the input.
    pub file: String,
    /// The line of the first character.
    pub line: u32,
    /// The column of the first character.
    pub column: u32,
    /// The line just after the last character.
    pub end_line: u32,
    /// The column just after the last character.
    pub end_column: u32,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just after the last byte.
    pub end: usize,
}

impl Location {
    /// Whole lines of an input whose text is not at hand. The offsets are 0, and the last column is beyond
    /// the end of any line.
    pub fn lines(file: impl Into<String>, first: u32, last: u32) -> Self {
        Self {
            file: file.into(),
            line: first,
            column: 1,
            end_line: last,
            end_column: u32::MAX,
            start: 0,
            end: 0,
        }
    }
}

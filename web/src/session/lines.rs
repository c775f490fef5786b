//! From the editor's lines and columns to the checker's bytes.

use eoscope_core::Source;

pub struct Lines {
    source: Source,
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(source: Source) -> Self {
        let breaks = source.bytes().iter().enumerate().filter(|(_, byte)| **byte == b'\n');
        let starts = std::iter::once(0).chain(breaks.map(|(at, _)| at + 1)).collect();
        Self { source, starts }
    }

    /// Where a line starts, its text, and the byte in it of a column.
    fn find(&self, line: u32, column: u32) -> Option<(usize, &[u8], usize)> {
        let start = *self.starts.get((line as usize).checked_sub(1)?)?;
        let text = self.source.bytes()[start..].split(|&byte| byte == b'\n').next()?;
        let mut characters = text.iter().enumerate().filter(|(_, byte)| **byte & 0xc0 != 0x80);
        Some((
            start,
            text,
            characters.nth(column.saturating_sub(1) as usize).map_or(text.len(), |(at, _)| at),
        ))
    }

    pub fn offset(&self, line: u32, column: u32) -> Option<usize> {
        self.find(line, column).map(|(start, _, within)| start + within)
    }

    /// The byte that a cursor means. In the blanks at either end of a line, that is the nearest text.
    pub fn cursor(&self, line: u32, column: u32) -> Option<usize> {
        let (start, text, within) = self.find(line, column)?;
        let indent = text.len() - text.trim_ascii_start().len();
        Some(start + within.max(indent).min(text.trim_ascii_end().len().saturating_sub(1)))
    }
}

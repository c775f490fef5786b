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

    /// The byte that a cursor means. In the blanks at either end of a line, that is the nearest text.
    pub fn cursor(&self, line: u32, column: u32) -> Option<usize> {
        let start = *self.starts.get((line as usize).checked_sub(1)?)?;
        let text = self.source.bytes()[start..].split(|&byte| byte == b'\n').next()?;
        let mut characters = text.iter().enumerate().filter(|(_, byte)| **byte & 0xc0 != 0x80);
        let within = characters.nth(column.saturating_sub(1) as usize).map_or(text.len(), |(at, _)| at);
        let indent = text.len() - text.trim_ascii_start().len();
        Some(start + within.max(indent).min(text.trim_ascii_end().len().saturating_sub(1)))
    }
}

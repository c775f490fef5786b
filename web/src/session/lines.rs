//! From the editor's lines and columns to the checker's bytes.

use eoscope_core::Source;

/// Where a line starts, its text, and the byte in it of a column.
fn find(source: &Source, line: u32, column: u32) -> Option<(usize, &[u8], usize)> {
    let range = source.line(line)?;
    let (start, text) = (range.start, &source.bytes()[range]);
    let mut characters = text.iter().enumerate().filter(|(_, byte)| **byte & 0xc0 != 0x80);
    Some((start, text, characters.nth(column.saturating_sub(1) as usize).map_or(text.len(), |(at, _)| at)))
}

pub fn offset(source: &Source, line: u32, column: u32) -> Option<usize> {
    find(source, line, column).map(|(start, _, within)| start + within)
}

/// The byte that a cursor means. In the blanks at either end of a line, that is the nearest text.
pub fn cursor(source: &Source, line: u32, column: u32) -> Option<usize> {
    let (start, text, within) = find(source, line, column)?;
    let indent = text.len() - text.trim_ascii_start().len();
    Some(start + within.max(indent).min(text.trim_ascii_end().len().saturating_sub(1)))
}

/// The symbol that a place is in.
pub fn word(source: &Source, line: u32, column: u32) -> Option<&str> {
    let (_, text, within) = find(source, line, column)?;
    let ends = |byte: &u8| byte.is_ascii_whitespace() || b"()\";|".contains(byte);
    let start = text[..within].iter().rposition(ends).map_or(0, |at| at + 1);
    let end = text[within..].iter().position(ends).map_or(text.len(), |count| within + count);
    std::str::from_utf8(&text[start..end]).ok().filter(|_| end > within)
}

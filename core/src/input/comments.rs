//! Comments, which the lexer passes over.

use std::ops::Range;

use eoscope_kernel::syntax::is_line_break;

/// What a comment begins with that speaks to the linter, and not to a reader.
pub(crate) const DIRECTIVE: &str = "lint:";

/// The comments in the gap between two tokens, where nothing else lies but blanks.
pub(crate) fn comments(bytes: &[u8], gap: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut next = gap.start;
    bytes.get(gap).unwrap_or_default().split(is_line_break).filter_map(move |line| {
        let end = next + line.len();
        next = end + 1;
        line.iter().position(|&byte| byte == b';').map(|at| end - line.len() + at..end)
    })
}

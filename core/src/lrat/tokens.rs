//! The tokens that DIMACS and iCNF share.
//!
//! As in CaDiCaL and lrat-trim, a line break is one more blank, and any `c` begins a comment that runs to the
//! end of its line, even inside a clause or straight after a number. What one of them takes for a literal or
//! a line end and the other does not is refused: `-0`, leading zeros, and a CR without its LF.

use super::Failure;
use super::input::Input;

/// Skips blanks, line breaks and comments, and gives the byte after them.
pub(super) fn next(input: &mut Input) -> Result<Option<u8>, Failure> {
    loop {
        match input.peek() {
            Some(b' ' | b'\t') => _ = input.take_if(|_| true),
            Some(b'\n') => input.take_line_feed(),
            Some(b'c') => while input.take_if(|byte| byte != b'\n' && byte != b'\r').is_some() {},
            Some(b'\r') => {
                input.take_if(|_| true);
                if input.peek() != Some(b'\n') {
                    let message = "a CR without an LF ends the line for some tools and not for others: save \
                                   the file with LF or CRLF";
                    return Err(Failure::syntax(message, input.line()));
                }
            }
            Some(b'\x0c') => return Err(input.unexpected("a space, a tab or a line break", b"\x0c")),
            other => return Ok(other),
        }
    }
}

/// The literal, or the 0, that begins at the byte which [`next`] gave.
pub(super) fn literal(input: &mut Input) -> Result<i64, Failure> {
    const EXPECTED: &str = "a literal or 0";
    // Nothing else is a number, and a message should quote all of the word.
    if !matches!(input.peek(), Some(b'-' | b'0'..=b'9')) {
        let word = input.word();
        return Err(input.unexpected(EXPECTED, &word));
    }
    let (number, length) = input.number_until(|byte| byte == b'c' || byte.is_ascii_whitespace(), EXPECTED)?;
    let digits = number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1;
    if length > digits + usize::from(number < 0) {
        let message = format!("expected a number without leading zeros, found `{number:0length$}`");
        return Err(Failure::syntax(message, input.line()));
    }
    Ok(number)
}

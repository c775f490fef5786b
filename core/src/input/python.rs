//! The text that Python's `print` makes of bytes, which is how a proof comes out of cvc5's Python API.

/// The bytes that `b'...'` or `b"..."` stands for, if the text is nothing but that.
pub(super) fn from_bytes_literal(text: &[u8]) -> Option<Vec<u8>> {
    let [b'b', quote @ (b'\'' | b'"'), inside @ .., last] = text.trim_ascii() else { return None };
    let (mut bytes, mut rest) = (Vec::with_capacity(inside.len()), inside);
    let digit = |byte: &u8| char::from(*byte).to_digit(16).map(|digit| digit as u8);
    loop {
        let (byte, length) = match rest {
            [] => return (last == quote).then_some(bytes),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', escaped @ (b'\\' | b'\'' | b'"'), ..] => (*escaped, 2),
            [b'\\', b'x', high, low, ..] => (digit(high)? << 4 | digit(low)?, 4),
            [byte, ..] if byte != quote && *byte != b'\\' => (*byte, 1),
            _ => return None,
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

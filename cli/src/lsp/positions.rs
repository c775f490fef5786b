//! The protocol's addresses and positions. It counts lines from 0, and columns in UTF-16 units.

use eoscope_core::Location;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.').remove(b'~').remove(b':');

/// The path of a `file:` address. Any other address is its own name.
pub fn path(uri: &str) -> String {
    let Some(rest) = uri.strip_prefix("file://") else { return uri.to_owned() };
    let path = percent_decode_str(rest).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    path[usize::from(has_drive)..].to_owned()
}

pub fn uri(path: &str) -> String {
    let path = path.replace('\\', "/");
    format!("file://{}{}", if path.starts_with('/') { "" } else { "/" }, utf8_percent_encode(&path, RESERVED))
}

/// The byte at a position. One beyond the end of its line is at that end.
pub fn offset(text: &[u8], position: &Value) -> Option<usize> {
    let (line, mut units) = (position["line"].as_u64()?, position["character"].as_u64()?);
    let mut lines = text.split(|&byte| byte == b'\n');
    let start: usize = lines.by_ref().take(usize::try_from(line).ok()?).map(|line| line.len() + 1).sum();
    let is_before = |character: &char| {
        let fits = units > 0;
        units = units.saturating_sub(character.len_utf16() as u64);
        fits
    };
    let before = std::str::from_utf8(lines.next()?).ok()?.chars().take_while(is_before);
    Some(start + before.map(char::len_utf8).sum::<usize>())
}

pub fn range(text: &[u8], location: &Location) -> Value {
    let position = |line: u32, offset: usize| {
        let before = text.get(..offset).and_then(|it| it.rsplit(|&byte| byte == b'\n').next());
        let units = String::from_utf8_lossy(before.unwrap_or_default()).encode_utf16().count();
        json!({ "line": line.saturating_sub(1), "character": units })
    };
    json!({ "start": position(location.line, location.start), "end": position(location.end_line, location.end) })
}

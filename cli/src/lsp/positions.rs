//! The protocol's addresses and positions. It counts lines from 0, and columns in UTF-16 units.

use eoscope_core::{Location, Source};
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
pub fn offset(source: &Source, position: &Value) -> Option<usize> {
    let (line, mut units) = (position["line"].as_u64()?, position["character"].as_u64()?);
    let line = source.line(u32::try_from(line).ok()?.checked_add(1)?)?;
    let is_before = |character: &char| {
        let fits = units > 0;
        units = units.saturating_sub(character.len_utf16() as u64);
        fits
    };
    let before = std::str::from_utf8(&source.bytes()[line.clone()]).ok()?.chars().take_while(is_before);
    Some(line.start + before.map(char::len_utf8).sum::<usize>())
}

pub fn units(text: &[u8]) -> usize {
    String::from_utf8_lossy(text).encode_utf16().count()
}

pub fn range(source: &Source, location: &Location) -> Value {
    let position = |line: u32, offset: usize| {
        let units =
            source.line(line).and_then(|line| source.bytes().get(line.start..offset)).map_or(0, units);
        json!({ "line": line.saturating_sub(1), "character": units })
    };
    json!({ "start": position(location.line, location.start), "end": position(location.end_line, location.end) })
}

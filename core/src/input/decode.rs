//! From a file as people save and send it to the text in it.

use eoscope_kernel::fault::{self, Fault};
use eoscope_kernel::host::Loader;
use eoscope_kernel::limits::Limit;
use eoscope_kernel::syntax::{Text, is_line_break};
use eoscope_unpack::{Error, Packing};

use super::answers::has_error;
use super::output::{begins_with_answer, sign_of_step};
use super::python::from_bytes_literal;
use crate::{Files, Source};

/// Why a file holds no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Undecodable {
    DamagedArchive(Packing),
    /// The crate was built without its feature `unpack`.
    NoDecoder,
    DamagedUtf16,
    TooLarge,
}

/// What Markdown's code fences mean in a file. In a problem, a quoted symbol may hold one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fences {
    /// They mark the part that is to be read.
    Mark,
    AreText,
}

/// Gives the kernel the files of a caller, decoded.
pub(super) struct Decoding<'a> {
    pub files: &'a dyn Files,
    pub max_unpacked: u64,
}

impl Decoding<'_> {
    fn read(&self, path: &str, fences: Fences) -> fault::Result<Text> {
        let source =
            self.files.read(path).map_err(|reason| Fault::Include { path: path.to_owned(), reason })?;
        Ok(decoded(&source, self.max_unpacked, fences)?.text().clone())
    }
}

impl Loader for Decoding<'_> {
    fn load(&self, path: &str) -> fault::Result<Text> {
        self.read(path, Fences::Mark)
    }

    fn load_problem(&self, path: &str) -> fault::Result<Text> {
        self.read(path, Fences::AreText)
    }

    fn identity(&self, path: &str) -> String {
        self.files.identity(path)
    }

    fn is_link(&self, path: &str) -> bool {
        self.files.is_link(path)
    }
}

pub(crate) fn decoded(source: &Source, max_unpacked: u64, fences: Fences) -> fault::Result<Source> {
    let refuse = |reason: &str| {
        Err(Fault::Include { path: source.name().to_owned(), reason: reason.to_owned() }.into())
    };
    match decode(source.bytes(), max_unpacked, fences) {
        Ok(None) => Ok(source.clone()),
        Ok(Some(text)) => Ok(Source::new(source.name(), text)),
        Err(Undecodable::TooLarge) => Err(Limit::Unpacked.into()),
        Err(Undecodable::DamagedArchive(packing)) => {
            refuse(&format!("it is packed with {}, but damaged or cut short", packing.as_str()))
        }
        Err(Undecodable::NoDecoder) => refuse("it is still packed: unpack it first"),
        Err(Undecodable::DamagedUtf16) => refuse("it is UTF-16, but damaged or cut short"),
    }
}

/// Whether a file that begins with these bytes needs no decoding, however it goes on.
pub(super) fn is_plain(start: &[u8]) -> bool {
    let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start();
    (matches!(text, [b'(' | b';', _, ..]) || text.starts_with(b"unsat"))
        && !start.iter().take(4).any(|&byte| byte == 0)
        // The first byte of zstd is a parenthesis.
        && Packing::of(start).is_none()
}

/// Unpacks, turns UTF-16 into UTF-8, and blanks what is outside Markdown's code fences. Lines keep
/// their numbers, unless they are in a literal of Python's. Gives `None` if there is nothing to do.
pub(super) fn decode(
    bytes: &[u8],
    max_unpacked: u64,
    fences: Fences,
) -> Result<Option<Vec<u8>>, Undecodable> {
    let unpacked = Packing::of(bytes).map(|packing| unpack(packing, bytes, max_unpacked)).transpose()?;
    let narrowed = from_utf16(unpacked.as_deref().unwrap_or(bytes)).transpose()?.or(unpacked);
    if fences == Fences::AreText {
        return Ok(narrowed);
    }
    let marked = unfenced(narrowed.as_deref().unwrap_or(bytes)).or(narrowed);
    Ok(from_bytes_literal(marked.as_deref().unwrap_or(bytes)).or(marked))
}

fn unpack(packing: Packing, bytes: &[u8], max: u64) -> Result<Vec<u8>, Undecodable> {
    if !cfg!(feature = "unpack") {
        return Err(Undecodable::NoDecoder);
    }
    packing.unpack(bytes, max).map_err(|error| match error {
        Error::TooLarge(_) => Undecodable::TooLarge,
        _ => Undecodable::DamagedArchive(packing),
    })
}

fn from_utf16(bytes: &[u8]) -> Option<Result<Vec<u8>, Undecodable>> {
    let (body, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, body @ ..] => (body, u16::from_le_bytes),
        [0xfe, 0xff, body @ ..] => (body, u16::from_be_bytes),
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => (bytes, u16::from_le_bytes),
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => (bytes, u16::from_be_bytes),
        _ => return None,
    };
    let text: Result<String, _> =
        char::decode_utf16(body.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))).collect();
    Some(text.ok().filter(|_| body.len() % 2 == 0).map(String::into_bytes).ok_or(Undecodable::DamagedUtf16))
}

/// A line of a solver's output may look like a fence too. So nothing is blanked if a step, an answer or an error would be.
fn unfenced(text: &[u8]) -> Option<Vec<u8>> {
    let is_fence = |line: &[u8]| {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_start();
        line.starts_with(b"```") || line.starts_with(b"~~~")
    };
    if is_plain(text) || !text.split(is_line_break).any(is_fence) {
        return None;
    }
    let mut text = text.to_vec();
    let mut is_inside = false;
    for line in text.split_mut(is_line_break) {
        let toggles = is_fence(line);
        if toggles || !is_inside {
            if sign_of_step(line).is_some() || begins_with_answer(line.trim_ascii_start()) || has_error(line)
            {
                return None;
            }
            line.fill(b' ');
        }
        is_inside ^= toggles;
    }
    Some(text)
}

//! The bytes of a file: how the checker streams them, and whether the editor can show them.

use std::io::Read;

use eoscope_unpack::{Packing, Unpacker};

/// How many of a file's first bytes tell what it is.
pub const SNIFFED: usize = 4096;
/// The editor holds all of a text, at several times its size.
const MOST_SHOWN: u64 = 100_000_000;

/// The contents of a file, which can be read any number of times.
pub trait Bytes {
    fn size(&self) -> u64;
    fn reader(&self) -> Box<dyn Read + '_>;
}

impl Bytes for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn reader(&self) -> Box<dyn Read + '_> {
        Box::new(&self[..])
    }
}

pub fn is_gzip(start: &[u8]) -> bool {
    Packing::of(start) == Some(Packing::Gzip)
}

/// Whether the bytes can be stored as text, and come back the same.
pub fn is_text(bytes: &[u8]) -> bool {
    !bytes.contains(&0) && str::from_utf8(bytes).is_ok()
}

/// Whether the editor is given a file of this start and size. Every step of binary LRAT has a zero byte.
pub fn is_shown(start: &[u8], size: u64) -> bool {
    size <= MOST_SHOWN && !is_gzip(start) && !start.contains(&0)
}

/// What is inside a gzip file, if the editor can show that. The checker reads any other file as it is.
pub fn unpack(file: &dyn Bytes) -> Option<Vec<u8>> {
    let (mut packed, mut text) = (Unpacker::gzip(file.reader()), Vec::new());
    packed.by_ref().take(SNIFFED as u64).read_to_end(&mut text).ok()?;
    is_shown(&text, 0).then_some(())?;
    packed.take(MOST_SHOWN).read_to_end(&mut text).ok()?;
    (text.len() as u64 <= MOST_SHOWN).then_some(text)
}

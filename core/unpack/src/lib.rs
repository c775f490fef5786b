//! Reads files that are packed with gzip, xz, zstd or bzip2.
//!
//! ```
//! use eoscope_unpack::{Error, Packing};
//!
//! let file = b"\x28\xb5\x2f\xfd\x20\x05\x29\0\0unsat";
//! let packing = Packing::of(file).unwrap();
//! assert_eq!(packing.unpack(file, 100).unwrap(), b"unsat");
//! assert_eq!(packing.unpack(&file[..12], 100), Err(Error::Damaged(Packing::Zstd)));
//! ```
//!
//! Streams that follow one another are one text. A file ends without an error only if every stream is whole,
//! every checksum agrees, and nothing else follows. The crate stands apart from `eoscope-core` so that a
//! program can have the decoders without the checker, or the checker without the decoders.
#![warn(missing_docs)]

mod unpacker;
mod zstd;

use std::fmt;
use std::io::Read;

pub use unpacker::Unpacker;

/// How the name of a packed file ends. Only its first bytes say how it is packed.
pub const SUFFIXES: &[&str] = &[".gz", ".xz", ".zst", ".bz2"];

/// The name that a file has once it is unpacked.
pub fn without_suffix(name: &str) -> &str {
    SUFFIXES.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name)
}

/// A format of compression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Packing {
    /// gzip.
    Gzip,
    /// xz.
    Xz,
    /// Zstandard, without a dictionary.
    Zstd,
    /// bzip2.
    Bzip2,
}

impl Packing {
    /// How many of a file's first bytes [`Self::of`] needs.
    pub const MAGIC_BYTES: usize = 6;

    /// The packing of a file that begins with these bytes, if it has one.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // pzstd begins with a frame of the second kind, which holds no text.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    /// The name of its tool.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
        }
    }

    /// All that `file` holds, if neither that nor the decoder's window is over `max` bytes.
    pub fn unpack(self, file: &[u8], max: u64) -> Result<Vec<u8>, Error> {
        let mut text = Vec::new();
        match Unpacker::new(self, file, max).take(max.saturating_add(1)).read_to_end(&mut text) {
            Ok(size) if size as u64 <= max => Ok(text),
            Ok(_) => Err(Error::TooLarge(self)),
            // Reading a slice cannot fail, so any other error is a lack of memory for the text.
            Err(error) => Err(error.downcast().unwrap_or(Error::TooLarge(self))),
        }
    }
}

/// Why a file is not unpacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// It is damaged or cut short, or something else follows it.
    Damaged(Packing),
    /// Its text, or the window that its header asks for, is over the limit.
    TooLarge(Packing),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged(packing) => write!(out, "the {} file is damaged or cut short", packing.as_str()),
            Self::TooLarge(packing) => {
                write!(out, "the {} file needs more room than the limit on unpacked size", packing.as_str())
            }
        }
    }
}

impl std::error::Error for Error {}

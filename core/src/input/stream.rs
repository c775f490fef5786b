//! The text of the proof, which may still be arriving.

use std::io::{ErrorKind, Read};

use eoscope_kernel::fault::{Fault, Result};
use eoscope_kernel::limits::Limit;
use eoscope_kernel::syntax::{FileId, Lexer};

use super::Source;
use super::decode::{Fences, decoded, is_plain};

/// The least that is asked of a stream at a time.
const CHUNK: usize = 1 << 16;

pub(crate) enum Stream<'a> {
    Whole(Source),
    Arriving { name: &'a str, bytes: Vec<u8>, reader: &'a mut dyn Read },
}

impl Stream<'_> {
    pub fn name(&self) -> &str {
        match self {
            Self::Whole(source) => source.name(),
            Self::Arriving { name, .. } => name,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Whole(source) => source.bytes(),
            Self::Arriving { bytes, .. } => bytes,
        }
    }

    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Whole(_))
    }

    pub fn lexer(&self, offset: u32) -> Result<Lexer<'_>> {
        let mut lexer = Lexer::checked(self.bytes(), FileId::MAIN)?;
        lexer.seek(offset.max(lexer.offset()));
        Ok(lexer)
    }

    /// Waits for more. What begins at `unread` will be read again, so it is made to grow by half at least,
    /// which keeps the total cost linear.
    pub fn pull(&mut self, unread: u32) -> Result<()> {
        let Self::Arriving { name, bytes, reader } = self else { return Ok(()) };
        let wanted = bytes.len() + 1 + (bytes.len() - unread as usize) / 2;
        let mut chunk = vec![0; CHUNK];
        while bytes.len() < wanted {
            match reader.read(&mut chunk) {
                Ok(0) => {
                    *self = Self::Whole(Source::new(*name, std::mem::take(bytes)));
                    break;
                }
                Ok(count) if bytes.len() + count >= u32::MAX as usize => return Err(Limit::Capacity.into()),
                Ok(count) => bytes.extend_from_slice(&chunk[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Fault::Include { path: (*name).to_owned(), reason: error.to_string() }.into());
                }
            }
        }
        Ok(())
    }

    pub fn pull_all(&mut self) -> Result<()> {
        while !self.is_whole() {
            self.pull(0)?;
        }
        Ok(())
    }

    /// Makes the text plain. Only one that is so already can be checked while it arrives.
    pub fn decode(&mut self, max_unpacked: u64) -> Result<()> {
        while !self.is_whole() && self.bytes().len() < 64 {
            self.pull(0)?;
        }
        if !is_plain(self.bytes()) {
            self.pull_all()?;
        }
        if let Self::Whole(source) = self {
            *source = decoded(source, max_unpacked, Fences::Mark)?;
        }
        Ok(())
    }

    pub fn into_source(self) -> Source {
        match self {
            Self::Whole(source) => source,
            Self::Arriving { name, bytes, .. } => Source::new(name, bytes),
        }
    }
}

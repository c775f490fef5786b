//! The four decoders as one reader, whose errors tell a damaged file from one that could not be read.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::rc::Rc;

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use crate::zstd::Frames;
use crate::{Error, Packing};

const BUFFER: usize = 1 << 15;
/// The xz decoder counts its tables too against a limit, and they take less than this.
const XZ_TABLES_KIB: u64 = 128;

/// The text in a packed stream. An error of the stream itself is passed on, and any other holds an [`Error`].
pub struct Unpacker<'a> {
    packing: Packing,
    /// None after an error, since what a decoder does then is its own affair.
    decoder: Option<Box<dyn Read + 'a>>,
    stream_error: Rc<Cell<Option<io::Error>>>,
}

impl<'a> Unpacker<'a> {
    /// An xz or zstd header chooses the window, which is how much text the decoder keeps. More than
    /// `max_window` bytes are refused. gzip and bzip2 never need over 4 MB.
    pub fn new(packing: Packing, stream: impl Read + 'a, max_window: u64) -> Self {
        Self::with(packing, stream, |stream| match packing {
            Packing::Gzip => Box::new(MultiGzDecoder::new(stream)),
            Packing::Xz => {
                let kib = u32::try_from(max_window / 1024 + XZ_TABLES_KIB).unwrap_or(u32::MAX);
                Box::new(XzReader::new_mem_limit(stream, true, kib))
            }
            Packing::Zstd => Box::new(Frames::new(stream, max_window)),
            Packing::Bzip2 => Box::new(MultiBzDecoder::new(stream)),
        })
    }

    /// Like [`Self::new`], but brings no other decoder into the program.
    pub fn gzip(stream: impl Read + 'a) -> Self {
        Self::with(Packing::Gzip, stream, |stream| Box::new(MultiGzDecoder::new(stream)))
    }

    fn with(
        packing: Packing,
        stream: impl Read + 'a,
        decode: impl FnOnce(Box<dyn BufRead + 'a>) -> Box<dyn Read + 'a>,
    ) -> Self {
        let stream_error = Rc::default();
        let watched = Watched { stream, error: Rc::clone(&stream_error) };
        Self {
            packing,
            decoder: Some(decode(Box::new(BufReader::with_capacity(BUFFER, watched)))),
            stream_error,
        }
    }
}

impl Read for Unpacker<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = match &mut self.decoder {
            // The xz decoder would take this for the end of a block.
            _ if buffer.is_empty() => return Ok(0),
            Some(decoder) => decoder.read(buffer),
            None => Err(ErrorKind::InvalidData.into()),
        };
        outcome.map_err(|error| {
            self.decoder = None;
            self.stream_error.take().unwrap_or_else(|| match error.kind() {
                ErrorKind::OutOfMemory => {
                    io::Error::new(ErrorKind::OutOfMemory, Error::TooLarge(self.packing))
                }
                _ => io::Error::new(ErrorKind::InvalidData, Error::Damaged(self.packing)),
            })
        })
    }
}

/// Keeps the error of a stream, which a decoder may wrap or mistake for damage.
struct Watched<R> {
    stream: R,
    error: Rc<Cell<Option<io::Error>>>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.stream.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    self.error.set(Some(error));
                    return Err(ErrorKind::Other.into());
                }
                count => return count,
            }
        }
    }
}

//! A whole zstd file. `ruzstd` decodes one frame, and leaves its checksum and its size for the caller to
//! compare.

use std::io::{self, BufRead, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(crate) struct Frames<R> {
    stream: R,
    decoder: FrameDecoder,
    /// How many bytes the present frame has given. `None` between frames.
    given: Option<u64>,
}

impl<R: BufRead> Frames<R> {
    pub fn new(stream: R, max_window: u64) -> Self {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(max_window.min(isize::MAX as u64 / 2));
        Self { stream, decoder, given: None }
    }

    /// Reads the header of a frame, or all of one that holds no text.
    fn begin(&mut self) -> io::Result<()> {
        match self.decoder.reset(&mut self.stream) {
            Ok(()) => self.given = Some(0),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                if io::copy(&mut self.stream.by_ref().take(length.into()), &mut io::sink())? < length.into() {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => return Err(ErrorKind::OutOfMemory.into()),
            Err(_) => return Err(ErrorKind::InvalidData.into()),
        }
        Ok(())
    }

    /// A frame need state neither its size, which is then 0, nor its checksum.
    fn is_intact(&self, size: u64) -> bool {
        let (stated, computed) =
            (self.decoder.get_checksum_from_data(), self.decoder.get_calculated_checksum());
        [0, size].contains(&self.decoder.content_size()) && (stated.is_none() || stated == computed)
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.given {
                None if self.stream.fill_buf()?.is_empty() => return Ok(0),
                None => self.begin()?,
                Some(given) if self.decoder.can_collect() > 0 => {
                    let count = self.decoder.read(buffer)?;
                    self.given = Some(given + count as u64);
                    return Ok(count);
                }
                Some(_) if !self.decoder.is_finished() => {
                    let block =
                        self.decoder.decode_blocks(&mut self.stream, BlockDecodingStrategy::UptoBlocks(1));
                    block.map_err(|_| ErrorKind::InvalidData)?;
                }
                Some(given) if self.is_intact(given) => self.given = None,
                Some(_) => return Err(ErrorKind::InvalidData.into()),
            }
        }
    }
}

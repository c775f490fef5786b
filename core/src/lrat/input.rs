//! A window on a stream that may be packed, and the numbers in it.
//!
//! A failed read looks like the end of the stream until [`Input::conclude`]. Each list of numbers has a
//! quick loop for short numbers well inside the window; all else, and every error, goes a byte at a time.

use std::io::{self, Cursor, ErrorKind, Read};

use eoscope_unpack::{Packing, Unpacker};

use super::number::{Number, short_decimal, short_varint};
use super::{Failure, FailureKind, Options, Place};

const WINDOW: usize = 1 << 15;
/// A message quotes at most this many bytes of a token.
const QUOTED: usize = 24;
/// Damage can pass for text until a checksum is due, so this many bytes after a failure are searched for one.
const SEARCHED: u64 = 64 << 20;
/// How files begin that are in no format which is read here, and what to do about each.
const FOREIGN: [(&[u8], &str); 3] = [
    (b"PK\x03\x04", "a zip archive: unpack it"),
    (b"\xff\xfe", "in UTF-16: save it as UTF-8"),
    (b"\xfe\xff", "in UTF-16: save it as UTF-8"),
];

/// The numbers before a 0.
#[derive(Default)]
pub(super) struct List {
    pub numbers: Vec<Number>,
    /// The first that is too large for a literal. No short number is.
    pub large: Option<Number>,
}

impl List {
    fn clear(&mut self) {
        self.numbers.clear();
        self.large = None;
    }

    fn push(&mut self, number: Number) {
        self.numbers.push(number);
        self.large = self.large.or((number.magnitude() >= 1 << 31).then_some(number));
    }
}

pub(super) struct Input<'a> {
    reader: Box<dyn Read + 'a>,
    is_packed: bool,
    foreign: Option<&'static str>,
    /// Full, unless the stream ends in it.
    window: Vec<u8>,
    at: usize,
    passed: u64,
    line: u64,
    error: Option<io::Error>,
}

impl<'a> Input<'a> {
    pub fn new(reader: &'a mut dyn Read, options: &Options) -> Self {
        let mut input = Self::open(Box::new(reader), false);
        let has_decoder = |&packing: &Packing| cfg!(feature = "unpack") || packing == Packing::Gzip;
        if let Some(packing) = Packing::of(input.rest()).filter(has_decoder)
            && input.error.is_none()
        {
            let packed = Cursor::new(input.window).chain(input.reader);
            let unpacker = if cfg!(feature = "unpack") {
                Unpacker::new(packing, packed, options.max_unpacked)
            } else {
                Unpacker::gzip(packed)
            };
            input = Self::open(Box::new(unpacker), true);
        }
        if input.rest().starts_with("\u{feff}".as_bytes()) {
            input.at = 3;
        }
        input.foreign = foreign(input.rest());
        input
    }

    fn open(reader: Box<dyn Read + 'a>, is_packed: bool) -> Self {
        let mut input = Self {
            reader,
            is_packed,
            foreign: None,
            window: vec![0; WINDOW],
            at: 0,
            passed: 0,
            line: 1,
            error: None,
        };
        input.fill();
        input
    }

    #[cold]
    fn fill(&mut self) {
        let mut filled = 0;
        while filled < WINDOW && self.error.is_none() {
            match self.reader.read(&mut self.window[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => self.error = Some(error),
            }
        }
        self.window.truncate(filled);
        self.passed += std::mem::take(&mut self.at) as u64;
    }

    /// The `outcome` of reading, unless the stream is at fault. A packed one is read on for its checksums.
    pub fn conclude<T>(mut self, outcome: Result<T, Failure>) -> Result<T, Failure> {
        if self.is_packed && self.error.is_none() {
            let most = if outcome.is_ok() { u64::MAX } else { SEARCHED };
            self.error = io::copy(&mut self.reader.take(most), &mut io::sink()).err();
        }
        let Some(error) = self.error else {
            let refuse = |what| Err(Failure::new(FailureKind::Syntax, format!("the file is {what}")));
            return self.foreign.map_or(outcome, refuse);
        };
        let kind = match error.get_ref().and_then(|inner| inner.downcast_ref()) {
            Some(eoscope_unpack::Error::TooLarge(_)) => FailureKind::Limit,
            Some(_) => FailureKind::Syntax,
            None => FailureKind::Unreadable,
        };
        Err(Failure::new(kind, error.to_string()))
    }

    /// What is left of the window.
    pub fn rest(&self) -> &[u8] {
        &self.window[self.at..]
    }

    pub fn line(&self) -> Place {
        Place::Line(self.line)
    }

    pub fn line_number(&self) -> u64 {
        self.line
    }

    pub fn offset(&self) -> Place {
        Place::Byte(self.passed + self.at as u64)
    }

    pub fn peek(&mut self) -> Option<u8> {
        if self.at == WINDOW {
            self.fill();
        }
        self.window.get(self.at).copied()
    }

    pub fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.peek().filter(|&byte| is_wanted(byte))?;
        self.at += 1;
        Some(byte)
    }

    pub fn take_line_feed(&mut self) {
        self.line += u64::from(self.take_if(|byte| byte == b'\n').is_some());
    }

    /// Skips blanks, and gives the next byte unless the line ends there.
    pub fn next_on_line(&mut self) -> Option<u8> {
        while self.take_if(|byte| byte != b'\n' && byte.is_ascii_whitespace()).is_some() {}
        self.peek().filter(|&byte| byte != b'\n')
    }

    /// Skips the rest of this line, then empty lines and comments, and gives the first byte after them.
    pub fn next_line(&mut self) -> Option<u8> {
        loop {
            while self.take_if(|byte| byte != b'\n').is_some() {}
            self.take_if(|_| true)?;
            self.line += 1;
            if let Some(byte) = self.next_on_line().filter(|&byte| byte != b'c') {
                return Some(byte);
            }
        }
    }

    /// Like [`Self::next_line`], from the start of the stream.
    pub fn first_line(&mut self) -> Option<u8> {
        self.next_on_line().filter(|&byte| byte != b'c').or_else(|| self.next_line())
    }

    /// The next token on this line, or as much of it as a message would quote.
    pub fn word(&mut self) -> Vec<u8> {
        self.next_on_line();
        std::iter::from_fn(|| self.take_if(|byte| !byte.is_ascii_whitespace())).take(QUOTED).collect()
    }

    pub fn unexpected(&self, expected: &str, word: &[u8]) -> Failure {
        let found = match word.len() {
            0 if self.rest().is_empty() => "the end of the file".to_owned(),
            0 => "the end of the line".to_owned(),
            length => format!("`{}{}`", word.escape_ascii(), if length < QUOTED { "" } else { "…" }),
        };
        Failure::syntax(format!("expected {expected}, found {found}"), self.line())
    }

    pub fn end_of_line(&mut self) -> Result<(), Failure> {
        if self.next_on_line().is_none() {
            return Ok(());
        }
        let word = self.word();
        Err(self.unexpected("the end of the line", &word))
    }

    /// The next token on this line, which must be a decimal number. It is never `i64::MIN`.
    pub fn number(&mut self, expected: &str) -> Result<i64, Failure> {
        self.next_on_line();
        Ok(self.number_until(|byte| byte.is_ascii_whitespace(), expected)?.0)
    }

    /// The decimal number from here to the first byte that `ends` it, and its length.
    pub fn number_until(
        &mut self,
        ends: impl Fn(u8) -> bool,
        expected: &str,
    ) -> Result<(i64, usize), Failure> {
        let (mut word, mut length) = ([0; QUOTED], 0);
        while length < QUOTED
            && let Some(byte) = self.take_if(|byte| !ends(byte))
        {
            word[length] = byte;
            length += 1;
        }
        let word = &word[..length];
        let (sign, digits) = word.strip_prefix(b"-").map_or((1, word), |digits| (-1, digits));
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return Err(self.unexpected(expected, word));
        }
        let append = |value: i64, digit: &u8| value.checked_mul(10)?.checked_add(i64::from(digit - b'0'));
        match digits.iter().try_fold(0, append).filter(|_| length < QUOTED) {
            Some(0) if sign < 0 => Err(self.unexpected(expected, word)),
            Some(value) => Ok((sign * value, length)),
            None => Err(self.unexpected("a number below 2^63", word)),
        }
    }

    /// Like [`Self::number`], but quicker where the number is short and comes at once.
    pub fn decimal(&mut self, expected: &str) -> Result<Number, Failure> {
        if let Some((number, length)) = short_decimal(self.rest()) {
            self.at += length;
            return Ok(number);
        }
        self.number(expected).map(|number| Number::new(number.unsigned_abs(), number < 0))
    }

    /// Replaces `list` with the decimal numbers before the next 0 on this line.
    pub fn text_list(&mut self, list: &mut List, expected: &str, max: usize) -> Result<(), Failure> {
        list.clear();
        loop {
            self.next_on_line();
            self.quickly(&mut list.numbers, short_decimal);
            if matches!(self.rest(), [b'0', b' ' | b'\n', ..]) && list.numbers.len() <= max {
                self.at += 1;
                return Ok(());
            }
            match self.decimal(expected)? {
                _ if list.numbers.len() > max => {
                    return Err(Failure::limit("the numbers of one step").at(self.line()));
                }
                Number(0) => return Ok(()),
                number => list.push(number),
            }
        }
    }

    /// A number in seven-bit groups, lowest first, whose lowest bit is its sign.
    pub fn varint(&mut self) -> Result<Number, Failure> {
        let (start, mut code) = (self.offset(), 0);
        for shift in (0..64).step_by(7) {
            let Some(byte) = self.take_if(|_| true) else {
                return Err(Failure::syntax("the certificate ends in the middle of a step", self.offset()));
            };
            if shift == 63 && byte > 1 {
                break;
            }
            code |= u64::from(byte & 0x7f) << shift;
            match byte {
                0x80.. => {}
                _ if code == 1 => return Err(Failure::syntax("expected a number, found -0", start)),
                _ => return Ok(Number(code)),
            }
        }
        Err(Failure::syntax("expected a number below 2^63, found a larger one", start))
    }

    /// Replaces `list` with the binary numbers before the next 0.
    pub fn binary_list(&mut self, list: &mut List, max: usize) -> Result<(), Failure> {
        list.clear();
        loop {
            self.quickly(&mut list.numbers, short_varint);
            if matches!(self.rest(), [0, ..]) && list.numbers.len() <= max {
                self.at += 1;
                return Ok(());
            }
            match self.varint()? {
                _ if list.numbers.len() > max => {
                    return Err(Failure::limit("the numbers of one step").at(self.offset()));
                }
                Number(0) => return Ok(()),
                number => list.push(number),
            }
        }
    }

    /// Takes numbers for as long as `short` finds one and `list` need not grow, which keeps calls out of the loop.
    fn quickly(&mut self, list: &mut Vec<Number>, short: impl Fn(&[u8]) -> Option<(Number, usize)>) {
        let (mut rest, mut numbers) = (self.rest(), std::mem::take(list));
        while numbers.len() < numbers.capacity()
            && let Some((number, length)) = short(rest)
        {
            numbers.push(number);
            rest = &rest[length..];
        }
        (self.at, *list) = (self.window.len() - rest.len(), numbers);
    }
}

fn foreign(start: &[u8]) -> Option<&'static str> {
    if Packing::of(start).is_some() {
        return Some("still packed: unpack it first");
    }
    let known = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)).map(|(_, what)| *what);
    let ends_lines_in_cr =
        || !start.contains(&b'\n') && !start.contains(&0) && start.trim_ascii().contains(&b'\r');
    known
        .or_else(|| ends_lines_in_cr().then_some("text whose lines end in CR alone: save it with LF or CRLF"))
}

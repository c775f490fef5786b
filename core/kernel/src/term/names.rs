//! Interned names. A name is any sequence of bytes, since a quoted symbol may be.
//!
//! Solvers number their names, as in `@p17`, and print millions of them. Those are found by their number
//! in a vector, where neighbours share a cache line. All others are hashed.

use std::borrow::Cow;

use super::{Table, mix};

const MAX_SERIES: usize = 8;
/// A series has room for numbers up to this, plus a few for each name that exists.
const FIRST_NUMBERS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(u32);

impl NameId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub struct Names {
    bytes: Vec<u8>,
    /// Name `n` is `bytes[ends[n - 1]..ends[n]]`.
    ends: Vec<usize>,
    table: Table,
    series: Vec<Series>,
}

/// The names that are `@`, one letter and a number.
#[derive(Clone)]
struct Series {
    letter: u8,
    /// By number; 0 where there is no such name yet, or it is in the table.
    ids: Vec<u32>,
    /// Whether a number was once too large for `ids`, so that its name went to the table.
    has_spilled: bool,
}

impl Default for Names {
    fn default() -> Self {
        Self { bytes: Vec::new(), ends: vec![0], table: Table::default(), series: Vec::new() }
    }
}

impl Names {
    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> NameId {
        match numbered(name) {
            Some((letter, number)) => NameId(
                self.by_number(letter, number).unwrap_or_else(|| self.add_numbered(name, letter, number)),
            ),
            None => NameId(self.hashed(name)),
        }
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        numbered(name).and_then(|(letter, number)| self.by_number(letter, number)).is_some()
            || self.table.find(hash(name), |id| self.bytes(NameId(id)) == name).is_ok()
    }

    #[inline]
    pub fn bytes(&self, name: NameId) -> &[u8] {
        &self.bytes[self.ends[name.index() - 1]..self.ends[name.index()]]
    }

    pub fn text(&self, name: NameId) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(name))
    }

    #[inline]
    fn by_number(&self, letter: u8, number: usize) -> Option<u32> {
        self.series
            .iter()
            .find(|series| series.letter == letter)?
            .ids
            .get(number)
            .copied()
            .filter(|&id| id != 0)
    }

    #[inline(never)]
    fn add_numbered(&mut self, name: &[u8], letter: u8, number: usize) -> u32 {
        let at = self.series.iter().position(|series| series.letter == letter).unwrap_or(self.series.len());
        if at == MAX_SERIES {
            return self.hashed(name);
        }
        if at == self.series.len() {
            self.series.push(Series { letter, ids: Vec::new(), has_spilled: false });
        }
        if number >= FIRST_NUMBERS + self.ends.len().saturating_mul(4) {
            self.series[at].has_spilled = true;
            return self.hashed(name);
        }
        let id = if self.series[at].has_spilled { self.hashed(name) } else { self.add(name) };
        let ids = &mut self.series[at].ids;
        ids.resize(ids.len().max(number + 1), 0);
        ids[number] = id;
        id
    }

    #[inline]
    fn hashed(&mut self, name: &[u8]) -> u32 {
        let hash = hash(name);
        // Names are short: a loop beats a call of `memcmp`.
        let is_name = |id| self.bytes(NameId(id)).iter().eq(name);
        self.table.find(hash, is_name).unwrap_or_else(|vacancy| {
            let id = self.add(name);
            self.table.fill(vacancy, hash, id);
            id
        })
    }

    fn add(&mut self, name: &[u8]) -> u32 {
        self.bytes.extend_from_slice(name);
        self.ends.push(self.bytes.len());
        self.ends.len() as u32 - 1
    }
}

#[inline]
fn numbered(name: &[u8]) -> Option<(u8, usize)> {
    let [b'@', letter, digits @ ..] = name else { return None };
    if !matches!(digits, [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    let number = digits.iter().try_fold(0_usize, |number, digit| {
        digit.is_ascii_digit().then(|| number.wrapping_mul(10).wrapping_add(usize::from(digit & 0xf)))
    });
    Some((*letter, number?))
}

#[inline]
fn hash(name: &[u8]) -> u32 {
    let word = |chunk: &[u8]| chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    (mix(name.chunks(8).map(word).fold(0, mix), 0) >> 32) as u32
}

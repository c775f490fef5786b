//! Interned names. A name is any sequence of bytes, since a quoted symbol may be.

use std::borrow::Cow;

use super::{Table, mix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NameId(u32);

impl NameId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(crate) struct Names {
    bytes: Vec<u8>,
    /// Name `n` is `bytes[ends[n - 1]..ends[n]]`.
    ends: Vec<usize>,
    table: Table,
}

impl Default for Names {
    fn default() -> Self {
        Self { bytes: Vec::new(), ends: vec![0], table: Table::default() }
    }
}

impl Names {
    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> NameId {
        let hash = hash(name);
        NameId(self.table.find(hash, |id| self.bytes(NameId(id)) == name).unwrap_or_else(|vacancy| {
            let id = self.ends.len() as u32;
            self.bytes.extend_from_slice(name);
            self.ends.push(self.bytes.len());
            self.table.fill(vacancy, hash, id);
            id
        }))
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        self.table.find(hash(name), |id| self.bytes(NameId(id)) == name).is_ok()
    }

    #[inline]
    pub fn bytes(&self, name: NameId) -> &[u8] {
        &self.bytes[self.ends[name.index() - 1]..self.ends[name.index()]]
    }

    pub fn text(&self, name: NameId) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(name))
    }
}

#[inline]
fn hash(name: &[u8]) -> u32 {
    let word = |chunk: &[u8]| chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    (mix(name.chunks(8).map(word).fold(0, mix), 0) >> 32) as u32
}

//! The results of the calls made so far in one command.

use crate::term::{ProgramId, Table, TermId, mix};

/// A call whose result is still to be recorded.
#[derive(Clone, Copy)]
pub(super) struct Entry(u32);

impl Entry {
    /// Recording a result here has no effect.
    pub const NONE: Self = Self(0);
}

#[derive(Clone)]
pub(super) struct Memo {
    /// After one unused word, for each call: its result, its program and its arguments.
    words: Vec<TermId>,
    table: Table,
}

impl Default for Memo {
    fn default() -> Self {
        Self { words: vec![TermId::NONE], table: Table::default() }
    }
}

impl Memo {
    /// The call's result, or the place for it.
    #[inline]
    pub fn look_up(&mut self, program: ProgramId, arguments: &[TermId]) -> Result<TermId, Entry> {
        let hash = arguments.iter().fold(mix(0, program.0.into()), |hash, term| mix(hash, term.0.into()));
        let hash = (hash >> 32) as u32;
        let is_call = |at: u32| {
            let call = &self.words[at as usize + 1..];
            call[0].0 == program.0 && call[1..].iter().zip(arguments).all(|(a, b)| a == b)
        };
        match self.table.find(hash, is_call) {
            Ok(at) => self.words[at as usize].present().ok_or(Entry(at)),
            Err(vacancy) => {
                let at = u32::try_from(self.words.len()).map_err(|_| Entry::NONE)?;
                self.words.extend([TermId::NONE, TermId(program.0)]);
                self.words.extend(arguments.iter().copied());
                self.table.fill(vacancy, hash, at);
                Err(Entry(at))
            }
        }
    }

    #[inline]
    pub fn record(&mut self, entry: Entry, result: TermId) {
        self.words[entry.0 as usize] = result;
    }

    pub fn clear(&mut self) {
        self.words.truncate(1);
        self.table.clear();
    }

    /// Roughly the memory in use, with the table.
    pub fn bytes(&self) -> u64 {
        12 * self.words.len() as u64
    }
}

//! How the kernel holds clauses: by id, in blocks of literals, all in one arena.
//!
//! Checking is bound by mispredicted branches, and a loop over blocks has fewer than one over literals. The
//! room of a deleted clause goes to the next clause of its size.

use std::ops::Range;

use super::table::Table;

/// Twice the position of its variable among those seen, plus 1 if it is negative. Position 0 is reserved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Literal(pub u32);

impl Literal {
    /// Always false. It fills up the last block of a clause.
    pub const PADDING: Self = Self(0);

    pub fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

const BLOCK: usize = 4;
type Block = [Literal; BLOCK];

/// No literal but the padding stands in it twice.
#[derive(Clone, Copy)]
pub(super) struct Clause<'a>(pub &'a [Block]);

impl Clause<'_> {
    pub fn literals(self) -> impl Iterator<Item = Literal> {
        self.0.as_flattened().iter().copied().filter(|&literal| literal != Literal::PADDING)
    }

    pub fn has(self, literal: Literal) -> bool {
        self.0.as_flattened().contains(&literal)
    }
}

/// A stretch of the arena.
#[derive(Clone, Copy, Default)]
struct Room {
    start: u32,
    size: u32,
}

impl Room {
    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.size as usize
    }
}

/// A check ends before its clauses take more than this, so that a block's position fits in a [`Room`]: one
/// more clause has at most 2^30 blocks.
pub(super) const MAX_BYTES: u64 = size_of::<Block>() as u64 * (1 << 31);

/// The live clauses.
pub(super) struct Clauses {
    arena: Vec<Block>,
    rooms: Table<Room>,
    /// By their number of blocks.
    vacant: Vec<Vec<Room>>,
}

impl Clauses {
    /// For a formula with this many clauses, none of which is live yet.
    pub fn new(inputs: usize) -> Self {
        Self { arena: Vec::new(), rooms: Table::new(inputs), vacant: Vec::new() }
    }

    #[inline]
    pub fn get(&self, id: u64) -> Option<Clause<'_>> {
        self.rooms.get(id).map(|&room| self.at(room))
    }

    /// The id must not be live, and the literals must differ.
    pub fn insert(&mut self, id: u64, literals: &[Literal]) {
        let size = literals.len().div_ceil(BLOCK);
        let room = self.vacant.get_mut(size).and_then(Vec::pop).unwrap_or_else(|| {
            let start = self.arena.len();
            self.arena.resize(start + size, [Literal::PADDING; BLOCK]);
            Room { start: start as u32, size: size as u32 }
        });
        let blocks = &mut self.arena[room.range()];
        blocks.last_mut().into_iter().for_each(|last| last.fill(Literal::PADDING));
        blocks.as_flattened_mut()[..literals.len()].copy_from_slice(literals);
        self.rooms.insert(id, room);
    }

    pub fn remove(&mut self, id: u64) {
        let Some(room) = self.rooms.remove(id) else { return };
        let size = room.size as usize;
        if self.vacant.len() <= size {
            self.vacant.resize(size + 1, Vec::new());
        }
        self.vacant[size].push(room);
    }

    pub fn iter(&self) -> impl Iterator<Item = (u64, Clause<'_>)> {
        self.rooms.iter().map(|(id, room)| (id, self.at(room)))
    }

    pub fn count(&self) -> usize {
        self.rooms.len()
    }

    /// The arena's bytes, and an estimate for the table.
    pub fn bytes(&self) -> u64 {
        size_of_val(&self.arena[..]) as u64 + self.rooms.bytes()
    }

    fn at(&self, room: Room) -> Clause<'_> {
        Clause(&self.arena[room.range()])
    }
}

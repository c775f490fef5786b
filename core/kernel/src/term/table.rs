//! An open-addressing index from hashes to ids. The owner keeps the keys, and compares them.

/// Folds a word into a hash. The high half of the result is the well-mixed one.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

const SMALLEST: usize = 256;

/// Ids are never 0. The table is at most half full, and its size is a power of two.
#[derive(Clone)]
pub struct Table {
    slots: Vec<Slot>,
    len: usize,
    /// A hash's first slot is its high bits, so that growing reads and writes in order.
    shift: u32,
    spare: Vec<Slot>,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    id: u32,
}

/// Where an absent key belongs. It is valid until the table next changes.
#[derive(Clone, Copy)]
pub struct Vacancy(usize);

impl Default for Table {
    fn default() -> Self {
        Self {
            slots: vec![Slot::default(); SMALLEST],
            len: 0,
            shift: 32 - SMALLEST.ilog2(),
            spare: Vec::new(),
        }
    }
}

impl Table {
    #[inline(always)]
    pub fn find(&self, hash: u32, is_key: impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        let mut at = (hash >> self.shift) as usize;
        loop {
            let slot = self.slots[at];
            if slot.id == 0 {
                return Err(Vacancy(at));
            }
            if slot.hash == hash && is_key(slot.id) {
                return Ok(slot.id);
            }
            at = at.wrapping_add(1) & self.slots.len().wrapping_sub(1);
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, vacancy: Vacancy, hash: u32, id: u32) {
        self.slots[vacancy.0] = Slot { hash, id };
        self.len += 1;
        if self.len > self.slots.len() / 2 {
            self.grow();
        }
    }

    /// Adds a key that is known to be absent.
    pub fn insert(&mut self, hash: u32, id: u32) {
        if let Err(vacancy) = self.find(hash, |_| false) {
            self.fill(vacancy, hash, id);
        }
    }

    /// Empties the table in constant time, by shrinking it.
    pub fn clear(&mut self) {
        if self.len > 0 {
            self.slots.clear();
            self.reset(SMALLEST);
        }
    }

    fn reset(&mut self, size: usize) {
        self.slots.resize(size, Slot::default());
        self.shift = 32 - size.ilog2();
        self.len = 0;
    }

    #[cold]
    fn grow(&mut self) {
        // Small tables are emptied and regrown all the time: they grow faster and keep their buffers.
        let small = self.slots.len() < 1 << 16;
        let mut old = std::mem::replace(&mut self.slots, std::mem::take(&mut self.spare));
        self.reset(old.len() * if small { 4 } else { 2 });
        for slot in old.iter().filter(|slot| slot.id != 0) {
            self.insert(slot.hash, slot.id);
        }
        if small {
            old.clear();
            self.spare = old;
        }
    }
}

//! A map from ids, which is an array for those that are close together and a hash table for the rest.
//!
//! Solvers count ids upwards, so the low bits of one mostly tell it from the others. Invariant: a key is in the
//! slot that its low bits name, or else in the overflow, and never in both.

use rustc_hash::FxHashMap;

/// Marks a slot as empty. It is no key: ids are below 2^63.
const EMPTY: u64 = u64::MAX;

pub(super) struct Table<V> {
    /// Their number is a power of two.
    slots: Vec<(u64, V)>,
    overflow: FxHashMap<u64, V>,
    len: usize,
}

impl<V: Copy + Default> Table<V> {
    /// With a slot for each key up to `highest`.
    pub fn new(highest: usize) -> Self {
        let slots = vec![(EMPTY, V::default()); (highest + 1).next_power_of_two()];
        Self { slots, overflow: FxHashMap::default(), len: 0 }
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<&V> {
        match &self.slots[self.slot(key)] {
            (found, value) if *found == key => Some(value),
            _ => self.overflowed(key),
        }
    }

    #[cold]
    #[inline(never)]
    fn overflowed(&self, key: u64) -> Option<&V> {
        self.overflow.get(&key)
    }

    /// The key must be new.
    pub fn insert(&mut self, key: u64, value: V) {
        // Some keys collide in a table of any size, so its growth is bounded by their number too.
        if self.overflow.len() > self.len / 16 && self.slots.len() / 4 < self.len {
            self.grow();
        }
        let slot = self.slot(key);
        match &mut self.slots[slot] {
            slot @ (EMPTY, _) => *slot = (key, value),
            _ => _ = self.overflow.insert(key, value),
        }
        self.len += 1;
    }

    pub fn remove(&mut self, key: u64) -> Option<V> {
        let slot = self.slot(key);
        let value = match &mut self.slots[slot] {
            (found, value) if *found == key => {
                *found = EMPTY;
                *value
            }
            _ => self.overflow.remove(&key)?,
        };
        self.len -= 1;
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (u64, V)> {
        let slots = self.slots.iter().copied().filter(|&(key, _)| key != EMPTY);
        slots.chain(self.overflow.iter().map(|(&key, &value)| (key, value)))
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> u64 {
        size_of_val(&self.slots[..]) as u64 + 40 * self.overflow.len() as u64
    }

    fn slot(&self, key: u64) -> usize {
        key as usize & self.slots.len().wrapping_sub(1)
    }

    #[cold]
    fn grow(&mut self) {
        let old = std::mem::replace(self, Self::new(self.slots.len()));
        old.iter().for_each(|(key, value)| self.insert(key, value));
    }
}

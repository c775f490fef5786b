//! Bounds that turn a runaway input into the verdict `unknown`, not a crash.

/// How much a check may use. The defaults are far above what real proofs need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Units of evaluation work for one command. A unit is about one program call or one list element.
    pub work: u64,
    /// Bytes of terms, call frames and remembered results, beyond what the size of the input accounts for.
    pub memory: u64,
    /// Bits in one number or bit-vector.
    pub number_bits: u64,
    /// Files that include one another in a chain.
    pub include_depth: u32,
    /// Bytes that one gzip file or one link unpacks to.
    pub unpacked: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            work: 200_000_000,
            memory: 512 << 20,
            number_bits: 1 << 22,
            include_depth: 64,
            unpacked: 512 << 20,
        }
    }
}

/// The limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Work,
    Memory,
    NumberBits,
    IncludeDepth,
    Unpacked,
    /// Type rules that run programs that ask for types, or `eo::match` terms, nested deeper than [`MAX_NESTING`].
    Nesting,
    /// More terms or bytes than a 32-bit id can count.
    Capacity,
}

/// Typing and evaluation call each other on the machine's stack, so their nesting has a fixed bound.
pub const MAX_NESTING: u32 = 100;

/// Includes are read on the machine's stack too, so no setting goes beyond this.
pub const MAX_INCLUDE_DEPTH: u32 = 128;

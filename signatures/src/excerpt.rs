//! The part of the signature that a small proof needs, which is read several times faster than the whole.
//!
//! An excerpt has whole commands in their order, and of each name all or none. So every name in it means what it does
//! in the signature, and no name that it lacks stands in it or in the proof.

struct Index {
    /// All commands, without comments and includes.
    text: &'static str,
    /// Where each command ends, and its group. That of group 0 is always needed.
    ends: &'static [(u32, u16)],
    /// Those of the other groups, which are in sorted order.
    names: &'static [&'static str],
    /// For each group, those whose names it has.
    needs: &'static [&'static [u16]],
}

static INDEX: Index = include!(concat!(env!("OUT_DIR"), "/index.rs"));

/// One file with all constants of [`cpc`](crate::cpc), and with the rules and programs that the words of `proof` lead to.
/// `proof` must be [decoded](eoscope_core::Source::decode). What is `correct` under it is so under the whole signature. Any other verdict may be wrong.
pub fn cpc_excerpt(proof: &[u8]) -> String {
    // A word ends wherever a symbol can, and before the number of a rule's variant.
    let words = proof.split(|byte| !(byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?:".contains(byte)));
    let group = |word| INDEX.names.binary_search_by(|name| name.as_bytes().cmp(word)).ok().map(|at| at + 1);
    let mut pending =
        Vec::from_iter(words.filter(|word| !matches!(word, [] | [b'@' | b':', ..])).filter_map(group));
    pending.push(0);
    let mut is_needed = vec![false; INDEX.needs.len()];
    while let Some(group) = pending.pop() {
        if !std::mem::replace(&mut is_needed[group], true) {
            pending.extend(INDEX.needs[group].iter().map(|&other| usize::from(other)));
        }
    }
    let (mut excerpt, mut start) = (String::new(), 0);
    for &(end, group) in INDEX.ends {
        if is_needed[usize::from(group)] {
            excerpt += &INDEX.text[start..end as usize];
        }
        start = end as usize;
    }
    excerpt
}

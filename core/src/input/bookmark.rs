//! What one check leaves for the next: the state after the signature, and the state at one place in the proof.
//!
//! The kernel reads command by command, so its state at a place depends only on the text before it, on how
//! that is read, and on the options and files. A verdict after an edit rests on the comparisons made here.

use std::sync::OnceLock;

use eoscope_kernel::check::{Checker, Checkpoint, Reading};

use super::Source;
use crate::Signature;

/// The state after the signature.
pub(crate) struct Prelude {
    pub(super) checkpoint: Checkpoint,
    pub(super) built_in: Option<(Signature, usize)>,
    pub(super) is_loaded: bool,
}

/// Those without and with the built-in signature.
pub(crate) type Preludes = [OnceLock<Prelude>; 2];

/// What a check may take over. All of it must come from checks under the same options and files.
#[derive(Default)]
pub(crate) struct Earlier<'a> {
    pub preludes: Option<&'a Preludes>,
    pub bookmark: Option<&'a mut Bookmark>,
}

/// How the first proof of an input is read. That may depend on all of the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Manner {
    pub start: u32,
    pub reading: Reading,
    pub has_built_in: bool,
}

/// A saved state within the first proof of an input.
#[derive(Default)]
pub(crate) struct Bookmark {
    /// The text that was last checked, and how.
    last: Option<(Source, Manner)>,
    /// An offset in that text, and the state there.
    saved: Option<(u32, Checkpoint)>,
}

/// Where a proof is to be read from, if not from its start, and where to save it.
#[derive(Default)]
pub(super) struct Plan {
    pub resumed_at: Option<u32>,
    pub pause: Option<u32>,
}

impl Bookmark {
    /// Brings `checker` to the saved state, if `text` is unchanged up to there.
    ///
    /// A state costs as much memory as the check, so there is only one. It lies near the end of a text that is
    /// new, and a little before the place that was last edited, where the next edit is likely too.
    pub(super) fn open(&mut self, text: &Source, manner: Manner, checker: &mut Checker<'_>) -> Plan {
        let last = self.last.replace((text.clone(), manner));
        let last = last.filter(|(last, last_manner)| last.name() == text.name() && *last_manner == manner);
        let unchanged = last.map_or(0, |(last, _)| common_prefix(last.bytes(), text.bytes()));
        self.saved.take_if(|(offset, _)| *offset as usize > unchanged);
        let resumed_at = self.saved.as_ref().map(|(offset, checkpoint)| {
            checker.resume(checkpoint.clone());
            checker.observer().resumed();
            *offset
        });
        let length = text.bytes().len();
        let edited = if unchanged < length / 16 { length } else { unchanged };
        let pause = edited.saturating_sub(length / 64).min(length - length / 25);
        let is_worth_it = resumed_at.is_none_or(|offset| offset as usize + length / 16 < pause);
        Plan { resumed_at, pause: u32::try_from(pause).ok().filter(|_| is_worth_it) }
    }

    /// `offset` is just after the last command that `checker` has read.
    pub(super) fn save(&mut self, offset: u32, checker: &mut Checker<'_>) {
        // Two states may not fit in memory beside the check.
        self.saved = None;
        self.saved = Some((offset, checker.checkpoint()));
        checker.observer().saved();
    }
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let ((a_words, _), (b_words, _)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let is_same = |(a, b): &(&[u8; 8], &[u8; 8])| u64::from_ne_bytes(**a) == u64::from_ne_bytes(**b);
    let whole = 8 * a_words.iter().zip(b_words).take_while(is_same).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

//! Many checks under the same options and files, which share what they can.

use super::Proof;
use crate::input::{Bookmark, Earlier, Preludes, Stream, check};
use crate::{Files, Observer, Options, Source};

/// Checks many proofs under the same options, and loads their signature only once. Threads can share it.
pub struct Batch<'a> {
    options: Options,
    files: &'a (dyn Files + Sync),
    preludes: Preludes,
}

impl<'a> Batch<'a> {
    /// A batch that has loaded nothing yet.
    pub fn new(options: Options, files: &'a (dyn Files + Sync)) -> Self {
        Self { options, files, preludes: Default::default() }
    }

    /// The same as [`Proof::check`].
    pub fn check(&self, source: &Source, observer: &mut dyn Observer) -> Proof {
        let earlier = Earlier { preludes: Some(&self.preludes), bookmark: None };
        let run = check(Stream::Whole(source.clone()), &self.options, self.files, observer, earlier);
        Proof::of(run, &self.options, self.files)
    }
}

/// Checks a proof again and again while it is edited. It saves the check at one place, and goes on from there if the
/// text before it is the same. That takes as much memory again as the check.
pub struct Rechecker<F> {
    options: Options,
    files: F,
    preludes: Preludes,
    bookmark: Bookmark,
}

impl<F: Files> Rechecker<F> {
    /// What `files` gives for a path must never change, since it may be read only once.
    pub fn new(options: Options, files: F) -> Self {
        Self { options, files, preludes: Default::default(), bookmark: Bookmark::default() }
    }

    /// The files that it was given.
    pub fn files(&self) -> &F {
        &self.files
    }

    /// The same as [`Proof::check`], except that [`Observer::resumed`] may stand for the first events.
    pub fn check(&mut self, source: &Source, observer: &mut dyn Observer) -> Proof {
        // A caller's signature may have events of its own, which a prelude would hide.
        let preludes = self.options.includes.is_empty().then_some(&self.preludes);
        let earlier = Earlier { preludes, bookmark: Some(&mut self.bookmark) };
        let run = check(Stream::Whole(source.clone()), &self.options, &self.files, observer, earlier);
        Proof::of(run, &self.options, &self.files)
    }
}

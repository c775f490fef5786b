//! From what a user pasted or piped to the proofs in it, and the signature to check them against.
//!
//! This module guesses, and none of it is trusted: misreading a proof can only make it fail, or leave it
//! out of the claim. The exceptions are `decode`, which the text of a problem passes through too, and `bookmark`.

mod answers;
mod beginning;
mod bookmark;
mod comments;
mod decode;
mod output;
mod python;
mod run;
mod source;
mod stream;

pub(crate) use bookmark::{Bookmark, Earlier, Preludes};
pub(crate) use comments::{DIRECTIVE, comments};
pub(crate) use decode::{Fences, decoded};
pub(crate) use run::{Run, check};
pub(crate) use source::lines;
pub use source::{Location, Source};
pub(crate) use stream::Stream;

//! From what a user pasted or piped to the proofs in it, and the signature to check them against.
//!
//! This module guesses, and none of it is trusted: misreading a proof can only make it fail, or leave it
//! out of the claim. The exception is `decode`, which the text of a problem passes through too.

mod answers;
mod beginning;
mod comments;
mod decode;
mod output;
mod python;
mod run;
mod source;
mod stream;

pub(crate) use comments::{DIRECTIVE, comments};
pub(crate) use decode::{Fences, decoded};
pub(crate) use run::{Preludes, Run, check};
pub(crate) use source::lines;
pub use source::{Location, Source};
pub(crate) use stream::Stream;

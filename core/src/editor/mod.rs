//! What an editor or a documentation site asks about a loaded signature: colours, hovers, completions, the
//! value of a term, and the list of its definitions.

mod entries;
mod highlights;
mod scratchpad;
mod services;

pub use highlights::{Highlight, HighlightKind};
pub use scratchpad::Evaluation;
pub use services::{Completion, CompletionKind, Hover};

//! SAT certificates in the page. [`files`] sorts out what the user drops; the rest runs in a worker of its
//! own, and presents a certificate, or all those of a cube run, as one proof to the list and the graph.

mod answers;
mod bounds;
mod checking;
mod content;
pub mod files;
mod places;
mod refutation;
mod reporting;
mod sharing;
mod trail;

pub use answers::{Fault, Hint, Labelled, Overview, Trail};
pub use checking::{check, check_within};
pub use content::{Bytes, SNIFFED, is_gzip, is_shown, is_text, unpack};
pub use refutation::Refutation;

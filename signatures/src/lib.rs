//! The Eunoia signatures and the course that are built into eoscope. Their text is beside this crate's
//! manifest.
#![warn(missing_docs)]

mod excerpt;

use eoscope_core::Signature;

pub use excerpt::cpc_excerpt;

const OTHER_VERSIONS: &str = "the built-in signature is that of cvc5 1.3.4 to 1.4.2. If another version printed this \
    proof, that is the likely cause: load the folder proofs/eo/cpc from that version's source in the page, or give \
    `--include=proofs/eo/cpc/Cpc.eo` on the command line";

/// The Cooperating Proof Calculus, in which cvc5 writes its proofs.
pub const fn cpc() -> Signature {
    Signature::new(
        "cpc",
        &include!("entries.in"),
        include!(concat!(env!("OUT_DIR"), "/cpc.rs")),
        OTHER_VERSIONS,
    )
    .with_older_edition(&["cpc/Cpc.eo", "cpc/expert/CpcExpert.eo", "cpc/strings/cvc5-1.3.eo"])
    .with_guide(include_str!("../cpc/Cpc.guide"))
}

/// The lessons of the course in their order: a lasting name, and a file for
/// [`Exercise::from_file`](eoscope_core::Exercise::from_file).
pub fn lessons() -> impl Iterator<Item = (&'static str, &'static str)> {
    const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));
    // The number is no part of the name, so that progress survives a change of order.
    FILES.iter().filter_map(|&(path, text)| Some((path.split_once('-')?.1.strip_suffix(".lesson")?, text)))
}

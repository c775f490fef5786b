//! The Eunoia signatures that are built into eoscope. Their text is beside this crate's manifest.
#![warn(missing_docs)]

use eoscope_core::Signature;

/// The Cooperating Proof Calculus, in which cvc5 writes its proofs.
pub const fn cpc() -> Signature {
    Signature::new("cpc", "cpc/Cpc.eo", include!(concat!(env!("OUT_DIR"), "/cpc.rs")))
}

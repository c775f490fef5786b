//! A checked proof, written out for another checker.

mod lambdapi;
pub(crate) mod smtlib;

pub use lambdapi::Refusal;

//! A checked proof, written out for another checker.

mod lambdapi;

pub use lambdapi::Refusal;

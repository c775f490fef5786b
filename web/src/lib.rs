//! The logic of eoscope's page and of its worker. All but `wire` is plain Rust that is tested
//! without a browser; the components in `bin/page` only render it.

pub mod assistant;
pub mod course;
pub mod examples;
pub mod graph;
pub mod package;
pub mod packed;
pub mod protocol;
pub mod release;
pub mod sat;
pub mod saved;
pub mod scroll;
pub mod session;
pub mod verdict;
#[cfg(target_arch = "wasm32")]
pub mod wire;
pub mod words;
pub mod work;

//! The logic of eoscope's page and of its worker. All but `wire` is plain Rust that is tested
//! without a browser; the components in `bin/page` only render it.

pub mod assistant;
pub mod copies;
pub mod course;
pub mod examples;
pub mod graph;
pub mod history;
pub mod opening;
pub mod package;
pub mod packed;
pub mod panes;
pub mod protocol;
pub mod release;
pub mod sat;
pub mod saved;
pub mod scroll;
pub mod session;
pub mod sharing;
pub mod verdict;
#[cfg(target_arch = "wasm32")]
pub mod wire;
pub mod words;
pub mod work;

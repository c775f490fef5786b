//! The proof as a graph: its edges ([`Dag`]), the part that is on show ([`View`]), where each box
//! goes ([`layout`]), the finished picture ([`Drawing`]) and the user's window on it ([`Camera`]).

mod camera;
mod dag;
mod drawing;
pub mod export;
mod gesture;
mod layout;
mod view;

pub use camera::Camera;
pub use dag::Dag;
pub use drawing::{Drawing, Edge, NODE_HEIGHT, NODE_WIDTH, Node};
pub use gesture::Gesture;
pub use layout::Point;
pub use view::{Action, Link, LinkKind, View};

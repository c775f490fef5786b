//! The sizes of the panes, the wrapping of lines, the notation and how a proof opens, which the browser remembers.

use eoscope_web::panes::{Divider, Dividers};
use leptos::prelude::*;

use crate::browser::preferences::Preference;

const WRAP: Preference = Preference::Shared("wrap");
const EXACT: Preference = Preference::Shared("exact");
const OPENS_ON_GRAPH: Preference = Preference::Shared("opens-on-graph");

#[derive(Clone, Copy)]
pub struct Grid {
    pub dividers: RwSignal<Dividers>,
    usual: Dividers,
    kept: Preference,
}

impl Grid {
    fn restore(name: &'static str, usual: Dividers) -> Self {
        let kept = Preference::Shared(name);
        Self { dividers: RwSignal::new(kept.read().map_or(usual, Dividers::mended)), usual, kept }
    }

    pub fn set(self, dividers: Dividers) {
        self.dividers.set(dividers);
        self.kept.write(&dividers);
    }

    pub fn drag(self, divider: Divider, to: f64) {
        self.set(self.dividers.get_untracked().moved(divider, to));
    }

    pub fn reset(self, divider: Divider) {
        self.drag(divider, self.usual.at(divider));
    }
}

#[derive(Clone, Copy)]
pub struct Arrangement {
    pub checker: Grid,
    pub lesson: Grid,
    pub wraps: RwSignal<bool>,
    pub is_exact: RwSignal<bool>,
    /// Whether the user turned to the graph more lately than to the outline.
    pub opens_on_graph: StoredValue<bool>,
}

impl Arrangement {
    pub(super) fn restore() -> Self {
        Self {
            checker: Grid::restore("panes", Dividers::CHECKER),
            lesson: Grid::restore("lesson-panes", Dividers::LESSON),
            wraps: RwSignal::new(WRAP.read().unwrap_or(false)),
            is_exact: RwSignal::new(EXACT.read().unwrap_or(false)),
            opens_on_graph: StoredValue::new(OPENS_ON_GRAPH.read().unwrap_or(false)),
        }
    }

    pub(super) fn toggle_notation(self) {
        self.is_exact.update(|is_exact| *is_exact = !*is_exact);
        EXACT.write(&self.is_exact.get_untracked());
    }

    pub(super) fn prefer_graph(self, prefers: bool) {
        self.opens_on_graph.set_value(prefers);
        OPENS_ON_GRAPH.write(&prefers);
    }

    pub fn toggle_wrapping(self) {
        self.wraps.update(|wraps| *wraps = !*wraps);
        WRAP.write(&self.wraps.get_untracked());
    }
}

//! The notation of terms, the pane that a proof opens on, and the files that are made from it.

use std::sync::Arc;

use eoscope_core::Notation;
use eoscope_web::protocol::{Inspect, Save, Saved, SetNotation, Summary};
use eoscope_web::wire::Content;
use leptos::prelude::*;

use super::{App, Pane};
use crate::browser;

impl App {
    pub(super) fn notation(self) -> SetNotation {
        let is_exact = self.arrangement.is_exact.get_untracked();
        SetNotation { notation: if is_exact { Notation::Exact } else { Notation::Mathematical } }
    }

    /// Every pane follows the summary, and so asks again for what it shows.
    pub fn toggle_notation(self) {
        self.arrangement.toggle_notation();
        self.ask_then(self.notation(), move |summary| {
            self.summary.set(Some(Arc::new(summary)));
            let Some(step) = self.selected.get_untracked() else { return };
            self.ask_then(Inspect { step }, move |details| {
                if self.selected.get_untracked() == Some(step) {
                    self.details.set(details);
                }
            });
        });
    }

    /// An accepted proof opens on its outline, and any other on its graph. Rules and statistics stay on show.
    pub(super) fn open_on_argument(self, summary: &Summary) {
        let is_readable = summary.failure_count == 0 && summary.steps > 0 && !self.is_sat.get_untracked();
        let has_outline = is_readable && !self.arrangement.opens_on_graph.get_value();
        if matches!(self.middle.get_untracked(), Pane::Outline | Pane::Graph) {
            self.middle.set(if has_outline { Pane::Outline } else { Pane::Graph });
        }
        match self.pane.get_untracked() {
            Pane::Inspector if has_outline && !self.maximised.get_untracked() => self.pane.set(Pane::Outline),
            Pane::Outline if !is_readable => self.pane.set(Pane::Inspector),
            _ => {}
        }
    }

    pub fn save_as(self, what: Saved) {
        self.ask_then(Save { what }, move |text| match text {
            Ok(text) => browser::download(what.file_name(), &Content::new(text.as_bytes())),
            Err(reason) => self.tell(format!("That cannot be saved: {reason}.")),
        });
    }
}

//! The graph pane's state: the worker's last drawing, and the camera on it.

use eoscope_web::graph::{Action, Camera, Drawing, Point};
use eoscope_web::protocol::{Explore, ExploreOutline, Explored};
use leptos::prelude::*;

use crate::state::App;

#[derive(Clone, Copy)]
pub struct Canvas {
    pub app: App,
    pub drawing: RwSignal<Drawing>,
    pub camera: RwSignal<Camera>,
    /// Whether it shows the entries of the outline, and not the steps.
    pub is_of_outline: RwSignal<bool>,
    frame: Memo<Point>,
}

impl Canvas {
    pub fn new(app: App, frame: Memo<Point>) -> Self {
        let canvas = Self {
            app,
            drawing: RwSignal::default(),
            camera: RwSignal::default(),
            is_of_outline: RwSignal::new(false),
            frame,
        };
        // After a check the worker shows nothing, whatever is still drawn here.
        Effect::new(move |drawn: Option<Option<_>>| {
            let summary = app.summary.get();
            let is_same =
                drawn.flatten().zip(summary.as_ref()).is_some_and(|(a, b)| std::sync::Arc::ptr_eq(&a, b));
            match app.selected.get().or(summary.as_ref().and_then(|summary| summary.last)) {
                None => canvas.drawing.set(Drawing::default()),
                Some(step) => match canvas.centre_of(step).filter(|_| is_same) {
                    Some(centre) => {
                        let (size, frame) = (canvas.drawing.read_untracked().size, frame.get_untracked());
                        canvas.camera.update(|camera| *camera = camera.showing(size, centre, frame));
                    }
                    None => canvas.act(Action::Reveal(step)),
                },
            }
            summary
        });
        Effect::new(move |before: Option<Point>| {
            let (frame, drawing) = (frame.get(), canvas.drawing.read_untracked());
            let centre = app.selected.get_untracked().and_then(|step| canvas.centre_of(step));
            let (size, focus) = (drawing.size, centre.unwrap_or(drawing.size));
            // A hidden pane has no size, and so its camera means nothing.
            match before.filter(|before| before.x > 0.0) {
                _ if frame.x == 0.0 => {}
                Some(before) => canvas.camera.update(|it| *it = it.reframed(size, before, frame)),
                None => canvas.camera.set(Camera::opening(size, drawing.is_whole(), focus, frame)),
            }
            frame
        });
        canvas
    }

    fn centre_of(self, step: usize) -> Option<Point> {
        self.drawing.with_untracked(|drawing| drawing.node(step).map(|node| node.centre))
    }

    pub fn act(self, action: Action) {
        let show = move |explored| {
            let Some(Explored { drawing, focus }) = explored else { return };
            let frame = self.frame.get_untracked();
            let centre = drawing.node(focus).map(|node| node.centre).unwrap_or_default();
            let anchor = match action {
                Action::Open(_) | Action::PathToConclusion(_) => None,
                _ => self.drawing.with_untracked(|earlier| drawing.anchor(earlier, centre)),
            };
            self.camera.update(|camera| {
                *camera = match anchor {
                    Some((from, to)) => camera.following(from, to).showing(drawing.size, centre, frame),
                    None => Camera::opening(drawing.size, drawing.is_whole(), centre, frame),
                }
            });
            self.drawing.set(drawing);
            if focus != action.step() {
                self.app.select(focus);
            }
        };
        if self.is_of_outline.get_untracked() && !self.app.is_sat.get_untracked() {
            self.app.ask_then(ExploreOutline { action }, show);
        } else {
            self.app.ask_then(Explore { action }, show);
        }
    }

    pub fn toggle_outline(self) {
        self.is_of_outline.update(|is_on| *is_on = !*is_on);
        let last = self.app.summary.with_untracked(|summary| summary.as_ref()?.last);
        self.app.selected.get_untracked().or(last).into_iter().for_each(|step| self.act(Action::Open(step)));
    }

    pub fn act_on_selection(self, action: fn(usize) -> Action) {
        if let Some(step) = self.app.selected.get_untracked().filter(|_| untrack(|| self.allows(action))) {
            self.act(action(step));
        }
    }

    /// Whether the action would do something to the selected step.
    pub fn allows(self, action: fn(usize) -> Action) -> bool {
        let (drawing, details) = (self.drawing.read(), self.app.details.read());
        let Some(details) = details.as_ref() else { return false };
        let Some(node) = drawing.node(details.row.index) else { return false };
        match action(node.row.index) {
            Action::UnfoldPremises(_) => node.hidden_premises > 0,
            Action::UnfoldUses(_) => node.hidden_uses > 0,
            Action::FoldSubproof(step) => drawing.edges.iter().any(|edge| edge.link.to == step),
            Action::FoldScope(_) => details.in_scope && !self.is_of_outline.get(),
            Action::PathToConclusion(_) => node.row.used && details.uses.total > 0,
            Action::Open(_) | Action::Reveal(_) => true,
        }
    }

    /// Moves the selection, or unfolds if there is nothing on show in that direction.
    pub fn walk(self, direction: Point) {
        let Some(step) = self.app.selected.get_untracked() else { return };
        match self.drawing.with_untracked(|drawing| drawing.towards(step, direction)) {
            Some(next) => self.app.walk_to(next),
            None if direction.y < 0.0 => self.act_on_selection(Action::UnfoldPremises),
            None if direction.y > 0.0 => self.act_on_selection(Action::UnfoldUses),
            None => {}
        }
    }

    pub fn zoom(self, factor: f64) {
        let focus = self.app.selected.get_untracked().and_then(|step| self.centre_of(step));
        self.camera.update(|camera| *camera = camera.zoomed_on(factor, focus, self.frame.get_untracked()));
    }

    pub fn fit(self) {
        self.camera.set(Camera::fitting(self.drawing.read_untracked().size, self.frame.get_untracked()));
    }
}

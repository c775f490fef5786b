//! Pan and zoom: a point of the drawing appears at `point * scale + offset` in the frame.

use super::{NODE_HEIGHT, NODE_WIDTH, Point};

const SCALES: (f64, f64) = (0.04, 2.5);
/// Below this the labels cannot be read.
const LEGIBLE: f64 = 0.8;
/// Down to this they can be made out, which is better than having the drawing cut off.
const DECIPHERABLE: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub offset: Point,
    pub scale: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { offset: Point::default(), scale: 1.0 }
    }
}

impl Camera {
    /// Shows all of a drawing, centred and never enlarged.
    pub fn fitting(size: Point, frame: Point) -> Self {
        let scale = (frame.x / size.x.max(1.0)).min(frame.y / size.y.max(1.0)).clamp(SCALES.0, 1.0);
        Self {
            offset: Point { x: (frame.x - size.x * scale) / 2.0, y: (frame.y - size.y * scale) / 2.0 },
            scale,
        }
    }

    /// Shows all of a drawing if it is a whole proof or nearly fits, and otherwise what is around the focus.
    pub fn opening(size: Point, is_whole: bool, focus: Point, frame: Point) -> Self {
        let (fitting, scale) = (Self::fitting(size, frame), LEGIBLE);
        if is_whole || fitting.scale >= DECIPHERABLE {
            return fitting;
        }
        let axis = |size: f64, focus: f64, frame: f64| match frame - size * scale {
            spare if spare >= 0.0 => spare / 2.0,
            spare => (frame / 2.0 - focus * scale).clamp(spare, 0.0),
        };
        Self { offset: Point { x: axis(size.x, focus.x, frame.x), y: axis(size.y, focus.y, frame.y) }, scale }
    }

    /// In a frame of another size, a drawing that was all in sight still is, and any other keeps its middle.
    pub fn reframed(self, size: Point, from: Point, to: Point) -> Self {
        if self.has_in_sight(size, from) {
            return Self::fitting(size, to);
        }
        self.panned((to.x - from.x) / 2.0, (to.y - from.y) / 2.0)
    }

    pub fn project(self, point: Point) -> Point {
        Point { x: point.x * self.scale + self.offset.x, y: point.y * self.scale + self.offset.y }
    }

    pub fn panned(self, x: f64, y: f64) -> Self {
        Self { offset: Point { x: self.offset.x + x, y: self.offset.y + y }, ..self }
    }

    /// Zooms so that what is under `pivot`, a point of the frame, stays there.
    pub fn zoomed(self, factor: f64, pivot: Point) -> Self {
        let scale = (self.scale * factor).clamp(SCALES.0, SCALES.1);
        let axis = |offset: f64, pivot: f64| pivot - (pivot - offset) * scale / self.scale;
        Self { offset: Point { x: axis(self.offset.x, pivot.x), y: axis(self.offset.y, pivot.y) }, scale }
    }

    /// Zooms around the focus if that is in sight, and otherwise around the middle of the frame.
    pub fn zoomed_on(self, factor: f64, focus: Option<Point>, frame: Point) -> Self {
        let is_in_sight = |at: &Point| (0.0..frame.x).contains(&at.x) && (0.0..frame.y).contains(&at.y);
        let pivot = focus.map(|focus| self.project(focus)).filter(is_in_sight);
        self.zoomed(factor, pivot.unwrap_or(Point { x: frame.x / 2.0, y: frame.y / 2.0 }))
    }

    /// Follows a box that a new layout has moved, so that it stays still on the screen.
    pub fn following(self, from: Point, to: Point) -> Self {
        self.panned((from.x - to.x) * self.scale, (from.y - to.y) * self.scale)
    }

    /// Like [`Self::including`], but keeps still while all of the drawing is in sight.
    pub fn showing(self, size: Point, centre: Point, frame: Point) -> Self {
        if self.has_in_sight(size, frame) { self } else { self.including(centre, frame) }
    }

    fn has_in_sight(self, size: Point, frame: Point) -> bool {
        let (start, end) = (self.offset, self.project(size));
        start.x.min(start.y) > -1.0 && (end.x - frame.x).max(end.y - frame.y) < 1.0
    }

    /// Pans as little as it takes to have the box at `centre`, and some room around it, in the frame.
    pub fn including(self, centre: Point, frame: Point) -> Self {
        let at = self.project(centre);
        let axis = |at: f64, room: f64, frame: f64| {
            let room = (room * self.scale).min(frame / 2.0);
            at.clamp(room, frame - room) - at
        };
        self.panned(axis(at.x, NODE_WIDTH * 0.6, frame.x), axis(at.y, NODE_HEIGHT * 3.0, frame.y))
    }

    pub fn transform(self) -> String {
        format!("translate({:.1} {:.1}) scale({:.4})", self.offset.x, self.offset.y, self.scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRAME: Point = Point { x: 800.0, y: 600.0 };

    #[test]
    fn zooming_keeps_the_pivot_still_even_at_the_limit() {
        let (camera, point) = (Camera::default().panned(30.0, 40.0), Point { x: 100.0, y: 200.0 });
        let pivot = camera.project(point);
        assert_eq!(camera.zoomed(2.0, pivot).project(point), pivot);
        assert_eq!(camera.zoomed(1e9, pivot).project(point), pivot);
    }

    #[test]
    fn a_large_drawing_opens_legibly_at_its_focus() {
        let (size, focus) = (Point { x: 9000.0, y: 9000.0 }, Point { x: 4000.0, y: 5000.0 });
        let camera = Camera::opening(size, false, focus, FRAME);
        assert_eq!((camera.scale, camera.project(focus)), (LEGIBLE, Point { x: 400.0, y: 300.0 }));
        assert!(Camera::fitting(size, FRAME).project(size).y <= FRAME.y);
    }

    #[test]
    fn a_whole_proof_opens_in_sight_and_stays_so() {
        let (size, focus) = (Point { x: 1500.0, y: 2000.0 }, Point { x: 90.0, y: 1950.0 });
        let camera = Camera::opening(size, true, focus, FRAME);
        assert!(camera.has_in_sight(size, FRAME));
        assert_eq!(camera.showing(size, focus, FRAME), camera);
        let narrow = Point { x: 200.0, y: 600.0 };
        assert!(camera.reframed(size, FRAME, narrow).has_in_sight(size, narrow));
        let close = camera.zoomed_on(3.0, Some(focus), FRAME);
        assert!((close.project(focus).y - camera.project(focus).y).abs() < 0.01);
        assert_eq!(close.reframed(size, FRAME, narrow).scale, close.scale);
    }

    #[test]
    fn only_a_box_out_of_sight_moves_the_camera() {
        let camera = Camera::default();
        assert_eq!(camera.including(Point { x: 400.0, y: 300.0 }, FRAME), camera);
        let far = Point { x: 5000.0, y: 300.0 };
        assert!(camera.including(far, FRAME).project(far).x + NODE_WIDTH / 2.0 < FRAME.x);
    }
}

//! Pan and zoom: a point of the drawing appears at `point * scale + offset` in the frame.

use super::{NODE_HEIGHT, NODE_WIDTH, Point};

const SCALES: (f64, f64) = (0.04, 2.5);
/// Below this the labels cannot be read.
const LEGIBLE: f64 = 0.8;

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

    /// Shows all of a drawing if it stays legible, or else as much as fits around the focus.
    pub fn opening(size: Point, focus: Point, frame: Point) -> Self {
        let scale = Self::fitting(size, frame).scale.max(LEGIBLE);
        let axis = |size: f64, focus: f64, frame: f64| match frame - size * scale {
            spare if spare >= 0.0 => spare / 2.0,
            spare => (frame / 2.0 - focus * scale).clamp(spare, 0.0),
        };
        Self { offset: Point { x: axis(size.x, focus.x, frame.x), y: axis(size.y, focus.y, frame.y) }, scale }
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

    /// Follows a box that a new layout has moved, so that it stays still on the screen.
    pub fn following(self, from: Point, to: Point) -> Self {
        self.panned((from.x - to.x) * self.scale, (from.y - to.y) * self.scale)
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
        let camera = Camera::opening(size, focus, FRAME);
        assert_eq!((camera.scale, camera.project(focus)), (LEGIBLE, Point { x: 400.0, y: 300.0 }));
        assert!(Camera::fitting(size, FRAME).project(size).y <= FRAME.y);
    }

    #[test]
    fn only_a_box_out_of_sight_moves_the_camera() {
        let camera = Camera::default();
        assert_eq!(camera.including(Point { x: 400.0, y: 300.0 }, FRAME), camera);
        let far = Point { x: 5000.0, y: 300.0 };
        assert!(camera.including(far, FRAME).project(far).x + NODE_WIDTH / 2.0 < FRAME.x);
    }
}

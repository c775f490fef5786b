//! Turns pointers into camera moves: one finger or the mouse pans, two fingers zoom as well.

use super::{Camera, Point};

/// A press that has travelled further than this many pixels is a drag, and no longer a click.
const SLOP: f64 = 5.0;

#[derive(Debug, Default)]
pub struct Gesture {
    pointers: Vec<(i32, Point)>,
    travelled: f64,
}

impl Gesture {
    pub fn press(&mut self, pointer: i32, at: Point) {
        self.release(pointer);
        if self.pointers.is_empty() {
            self.travelled = 0.0;
        }
        self.pointers.push((pointer, at));
    }

    pub fn release(&mut self, pointer: i32) {
        self.pointers.retain(|(other, _)| *other != pointer);
    }

    /// Returns the new camera, if the pointer is pressed.
    pub fn moved(&mut self, pointer: i32, to: Point, camera: Camera) -> Option<Camera> {
        let (_, at) = self.pointers.iter_mut().find(|(other, _)| *other == pointer)?;
        let from = std::mem::replace(at, to);
        self.travelled += from.distance(to);
        Some(match self.pointers.iter().find(|(other, _)| *other != pointer) {
            Some(&(_, still)) => {
                camera.zoomed(to.distance(still).max(1.0) / from.distance(still).max(1.0), still)
            }
            None => camera.panned(to.x - from.x, to.y - from.y),
        })
    }

    pub fn is_drag(&self) -> bool {
        self.travelled > SLOP
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: f64) -> Point {
        Point { x, y: 0.0 }
    }

    #[test]
    fn a_pressed_pointer_pans_and_a_tremble_is_still_a_click() {
        let (mut gesture, camera) = (Gesture::default(), Camera::default());
        assert_eq!(gesture.moved(1, at(9.0), camera), None);
        gesture.press(1, at(10.0));
        assert_eq!(gesture.moved(1, at(12.0), camera), Some(camera.panned(2.0, 0.0)));
        assert!(!gesture.is_drag());
        gesture.moved(1, at(40.0), camera);
        assert!(gesture.is_drag());
    }

    #[test]
    fn two_fingers_zoom() {
        let mut gesture = Gesture::default();
        gesture.press(1, at(0.0));
        gesture.press(2, at(100.0));
        assert_eq!(gesture.moved(2, at(200.0), Camera::default()).map(|camera| camera.scale), Some(2.0));
    }
}

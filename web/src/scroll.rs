//! The arithmetic of a list that renders only the rows in sight.

use std::ops::Range;

pub const ROW_HEIGHT: f64 = 26.0;
/// Browsers cut off taller elements, so a longer list scrolls by more than a pixel for each pixel.
const TALLEST: f64 = 8_000_000.0;
/// Windows start and end at multiples of this, so that most scrolling asks the worker for nothing.
const BLOCK: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scroll {
    pub rows: usize,
    /// The element's `scrollTop`.
    pub top: f64,
    /// The height of the part in sight.
    pub frame: f64,
}

impl Scroll {
    fn full_height(self) -> f64 {
        self.rows as f64 * ROW_HEIGHT
    }

    /// The height to give the scrolled content.
    pub fn height(self) -> f64 {
        self.full_height().min(TALLEST)
    }

    fn speed(self) -> f64 {
        ((self.full_height() - self.frame) / (self.height() - self.frame).max(1.0)).max(1.0)
    }

    /// How much of the list at its full height lies above the frame.
    fn hidden(self) -> f64 {
        self.top.clamp(0.0, (self.height() - self.frame).max(0.0)) * self.speed()
    }

    /// The rows to have ready. The range may reach past the end of the list.
    pub fn window(self) -> Range<usize> {
        let block = |pixels: f64| (pixels / ROW_HEIGHT) as usize / BLOCK;
        block(self.hidden()).saturating_sub(1) * BLOCK..(block(self.hidden() + self.frame) + 2) * BLOCK
    }

    /// Where a row goes in the scrolled content.
    pub fn offset(self, row: usize) -> f64 {
        row as f64 * ROW_HEIGHT - self.hidden() * (1.0 - 1.0 / self.speed())
    }

    /// The `scrollTop` that brings a row into sight: at the edge if it is near, else in the middle.
    pub fn revealing(self, row: usize) -> f64 {
        let (start, room) = (row as f64 * ROW_HEIGHT, (self.frame - ROW_HEIGHT).max(0.0));
        let nearest = self.hidden().clamp(start - room, start);
        let is_near = (nearest - self.hidden()).abs() <= 2.0 * ROW_HEIGHT;
        (if is_near { nearest } else { start - room / 2.0 }).max(0.0) / self.speed()
    }

    /// The row that a key moves the selection to.
    pub fn after_key(self, row: Option<usize>, key: &str) -> Option<usize> {
        let (last, page) = (self.rows.checked_sub(1)?, (self.frame / ROW_HEIGHT).max(1.0) as isize);
        let by = match key {
            "Home" => return Some(0),
            "End" => return Some(last),
            "ArrowUp" => -1,
            "ArrowDown" => 1,
            "PageUp" => -page,
            "PageDown" => page,
            _ => return None,
        };
        Some(row.map_or(0, |row| row.saturating_add_signed(by).min(last)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_row_can_be_brought_into_sight_in_a_list_of_any_length() {
        for rows in [1, 30, 184_000, 5_000_000] {
            for row in [0, rows / 3, rows - 1] {
                let start = Scroll { rows, top: 0.0, frame: 400.0 };
                let scroll =
                    Scroll { top: start.revealing(row).min(start.height() - 400.0).max(0.0), ..start };
                assert!(scroll.window().contains(&row) && scroll.window().len() <= 80);
                let on_screen = scroll.offset(row) - scroll.top;
                assert!(
                    (-0.01..400.01 - ROW_HEIGHT).contains(&on_screen),
                    "row {row} of {rows}: {on_screen}"
                );
            }
        }
    }

    #[test]
    fn a_row_in_sight_scrolls_nothing_and_the_next_one_a_row() {
        let scroll = Scroll { rows: 100, top: 10.0 * ROW_HEIGHT, frame: 10.0 * ROW_HEIGHT };
        assert_eq!([scroll.revealing(19), scroll.revealing(20)], [scroll.top, scroll.top + ROW_HEIGHT]);
    }

    #[test]
    fn keys_stop_at_the_ends() {
        let scroll = Scroll { rows: 15, top: 0.0, frame: 10.0 * ROW_HEIGHT };
        let moved = ["PageUp", "PageDown", "ArrowDown", "x"].map(|key| scroll.after_key(Some(7), key));
        assert_eq!(moved, [Some(0), Some(14), Some(8), None]);
        assert_eq!(Scroll { rows: 0, ..scroll }.after_key(None, "End"), None);
    }
}

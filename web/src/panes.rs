//! Where the dividers between the panes are. The checker and a lesson both have three columns, one of which is
//! split in two.

use serde::{Deserialize, Serialize};

/// No pane gets a smaller share of the window, so none can be lost.
const LEAST: f64 = 0.12;
const KEY_STEP: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Divider {
    Left,
    Right,
    Across,
}

/// Each as a fraction of the window, from its left or its top.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dividers {
    left: f64,
    right: f64,
    across: f64,
}

impl Dividers {
    pub const CHECKER: Self = Self { left: 0.34, right: 0.71, across: 0.5 };
    pub const LESSON: Self = Self { left: 0.3, right: 0.72, across: 0.6 };

    pub fn at(self, divider: Divider) -> f64 {
        match divider {
            Divider::Left => self.left,
            Divider::Right => self.right,
            Divider::Across => self.across,
        }
    }

    /// A divider pushes its neighbour ahead of it, and stops short of the edge.
    pub fn moved(self, divider: Divider, to: f64) -> Self {
        let within =
            |before: f64, after: f64| (to.clamp(before * LEAST, 1.0 - after * LEAST) * 1e3).round() / 1e3;
        match divider {
            _ if !to.is_finite() => self,
            Divider::Left => {
                let left = within(1.0, 2.0);
                Self { left, right: self.right.max(left + LEAST), ..self }
            }
            Divider::Right => {
                let right = within(2.0, 1.0);
                Self { left: self.left.min(right - LEAST), right, ..self }
            }
            Divider::Across => Self { across: within(1.0, 1.0), ..self },
        }
    }

    pub fn after_key(self, divider: Divider, key: &str) -> Option<Self> {
        let step = match (divider == Divider::Across, key) {
            (false, "ArrowLeft") | (true, "ArrowUp") => -KEY_STEP,
            (false, "ArrowRight") | (true, "ArrowDown") => KEY_STEP,
            _ => return None,
        };
        Some(self.moved(divider, self.at(divider) + step))
    }

    /// Stored values may be anything.
    pub fn mended(self) -> Self {
        [Divider::Left, Divider::Right, Divider::Across]
            .into_iter()
            .fold(self, |it, one| it.moved(one, it.at(one)))
    }

    /// The tracks of the grid, as custom properties.
    pub fn style(self) -> String {
        let tracks = |shares: &[f64]| {
            shares
                .iter()
                .map(|share| format!("minmax(0, {:.1}fr)", share * 100.0))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let columns = tracks(&[self.left, self.right - self.left, 1.0 - self.right]);
        format!("--columns: {columns}; --rows: {}", tracks(&[self.across, 1.0 - self.across]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn leaves_room(Dividers { left, right, across }: Dividers) -> bool {
        [left, right - left, 1.0 - right, across, 1.0 - across].iter().all(|&share| share > LEAST - 0.002)
    }

    #[test]
    fn no_drag_and_no_stored_value_loses_a_pane() {
        for to in [-3.0, 0.0, 0.3, 0.7, 1.0, 1e300, f64::NAN] {
            for divider in [Divider::Left, Divider::Right, Divider::Across] {
                assert!(leaves_room(Dividers::CHECKER.moved(divider, to)), "{divider:?} to {to}");
            }
        }
        assert!(leaves_room(Dividers { left: 7.0, right: -1.0, across: 0.0 }.mended()));
        assert_eq!(Dividers::LESSON.mended(), Dividers::LESSON);
    }

    #[test]
    fn arrow_keys_move_a_divider_only_along_its_axis() {
        let after = |divider, key| Dividers::CHECKER.after_key(divider, key).map(|it| it.at(divider));
        assert_eq!(after(Divider::Left, "ArrowRight"), Some(0.36));
        assert_eq!(after(Divider::Across, "ArrowUp"), Some(0.48));
        assert_eq!(after(Divider::Across, "ArrowLeft"), None);
    }
}

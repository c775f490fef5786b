//! Back and Forward. An entry of the browser's history holds a [`Stop`], and the [`Journal`] holds the works that
//! the stops are in.

use eoscope_core::Location;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
/// Their texts are blobs, which the browser may keep on disk.
const MOST_CLOSED: usize = 20;

/// Where the user is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stop {
    version: u32,
    /// The work, as in [`Journal`].
    pub opened: f64,
    /// The selected step by its name, and by its position, since a name may recur.
    pub step: Option<(String, usize)>,
    /// The file in the text pane, and what is highlighted there if that is not the step.
    pub file: String,
    pub place: Option<Location>,
    /// Whether the user came by an arrow key.
    pub is_passing: bool,
}

impl Stop {
    pub fn new(opened: f64, step: Option<(String, usize)>, file: String) -> Self {
        Self { version: VERSION, opened, step, file, place: None, is_passing: false }
    }

    pub fn is_readable(&self) -> bool {
        self.version == VERSION
    }

    /// Whether it takes the entry of the `last` stop. A walk with the arrow keys leaves only its end.
    pub fn replaces(&self, last: &Self) -> bool {
        let is_same = (&self.step, &self.file, &self.place) == (&last.step, &last.file, &last.place);
        self.opened == last.opened && (is_same || self.is_passing && last.is_passing)
    }
}

/// The works that were closed lately. Each is known by the time at which it was opened.
#[derive(Debug)]
pub struct Journal<W> {
    /// The work that is open.
    pub present: f64,
    closed: Vec<(f64, W)>,
}

impl<W> Journal<W> {
    pub fn new(now: f64) -> Self {
        Self { present: now, closed: Vec::new() }
    }

    pub fn keep(&mut self, opened: f64, work: W) {
        self.closed.retain(|closed| closed.0 != opened);
        self.closed.insert(0, (opened, work));
        self.closed.truncate(MOST_CLOSED);
    }

    /// Closes the present work for a new one.
    pub fn open(&mut self, present: W, now: f64) {
        self.keep(self.present, present);
        // The clock is coarse, and may be set back.
        self.present = self.closed.iter().fold(now, |latest, closed| latest.max(closed.0 + 1.0));
    }

    /// Closes the present work for an earlier one, if that is still kept.
    pub fn reopen(&mut self, present: W, opened: f64) -> Option<W> {
        let (_, work) = self.closed.remove(self.closed.iter().position(|closed| closed.0 == opened)?);
        self.keep(self.present, present);
        self.present = opened;
        Some(work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_comes_back_as_it_was_left_even_if_the_clock_stands_still() {
        let mut journal = Journal::new(5.0);
        journal.open("a", 5.0);
        let b = journal.present;
        assert_eq!(journal.reopen("b, edited", 5.0), Some("a"));
        journal.open("a, edited", 5.0);
        assert_eq!(journal.reopen("c", b), Some("b, edited"));
        assert_eq!(journal.reopen("b", 5.0), Some("a, edited"));
    }

    #[test]
    fn work_that_was_closed_long_ago_is_gone_and_the_present_work_stays() {
        let mut journal = Journal::new(0.0);
        (0..=MOST_CLOSED).for_each(|work| journal.open(work, 0.0));
        let present = journal.present;
        assert_eq!((journal.reopen(99, 0.0), journal.present), (None, present));
        assert_eq!(journal.reopen(99, 1.0), Some(1));
    }

    #[test]
    fn a_walk_is_one_entry_after_the_one_where_it_began() {
        let at = |step: usize, is_passing| Stop {
            is_passing,
            ..Stop::new(1.0, Some((step.to_string(), step)), "a.cpc".to_owned())
        };
        assert!(!at(2, true).replaces(&at(1, false)) && at(3, true).replaces(&at(2, true)));
        assert!(!at(4, false).replaces(&at(3, true)) && at(4, false).replaces(&at(4, false)));
        assert!(!Stop { opened: 2.0, ..at(4, false) }.replaces(&at(4, false)));
    }

    #[test]
    fn version_1_reads_as_in_its_fixture() {
        let stop: Stop = serde_json::from_str(include_str!("../tests/fixtures/stop-1.json")).unwrap();
        assert_eq!(stop, Stop::new(1797840000000.0, Some(("given".to_owned(), 0)), "kept.cpc".to_owned()));
    }
}

//! What the tests of both workers need.

use std::cell::Cell;

use eoscope_web::protocol::{Filter, Progress};
use eoscope_web::session::{Checked, Host, Session};
use eoscope_web::work::Document;

/// A clock that moves on ten milliseconds whenever it is read.
#[derive(Default)]
pub struct Ticker {
    now: Cell<f64>,
    pub progress: Cell<Progress>,
}

impl Host for Ticker {
    fn now(&self) -> f64 {
        self.now.replace(self.now.get() + 10.0)
    }

    fn report(&self, progress: Progress) {
        self.progress.set(progress);
    }
}

pub fn document(path: &str) -> Document<Vec<u8>> {
    let content = std::fs::read(format!("{}/../public/examples/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    Document { path: path.to_owned(), content }
}

pub fn listed(session: &mut Session<impl Checked>, filter: Filter) -> Vec<String> {
    session.rows(filter, 0, usize::MAX).rows.into_iter().map(|row| row.step.id).collect()
}

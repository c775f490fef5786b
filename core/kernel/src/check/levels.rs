//! SMT-LIB's `push` and `pop`, which problems and signature files may use.

use crate::elab::{Mark, Parser};
use crate::fault::{Fault, Misplaced, Result};

/// One entry for each `push`, however many levels it opens.
#[derive(Clone, Default)]
pub(super) struct Levels(Vec<Level>);

#[derive(Clone)]
struct Level {
    count: u32,
    names: Mark,
    assertions: usize,
}

impl Levels {
    /// Reads the rest of a `push`, with this many assertions made so far.
    pub fn push(&mut self, parser: &mut Parser<'_, '_>, assertions: usize) -> Result<()> {
        let count = count(parser)?;
        self.0.extend((count > 0).then(|| Level { count, names: parser.env.scope.mark(), assertions }));
        Ok(())
    }

    /// Reads the rest of a `pop`. Gives the names to go back to, and how many of the assertions stay.
    pub fn pop(
        &mut self,
        parser: &mut Parser<'_, '_>,
        mut assertions: usize,
    ) -> Result<(Option<Mark>, usize)> {
        let mut names = None;
        let mut count = count(parser)?;
        while count > 0 {
            let level = self.0.last_mut().ok_or(Fault::Scope(Misplaced::Pop))?;
            let popped = count.min(level.count);
            (count, level.count, assertions) = (count - popped, level.count - popped, level.assertions);
            names = Some(level.names);
            self.0.pop_if(|level| level.count == 0);
        }
        Ok((names, assertions))
    }
}

fn count(parser: &mut Parser<'_, '_>) -> Result<u32> {
    if parser.at(b')') { Ok(1) } else { parser.count() }
}

//! SMT-LIB's `push` and `pop`, which problems and signature files may use.

use crate::elab::{Mark, Parser};
use crate::fault::{Fault, Result};

/// One entry for each `push`, however many levels it opens.
#[derive(Default)]
pub(super) struct Levels(Vec<Level>);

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

    /// Reads the rest of a `pop`, forgets the names, and gives how many of the assertions stay.
    pub fn pop(&mut self, parser: &mut Parser<'_, '_>, mut assertions: usize) -> Result<usize> {
        let mut count = count(parser)?;
        while count > 0 {
            let level = self.0.last_mut().ok_or(Fault::Scope("this `pop` has no `push`"))?;
            let popped = count.min(level.count);
            (count, level.count, assertions) = (count - popped, level.count - popped, level.assertions);
            parser.env.scope.restore(level.names);
            self.0.pop_if(|level| level.count == 0);
        }
        Ok(assertions)
    }
}

fn count(parser: &mut Parser<'_, '_>) -> Result<u32> {
    if parser.at(b')') { Ok(1) } else { parser.count() }
}

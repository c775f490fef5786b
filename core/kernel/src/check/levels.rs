//! `push` and `pop` in a signature file.

use crate::elab::{Mark, Parser};
use crate::fault::{Fault, Misplaced, Result};

/// For each `push`, how many of its levels are open, and the names from before it.
#[derive(Clone, Default)]
pub(super) struct Levels(Vec<(u32, Mark)>);

impl Levels {
    /// Reads the rest of a `push`.
    pub fn push(&mut self, parser: &mut Parser<'_, '_>) -> Result<()> {
        let count = count(parser)?;
        self.0.extend((count > 0).then(|| (count, parser.env.scope.mark())));
        Ok(())
    }

    /// Reads the rest of a `pop`, and goes back to those names.
    pub fn pop(&mut self, parser: &mut Parser<'_, '_>) -> Result<()> {
        let mut count = count(parser)?;
        while count > 0 {
            let (open, names) = self.0.last_mut().ok_or(Fault::Scope(Misplaced::Pop))?;
            let popped = count.min(*open);
            (count, *open) = (count - popped, *open - popped);
            parser.env.scope.restore(*names);
            self.0.pop_if(|level| level.0 == 0);
        }
        Ok(())
    }
}

fn count(parser: &mut Parser<'_, '_>) -> Result<u32> {
    if parser.at(b')') { Ok(1) } else { parser.count() }
}

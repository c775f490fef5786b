//! Finds the steps whose conclusions contain a term.

use eoscope_kernel::elab::Parser;
use eoscope_kernel::syntax::{FileId, Lexer, TokenKind};
use eoscope_kernel::term::TermId;

use super::Proof;

impl Proof {
    /// The steps whose conclusion contains `term`, which is read as at the end of the proof, so it may use
    /// the proof's definitions. `None` if it is not a term there. The cost is one pass over all terms.
    pub fn steps_containing(&self, term: &str) -> Option<Vec<usize>> {
        let wanted = self.read_term(term)?;
        let env = self.env.borrow();
        let store = &env.eval.store;
        let mut contains = vec![false; store.len()];
        contains[wanted.index()] = true;
        for id in wanted.index() + 1..store.len() {
            contains[id] = store.get(TermId(id as u32)).children().any(|part| contains[part.index()]);
        }
        Some(
            (0..self.len()).filter(|&index| contains[self.steps.records[index].conclusion.index()]).collect(),
        )
    }

    fn read_term(&self, text: &str) -> Option<TermId> {
        let mut env = self.env.borrow_mut();
        env.eval.begin_command();
        let lexer = &mut Lexer::new(text.as_bytes(), FileId::MAIN);
        let term = Parser::new(lexer, &mut env, self.origins[0].0, &self.options.switches()).term().ok()?;
        (lexer.next().kind == TokenKind::End).then_some(term)
    }
}

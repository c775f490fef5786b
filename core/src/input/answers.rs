//! A solver's answers, and which query of the problem each belongs to.

use eoscope_kernel::fault::{Fault, Result};
use eoscope_kernel::syntax::{FileId, Lexer, Span, TokenKind};

#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub is_unsat: bool,
    pub span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Answers {
    /// All so far, in order.
    pub heard: Vec<Answer>,
    /// The places among them, in order, of those that the problem asks for with other commands than queries.
    others: Vec<usize>,
}

impl Answers {
    /// Learns from a problem which of its commands a solver answers like a query.
    pub fn expect(&mut self, problem: &[u8]) {
        let (mut lexer, mut place) = (Lexer::new(problem, FileId::MAIN), 0);
        loop {
            let mut command = lexer;
            let [open, word] = [(); 2].map(|()| command.next());
            if open.kind != TokenKind::Open || lexer.skip_expression().is_err() {
                return;
            }
            match command.text(word) {
                b"check-sat" | b"check-sat-assuming" => {}
                b"get-timeout-core" | b"get-timeout-core-assuming" => self.others.push(place),
                _ => continue,
            }
            place += 1;
        }
    }

    /// How many queries have been answered.
    pub fn count(&self) -> usize {
        self.heard.len() - self.others.partition_point(|&place| place < self.heard.len())
    }

    /// The answers to the queries, in order.
    pub fn to_queries(&self) -> Vec<Answer> {
        let places = (0..self.heard.len()).filter(|place| self.others.binary_search(place).is_err());
        places.map(|place| self.heard[place]).collect()
    }

    /// Requires that each of the `proved` queries has no other answer than `unsat`, and that each `unsat` has one of
    /// the problem's `queries`, if that number is known.
    pub fn require_agreement(&self, proved: &[usize], queries: Option<usize>) -> Result<()> {
        let answers = self.to_queries();
        proved.iter().try_for_each(|&query| require_unsat(answers.get(query)))?;
        let Some(queries) = queries else { return Ok(()) };
        match answers.iter().enumerate().skip(queries.max(1)).find(|(_, answer)| answer.is_unsat) {
            Some((query, answer)) => Err(Fault::NoSuchQuery { answer: query + 1, queries }.at(answer.span)),
            None => Ok(()),
        }
    }
}

/// Of the answer to a query that has a proof.
pub(super) fn require_unsat(answer: Option<&Answer>) -> Result<()> {
    match answer.filter(|answer| !answer.is_unsat) {
        Some(answer) => {
            Err(Fault::NotAProof("a proof is given for this answer, which is not `unsat`").at(answer.span))
        }
        None => Ok(()),
    }
}

//! A solver's answers, and which query of the problem each belongs to.

use eoscope_kernel::fault::{Fault, Result};
use eoscope_kernel::syntax::Span;

use crate::sexpr::{Expr, Tree};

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
        const OTHER: &[u8] = b"get-timeout-core";
        if !problem.split(|&byte| byte == b'g').any(|rest| rest.starts_with(&OTHER[1..])) {
            return;
        }
        let tree = Tree::of(problem);
        let words = tree.expressions().map(Expr::word).take_while(|&word| word != b"exit");
        let answered = words.filter(|word| word.starts_with(b"check-sat") || word.starts_with(OTHER));
        self.others =
            Vec::from_iter(answered.enumerate().filter(|(_, word)| word.starts_with(OTHER)).map(|it| it.0));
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

    /// The queries that are answered `unsat`, other than those in the sorted list `proved`.
    pub fn unproved(&self, proved: &[usize]) -> Vec<usize> {
        let answers = self.to_queries();
        // A single answer need not be the first of its problem.
        let is_unproved = |query: &usize| {
            answers.len() > 1 && answers[*query].is_unsat && proved.binary_search(query).is_err()
        };
        (0..answers.len()).filter(is_unproved).collect()
    }

    /// Requires that each of the `proved` queries has no other answer than `unsat`, and that each `unsat` has one of
    /// the problem's `queries`, if that number is known. `run` is the whole text.
    pub fn require_agreement(&self, proved: &[usize], queries: Option<usize>, run: &[u8]) -> Result<()> {
        let answers = self.to_queries();
        proved.iter().try_for_each(|&query| require_unsat(answers.get(query)))?;
        let Some(queries) = queries else { return Ok(()) };
        // The kernel vouches for the number of a query that is proved, but only the order tells that of any other.
        let exceeds_proofs =
            |answers: &[Answer]| answers.iter().filter(|it| it.is_unsat).count() > proved.len();
        let is_unproved = exceeds_proofs(&answers) || !self.unproved(proved).is_empty();
        if let Some(answer) = self.heard.last()
            && self.heard.len() < queries + self.others.len()
            && (is_unproved || exceeds_proofs(&self.heard))
            && has_error(&run[..answer.span.start as usize])
        {
            let reason = "the run has too few answers, and an error before this one may stand for another, so it is \
                not known which query each belongs to";
            return Err(Fault::NotAProof(reason).at(answer.span));
        }
        // A surplus answer may stand anywhere, and so shift the others.
        match answers
            .iter()
            .enumerate()
            .skip(queries.max(1))
            .find(|(_, answer)| answer.is_unsat || is_unproved)
        {
            Some((query, answer)) => Err(Fault::NoSuchQuery { answer: query + 1, queries }.at(answer.span)),
            None => Ok(()),
        }
    }
}

/// Whether a solver reports an error anywhere in this text.
pub(super) fn has_error(text: &[u8]) -> bool {
    let mut lists = text.split(|&byte| byte == b'(').skip(1);
    lists.any(|list| {
        let message = list.trim_ascii_start().strip_prefix(b"error");
        message.is_some_and(|message| message.trim_ascii_start().starts_with(b"\""))
    })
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

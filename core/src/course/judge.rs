//! Judges an answer by the exercise's tests. The linter advises, and has no say in it.

use std::collections::BTreeMap;

use eoscope_kernel::syntax::{FileId, Lexer, TokenKind};
use serde::{Deserialize, Serialize};

use super::Exercise;
use crate::{
    Analysis, Finding, Limits, Options, Severity, Signature, SignatureChoice, Source, TestRun, testing,
};

/// With `assume` an answer could supply what the tests want proved, and with `exit` skip them.
const DECLARING: &str = "declare-const declare-parameterized-const declare-consts declare-sort \
    declare-datatype declare-datatypes declare-rule define program";

/// How an answer fared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether nothing is refused and every test went as it must.
    pub is_solved: bool,
    /// Why the answer is not accepted, whatever the tests say.
    pub refusal: Option<String>,
    /// The text that precedes every test.
    pub preamble: String,
    /// The tests, in their order.
    pub trials: Vec<Trial>,
}

/// One test of an exercise, and its outcome.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// Its name.
    pub name: String,
    /// Whether the checker must reject it.
    pub must_fail: bool,
    /// Its commands.
    pub text: String,
    /// What happened instead of what it expects, unless it succeeded.
    pub problem: Option<String>,
}

impl Exercise {
    /// The limits are low, so that a program that never ends is reported between two keystrokes.
    fn options(&self, built_in: Signature, includes: &[&str]) -> Options {
        let is_wanted = self.signature == built_in.name;
        let mut limits = Limits::default();
        (limits.work, limits.memory, limits.number_bits) = (500_000, 64 << 20, 1 << 16);
        Options {
            signature: if is_wanted { SignatureChoice::Always(built_in) } else { SignatureChoice::None },
            includes: includes.iter().map(|&path| path.to_owned()).collect(),
            limits,
            ..Options::default()
        }
    }

    fn files(&self, answer: &str) -> BTreeMap<String, Vec<u8>> {
        [(Self::GIVEN, self.given.as_str()), (Self::ANSWER, answer)]
            .map(|(path, text)| (path.to_owned(), text.into()))
            .into()
    }

    /// Loads an answer after what is given, for an editor to ask about.
    pub fn analyse(&self, answer: &str, built_in: Signature) -> Analysis {
        let options = self.options(built_in, &[Self::GIVEN]);
        Analysis::new(&Source::new(Self::ANSWER, answer), &options, &self.files(answer))
    }

    /// The findings about an answer that was loaded by [`Self::analyse`].
    pub fn findings(&self, analysis: &Analysis) -> Vec<Finding> {
        let mut findings = analysis.findings();
        // The analysis does not see the tests, which may be all that uses a program.
        findings.retain(|finding| finding.code != "unused-program");
        findings.extend(analysis.proof().source(Self::ANSWER).and_then(|answer| self.forbidden(answer)));
        findings
    }

    /// The first command that the exercise does not allow.
    fn forbidden(&self, answer: &Source) -> Option<Finding> {
        let allowed = if self.commands.is_empty() { DECLARING } else { &self.commands };
        let mut lexer = Lexer::new(answer.bytes(), FileId::MAIN);
        loop {
            let mut ahead = lexer;
            let (open, word) = (ahead.next(), ahead.next());
            if open.kind == TokenKind::End || lexer.skip_expression().is_err() {
                // Text that cannot be read fails every test.
                return None;
            }
            let name = String::from_utf8_lossy(ahead.text(word));
            if open.kind == TokenKind::Open && !allowed.split_whitespace().any(|it| it == name) {
                let allowed: Vec<_> = allowed.split_whitespace().collect();
                return Some(Finding {
                    code: "forbidden".to_owned(),
                    severity: Severity::Error,
                    message: format!("`{name}` is not among the commands that this exercise allows"),
                    explanation: format!("it allows `{}`", allowed.join("`, `")),
                    location: answer.locate(word.span),
                    fix: None,
                });
            }
        }
    }

    /// Runs the tests after what is given and `answer`.
    pub fn judge(&self, answer: &str, built_in: Signature) -> Judgement {
        let (options, files) = (self.options(built_in, &[Self::GIVEN, Self::ANSWER]), self.files(answer));
        let outcomes = TestRun::new(&options, &files).run(&Source::new("tests.eo", self.tests.as_str()));
        let tests = testing::tests(self.tests.as_bytes());
        let trial = |(test, outcome): (&testing::Test<'_>, crate::TestOutcome)| Trial {
            name: outcome.name,
            must_fail: test.expected.starts_with("fail"),
            text: self.tests[test.marker.1..test.end].replace("\n;!", "\n").trim().to_owned(),
            problem: outcome.problem,
        };
        let trials: Vec<_> = tests.iter().zip(outcomes).map(trial).collect();
        let refusal = if self.signature.is_empty() || self.signature == built_in.name {
            self.forbidden(&Source::new(Self::ANSWER, answer)).map(|finding| finding.message)
        } else {
            Some(format!("there is no built-in signature `{}`", self.signature))
        };
        Judgement {
            is_solved: refusal.is_none()
                && !trials.is_empty()
                && trials.iter().all(|it| it.problem.is_none()),
            refusal,
            preamble: self.tests[..tests.first().map_or(0, |test| test.marker.0)].trim().to_owned(),
            trials,
        }
    }

    /// What its author should mend: a solution that fails, or a start or a wrong answer that passes.
    pub fn flaws(&self, built_in: Signature) -> Vec<String> {
        let mut flaws = Vec::new();
        if !self.solution.is_empty() {
            let Judgement { refusal, trials, .. } = self.judge(&self.solution, built_in);
            flaws.extend(refusal.map(|reason| format!("the solution is refused: {reason}")));
            flaws.extend(trials.into_iter().find_map(|Trial { name, problem, .. }| {
                Some(format!("the solution fails the test `{name}`: {}", problem?))
            }));
        }
        if self.judge(&self.start, built_in).is_solved {
            flaws.push("the starting file passes every test".to_owned());
        }
        let passing = (1..).zip(&self.wrong).filter(|(_, answer)| self.judge(answer, built_in).is_solved);
        flaws.extend(passing.map(|(number, _)| format!("wrong answer {number} passes every test")));
        flaws
    }
}

//! An exercise in writing Eunoia, as a file or as the fragment of a link.
//!
//! Both forms carry a version, and every version stays readable: see `docs/course.md`.

mod judge;

pub use judge::{Judgement, Trial};

use serde::{Deserialize, Serialize};

use crate::workspace::{pack, unpack};
use crate::{OpenError, testing};

const VERSION: u32 = 1;
const HEADER: &str = "eoscope-exercise ";
const SECTION: &str = "=== ";
/// What a link has before its version.
const LETTER: char = 'x';
const MAX_BYTES: usize = 1 << 20;

/// A task, and the proofs that an answer must make pass and fail.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exercise {
    /// Its name, on one line.
    pub title: String,
    /// What is taught, and what is asked.
    pub text: String,
    /// Each gives away more than the one before.
    pub hints: Vec<String>,
    /// The name of the built-in signature that is loaded first, or nothing.
    pub signature: String,
    /// The commands that an answer may use, between blanks. Nothing stands for declarations and definitions.
    pub commands: String,
    /// What is read before the answer, and cannot be changed.
    pub given: String,
    /// The answer as the learner finds it.
    pub start: String,
    /// What is read after the answer, in the format of [`TestRun`](crate::TestRun).
    pub tests: String,
    /// A term that is worth evaluating, or nothing.
    pub scratch: String,
    /// A right answer, or nothing. A link leaves it out.
    pub solution: String,
    /// Answers that the tests must catch. A link leaves them out.
    pub wrong: Vec<String>,
}

impl Exercise {
    /// The name under which [`Self::given`] is read.
    pub const GIVEN: &str = "given.eo";
    /// The name under which an answer is read.
    pub const ANSWER: &str = "answer.eo";

    /// Reads an exercise file.
    ///
    /// # Errors
    /// What is wrong with it and where, in words for its author.
    pub fn from_file(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > MAX_BYTES {
            return Err("it is larger than 1 MiB".to_owned());
        }
        let text = std::str::from_utf8(bytes).map_err(|_| "it is not UTF-8 text")?;
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let mut lines = (1..).zip(text.lines());
        match lines.next().and_then(|(_, line)| line.strip_prefix(HEADER)?.trim().parse().ok()) {
            Some(VERSION) => {}
            Some(version) if version > VERSION => return Err(OpenError::TooNew.to_string()),
            _ => return Err(format!("line 1: expected `{HEADER}{VERSION}`")),
        }
        let mut sections = Vec::<(usize, &str, String)>::new();
        for (number, line) in lines {
            match (line.strip_prefix(SECTION), sections.last_mut()) {
                (Some(name), _) => sections.push((number, name.trim(), String::new())),
                (None, Some((.., body))) => body.extend([line, "\n"]),
                (None, None) if line.trim().is_empty() => {}
                (None, None) => {
                    return Err(format!("line {number}: expected a section, such as `=== title`"));
                }
            }
        }
        let mut exercise = Self::default();
        for (number, name, body) in sections {
            let body = body.trim_start_matches('\n').trim_end().to_owned();
            exercise.add(name, body).map_err(|reason| format!("line {number}: {reason}"))?;
        }
        if exercise.title.is_empty() {
            return Err("it needs a section `=== title`".to_owned());
        }
        let tests = testing::tests(exercise.tests.as_bytes());
        if !["pass", "fail"].iter().all(|word| tests.iter().any(|test| test.expected.starts_with(word))) {
            return Err("`=== tests` needs both a `;; pass: NAME` and a `;; fail: NAME`".to_owned());
        }
        Ok(exercise)
    }

    fn add(&mut self, name: &str, body: String) -> Result<(), String> {
        let field = match name {
            "title" => &mut self.title,
            "text" => &mut self.text,
            "signature" => &mut self.signature,
            "commands" => &mut self.commands,
            "given" => &mut self.given,
            "start" => &mut self.start,
            "tests" => &mut self.tests,
            "scratch" => &mut self.scratch,
            "solution" => &mut self.solution,
            "hint" | "wrong" => {
                if name == "hint" { &mut self.hints } else { &mut self.wrong }.push(body);
                return Ok(());
            }
            _ => return Err(format!("an exercise has no section `{name}`")),
        };
        if !field.is_empty() {
            return Err(format!("there is a section `{name}` already"));
        }
        *field = body;
        Ok(())
    }

    /// What follows the `#` of a link.
    pub fn to_fragment(&self) -> String {
        let once = [
            ("title", &self.title),
            ("text", &self.text),
            ("signature", &self.signature),
            ("commands", &self.commands),
            ("given", &self.given),
            ("start", &self.start),
            ("tests", &self.tests),
            ("scratch", &self.scratch),
        ];
        let mut file = format!("{HEADER}{VERSION}\n");
        for (name, body) in once.into_iter().chain(self.hints.iter().map(|hint| ("hint", hint))) {
            file.extend([SECTION, name, "\n", body, "\n"]);
        }
        pack(LETTER, VERSION, file.as_bytes())
    }

    /// Whether a fragment, without its `#`, is meant as an exercise of some version.
    pub fn is_fragment(fragment: &str) -> bool {
        fragment.strip_prefix(LETTER).is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit()))
    }

    /// Reads the fragment of a link, with or without its `#`.
    ///
    /// # Errors
    /// Why it does not open.
    pub fn from_fragment(fragment: &str) -> Result<Self, OpenError> {
        Self::from_file(&unpack(LETTER, VERSION, fragment, MAX_BYTES)?).map_err(|_| OpenError::Damaged)
    }
}

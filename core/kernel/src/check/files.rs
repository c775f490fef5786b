//! Reads included and referenced files, each at most once.

use super::commands::File;
use super::{Checker, Outcome};
use crate::elab::Dialect;
use crate::fault::Error;
use crate::host::Loader;
use crate::limits::{Limit, MAX_INCLUDE_DEPTH};
use crate::syntax::{FileId, Lexer, Span};

impl Checker<'_> {
    /// `place` is what asks for the file.
    pub(super) fn include(
        &mut self,
        files: &dyn Loader,
        path: &str,
        dialect: Dialect,
        place: Span,
    ) -> Outcome<()> {
        if dialect == Dialect::Signature && !self.state.included.insert(files.identity(path)) {
            return Ok(());
        }
        if self.include_depth >= self.settings.limits.include_depth.min(MAX_INCLUDE_DEPTH) {
            return self.or_stop(Err(Limit::IncludeDepth.into()), place);
        }
        let text = if dialect == Dialect::Problem { files.load_problem(path) } else { files.load(path) };
        let text = self.or_stop(text, place)?;
        let lexer = Lexer::checked(text.bytes(), FileId(self.state.texts.len() as u32));
        let mut lexer = self.or_stop(lexer.map_err(Error::from), place)?;
        self.state.texts.push(text.clone());
        self.state.origins.push((dialect, place));
        self.include_depth += 1;
        let end = self.read_commands(&mut lexer, &File { dialect, is_sealed: false, files }, true)?;
        self.end_commands(end, &lexer, false)?;
        self.include_depth -= 1;
        Ok(())
    }
}

/// `path` as seen from the file `from`, with `.` and `..` taken out where that is possible.
pub fn resolve(from: &str, path: &str) -> String {
    let is_absolute =
        path.starts_with(['/', '\\']) || path.get(1..3).is_some_and(|it| it == ":\\" || it == ":/");
    let folder = from.rfind(['/', '\\']).filter(|_| !is_absolute).map_or("", |at| &from[..=at]);
    let joined = format!("{folder}{path}");
    let mut parts: Vec<&str> = Vec::new();
    for part in joined.split('/') {
        match (part, parts.last()) {
            (".", _) | ("", Some(_)) => {}
            ("..", Some(&last)) if !matches!(last, "" | "..") && !last.contains('\\') => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

//! Reads included files, each at most once.

use super::commands::{End, File};
use super::{Checker, Outcome};
use crate::elab::Dialect;
use crate::fault::{Error, Expected, Result};
use crate::host::Loader;
use crate::limits::{Limit, MAX_INCLUDE_DEPTH};
use crate::syntax::{FileId, Lexer, Span, Text, TokenKind};

impl Checker<'_> {
    /// `place` is what asks for the file.
    pub(super) fn include(&mut self, files: &dyn Loader, path: &str, place: Span) -> Outcome<()> {
        if !self.state.included.insert(files.identity(path)) {
            return Ok(());
        }
        if self.include_depth >= self.settings.limits.include_depth.min(MAX_INCLUDE_DEPTH) {
            return self.or_stop(Err(Limit::IncludeDepth.into()), place);
        }
        let (text, file) = self.add_text(files.load(path), Dialect::Signature, place)?;
        self.include_depth += 1;
        let signature = File { dialect: Dialect::Signature, is_sealed: false, files };
        if let End::Token(token) =
            self.read_commands(&mut Lexer::new(text.bytes(), file), &signature, true, u32::MAX)?
            && token.kind != TokenKind::End
        {
            return self.or_stop(Err(Error::expected(Expected::Command, token)), token.span);
        }
        self.include_depth -= 1;
        self.require_no_open_scope()
    }

    /// Numbers a text that has been loaded, and requires that a span can point into all of it.
    pub(super) fn add_text(
        &mut self,
        text: Result<Text>,
        dialect: Dialect,
        place: Span,
    ) -> Outcome<(Text, FileId)> {
        let (text, file) = (self.or_stop(text, place)?, FileId(self.state.texts.len() as u32));
        self.or_stop(Lexer::checked(text.bytes(), file).map_err(Error::from), place)?;
        self.state.texts.push(text.clone());
        self.state.origins.push((dialect, place));
        Ok((text, file))
    }
}

/// `path` as seen from the file `from`, with `.` and `..` taken out where that leads to the same file.
pub fn resolve(from: &str, path: &str, files: &dyn Loader) -> String {
    let is_absolute =
        path.starts_with(['/', '\\']) || path.get(1..3).is_some_and(|it| it == ":\\" || it == ":/");
    let folder = from.rfind(['/', '\\']).filter(|_| !is_absolute).map_or("", |at| &from[..=at]);
    let joined = format!("{folder}{path}");
    let mut parts: Vec<&str> = Vec::new();
    for part in joined.split('/') {
        match (part, parts.last()) {
            (".", _) | ("", Some(_)) => {}
            ("..", Some(&last))
                if !matches!(last, "" | "..") && !last.contains('\\') && !files.is_link(&parts.join("/")) =>
            {
                parts.pop();
            }
            _ => parts.push(part),
        }
    }
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

//! Reads included and referenced files, each at most once.

use super::commands::File;
use super::{Checker, Outcome};
use crate::Files;
use crate::elab::Dialect;
use crate::fault::{Fault, Result};
use crate::limits::{Limit, MAX_INCLUDE_DEPTH};
use crate::syntax::{FileId, Lexer, Source, Span, Undecodable, decode};

pub(super) fn lexer(bytes: &[u8], file: FileId) -> Result<Lexer<'_>> {
    if bytes.len() as u64 >= u64::from(u32::MAX) {
        return Err(Limit::Capacity.into());
    }
    Ok(Lexer::new(bytes, file))
}

pub(super) fn decoded(source: &Source, max_unpacked: u64) -> Result<Source> {
    let refuse = |reason: &str| {
        Err(Fault::Include { path: source.name().to_owned(), reason: reason.to_owned() }.into())
    };
    match decode(source.bytes(), max_unpacked) {
        Ok(None) => Ok(source.clone()),
        Ok(Some(text)) => Ok(Source::new(source.name(), text)),
        Err(Undecodable::TooLarge) => Err(Limit::Unpacked.into()),
        Err(Undecodable::DamagedArchive) => refuse("it is a gzip file, but damaged or cut short"),
        Err(Undecodable::DamagedUtf16) => refuse("it is UTF-16, but damaged or cut short"),
    }
}

impl Checker<'_> {
    /// `place` is what asks for the file.
    pub(super) fn include(
        &mut self,
        files: &dyn Files,
        path: &str,
        dialect: Dialect,
        place: Span,
    ) -> Outcome<()> {
        if dialect == Dialect::Signature && !self.state.included.insert(files.identity(path)) {
            return Ok(());
        }
        if self.include_depth >= self.given.limits.include_depth.min(MAX_INCLUDE_DEPTH) {
            return self.or_stop(Err(Limit::IncludeDepth.into()), place);
        }
        let source =
            files.read(path).map_err(|reason| Fault::Include { path: path.to_owned(), reason }.into());
        let source =
            self.or_stop(source.and_then(|source| decoded(&source, self.given.limits.unpacked)), place)?;
        let mut lexer =
            self.or_stop(lexer(source.bytes(), FileId(self.state.sources.len() as u32)), place)?;
        self.state.sources.push(source.clone());
        self.state.origins.push((dialect, place));
        self.include_depth += 1;
        let end = self.commands(&mut lexer, &File { dialect, is_sealed: false, files }, true)?;
        self.finish(end, &lexer, false)?;
        self.include_depth -= 1;
        Ok(())
    }
}

/// `path` as seen from the file `from`, with `.` and `..` taken out where that is possible.
pub(crate) fn resolve(from: &str, path: &str) -> String {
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

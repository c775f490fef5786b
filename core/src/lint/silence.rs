//! Comments that silence findings: `; lint: allow(code, ...)` in a command or just above it, and
//! `; lint: allow-file(code, ...)` anywhere.

use std::ops::Range;

use eoscope_kernel::syntax::{FileId, Lexer, Span, TokenKind, is_line_break};

use super::finding::Code;
use crate::analysis::Outline;
use crate::input::{DIRECTIVE, Source, comments};

pub(super) struct Allowance {
    pub code: String,
    pub comment: Span,
    pub reach: Range<u32>,
}

impl Allowance {
    pub fn silences(&self, code: Code, span: Span) -> bool {
        self.code == code.facts().0 && span.file == self.comment.file && self.reach.contains(&span.start)
    }
}

pub(super) fn allowances(source: &Source, file: FileId, outline: &Outline) -> Vec<Allowance> {
    let (mut lexer, mut found) = (Lexer::new(source.bytes(), file), Vec::new());
    loop {
        let (gap, token) = (lexer.offset(), lexer.next());
        for (index, range) in comments(source.bytes(), gap as usize..token.span.start as usize).enumerate() {
            let comment = Span { file, start: range.start as u32, end: range.end as u32 };
            let is_trailing =
                index == 0 && !source.bytes()[gap as usize..range.start].iter().any(is_line_break);
            let Some((codes, is_for_file)) = directive(&source.bytes()[range]) else { continue };
            let previous = Span { start: gap.saturating_sub(1), ..comment };
            let trailed = is_trailing.then(|| outline.around(previous)).flatten();
            let command = trailed.or(outline.around(token.span)).map(|command| command.tree.span(0));
            let reach = if is_for_file { 0..u32::MAX } else { command.map_or(0..0, |it| it.start..it.end) };
            let allowance =
                |code: &str| Allowance { code: code.trim().to_owned(), comment, reach: reach.clone() };
            found.extend(codes.split(',').map(allowance));
        }
        if matches!(token.kind, TokenKind::End | TokenKind::Invalid(_)) {
            return found;
        }
    }
}

/// The codes in a comment, and whether they are for the whole file. Any text may follow them.
fn directive(line: &[u8]) -> Option<(&str, bool)> {
    let text = std::str::from_utf8(line).ok()?.trim().trim_start_matches(';').trim_start();
    let (verb, rest) = text.strip_prefix(DIRECTIVE)?.trim_start().split_once('(')?;
    matches!(verb, "allow" | "allow-file").then_some((rest.split_once(')')?.0, verb == "allow-file"))
}

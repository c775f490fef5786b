//! The text of a proof's files, command by command.

use super::Proof;
use crate::check::skip_wrapper;
use crate::syntax::{FileId, Lexer, Span};

impl Proof {
    /// The commands of a file, up to the first that is not whole.
    pub(super) fn outline(&self, file: FileId) -> &[Span] {
        let index = file.0 as usize;
        self.outlines[index].get_or_init(|| {
            let whole = Lexer::new(self.sources[index].bytes(), file);
            let mut lexer = skip_wrapper(whole, self.origins[index].0).map_or(whole, |(lexer, _)| lexer);
            let next = || {
                lexer.peek_byte()?;
                let start = lexer.offset();
                lexer.skip_expression().ok().map(|()| lexer.span_from(start))
            };
            std::iter::from_fn(next).collect()
        })
    }

    /// The command that holds `span`, or `span` itself.
    pub(super) fn command_around(&self, span: Span) -> Span {
        let outline = self.outline(span.file);
        let at = outline.partition_point(|command| command.end <= span.start);
        outline.get(at).copied().filter(|command| command.start <= span.start).unwrap_or(span)
    }

    pub(super) fn bytes(&self, span: Span) -> &[u8] {
        &self.sources[span.file.0 as usize].bytes()[span.start as usize..span.end as usize]
    }

    /// The comment lines that end just above a command which begins its line, without their semicolons.
    pub(super) fn comment_above(&self, command: Span) -> String {
        let before = self.bytes(Span { start: 0, end: command.start, ..command });
        let indent = before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let Some(above) = before[..before.len() - indent].strip_suffix(b"\n") else { return String::new() };
        let comments = above
            .rsplit(|&byte| byte == b'\n')
            .map(<[u8]>::trim_ascii)
            .take_while(|line| line.starts_with(b";"));
        let mut lines: Vec<String> = comments
            .map(|line| String::from_utf8_lossy(line).trim_start_matches(';').trim().to_owned())
            .collect();
        lines.reverse();
        lines.join("\n")
    }
}

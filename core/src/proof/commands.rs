//! The text of a proof's files, command by command.

use eoscope_kernel::syntax::{FileId, Lexer, Span, is_line_break};

use super::Proof;
use crate::input::{DIRECTIVE, lines};

impl Proof {
    /// The commands of a file, up to the first that is not whole.
    pub(super) fn commands(&self, file: FileId) -> &[Span] {
        let index = file.0 as usize;
        self.commands[index].get_or_init(|| {
            let mut lexer = Lexer::new(self.sources[index].bytes(), file);
            let mut commands = Vec::new();
            for &start in if file == FileId::MAIN { &self.starts[..] } else { &[0] } {
                lexer.seek(start.max(lexer.offset()));
                while lexer.peek_byte().is_some() {
                    let start = lexer.offset();
                    let Ok(()) = lexer.skip_expression() else { break };
                    commands.push(lexer.span_from(start));
                }
            }
            commands
        })
    }

    /// The command that holds `span`, or `span` itself.
    pub(crate) fn command_around(&self, span: Span) -> Span {
        let commands = self.commands(span.file);
        let at = commands.partition_point(|command| command.end <= span.start);
        commands.get(at).copied().filter(|command| command.start <= span.start).unwrap_or(span)
    }

    pub(crate) fn bytes(&self, span: Span) -> &[u8] {
        &self.sources[span.file.0 as usize].bytes()[span.start as usize..span.end as usize]
    }

    /// The comment lines that end just above a command which begins its line, without their semicolons.
    pub(crate) fn comment_above(&self, command: Span) -> String {
        let before = self.bytes(Span { start: 0, end: command.start, ..command });
        let indent = before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let above = &before[..before.len() - indent];
        if !above.last().is_some_and(is_line_break) {
            return String::new();
        }
        let comments = lines(above).rev().map(<[u8]>::trim_ascii).take_while(|line| line.starts_with(b";"));
        let mut lines: Vec<String> = comments
            .map(|line| String::from_utf8_lossy(line).trim_start_matches(';').trim().to_owned())
            .filter(|line| !line.starts_with(DIRECTIVE))
            .collect();
        lines.reverse();
        lines.join("\n")
    }
}

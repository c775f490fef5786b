//! How the main input begins: where its first proof is, and whether that gets the built-in signature.

use eoscope_kernel::check::resolve;
use eoscope_kernel::elab::Dialect;
use eoscope_kernel::fault::Result;
use eoscope_kernel::syntax::{Lexer, Span, TokenKind};

use super::Stream;
use super::answers::Answer;
use super::decode::Decoding;
use super::output::{self, Opening};
use crate::{Files, Options, Signature, SignatureChoice};

pub(super) struct Beginning {
    pub opening: Opening,
    /// Those before the proof.
    pub answers: Vec<Answer>,
    pub dialect: Dialect,
    pub built_in: Option<Signature>,
    /// Includes that the built-in signature stands in for.
    pub replaced: Vec<Span>,
}

impl Beginning {
    /// Waits until enough of the text has arrived to tell.
    pub fn of(text: &mut Stream<'_>, options: &Options, files: &dyn Files) -> Result<Self> {
        text.decode(options.limits.unpacked)?;
        loop {
            let beginning = Self::so_far(text, options, files);
            if text.is_whole() || beginning.as_ref().is_ok_and(|it| header(text, it.opening).is_whole) {
                return beginning;
            }
            text.pull(0)?;
        }
    }

    fn so_far(text: &Stream<'_>, options: &Options, files: &dyn Files) -> Result<Self> {
        let is_signature =
            options.is_signature || eoscope_unpack::without_suffix(text.name()).ends_with(".eo");
        let loader = Decoding { files, max_unpacked: options.limits.unpacked };
        let is_replaced = |path: &str| is_replaced(&resolve(text.name(), path, &loader), options, files);
        let mut lexer = text.lexer(0)?;
        let mut replaced = skip_includes(&mut lexer, is_replaced);
        let mut answers = Vec::new();
        let mut opening = output::first(lexer, is_signature, &mut answers)?;
        lexer.seek(opening.start);
        replaced.extend(skip_includes(&mut lexer, is_replaced));
        opening.start = lexer.offset();
        let is_from_solver = opening.wrapper.is_some() || !replaced.is_empty();
        let built_in = match options.signature {
            SignatureChoice::Always(signature) => Some(signature),
            SignatureChoice::Fallback(signature) if options.includes.is_empty() => (is_from_solver
                || !is_signature && !header(text, opening).brings_signature)
                .then_some(signature),
            _ => None,
        };
        let dialect = if is_signature && !is_from_solver { Dialect::Signature } else { Dialect::Proof };
        Ok(Self { opening, answers, dialect, built_in, replaced })
    }
}

/// What a proof has before its first step.
#[derive(Default)]
struct Header {
    /// Whether there is a command that only a signature needs.
    brings_signature: bool,
    /// Whether the first step, or the end of a proof that assumes something, has arrived.
    is_whole: bool,
}

fn header(text: &Stream<'_>, opening: Opening) -> Header {
    let (mut header, mut has_assumption) = (Header::default(), false);
    let Ok(mut lexer) = text.lexer(opening.start) else { return header };
    loop {
        let mut command = lexer;
        let [open, word] = [(); 2].map(|()| command.next());
        match (open.kind, command.text(word)) {
            (TokenKind::Close, _) => return Header { is_whole: has_assumption, ..header },
            (TokenKind::Open, b"step" | b"step-pop") => return Header { is_whole: true, ..header },
            (_, b"assume") => has_assumption = true,
            (
                _,
                b"include"
                | b"declare-rule"
                | b"program"
                | b"declare-consts"
                | b"declare-parameterized-const",
            ) => {
                header.brings_signature = true;
            }
            _ => {}
        }
        if lexer.skip_expression().is_err() {
            return header;
        }
    }
}

/// Whether the built-in signature has such a file too, and is to be used in any case or the file is not there.
fn is_replaced(path: &str, options: &Options, files: &dyn Files) -> bool {
    match &options.signature {
        SignatureChoice::Always(signature) => signature.has_entry_like(path),
        SignatureChoice::Fallback(signature) => {
            options.includes.is_empty() && signature.has_entry_like(path) && files.read(path).is_err()
        }
        SignatureChoice::None => false,
    }
}

/// Passes the includes of such files, and gives their places.
fn skip_includes(lexer: &mut Lexer<'_>, is_replaced: impl Fn(&str) -> bool) -> Vec<Span> {
    let mut replaced = Vec::new();
    loop {
        let mut ahead = *lexer;
        let [open, word, path, close] = [(); 4].map(|()| ahead.next());
        if [open.kind, path.kind, close.kind] != [TokenKind::Open, TokenKind::String, TokenKind::Close]
            || ahead.text(word) != b"include"
            || !is_replaced(String::from_utf8_lossy(ahead.text(path)).trim_matches('"'))
        {
            return replaced;
        }
        replaced.push(ahead.span_from(open.span.start));
        *lexer = ahead;
    }
}

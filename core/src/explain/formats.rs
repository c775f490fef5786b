//! Recognises the other things that solvers read and print, once an input has failed to read as Eunoia.

use eoscope_kernel::syntax::{FileId, Lexer, TokenKind};

/// Only so many tokens are looked at, since this is done for each such failure.
const WINDOW: usize = 20_000;

/// What the text is, and how to get a proof instead.
pub(super) fn other_format(text: &[u8]) -> Option<&'static str> {
    let mut lexer = Lexer::new(text, FileId::MAIN);
    let mut recent: [&[u8]; 5] = [b""; 5];
    let mut is_eunoia = false;
    // A solver may go on after an error, and print a proof.
    let mut error = None;
    for token in
        std::iter::repeat_with(|| lexer.next()).take(WINDOW).take_while(|token| token.kind != TokenKind::End)
    {
        recent.rotate_left(1);
        recent[4] = &text[token.span.start as usize..token.span.end as usize];
        match recent {
            [.., b"(", b"declare-const" | b"declare-sort" | b"declare-rule" | b"include"] => is_eunoia = true,
            [.., b"(", b"assume" | b"step", _] if error.is_some() => return None,
            _ if is_eunoia => return None,
            [b"(", b"step", _, b"(", b"cl"] | [.., b"(", b"anchor", b":step"] => {
                return Some("this is an Alethe proof: run cvc5 with `--proof-format-mode=cpc`");
            }
            [.., b"(", b"check", b"(" | b"false"]
            | [.., b"(", b"define", [b'c', b'v', b'c', b'.', ..]]
            | [.., b"(", b"holds", _] => {
                return Some("this is an LFSC proof: run cvc5 with `--proof-format-mode=cpc`");
            }
            [.., b"(", b"ASSUME", b":args"] => {
                return Some(
                    "this is cvc5's internal format, in which `(get-proof :sat)` and its kin print a part of a \
                     proof: ask for the whole one, with `(get-proof)` or `--dump-proofs`",
                );
            }
            [.., b"p", b"cnf"] => {
                return Some("this is a formula in DIMACS: check its certificate with `eoscope lrat`");
            }
            [.., b"digraph", _, b"{"] => {
                return Some("this is a DOT drawing of a proof: run cvc5 with `--proof-format-mode=cpc`");
            }
            [b"" | b"unsat" | b"sat" | b"unknown", b"(", b"error", _, b")"] => {
                error =
                    Some("this is an error message of the solver: to get a proof, run `cvc5 --dump-proofs`");
            }
            _ => {}
        }
    }
    error.filter(|_| !is_eunoia)
}

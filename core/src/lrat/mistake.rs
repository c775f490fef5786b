//! What a refused file seems to be, going by its first bytes. This words a message, and changes no verdict.

use super::{Failure, FailureKind};

/// For a file that was given as a certificate.
pub(super) fn not_lrat(start: &[u8], is_binary: bool) -> Option<Failure> {
    let resembles_drat = if is_binary { resembles_binary_drat } else { resembles_text_drat };
    other_proof_format(start).or_else(|| match content_lines(start).next()? {
        [b'p', b' ', ..] => Some(Failure::new(FailureKind::Syntax, "this is a formula, and no certificate")),
        _ => resembles_drat(start).then(Failure::drat),
    })
}

/// The formats that begin as neither LRAT nor DIMACS does.
pub(super) fn other_proof_format(start: &[u8]) -> Option<Failure> {
    let format = match content_lines(start).next()? {
        line if line.starts_with(b"pseudo-Boolean proof") => "VeriPB",
        b"p idrup" => "IDRUP",
        b"p lidrup" => "LIDRUP",
        // CaDiCaL writes no header, and begins both with the input clauses, in text or in binary.
        [b'i', b' ', b'-' | b'0'..=b'9', ..] => "IDRUP or LIDRUP",
        [b'i', ..] if start.contains(&0) => "IDRUP or LIDRUP",
        [b'o', b' ' | 1 | 2, ..] => "FRAT",
        _ => return None,
    };
    let advice = "for LRAT, run `cadical --lrat FORMULA.cnf PROOF.lrat` (CaDiCaL 2 or later)";
    Some(Failure::new(FailureKind::Syntax, format!("this looks like {format}; {advice}")))
}

/// Without empty ones and comments.
fn content_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !matches!(line, [] | [b'c', ..]))
}

/// In DRAT a letter follows every 0. In LRAT, hints follow the 0 of a clause.
fn resembles_binary_drat(start: &[u8]) -> bool {
    let lists = || start.split_inclusive(|&byte| byte == 0);
    lists().all(|list| matches!(list[0], b'a' | b'd')) && lists().any(|list| matches!(list, [b'a', .., 0]))
}

/// In DRAT a line has one 0, and no id before `d`. The last line does not count, as it may be cut short.
fn resembles_text_drat(start: &[u8]) -> bool {
    let end = start.iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    let mut lines = content_lines(&start[..end]).peekable();
    lines.peek().is_some()
        && lines.all(|line| {
            let mut words = line.strip_prefix(b"d").unwrap_or(line).split(u8::is_ascii_whitespace);
            words.next_back() == Some(b"0") && words.all(|word| word != b"0" && word != b"d")
        })
}

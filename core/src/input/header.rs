//! A look at a proof's commands before its first step, to choose how to read it. No check depends on what
//! is seen here: a wrong guess can only make a good proof fail.

use std::cell::LazyCell;

use eoscope_kernel::syntax::Lexer;
use rustc_hash::FxHashSet;

use super::Stream;

#[derive(Default)]
pub(super) struct Header {
    /// Whether there is a command that only a signature needs.
    pub brings_signature: bool,
    /// Whether the first step, or the end of the proof, was reached.
    pub is_whole: bool,
    is_from_solver: bool,
    declared: FxHashSet<Vec<u8>>,
    defined: FxHashSet<Vec<u8>>,
}

/// Most checks never ask for the header, and reading it is a second pass over much of a large proof.
pub(super) type LazyHeader = LazyCell<Header, Box<dyn FnOnce() -> Header>>;

impl Header {
    /// The header of the proof at `start`, in as much of the text as has arrived.
    pub fn of(text: &Stream<'_>, start: u32, is_from_solver: bool) -> LazyHeader {
        let read = move |text: &Stream<'_>| {
            text.lexer(start).map(|lexer| Self::read(lexer, is_from_solver)).unwrap_or_default()
        };
        LazyCell::new(match text {
            Stream::Whole(source) => {
                let source = source.clone();
                Box::new(move || read(&Stream::Whole(source)))
            }
            Stream::Arriving { .. } => {
                let header = read(text);
                Box::new(move || header)
            }
        })
    }

    fn read(mut lexer: Lexer<'_>, is_from_solver: bool) -> Self {
        let mut header = Self { is_from_solver, ..Self::default() };
        loop {
            let mut command = lexer;
            let [open, word, name] = [(); 3].map(|()| command.next());
            // SMT-LIB keeps names that begin with `@` for solvers, which print very many.
            let name = command.symbol(name).filter(|name| !name.starts_with(b"@")).map(<[u8]>::to_vec);
            match command.text(word) {
                _ if command.text(open) == b")" => return Self { is_whole: true, ..header },
                b"step" | b"step-pop" => return Self { is_whole: true, ..header },
                b"include"
                | b"declare-rule"
                | b"program"
                | b"declare-consts"
                | b"declare-parameterized-const" => {
                    header.brings_signature = true;
                }
                b"declare-const" => header.declared.extend(name),
                b"define" => header.defined.extend(name),
                _ => {}
            }
            if lexer.skip_expression().is_err() {
                return header;
            }
        }
    }

    /// Whether the proof lets this name of the problem stand for its definition.
    pub fn expands(&self, name: &[u8]) -> bool {
        self.defined.contains(name)
            || (self.is_from_solver || !self.declared.is_empty()) && !self.declared.contains(name)
    }
}

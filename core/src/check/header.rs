//! A look at a proof's commands before its first step, to choose how to read it. No check depends on what
//! is seen here: a wrong guess can only make a good proof fail.

use rustc_hash::FxHashSet;

use crate::syntax::Lexer;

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

impl Header {
    pub fn read(mut lexer: Lexer<'_>, is_from_solver: bool) -> Self {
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

    /// Whether a `reference` comes before anything is declared, so that the header is worth reading.
    pub fn begins_with_reference(mut lexer: Lexer<'_>) -> bool {
        loop {
            let mut command = lexer;
            let [_, word] = [(); 2].map(|()| command.next());
            match command.text(word) {
                b"include" | b"set-option" | b"echo" if lexer.skip_expression().is_ok() => {}
                word => return word == b"reference",
            }
        }
    }

    /// Whether the proof lets this name of the problem stand for its definition.
    pub fn expands(&self, name: &[u8]) -> bool {
        self.defined.contains(name)
            || (self.is_from_solver || !self.declared.is_empty()) && !self.declared.contains(name)
    }
}

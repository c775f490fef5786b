//! A text as nested lists, for code that looks at commands without elaborating them.
//!
//! It knows only parentheses, strings, bars and comments, so it serves SMT-LIB and Eunoia alike, and refuses nothing:
//! a stray `)` is passed over, and the end of the text closes all that is open. Nothing recurses.

use std::ops::Range;

pub(crate) struct Tree<'a> {
    text: &'a [u8],
    /// In the order of the text. The first is a list of all the expressions.
    nodes: Vec<Node>,
}

struct Node {
    bytes: Range<u32>,
    /// The first node that is not within it.
    next: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Tree<'a> {
    /// The text has less than 4 GiB.
    pub fn of(text: &'a [u8]) -> Self {
        let whole = |start: usize| Node { bytes: start as u32..text.len() as u32, next: u32::MAX };
        let (mut nodes, mut open) = (vec![whole(0)], Vec::new());
        let mut at = if text.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        while let Some(&first) = text.get(at) {
            let end = end_of_token(text, at);
            match first {
                b'(' => {
                    open.push(nodes.len());
                    nodes.push(whole(at));
                }
                b')' => {
                    let next = nodes.len() as u32;
                    if let Some(list) = open.pop() {
                        (nodes[list].bytes.end, nodes[list].next) = (end as u32, next);
                    }
                }
                b';' | ..=b' ' => {}
                _ => nodes.push(Node { bytes: at as u32..end as u32, next: nodes.len() as u32 + 1 }),
            }
            at = end;
        }
        Self { text, nodes }
    }

    pub fn expressions(&self) -> impl Iterator<Item = Expr<'_>> {
        Expr { tree: self, index: 0 }.items()
    }
}

fn end_of_token(text: &[u8], start: usize) -> usize {
    let until = |from: usize, ends: &dyn Fn(u8) -> bool| {
        text[from..].iter().position(|&byte| ends(byte)).map_or(text.len(), |count| from + count)
    };
    let after = |from: usize, closer: u8| (until(from, &|byte| byte == closer) + 1).min(text.len());
    match text[start] {
        b'(' | b')' | ..=b' ' => start + 1,
        b';' => until(start, &|byte| matches!(byte, b'\n' | b'\r')),
        b'|' => after(start + 1, b'|'),
        b'"' => {
            let mut end = after(start + 1, b'"');
            while text.get(end) == Some(&b'"') {
                end = after(end + 1, b'"');
            }
            end
        }
        _ => until(start + 1, &|byte| byte <= b' ' || b"()|\";:".contains(&byte)),
    }
}

impl<'a> Expr<'a> {
    pub fn range(self) -> Range<usize> {
        let bytes = &self.tree.nodes[self.index].bytes;
        bytes.start as usize..bytes.end as usize
    }

    pub fn text(self) -> &'a [u8] {
        &self.tree.text[self.range()]
    }

    /// None, unless it is a list.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let (tree, end) = (self.tree, self.end());
        let indices =
            std::iter::successors(Some(self.index + 1), |&at| Some(tree.nodes.get(at)?.next as usize));
        indices.take_while(move |&index| index < end).map(move |index| Self { tree, index })
    }

    /// The text of a list's first item.
    pub fn word(self) -> &'a [u8] {
        self.items().next().map_or(b"", Self::text)
    }

    /// The lists within it, at any depth.
    pub fn lists(self) -> impl Iterator<Item = Self> {
        self.within().filter(|expr| expr.text().starts_with(b"("))
    }

    pub fn atoms(self) -> impl Iterator<Item = Self> {
        self.within().filter(|expr| !expr.text().starts_with(b"("))
    }

    fn within(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.end()).map(move |index| Self { tree: self.tree, index })
    }

    fn end(self) -> usize {
        self.tree.nodes.len().min(self.tree.nodes[self.index].next as usize)
    }
}

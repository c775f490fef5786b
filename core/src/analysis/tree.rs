//! One command as a tree of spans. The kernel keeps none, so it is read again from the text.

use eoscope_kernel::syntax::{Lexer, Span, TokenKind};

use crate::input::Source;

pub(crate) struct Node {
    pub span: Span,
    /// [`TokenKind::Open`] for a list.
    pub kind: TokenKind,
    pub children: Vec<usize>,
}

/// Nodes are in the order of the text, so the root is 0. A list that is never closed ends with the file.
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub source: Source,
}

impl Tree {
    /// The expression that begins where `start` does.
    pub fn read(source: &Source, start: Span) -> Self {
        let mut lexer = Lexer::new(source.bytes(), start.file);
        lexer.seek(start.start);
        let (mut nodes, mut open) = (Vec::<Node>::new(), Vec::<usize>::new());
        loop {
            let token = lexer.next();
            let is_end = matches!(token.kind, TokenKind::End | TokenKind::Invalid(_));
            if token.kind == TokenKind::Close && !nodes.is_empty() {
                open.pop().into_iter().for_each(|list| nodes[list].span.end = token.span.end);
            } else {
                let index = nodes.len();
                open.last().into_iter().for_each(|&list| nodes[list].children.push(index));
                nodes.push(Node { span: token.span, kind: token.kind, children: Vec::new() });
                open.extend((token.kind == TokenKind::Open).then_some(index));
            }
            if is_end || open.is_empty() {
                open.into_iter().for_each(|list| nodes[list].span.end = token.span.end);
                return Self { nodes, source: source.clone() };
            }
        }
    }

    pub fn span(&self, node: usize) -> Span {
        self.nodes[node].span
    }

    pub fn children(&self, node: usize) -> &[usize] {
        &self.nodes[node].children
    }

    pub fn child(&self, node: usize, index: usize) -> Option<usize> {
        self.children(node).get(index).copied()
    }

    pub fn text(&self, node: usize) -> &[u8] {
        let span = self.span(node);
        &self.source.bytes()[span.start as usize..span.end as usize]
    }

    /// The name that a node spells, if it is a symbol.
    pub fn symbol(&self, node: usize) -> Option<&[u8]> {
        match (self.nodes[node].kind, self.text(node)) {
            (TokenKind::Symbol, name) | (TokenKind::QuotedSymbol, [_, name @ .., _]) => Some(name),
            _ => None,
        }
    }

    pub fn is_literal(&self, node: usize) -> bool {
        use TokenKind::*;
        matches!(self.nodes[node].kind, Numeral | Decimal | Rational | Binary | Hexadecimal | String)
    }

    pub fn is_closed(&self) -> bool {
        self.nodes.last().is_some_and(|last| !matches!(last.kind, TokenKind::End | TokenKind::Invalid(_)))
    }

    /// The symbol that a list begins with, or nothing.
    pub fn head(&self, node: usize) -> &[u8] {
        self.child(node, 0).and_then(|head| self.symbol(head)).unwrap_or_default()
    }

    /// The name that the command declares.
    pub fn name(&self) -> Option<&[u8]> {
        self.symbol(self.child(0, 1)?)
    }

    /// What follows a keyword of the command.
    pub fn field(&self, keyword: &str) -> Option<usize> {
        self.children(0).windows(2).find(|pair| self.text(pair[0]) == keyword.as_bytes()).map(|pair| pair[1])
    }

    /// The declarations of the command's parameters.
    pub fn params(&self) -> &[usize] {
        match (self.head(0), self.child(0, 2)) {
            (b"declare-rule" | b"program" | b"define" | b"declare-parameterized-const", Some(list)) => {
                self.children(list)
            }
            _ => &[],
        }
    }

    /// The outermost node that begins here, or else the root.
    pub fn starting_at(&self, offset: u32) -> usize {
        self.nodes.binary_search_by_key(&offset, |node| node.span.start).unwrap_or(0)
    }

    /// The nodes around `offset`, from the root inwards. A symbol also holds the place just after it.
    pub fn path(&self, offset: u32) -> Vec<usize> {
        let inner = |&node: &usize| {
            self.children(node).iter().copied().rfind(|&child| {
                let Node { span, kind, .. } = self.nodes[child];
                span.start <= offset && (offset < span.end || offset == span.end && kind != TokenKind::Open)
            })
        };
        std::iter::successors(Some(0), inner).collect()
    }

    /// The `(name term)` pairs and the body, if the node is an `eo::define`.
    pub fn local_definitions(&self, node: usize) -> Option<(&[usize], usize)> {
        match self.children(node) {
            &[_, pairs, body] if self.head(node) == b"eo::define" => Some((self.children(pairs), body)),
            _ => None,
        }
    }
}

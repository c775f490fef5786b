//! Reads the text of a guide.

use std::ops::Range;

use super::{ATOMIC, Form, Guide, Infix, Method, Part, Shape, Skolem, Template};
use crate::Role;
use crate::sexpr::{Expr, Tree};

const VERSION: &[u8] = b"1";

const PARTS: [(&str, Part); 11] = [
    ("conjunct", Part::Key(Role::Conjunct)),
    ("instance", Part::Key(Role::Instance)),
    ("witness", Part::Key(Role::Witness)),
    ("lemma", Part::Key(Role::Lemma)),
    ("sum", Part::Key(Role::Sum)),
    ("chain", Part::Key(Role::Chain)),
    ("split", Part::Key(Role::Split)),
    ("resolution", Part::Key(Role::Resolution)),
    ("minor", Part::Minor),
    ("closing", Part::Closing),
    ("plumbing", Part::Plumbing),
];

const METHODS: [(&str, Method); 5] = [
    ("resolution", Method::Resolution),
    ("polynomials", Method::Polynomials),
    ("chain", Method::Chain),
    ("congruence", Method::Congruence),
    ("literals", Method::Literals),
];

/// What was expected, and where.
pub(crate) type Complaint = (&'static str, Range<usize>);

impl Guide {
    /// Adds what a text says, which then comes before all that was known. An entry that cannot be read is left out.
    pub fn add(&mut self, text: &[u8]) -> Vec<Complaint> {
        let tree = Tree::of(text);
        let mut entries = tree.expressions();
        let first = entries.next();
        if !first.is_some_and(|first| first.items().map(Expr::text).eq([b"guide", VERSION])) {
            return vec![("`(guide 1)` at the start", first.map_or(0..0, Expr::range))];
        }
        let entry = |entry: Expr<'_>| {
            let items: Vec<Expr<'_>> = entry.items().skip(1).collect();
            self.entry(entry, &mut Items { rest: &items, entry }).err()
        };
        entries.filter_map(entry).collect()
    }

    fn entry(&mut self, entry: Expr<'_>, items: &mut Items<'_>) -> Result<(), Complaint> {
        std::str::from_utf8(entry.text()).map_err(|_| ("text in UTF-8 or UTF-16", entry.range()))?;
        match entry.word() {
            word @ (b"infix" | b"show") => {
                let (level, text) = (items.level()?, items.string()?);
                let shape = match word {
                    b"infix" => Shape::Infix(items.infix(text)?),
                    _ => Shape::Template(Template::of(&text)),
                };
                for name in items.names()? {
                    self.forms.entry(name).or_default().push(Form { level, shape: shape.clone() });
                }
            }
            b"skolem" => {
                let skolem = Skolem { stem: items.template()?, meaning: items.template()? };
                items.set(&mut self.skolems, &skolem)?;
            }
            b"smtlib" => items.template().and_then(|template| items.set(&mut self.smtlib, &template))?,
            b"evaluate" => {
                let mut calls = vec![items.template()?];
                calls.extend(std::iter::from_fn(|| items.template().ok()));
                items.set(&mut self.evaluations, &calls)?;
            }
            b"role" => {
                let part = items.one_of(&PARTS, "a role, such as `lemma` or `plumbing`")?;
                let reason = items.template().unwrap_or_default();
                items.set(&mut self.roles, &(part, reason))?;
            }
            b"failure" => items.template().and_then(|template| items.set(&mut self.failures, &template))?,
            b"diagnose" => {
                let method = items.one_of(&METHODS, "a method, such as `resolution` or `polynomials`")?;
                items.set(&mut self.methods, &method)?;
            }
            b"trust" => items.string().and_then(|text| items.set(&mut self.trust, &text))?,
            _ => return Err(("an entry, such as `(infix ...)` or `(role ...)`", entry.range())),
        }
        Ok(())
    }
}

/// What is left of an entry.
struct Items<'a> {
    rest: &'a [Expr<'a>],
    entry: Expr<'a>,
}

impl Items<'_> {
    /// Passes the next item if `read` makes something of it.
    fn next<T>(
        &mut self,
        expected: &'static str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Complaint> {
        let (item, rest) = self.rest.split_first().ok_or((expected, self.entry.range()))?;
        let value = read(&String::from_utf8_lossy(item.text())).ok_or((expected, item.range()))?;
        self.rest = rest;
        Ok(value)
    }

    fn level(&mut self) -> Result<u8, Complaint> {
        self.next("a level from 1 to 100", |text| {
            text.parse().ok().filter(|level| (1..=ATOMIC).contains(level))
        })
    }

    /// A line break in a string, with the blanks around it, is one space.
    fn string(&mut self) -> Result<String, Complaint> {
        let text = self.next("a string", |text| {
            Some(text.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""))
        })?;
        Ok(if text.contains('\n') { text.lines().map(str::trim).collect::<Vec<_>>().join(" ") } else { text })
    }

    fn template(&mut self) -> Result<Template, Complaint> {
        self.string().map(|text| Template::of(&text))
    }

    fn one_of<T: Copy>(&mut self, table: &[(&str, T)], expected: &'static str) -> Result<T, Complaint> {
        self.next(expected, |text| table.iter().find(|(word, _)| *word == text).map(|(_, value)| *value))
    }

    fn infix(&mut self, separator: String) -> Result<Infix, Complaint> {
        let mut infix = Infix { separator, ..Infix::default() };
        while let Some((item, rest)) = self.rest.split_first().filter(|it| it.0.text().starts_with(b":")) {
            *match item.text() {
                b":flat" => &mut infix.is_flat,
                b":left" => &mut infix.is_left,
                b":right" => &mut infix.is_right,
                b":sum" => &mut infix.is_sum,
                b":product" => &mut infix.is_product,
                b":formulas" => &mut infix.is_of_formulas,
                _ => return Err(("an attribute, such as `:left`", item.range())),
            } = true;
            self.rest = rest;
        }
        Ok(infix)
    }

    /// All that is left. A list of names is those with spaces between them.
    fn names(&mut self) -> Result<Vec<String>, Complaint> {
        let plain = |item: Expr<'_>| String::from_utf8_lossy(item.text()).trim_matches('|').to_owned();
        let name = |&item: &Expr<'_>| match item.text() {
            [b'"', ..] => Err(("a name", item.range())),
            [b'(', ..] => Ok(item.items().map(plain).collect::<Vec<_>>().join(" ")),
            _ => Ok(plain(item)),
        };
        if self.rest.is_empty() {
            Err(("a name", self.entry.range()))
        } else {
            self.rest.iter().map(name).collect()
        }
    }

    fn set<T: Clone>(&mut self, table: &mut super::ByName<T>, value: &T) -> Result<(), Complaint> {
        self.names().map(|names| names.iter().for_each(|name| table.set(name, value.clone())))
    }
}

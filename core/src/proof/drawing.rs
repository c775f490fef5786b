//! How a declaration is drawn, for the page and for generated documentation alike.
//!
//! A drawing is a tree of HTML elements whose tags and classes are fixed here. What a user wrote is only ever
//! in its leaves, and a host must show those as text.

use super::{Definition, DefinitionKind, Entry};
use crate::TermText;

/// A part of the picture of a declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drawing<'a> {
    /// An element of HTML, with an end tag.
    Element {
        /// Its name.
        tag: &'static str,
        /// Its class in [`Self::STYLE`], or nothing.
        class: &'static str,
        /// What is inside.
        parts: Vec<Self>,
    },
    /// Plain text.
    Text(&'a str),
    /// A term, for an element of the class `formula-text`.
    Term(&'a TermText),
    /// The name of a rule, for a link of the class `name`.
    Name(&'a Entry),
}

use Drawing::{Name, Term, Text};

fn element<'a>(tag: &'static str, class: &'static str, parts: Vec<Drawing<'a>>) -> Drawing<'a> {
    Drawing::Element { tag, class, parts }
}

impl<'a> Drawing<'a> {
    /// The style sheet for the classes.
    pub const STYLE: &'static str = include_str!("drawing.css");

    /// Premises over a line over the conclusion, with the side conditions below.
    pub fn inference(rule: &'a Definition) -> Self {
        let mut above = Vec::new();
        if let Some(assumption) = &rule.assumption {
            above.push(element("div", "local", vec![Text("["), Term(assumption), Text("]")]));
            above.push(element("div", "local", vec![Text("⋮")]));
        }
        above.push(element("div", "premises", rule.premises.iter().map(Term).collect()));
        let below = rule.conclusion.iter().map(Term).collect();
        let tree = vec![element("div", "above", above), element("div", "below", below)];

        let mut notes = Vec::new();
        let mut note = |parts| notes.push(element("p", "", parts));
        if let Some(operator) = &rule.joined_by {
            note(vec![Text("any number of premises, joined by "), Term(operator)]);
        }
        if let Some((first, others)) = rule.arguments.split_first() {
            let mut given = vec![Text("given "), Term(first)];
            others.iter().for_each(|argument| given.extend([Text(", "), Term(argument)]));
            note(given);
        }
        for (left, right) in &rule.requirements {
            note(vec![Text("if "), Term(left), Text(" is "), Term(right)]);
        }
        if rule.requires_typing {
            note(vec![Text("if the conclusion is well typed")]);
        }
        if rule.is_sorry {
            note(vec![Text("taken on trust")]);
        }
        let parts = vec![Name(&rule.entry), element("div", "tree", tree), element("figcaption", "", notes)];
        element("figure", "inference", parts)
    }

    /// One case of a program.
    pub fn case((left, right): &'a (TermText, TermText)) -> Self {
        element("div", "case", vec![Term(left), element("div", "result", vec![Term(right)])])
    }
}

impl Definition {
    /// What there is to draw of the declaration, under titles.
    pub fn sections(&self) -> Vec<(&'static str, Vec<Drawing<'_>>)> {
        let cases = self.cases.iter().map(Drawing::case).collect();
        let ty = self.ty.iter().map(Term).collect();
        match self.entry.kind {
            DefinitionKind::Rule => vec![("Rule", vec![Drawing::inference(self)])],
            DefinitionKind::Program => vec![("Type", ty), ("Cases", cases)],
            DefinitionKind::Constant => vec![("Type", ty)],
            DefinitionKind::Define => vec![("Stands for", cases)],
        }
    }
}

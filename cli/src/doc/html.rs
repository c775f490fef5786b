//! Declarations as HTML. All text from the signature goes through [`escaped`].

use std::collections::{BTreeSet, HashMap};

use eoscope_core::{Definition, DefinitionKind, DefinitionRef, Proof, TermText};

use super::Page;

/// Folds that are opened in one term. A term that shares its parts can be exponentially long as text.
const MAX_FOLDS: usize = 40;

pub struct Site<'a> {
    proof: &'a Proof,
    pages: &'a [Page],
    addresses: HashMap<DefinitionRef, String>,
    /// For each declaration, links to those that mention it.
    users: HashMap<DefinitionRef, BTreeSet<(&'a str, String)>>,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn kind(definition: &Definition) -> &'static str {
    match definition.entry.kind {
        DefinitionKind::Rule => "rule",
        DefinitionKind::Program => "program",
        _ => "constant",
    }
}

fn document(title: &str, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{title}</title>\
         <link rel=\"stylesheet\" href=\"style.css\"><script defer src=\"search.js\"></script></head>\n\
         <body><header><a href=\"index.html\">Index</a><form action=\"index.html\" role=\"search\">\
         <input type=\"search\" name=\"q\" aria-label=\"Search\" placeholder=\"Search names and comments\">\
         </form></header>\n<main><h1>{title}</h1>\n{body}</main></body></html>\n",
        title = escaped(title)
    )
}

impl<'a> Site<'a> {
    pub fn new(proof: &'a Proof, pages: &'a [Page]) -> Self {
        let mut site = Self { proof, pages, addresses: HashMap::new(), users: HashMap::new() };
        for page in pages {
            for (anchor, it) in &page.definitions {
                let address = format!("{}#{anchor}", page.path);
                let pairs = it.cases.iter().chain(&it.requirements).flat_map(|(a, b)| [a, b]);
                let single = [&it.ty, &it.assumption, &it.joined_by, &it.conclusion].into_iter().flatten();
                let terms = pairs.chain(single).chain(&it.premises).chain(&it.arguments);
                let used: Vec<_> =
                    terms.flat_map(|term| site.pieces(term)).filter_map(|(_, link)| link).collect();
                for used in used.into_iter().filter(|&used| used != it.entry.definition) {
                    site.users.entry(used).or_default().insert((&it.entry.name, address.clone()));
                }
                site.addresses.insert(it.entry.definition, address);
            }
        }
        site
    }

    pub fn index(&self, title: &str) -> String {
        let mut body = "<p id=\"count\" role=\"status\"></p>\n".to_owned();
        for page in self.pages {
            body +=
                &format!("<section><h2><a href=\"{}\">{}</a></h2><ul>\n", page.path, escaped(&page.title));
            for (anchor, definition) in &page.definitions {
                let (name, comment) = (escaped(&definition.entry.name), escaped(&definition.entry.comment));
                body += &format!(
                    "<li><a href=\"{}#{anchor}\"><code>{name}</code></a> <small>{}</small> {comment}</li>\n",
                    page.path,
                    kind(definition)
                );
            }
            body += "</ul></section>\n";
        }
        document(title, &body)
    }

    pub fn page(&self, page: &Page) -> String {
        let articles: String = page.definitions.iter().map(|(anchor, it)| self.article(anchor, it)).collect();
        document(&page.title, &articles)
    }

    fn article(&self, anchor: &str, definition: &Definition) -> String {
        let (name, comment) = (escaped(&definition.entry.name), escaped(&definition.entry.comment));
        let trust = if definition.is_sorry { ", taken on trust" } else { "" };
        let mut html = format!(
            "<article id=\"{anchor}\"><h2><a href=\"#{anchor}\"><code>{name}</code></a> <small>{}{trust}</small>\
             </h2><p>{comment}</p>",
            kind(definition)
        );
        html.extend(definition.ty.iter().map(|ty| format!("<p>Type: {}</p>", self.term(ty))));
        html.extend(definition.conclusion.iter().map(|conclusion| self.inference(definition, conclusion)));
        html += &self.table("Requires", "=", &definition.requirements);
        html += &self.table("Cases, in the order in which they are tried", "→", &definition.cases);
        if let Some(users) = self.users.get(&definition.entry.definition) {
            let link =
                |(name, address): &(&str, String)| format!("<a href=\"{address}\">{}</a> ", escaped(name));
            let links: String = users.iter().map(link).collect();
            html += &format!("<details><summary>Used by {}</summary><p>{links}</p></details>", users.len());
        }
        let (line, source) = (definition.location.line, escaped(&definition.source));
        html + &format!(
            "<details><summary>Source, line {line}</summary><pre>{source}</pre></details></article>\n"
        )
    }

    fn inference(&self, rule: &Definition, conclusion: &TermText) -> String {
        let assumption =
            rule.assumption.as_ref().map(|it| format!("[{}] ⊢ ", self.term(it))).unwrap_or_default();
        let joined =
            rule.joined_by.as_ref().map(|it| format!(" <small>all, joined by {}</small>", self.term(it)));
        let joined = joined.unwrap_or_default();
        let premises: String = rule
            .premises
            .iter()
            .map(|it| format!("<span>{assumption}{}{joined}</span>", self.term(it)))
            .collect();
        let arguments: Vec<String> = rule.arguments.iter().map(|it| self.term(it)).collect();
        let arguments =
            if arguments.is_empty() { String::new() } else { format!(" with {}", arguments.join(", ")) };
        format!(
            "<div class=\"inference\"><div><div class=\"premises\">{premises}</div>\
             <div class=\"conclusion\">{}</div></div><div>{}{arguments}</div></div>",
            self.term(conclusion),
            escaped(&rule.entry.name)
        )
    }

    fn table(&self, caption: &str, sign: &str, rows: &[(TermText, TermText)]) -> String {
        let row = |(a, b): &(_, _)| {
            format!("<tr><td>{}</td><td>{sign}</td><td>{}</td></tr>", self.term(a), self.term(b))
        };
        let rows: String = rows.iter().map(row).collect();
        if rows.is_empty() { rows } else { format!("<table><caption>{caption}</caption>{rows}</table>") }
    }

    fn term(&self, term: &TermText) -> String {
        let piece = |(text, link): (String, Option<DefinitionRef>)| match link
            .and_then(|it| self.addresses.get(&it))
        {
            Some(address) => format!("<a href=\"{address}\">{}</a>", escaped(&text)),
            None => escaped(&text),
        };
        format!("<code>{}</code>", self.pieces(term).into_iter().map(piece).collect::<String>())
    }

    /// The runs of text with what each names. Ellipses are opened, and the names of definitions kept.
    fn pieces(&self, term: &TermText) -> Vec<(String, Option<DefinitionRef>)> {
        let owned = |term: &TermText| -> Vec<_> {
            term.pieces().into_iter().rev().map(|it| (it.text.to_owned(), it.link, it.fold)).collect()
        };
        let (mut pending, mut pieces, mut folds) = (owned(term), Vec::new(), 0);
        while let Some((text, link, fold)) = pending.pop() {
            match fold
                .filter(|_| text.ends_with('…') && folds < MAX_FOLDS)
                .and_then(|it| self.proof.expand(it))
            {
                Some(inside) => {
                    folds += 1;
                    pending.extend(owned(&inside));
                }
                None => pieces.push((text, link)),
            }
        }
        pieces
    }
}

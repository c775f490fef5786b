//! The pages of the site. All text from the signature goes through [`escaped`].

use eoscope_core::{Definition, DefinitionKind, Drawing, HighlightKind, TermText};

use super::Page;
use super::links::Links;

pub struct Site<'a> {
    pub title: &'a str,
    pub pages: &'a [Page],
    pub links: Links<'a>,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn link(address: Option<&str>, text: &str) -> String {
    address.map_or_else(|| escaped(text), |address| format!("<a href=\"{address}\">{}</a>", escaped(text)))
}

/// A comment, with what stands between backticks as code.
fn prose(comment: &str) -> String {
    if !comment.matches('`').count().is_multiple_of(2) {
        return escaped(comment);
    }
    let run = |(index, text): (usize, &str)| match index % 2 {
        0 => escaped(text),
        _ => format!("<code>{}</code>", escaped(text)),
    };
    comment.split('`').enumerate().map(run).collect()
}

fn tag(definition: &Definition) -> String {
    let kind = match definition.entry.kind {
        DefinitionKind::Rule => "rule",
        DefinitionKind::Program => "program",
        DefinitionKind::Define => "define",
        _ => "constant",
    };
    format!("<span class=\"kind {kind}\">{kind}</span>")
}

impl Site<'_> {
    fn document(&self, current: Option<&Page>, body: &str) -> String {
        let file = |page: &Page| {
            let mark =
                if current.is_some_and(|it| it.path == page.path) { " aria-current=\"page\"" } else { "" };
            format!("<a href=\"{}\"{mark}>{}</a>\n", page.path, escaped(&page.title))
        };
        format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{title}</title>\
             <link rel=\"stylesheet\" href=\"style.css\"><script defer src=\"search.js\"></script></head>\n\
             <body><header><a href=\"index.html\">{site}</a><form action=\"index.html\" role=\"search\">\
             <input type=\"search\" name=\"q\" aria-label=\"Search\" placeholder=\"Search names and comments\">\
             </form></header>\n<main><h1>{title}</h1>\n{body}</main>\n\
             <nav aria-label=\"Files\">\n{files}</nav></body></html>\n",
            title = escaped(current.map_or(self.title, |page| &page.title)),
            site = escaped(self.title),
            files = self.pages.iter().map(file).collect::<String>(),
        )
    }

    pub fn index(&self) -> String {
        let mut body = "<p id=\"count\" role=\"status\"></p>\n".to_owned();
        for page in self.pages {
            body += &format!("<section><h2>{}</h2><ul>\n", link(Some(&page.path), &page.title));
            for (_, definition) in &page.definitions {
                let entry = &definition.entry;
                let name = link(self.links.address(entry.definition), &entry.name);
                body += &format!(
                    "<li><code>{name}</code> {} <p>{}</p></li>\n",
                    tag(definition),
                    prose(&entry.comment)
                );
            }
            body += "</ul></section>\n";
        }
        self.document(None, &body)
    }

    pub fn page(&self, page: &Page) -> String {
        let articles: String = page.definitions.iter().map(|(anchor, it)| self.article(anchor, it)).collect();
        self.document(
            Some(page),
            &format!("<p class=\"comment\">{}</p>\n{articles}", prose(&page.introduction)),
        )
    }

    fn article(&self, anchor: &str, definition: &Definition) -> String {
        let (entry, tag) = (&definition.entry, tag(definition));
        let name = link(Some(&format!("#{anchor}")), &entry.name);
        let mut html = format!("<article id=\"{anchor}\"><h2><code>{name}</code> {tag}</h2>");
        if !entry.comment.is_empty() {
            html += &format!("<p class=\"comment\">{}</p>", prose(&entry.comment));
        }
        for (title, parts) in definition.sections().iter().filter(|(_, parts)| !parts.is_empty()) {
            let parts: String = parts.iter().map(|part| self.drawn(part)).collect();
            html += &format!("<h3>{title}</h3><div>{parts}</div>");
        }
        // Only the source shows the attributes of a constant.
        let has_attributes = entry.kind == DefinitionKind::Constant && definition.source.contains(" :");
        html += &format!(
            "<details{}><summary>Source, line {}</summary><pre>{}</pre></details>",
            if has_attributes { " open" } else { "" },
            definition.location.line,
            self.source(definition)
        );
        let users: Vec<String> =
            self.links.users(entry.definition).map(|(name, address)| link(Some(address), name)).collect();
        if !users.is_empty() {
            let (count, users) = (users.len(), users.join(" "));
            html += &format!(
                "<details><summary>Used by {count}</summary><p class=\"users\">{users}</p></details>"
            );
        }
        html + "</article>\n"
    }

    fn drawn(&self, drawing: &Drawing<'_>) -> String {
        match drawing {
            Drawing::Element { tag, class, parts } => {
                let parts: String = parts.iter().map(|part| self.drawn(part)).collect();
                format!("<{tag} class=\"{class}\">{parts}</{tag}>")
            }
            Drawing::Text(text) => escaped(text),
            Drawing::Term(term) => self.term(term),
            Drawing::Name(entry) => {
                format!(
                    "<span class=\"name\">{}</span>",
                    link(self.links.address(entry.definition), &entry.name)
                )
            }
            _ => String::new(),
        }
    }

    fn term(&self, term: &TermText) -> String {
        let pieces = self.links.pieces(term).into_iter();
        let pieces: String =
            pieces.map(|(text, target)| link(target.and_then(|it| self.links.address(it)), &text)).collect();
        format!("<span class=\"formula-text\">{pieces}</span>")
    }

    fn source(&self, definition: &Definition) -> String {
        let mut html = String::new();
        for word in self.links.words(definition) {
            let text = link(word.target.and_then(|it| self.links.address(it)), &word.text);
            let class = match word.kind {
                Some(HighlightKind::Comment) => "remark",
                Some(HighlightKind::Command | HighlightKind::Attribute) => "keyword",
                Some(HighlightKind::Number | HighlightKind::String) => "literal",
                _ => "",
            };
            html += &if class.is_empty() { text } else { format!("<span class=\"{class}\">{text}</span>") };
        }
        html
    }
}

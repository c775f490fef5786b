//! Where each declaration is on the site, and which others mention it.

use std::collections::{BTreeSet, HashMap};

use eoscope_core::{Analysis, Definition, DefinitionKind, DefinitionRef, Highlight, HighlightKind, TermText};

use super::Page;

/// Folds that are opened in one term. A term that shares its parts can be exponentially long as text.
const MAX_FOLDS: usize = 40;

pub struct Links<'a> {
    analysis: &'a Analysis,
    addresses: HashMap<DefinitionRef, String>,
    /// What a name in a term may stand for.
    named: HashMap<&'a str, Vec<DefinitionRef>>,
    highlights: HashMap<&'a str, Vec<Highlight>>,
    /// The names and the addresses of those that mention a declaration.
    users: HashMap<DefinitionRef, BTreeSet<(&'a str, String)>>,
}

/// A token of a declaration's source, or what lies between two.
pub struct Word {
    pub text: String,
    pub kind: Option<HighlightKind>,
    pub target: Option<DefinitionRef>,
}

impl<'a> Links<'a> {
    pub fn new(analysis: &'a Analysis, pages: &'a [Page]) -> Self {
        let mut links = Self {
            analysis,
            addresses: HashMap::new(),
            named: HashMap::new(),
            highlights: HashMap::new(),
            users: HashMap::new(),
        };
        for page in pages {
            for (anchor, Definition { entry, location, .. }) in &page.definitions {
                links.addresses.insert(entry.definition, format!("{}#{anchor}", page.path));
                links.highlights.entry(&location.file).or_insert_with(|| analysis.highlights(&location.file));
                if entry.kind != DefinitionKind::Rule {
                    links.named.entry(&entry.name).or_default().push(entry.definition);
                }
            }
        }
        for (_, definition) in pages.iter().flat_map(|page| &page.definitions) {
            let entry = &definition.entry;
            for used in links.words(definition).into_iter().filter_map(|word| word.target) {
                let user = (entry.name.as_str(), links.addresses[&entry.definition].clone());
                links.users.entry(used).or_default().insert(user);
            }
        }
        links
    }

    pub fn address(&self, definition: DefinitionRef) -> Option<&str> {
        self.addresses.get(&definition).map(String::as_str)
    }

    pub fn users(&self, definition: DefinitionRef) -> impl Iterator<Item = (&str, &str)> {
        self.users.get(&definition).into_iter().flatten().map(|(name, address)| (*name, address.as_str()))
    }

    /// The source of a declaration, cut at its tokens. Only here are the uses of a `define` still to be seen.
    pub fn words(&self, definition: &Definition) -> Vec<Word> {
        let location = &definition.location;
        let bytes = self.analysis.proof().source(&location.file).map_or(&[][..], |source| source.bytes());
        let text =
            |start, end| String::from_utf8_lossy(bytes.get(start..end).unwrap_or_default()).into_owned();
        let all = &self.highlights[location.file.as_str()];
        let own = all[all.partition_point(|it| it.range.start < location.start)..].iter();
        let (mut words, mut end) = (Vec::new(), location.start);
        for Highlight { range, kind, .. } in own.take_while(|it| it.range.end <= location.end) {
            words.push(Word { text: text(end, range.start), kind: None, target: None });
            let name = text(range.start, range.end);
            let is_name =
                matches!(kind, HighlightKind::Program | HighlightKind::Sort | HighlightKind::Symbol);
            let target = is_name.then(|| self.target(&name, definition, range.start)).flatten();
            words.push(Word { text: name, kind: Some(*kind), target });
            end = range.end;
        }
        words.push(Word { text: text(end, location.end), kind: None, target: None });
        words
    }

    /// The other declaration that `name`, at this byte of `user`, stands for.
    fn target(&self, name: &str, user: &Definition, offset: usize) -> Option<DefinitionRef> {
        let candidates = self.named.get(name.trim_matches('|'))?;
        let target = match candidates[..] {
            [only] => only,
            _ => {
                let place = self.analysis.definition(&user.location.file, offset)?;
                let holds = |it: &DefinitionRef| {
                    let command = self.analysis.proof().definition(*it).map(|it| it.location);
                    command
                        .is_some_and(|it| it.file == place.file && (it.start..it.end).contains(&place.start))
                };
                candidates.iter().copied().find(holds)?
            }
        };
        (target != user.entry.definition).then_some(target)
    }

    /// The runs of text with what each names. Ellipses are opened, and the names of definitions kept.
    pub fn pieces(&self, term: &TermText) -> Vec<(String, Option<DefinitionRef>)> {
        let owned = |term: &TermText| -> Vec<_> {
            term.pieces().into_iter().rev().map(|it| (it.text.to_owned(), it.link, it.fold)).collect()
        };
        let (mut pending, mut pieces, mut folds) = (owned(term), Vec::new(), 0);
        while let Some((text, link, fold)) = pending.pop() {
            let ellipsis = fold.filter(|_| text.ends_with('…') && folds < MAX_FOLDS);
            if let Some(inside) = ellipsis.and_then(|it| self.analysis.proof().expand(it)) {
                folds += 1;
                pending.extend(owned(&inside));
                continue;
            }
            let defined = fold.and_then(|_| self.named.get(text.trim_matches('|'))?.last().copied());
            pieces.push((text, link.or(defined)));
        }
        pieces
    }
}

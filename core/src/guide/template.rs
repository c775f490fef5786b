//! Text with holes, such as `{1}[{2}]`.

/// A hole is a word between braces. Any other brace is text.
#[derive(Clone, Default)]
pub(crate) struct Template(pub Vec<Segment>);

#[derive(Clone)]
pub(crate) enum Segment {
    Text(String),
    /// With the least level that needs no parentheses there, if that is given after a colon.
    Hole(String, Option<u8>),
}

impl Template {
    pub fn of(text: &str) -> Self {
        let is_name =
            |name: &str| !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '-');
        let hole = |piece: &str| {
            let (inside, after) = piece.split_once('}')?;
            let (name, level) = match inside.split_once(':') {
                Some((name, level)) => (name, Some(level.parse().ok()?)),
                None => (inside, None),
            };
            is_name(name).then(|| (Segment::Hole(name.to_owned(), level), after.to_owned()))
        };
        let (mut segments, mut pieces) = (Vec::new(), text.split('{'));
        let mut plain = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match hole(piece) {
                Some((hole, after)) => {
                    segments.extend([Segment::Text(std::mem::replace(&mut plain, after)), hole])
                }
                None => plain += &format!("{{{piece}"),
            }
        }
        segments.push(Segment::Text(plain));
        segments.retain(|segment| !matches!(segment, Segment::Text(text) if text.is_empty()));
        Self(segments)
    }

    pub fn holes(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter_map(|segment| if let Segment::Hole(name, _) = segment { Some(&name[..]) } else { None })
    }

    /// Whether it is meant for this many operands: it has `{all}`, or that is its greatest numbered hole.
    pub fn takes(&self, count: usize) -> bool {
        self.holes().any(|hole| hole == "all")
            || self.holes().filter_map(|hole| hole.parse().ok()).max().unwrap_or(0) == count
    }

    /// The holes that SMT-LIB reads as no term: those among the indices after `(_`, and those within a word.
    pub fn indices(&self) -> impl Iterator<Item = &str> {
        let mut is_indexed = false;
        self.0.windows(2).filter_map(move |pair| {
            let [Segment::Text(text), Segment::Hole(name, _)] = pair else { return None };
            is_indexed = text.rfind(['(', ')']).map_or(is_indexed, |at| text[at..].starts_with("(_ "));
            (is_indexed || text.ends_with(char::is_alphanumeric)).then_some(&name[..])
        })
    }

    /// `None` if a hole cannot be filled.
    pub fn filled(&self, mut fill: impl FnMut(&str) -> Option<String>) -> Option<String> {
        let text = |segment: &Segment| match segment {
            Segment::Text(text) => Some(text.clone()),
            Segment::Hole(name, _) => fill(name),
        };
        self.0.iter().map(text).collect()
    }
}

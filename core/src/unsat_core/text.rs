//! Finds assertions and their conjuncts in a problem's text, and cuts that text down to them.

use std::ops::Range;

use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::TermId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::print::Printer;
use crate::sexpr::{Expr, Tree};

/// Conjunctions are followed by recursion, to this depth.
const MOST_DEPTH: usize = 400;

pub(super) struct ProblemText<'a> {
    commands: Vec<Expr<'a>>,
}

/// What is used of a command.
#[derive(Default)]
pub(super) struct Found {
    command: usize,
    pub whole: Range<usize>,
    pub label: Option<String>,
    pub used: Vec<Range<usize>>,
    /// The stretches that can go, in order.
    unused: Vec<Range<usize>>,
}

fn name(atom: Expr<'_>) -> &[u8] {
    let text = atom.text();
    text.strip_prefix(b"|").and_then(|text| text.strip_suffix(b"|")).unwrap_or(text)
}

/// The names that `:named` gives within an expression.
fn labels(expr: Expr<'_>) -> impl Iterator<Item = Expr<'_>> {
    expr.atoms()
        .zip(expr.atoms().skip(1))
        .filter(|(keyword, _)| keyword.text() == b":named")
        .map(|(_, label)| label)
}

/// The names that a command introduces, and perhaps more.
fn introduced(command: Expr<'_>) -> Vec<&[u8]> {
    let second = command.items().nth(1);
    let own = match command.word() {
        b"assert" => Vec::new(),
        b"define-funs-rec" => {
            second.iter().flat_map(|it| it.items()).filter_map(|it| it.items().next()).collect()
        }
        word if word.ends_with(b"datatype") || word.ends_with(b"datatypes") => {
            let heads = command.lists().filter_map(|list| list.items().next());
            second.into_iter().chain(heads).collect()
        }
        _ => Vec::from_iter(second),
    };
    own.into_iter().chain(labels(command)).map(name).collect()
}

impl<'a> ProblemText<'a> {
    pub fn new(tree: &'a Tree<'a>) -> Self {
        Self { commands: tree.expressions().collect() }
    }

    fn command_at(&self, span: Span) -> Option<usize> {
        self.commands.partition_point(|command| command.range().start <= span.start as usize).checked_sub(1)
    }

    /// The name of the whole formula that the command at `span` asserts.
    pub fn label(&self, span: Span) -> Option<String> {
        let formula = self.commands[self.command_at(span)?].items().nth(1).filter(|it| it.word() == b"!")?;
        let label = formula.items().skip_while(|item| item.text() != b":named").nth(1)?;
        Some(String::from_utf8_lossy(label.text()).into_owned())
    }

    /// The command at `span`, which asserts `formula`. Of that, only the `wanted` conjuncts are used, if they are given.
    pub fn find(
        &self,
        printer: &mut Printer<'_>,
        formula: TermId,
        span: Span,
        wanted: &Option<FxHashSet<TermId>>,
    ) -> Option<Found> {
        let command = self.command_at(span)?;
        let (whole, label) = (self.commands[command], self.label(span));
        let mut found = Found { command, whole: whole.range(), label, ..Found::default() };
        match (whole.word(), whole.items().nth(1), wanted) {
            (b"assert", Some(text), Some(wanted)) => found.mark(
                printer,
                (formula, text),
                &mut Wanted(wanted.iter().map(|&it| (it, true)).collect()),
                0,
            ),
            (b"assert", Some(text), None) => found.used.push(text.range()),
            _ => found.used.push(whole.range()),
        }
        found.unused.sort_by_key(|range| range.start);
        Some(found)
    }

    /// The commands that are in force at this query, by their numbers.
    fn in_force(&self, mut query: usize) -> Vec<usize> {
        let (mut kept, mut levels, mut is_global) = (Vec::new(), Vec::<(usize, usize)>::new(), false);
        for (index, command) in self.commands.iter().enumerate() {
            let count = command.items().nth(1).and_then(|it| String::from_utf8_lossy(it.text()).parse().ok());
            let mut height = kept.len();
            match command.word() {
                b"check-sat" | b"check-sat-assuming" if query == 0 => return [kept, vec![index]].concat(),
                b"check-sat" | b"check-sat-assuming" => query -= 1,
                b"push" => levels.push((count.unwrap_or(1), height)),
                b"pop" => {
                    let mut count = count.unwrap_or(1);
                    while let Some((open, below)) = levels.pop_if(|_| count > 0) {
                        levels.extend((open > count).then(|| (open - count, below)));
                        (count, height) = (count.saturating_sub(open), below);
                    }
                }
                b"reset-assertions" => (levels, height) = (Vec::new(), 0),
                b"reset" => (kept, levels, height) = (Vec::new(), Vec::new(), 0),
                b"exit" => break,
                word if word.starts_with(b"de")
                    || matches!(word, b"assert" | b"set-logic" | b"set-option") =>
                {
                    let words: Vec<&[u8]> = command.items().take(3).map(Expr::text).collect();
                    if let [b"set-option", b":global-declarations", value] = words[..] {
                        is_global = value == b"true";
                    }
                    kept.push(index);
                    continue;
                }
                _ => {}
            }
            let lasts = |&index: &usize| match self.commands[index].word() {
                b"assert" => false,
                word => is_global || word.starts_with(b"set-"),
            };
            let lasting: Vec<usize> = kept.drain(height..).filter(lasts).collect();
            kept.extend(lasting);
        }
        kept
    }

    /// The problem at this query with only the `used` assertions or, without those, with all of them. `None` if that is
    /// not UTF-8, or needs a label from a command that is no longer in force.
    pub fn cut_down(&self, query: usize, used: Option<Vec<Found>>) -> Option<String> {
        let in_force = self.in_force(query);
        let mut owners: FxHashMap<&[u8], Vec<usize>> = FxHashMap::default();
        for &index in &in_force {
            introduced(self.commands[index])
                .into_iter()
                .for_each(|name| owners.entry(name).or_default().push(index));
        }
        let gone = (0..in_force.last().map_or(0, |&last| last))
            .filter(|index| in_force.binary_search(index).is_err());
        let lost: FxHashSet<&[u8]> = gone.flat_map(|index| labels(self.commands[index])).map(name).collect();
        let is_general = |&index: &usize| {
            let word = self.commands[index].word();
            used.is_none()
                || word.starts_with(b"set-")
                || word.starts_with(b"check-")
                || word == b"declare-heap"
        };
        let mut pending: Vec<usize> = in_force.iter().copied().filter(is_general).collect();
        let mut needed: FxHashSet<usize> = pending.iter().copied().collect();
        let mut cuts: FxHashMap<usize, Vec<Range<usize>>> = FxHashMap::default();
        for Found { command, unused, .. } in used.into_iter().flatten() {
            // Two assumptions of one command may need different parts of it.
            cuts.insert(command, if needed.insert(command) { unused } else { Vec::new() });
            pending.push(command);
        }
        while let Some(index) = pending.pop() {
            let command = self.commands[index];
            let own: FxHashSet<usize> = labels(command).map(|label| label.range().start).collect();
            let gone = cuts.get(&index).cloned().unwrap_or_default();
            let stays = |atom: &Expr<'_>| {
                let at = atom.range().start;
                !own.contains(&at)
                    && gone.get(gone.partition_point(|cut| cut.end <= at)).is_none_or(|cut| at < cut.start)
            };
            for name in command.atoms().filter(stays).map(name) {
                (!lost.contains(name)).then_some(())?;
                let names = [name, name.strip_prefix(b"is-").unwrap_or(name)];
                // A command whose label is used stays whole.
                let owners = names.into_iter().flat_map(|name| owners.remove(name).unwrap_or_default());
                pending.extend(owners.filter(|&owner| needed.insert(owner) | cuts.remove(&owner).is_some()));
            }
        }
        let has_query =
            in_force.last().is_some_and(|&last| self.commands[last].word().starts_with(b"check-sat"));
        let mut text = Vec::new();
        for index in in_force.into_iter().filter(|index| needed.contains(index)) {
            let (command, mut from) = (self.commands[index], 0);
            for cut in cuts.get(&index).into_iter().flatten() {
                add_tokens(&mut text, &command.text()[from..cut.start - command.range().start]);
                from = cut.end - command.range().start;
            }
            add_tokens(&mut text, &command.text()[from..]);
            text.push(b'\n');
        }
        Some(String::from_utf8(text).ok()? + if has_query { "" } else { "(check-sat)\n" })
    }
}

/// Keeps the last token of `text` apart from the first of `more`.
fn add_tokens(text: &mut Vec<u8>, more: &[u8]) {
    let is_in_token =
        |byte: Option<&u8>| byte.is_some_and(|byte| !byte.is_ascii_whitespace() && !b"()".contains(byte));
    text.extend((is_in_token(text.last()) && is_in_token(more.first())).then_some(b' '));
    text.extend(more);
}

/// Whether formulas have a conjunct that is wanted.
struct Wanted(FxHashMap<TermId, bool>);

impl Wanted {
    fn is_in(&mut self, printer: &mut Printer<'_>, formula: TermId) -> bool {
        let mut pending = vec![(formula, false)];
        while let Some((formula, has_parts)) = pending.pop() {
            if self.0.contains_key(&formula) {
                continue;
            }
            let operands = printer.operands_of("and", formula).unwrap_or_default();
            if has_parts {
                self.0.insert(formula, operands.iter().any(|operand| self.0[operand]));
            } else {
                pending.push((formula, true));
                pending.extend(operands.into_iter().map(|operand| (operand, false)));
            }
        }
        self.0[&formula]
    }
}

impl Found {
    /// Goes down a formula and its text together, as far as both are conjunctions of as many operands.
    fn mark(
        &mut self,
        printer: &mut Printer<'_>,
        (formula, mut text): (TermId, Expr<'_>),
        wanted: &mut Wanted,
        depth: usize,
    ) {
        while let Some(inner) = match text.word() {
            b"let" => text.items().nth(2),
            b"!" => text.items().nth(1),
            b"and" if text.items().nth(2).is_none() => text.items().nth(1),
            _ => None,
        } {
            text = inner;
        }
        let (operands, items) =
            (printer.operands_of("and", formula).unwrap_or_default(), Vec::from_iter(text.items()));
        if text.word() != b"and" || operands.len() + 1 != items.len() || depth > MOST_DEPTH {
            return self.used.push(text.range());
        }
        let is_used: Vec<bool> = operands.iter().map(|&it| wanted.is_in(printer, it)).collect();
        let count = is_used.iter().filter(|&&is_used| is_used).count();
        for (index, (operand, is_used)) in operands.into_iter().zip(is_used).enumerate() {
            let (before, item) = (items[index].range(), items[index + 1]);
            if is_used || count == 0 {
                self.mark(printer, (operand, item), wanted, depth + 1);
                if count == 1 {
                    self.unused
                        .extend([text.range().start..item.range().start, item.range().end..text.range().end]);
                }
            } else if count > 1 {
                self.unused.push(before.end..item.range().end);
            }
        }
    }
}

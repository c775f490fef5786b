//! Cuts a proof down to one step: the derivations of its premises to some depth, assumptions in place of the
//! rest, and the declarations that all these need.
//!
//! Commands are copied as written, and chosen by the names that they mention. The slice is then checked,
//! and is given out only if its step fares as it does in the proof.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use eoscope_kernel::elab::Dialect;
use eoscope_kernel::fault::Fault;
use eoscope_kernel::syntax::{FileId, Lexer, Span, TokenKind};
use eoscope_kernel::term::{StepId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Proof;
use crate::print::symbol_text;
use crate::{Options, SignatureChoice, Source, StepKind, StepStatus};

/// A line of the slice after its declarations.
enum Line {
    Assume(&'static str, StepId),
    Copy(StepId),
}

/// The commands that declare something, in the order in which they were read.
#[derive(Default)]
struct Declarations<'a> {
    commands: Vec<Span>,
    by_name: FxHashMap<&'a [u8], Vec<usize>>,
    /// Those that hold for every term: the types of literals, and options.
    general: Vec<usize>,
}

impl Proof {
    /// A proof of its own in which this step fares as it does here. It carries whatever it needs of a
    /// custom signature.
    ///
    /// # Errors
    /// Why there is no such slice, in words for the user.
    pub fn slice(&self, index: usize) -> Result<String, String> {
        self.slice_text(index, 0)
    }

    pub(super) fn slice_text(&self, index: usize, depth: usize) -> Result<String, String> {
        let step =
            StepId(u32::try_from(index).ok().filter(|_| index < self.len()).ok_or("there is no such step")?);
        let declarations = self.declarations(self.steps.get(step).span);
        let body = self.slice_body(step, depth, &declarations);
        let premises =
            if depth == 0 { "as assumptions".to_owned() } else { format!("derived to depth {depth}") };
        let mut text = format!("; A slice of a larger proof: one step, with its premises {premises}.\n");
        if !self.has_built_in_signature() {
            text += "(declare-consts <boolean> Bool) ; so that no built-in signature is loaded\n";
        }
        for command in self.needed_declarations(&declarations, &body) {
            text += &self.as_proof_text(command);
        }
        text += &body;

        let slice = Proof::check(&Source::new("slice", text.as_str()), &self.slice_options(), &(), &mut ());
        let failure = |proof: &Proof, index| {
            proof.report.failures.iter().find(|it| it.index == Some(index)).map(|it| it.kind)
        };
        let is_alike =
            |last| slice.id(last) == self.id(index) && failure(&slice, last) == failure(self, index);
        let others = slice.report.failures.iter().filter(|it| it.index != slice.len().checked_sub(1)).count();
        match slice.len().checked_sub(1) {
            Some(last) if is_alike(last) && others == 0 => Ok(text),
            _ => Err(format!("`{}` fares differently when it is cut out of its proof", self.id(index))),
        }
    }

    pub(super) fn has_built_in_signature(&self) -> bool {
        !matches!(self.report.signature.as_str(), "custom" | "none")
    }

    pub(super) fn slice_options(&self) -> Options {
        let mut options = Options {
            includes: Vec::new(),
            reference: None,
            require_proof_of_false: false,
            ..self.options.clone()
        };
        if !self.has_built_in_signature() {
            options.signature = SignatureChoice::None;
        }
        options
    }

    /// The step, after what it stands on, in the order of the proof. A closed scope is entered only through
    /// its `step-pop`, which brings its `assume-push` along, so scopes nest as they did.
    fn lines(&self, step: StepId, depth: usize, also_assumed: Option<StepId>) -> Vec<Line> {
        let mut lines = BTreeMap::from_iter(also_assumed.map(|it| (it, Line::Assume("assume", it))));
        lines.insert(step, Line::Copy(step));
        // Breadth first, so that a step is met first at its least distance.
        let mut pending = VecDeque::from([(step, depth)]);
        while let Some((copied, depth)) = pending.pop_front() {
            lines.extend(self.steps.get(copied).discharges.map(|it| (it, Line::Assume("assume-push", it))));
            for premise in self.steps.premises(copied).iter().map(|&premise| StepId(premise)) {
                lines.entry(premise).or_insert_with(|| {
                    if depth == 0 || !self.is_derived(premise) {
                        return Line::Assume("assume", premise);
                    }
                    pending.push_back((premise, depth - 1));
                    Line::Copy(premise)
                });
            }
        }
        lines.into_values().collect()
    }

    /// Another step that fails is assumed, so that a slice has one failure at most.
    fn is_derived(&self, step: StepId) -> bool {
        let step = self.steps.get(step);
        matches!(step.kind, StepKind::Step | StepKind::StepPop)
            && matches!(step.status, StepStatus::Checked | StepStatus::Trusted)
    }

    /// If the step names a premise whose scope has closed: that scope, cut down likewise.
    fn closed_scope(&self, step: StepId) -> Option<Vec<Line>> {
        let (error, _) = self.faults.iter().find(|(_, at)| *at == Some(step))?;
        let Fault::UnknownStep(name) = *error.fault() else { return None };
        let (premise, closer) = self.explaining(|explainer| explainer.out_of_scope(name, step))?;
        Some(self.lines(closer, 0, Some(premise)))
    }

    fn slice_body(&self, step: StepId, depth: usize, declarations: &Declarations<'_>) -> String {
        let lines: Vec<Line> =
            self.closed_scope(step).into_iter().flatten().chain(self.lines(step, depth, None)).collect();
        let formula = |line: &Line| match *line {
            Line::Assume(_, step) => Some(self.steps.get(step).conclusion.present().unwrap_or(TermId::TRUE)),
            Line::Copy(_) => None,
        };
        let formulas: Vec<TermId> = lines.iter().filter_map(formula).collect();
        let names = self.names();
        let is_defined_once =
            |name| declarations.by_name.get(names.bytes(name)).is_some_and(|commands| commands.len() == 1);
        let exact = self.explaining(|explainer| explainer.printer.exact(&formulas, is_defined_once));
        let mut terms = exact.terms.into_iter();
        let definitions = exact.definitions.iter().map(|(name, text)| format!("(define {name} () {text})\n"));
        let line = |line: Line| match line {
            Line::Assume(command, step) => {
                let name = symbol_text(names.bytes(self.steps.get(step).name));
                format!("({command} {name} {})\n", terms.next().unwrap_or_default())
            }
            Line::Copy(step) => self.as_proof_text(self.steps.get(step).span),
        };
        definitions.chain(lines.into_iter().map(line)).collect()
    }

    /// Sorts commands in the order of reading: by the includes that lead to them, then by offset.
    fn reading_order(&self, mut span: Span) -> Vec<(u32, u32)> {
        let mut key = vec![(span.start, u32::MAX)];
        while span.file != FileId::MAIN {
            let file = span.file.0;
            span = self.origins[file as usize].1;
            key.push((span.start, file));
        }
        key.reverse();
        key
    }

    fn declarations(&self, before: Span) -> Declarations<'_> {
        let end = self.reading_order(before);
        let files = (0..self.sources.len() as u32).map(FileId);
        let is_built_in =
            |file: FileId| file != FileId::MAIN && self.origins[file.0 as usize].0 == Dialect::Signature;
        let files = files.filter(|&file| !(self.has_built_in_signature() && is_built_in(file)));
        let commands =
            files.flat_map(|file| self.commands(file)).map(|&span| (self.reading_order(span), span));
        let mut commands: Vec<_> = commands.filter(|(order, _)| *order < end).collect();
        commands.sort_by(|a, b| a.0.cmp(&b.0));

        let mut declarations = Declarations {
            commands: commands.into_iter().map(|(_, span)| span).collect(),
            ..Default::default()
        };
        for (index, &command) in declarations.commands.iter().enumerate() {
            let mut words = symbols(self.bytes(command));
            let declared = match words.next().map(|(word, _)| word).unwrap_or_default() {
                b"declare-consts" | b"set-option"
                    if self.origins[command.file.0 as usize].0 != Dialect::Problem =>
                {
                    let is_about_the_end = self.bytes(command).windows(8).any(|word| word == b":require");
                    declarations.general.extend((!is_about_the_end).then_some(index));
                    continue;
                }
                // Sorts, constructors and selectors are the words that follow a parenthesis.
                b"declare-datatype" | b"declare-datatypes" => {
                    words.enumerate().filter(|(at, word)| *at == 0 || word.1).map(|(_, word)| word).collect()
                }
                word if word.starts_with(b"declare-")
                    || word.starts_with(b"define")
                    || word == b"program" =>
                {
                    Vec::from_iter(words.next())
                }
                _ => continue,
            };
            declared
                .into_iter()
                .for_each(|(name, _)| declarations.by_name.entry(name).or_default().push(index));
        }
        declarations
    }

    fn needed_declarations(&self, declarations: &Declarations<'_>, body: &str) -> Vec<Span> {
        let mut needed: BTreeSet<usize> = declarations.general.iter().copied().collect();
        let mut pending: Vec<&[u8]> =
            needed.iter().map(|&index| self.bytes(declarations.commands[index])).collect();
        pending.push(body.as_bytes());
        let mut seen = FxHashSet::default();
        while let Some(text) = pending.pop() {
            for (name, _) in symbols(text).filter(|(name, _)| seen.insert(*name)) {
                let new = declarations
                    .by_name
                    .get(name)
                    .into_iter()
                    .flatten()
                    .filter(|&&index| needed.insert(index));
                pending.extend(new.map(|&index| self.bytes(declarations.commands[index])));
            }
        }
        needed.into_iter().map(|index| declarations.commands[index]).collect()
    }

    /// A command, so written that it means in a proof file what it meant in its own.
    fn as_proof_text(&self, command: Span) -> String {
        let bytes = self.bytes(command);
        let text = format!("{}\n", String::from_utf8_lossy(bytes));
        let mut lexer = Lexer::new(bytes, FileId::MAIN);
        let tokens: Vec<_> =
            std::iter::from_fn(|| Some(lexer.next()).filter(|token| token.kind != TokenKind::End)).collect();
        match self.origins[command.file.0 as usize].0 {
            Dialect::Problem
                if tokens.get(1).is_some_and(|&word| lexer.text(word) == b"declare-fun")
                    && tokens.len() > 6 =>
            {
                lexer.seek(tokens[3].span.start);
                _ = lexer.skip_expression();
                let part = |from: u32, to: u32| {
                    String::from_utf8_lossy(bytes.get(from as usize..to as usize).unwrap_or_default())
                };
                let (domains, range) =
                    (part(tokens[3].span.end, lexer.offset() - 1), part(lexer.offset(), bytes.len() as u32));
                format!(
                    "(declare-const {} (-> {domains}{range})\n",
                    part(tokens[2].span.start, tokens[2].span.end)
                )
            }
            Dialect::Signature => {
                let has = |kind| tokens.iter().any(|token| token.kind == kind);
                let options = [
                    ("normalize-num", self.options.normalize_num && has(TokenKind::Numeral)),
                    ("normalize-dec", self.options.normalize_dec && has(TokenKind::Decimal)),
                    ("normalize-hex", self.options.normalize_hex && has(TokenKind::Hexadecimal)),
                    ("parse-let", self.options.parse_let && symbols(bytes).any(|(name, _)| name == b"let")),
                ];
                let around = |text, (name, _): (&str, bool)| {
                    format!("(set-option :{name} false)\n{text}(set-option :{name} true)\n")
                };
                options.into_iter().filter(|(_, matters)| *matters).fold(text, around)
            }
            _ => text,
        }
    }
}

/// The symbols of some text, each with whether it follows a `(`.
fn symbols(text: &[u8]) -> impl Iterator<Item = (&[u8], bool)> {
    let mut lexer = Lexer::new(text, FileId::MAIN);
    let mut previous = TokenKind::End;
    let next = move || {
        let token = Some(lexer.next()).filter(|token| token.kind != TokenKind::End)?;
        let follows_open = std::mem::replace(&mut previous, token.kind) == TokenKind::Open;
        Some(lexer.symbol(token).map(|name| (name, follows_open)))
    };
    std::iter::from_fn(next).flatten()
}

//! The cases of a program as rewrite rules.
//!
//! A program takes and gives a `Result`. Its patterns match under `ok`, which makes it strict, and a last
//! rule makes it stuck on all else. Lambdapi shares only what a pattern variable stands for, so a subterm
//! that a body needs twice is handed to a further symbol, a stage, and is computed at most once.

use std::collections::BTreeMap;

use eoscope_kernel::term::{Flags, PairKind, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Covered, Writer, uncovered};

/// Patterns and types are written as trees, which can be exponentially larger than their text in Eunoia.
const MAX_BYTES: usize = 1 << 20;

/// The pattern variables of one rule: a `Term` for each parameter, and a `Result` for each shared subterm.
type Variables = FxHashMap<TermId, String>;

enum Piece {
    Text(&'static str),
    /// A `Term`: a pattern, or a term that is [`Body::plain`].
    Term(TermId),
    Result(TermId),
}

/// What the subterms of a body are.
#[derive(Default)]
struct Body {
    /// Those that neither compute nor need a note of their type.
    plain: FxHashSet<TermId>,
    /// The others that are needed twice, each with the first stage that has it, from 1.
    shared: FxHashMap<TermId, usize>,
}

pub(super) fn function_type(arity: usize) -> String {
    "Result → ".repeat(arity) + "Result"
}

impl Writer<'_> {
    /// Writes the rules of a program that is already declared. Its stages are named after `spelling`.
    pub fn rules(
        &mut self,
        (name, spelling): (&str, &str),
        arity: usize,
        cases: &[(&[TermId], TermId)],
    ) -> Covered<()> {
        let mut rules = Vec::new();
        for &(patterns, body) in cases {
            let variables = self.variables(patterns, body);
            let mut left = name.to_owned();
            for &pattern in patterns {
                left +=
                    &format!(" (ok {})", self.render(Piece::Term(pattern), &variables, &Body::default())?);
            }
            rules.push(format!("{left} ↪ {}", self.staged(spelling, body, variables)?));
        }
        if arity > 0 || cases.is_empty() {
            let arguments: String = (1..=arity).map(|index| format!(" $x{index}")).collect();
            let waits: String = (1..=arity).map(|index| format!("(after $x{index} ")).collect();
            rules.push(format!("{name}{arguments} ↪ {}", bare(&(waits + "stuck" + &")".repeat(arity)))));
        }
        self.line(format!("rule {};\n", rules.join("\nwith ")));
        Ok(())
    }

    /// Declares and defines a program of one case, and gives its identifier.
    pub fn function(&mut self, spelling: &str, patterns: &[TermId], body: TermId) -> Covered<String> {
        let name = self.names.fresh(spelling);
        self.line(format!("sequential symbol {name} : {};", function_type(patterns.len())));
        self.rules((&name, spelling), patterns.len(), &[(patterns, body)])?;
        Ok(name)
    }

    /// A ground term as a `Term`, if that takes no computation.
    pub fn plain(&mut self, term: TermId) -> Covered<Option<String>> {
        let body = self.analyse(term);
        let is_plain = body.plain.contains(&term) && self.env.eval.store.is_ground(term);
        is_plain.then(|| self.render(Piece::Term(term), &Variables::default(), &body)).transpose()
    }

    /// A parameter that is matched once and not used gets no name.
    fn variables(&self, patterns: &[TermId], body: TermId) -> Variables {
        let store = &self.env.eval.store;
        let mut uses = FxHashMap::<TermId, u8>::default();
        let mut count = |term: TermId, more: u8| {
            let uses = uses.entry(term).or_default();
            *uses = (*uses + more).min(2);
            *uses
        };
        patterns.iter().for_each(|&pattern| _ = count(pattern, 1));
        store.params(&[body]).into_iter().for_each(|param| _ = count(param, 2));
        let mut subterms = store.subterms(patterns, |term| !store.is_ground(term));
        subterms.sort_unstable();
        for &term in subterms.iter().rev() {
            let times = count(term, 0);
            store.get(term).children().for_each(|part| _ = count(part, times));
        }
        let mut taken = FxHashSet::default();
        let name = |(index, param)| {
            let name = self.spelling_of(param);
            let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
            match count(param, 0) {
                1 => (param, "_".to_owned()),
                _ if is_word && taken.insert(name.clone()) => (param, format!("${name}")),
                _ => (param, format!("$x'{index}")),
            }
        };
        store.params(patterns).into_iter().enumerate().map(name).collect()
    }

    /// The arguments of a call, or else the parts.
    fn operands(&self, term: TermId) -> Vec<TermId> {
        let eval = &self.env.eval;
        eval.as_call(term).map_or_else(|| eval.store.get(term).children().collect(), |(_, it)| it)
    }

    /// The operands under `root`, each once and after its own, without going below those that are `is_leaf`.
    fn reached(&self, root: TermId, is_leaf: impl Fn(TermId) -> bool) -> BTreeMap<TermId, usize> {
        let (mut uses, mut pending) = (BTreeMap::new(), vec![root]);
        while let Some(term) = pending.pop() {
            let count = uses.entry(term).or_insert(0);
            *count += 1;
            if *count == 1 && !is_leaf(term) {
                pending.extend(self.operands(term));
            }
        }
        uses
    }

    fn analyse(&self, root: TermId) -> Body {
        let store = &self.env.eval.store;
        let (mut body, mut stages) = (Body::default(), FxHashMap::<TermId, usize>::default());
        for (term, uses) in self.reached(root, |_| false) {
            let operands = self.operands(term);
            let is_plain = match store.get(term) {
                Term::Pair(PairKind::Arrow | PairKind::Variable, ..) => {
                    operands.iter().all(|operand| body.plain.contains(operand))
                }
                _ => operands.is_empty() && !store.has(term, Flags::COMPUTES),
            };
            let mut stage = operands.iter().map(|operand| stages[operand]).max().unwrap_or(0);
            if is_plain {
                body.plain.insert(term);
            } else if uses > 1 && !operands.is_empty() {
                stage += 1;
                body.shared.insert(term, stage);
            }
            stages.insert(term, stage);
        }
        body
    }

    /// Writes the stages of a body, last first, and gives the right side of the case.
    fn staged(&mut self, spelling: &str, root: TermId, params: Variables) -> Covered<String> {
        let body = self.analyse(root);
        let last = body.shared.values().copied().max().unwrap_or(0);
        let mut order: Vec<TermId> = body.shared.keys().copied().collect();
        order.sort_unstable();
        let mut variables = params;
        variables.extend(order.into_iter().zip(1..).map(|(term, index)| (term, format!("$s'{index}"))));

        let mut right = bare(&self.render(Piece::Result(root), &variables, &body)?).to_owned();
        let start = self.text.len();
        for stage in (1..=last).rev() {
            let mut inputs = self.reached(root, |term| variables.contains_key(&term));
            inputs.retain(|term, _| variables.contains_key(term));
            let name = self.names.fresh(spelling);
            let domain = |term| if body.shared.contains_key(term) { "Result → " } else { "Term → " };
            let domains: String = inputs.keys().map(domain).collect();
            let left: String = inputs.keys().map(|term| format!(" {}", variables[term])).collect();
            self.line(format!("symbol {name} : {domains}Result;\nrule {name}{left} ↪ {right};"));

            variables.retain(|term, _| body.shared.get(term) != Some(&stage));
            right = name;
            for &term in inputs.keys() {
                let piece = if body.shared.contains_key(&term) { Piece::Result } else { Piece::Term };
                right += &format!(" {}", self.render(piece(term), &variables, &body)?);
            }
            require_small(self.text.len() - start)?;
        }
        Ok(right)
    }

    fn render(&mut self, root: Piece, variables: &Variables, body: &Body) -> Covered<String> {
        let (mut text, mut pending) = (String::new(), vec![root]);
        while let Some(piece) = pending.pop() {
            let (opening, rest) = match piece {
                Piece::Text(words) => (words.to_owned(), Vec::new()),
                Piece::Result(term) if body.plain.contains(&term) => {
                    ("(ok ".to_owned(), vec![Piece::Term(term), Piece::Text(")")])
                }
                Piece::Term(term) | Piece::Result(term) if variables.contains_key(&term) => {
                    (variables[&term].clone(), Vec::new())
                }
                Piece::Term(term) => self.constructed(term)?,
                Piece::Result(term) => self.computed(term)?,
            };
            text += &opening;
            pending.extend(rest.into_iter().rev());
            require_small(text.len())?;
        }
        Ok(text)
    }

    /// The top of a `Term`, and what follows it.
    fn constructed(&mut self, term: TermId) -> Covered<(String, Vec<Piece>)> {
        use Piece::{Term as Part, Text};
        let two = |opening: &str, a, b, closing| {
            (opening.to_owned(), vec![Part(a), Text(" "), Part(b), Text(closing)])
        };
        Ok(match self.env.eval.store.get(term) {
            Term::Symbol(_) => (self.symbol(term), Vec::new()),
            Term::Apply(f, a) => two("(app ", f, a, " _)"),
            Term::Apply2(f, a, b) => {
                let (opening, mut rest) = two("(app (app ", f, a, " _) ");
                rest.extend([Part(b), Text(" _)")]);
                (opening, rest)
            }
            Term::Pair(PairKind::Opaque, f, a) => two("(indexed ", f, a, " _)"),
            Term::Pair(PairKind::Arrow, a, b) => two("(arrow ", a, b, ")"),
            Term::Pair(PairKind::Variable, a, b) => two("(variable ", a, b, ")"),
            _ => match self.literal(term) {
                Some(literal) => (format!("({literal})"), Vec::new()),
                None => return uncovered("a type with parameters as a term"),
            },
        })
    }

    /// The top of a `Result`, and what follows it.
    fn computed(&mut self, term: TermId) -> Covered<(String, Vec<Piece>)> {
        let mut rest: Vec<Piece> =
            self.operands(term).into_iter().flat_map(|it| [Piece::Text(" "), Piece::Result(it)]).collect();
        let head = match (self.env.eval.as_call(term), self.env.eval.store.get(term)) {
            (Some((program, _)), _) => self.symbol(self.env.eval.program(program).symbol),
            (_, Term::Op(op, _)) => op.name().replace("::", "_"),
            (_, Term::Apply(..)) => "apply_to".to_owned(),
            (_, Term::Apply2(..)) => {
                rest.insert(4, Piece::Text(")"));
                "apply_to (apply_to".to_owned()
            }
            (_, Term::Pair(PairKind::Opaque, ..)) => "index_by".to_owned(),
            (_, Term::Pair(PairKind::Arrow, ..)) => "pair arrow".to_owned(),
            (_, Term::Pair(PairKind::Variable, ..)) => "pair variable".to_owned(),
            (_, Term::Pair(PairKind::Quote, ..)) => return uncovered("a type with parameters as a term"),
            // A program without its arguments.
            _ => return Ok(("stuck".to_owned(), Vec::new())),
        };
        rest.push(Piece::Text(")"));
        Ok((format!("({head}"), rest))
    }
}

pub(super) fn require_small(bytes: usize) -> Covered<()> {
    if bytes > MAX_BYTES { uncovered("a case or a type of more than a mebibyte") } else { Ok(()) }
}

/// An application without the parentheses around it.
fn bare(text: &str) -> &str {
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text)
}

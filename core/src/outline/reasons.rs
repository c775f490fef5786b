//! Says why an entry holds, in the words of the guide.

use eoscope_kernel::elab::RuleId;
use eoscope_kernel::term::{Literal, StepId, TermId};

use super::{Entry, Outline, Role};
use crate::explain::Explainer;
use crate::guide::{Part, Segment, Template};
use crate::print::Polynomial;
use crate::{Proof, TermText};

/// Lists in a reason are cut after this many items.
const MOST_ITEMS: usize = 8;
/// So many of the steps within an entry are looked at, for this many ways of rewriting.
const MOST_STEPS: usize = 400;
const MOST_WAYS: usize = 3;

fn joined(items: Vec<TermText>, separator: &str) -> TermText {
    let (mut text, count) = (TermText::default(), items.len());
    for (index, item) in items.iter().take(MOST_ITEMS).enumerate() {
        text.text += if index == 0 { "" } else { separator };
        text.append(item);
    }
    text.text.extend((count > MOST_ITEMS).then(|| format!("{separator}…")));
    text
}

fn number(position: usize) -> TermText {
    TermText::plain(format!("({})", position + 1))
}

impl Proof {
    pub(super) fn reason(&self, outline: &Outline, entry: &Entry) -> TermText {
        let step = entry.step;
        let words = match entry.role {
            Role::Assumption => {
                outline.sources.get(&step).map_or("given".to_owned(), |it| format!("given, {it}"))
            }
            Role::Supposition => "supposed".to_owned(),
            Role::Trusted => {
                let meaning = self
                    .report()
                    .trusted
                    .iter()
                    .find(|it| it.index == step)
                    .and_then(|it| it.meaning.as_ref());
                meaning.map_or("trusted".to_owned(), |meaning| format!("trusted: {meaning}"))
            }
            Role::Failed => {
                let failure = self.report().failures.iter().find(|it| it.index == Some(step));
                failure.map_or("not checked, because of an earlier failure".to_owned(), |failure| {
                    format!("fails: {}", failure.message)
                })
            }
            _ if entry.key.is_some() => String::new(),
            Role::Step => format!("by {}", self.rule(step).unwrap_or("an unknown rule")),
            Role::Conflict if entry.from.len() > 1 => "a contradiction".to_owned(),
            Role::Conjunct => "a part".to_owned(),
            Role::Resolution => "by cases".to_owned(),
            _ => self.rewriting(outline, step),
        };
        let (mut reason, mut named) = match entry.key.filter(|_| words.is_empty()) {
            Some(key) => self.explaining(|it| (it.key_reason(outline, key), it.named_entries(outline, key))),
            None => (TermText::plain(words), Vec::new()),
        };
        let absurdity =
            |sum: usize| self.explaining(|explainer| explainer.absurdity(self.steps.records[sum].conclusion));
        let last = entry
            .from
            .last()
            .filter(|&&last| entry.role == Role::Conflict && outline.role(last) == Role::Sum);
        if let Some((&last, absurdity)) = last.zip(last.and_then(|&last| absurdity(outline.step(last)))) {
            (reason, named) = (TermText::plain(format!("{} comes to {absurdity}", number(last))), vec![last]);
        } else if let Some(absurdity) =
            entry.key.filter(|&key| entry.role == Role::Sum && key != step).and_then(absurdity)
        {
            reason.text += &format!(", which comes to {absurdity}");
        }
        let unnamed: Vec<TermText> =
            entry.from.iter().filter(|it| !named.contains(it)).map(|&it| number(it)).collect();
        if !unnamed.is_empty() {
            reason.text += match entry.role {
                Role::Conjunct => " of ",
                _ if unnamed.len() == entry.from.len() => ", from ",
                _ => ", with ",
            };
            reason.append(&joined(unnamed, ", "));
        }
        reason
    }

    /// The ways in which the steps within an entry rewrite, as far as the guide has words for them.
    fn rewriting(&self, outline: &Outline, step: usize) -> String {
        let mut ways: Vec<String> = Vec::new();
        for step in self.cone(outline, step, MOST_STEPS) {
            let Some(rule) = self.steps.records[step].rule else { continue };
            let words = self.explaining(|explainer| {
                explainer.role_of(rule).filter(|role| role.0 == Part::Plumbing).map(|role| role.1.clone())
            });
            let way = words.and_then(|words| {
                words.filled(|hole| self.rule(step).filter(|_| hole == "rule").map(str::to_owned))
            });
            ways.extend(way.filter(|way| !way.is_empty() && !ways.contains(way)));
        }
        let more = if ways.len() > MOST_WAYS { ", …" } else { "" };
        ways.truncate(MOST_WAYS);
        if ways.is_empty() {
            "by substitution and logic".to_owned()
        } else {
            format!("by {}{more}", ways.join(", "))
        }
    }
}

impl<'a> Explainer<'a> {
    pub(super) fn role_of(&self, rule: RuleId) -> Option<&'a (Part, Template)> {
        let env = &self.printer.env;
        self.printer.style.guide.roles.get(&env.eval.store.names.text(env.rule(rule).name))
    }

    fn conclusion(&self, step: usize) -> TermId {
        self.steps.records[step].conclusion
    }

    /// Whether the formula holds when its left side is less, equal and greater; and its sides.
    fn comparison(&mut self, formula: TermId) -> Option<([bool; 3], [TermId; 2])> {
        let parts = self.printer.parts(formula.present()?);
        let name = self.printer.signature_name(parts.head)?;
        let relation = ['<', '=', '>'].map(|sign| name.contains(sign));
        ["<", "<=", "=", ">=", ">"].contains(&&*name).then_some((relation, parts.operands.try_into().ok()?))
    }

    /// For a premise of a sum: if it is a nearby comparison with both sides scaled, the factor and that comparison's
    /// step. Otherwise the premise itself.
    pub(super) fn summand(&mut self, premise: usize) -> (Option<TermId>, usize) {
        let mut scaled = || {
            let (relation, [left, right]) = self.comparison(self.conclusion(premise))?;
            let ([factor, left], [same, right]) =
                (self.printer.applied("*", left)?, self.printer.applied("*", right)?);
            self.printer.env.eval.store.category(factor).filter(|_| factor == same)?;
            let is_flipped = self.printer.magnitude(factor).is_some();
            let relation = if is_flipped { [relation[2], relation[1], relation[0]] } else { relation };
            let parents =
                |step: usize| self.steps.premises(StepId(step as u32)).iter().take(2).map(|&it| it as usize);
            let nearby: Vec<usize> =
                parents(premise).flat_map(|parent| parents(parent).chain([parent])).collect();
            let is_unscaled =
                |&step: &usize| self.comparison(self.conclusion(step)) == Some((relation, [left, right]));
            Some((Some(factor), nearby.into_iter().find(is_unscaled)?))
        };
        scaled().unwrap_or((None, premise))
    }

    fn key_reason(&mut self, outline: &Outline, key: usize) -> TermText {
        let Some(rule) = self.steps.records[key].rule else { return TermText::default() };
        let rule_name = self.name(self.printer.env.rule(rule).name);
        let mut reason = TermText::default();
        for segment in self.role_of(rule).iter().flat_map(|role| &role.1.0) {
            let filled = match segment {
                Segment::Text(text) => Some(TermText::plain(text)),
                Segment::Hole(hole, _) if hole == "rule" => Some(TermText::plain(&rule_name)),
                Segment::Hole(hole, _) => self.hole(outline, key, hole),
            };
            match filled {
                Some(text) => reason.append(&text),
                None => return TermText::plain(format!("by {rule_name}")),
            }
        }
        if reason.text.is_empty() { TermText::plain(format!("by {rule_name}")) } else { reason }
    }

    /// The entries that the reason of this step names: the summands of a sum.
    fn named_entries(&mut self, outline: &Outline, key: usize) -> Vec<usize> {
        let role = self.steps.records[key].rule.and_then(|rule| self.role_of(rule));
        let count =
            if role.is_some_and(|role| role.1.holes().any(|hole| hole == "sum")) { MOST_ITEMS } else { 0 };
        let premises = self.steps.premises(StepId(key as u32)).iter().take(count);
        premises.filter_map(|&premise| outline.position(self.summand(premise as usize).1)).collect()
    }

    fn hole(&mut self, outline: &Outline, key: usize, hole: &str) -> Option<TermText> {
        let id = StepId(key as u32);
        let (premises, arguments) = (self.steps.premises(id), self.steps.arguments(id));
        let premises = premises.iter().take(MOST_ITEMS + 1).map(|&premise| premise as usize);
        match hole {
            "sum" => {
                let mut sum = TermText::default();
                premises
                    .clone()
                    .take(MOST_ITEMS)
                    .for_each(|premise| self.add_summand(outline, premise, &mut sum));
                sum.text.extend((premises.len() > MOST_ITEMS).then_some(" + …"));
                Some(sum)
            }
            "chain" => {
                let links: Option<Vec<[TermId; 2]>> =
                    premises.map(|it| self.printer.applied("=", self.conclusion(it))).collect();
                let links = links?;
                let terms = [links.first()?[0]].into_iter().chain(links.iter().map(|link| link[1]));
                Some(joined(terms.map(|term| self.printer.operand(term, 32)).collect(), " = "))
            }
            "instance" => {
                let binder = self.conclusion(premises.min()?);
                let list = *self.printer.parts(binder).operands.first()?;
                let pairs = self
                    .printer
                    .parts(list)
                    .operands
                    .into_iter()
                    .zip(self.printer.parts(*arguments.first()?).operands);
                let pair = |(variable, value)| {
                    joined(vec![self.printer.brief(variable), self.printer.print(value, 32, &[])], " := ")
                };
                Some(joined(pairs.take(MOST_ITEMS + 1).map(pair).collect(), ", "))
            }
            _ => Some(self.printer.print(
                *arguments.get(hole.parse::<usize>().ok()?.checked_sub(1)?)?,
                40,
                &[],
            )),
        }
    }

    /// Adds `− 1/3×(2)`, or the same with the comparison in place of the number of its entry.
    fn add_summand(&mut self, outline: &Outline, premise: usize, text: &mut TermText) {
        let (factor, step) = self.summand(premise);
        let magnitude = factor.and_then(|factor| self.printer.magnitude(factor));
        text.text += match (text.text.is_empty(), magnitude) {
            (true, None) => "",
            (true, Some(_)) => "−",
            (false, None) => " + ",
            (false, Some(_)) => " − ",
        };
        let factor = magnitude.or(factor).map(|factor| self.printer.print(factor, 24, &[]));
        if let Some(factor) = factor.filter(|factor| factor.text != "1") {
            text.append(&factor);
            text.text.push('×');
        }
        match outline.position(step) {
            Some(position) => text.append(&number(position)),
            None => {
                text.text.push('[');
                text.append(&self.printer.print(self.conclusion(step), 40, &[]));
                text.text.push(']');
            }
        }
    }

    /// A false comparison of two numbers, if that is what `comparison` is with its sides multiplied out.
    fn absurdity(&mut self, comparison: TermId) -> Option<String> {
        let (relation, sides) = self.comparison(comparison)?;
        let [left, right, difference] = self.printer.polynomials(sides)?;
        let order = difference.constant()?.numerator.cmp(&0.into());
        (!relation[(order as i8 + 1) as usize]).then_some(())?;
        let head = self.printer.env.eval.store.head(comparison);
        let mut number =
            |side: Polynomial| Some(self.printer.env.eval.store.literal(Literal::Rational(side.constant()?)));
        let sides = [number(left)?, number(right)?];
        let plain = self.printer.env.eval.store.apply_all(head, &sides);
        Some(self.printer.brief(plain).text)
    }
}

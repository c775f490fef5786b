//! The wording of every fault: what was expected, what was found, and what to try.

use eoscope_kernel::check::{StepKind, StepRecord};
use eoscope_kernel::eval::Substitution;
use eoscope_kernel::fault::{Fault, IllTyped, Listed};
use eoscope_kernel::limits::{Limit, MAX_INCLUDE_DEPTH, MAX_NESTING};
use eoscope_kernel::syntax::{FileId, Span, SyntaxFault};
use eoscope_kernel::term::{NameId, StepId, TermId};

use super::formats::other_format;
use super::step::Retraced;
use super::wording::Snag;
use super::{Diagnosis, Explainer, Explanation, FailureKind as Kind, Note, counted, phrases};
use crate::Notation;

const PROBLEM_COMMANDS: [&str; 5] = ["set-logic", "set-info", "assert", "declare-fun", "check-sat"];

impl Explainer<'_> {
    pub fn diagnose(&mut self, fault: &Fault, span: Span, step: Option<StepId>) -> Diagnosis {
        // Any other fault is in how something is written, so it is shown as it is written.
        let is_of_meaning = matches!(
            fault,
            Fault::RuleFails
                | Fault::WrongConclusion { .. }
                | Fault::Eigenvariable { .. }
                | Fault::NotAsserted { .. }
        );
        let chosen = self.printer.notation;
        self.printer.notation = if is_of_meaning { chosen } else { Notation::Exact };
        let mut diagnosis = self.worded(fault, span, step);
        self.add_legend(&mut diagnosis.explanation);
        self.printer.notation = chosen;
        diagnosis
    }

    fn worded(&mut self, fault: &Fault, span: Span, step: Option<StepId>) -> Diagnosis {
        let mut explanation = step.map(|step| self.about_rule(step)).unwrap_or_default();
        let rule = step
            .and_then(|step| self.steps.get(step).rule)
            .map(|rule| self.name(self.printer.env.rule(rule).name));
        let rule = rule.unwrap_or_default();
        let out = &mut explanation;
        let (kind, message) = match *fault {
            Fault::Syntax(fault) => (Kind::Syntax, syntax_message(fault).to_owned()),
            Fault::Expected(what) if span.start == span.end => {
                let what = phrases::expected(what);
                (Kind::Syntax, format!("expected {what}, but the input ends here: is it cut short?"))
            }
            Fault::Expected(what) => {
                let what = phrases::expected(what);
                (Kind::Syntax, format!("expected {what}, found `{}`", self.excerpt(span)))
            }
            Fault::UnknownCommand if PROBLEM_COMMANDS.contains(&self.excerpt(span).as_str()) => (
                Kind::NotAProof,
                "this command belongs to an SMT-LIB problem: to get a proof, run `cvc5 --dump-proofs` on it"
                    .to_owned(),
            ),
            Fault::UnknownCommand => {
                (Kind::Syntax, format!("`{}` is not a command here", self.excerpt(span)))
            }
            Fault::NotAProof(what) => (Kind::NotAProof, what.to_owned()),
            Fault::UnknownSymbol(name) => {
                (Kind::UnknownSymbol, format!("`{}` is not declared", self.name(name)))
            }
            Fault::UnknownRule(name) => {
                (Kind::UnknownRule, format!("the signature has no rule `{}`", self.name(name)))
            }
            Fault::UnknownStep(name) => self.unknown_step(name, step, out),
            Fault::NotATerm(name) => (Kind::Syntax, format!("`{}` is not a term", self.name(name))),
            Fault::Arity { name, expected, at_least, found } => {
                let expected =
                    format!("{}{}", if at_least { "at least " } else { "" }, counted(expected, "argument"));
                (Kind::Arity, format!("`{}` takes {expected}, but is given {found}", self.name(name)))
            }
            Fault::Count { what, expected, found } => {
                let what = if what == Listed::Premises { "premise" } else { "argument" };
                (Kind::Arity, format!("`{rule}` takes {}, but is given {found}", counted(expected, what)))
            }
            Fault::NoNil(operator) => (
                Kind::Arity,
                format!(
                    "`{}` is given nothing to join, and has no fixed nil terminator",
                    self.printer.brief(operator)
                ),
            ),
            Fault::IllTyped(fault) => (Kind::IllTyped, self.ill_typed(fault, out)),
            Fault::WrongType { term, expected, found } => {
                out.facts.push(self.fact("term", term));
                out.facts.extend(self.diff(["expected type", "found type"], [expected, found]));
                let [term, expected, found] = [term, expected, found].map(|term| self.printer.brief(term));
                (Kind::IllTyped, format!("`{term}` has type `{found}`, but must have type `{expected}`"))
            }
            Fault::Unfit { term, place, flaw, within } => {
                (Kind::IllTyped, self.unfit(term, place, flaw, within, out))
            }
            Fault::NoSuchInstance { symbol, ty } => (
                Kind::IllTyped,
                format!("no `{}` has the type `{}`", self.printer.brief(symbol), self.printer.brief(ty)),
            ),
            Fault::Stuck(term) => match self.stuck_term(term, out.clone()) {
                Some(diagnosis) => return diagnosis,
                None => (Kind::Stuck, format!("`{}` does not evaluate", self.printer.brief(term))),
            },
            Fault::NotEqual { term, expected } => {
                out.facts = self.diff(["defined as", "must be"], [term, expected]);
                (
                    Kind::Requirement,
                    format!("`{}` is not `{}`", self.printer.brief(term), self.printer.brief(expected)),
                )
            }
            Fault::Declaration(reason, None) => (Kind::Declaration, phrases::malformed(reason).to_owned()),
            Fault::Declaration(reason, Some(term)) => {
                (Kind::Declaration, format!("{}: `{}`", phrases::malformed(reason), self.printer.brief(term)))
            }
            Fault::LiteralsRetyped { category, ty: TermId::UNDECLARED } => (
                Kind::Declaration,
                format!("{} literals were used before they were given a type", category.name()),
            ),
            Fault::LiteralsRetyped { category, ty } => (
                Kind::Declaration,
                format!("{} literals already have the type `{}`", category.name(), self.printer.brief(ty)),
            ),
            Fault::Include { ref path, ref reason } => {
                (Kind::Include, format!("cannot read `{path}`: {reason}"))
            }
            Fault::Sealed(what) => {
                let what = phrases::change(what);
                advise(
                    out,
                    "to use rules of your own, put them in a signature file and load that before the proof",
                );
                (
                    Kind::Forbidden,
                    format!("this proof is checked against a fixed signature, so it cannot {what}"),
                )
            }
            Fault::UnsupportedCommand => (
                Kind::Unsupported,
                format!("the command `{}` of a problem is not supported", self.excerpt(span)),
            ),
            Fault::ReferenceOfSignature => (
                Kind::Unsupported,
                "a reference in a signature file serves one proof, of the first query: give `--reference`"
                    .to_owned(),
            ),
            Fault::SecondReference => (Kind::Unsupported, "a second reference is not supported".to_owned()),
            Fault::LateReference => {
                (Kind::Unsupported, "a reference after a step or an assumption is not supported".to_owned())
            }
            Fault::Scope(what) => {
                if let Some(assumption) = step.and_then(|step| self.innermost_assumption(step)) {
                    self.assumption_note("the innermost local assumption", assumption, out);
                }
                (Kind::Scope, phrases::misplaced(what).to_owned())
            }
            Fault::OpenScope(name) => {
                step.into_iter().for_each(|assumption| self.assumption_note("assumed here", assumption, out));
                out.notes.clear();
                (Kind::Scope, format!("no `step-pop` discharges the local assumption `{}`", self.name(name)))
            }
            Fault::NoConclusion => {
                (Kind::Conclusion, format!("a step of `{rule}` must state its conclusion"))
            }
            Fault::WrongConclusion { stated, derived } => {
                *out = step.map(|step| self.retraced(step)).unwrap_or_default();
                out.facts = self.diff(["stated", "derived"], [stated, derived]);
                let snag =
                    Snag { suspects: vec![self.first_difference([derived, stated])[0]], ..Snag::default() };
                let [stated, derived] = self.contrasted([stated, derived]);
                let message = format!("`{rule}` concludes `{derived}`, not `{stated}`");
                let mut diagnosis = Diagnosis { kind: Kind::Conclusion, message, explanation };
                step.into_iter().for_each(|step| self.reword(step, &mut diagnosis, snag.clone()));
                return diagnosis;
            }
            Fault::RuleFails => match step.map(|step| (step, self.retrace(step))) {
                Some((step, Ok(Retraced::Fails(failed)))) => {
                    let (mut diagnosis, snag) = *failed;
                    self.reword(step, &mut diagnosis, snag);
                    return diagnosis;
                }
                _ => (
                    Kind::Stuck,
                    format!(
                        "the conclusion of `{rule}` does not evaluate, and finding the cause reached a limit"
                    ),
                ),
            },
            Fault::Eigenvariable { variable, assumption } => {
                self.assumption_note("assumed here", assumption, out);
                let (variable, assumption) =
                    (self.printer.brief(variable), self.name(self.steps.get(assumption).name));
                (
                    Kind::Scope,
                    format!(
                        "`{rule}` generalises over `{variable}`, which is free in the open assumption `{assumption}`"
                    ),
                )
            }
            Fault::NotAsserted { formula, compared } => {
                (Kind::Assumption, self.not_asserted(formula, compared, out))
            }
            Fault::Codatatypes => (
                Kind::Requirement,
                format!("`{rule}` holds only for finite values, but the problem has codatatypes"),
            ),
            Fault::UnsupportedOption => (
                Kind::Unsupported,
                format!(
                    "the option `{}` would change what the problem says, and is not supported here",
                    self.excerpt(span)
                ),
            ),
            Fault::UnknownLogic => {
                (Kind::Unsupported, format!("`{}` is not a logic of SMT-LIB or cvc5", self.excerpt(span)))
            }
            Fault::ReadDifferently(name) => (
                Kind::Unsupported,
                format!(
                    "the standard and cvc5 read `{}` differently here: rename the problem's own",
                    self.name(name)
                ),
            ),
            Fault::Ambiguous(name) => (
                Kind::IllTyped,
                format!(
                    "not exactly one `{}` fits here: check the sorts, or give one with `as`",
                    self.name(name)
                ),
            ),
            Fault::Indices(name) => (
                Kind::Unsupported,
                format!("`{}` is not supported with these indices and operands", self.name(name)),
            ),
            Fault::Unread(name) => {
                (Kind::Unsupported, format!("the declaration of `{}` is not supported", self.name(name)))
            }
            Fault::Conflict { theirs, ty } => (Kind::Conflict, self.conflict(theirs, ty, out)),
            Fault::NoSuchQuery { answer, queries } => (
                Kind::Assumption,
                format!(
                    "this is answer {answer} of the solver, but the problem has only {queries} `check-sat`"
                ),
            ),
            Fault::NoRefutation { last_step: true } => {
                (Kind::NoRefutation, "the last step does not prove `false` outside every scope".to_owned())
            }
            Fault::NoRefutation { last_step: false } => (
                Kind::NoRefutation,
                "the proof claims `unsat`, but never reaches `false` outside every scope".to_owned(),
            ),
            Fault::Limit(limit) => (Kind::Limit, self.limit_message(limit)),
            Fault::Blocked => (Kind::UnknownSymbol, "this needs something that failed earlier".to_owned()),
        };
        let is_unreadable =
            matches!(kind, Kind::Syntax | Kind::UnknownSymbol | Kind::UnknownRule | Kind::NotAProof);
        match is_unreadable.then(|| other_format(self.sources[span.file.0 as usize].bytes())).flatten() {
            Some(message) if span.file == FileId::MAIN => Diagnosis {
                kind: Kind::NotAProof,
                message: message.to_owned(),
                explanation: Explanation::default(),
            },
            _ => Diagnosis { kind, message, explanation },
        }
    }

    fn excerpt(&self, span: Span) -> String {
        let bytes = &self.sources[span.file.0 as usize].bytes()[span.start as usize..span.end as usize];
        let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(60)]);
        format!("{shown}{}", if bytes.len() > 60 { "…" } else { "" })
    }

    fn stuck_term(&mut self, term: TermId, explanation: Explanation) -> Option<Diagnosis> {
        let mut results = Substitution::default();
        let result = self.printer.env.eval.substitute(term, &mut results).ok()?;
        let is_stuck = self.printer.env.eval.store.is_stuck(result);
        let (mut diagnosis, snag) = is_stuck.then(|| self.stuck(term, results, explanation).ok())??;
        let message = self.guided(&snag, None);
        diagnosis.explanation.detail =
            message.map(|message| std::mem::replace(&mut diagnosis.message, message));
        Some(diagnosis)
    }

    fn ill_typed(&mut self, fault: IllTyped, out: &mut Explanation) -> String {
        match fault {
            IllTyped::NotAFunction { term, function_type } => {
                out.facts =
                    vec![self.fact("term", term), self.fact("type of what is applied", function_type)];
                let [term, ty] = [term, function_type].map(|term| self.printer.brief(term));
                format!("`{term}` has too many arguments: it applies something of type `{ty}`")
            }
            IllTyped::Argument { term, argument, expected, found } => {
                out.facts = vec![self.fact("term", term), self.fact("argument", argument)];
                out.facts.extend(self.diff(["expected type", "found type"], [expected, found]));
                if found == TermId::UNDECLARED {
                    advise(out, "a literal has a type only after `declare-consts` for its category");
                }
                let [term, argument, expected, found] =
                    [term, argument, expected, found].map(|it| self.printer.brief(it));
                format!("in `{term}`, `{argument}` has type `{found}`, but must have type `{expected}`")
            }
            IllTyped::Stuck { term, ty } => {
                let cause = self.stuck_term(ty, out.clone()).map(|diagnosis| {
                    *out = diagnosis.explanation;
                    format!(": {}", diagnosis.message)
                });
                out.facts.splice(0..0, [self.fact("term", term), self.fact("its type rule", ty)]);
                format!("`{}` breaks its type rule{}", self.printer.brief(term), cause.unwrap_or_default())
            }
        }
    }

    fn unknown_step(&mut self, name: NameId, user: Option<StepId>, out: &mut Explanation) -> (Kind, String) {
        let closer =
            user.and_then(|user| self.out_of_scope(name, user)).map(|(_, closer)| self.steps.get(closer));
        let Some((assumption, closer)) = closer.and_then(|closer| Some((closer.discharges?, closer.span)))
        else {
            return (
                Kind::UnknownPremise,
                format!("no step before this one is called `{}`", self.name(name)),
            );
        };
        self.assumption_note("assumed here", assumption, out);
        out.notes.push(Note { text: "discharged here".to_owned(), location: Some(self.locate(closer)) });
        let (name, assumption) = (self.name(name), self.name(self.steps.get(assumption).name));
        (
            Kind::Scope,
            format!(
                "`{name}` holds only under the local assumption `{assumption}`, which has been discharged"
            ),
        )
    }

    /// The last step of this name before `user`, and the `step-pop` that ended its scope.
    pub fn out_of_scope(&self, name: NameId, user: StepId) -> Option<(StepId, StepId)> {
        let records = &self.steps.records[..user.0 as usize];
        let at = records.iter().rposition(|step| step.name == name)?;
        let closer = (at..records.len()).find(|&later| records[later].depth < records[at].depth)?;
        Some((StepId(at as u32), StepId(closer as u32)))
    }

    fn innermost_assumption(&self, id: StepId) -> Option<StepId> {
        let step = self.steps.get(id);
        let opens = |other: &StepRecord| other.kind == StepKind::AssumePush && other.depth == step.depth;
        let before = &self.steps.records[..id.0 as usize];
        step.discharges.or_else(|| before.iter().rposition(opens).map(|at| StepId(at as u32)))
    }

    fn limit_message(&self, limit: Limit) -> String {
        let limits = self.printer.env.eval.limits();
        match limit {
            Limit::Work => format!("reached the work limit of {} units for one command", limits.work),
            Limit::Memory => {
                format!("reached the memory limit of {} MiB", limits.memory >> 20)
            }
            Limit::NumberBits => format!("reached the limit of {} bits for one number", limits.number_bits),
            Limit::IncludeDepth => {
                format!("reached the include depth limit of {}", limits.include_depth.min(MAX_INCLUDE_DEPTH))
            }
            Limit::Unpacked => {
                format!("reached the limit of {} MiB for what one file unpacks to", limits.unpacked >> 20)
            }
            Limit::Nesting => {
                format!("reached the limit of {MAX_NESTING} type rules and programs that wait for each other")
            }
            Limit::Capacity => "reached the limit of 4 GiB for one file, or of 2^30 terms".to_owned(),
        }
    }
}

fn advise(explanation: &mut Explanation, text: &str) {
    explanation.notes.push(Note { text: text.to_owned(), location: None });
}

fn syntax_message(fault: SyntaxFault) -> &'static str {
    match fault {
        SyntaxFault::StrayByte => "this character can stand only in a comment or between bars",
        SyntaxFault::ColourCode => {
            "this is a terminal's colour code: save the output with colours turned off"
        }
        SyntaxFault::UnclosedString => "this string is never closed",
        SyntaxFault::UnclosedSymbol => "this quoted symbol is never closed",
        SyntaxFault::MalformedNumber => "this is not a number, and a symbol cannot begin with a digit",
        SyntaxFault::MalformedBits => "expected `#b` and binary digits, or `#x` and hexadecimal digits",
        SyntaxFault::ControlInSymbol => "a quoted symbol cannot hold a control character",
        SyntaxFault::ReturnInComment => {
            "this comment has a bare CR, where the standard ends it and cvc5 does not: end its lines with LF"
        }
        SyntaxFault::EmptyKeyword => "expected a keyword after `:`",
        SyntaxFault::ZeroDenominator => "a rational cannot have the denominator zero",
        SyntaxFault::UnescapedCharacter => {
            "a string holds only printable ASCII: write any other character as `\\u{...}`"
        }
    }
}

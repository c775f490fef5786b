//! `signature.lp`: constants as symbols, programs and type rules as rewrite rules, and the rules of the
//! calculus as symbols over `Proof`.

use eoscope_kernel::elab::{Premises, RuleId};
use eoscope_kernel::term::{Category, Flags, PairKind, ProgramId, Store, Sugar, Term, TermId};

use super::cases::{function_type, require_small};
use super::names::binary;
use super::needs::{LITERALS, Needs};
use super::{Blamed, Covered, REQUIRE_PRELUDE, Writer, blame, uncovered};

/// The ranks below this are the prelude's.
const FIRST_RANK: usize = 7;

/// Whether a domain is a parameter that none of `others` mentions, so that an argument of any type fits.
pub(super) fn takes_anything(store: &Store, domain: TermId, others: &[TermId]) -> bool {
    matches!(store.get(domain), Term::Param(_)) && !store.params(others).contains(&domain)
}

impl Writer<'_> {
    pub fn signature(&mut self, needs: &Needs) -> Blamed<String> {
        self.line(format!("// The part of the signature that the proof needs.\n\n{REQUIRE_PRELUDE};"));
        let constants = || needs.constants.iter().filter(|(constant, _)| !needs.is_declaration(**constant));

        self.section("Constants");
        for (&constant, _) in constants() {
            let name = self.symbol(constant);
            self.line(format!("constant symbol {name} : Term;"));
        }
        // A rule keeps its own name. The program that computes its conclusion comes second.
        for &rule in needs.rules.keys() {
            let name = self.names.fresh(&self.spelling(self.env.rule(rule).name));
            self.names.rules.insert(rule, name);
        }

        self.section("Programs, and what the rules compute");
        let mut programs: Vec<_> = needs.programs.iter().collect();
        programs.sort_unstable_by_key(|(program, _)| program.0);
        for &(&program, _) in &programs {
            let (name, arity) = (self.program_name(program), self.env.eval.program(program).arity);
            self.line(format!("sequential symbol {name} : {};", function_type(arity)));
        }
        self.line("");
        for (&program, &step) in programs {
            blame(self.program(program, needs), step)?;
        }

        self.section("Types");
        for (category, name) in LITERALS {
            if category != Category::String || needs.has_strings {
                blame(self.literal_typing(category, name), None)?;
            }
        }
        for (&constant, &step) in constants() {
            blame(self.typing(constant), step)?;
        }

        self.section("Attributes");
        // Rules that overlap go into one command, or Lambdapi warns of them.
        let mut rules = Vec::new();
        for (&constant, &step) in constants() {
            rules.extend(blame(self.attribute(constant), step)?);
        }
        rules.extend(["terminator _ ↪ none", "binder _ ↪ stuck"].map(str::to_owned));
        self.line(format!("rule {};", rules.join("\nwith ")));
        self.ranks(needs, false);

        self.section("Rules");
        for (&rule, &step) in &needs.rules {
            blame(self.rule(rule), step)?;
        }
        Ok(std::mem::take(&mut self.text))
    }

    /// Gives either the declarations or the other constants their places in the order of `eo::cmp`.
    pub fn ranks(&mut self, needs: &Needs, of_declarations: bool) {
        for (&constant, rank) in needs.constants.keys().zip(FIRST_RANK..) {
            if needs.compares && needs.is_declaration(constant) == of_declarations {
                let name = self.symbol(constant);
                self.line(format!("rule rank {name} ↪ {};", binary(&rank.into())));
            }
        }
    }

    fn program_name(&mut self, program: ProgramId) -> String {
        self.symbol(self.env.eval.program(program).symbol)
    }

    fn program(&mut self, id: ProgramId, needs: &Needs) -> Covered<()> {
        let program = self.env.eval.program(id);
        let (spelling, arity) = (self.spelling_of(program.symbol), program.arity);
        let cases = program.cases.clone().unwrap_or_default();
        let kept = cases.iter().enumerate().filter(|&(index, _)| needs.cases.contains(&(id, index)));
        let kept: Vec<_> = kept.map(|(_, case)| (&case.patterns[..], case.body)).collect();
        let name = self.program_name(id);
        self.rules((&name, &spelling), arity, &kept)
    }

    fn literal_typing(&mut self, category: Category, name: &str) -> Covered<()> {
        let rule = match self.env.eval.literal_rule(category) {
            None => "_ ↪ Generic".to_owned(),
            Some(ty) if self.env.eval.store.is_ground(ty) => format!("_ ↪ {}", self.ground_typing(name, ty)?),
            Some(ty) => format!("$x ↪ concrete ({} (ok $x))", self.function(name, &[TermId::SELF], ty)?),
        };
        self.line(format!("rule {name}_typing {rule};"));
        Ok(())
    }

    fn ground_typing(&mut self, spelling: &str, ty: TermId) -> Covered<String> {
        Ok(match self.plain(ty)? {
            Some(plain) => format!("Has {plain}"),
            None => format!("concrete {}", self.function(spelling, &[], ty)?),
        })
    }

    fn typing(&mut self, constant: TermId) -> Covered<()> {
        let (name, spelling) = (self.symbol(constant), self.spelling_of(constant));
        let ty = self.env.eval.store.known_type(constant).unwrap_or(TermId::UNDECLARED);
        if self.env.eval.store.is_ground(ty) {
            let typing = self.ground_typing(&spelling, ty)?;
            self.line(format!("rule typing {name} ↪ {typing};"));
            return Ok(());
        }
        self.line(format!("rule typing {name} ↪ Generic;"));
        self.instances(&name, &spelling, ty)
    }

    /// Writes a type rule for each number of arguments, up to the first that binds all parameters of `ty`.
    fn instances(&mut self, name: &str, spelling: &str, mut ty: TermId) -> Covered<()> {
        let (mut patterns, mut inputs, mut is_used) = (Vec::new(), String::new(), Vec::new());
        let start = self.text.len();
        while let Term::Pair(PairKind::Arrow, domain, range) = self.env.eval.store.get(ty) {
            require_small(self.text.len() - start)?;
            let store = &mut self.env.eval.store;
            if store.has(domain, Flags::COMPUTES) {
                return uncovered("a polymorphic type with a domain that computes");
            }
            let (argument, (quoted, expected)) = (is_used.len() + 1, store.domain_parts(domain));
            let is_free = takes_anything(store, domain, &[&patterns[..], &[range]].concat());
            is_used.push(!is_free);
            if !is_free {
                patterns.extend([expected].into_iter().chain(quoted));
                inputs += &format!(" (matched_type (typing $x{argument}))");
                inputs.extend(quoted.map(|_| format!(" (ok $x{argument})")));
            }
            let is_ground = store.unbound_param(range, &patterns).is_none();
            let (outcome, body) =
                if is_ground { ("concrete", range) } else { ("still_generic", TermId::TRUE) };
            let function = self.function(spelling, &patterns, body)?;
            let cell = |(&is_used, at): (&bool, usize)| match is_used {
                true => format!("(cons $x{at} "),
                false => "(cons _ ".to_owned(),
            };
            let arguments =
                is_used.iter().zip(1..).map(cell).collect::<String>() + "nil" + &")".repeat(argument);
            self.line(format!("rule instance {name} {arguments} ↪ {outcome} ({function}{inputs});\n"));
            if is_ground {
                return Ok(());
            }
            ty = range;
        }
        uncovered("a type that its arguments do not determine")
    }

    /// The rewrite rule for an attribute that matters after elaboration.
    fn attribute(&mut self, constant: TermId) -> Covered<Option<String>> {
        let (name, spelling) = (self.symbol(constant), self.spelling_of(constant));
        let rule = match self.env.eval.store.sugar(constant) {
            Sugar::Binder(list) => format!("binder {name} ↪ {}", self.ground_result(&spelling, list)?),
            Sugar::List { nil, .. } if self.env.eval.store.is_ground(nil) => {
                format!("terminator {name} ↪ fixed ({})", self.ground_result(&spelling, nil)?)
            }
            Sugar::List { nil, .. } => {
                let store = &self.env.eval.store;
                let (domains, _) = store.domains(store.known_type(constant).unwrap_or(constant));
                let &[element, list, ..] = &domains[..] else {
                    return uncovered("a nil terminator for an operator that is not binary");
                };
                let of_element = self.terminator(&spelling, element, nil)?;
                let of_list =
                    if list == element { of_element.clone() } else { self.terminator(&spelling, list, nil)? };
                format!("terminator {name} ↪ dependent {of_element} {of_list}")
            }
            _ => return Ok(None),
        };
        Ok(Some(rule))
    }

    fn ground_result(&mut self, spelling: &str, term: TermId) -> Covered<String> {
        match self.plain(term)? {
            Some(plain) => Ok(format!("ok {plain}")),
            None => self.function(spelling, &[], term),
        }
    }

    /// The program from a type that matches `domain` to the nil terminator.
    fn terminator(&mut self, spelling: &str, domain: TermId, nil: TermId) -> Covered<String> {
        let store = &mut self.env.eval.store;
        if store.has(domain, Flags::COMPUTES) || store.unbound_param(nil, &[domain]).is_some() {
            return uncovered("a nil terminator that the type of an argument does not determine");
        }
        self.function(spelling, &[domain], nil)
    }

    /// A rule takes the terms of a step, then its proofs. One marked `:sorry` is only a family of types, from
    /// which each of its steps takes an axiom.
    fn rule(&mut self, id: RuleId) -> Covered<()> {
        let rule = self.env.rule(id).clone();
        let (mut params, mut inputs, mut premises) = (String::new(), String::new(), String::new());
        if rule.eigenvariables.is_some() {
            params += " (assumptions : Terms)";
        }
        let mut take = |name: &str, ty: &str, input: &str| {
            params += &format!(" ({name} : {ty})");
            inputs += &format!(" ({input})");
        };
        if rule.assumption.is_some() {
            take("A", "Term", "formula (ok A)");
        }
        let derived = match rule.premises {
            Premises::Each(ref patterns) => {
                for name in (1..=patterns.len()).map(|index| format!("F{index}")) {
                    take(&name, "Term", &format!("formula (ok {name})"));
                    premises += &match rule.assumption {
                        Some(_) => format!("(Proof A → Proof {name}) → "),
                        None => format!("Proof {name} → "),
                    };
                }
                "Derived"
            }
            Premises::List { operator, .. } => {
                let Sugar::List { collapses: false, .. } = self.env.eval.store.sugar(operator) else {
                    return uncovered("`:premise-list` with an operator that is not `:right-assoc-nil`");
                };
                take("Fs", "Terms", &format!("joined {} Fs", self.symbol(operator)));
                if rule.assumption.is_some() { "GivenUnder A Fs" } else { "Given Fs" }
            }
        };
        for name in (1..=rule.arguments.len()).map(|index| format!("x{index}")) {
            take(&name, "Term", &format!("argument {name}"));
        }
        if rule.is_explicit {
            take("G", "Term", "formula (ok G)");
        }
        let mut conclusion = format!("formula ({}{inputs})", self.program_name(rule.program));
        if let Some(program) = rule.eigenvariables {
            let (list, program) = (self.symbol(TermId::LIST_CONS), self.program_name(program));
            conclusion = format!("generalising assumptions {list} ({program}{inputs})\n    ({conclusion})");
        }
        let (name, ty) = (&self.names.rules[&id], format!("{premises}{derived} ({conclusion})"));
        self.line(match rule.is_sorry {
            true => format!("symbol {name}{params} : TYPE ≔\n  {ty};"),
            false => format!("constant symbol {name}{params} :\n  {ty};"),
        });
        Ok(())
    }
}

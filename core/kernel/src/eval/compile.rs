//! Compiles a program's cases to [`Test`]s and [`Instruction`]s, in time linear in their DAG.
//!
//! `eo::ite` and `eo::requires` become jumps, so a branch that is not taken costs nothing. A subterm
//! that occurs twice is computed at most once per call, when it is first needed.

use rustc_hash::FxHashMap;

use super::code::{Address, Code, Compiled, CompiledCase, Index, Instruction, Operand, Slot, Test, key};
use super::{Case, Evaluator};
use crate::term::{Op, PairKind, ProgramId, Term, TermId};

/// With no more cases than this, trying them in turn is faster than an index.
const FEW_CASES: usize = 5;
/// A case without a key is listed under every key. Beyond this many entries there is no index.
const MAX_INDEX: usize = 1 << 16;
/// A call is compiled in tail position at most so often, so that the code stays linear in the program.
const MAX_TAIL_COPIES: u32 = 16;
/// A large program counts for more work: one unit for this many subterms or cases to try.
const SLOTS_PER_UNIT: u64 = 8;

impl Evaluator {
    #[cold]
    pub(super) fn compile(&mut self, id: ProgramId) {
        let mut code = std::mem::take(&mut self.code);
        let program = self.program(id);
        let cases = program.cases.as_deref().unwrap_or_default();
        let mut compiled = Compiled {
            frame_size: program.arity,
            cost: 0,
            branches: self.plain_calls,
            cases: Vec::new(),
            index: None,
        };
        for case in cases {
            let mut compiler = Compiler::new(self, &mut code, program.arity);
            compiled.cases.push(compiler.case(case));
            compiled.frame_size = compiled.frame_size.max(compiler.next_slot as usize);
            compiled.branches |= compiler.calls > 1;
        }
        if cases.len() > FEW_CASES {
            self.add_index(&mut compiled, cases, program.arity);
        }
        // A call may try every case of a list, and each as far as its last test.
        let weight = |case: &CompiledCase| 1 + (case.tests.1 - case.tests.0) as usize / 8;
        let longest = compiled
            .index
            .iter()
            .flat_map(|index| index.cases.values())
            .chain([&compiled.cases])
            .map(|cases| cases.iter().map(weight).sum::<usize>())
            .max();
        compiled.cost = 1 + (compiled.frame_size + longest.unwrap_or(0)) as u64 / SLOTS_PER_UNIT;
        self.code = code;
        self.programs[id.0 as usize].compiled = Some(compiled);
    }

    fn add_index(&self, compiled: &mut Compiled, cases: &[Case], arity: usize) {
        let keys = |argument: usize| cases.iter().map(move |case| key(&self.store, case.patterns[argument]));
        let Some(argument) = (0..arity).rev().max_by_key(|&argument| keys(argument).flatten().count()) else {
            return;
        };
        let keyed = keys(argument).flatten().count();
        if keyed.saturating_mul(cases.len() - keyed) > MAX_INDEX {
            return;
        }
        let mut index = Index { argument, cases: FxHashMap::default() };
        let mut unkeyed = Vec::new();
        for (key, &case) in keys(argument).zip(&compiled.cases) {
            if let Some(key) = key {
                index.cases.entry(key).or_insert_with(|| unkeyed.clone()).push(case);
            } else {
                unkeyed.push(case);
                index.cases.values_mut().for_each(|cases| cases.push(case));
            }
        }
        (compiled.cases, compiled.index) = (unkeyed, Some(index));
    }
}

enum Task {
    /// Makes the term's operand hold its value.
    Need(TermId),
    /// Computes the term into its slot.
    Compute(TermId),
    /// Returns the term's value.
    Return(TermId),
    /// Its addresses are labels until the case is finished.
    Emit(Instruction),
    Label(Address),
}

/// How often a subterm of the body is needed.
#[derive(Clone, Copy, Default)]
struct Uses {
    all: u32,
    /// Those of a call that are in tail position.
    tail: u32,
}

struct Compiler<'a> {
    evaluator: &'a Evaluator,
    code: &'a mut Code,
    next_slot: Slot,
    /// The subterms of the patterns: their values are at hand.
    matched: FxHashMap<TermId, Slot>,
    computed: FxHashMap<TermId, Slot>,
    uses: FxHashMap<TermId, Uses>,
    /// The label of each shared subterm's code.
    shared: FxHashMap<TermId, Address>,
    labels: Vec<Address>,
    calls: u32,
}

impl<'a> Compiler<'a> {
    fn new(evaluator: &'a Evaluator, code: &'a mut Code, arity: usize) -> Self {
        Self {
            evaluator,
            code,
            next_slot: arity as Slot,
            matched: FxHashMap::default(),
            computed: FxHashMap::default(),
            uses: FxHashMap::default(),
            shared: FxHashMap::default(),
            labels: Vec::new(),
            calls: 0,
        }
    }

    fn case(&mut self, case: &Case) -> CompiledCase {
        let first_test = self.code.tests.len() as u32;
        self.patterns(&case.patterns);
        let body = self.code.instructions.len() as Address;
        if self.evaluator.reached.is_some() {
            self.code.instructions.push(Instruction::Reach(case.span));
        }
        self.body(case.body);
        CompiledCase { tests: (first_test, self.code.tests.len() as u32), body }
    }

    fn slots(&mut self, count: usize) -> Slot {
        self.next_slot += count as Slot;
        self.next_slot - count as Slot
    }

    fn patterns(&mut self, patterns: &[TermId]) {
        let store = &self.evaluator.store;
        let mut pending: Vec<(Slot, TermId)> = (0..).zip(patterns.iter().copied()).collect();
        pending.reverse();
        while let Some((of, pattern)) = pending.pop() {
            if let Some(other) = self.at_hand(pattern) {
                self.code.tests.push(Test::Equals { of, other });
                continue;
            }
            self.matched.insert(pattern, of);
            let to = self.next_slot;
            let (test, parts) = match store.get(pattern) {
                Term::Apply(head, a) if store.is_ground(head) => (Test::Unary { of, head, to }, vec![a]),
                Term::Apply2(head, a, b) if store.is_ground(head) => {
                    (Test::Binary { of, head, to }, vec![a, b])
                }
                Term::Apply(f, a) => (Test::Application { of, to }, vec![f, a]),
                Term::Apply2(f, a, b) => (Test::Application2 { of, to }, vec![f, a, b]),
                Term::Pair(kind, a, b) => (Test::Pair { of, kind, to }, vec![a, b]),
                Term::Param(_) => continue,
                // A macro that was not applied: no value equals it.
                _ => (Test::Equals { of, other: Operand::constant(pattern) }, Vec::new()),
            };
            self.slots(parts.len());
            self.code.tests.push(test);
            pending.extend(parts.iter().enumerate().rev().map(|(offset, &part)| (to + offset as Slot, part)));
        }
    }

    fn at_hand(&self, term: TermId) -> Option<Operand> {
        if self.evaluator.store.is_value(term) {
            return Some(Operand::constant(term));
        }
        self.matched.get(&term).copied().map(Operand::slot)
    }

    fn needs_code(&self, term: TermId) -> bool {
        self.at_hand(term).is_none() && self.evaluator.store.symbol(term).is_none()
    }

    fn slot(&mut self, term: TermId) -> Slot {
        if let Some(&slot) = self.computed.get(&term) {
            return slot;
        }
        let slot = self.slots(if self.is_shared(term) { 2 } else { 1 });
        self.computed.insert(term, slot);
        slot
    }

    fn operand(&mut self, term: TermId) -> Operand {
        if self.needs_code(term) {
            return Operand::slot(self.slot(term));
        }
        self.at_hand(term).unwrap_or(Operand::constant(term))
    }

    fn label(&mut self) -> Address {
        self.labels.push(0);
        self.labels.len() as Address - 1
    }

    /// A call that is only ever in tail position is compiled anew in each place, to stay a tail call.
    fn is_shared(&self, term: TermId) -> bool {
        self.uses.get(&term).is_some_and(|uses| uses.all > 1 && uses.all > uses.tail)
    }

    /// Counts uses, and gives the subterms that need code.
    fn count_uses(&mut self, body: TermId) -> Vec<TermId> {
        let mut subterms = Vec::new();
        let mut pending = vec![(body, !self.evaluator.plain_calls)];
        while let Some((term, is_tail)) = pending.pop() {
            if !self.needs_code(term) {
                continue;
            }
            let is_call = matches!(self.evaluator.store.get(term), Term::Pair(PairKind::Call, ..));
            let uses = self.uses.entry(term).or_default();
            let is_tail_call = is_tail && is_call && uses.tail < MAX_TAIL_COPIES;
            uses.all += 1;
            uses.tail += u32::from(is_tail_call);
            if uses.all == 1 {
                subterms.push(term);
                self.calls += u32::from(is_call);
            } else if !is_tail_call {
                continue;
            }
            match (self.evaluator.as_call(term), self.evaluator.store.get(term)) {
                (Some((_, arguments)), _) => pending.extend(arguments.into_iter().map(|part| (part, false))),
                (_, Term::Op(Op::Ite, [c, a, b])) => pending.extend([(c, false), (a, is_tail), (b, is_tail)]),
                (_, Term::Op(Op::Requires, [a, b, c])) => {
                    pending.extend([(a, false), (b, false), (c, is_tail)])
                }
                (_, other) => pending.extend(other.children().map(|part| (part, false))),
            }
        }
        subterms
    }

    fn body(&mut self, body: TermId) {
        let start = self.code.instructions.len();
        let mut tasks = Vec::new();
        for term in self.count_uses(body) {
            if self.is_shared(term) {
                let (slot, label) = (self.slot(term), self.label());
                self.shared.insert(term, label);
                self.code.instructions.push(Instruction::Clear(slot));
                tasks.extend([
                    Task::Emit(Instruction::Resume(slot)),
                    Task::Compute(term),
                    Task::Label(label),
                ]);
            }
        }
        tasks.push(Task::Return(body));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Need(term) if !self.needs_code(term) => {}
                Task::Need(term) => tasks.push(match self.shared.get(&term) {
                    Some(&code) => Task::Emit(Instruction::Force { slot: self.slot(term), code }),
                    None => Task::Compute(term),
                }),
                Task::Compute(term) => tasks.extend(self.compute(term, false).into_iter().rev()),
                Task::Return(term) => {
                    tasks.push(Task::Emit(Instruction::Return(self.operand(term))));
                    if self.needs_code(term) && !self.is_shared(term) && !self.evaluator.plain_calls {
                        tasks.extend(self.compute(term, true).into_iter().rev());
                    } else {
                        tasks.push(Task::Need(term));
                    }
                }
                Task::Emit(instruction) => self.code.instructions.push(instruction),
                Task::Label(label) => self.labels[label as usize] = self.code.instructions.len() as Address,
            }
        }
        let resolve = |label: &mut Address| *label = self.labels[*label as usize];
        for instruction in &mut self.code.instructions[start..] {
            match instruction {
                Instruction::Branch { otherwise, end, .. } => [otherwise, end].into_iter().for_each(resolve),
                Instruction::Require { end: label, .. }
                | Instruction::Jump(label)
                | Instruction::Force { code: label, .. } => resolve(label),
                _ => {}
            }
        }
    }

    /// The tasks that leave `term` in its slot or, if `is_tail`, may return it instead.
    fn compute(&mut self, term: TermId, is_tail: bool) -> Vec<Task> {
        let to = self.slot(term);
        if let Some((program, parts)) = self.evaluator.as_call(term) {
            let operands: Vec<Operand> = parts.iter().map(|&part| self.operand(part)).collect();
            let arguments = self.code.arguments.len() as u32;
            self.code.arguments.extend(operands);
            let call = match is_tail {
                true => Instruction::TailCall { program, arguments },
                false => Instruction::Call { to, program, arguments },
            };
            return parts.into_iter().map(Task::Need).chain([Task::Emit(call)]).collect();
        }
        let top = self.evaluator.store.get(term);
        let [x, y, z] = top.parts();
        let [a, b, c] = top.parts().map(|part| self.operand(part));
        let result = |term, from| match is_tail {
            true => vec![Task::Return(term)],
            false => vec![Task::Need(term), Task::Emit(Instruction::Move { to, from })],
        };
        let instruction = match top {
            Term::Op(Op::Ite, _) => {
                let (otherwise, end) = (self.label(), self.label());
                let mut tasks =
                    vec![Task::Need(x), Task::Emit(Instruction::Branch { condition: a, otherwise, to, end })];
                tasks.extend(result(y, b));
                tasks.extend([Task::Emit(Instruction::Jump(end)), Task::Label(otherwise)]);
                tasks.extend(result(z, c));
                tasks.push(Task::Label(end));
                return tasks;
            }
            Term::Op(Op::Requires, _) => {
                let end = self.label();
                let mut tasks =
                    vec![Task::Need(x), Task::Need(y), Task::Emit(Instruction::Require { a, b, to, end })];
                tasks.extend(result(z, c));
                tasks.push(Task::Label(end));
                return tasks;
            }
            Term::Op(op, _) => Instruction::Op { to, op, arguments: [a, b, c] },
            Term::Apply(..) => Instruction::Apply { to, f: a, a: b },
            Term::Apply2(..) => Instruction::Apply2 { to, f: a, a: b, b: c },
            Term::Pair(kind, ..) => Instruction::Pair { to, kind, a, b },
            _ => Instruction::Move { to, from: Operand::constant(term) },
        };
        top.children().map(Task::Need).chain([Task::Emit(instruction)]).collect()
    }
}

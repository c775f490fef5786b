//! Runs compiled programs. Frames live in one growing vector, so a call allocates nothing.
//!
//! A program is entered only with values. Whatever fails to evaluate is kept as a stuck term, which
//! makes every term around it stuck too.

use super::Evaluator;
use super::code::{Address, Compiled, Instruction, Operand, Slot, Test, key};
use super::memo::Entry;
use crate::limits::Limit;
use crate::term::{Op, ProgramId, Store, Term, TermId};

#[derive(Clone, Default)]
pub(super) struct Machine {
    slots: Vec<TermId>,
    /// The first slot above the running frame.
    top: usize,
    callers: Vec<Caller>,
}

/// How to go on when a call returns. The caller's frame ends where the callee's begins.
#[derive(Clone, Copy)]
struct Caller {
    resume: Address,
    base: usize,
    to: Slot,
    entry: Entry,
}

enum Entered {
    Body(Address, Entry),
    Done(TermId),
}

impl Machine {
    pub fn clear(&mut self) {
        self.top = 0;
        self.callers.clear();
    }

    pub fn bytes(&self) -> u64 {
        self.top as u64 * size_of::<TermId>() as u64 + self.callers.len() as u64 * size_of::<Caller>() as u64
    }

    #[inline(always)]
    fn reserve(&mut self, end: usize) {
        if self.slots.len() < end {
            self.slots.resize(end + 256, TermId::NONE);
        }
    }
}

impl Evaluator {
    /// Runs a program on as many arguments as it takes. The result is stuck if that fails.
    pub fn call(&mut self, program: ProgramId, arguments: &[TermId]) -> Result<TermId, Limit> {
        let (base, depth) = (self.machine.top, self.machine.callers.len());
        self.machine.reserve(base + arguments.len());
        self.machine.slots[base..base + arguments.len()].copy_from_slice(arguments);
        let result = self.nested(|this| match this.enter(program, base, this.plain_calls)? {
            Entered::Done(result) => Ok(result),
            Entered::Body(body, entry) => {
                let result = this.run(body, base)?;
                this.memo.record(entry, result);
                Ok(result)
            }
        });
        self.machine.top = base;
        self.machine.callers.truncate(depth);
        result
    }

    /// Chooses the case for the arguments at `base`, and makes the frame there.
    #[inline(always)]
    fn enter(&mut self, id: ProgramId, base: usize, may_remember: bool) -> Result<Entered, Limit> {
        if self.program(id).compiled.is_none() {
            self.compile(id);
        }
        self.charge(self.program(id).compiled.as_ref().map_or(1, |compiled| compiled.cost))?;
        let program = &mut self.programs[id.0 as usize];
        program.calls += 1;
        let end = base + program.arity;
        let arguments = &self.machine.slots[base..end];
        if let Some(compiled) = &program.compiled
            && arguments.iter().all(|&argument| self.store.is_value(argument))
        {
            let mut entry = Entry::NONE;
            if may_remember && compiled.branches {
                match self.memo.look_up(id, arguments) {
                    Ok(result) => return Ok(Entered::Done(result)),
                    Err(place) => entry = place,
                }
            }
            let top = base + compiled.frame_size;
            self.machine.reserve(top);
            if let Some(body) =
                select(compiled, &self.code.tests, &mut self.store, &mut self.machine.slots[base..top])
            {
                self.machine.top = top;
                return Ok(Entered::Body(body, entry));
            }
        }
        Ok(Entered::Done(self.store.call(program.symbol, &self.machine.slots[base..end])))
    }

    /// Copies a call's arguments to just above the running frame, and gives their number.
    #[inline(always)]
    fn pass(&mut self, program: ProgramId, first: u32, base: usize) -> usize {
        let (arity, top) = (self.program(program).arity, self.machine.top);
        self.machine.reserve(top + arity);
        let (frames, above) = self.machine.slots.split_at_mut(top);
        for (slot, operand) in above.iter_mut().zip(&self.code.arguments[first as usize..][..arity]) {
            *slot = operand.read(frames, base);
        }
        arity
    }

    fn run(&mut self, mut next: Address, mut base: usize) -> Result<TermId, Limit> {
        let depth = self.machine.callers.len();
        'instructions: loop {
            let instruction = self.code.instructions[next as usize];
            next += 1;
            let read = |operand: Operand| operand.read(&self.machine.slots, base);
            let (to, value) = 'computed: {
                let returned = match instruction {
                    Instruction::Apply { to, f, a } => {
                        break 'computed (to, self.store.apply(read(f), read(a)));
                    }
                    Instruction::Apply2 { to, f, a, b } => {
                        break 'computed (to, self.store.apply2(read(f), read(a), read(b)));
                    }
                    Instruction::Pair { to, kind, a, b } => {
                        break 'computed (to, self.store.pair(kind, read(a), read(b)));
                    }
                    Instruction::Op { to, op, arguments: [a, b, c] } => {
                        break 'computed (to, self.reduce(op, [read(a), read(b), read(c)])?);
                    }
                    Instruction::Move { to, from } => break 'computed (to, read(from)),
                    Instruction::Clear(slot) => break 'computed (slot, TermId::NONE),
                    Instruction::Force { slot, code } => {
                        if read(Operand::slot(slot)) != TermId::NONE {
                            continue 'instructions;
                        }
                        break 'computed (slot + 1, TermId(std::mem::replace(&mut next, code)));
                    }
                    Instruction::Resume(slot) => {
                        next = read(Operand::slot(slot + 1)).0;
                        continue 'instructions;
                    }
                    Instruction::Reach(case) => {
                        self.reach(case);
                        continue 'instructions;
                    }
                    Instruction::Jump(target) => {
                        next = target;
                        continue 'instructions;
                    }
                    Instruction::Branch { condition, otherwise, to, end } => {
                        match read(condition) {
                            TermId::TRUE => {}
                            TermId::FALSE => next = otherwise,
                            other => {
                                next = end;
                                break 'computed (to, self.stuck(Op::Ite, other, TermId::SKIPPED));
                            }
                        }
                        continue 'instructions;
                    }
                    Instruction::Require { a, b, to, end } => {
                        let (a, b) = (read(a), read(b));
                        if a == b && self.store.is_value(a) {
                            continue 'instructions;
                        }
                        next = end;
                        break 'computed (to, self.stuck(Op::Requires, a, b));
                    }
                    Instruction::Call { to, program, arguments } => {
                        let callee = self.machine.top;
                        self.pass(program, arguments, base);
                        match self.enter(program, callee, true)? {
                            Entered::Done(result) => break 'computed (to, result),
                            Entered::Body(body, entry) => {
                                self.machine.callers.push(Caller { resume: next, base, to, entry });
                                (next, base) = (body, callee);
                                continue 'instructions;
                            }
                        }
                    }
                    Instruction::TailCall { program, arguments } => {
                        let top = self.machine.top;
                        for offset in 0..self.pass(program, arguments, base) {
                            self.machine.slots[base + offset] = self.machine.slots[top + offset];
                        }
                        match self.enter(program, base, false)? {
                            Entered::Done(result) => result,
                            Entered::Body(body, _) => {
                                next = body;
                                continue 'instructions;
                            }
                        }
                    }
                    Instruction::Return(result) => read(result),
                };
                let is_outermost = self.machine.callers.len() == depth;
                let Some(caller) = self.machine.callers.pop_if(|_| !is_outermost) else {
                    return Ok(returned);
                };
                self.memo.record(caller.entry, returned);
                self.machine.top = base;
                (next, base) = (caller.resume, caller.base);
                (caller.to, returned)
            };
            self.machine.slots[base + to as usize] = value;
        }
    }

    #[cold]
    #[inline(never)]
    fn reach(&mut self, case: crate::syntax::Span) {
        self.reached.get_or_insert_default().insert(case);
    }

    #[cold]
    fn stuck(&mut self, op: Op, a: TermId, b: TermId) -> TermId {
        self.store.intern(Term::Op(op, [a, b, TermId::SKIPPED]))
    }
}

/// The body of the first case that matches the arguments in `frame`.
#[inline(always)]
fn select(program: &Compiled, tests: &[Test], store: &mut Store, frame: &mut [TermId]) -> Option<Address> {
    let indexed =
        program.index.as_ref().and_then(|index| index.cases.get(&key(store, frame[index.argument])?));
    let case = indexed.unwrap_or(&program.cases).iter().find(|case| {
        tests[case.tests.0 as usize..case.tests.1 as usize]
            .iter()
            .all(|&test| passes(test, store, frame).is_some())
    });
    case.map(|case| case.body)
}

#[inline(always)]
fn passes(test: Test, store: &mut Store, frame: &mut [TermId]) -> Option<()> {
    fn put<const N: usize>(frame: &mut [TermId], to: Slot, parts: [TermId; N]) {
        frame[to as usize..][..N].copy_from_slice(&parts);
    }
    match test {
        Test::Equals { of, other } => (frame[of as usize] == other.read(frame, 0)).then_some(()),
        Test::Unary { of, head, to } => match store.get(frame[of as usize]) {
            Term::Apply(f, a) => (f == head).then(|| put(frame, to, [a])),
            _ => None,
        },
        Test::Binary { of, head, to } => match store.get(frame[of as usize]) {
            Term::Apply2(f, a, b) => (f == head).then(|| put(frame, to, [a, b])),
            _ => None,
        },
        Test::Application { of, to } => store.split(frame[of as usize]).map(|(f, a)| put(frame, to, [f, a])),
        Test::Application2 { of, to } => match store.get(frame[of as usize]) {
            Term::Apply2(f, a, b) => Some([f, a, b]),
            Term::Apply(function, b) => store.split(function).map(|(f, a)| [f, a, b]),
            _ => None,
        }
        .map(|parts| put(frame, to, parts)),
        Test::Pair { of, kind, to } => match store.get(frame[of as usize]) {
            Term::Pair(found, a, b) => (found == kind).then(|| put(frame, to, [a, b])),
            _ => None,
        },
    }
}

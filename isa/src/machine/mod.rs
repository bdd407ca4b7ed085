//! A processor with 64 KiB of memory, for compile-time tests and for `asm6809::Machine`.

mod bus;
mod cache;
mod calls;
mod content;
mod depth;
mod direct;
mod far;
mod fault;
mod fetch;
mod finding;
mod legend;
mod lines;
mod load;
mod memory;
mod news;
mod observers;
mod paged;
mod record;
mod register;
mod room;
mod run;
mod trace;

pub use bus::{Device, Noise};
pub use cache::Cache;
pub use calls::{Calls, Frame, Misreturn};
pub use content::Content;
pub use depth::Depth;
pub use direct::DirectLines;
pub use far::{FarMap, FarSet};
pub use fault::{Cause, Fault};
pub use fetch::immediate_bytes;
pub use finding::{Finding, Sighting};
pub use legend::Legend;
pub use lines::LineSet;
pub use load::{Load, Stretch, addresses};
pub use memory::{BankContents, Memory};
pub use observers::Observers;
pub use paged::{AddressSet, Paged};
pub use record::Record;
pub use register::{Register, UNSET_FLAGS, UNSET_REGISTERS, loosen_registers, unset_registers};
pub use run::{DEFAULT_CYCLE_LIMIT, Goal, Pause, RETURN_ADDRESS, Run, Step};
pub use trace::Trace;

use std::ops::RangeInclusive;

use self::bus::Bus;
use self::lines::Lines;
use self::news::News;
use crate::bank::FarAddress;
use crate::cpu::Register::{Dp, S};
use crate::cpu::{Cpu, Illegal, IllegalPart, Instruction, Vector};
use crate::processor::{BlockMove, Flow, Interrupt, Processor, Registers, Trap, Wait};
use crate::unset::{Origin, Tracked};

/// It holds plain numbers, or values that know which of their bits are unset.
pub struct Machine<V> {
    cpu: Cpu,
    processor: Processor<V>,
    bus: Bus,
    cache: Cache,
    lines: Lines,
    /// Whether interrupts and waits need any thought. Most tests have none, and run unoptimised.
    has_interrupts: bool,
    /// One in no bank stands in all.
    stubs: FarSet,
    calls: Calls,
    /// Where the last trap went, and the fault to give if there is no code.
    trapped: Option<(u16, Cause)>,
    trace: Trace,
    observers: Observers,
    pub cycle_limit: u64,
}

impl<V: Content> Machine<V> {
    /// Every register is zero but S.
    pub fn new(cpu: Cpu, memory: Memory) -> Self {
        let mut machine = Self {
            cpu,
            processor: Processor::default(),
            bus: Bus::new(memory),
            cache: Cache::default(),
            lines: Lines::default(),
            has_interrupts: false,
            stubs: FarSet::default(),
            calls: Calls::default(),
            trapped: None,
            trace: Trace::default(),
            observers: Observers::default(),
            cycle_limit: DEFAULT_CYCLE_LIMIT,
        };
        machine.place_stack();
        machine
    }

    /// The same machine, which from now on notices each use of an unset value.
    pub fn tracked(self) -> Machine<Tracked> {
        let Processor { registers, cycles, wait } = self.processor;
        Machine {
            cpu: self.cpu,
            processor: Processor { registers: registers.converted(V::tracked), cycles, wait },
            bus: self.bus,
            cache: self.cache,
            lines: self.lines,
            has_interrupts: self.has_interrupts,
            stubs: self.stubs,
            calls: self.calls,
            trapped: self.trapped,
            trace: self.trace,
            observers: self.observers,
            cycle_limit: self.cycle_limit,
        }
    }

    pub fn cpu(&self) -> Cpu {
        self.cpu
    }

    #[inline(always)]
    pub fn registers(&self) -> &Registers<V> {
        &self.processor.registers
    }

    #[inline(always)]
    pub fn registers_mut(&mut self) -> &mut Registers<V> {
        &mut self.processor.registers
    }

    #[inline(always)]
    pub fn cycles(&self) -> u64 {
        self.processor.cycles
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    pub fn memory(&self) -> &Memory {
        &self.bus.memory
    }

    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.bus.memory
    }

    pub fn observers(&mut self) -> &mut Observers {
        &mut self.observers
    }

    /// Points S at the top of the largest stretch of memory that is free.
    pub fn place_stack(&mut self) {
        self.processor.registers.set(S, V::known(self.bus.memory.stack_top()));
    }

    /// Changes memory, and if S is where [`Self::place_stack`] put it, places it again.
    pub fn rearrange(&mut self, change: &mut dyn FnMut(&mut Memory)) {
        let is_placed = self.stack() == self.bus.memory.stack_top();
        change(&mut self.bus.memory);
        if is_placed {
            self.place_stack();
        }
    }

    pub fn map(&mut self, range: RangeInclusive<u16>, device: Box<dyn Device>) {
        self.bus.map(range, device);
        self.has_interrupts = true;
    }

    pub fn set_noise(&mut self, noise: Noise) {
        self.bus.noise = noise;
    }

    pub fn map_bank(&mut self, contents: &BankContents) {
        self.bus.memory.map_bank(contents);
        self.cache = Cache::default();
    }

    pub fn add_stub(&mut self, far: FarAddress) {
        self.stubs.insert(far);
        self.cache.forget(far.address);
    }

    /// Holds an interrupt line until the processor answers it.
    pub fn raise(&mut self, line: Interrupt) {
        self.lines.set(line, line != Interrupt::Nmi || self.processor.registers.is_nmi_armed);
        self.has_interrupts = true;
    }

    pub fn lower(&mut self, line: Interrupt) {
        self.lines.set(line, false);
    }

    /// The reset line: PC comes from the vector, and interrupts are masked. Memory stays.
    pub fn reset(&mut self) {
        self.processor.reset(&mut self.bus);
        self.lines.lower_all();
        self.calls = Calls::default();
        self.trace.clear();
    }

    /// Starts a routine as JSR would, or as an interrupt would, but at no cost.
    pub fn call(&mut self, address: u16, interrupt: Option<Interrupt>) -> Run {
        let (stack, frame) = (self.stack(), Frame::of(interrupt));
        self.processor.call(address, interrupt, RETURN_ADDRESS, &mut self.bus);
        self.calls.begin(self.stack(), frame);
        self.trace.clear();
        self.observe(Step::Entry(frame), 0);
        self.run(Goal::Return { stack, frame })
    }

    /// The same, and records it until [`Self::finish_record`], with what it does to these.
    pub fn call_recorded(
        &mut self,
        address: u16,
        interrupt: Option<Interrupt>,
        followed: &[Register],
    ) -> Run {
        if !self.observers.is_recording() {
            register::distinguish_flags(&mut self.processor.registers, followed);
        }
        let mut before = self.processor.registers;
        let (run, frame) = (self.call(address, interrupt), Frame::of(interrupt));
        // An interrupt sets E before it stacks CC, and no handler could undo that.
        before.flags.entire = self.processor.registers.flags.entire;
        let mut record = Record::new(&before, followed);
        record.note(Step::Entry(frame), &self.processor.registers, &[]);
        self.observers.start_record(record, &mut self.bus);
        run
    }

    pub fn finish_record(&mut self) -> Option<Record> {
        self.observers.finish_record(&mut self.bus)
    }

    pub fn run(&self, goal: Goal) -> Run {
        Run { goal, start: self.cycles(), limit: self.cycle_limit }
    }

    pub fn resume(&mut self, run: Run) -> Result<Pause, Fault> {
        let outcome = match V::IS_TRACKED || self.observers.want_instructions() {
            true => self.advance::<true>(run),
            false => self.advance::<false>(run),
        };
        self.bus.catch_up(self.cycles());
        outcome.map_err(|cause| {
            self.abandon();
            let misreturn = self.calls.first_misreturn;
            Fault { cause, misreturn: misreturn.filter(|_| !matches!(cause, Cause::Misreturn(_))) }
        })
    }

    /// Gives up the run that has paused.
    pub fn abandon(&mut self) {
        self.calls.abandon();
        while !matches!(self.read_news(), Ok(None)) {}
    }

    /// What is known of a finding. It is in the last instruction, unless a test has made it.
    pub fn sighting(&self, finding: Finding, is_in_program: bool) -> Sighting {
        let code = self.trace.last().filter(|_| is_in_program);
        let reader = match finding {
            Finding::Unset(Origin::Byte(address), _) => *self.observers.unset_readers.get(address),
            _ => None,
        };
        let is_return = || code.and_then(|it| it.decoded()).is_some_and(|it| it.is_return());
        Sighting {
            finding,
            code,
            reader,
            misreturn: self.calls.last_misreturn.filter(|_| is_return()),
        }
    }

    /// Returns from the stubbed routine at `address`, as RTS would, or as RTI would if it stands
    /// for a handler.
    pub fn leave_stub(&mut self, address: u16) {
        let frame = self.calls.frame_at(self.stack());
        self.calls.note_return(self.stack(), frame);
        self.processor.return_from(frame == Frame::Interrupt, &mut self.bus);
        self.observe(Step::Stub(address), 0);
    }

    #[inline(always)]
    fn stack(&self) -> u16 {
        self.processor.registers.get(S).number()
    }

    #[inline(always)]
    fn observe(&mut self, step: Step, cycles: u64) {
        if self.observers.want_steps {
            self.observers.note(step, cycles, &self.processor.registers, &mut self.bus);
        }
    }

    /// It is compiled apart for a run that nobody observes, which is then a third quicker.
    fn advance<const IS_OBSERVED: bool>(&mut self, run: Run) -> Result<Pause, Cause> {
        let (last_cycle, last_address) = run.horizon();
        loop {
            if self.bus.memory.inbox.has_news
                && let Some(pause) = self.read_news()?
            {
                return Ok(pause);
            }
            let (pc, start) = (self.processor.registers.pc, self.processor.cycles);
            if (start >= last_cycle || pc == last_address) && self.is_over(run)? {
                return Ok(Pause::Done);
            }
            if self.has_interrupts && self.attend(last_cycle) {
                continue;
            }
            let fetched;
            let instruction = match self.cache.get(pc) {
                Some(instruction) => instruction,
                None if self.stubs.get_or_unbanked(self.bus.memory.far(pc)).is_some() => {
                    return Ok(Pause::Stub(pc));
                }
                None => {
                    fetched = self.fetch(pc)?;
                    let Some(instruction) = &fetched else { continue };
                    instruction
                }
            };
            let code = instruction.code;
            self.trace.push(code);
            if IS_OBSERVED && let Some(offset) = instruction.direct_offset() {
                let dp = self.processor.registers.get(Dp).number() as u8;
                self.observers.note_direct(code.far(), offset, dp, &mut self.bus);
            }
            match self.processor.execute(instruction, &mut self.bus) {
                Flow::Onward => {}
                flow => self.follow(flow, *instruction, run.goal)?,
            }
            if IS_OBSERVED && self.observers.want_steps {
                self.observe(Step::Instruction(code), self.processor.cycles - start);
            }
        }
    }

    /// Keeps the cache true to memory, as far as the first news that stops the run.
    fn read_news(&mut self) -> Result<Option<Pause>, Cause> {
        while let Some(news) = self.bus.memory.inbox.next() {
            match news {
                News::WatchedChange(address) => self.cache.forget(address),
                News::UnsetRead(address) => {
                    *self.observers.unset_readers.slot(address) = self.trace.last()
                }
                News::Fault(cause) => return Err(cause),
                News::Pause(pause) => return Ok(Some(pause)),
            }
        }
        Ok(None)
    }

    fn is_over(&self, run @ Run { goal, start, limit }: Run) -> Result<bool, Cause> {
        let (pc, waits) = (self.processor.registers.pc, self.processor.wait.is_some());
        let is_late = self.cycles() >= run.horizon().0;
        match goal {
            Goal::Cycle(_) => Ok(is_late),
            _ if is_late => Err(Cause::Limit { cycles: limit, goal, waits }),
            Goal::Return { stack, .. } if pc == RETURN_ADDRESS => {
                match stack.wrapping_sub(self.stack()) as i16 {
                    0 => Ok(true),
                    excess => Err(Cause::Misreturn(Misreturn::Unbalanced(excess))),
                }
            }
            Goal::Return { .. } => Ok(false),
            Goal::Reach(address) => Ok(pc == address && !waits && self.cycles() > start),
        }
    }

    /// Takes an interrupt, or waits for one, at most until `last_cycle`. False if an instruction
    /// is due.
    fn attend(&mut self, last_cycle: u64) -> bool {
        let asking = self.lines.sample(&self.processor, &mut self.bus);
        match (asking.unmasked(&self.processor, &mut self.bus), self.processor.wait) {
            (Some(line), _) => {
                self.processor.interrupt(line, &mut self.bus);
                self.lines.set(line, false);
                self.calls.note_call(self.stack(), Frame::Interrupt);
                self.observe(Step::Entry(Frame::Interrupt), 0);
            }
            (None, None) => return false,
            (None, Some(Wait::Sync)) if asking != LineSet::NONE => self.processor.synchronise(),
            (None, Some(_)) if self.bus.has_devices() => self.processor.cycles += 1,
            // Nothing can change a line before the run is over.
            (None, Some(_)) => self.processor.cycles = last_cycle,
        }
        true
    }

    /// `None` if it was illegal, and its trap has been taken.
    #[cold]
    fn fetch(&mut self, address: u16) -> Result<Option<Instruction>, Cause> {
        if !self.bus.memory.may_hold_code(address) {
            return Err(match (self.trapped, self.calls.last_misreturn) {
                (Some((handler, cause)), _) if handler == address => cause,
                (_, Some(misreturn)) => Cause::Misreturn(misreturn),
                _ => Cause::NoCode(address),
            });
        }
        let illegal = match fetch::fetch::<V>(self.cpu, address, &mut self.bus) {
            Ok(instruction) => {
                self.observers.note_decoding(&instruction);
                if self.bus.memory.watch(instruction.code) {
                    self.cache.insert(instruction);
                }
                return Ok(Some(instruction));
            }
            Err(illegal) => illegal,
        };
        self.trace.push(illegal.code);
        let cause =
            self.bus.memory.inbox.first_fault().unwrap_or(Cause::Illegal(self.cpu, illegal));
        if self.cpu == Cpu::Mc6809 || !illegal.traps() {
            return Err(cause);
        }
        self.processor.skip(illegal.code);
        self.trap(Trap::IllegalInstruction, cause).map(|()| None)
    }

    /// What is left to do after an instruction.
    #[inline]
    fn follow(&mut self, flow: Flow, instruction: Instruction, goal: Goal) -> Result<(), Cause> {
        let (code, stack) = (instruction.code, self.stack());
        match flow {
            Flow::Onward => {}
            Flow::Call => self.calls.note_call(stack, Frame::Subroutine),
            Flow::Return => {
                self.calls.note_return(stack.wrapping_sub(2), Frame::Subroutine);
                // Where it lands depends on the flags, and would only hide the cause.
                if let Some(misreturn @ Misreturn::WrongKind(_)) = self.calls.last_misreturn
                    && let Goal::Return { frame: Frame::Interrupt, .. } = goal
                {
                    return Err(Cause::Misreturn(misreturn));
                }
            }
            Flow::MoveStack => {
                if V::IS_TRACKED
                    && let Some(locals) = self.calls.new_locals(&instruction, stack)
                {
                    self.bus.memory.make_stale(&locals);
                }
            }
            Flow::SoftwareInterrupt => self.calls.note_call(stack, Frame::Interrupt),
            Flow::ReturnFromInterrupt(bytes) => {
                self.calls.note_return(stack.wrapping_sub(bytes as u16), Frame::Interrupt)
            }
            Flow::Wait(wait) => (self.processor.wait, self.has_interrupts) = (Some(wait), true),
            Flow::MoveBlock => {
                BlockMove::of(&instruction).into_iter().for_each(|it| self.move_block(it))
            }
            Flow::Trap(trap) => {
                let part = IllegalPart::Postbyte(code.last());
                let cause = match trap {
                    Trap::IllegalInstruction => Cause::Illegal(self.cpu, Illegal { code, part }),
                    Trap::DivisionByZero => Cause::DivisionByZero(code.address),
                };
                self.trap(trap, self.bus.memory.inbox.first_fault().unwrap_or(cause))?;
            }
        }
        Ok(())
    }

    #[cold]
    fn move_block(&mut self, block: BlockMove) {
        while !block.is_done(&mut self.processor, &mut self.bus) {
            let asking = self.lines.sample(&self.processor, &mut self.bus);
            if asking.unmasked(&self.processor, &mut self.bus).is_some() {
                return block.break_off(&mut self.processor, &mut self.bus);
            }
            block.move_byte(&mut self.processor, &mut self.bus);
        }
    }

    /// A program with no handler did not mean to trap, so then it is a fault.
    #[cold]
    fn trap(&mut self, trap: Trap, cause: Cause) -> Result<(), Cause> {
        if !self.bus.memory.may_hold_code(Vector::Trap.address()) {
            return Err(cause);
        }
        self.processor.trap(trap, &mut self.bus);
        self.calls.note_call(self.stack(), Frame::Interrupt);
        self.trapped = Some((self.processor.registers.pc, cause));
        Ok(())
    }
}

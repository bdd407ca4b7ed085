//! A processor with 64 KiB of memory, for compile-time tests and for `asm6809::Machine`.

mod activity;
mod board;
mod bus;
mod cache;
mod call_stack;
mod concrete;
mod control_flow;
mod crash;
mod debug_info;
mod depth;
mod direct;
mod events;
mod far;
mod fetch;
mod finding;
mod interrupts;
mod load;
mod memory;
mod observers;
mod paged;
mod prepared;
mod record;
mod register;
mod run;
mod stack_placement;
mod trace;

pub use activity::Activity;
pub use bus::{Device, Noise};
pub use cache::Cache;
pub use call_stack::{CallStack, FollowUp, Frame, WrongReturn};
pub use concrete::Concrete;
pub use control_flow::{any_has_no_exit, successors};
pub use crash::{Cause, Crash};
pub use debug_info::DebugInfo;
pub use depth::Depth;
pub use direct::DirectLines;
pub use far::{FarMap, FarSet};
pub use fetch::immediate_bytes;
pub use finding::{Finding, FindingReport};
pub use interrupts::LineSet;
pub use load::{Load, MemorySpan, addresses};
pub use memory::{BankContents, Memory};
pub use observers::Observers;
pub use paged::{AddressSet, Paged};
pub use record::CallRecord;
pub use register::{RegisterOrFlag, UNSET_FLAGS, UNSET_REGISTERS, make_arbitrary, unset_registers};
pub use run::{ActiveRun, DEFAULT_CYCLE_LIMIT, Goal, Pause, RETURN_ADDRESS, Step};
pub use trace::Trace;

use std::ops::RangeInclusive;

use self::board::Board;
use self::events::Event;
use self::prepared::Prepared;
use crate::base::bank::FarAddress;
use crate::cpu::Cpu;
use crate::cpu::Register::S;
use crate::emulate::processor::{Interrupt, Registers};
use crate::emulate::unset::{Origin, Tracked};

/// An emulated computer. `V` is `u16`, or [`Tracked`] to find the uses of unset values.
pub struct Machine<V> {
    board: Board<V>,
    cache: Cache<Prepared<V>>,
    observers: Observers,
    pub cycle_limit: u64,
}

impl<V: Concrete> Machine<V> {
    /// A machine in which every register is zero but S.
    pub fn new(cpu: Cpu, memory: Memory) -> Self {
        let mut machine = Self {
            board: Board::new(cpu, memory),
            cache: Cache::default(),
            observers: Observers::default(),
            cycle_limit: DEFAULT_CYCLE_LIMIT,
        };
        machine.place_stack();
        machine
    }

    /// Converts the machine to one that reports each use of an unset value.
    pub fn tracked(self) -> Machine<Tracked> {
        let Self { board, observers, cycle_limit, .. } = self;
        Machine { board: board.tracked(), cache: Cache::default(), observers, cycle_limit }
    }

    pub fn cpu(&self) -> Cpu {
        self.board.cpu
    }

    pub fn registers(&self) -> &Registers<V> {
        &self.board.processor.registers
    }

    pub fn registers_mut(&mut self) -> &mut Registers<V> {
        &mut self.board.processor.registers
    }

    pub fn cycles(&self) -> u64 {
        self.board.processor.cycles
    }

    /// The slow work that the machine has done so far.
    pub fn activity(&self) -> Activity {
        self.board.bus.activity
    }

    pub fn trace(&self) -> &Trace {
        &self.board.trace
    }

    pub fn memory(&self) -> &Memory {
        &self.board.bus.memory
    }

    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.board.bus.memory
    }

    pub fn observers(&mut self) -> &mut Observers {
        &mut self.observers
    }

    /// Points S at the top of the largest stretch of memory that is free.
    pub fn place_stack(&mut self) {
        self.board.processor.registers.set(S, V::known(self.board.bus.memory.stack_top()));
    }

    /// Changes memory, and if S is where [`Self::place_stack`] put it, places it again.
    pub fn rearrange(&mut self, change: impl FnOnce(&mut Memory)) {
        let is_placed = self.board.stack() == self.board.bus.memory.stack_top();
        change(&mut self.board.bus.memory);
        if is_placed {
            self.place_stack();
        }
    }

    pub fn map(&mut self, range: RangeInclusive<u16>, device: Box<dyn Device>) {
        self.board.bus.map(range, device);
        self.board.has_interrupts = true;
    }

    pub fn set_noise(&mut self, noise: Noise) {
        self.board.bus.noise = noise;
    }

    pub fn map_bank(&mut self, contents: &BankContents) {
        self.board.bus.memory.map_bank(contents);
        self.cache = Cache::default();
    }

    /// Must be called for each new stub, since the machine looks for stubs only at addresses that
    /// are not in the decode cache.
    pub fn expect_stub(&mut self, address: u16) {
        self.cache.forget(address);
    }

    /// Holds an interrupt line until the processor answers it.
    pub fn raise(&mut self, line: Interrupt) {
        self.board.raise(line);
    }

    pub fn lower(&mut self, line: Interrupt) {
        self.board.lower(line);
    }

    /// The reset line: PC comes from the vector, and interrupts are masked. Memory stays.
    pub fn reset(&mut self) {
        self.board.reset();
    }

    /// Starts a routine as JSR would, or as an interrupt would, but counts no cycles.
    pub fn call(&mut self, address: u16, interrupt: Option<Interrupt>) -> ActiveRun {
        let (stack, frame) = (self.board.stack(), Frame::of(interrupt));
        self.board.call(address, interrupt);
        self.board.notify(&mut self.observers, Step::Entry(frame), 0);
        self.start(Goal::Return { stack, frame })
    }

    /// Like [`Self::call`], but records the call until [`Self::finish_record`]. The record follows
    /// the changes to the registers in `followed`.
    pub fn call_recorded(
        &mut self,
        address: u16,
        interrupt: Option<Interrupt>,
        followed: &[RegisterOrFlag],
    ) -> ActiveRun {
        if !self.observers.is_recording() {
            register::distinguish_flags(&mut self.board.processor.registers, followed);
        }
        let mut before = self.board.processor.registers;
        let (run, frame) = (self.call(address, interrupt), Frame::of(interrupt));
        // An interrupt sets E before it stacks CC, and no handler could undo that.
        before.flags.entire = self.board.processor.registers.flags.entire;
        let mut record = CallRecord::new(&before, followed);
        record.note(Step::Entry(frame), &self.board.processor.registers, &[]);
        self.observers.start_record(record, &mut self.board.bus);
        run
    }

    pub fn finish_record(&mut self) -> Option<CallRecord> {
        self.observers.finish_record(&mut self.board.bus)
    }

    /// Starts a run at PC. Nothing executes until it is resumed.
    pub fn start(&self, goal: Goal) -> ActiveRun {
        ActiveRun { goal, start: self.cycles(), limit: self.cycle_limit }
    }

    pub fn resume(&mut self, run: ActiveRun) -> Result<Pause, Crash> {
        self.resume_with_stubs(run, &|_| false)
    }

    /// Like [`Self::resume`], but also pauses at each address for which `is_stub` is true.
    pub fn resume_with_stubs(
        &mut self,
        run: ActiveRun,
        is_stub: &dyn Fn(FarAddress) -> bool,
    ) -> Result<Pause, Crash> {
        let outcome = self.advance(run, is_stub);
        self.board.bus.tick_devices(self.cycles());
        outcome.map_err(|cause| {
            self.abandon();
            let wrong_return = self.board.calls.first_wrong_return;
            Crash {
                cause,
                wrong_return: wrong_return.filter(|_| !matches!(cause, Cause::WrongReturn(_))),
            }
        })
    }

    /// Gives up the run that has paused.
    pub fn abandon(&mut self) {
        self.board.calls.abandon();
        while !matches!(self.handle_events(), Ok(None)) {}
    }

    /// Adds context to a finding. If `is_in_program`, the last instruction is at fault, and
    /// otherwise a statement of a test is.
    pub fn finding_report(&self, finding: Finding, is_in_program: bool) -> FindingReport {
        let code = self.board.trace.last().filter(|_| is_in_program);
        let reader = match finding {
            Finding::Unset(Origin::Byte(address), _) => *self.observers.unset_readers.get(address),
            _ => None,
        };
        let is_return = || code.and_then(|it| it.decoded()).is_some_and(|it| it.is_return());
        FindingReport {
            finding,
            code,
            reader,
            wrong_return: self.board.calls.last_wrong_return.filter(|_| is_return()),
        }
    }

    /// Returns from the stubbed routine at `address`, as RTS would, or as RTI would if it stands
    /// for a handler.
    pub fn leave_stub(&mut self, address: u16) {
        self.board.leave_routine();
        self.board.notify(&mut self.observers, Step::Stub(address), 0);
    }

    fn advance(
        &mut self,
        run: ActiveRun,
        is_stub: &dyn Fn(FarAddress) -> bool,
    ) -> Result<Pause, Cause> {
        let (stop, outermost) = (run.stop_condition(), run.outermost_frame());
        loop {
            if self.board.bus.memory.events.are_pending
                && let Some(pause) = self.handle_events()?
            {
                return Ok(pause);
            }
            let (pc, start) = (self.board.processor.registers.pc, self.board.processor.cycles);
            if (start >= stop.cycle || pc == stop.address) && run.is_over(&self.board.processor)? {
                return Ok(Pause::Done);
            }
            if self.board.has_interrupts
                && self.board.service_interrupts(stop.cycle, &mut self.observers)
            {
                continue;
            }
            let decoded;
            let first = match self.cache.get(pc) {
                Some(cached) => cached,
                None if is_stub(self.memory().far(pc)) => {
                    return Ok(Pause::Stub(pc));
                }
                None => {
                    decoded = self.decode(pc)?;
                    let Some(decoded) = &decoded else { continue };
                    decoded
                }
            };
            let run_cached = match self.board.has_interrupts || self.observers.want_steps {
                true => Board::run_cached::<true>,
                false => Board::run_cached::<false>,
            };
            run_cached(&mut self.board, first, &self.cache, outermost, stop, &mut self.observers)?;
        }
    }

    /// Handles the pending events, up to the first that pauses or ends the run.
    fn handle_events(&mut self) -> Result<Option<Pause>, Cause> {
        while let Some(event) = self.board.bus.memory.events.next() {
            match event {
                Event::WatchedChange(address) => self.cache.forget(address),
                Event::UnsetRead(address) => {
                    *self.observers.unset_readers.slot(address) = self.board.trace.last()
                }
                Event::Crash(cause) => return Err(cause),
                Event::Pause(pause) => return Ok(Some(pause)),
            }
        }
        Ok(None)
    }

    /// Decodes the instruction at an address, and caches it if its bytes can be watched. Returns
    /// `None` if it was illegal and the processor has taken the trap.
    #[cold]
    fn decode(&mut self, address: u16) -> Result<Option<Prepared<V>>, Cause> {
        let Some(instruction) = self.board.fetch(address)? else { return Ok(None) };
        self.board.bus.activity.decodings += 1;
        self.observers.note_decoding(&instruction);
        let prepared = Prepared::new(instruction);
        if self.board.bus.memory.watch(instruction.code) {
            self.cache.insert(prepared);
        }
        Ok(Some(prepared))
    }
}

//! The processor wired to its bus: the fetch and execute loop, interrupts and traps.

use super::bus::Bus;
use super::interrupts::{InterruptLines, LineSet};
use super::prepared::{Addressing, Prepared};
use super::run::{RETURN_ADDRESS, StopCondition};
use super::{
    Cache, CallStack, Cause, Concrete, FollowUp, Frame, Memory, Observers, Step, Trace, fetch,
};
use crate::cpu::Register::{Dp, S};
use crate::cpu::{Cpu, Illegal, IllegalPart, Instruction};
use crate::emulate::processor::{BlockMove, Flow, Interrupt, Processor, Trap, Wait};
use crate::emulate::unset::Tracked;

pub struct Board<V> {
    pub cpu: Cpu,
    pub processor: Processor<V>,
    pub bus: Bus,
    pub calls: CallStack,
    pub trace: Trace,
    lines: InterruptLines,
    /// Whether the machine must poll for interrupts, since it has a device, a line has been raised
    /// or the processor has waited. Most runs never need to.
    pub has_interrupts: bool,
    /// The address of the last trap's handler, and the cause to report if there is no code there.
    trapped: Option<(u16, Cause)>,
}

impl<V: Concrete> Board<V> {
    pub fn new(cpu: Cpu, memory: Memory) -> Self {
        Self {
            cpu,
            processor: Processor::default(),
            bus: Bus::new(memory),
            calls: CallStack::default(),
            trace: Trace::default(),
            lines: InterruptLines::default(),
            has_interrupts: false,
            trapped: None,
        }
    }

    pub fn tracked(self) -> Board<Tracked> {
        let Self { cpu, processor, bus, calls, trace, lines, has_interrupts, trapped } = self;
        let Processor { registers, cycles, wait } = processor;
        let processor = Processor { registers: registers.converted(V::tracked), cycles, wait };
        Board { cpu, processor, bus, calls, trace, lines, has_interrupts, trapped }
    }

    #[inline(always)]
    pub fn stack(&self) -> u16 {
        self.processor.registers.get(S).number()
    }

    pub fn raise(&mut self, line: Interrupt) {
        self.lines.set(line, line != Interrupt::Nmi || self.processor.registers.is_nmi_armed);
        self.has_interrupts = true;
    }

    pub fn lower(&mut self, line: Interrupt) {
        self.lines.set(line, false);
    }

    pub fn reset(&mut self) {
        self.processor.reset(&mut self.bus);
        self.lines.lower_all();
        self.calls = CallStack::default();
        self.trace.clear();
    }

    /// Starts a routine as JSR would, or as an interrupt would, but counts no cycles.
    pub fn call(&mut self, address: u16, interrupt: Option<Interrupt>) {
        self.processor.call(address, interrupt, RETURN_ADDRESS, &mut self.bus);
        self.calls.begin(self.stack(), Frame::of(interrupt));
        self.trace.clear();
    }

    /// Leaves a routine as RTS would, or as RTI would if it is a handler.
    pub fn leave_routine(&mut self) {
        let frame = self.calls.leave_stub(self.stack());
        self.processor.return_from(frame == Frame::Interrupt, &mut self.bus);
    }

    /// The inner loop. It runs `first` and then cached instructions, until an event is pending,
    /// `stop` is met or the next instruction is not in the cache.
    ///
    /// With `POLLS`, it also polls for interrupts and notifies observers after each instruction.
    /// Few runs need that, so the two cases are compiled apart. The loop and its slow paths are
    /// never inlined, so that the optimiser can keep the loop's variables in registers.
    #[inline(never)]
    pub fn run_cached<const POLLS: bool>(
        &mut self,
        first: &Prepared<V>,
        cache: &Cache<Prepared<V>>,
        outermost: Frame,
        stop: StopCondition,
        observers: &mut Observers,
    ) -> Result<(), Cause> {
        let (mut prepared, mut cursor) = (first, cache.cursor());
        loop {
            let (instruction, start) = (&prepared.instruction, self.processor.cycles);
            self.processor.advance_past(instruction);
            self.trace.push(&instruction.code);
            let address = match prepared.addressing {
                Addressing::Fixed(address) => V::known(address),
                Addressing::Offset(base, offset)
                    if self.processor.registers.pointer(base).is_plain() =>
                {
                    V::known(self.processor.registers.pointer(base).number().wrapping_add(offset))
                }
                _ => self.address(instruction, observers),
            };
            let Processor { registers, cycles, .. } = &mut self.processor;
            match (prepared.executor)(instruction, address, registers, cycles, &mut self.bus) {
                Flow::Onward => {}
                flow => {
                    self.finish_instruction(flow, instruction, outermost)?;
                    if !POLLS && self.has_interrupts {
                        return Ok(());
                    }
                }
            }
            if POLLS {
                let cycles = self.processor.cycles - start;
                self.notify(observers, Step::Instruction(instruction.code), cycles);
            }

            let pc = self.processor.registers.pc;
            if self.bus.memory.events.are_pending
                || self.processor.cycles >= stop.cycle
                || pc == stop.address
            {
                return Ok(());
            }
            let Some(next) = cursor.go_to(pc) else { return Ok(()) };
            if POLLS && self.has_interrupts && self.service_interrupts(stop.cycle, observers) {
                return Ok(());
            }
            prepared = next;
        }
    }

    /// Notifies the observers of a step that has just been taken.
    #[inline(always)]
    pub fn notify(&mut self, observers: &mut Observers, step: Step, cycles: u64) {
        if observers.want_steps {
            observers.note(step, cycles, &self.processor.registers, &mut self.bus);
        }
    }

    /// The address of an operand in any mode. An access to the direct page is checked against the
    /// address that its source line names.
    #[inline(never)]
    fn address(&mut self, instruction: &Instruction, observers: &Observers) -> V {
        if let Some(lines) = &observers.direct_lines
            && let Some(offset) = instruction.direct_offset()
            && let dp = self.processor.registers.get(Dp).number() as u8
            && let Some(finding) = lines.check(instruction.code.far(), offset, dp)
        {
            self.bus.report(finding);
        }
        self.processor.address(&instruction.operand, &mut self.bus)
    }

    /// Takes a pending interrupt, or goes on with a SYNC or a CWAI, at most until `last_cycle`.
    /// Returns false if it did neither, so that an instruction is due.
    pub fn service_interrupts(&mut self, last_cycle: u64, observers: &mut Observers) -> bool {
        let pending = self.lines.sample(&self.processor, &mut self.bus);
        match (pending.unmasked(&self.processor, &mut self.bus), self.processor.wait) {
            (Some(line), _) => {
                self.processor.interrupt(line, &mut self.bus);
                self.lines.set(line, false);
                self.calls.note_interrupt(self.stack());
                self.notify(observers, Step::Entry(Frame::Interrupt), 0);
            }
            (None, None) => return false,
            (None, Some(Wait::Sync)) if pending != LineSet::NONE => self.processor.synchronise(),
            (None, Some(_)) if self.bus.has_devices() => self.processor.cycles += 1,
            // Without a device, nothing can raise a line before the run is over.
            (None, Some(_)) => self.processor.cycles = last_cycle,
        }
        true
    }

    /// Fetches and decodes an instruction. Returns `None` if it was illegal and the processor has
    /// taken the trap.
    pub fn fetch(&mut self, address: u16) -> Result<Option<Instruction>, Cause> {
        if !self.bus.memory.may_hold_code(address) {
            return Err(match (self.trapped, self.calls.last_wrong_return) {
                (Some((handler, cause)), _) if handler == address => cause,
                (_, Some(wrong_return)) => Cause::WrongReturn(wrong_return),
                _ => Cause::NoCode(address),
            });
        }
        let illegal = match fetch::fetch::<V>(self.cpu, address, &mut self.bus) {
            Ok(instruction) => return Ok(Some(instruction)),
            Err(illegal) => illegal,
        };
        self.trace.push(&illegal.code);
        let cause =
            self.bus.memory.events.first_crash().unwrap_or(Cause::Illegal(self.cpu, illegal));
        if !illegal.traps_on(self.cpu) {
            return Err(cause);
        }
        self.processor.skip(illegal.code);
        self.trap(Trap::IllegalInstruction, cause)?;
        Ok(None)
    }

    /// Updates the call stack after an instruction, and does the work that its [`Flow`] leaves.
    #[inline(never)]
    fn finish_instruction(
        &mut self,
        flow: Flow,
        instruction: &Instruction,
        outermost: Frame,
    ) -> Result<(), Cause> {
        match self.calls.follow(flow, Some(instruction), self.stack(), outermost) {
            FollowUp::Nothing => {}
            FollowUp::UnsetLocals(locals) if V::IS_TRACKED => self.bus.make_locals(&locals),
            FollowUp::UnsetLocals(_) => {}
            FollowUp::Fail(wrong_return) => return Err(Cause::WrongReturn(wrong_return)),
            FollowUp::Wait(wait) => (self.processor.wait, self.has_interrupts) = (Some(wait), true),
            FollowUp::MoveBlock(block) => self.move_block(block),
            FollowUp::Trap(trap) => {
                let code = instruction.code;
                let part = IllegalPart::Postbyte(code.last());
                let cause = match trap {
                    Trap::IllegalInstruction => Cause::Illegal(self.cpu, Illegal { code, part }),
                    Trap::DivisionByZero => Cause::DivisionByZero(code.address),
                };
                self.trap(trap, self.bus.memory.events.first_crash().unwrap_or(cause))?;
            }
        }
        Ok(())
    }

    #[cold]
    fn move_block(&mut self, block: BlockMove) {
        while !block.is_done(&mut self.processor, &mut self.bus) {
            let pending = self.lines.sample(&self.processor, &mut self.bus);
            if pending.unmasked(&self.processor, &mut self.bus).is_some() {
                return block.break_off(&mut self.processor, &mut self.bus);
            }
            block.move_byte(&mut self.processor, &mut self.bus);
        }
    }

    /// Takes a trap. If the program has no handler, the run fails with `cause`.
    #[cold]
    fn trap(&mut self, trap: Trap, cause: Cause) -> Result<(), Cause> {
        if !self.bus.memory.has_trap_handler() {
            return Err(cause);
        }
        self.processor.trap(trap, &mut self.bus);
        self.calls.note_interrupt(self.stack());
        self.trapped = Some((self.processor.registers.pc, cause));
        Ok(())
    }
}

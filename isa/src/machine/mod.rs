//! A processor with 64 KiB of memory, for compile-time tests and for `asm6809::Machine`.

mod bus;
mod cache;
mod calls;
mod fault;
mod lines;
mod stack;
mod trace;

pub use bus::Device;
pub use fault::{Cause, Fault};
pub use lines::LineSet;
pub use trace::Trace;

use std::ops::RangeInclusive;

use self::bus::{Bus, Cell, News};
use self::cache::Cache;
use self::calls::Calls;
use self::lines::Lines;
use crate::cpu::{self, Cpu, Illegal, IllegalPart, Instruction, Register, Vector};
use crate::processor::{BlockMove, Flow, Host, Interrupt, Processor, Registers, Trap, Wait};

/// Where a call returns to: the last byte of the reset vector, at which no instruction can start.
const RETURN_ADDRESS: u16 = 0xFFFF;

/// The cycles that one call may take, unless a test says otherwise.
pub const DEFAULT_CYCLE_LIMIT: u64 = 2_000_000;

/// When a run is over.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// The call returns, with S as it was before the call.
    Return {
        stack: u16,
    },
    Reach(u16),
    /// The cycle count reaches this.
    Cycle(u64),
}

/// A run in progress.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    goal: Goal,
    pub start: u64,
    /// It does not apply to [`Goal::Cycle`].
    limit: u64,
}

impl Run {
    /// It cannot be over before this cycle, unless PC is this address.
    fn horizon(&self) -> (u64, u16) {
        let overtime = self.start.saturating_add(self.limit).saturating_add(1);
        match self.goal {
            Goal::Return { .. } => (overtime, RETURN_ADDRESS),
            Goal::Reach(address) => (overtime, address),
            Goal::Cycle(end) => (end, RETURN_ADDRESS),
        }
    }
}

/// Why [`Machine::resume`] has come back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    Done,
    /// The caller is to do the work of the routine here, then call [`Machine::leave_stub`].
    Stub(u16),
}

pub struct Machine {
    cpu: Cpu,
    processor: Processor<u16>,
    bus: Bus,
    cache: Cache,
    lines: Lines,
    /// Whether interrupts and waits need any thought. Most tests have none, and run unoptimised.
    has_interrupts: bool,
    stubs: Vec<u16>,
    calls: Calls,
    /// Where the last trap went, and the fault to give if there is no code.
    trapped: Option<(u16, Cause)>,
    trace: Trace,
    pub cycle_limit: u64,
}

impl Machine {
    pub fn new(cpu: Cpu) -> Self {
        let mut processor = Processor::default();
        processor.registers.set(Register::S, stack::CEILING);
        Self {
            cpu,
            processor,
            bus: Bus::default(),
            cache: Cache::default(),
            lines: Lines::default(),
            has_interrupts: false,
            stubs: Vec::new(),
            calls: Calls::default(),
            trapped: None,
            trace: Trace::new(cpu),
            cycle_limit: DEFAULT_CYCLE_LIMIT,
        }
    }

    pub fn cpu(&self) -> Cpu {
        self.cpu
    }

    #[inline(always)]
    pub fn registers(&self) -> &Registers<u16> {
        &self.processor.registers
    }

    #[inline(always)]
    pub fn registers_mut(&mut self) -> &mut Registers<u16> {
        &mut self.processor.registers
    }

    #[inline(always)]
    pub fn cycles(&self) -> u64 {
        self.processor.cycles
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    pub fn memory(&self) -> &[u8] {
        self.bus.memory()
    }

    /// Stores bytes, wrapping round memory and bypassing devices.
    pub fn store(&mut self, address: u16, bytes: &[u8]) {
        for (index, &byte) in bytes.iter().enumerate() {
            self.bus.set(address.wrapping_add(index as u16), byte, Cell::Filled);
        }
    }

    /// Marks a byte whose value is not known, so that reading it is a fault.
    pub fn mark_unresolved(&mut self, address: u16) {
        self.bus.mark(address, Cell::Unresolved);
    }

    pub fn is_unresolved(&self, address: u16) -> bool {
        matches!(self.bus.cell(address), Cell::Unresolved)
    }

    /// Fills memory with the padding of a ROM, as far as memory goes. It holds no code.
    pub fn pad(&mut self, (address, length): (u16, usize), byte: u8) {
        (address..=u16::MAX).take(length).for_each(|at| self.bus.set(at, byte, Cell::Empty));
    }

    /// Points S at the top of the largest stretch of memory outside these spans.
    pub fn place_stack(&mut self, used: &[(u16, usize)], padding: &[(u16, usize)]) {
        self.processor.registers.set(Register::S, stack::place(used, padding));
    }

    pub fn map(&mut self, range: RangeInclusive<u16>, device: Box<dyn Device>) {
        self.bus.map(range, device);
        self.has_interrupts = true;
    }

    pub fn add_stub(&mut self, address: u16) {
        self.stubs.push(address);
        self.cache.forget(address);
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

    /// Starts a subroutine as JSR would, but at no cost.
    pub fn call(&mut self, address: u16) -> Run {
        let stack = self.stack();
        self.processor.call(address, None, RETURN_ADDRESS, &mut self.bus);
        self.calls.begin(self.stack());
        self.trace.clear();
        self.run(Goal::Return { stack })
    }

    pub fn run(&self, goal: Goal) -> Run {
        Run { goal, start: self.cycles(), limit: self.cycle_limit }
    }

    pub fn resume(&mut self, run: Run) -> Result<Pause, Fault> {
        let outcome = self.advance(run);
        self.bus.catch_up(self.cycles());
        outcome.map_err(|cause| {
            self.calls.abandon();
            let imbalance = self.calls.first_imbalance;
            Fault { cause, imbalance: imbalance.filter(|_| !matches!(cause, Cause::Unbalanced(_))) }
        })
    }

    /// Returns from a stubbed routine, as RTS would.
    pub fn leave_stub(&mut self) {
        self.processor.return_from(false, &mut self.bus);
        self.calls.note_return(self.stack());
    }

    #[inline(always)]
    fn stack(&self) -> u16 {
        self.processor.registers.get(Register::S)
    }

    fn advance(&mut self, run: Run) -> Result<Pause, Cause> {
        let (last_cycle, last_address) = run.horizon();
        self.read_news()?;
        loop {
            let pc = self.processor.registers.pc;
            if (self.processor.cycles >= last_cycle || pc == last_address) && self.is_over(run)? {
                return Ok(Pause::Done);
            }
            if self.has_interrupts && self.attend(last_cycle) {
                self.read_news()?;
                continue;
            }
            let fetched;
            let instruction = match self.cache.get(pc) {
                Some(instruction) => instruction,
                None if self.stubs.contains(&pc) => return Ok(Pause::Stub(pc)),
                None => {
                    fetched = self.fetch(pc)?;
                    let Some(instruction) = &fetched else { continue };
                    instruction
                }
            };
            self.trace.push(instruction.code);
            match self.processor.execute(instruction, &mut self.bus) {
                Flow::Onward => {}
                flow => self.follow(flow, *instruction)?,
            }
            if let [_, ..] = self.bus.news.as_slice() {
                self.read_news()?;
            }
        }
    }

    fn is_over(&self, run @ Run { goal, start, limit }: Run) -> Result<bool, Cause> {
        let (pc, waits) = (self.processor.registers.pc, self.processor.wait.is_some());
        let is_late = self.cycles() >= run.horizon().0;
        match goal {
            Goal::Cycle(_) => Ok(is_late),
            _ if is_late => Err(Cause::Limit { cycles: limit, goal, waits }),
            Goal::Return { stack } if pc == RETURN_ADDRESS => {
                match stack.wrapping_sub(self.stack()) as i16 {
                    0 => Ok(true),
                    excess => Err(Cause::Unbalanced(excess)),
                }
            }
            Goal::Return { .. } => Ok(false),
            Goal::Reach(address) => Ok(pc == address && !waits && self.cycles() > start),
        }
    }

    /// Takes an interrupt, or waits for one, at most until `last_cycle`. False if an instruction
    /// is due.
    fn attend(&mut self, last_cycle: u64) -> bool {
        let asking = self.sample_lines();
        match (self.unmasked(asking), self.processor.wait) {
            (Some(line), _) => {
                self.processor.interrupt(line, &mut self.bus);
                self.lines.set(line, false);
            }
            (None, None) => return false,
            (None, Some(Wait::Sync)) if asking != LineSet::NONE => self.processor.synchronise(),
            (None, Some(_)) if self.bus.has_devices() => self.processor.cycles += 1,
            // Nothing can change a line before the run is over.
            (None, Some(_)) => self.processor.cycles = last_cycle,
        }
        true
    }

    fn sample_lines(&mut self) -> LineSet {
        self.bus.catch_up(self.processor.cycles);
        self.lines.sample(self.bus.lines_held(), self.processor.registers.is_nmi_armed)
    }

    /// The most urgent of these lines that is not masked.
    fn unmasked(&mut self, lines: LineSet) -> Option<Interrupt> {
        if lines == LineSet::NONE {
            return None;
        }
        let mut all = Interrupt::ALL.into_iter();
        all.find(|&line| lines.has(line) && !self.processor.is_masked(line, &mut self.bus))
    }

    /// `None` if it was illegal, and its trap has been taken.
    #[cold]
    fn fetch(&mut self, address: u16) -> Result<Option<Instruction>, Cause> {
        match (self.bus.cell(address), self.calls.imbalance, self.trapped) {
            (Cell::Empty, _, Some((handler, cause))) if handler == address => return Err(cause),
            (Cell::Empty, Some(excess), _) => return Err(Cause::Unbalanced(excess)),
            (Cell::Empty, ..) => return Err(Cause::NoCode(address)),
            _ => {}
        }
        let decoded = cpu::decode(self.cpu, address, &mut |at| self.bus.read(at) as u8);
        let illegal = match decoded.and_then(|instruction| instruction.documented(self.cpu)) {
            Ok(instruction) => {
                if self.bus.watch(instruction.code) {
                    self.cache.insert(instruction);
                }
                return Ok(Some(instruction));
            }
            Err(illegal) => illegal,
        };
        self.trace.push(illegal.code);
        self.read_news()?;
        let cause = Cause::Illegal(self.cpu, illegal);
        if self.cpu == Cpu::Mc6809 || !illegal.traps() {
            return Err(cause);
        }
        self.processor.skip(illegal.code);
        self.trap(Trap::IllegalInstruction, cause).map(|()| None)
    }

    /// Keeps the cache true to memory. Fails if an unresolved byte has been read.
    fn read_news(&mut self) -> Result<(), Cause> {
        let mut outcome = Ok(());
        while let Some(news) = self.bus.news.pop() {
            match news {
                News::WatchedChange(address) => self.cache.forget(address),
                News::UnresolvedRead(address) => outcome = Err(Cause::Unresolved(address)),
            }
        }
        outcome
    }

    /// What is left to do after an instruction.
    fn follow(&mut self, flow: Flow, instruction: Instruction) -> Result<(), Cause> {
        let code = instruction.code;
        match flow {
            Flow::Onward | Flow::SoftwareInterrupt | Flow::ReturnFromInterrupt(_) => {}
            Flow::Call => self.calls.note_call(self.stack()),
            Flow::Return => self.calls.note_return(self.stack()),
            Flow::Wait(wait) => (self.processor.wait, self.has_interrupts) = (Some(wait), true),
            Flow::MoveBlock => {
                BlockMove::of(&instruction).into_iter().for_each(|it| self.move_block(it))
            }
            Flow::Trap(trap) => {
                self.read_news()?;
                let part = IllegalPart::Postbyte(code.last());
                let cause = match trap {
                    Trap::IllegalInstruction => Cause::Illegal(self.cpu, Illegal { code, part }),
                    Trap::DivisionByZero => Cause::DivisionByZero(code.address),
                };
                self.trap(trap, cause)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn move_block(&mut self, block: BlockMove) {
        while !block.is_done(&mut self.processor, &mut self.bus) {
            let asking = self.sample_lines();
            if self.unmasked(asking).is_some() {
                return block.break_off(&mut self.processor, &mut self.bus);
            }
            block.move_byte(&mut self.processor, &mut self.bus);
        }
    }

    /// A program with no handler did not mean to trap, so then it is a fault.
    #[cold]
    fn trap(&mut self, trap: Trap, cause: Cause) -> Result<(), Cause> {
        if self.bus.cell(Vector::Trap.address()) == Cell::Empty {
            return Err(cause);
        }
        self.processor.trap(trap, &mut self.bus);
        self.trapped = Some((self.processor.registers.pc, cause));
        self.read_news()
    }
}

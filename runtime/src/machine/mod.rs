//! The machine of compile-time tests, for `#[test]` functions.

mod banked;
mod call;
mod device;
mod engine;
mod fault;
mod place;
mod profile;
mod programs;
mod registers;
mod step;

pub use banked::BankedRom;
pub use call::Call;
pub use device::{Device, Interrupt};
pub use fault::{Fault, FaultKind};
pub use place::Place;
pub use profile::{Profile, ProfiledLine};
pub use registers::Registers;
pub use step::Step;

use std::boxed::Box;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::ops::RangeInclusive;
use std::rc::Rc;

use asm6809_isa::base::bank::FarAddress;
use asm6809_isa::emulate::machine::{ActiveRun, Goal, Pause};

use self::engine::{Engine, either, with_registers};
use self::profile::Tally;
use self::programs::{Loaded, Programs};
use self::step::Watchers;
use crate::{Cpu, Program};

type Stub<'a> = Box<dyn FnMut(&mut Machine<'a>) + 'a>;

/// A 6809 or a 6309, with 64 KiB of memory.
///
/// ```
/// asm6809::asm6809! {
///     mod hello {
///         r#"
///         PUTC    equ $A002
///                 org $4000
///         print   jsr PUTC
///         puts    lda ,x+
///                 bne print
///                 rts
///         "#,
///     }
/// }
///
/// let mut printed = Vec::new();
/// let mut machine = asm6809::Machine::new();
/// machine.load(&hello::PROGRAM);
/// machine.stub(hello::sym::PUTC, |machine| printed.push(machine.registers().a));
/// machine.write(0x0100, b"HI\0");
/// machine.registers_mut().x = 0x0100;
///
/// assert_eq!(machine.call(hello::sym::puts)?, 58);
/// drop(machine);
/// assert_eq!(printed, b"HI");
/// # Ok::<(), asm6809::Fault>(())
/// ```
///
/// Memory that nothing has filled reads as zero and holds no code. Running into it is a
/// [`Fault`], as is any undocumented opcode or operand, unless a 6309 has a handler to trap it.
/// `'a` is how long the closures given to [`stub`](Self::stub) and [`on_step`](Self::on_step) live.
pub struct Machine<'a> {
    engine: Engine,
    programs: Programs,
    /// The stubs, by address. A stub is taken out, leaving `None`, while it runs.
    stubs: BTreeMap<u16, Option<Stub<'a>>>,
    watchers: Watchers<'a>,
}

impl Default for Machine<'_> {
    fn default() -> Self {
        Self::with_cpu(Cpu::Mc6809)
    }
}

impl<'a> Machine<'a> {
    /// A 6809 with empty memory. Every register is zero but S.
    pub fn new() -> Self {
        Self::default()
    }

    /// Like [`new`](Self::new), with either processor. A 6309 starts in emulation mode, as the chip
    /// does.
    ///
    /// ```
    /// use asm6809::{Cpu, Machine};
    ///
    /// asm6809::asm6809! { mod demo { "ldw #1000", "addr w,d", "rts", cpu = 6309 } }
    ///
    /// let mut machine = Machine::with_cpu(Cpu::Hd6309);
    /// machine.load(&demo::PROGRAM);
    /// assert_eq!(machine.call(demo::ENTRY)?, 13);
    /// machine.registers_mut().md = 1;
    /// assert_eq!(machine.call(demo::ENTRY)?, 12);
    /// assert_eq!((machine.registers().d(), machine.registers().w()), (2000, 1000));
    /// # Ok::<(), asm6809::Fault>(())
    /// ```
    pub fn with_cpu(cpu: Cpu) -> Self {
        Self {
            engine: Engine::new(cpu.for_engine()),
            programs: Programs::new(cpu.for_engine()),
            stubs: BTreeMap::new(),
            watchers: Watchers::default(),
        }
    }

    /// Puts a program in memory, with any padding that `size` or `fill` gave it, and points S at
    /// the top of the largest space left below $FF00. Faults name its source lines. Each window of
    /// a banked ROM gets its lowest bank; a [`BankedRom`] lets the program switch them.
    pub fn load(&mut self, program: &Program) {
        self.load_any(Loaded::Macro(Rc::new(*program)));
    }

    /// Like [`load`](Self::load), for what a [`Build`](crate::Build) has made, in any format but an
    /// object.
    ///
    /// ```
    /// let output = asm6809::Build::new().source("org $1000\nspin: bra spin").assemble()?;
    /// let mut machine = asm6809::Machine::new();
    /// machine.load_output(&output)?;
    /// assert!(machine.call(0x1000).unwrap_err().to_string().ends_with("spin: bra spin"));
    /// # Ok::<(), asm6809::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the output is an object, which has no addresses.
    #[cfg(feature = "build")]
    pub fn load_output(&mut self, output: &crate::Output) -> Result<(), crate::Error> {
        output.placed().map(|placed| self.load_any(Loaded::Built(placed.clone())))
    }

    /// The registers.
    pub fn registers(&self) -> &Registers {
        self.engine.registers()
    }

    /// The registers, to be set.
    pub fn registers_mut(&mut self) -> &mut Registers {
        self.engine.registers_mut()
    }

    /// Gives a register or a flag the low bits of `value`. After
    /// [`check_unset`](Self::check_unset), it counts as set even if it held that already. A 6809
    /// ignores the registers of a 6309.
    pub fn set(&mut self, place: Place, value: u16) {
        self.engine.set(place.for_engine(), value);
    }

    /// All 65,536 bytes of memory. No device is read.
    pub fn memory(&self) -> &[u8] {
        either!(&self.engine.machine, it => it.memory().bytes())
    }

    /// The word in memory at `address`, high byte first.
    ///
    /// ```
    /// let mut machine = asm6809::Machine::new();
    /// machine.write(0x0400, &[0x12, 0x34]);
    /// assert_eq!((machine.word(0x0400), machine.memory()[0x0401]), (0x1234, 0x34));
    /// ```
    pub fn word(&self, address: u16) -> u16 {
        u16::from_be_bytes(
            [address, address.wrapping_add(1)].map(|at| self.memory()[usize::from(at)]),
        )
    }

    /// Stores bytes in memory, wrapping at its end. No device sees the writes.
    pub fn write(&mut self, address: u16, bytes: &[u8]) {
        either!(&mut self.engine.machine, it => it.memory_mut().store(address, bytes));
    }

    /// Puts a device at some addresses, over whatever was there, and gives back a handle to it.
    /// See [`Device`].
    pub fn map<D: Device + 'static>(
        &mut self,
        addresses: RangeInclusive<u16>,
        device: D,
    ) -> Rc<RefCell<D>> {
        let handle = Rc::new(RefCell::new(device));
        let mapped = Box::new(device::Mapped(Rc::clone(&handle)));
        either!(&mut self.engine.machine, it => it.map(addresses, mapped));
        handle
    }

    /// Runs a closure in place of the subroutine at `address`. It then returns as RTS would, and
    /// counts as its 5 cycles, or 4 in native mode. In place of a handler, it returns as RTI would.
    pub fn stub(&mut self, address: u16, routine: impl FnMut(&mut Self) + 'a) {
        either!(&mut self.engine.machine, it => it.expect_stub(address));
        self.stubs.insert(address, Some(Box::new(routine)));
    }

    /// Holds an interrupt line until the processor answers it or it is lowered. See [`Interrupt`].
    pub fn raise(&mut self, interrupt: Interrupt) {
        with_registers!(self.engine, it => it.raise(interrupt.for_engine()));
    }

    /// Lets go of a line that was [raised](Self::raise) and is not yet answered. A [`Device`] may
    /// still hold it.
    ///
    /// ```
    /// use asm6809::{Interrupt, Machine};
    ///
    /// let mut machine = Machine::new();
    /// machine.write(0, &asm6809::asm6809!("nop"));
    /// machine.raise(Interrupt::Irq);
    /// machine.lower(Interrupt::Irq);
    /// assert_eq!(machine.step()?, 2);
    /// # Ok::<(), asm6809::Fault>(())
    /// ```
    pub fn lower(&mut self, interrupt: Interrupt) {
        either!(&mut self.engine.machine, it => it.lower(interrupt.for_engine()));
    }

    /// Pulls the reset line: PC comes from $FFFE, IRQ and FIRQ are masked, and NMI is ignored
    /// until S is loaded. The other registers become zero, but for V. Memory stays as it is.
    ///
    /// ```
    /// asm6809::asm6809! {
    ///     mod rom { "org $FFF0", "boot: lda #7", "idle: bra idle", "org $FFFE", "fdb boot" }
    /// }
    ///
    /// let mut machine = asm6809::Machine::new();
    /// machine.load(&rom::PROGRAM);
    /// machine.reset();
    /// assert_eq!(machine.run_until(rom::sym::idle)?, 2);
    /// assert_eq!(machine.step()?, 3);
    /// machine.run_for(30)?;
    /// assert_eq!((machine.registers().a, machine.cycles()), (7, 35));
    /// # Ok::<(), asm6809::Fault>(())
    /// ```
    pub fn reset(&mut self) {
        self.engine.reset();
    }

    /// Calls a subroutine, and gives the cycles from its first instruction through its return.
    ///
    /// # Errors
    ///
    /// A fault of the code, or the cycle limit.
    pub fn call(&mut self, address: u16) -> Result<u64, Fault> {
        let run = with_registers!(self.engine, it => it.call(address, None));
        self.finish(run)
    }

    /// Like [`call`](Self::call), but slower, and gives a record of the call to be checked. See
    /// [`Call`].
    ///
    /// # Errors
    ///
    /// A fault of the code, or the cycle limit.
    pub fn watch_call(&mut self, address: u16) -> Result<Call, Fault> {
        self.watch(address, None)
    }

    /// Like [`watch_call`](Self::watch_call), for an interrupt handler. The handler is entered as
    /// this interrupt would enter it, whatever the masks and the vector say, and runs through its
    /// RTI.
    ///
    /// # Errors
    ///
    /// A fault of the code, or the cycle limit.
    pub fn watch_interrupt(&mut self, interrupt: Interrupt, address: u16) -> Result<Call, Fault> {
        self.watch(address, Some(interrupt))
    }

    /// Runs at least one instruction, and on until PC is `address`. Gives the cycles taken.
    ///
    /// # Errors
    ///
    /// A fault of the code, or the cycle limit.
    pub fn run_until(&mut self, address: u16) -> Result<u64, Fault> {
        let run = with_registers!(self.engine, it => it.start(Goal::Reach(address)));
        self.finish(run)
    }

    /// Runs whole instructions until this many cycles have passed, and gives the number that did.
    ///
    /// # Errors
    ///
    /// A fault of the code. The cycle limit does not apply.
    pub fn run_for(&mut self, cycles: u64) -> Result<u64, Fault> {
        let goal = Goal::Cycle(self.cycles().saturating_add(cycles));
        let run = with_registers!(self.engine, it => it.start(goal));
        self.finish(run)
    }

    /// Runs one instruction, takes one interrupt or waits one cycle. Gives the cycles taken. A TFM
    /// is one instruction, unless an interrupt breaks into it.
    ///
    /// # Errors
    ///
    /// A fault of the code.
    pub fn step(&mut self) -> Result<u64, Fault> {
        self.run_for(1)
    }

    /// The cycles run since the machine was made.
    pub fn cycles(&self) -> u64 {
        either!(&self.engine.machine, it => it.cycles())
    }

    /// Sets how long [`call`](Self::call) and [`run_until`](Self::run_until) may take. The default
    /// is 2,000,000 cycles. See [`Fault`].
    pub fn set_cycle_limit(&mut self, cycles: u64) {
        either!(&mut self.engine.machine, it => it.cycle_limit = cycles);
    }

    /// Makes it a [`FaultKind::WriteToRom`] for the program to write to these addresses, unless a
    /// device is there. If S is where [`load`](Self::load) put it, it moves clear of them.
    pub fn protect(&mut self, addresses: RangeInclusive<u16>) {
        with_registers!(self.engine, it => it.rearrange(|memory| memory.protect(addresses.clone())));
    }

    /// From now on, it is a [`FaultKind::Unset`] if a bit that nothing has set decides a branch or
    /// an address. The fault comes after the instruction, and the machine can run on.
    ///
    /// The registers get garbage, except for S, DP and the masks, so call this before you set them.
    /// A [`reset`](Self::reset) does that again, and to S too. A register that is assigned through
    /// [`registers_mut`](Self::registers_mut) counts as set only if it changes. Use
    /// [`set`](Self::set) if the value might equal the garbage.
    ///
    /// ```
    /// use asm6809::{FaultKind, Machine};
    ///
    /// asm6809::asm6809! { mod demo { "org $1000", "ldx #$400", "lda b,x", "rts" } }
    ///
    /// let mut machine = Machine::new();
    /// machine.load(&demo::PROGRAM);
    /// machine.check_unset();
    /// let fault = machine.call(demo::ENTRY).unwrap_err();
    /// assert!(fault.kind() == FaultKind::Unset && fault.to_string().contains("`b`"));
    /// machine.registers_mut().b = 0;
    /// machine.call(demo::ENTRY)?;
    /// # Ok::<(), asm6809::Fault>(())
    /// ```
    pub fn check_unset(&mut self) {
        self.engine.start_tracking();
    }

    /// From now on, it is a [`FaultKind::WrongPage`] if an access through DP misses the address
    /// that its source line names.
    pub fn check_direct_page(&mut self) {
        let lines = self.programs.direct_lines();
        either!(&mut self.engine.machine, it => it.observers().direct_lines = Some(lines));
    }

    /// Calls a closure after each instruction, in place of any that was given before. See [`Step`].
    pub fn on_step(&mut self, hook: impl FnMut(&Step<'_>) + 'a) {
        self.watchers.hook = Some(Box::new(hook));
        either!(&mut self.engine.machine, it => it.observers().start_stepping());
    }

    /// Starts to count, from zero, the runs and the cycles of each line. See [`Profile`].
    pub fn start_profile(&mut self) {
        self.watchers.tally = Some(Tally::default());
        either!(&mut self.engine.machine, it => it.observers().start_stepping());
    }

    /// What has been counted since [`start_profile`](Self::start_profile), if that was called.
    pub fn profile(&self) -> Option<Profile> {
        Some(Profile::new(self.watchers.tally.as_ref()?, self.programs.debug_info()))
    }

    fn load_any(&mut self, program: Loaded) {
        let checks_direct_page = with_registers!(self.engine, it => {
            it.memory_mut().load(&program.load());
            it.place_stack();
            it.observers().direct_lines.is_some()
        });
        self.programs.add(program);
        if checks_direct_page {
            self.check_direct_page();
        }
    }

    fn watch(&mut self, address: u16, interrupt: Option<Interrupt>) -> Result<Call, Fault> {
        let (interrupt, followed) =
            (interrupt.map(Interrupt::for_engine), Place::WHOLE_REGISTERS.map(Place::for_engine));
        let run =
            with_registers!(self.engine, it => it.call_recorded(address, interrupt, &followed));
        let cycles = self.finish(run);
        let record = either!(&mut self.engine.machine, it => it.finish_record());
        let record = record.expect("a stub finishes each record that it starts");
        Ok(Call { cycles: cycles?, record, programs: self.programs.clone() })
    }

    fn finish(&mut self, run: ActiveRun) -> Result<u64, Fault> {
        loop {
            let is_stub = |far: FarAddress| self.stubs.contains_key(&far.address);
            match self.engine.resume(run, &is_stub, &self.programs)? {
                Pause::Stub(address) => self.run_stub(address),
                Pause::Executed(cycles) => {
                    self.watchers.notify(cycles.into(), &self.engine, &self.programs)
                }
                Pause::Busy => {}
                Pause::Done | Pause::Noticed(_) => return Ok(self.cycles() - run.start),
            }
        }
    }

    fn run_stub(&mut self, address: u16) {
        if let Some(mut stub) = self.stubs.get_mut(&address).and_then(Option::take) {
            stub(self);
            self.stubs.entry(address).or_default().get_or_insert(stub);
        }
        with_registers!(self.engine, it => it.leave_stub(address));
    }
}

impl Debug for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("registers", self.registers())
            .field("cycles", &self.cycles())
            .finish_non_exhaustive()
    }
}

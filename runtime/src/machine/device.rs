//! Hardware around the processor.

use std::cell::RefCell;
use std::rc::Rc;

use asm6809_isa::base::bank::BankId;
use asm6809_isa::emulate::machine::{self as engine, LineSet};
use asm6809_isa::emulate::processor;

/// An interrupt line.
///
/// ```
/// use asm6809::{Interrupt, Machine};
///
/// asm6809::asm6809! {
///     mod demo {
///         "org $1000", "wait: cwai #$EF", "rts",
///         "irq: inc <$80", "rti",
///         "org $FFF8", "fdb irq",
///     }
/// }
///
/// let mut machine = Machine::new();
/// machine.load(&demo::PROGRAM);
/// machine.registers_mut().cc = 0x10;
/// machine.raise(Interrupt::Irq);
/// machine.call(demo::sym::wait)?;
/// assert_eq!(machine.memory()[0x80], 1);
/// # Ok::<(), asm6809::Fault>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interrupt {
    /// The interrupt that stacks every register. CC's I masks it.
    Irq,
    /// The fast interrupt, which stacks only PC and CC. CC's F masks it.
    Firq,
    /// The interrupt that nothing masks. It is taken once each time that its line rises.
    Nmi,
}

impl Interrupt {
    #[inline]
    pub(super) fn for_engine(self) -> processor::Interrupt {
        match self {
            Self::Irq => processor::Interrupt::Irq,
            Self::Firq => processor::Interrupt::Firq,
            Self::Nmi => processor::Interrupt::Nmi,
        }
    }
}

/// Hardware at a range of addresses. Offsets count from the start of the range.
///
/// ```
/// struct Printer(Vec<u8>);
///
/// impl asm6809::Device for Printer {
///     fn read(&mut self, _offset: u16) -> u8 {
///         0
///     }
///
///     fn write(&mut self, _offset: u16, value: u8) {
///         self.0.push(value);
///     }
/// }
///
/// asm6809::asm6809! { mod demo { "lda #'A", "sta $FF20", "rts" } }
///
/// let mut machine = asm6809::Machine::new();
/// machine.load(&demo::PROGRAM);
/// let printer = machine.map(0xFF20..=0xFF20, Printer(Vec::new()));
/// machine.call(demo::ENTRY)?;
/// assert_eq!(printer.borrow().0, b"A");
/// # Ok::<(), asm6809::Fault>(())
/// ```
pub trait Device {
    /// The processor reads a byte, of data or of an instruction.
    fn read(&mut self, offset: u16) -> u8;

    /// The processor writes a byte.
    fn write(&mut self, offset: u16, value: u8);

    /// Time has passed. This is called after each instruction, each byte of a TFM and each cycle
    /// of a wait.
    fn tick(&mut self, cycles: u64) {
        let _ = cycles;
    }

    /// Whether the device is holding this line. This is asked before each instruction, each byte of
    /// a TFM and each cycle of a wait.
    fn asserts(&self, line: Interrupt) -> bool {
        let _ = line;
        false
    }

    /// The number of the program's bank that the device shows here, if it shows one. Faults, traces
    /// and profiles then give the source lines of that bank. See [`BankedRom`](crate::BankedRom).
    fn bank(&self, offset: u16) -> Option<u16> {
        let _ = offset;
        None
    }
}

/// A device that both the machine and the test can reach.
pub struct Mapped<D>(pub Rc<RefCell<D>>);

impl<D: Device> engine::Device for Mapped<D> {
    fn read(&mut self, offset: u16) -> u8 {
        self.0.borrow_mut().read(offset)
    }

    fn write(&mut self, offset: u16, value: u8) {
        self.0.borrow_mut().write(offset, value);
    }

    fn tick(&mut self, cycles: u64) {
        self.0.borrow_mut().tick(cycles);
    }

    fn lines_held(&self) -> LineSet {
        let device = self.0.borrow();
        let held = |line: Interrupt| LineSet::only(line.for_engine(), device.asserts(line));
        held(Interrupt::Irq).with(held(Interrupt::Firq)).with(held(Interrupt::Nmi))
    }

    fn bank(&self, offset: u16) -> Option<BankId> {
        BankId::new(self.0.borrow().bank(offset)?)
    }
}

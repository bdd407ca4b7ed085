//! A device for the commonest kind of banked cartridge.

use std::cell::Cell;
use std::fmt::{self, Debug};
use std::rc::Rc;
use std::vec::Vec;

use super::Device;

/// A ROM that shows one bank at a time in one window, as the Games Master Cartridge does. The
/// program chooses the bank by writing its number to a [`latch`](Self::latch). It starts with the
/// first, and ignores writes to the window.
///
/// ```
/// use asm6809::{BankedRom, Machine};
///
/// asm6809::link6809! {
///     mod cart {
///         "section first", "export start", "start: lda #1", "sta $FF40",
///         "section second", "ldb #42", "rts",
///         script {
///             "bank 0 C000 4000", "section first",
///             "bank 1 C000 4000", "section second load C005",
///         },
///     }
/// }
///
/// let (mut machine, rom) = (Machine::new(), BankedRom::new(cart::BYTES, 0x4000));
/// machine.load(&cart::PROGRAM);
/// machine.map(0xFF40..=0xFF40, rom.latch());
/// let rom = machine.map(0xC000..=0xFEFF, rom);
/// machine.call(cart::sym::start)?;
/// assert_eq!((machine.registers().b, rom.borrow().selected()), (42, 1));
/// # Ok::<(), asm6809::Fault>(())
/// ```
///
/// Other hardware is a [`Device`] of your own, with [`Device::bank`].
pub struct BankedRom {
    image: Vec<u8>,
    bank_size: usize,
    latched: Rc<Cell<u16>>,
}

impl BankedRom {
    /// A ROM of the banks that lie end to end in `image`, counted from 0. A number past the last
    /// wraps round, and so does a window that is larger than a bank.
    ///
    /// # Panics
    ///
    /// Unless `image` is a whole number of banks, and at least one.
    #[track_caller]
    pub fn new(image: impl AsRef<[u8]>, bank_size: usize) -> Self {
        let image = image.as_ref().to_vec();
        assert!(
            !image.is_empty() && image.len().is_multiple_of(bank_size),
            "an image of {} bytes cannot be cut into banks of {bank_size}",
            image.len()
        );
        Self { image, bank_size, latched: Rc::default() }
    }

    /// The register that selects the bank, to be mapped at an address of its own. It reads as what
    /// was last written.
    pub fn latch(&self) -> impl Device + Debug + use<> {
        Latch(Rc::clone(&self.latched))
    }

    /// Shows this bank, as a write to the latch does.
    pub fn select(&mut self, bank: u16) {
        self.latched.set(bank);
    }

    /// The bank that is in the window.
    pub fn selected(&self) -> u16 {
        (usize::from(self.latched.get()) % (self.image.len() / self.bank_size)) as u16
    }
}

impl Device for BankedRom {
    fn read(&mut self, offset: u16) -> u8 {
        let start = usize::from(self.selected()) * self.bank_size;
        self.image[start + usize::from(offset) % self.bank_size]
    }

    fn write(&mut self, _offset: u16, _value: u8) {}

    fn bank(&self, _offset: u16) -> Option<u16> {
        Some(self.selected())
    }
}

impl Debug for BankedRom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BankedRom").field("selected", &self.selected()).finish_non_exhaustive()
    }
}

#[derive(Debug)]
struct Latch(Rc<Cell<u16>>);

impl Device for Latch {
    fn read(&mut self, _offset: u16) -> u8 {
        self.0.get() as u8
    }

    fn write(&mut self, _offset: u16, value: u8) {
        self.0.set(value.into());
    }
}

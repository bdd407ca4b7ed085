//! Bank switching: ROM banks that share addresses, and addresses that name a bank.

use std::fmt::{self, Display};
use std::num::NonZeroU16;
use std::ops::Range;

/// The number of a bank. It is stored plus one, so that an `Option<BankId>` takes no extra room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BankId(NonZeroU16);

impl BankId {
    pub const HIGHEST: u16 = 0xFFF;

    pub fn new(number: u16) -> Option<Self> {
        (number <= Self::HIGHEST).then(|| Self(NonZeroU16::MIN.saturating_add(number)))
    }

    pub fn number(self) -> u16 {
        self.0.get() - 1
    }
}

/// Link scripts number banks in hexadecimal, and tests in decimal. So a number above 9 gets a `0x`,
/// which both accept.
impl Display for BankId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            number @ 0..=9 => write!(f, "{number}"),
            number => write!(f, "0x{number:X}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bank {
    pub id: BankId,
    pub address: u16,
    /// The size in bytes. A bank never passes the end of memory.
    pub size: usize,
    /// A bank is mapped in at the start unless it overlaps a lower-numbered bank that is.
    pub is_mapped_at_start: bool,
}

impl Bank {
    /// The addresses at which the bank appears when it is mapped in.
    pub fn window(&self) -> Range<usize> {
        self.address.into()..usize::from(self.address) + self.size
    }

    pub fn has(&self, address: u16) -> bool {
        address >= self.address && usize::from(address - self.address) < self.size
    }

    /// Whether the windows of the two banks overlap.
    pub fn shares_window(&self, other: &Self) -> bool {
        self.has(other.address) || other.has(self.address)
    }
}

/// Shows a bank as "bank 1, $C000 to $FFFF".
impl Display for Bank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bank {}, ${:04X} to ${:04X}", self.id, self.address, self.window().end - 1)
    }
}

/// The banks of a program, sorted by number. That is also their order in the image.
#[derive(Clone, Debug, Default)]
pub struct Banks(Vec<Bank>);

impl Banks {
    /// The banks must all have different numbers.
    pub fn new(mut banks: Vec<Bank>) -> Self {
        banks.sort_by_key(|bank| bank.id);
        let mut first: Vec<Bank> = Vec::new();
        for bank in &mut banks {
            bank.is_mapped_at_start = !first.iter().any(|lower| lower.shares_window(bank));
            if bank.is_mapped_at_start {
                first.push(*bank);
            }
        }
        Self(banks)
    }

    pub fn all(&self) -> &[Bank] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn position(&self, id: BankId) -> Option<usize> {
        self.0.binary_search_by_key(&id, |bank| bank.id).ok()
    }

    pub fn get(&self, id: Option<BankId>) -> Option<&Bank> {
        Some(&self.0[self.position(id?)?])
    }

    /// Whether a bank is mapped in at the start. Memory outside the banks (`None`) always is.
    pub fn is_mapped_at_start(&self, id: Option<BankId>) -> bool {
        self.get(id).is_none_or(|bank| bank.is_mapped_at_start)
    }

    /// Each bank, with the range of bytes that it takes in the image.
    pub fn in_image(&self) -> impl Iterator<Item = (&Bank, Range<usize>)> {
        self.0.iter().scan(0, |end, bank| {
            *end += bank.size;
            Some((bank, *end - bank.size..*end))
        })
    }
}

/// An address, with the bank that it lies in, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarAddress {
    pub bank: Option<BankId>,
    pub address: u16,
}

impl FarAddress {
    pub fn near(address: u16) -> Self {
        Self { bank: None, address }
    }
}

impl Display for FarAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(bank) = self.bank {
            write!(f, "{bank}:")?;
        }
        write!(f, "${:04X}", self.address)
    }
}

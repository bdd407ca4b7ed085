//! The banks of a ROM, which take turns at the same addresses.

use std::fmt::{self, Display};
use std::num::NonZeroU16;
use std::ops::Range;

/// It holds the number plus one, so that "in no bank" takes no room.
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

/// A script gives the number in hexadecimal, and a test in decimal. This reads the same to both.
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
    /// It does not pass the end of memory.
    pub size: usize,
    /// It is, unless a lower bank that is has any of its addresses.
    pub is_mapped_at_start: bool,
}

impl Bank {
    pub fn window(&self) -> Range<usize> {
        self.address.into()..usize::from(self.address) + self.size
    }

    pub fn has(&self, address: u16) -> bool {
        address >= self.address && usize::from(address - self.address) < self.size
    }

    /// Whether the two cannot both be mapped in whole.
    pub fn shares_window(&self, other: &Self) -> bool {
        self.has(other.address) || other.has(self.address)
    }
}

/// As "bank 1, $C000 to $FFFF".
impl Display for Bank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bank {}, ${:04X} to ${:04X}", self.id, self.address, self.window().end - 1)
    }
}

/// In order of number, as they are in the image.
#[derive(Clone, Debug, Default)]
pub struct Banks(Vec<Bank>);

impl Banks {
    /// No two may have one number.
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

    /// Whether what is in this bank, or in none, is in memory at the start.
    pub fn is_mapped_at_start(&self, id: Option<BankId>) -> bool {
        self.get(id).is_none_or(|bank| bank.is_mapped_at_start)
    }

    /// Each, and where it lies in the image.
    pub fn in_image(&self) -> impl Iterator<Item = (&Bank, Range<usize>)> {
        self.0.iter().scan(0, |end, bank| {
            *end += bank.size;
            Some((bank, *end - bank.size..*end))
        })
    }
}

/// An address, and the bank that is meant there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarAddress {
    pub bank: Option<BankId>,
    pub address: u16,
}

impl FarAddress {
    #[inline(always)]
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

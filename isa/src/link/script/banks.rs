//! The directive `bank`.

use super::Anchor;
use super::words::Words;
use crate::base::bank::{Bank, BankId};
use crate::base::diagnostic::{Diagnostic, Location};

pub struct BankLine {
    pub bank: Bank,
    pub site: Option<Location>,
}

impl BankLine {
    /// Parses what follows the word `bank`.
    pub(super) fn read(
        words: &mut Words<'_>,
        earlier: &[Self],
        locate: impl Fn(&Words<'_>) -> Option<Location>,
    ) -> Result<Self, Diagnostic> {
        let usage = |error: Diagnostic| {
            error.with_help("give its number, address and size: `bank 0 C000 4000`".to_owned())
        };
        let number = words.number(BankId::HIGHEST.into()).map_err(usage)?;
        let (id, site) = (BankId::new(number as u16).expect("it is in range"), locate(words));
        if let Some(first) = earlier.iter().find(|line| line.bank.id == id) {
            return Err(Diagnostic::error(format!("there is already a bank {id}"))
                .with_note("it starts", first.site.clone())
                .with_help("list all the sections of a bank under one `bank` line".to_owned()));
        }
        let address = words.number(0xFFFF).map_err(usage)?;
        let (size, most) = (words.number(0x1_0000).map_err(usage)?, 0x1_0000 - address);
        if !(1..=most).contains(&size) {
            let message = format!("the size of a bank at ${address:04X} is from 1 to ${most:X}");
            return Err(usage(Diagnostic::error(message)));
        }
        let bank =
            Bank { id, address: address as u16, size: size as usize, is_mapped_at_start: false };
        Ok(Self { bank, site })
    }

    /// Checks that a section of this bank starts within it.
    pub(super) fn check(&self, anchor: Anchor) -> Result<(), Diagnostic> {
        let address = match anchor {
            Anchor::Next => return Ok(()),
            Anchor::Load(address) => address.offset,
            Anchor::High(top) => top - 1,
        };
        if self.bank.has(address as u16) {
            return Ok(());
        }
        Err(Diagnostic::error(format!("this address is outside {}", self.bank))
            .with_help("a section of RAM goes above the first `bank` line".to_owned()))
    }
}

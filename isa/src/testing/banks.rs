//! The bank that a test means by an address.

use super::{Binary, Expression};
use crate::bank::{BankId, FarAddress};
use crate::image::Symbol;
use crate::machine::Finding;

/// `None` unless it is written as a label in a bank, or as an offset from one.
pub fn bank_of(address: &Expression, symbols: &[Symbol]) -> Option<BankId> {
    match address {
        Expression::Symbol(index) => symbols[*index].bank,
        Expression::Binary(Binary::Add | Binary::Subtract, sides) => {
            bank_of(&sides[0], symbols).xor(bank_of(&sides[1], symbols))
        }
        _ => None,
    }
}

/// For a call of something in the bank `named`, which has reached `found`.
pub fn wrong_bank(named: Option<BankId>, found: FarAddress) -> Option<Finding> {
    let (named, FarAddress { bank: mapped, address }) = (named?, found);
    (mapped != Some(named)).then_some(Finding::WrongBank { address, named, mapped })
}

//! Patching the operands that depend on Rust constants, with the values that a test gives to those.

use super::constants::{Constants, FormulaError};
use super::problem::{Outcome, fail};
use crate::base::bank::FarAddress;
use crate::emulate::machine::{Memory, addresses};
use crate::program::formula::Relocation;

pub fn leave_unresolved(memory: &mut Memory, start: FarAddress, relocation: &Relocation) {
    for (_, address) in in_sight(memory, start, relocation) {
        memory.mark_unresolved(address);
    }
}

pub fn patch(
    memory: &mut Memory,
    start: FarAddress,
    relocation: &Relocation,
    constants: &Constants,
) -> Outcome {
    let (range, width) = (relocation.fit.range(), relocation.width.bytes());
    let problem = match constants.evaluate(&relocation.formula) {
        Ok(value) if range.contains(&value) => {
            for (index, address) in in_sight(memory, start, relocation) {
                memory.store(address, &[value.to_be_bytes()[4 - width + index]]);
            }
            return Ok(());
        }
        Err(FormulaError::Needs(_)) => {
            leave_unresolved(memory, start, relocation);
            return Ok(());
        }
        Ok(value) => format!("is {value}, which is outside {} to {}", range.start(), range.end()),
        Err(FormulaError::DividesByZero) => "divides by zero".to_owned(),
    };
    let place = relocation.site.as_ref().map(|at| format!(" at {at}")).unwrap_or_default();
    fail(format!("with this, the operand{place} {problem}"))
}

/// The index and the address of each byte of a relocation that no other bank hides.
fn in_sight(memory: &Memory, start: FarAddress, relocation: &Relocation) -> Vec<(usize, u16)> {
    let bytes = addresses(&(start.address, relocation.width.bytes())).enumerate();
    bytes.filter(|&(_, address)| memory.far(address).bank == start.bank).collect()
}

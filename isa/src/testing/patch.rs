//! Patching the operands that depend on Rust constants, with the values that a test gives to those.

use std::ops::RangeInclusive;

use super::constants::{Constants, FormulaError};
use super::problem::{Outcome, fail};
use crate::base::bank::FarAddress;
use crate::emulate::machine::{Memory, MemorySpan, addresses};
use crate::program::formula::Relocation;

/// What a `const` or a `bank` has done to memory.
#[derive(Default)]
pub struct Patches {
    /// The addresses that it has stored to, but for the window of a bank.
    pub ranges: Vec<RangeInclusive<u16>>,
    /// What it has cost, in bytes.
    pub work: u64,
}

impl Patches {
    /// Adds a span, which may wrap round memory.
    pub fn add(&mut self, (start, length): MemorySpan) {
        let Some(reach) = length.min(0x1_0000).checked_sub(1) else { return };
        match start.overflowing_add(reach as u16) {
            (last, false) => self.ranges.push(start..=last),
            (last, true) => self.ranges.extend([start..=u16::MAX, 0..=last]),
        }
    }
}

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
    patches: &mut Patches,
) -> Outcome {
    let bytes = in_sight(memory, start, relocation);
    for run in bytes.chunk_by(|before, after| before.0 + 1 == after.0) {
        patches.add((run[0].1, run.len()));
    }
    let (range, width) = (relocation.fit.range(), relocation.width.bytes());
    let problem = match constants.evaluate(&relocation.formula) {
        Ok(value) if range.contains(&value) => {
            for (index, address) in bytes {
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

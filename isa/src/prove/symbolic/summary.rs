//! What one call has done, on all its paths.

use std::ops::Range;

use super::log::Write;
use super::union::SymbolicUnion;
use super::{ExecutionLog, SymbolicMemory};
use crate::emulate::machine::Depth;
use crate::emulate::processor::Registers;
use crate::prove::logic::{Logic, SymbolicCount, SymbolicInt, SymbolicValue, Wire};

#[derive(Clone)]
pub struct CallSummary<'l> {
    /// The registers before the call.
    pub registers: Registers<SymbolicValue<'l>>,
    /// The memory before the call.
    pub memory: SymbolicMemory<'l>,
    /// The version of the base memory before the call.
    pub base_version: u64,
    /// The count of cycles at the start and at the end of the call.
    pub(super) cycles: [SymbolicCount; 2],
    pub(super) depth: SymbolicUnion<Depth>,
    pub(super) nesting: usize,
    /// The call's stretch of the writes in the [`ExecutionLog`].
    pub(super) writes: Range<usize>,
}

impl<'l> CallSummary<'l> {
    pub fn cycles(&self, logic: &Logic) -> SymbolicInt {
        let [start, end] = self.cycles;
        end.difference(start).map(SymbolicInt::known).unwrap_or_else(|| {
            SymbolicInt::of_count(logic, end)
                .minus(logic, &SymbolicInt::of_count(logic, start))
                .number
        })
    }

    /// The most bytes that the call has had below the caller's S.
    pub fn stack(&self, logic: &Logic) -> SymbolicInt {
        let cases = self
            .depth
            .cases
            .iter()
            .map(|(guard, it)| (*guard, SymbolicInt::known(it.bytes.into())));
        SymbolicInt::of_cases(logic, cases.collect())
    }

    /// The writes that the call has made outside its own stack.
    pub fn writes<'w>(&self, log: &'w ExecutionLog) -> impl Iterator<Item = &'w Write> {
        log.writes[self.writes.clone()].iter().filter(|it| it.nesting == self.nesting)
    }
}

/// Whether the stack of a call has reached an address.
pub fn is_on_stack(logic: &Logic, depth: &SymbolicUnion<Depth>, address: &SymbolicInt) -> Wire {
    depth.cases.iter().fold(Wire::ZERO, |is_own, (guard, depth)| {
        // The stack may wrap round the top of memory.
        let parts = [0, 0x1_0000].map(|turn| {
            let start = i64::from(depth.lowest()) - turn;
            address.is_within(
                logic,
                &SymbolicInt::known(start),
                &SymbolicInt::known(start + i64::from(depth.bytes)),
            )
        });
        logic.circuit.select(*guard, logic.circuit.or(parts[0], parts[1]), is_own)
    })
}

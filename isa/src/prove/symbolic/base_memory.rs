//! The memory that every path starts from, and that holds wherever a path has not written.

use std::ops::{Range, RangeInclusive};

use super::decoded::DecodedCode;
use super::{InputKind, Solver};
use crate::base::bank::FarAddress;
use crate::cpu::{Code, Instruction};
use crate::emulate::machine::{self, Finding, Machine, Paged};
use crate::emulate::unset::Tracked;
use crate::prove::cost;
use crate::prove::logic::{Budget, Logic, SymbolicInt, SymbolicValue, Wire};

/// An address with up to this many values is followed to each of them.
const MOST_ADDRESSES: usize = 512;
/// The lower limit that applies once such addresses have taken too much of the budget.
const FEW_ADDRESSES: usize = 16;
/// The budget that each extra address needs. It is several times what following the address
/// costs, so that addresses take only a part of the budget.
const BUDGET_PER_ADDRESS: u64 = 8000;

pub struct BaseMemory<'l> {
    /// This machine never runs. It holds the program, and knows where ROM, ports and the stack are.
    machine: Machine<Tracked>,
    /// How often the machine has been changed.
    pub version: u64,
    /// The bytes that wait for a Rust constant, once they have been looked for.
    unresolved: Option<Vec<RangeInclusive<u16>>>,
    /// The input that stands for each byte that nothing has set, once the byte has been read.
    garbage: Paged<SymbolicValue<'l>>,
    pub(super) code: DecodedCode,
    /// The initial DP, if it is an input only so that `keeps` can tell whether it changes. In an
    /// address it counts as zero.
    pub dp_for_keeps: Option<SymbolicValue<'l>>,
    /// How many more addresses have been followed than there have been accesses.
    extra_addresses: u64,
}

impl<'l> BaseMemory<'l> {
    pub fn new(machine: Machine<Tracked>) -> Self {
        Self {
            machine,
            version: 0,
            unresolved: None,
            garbage: Paged::default(),
            code: DecodedCode::default(),
            dp_for_keeps: None,
            extra_addresses: 0,
        }
    }

    pub fn machine(&self) -> &Machine<Tracked> {
        &self.machine
    }

    pub fn memory(&self) -> &machine::Memory {
        self.machine.memory()
    }

    /// The machine, for a change that every path is to see. This drops all that was cached from it.
    pub fn machine_mut(&mut self) -> &mut Machine<Tracked> {
        (self.unresolved, self.version) = (None, self.version + 1);
        self.code.forget_all();
        &mut self.machine
    }

    /// Forgets the inputs for the unset bytes of a window that another bank has taken.
    pub fn forget_window(&mut self, window: Range<usize>) {
        let memory = self.machine.memory();
        self.garbage.retain(|at| !window.contains(&at.into()) || memory.is_port(at));
    }

    /// Forgets the input for a byte that a statement has stored in the base memory.
    pub(super) fn forget_garbage(&mut self, address: u16) {
        if self.garbage.get(address).is_some() {
            *self.garbage.slot(address) = None;
        }
    }

    /// How many values of one address may be followed. Few claims need many.
    pub(super) fn most_addresses(&self, budget: &Budget) -> usize {
        let may_follow_many = self.extra_addresses * BUDGET_PER_ADDRESS < budget.allowed();
        if may_follow_many { MOST_ADDRESSES } else { FEW_ADDRESSES }
    }

    /// Takes note that one access has been followed to `count` addresses.
    pub(super) fn note_addresses(&mut self, count: usize) {
        self.extra_addresses += count.saturating_sub(1) as u64;
    }

    /// The [`Code`] for the start of an instruction that has not been fetched.
    pub(super) fn code_at(&self, address: u16) -> Code {
        let mut code = Code::at(address);
        code.bank = self.memory().far(address).bank;
        code
    }

    pub(super) fn checks_pages(&mut self) -> bool {
        self.machine.observers().direct_lines.is_some()
    }

    /// Checks that the instruction at `address`, whose operand is `offset` in the direct page, is
    /// meant for the page `dp`.
    pub(super) fn check_page(
        &mut self,
        address: FarAddress,
        offset: u8,
        dp: u8,
    ) -> Option<Finding> {
        self.machine.observers().direct_lines.as_ref()?.check(address, offset, dp)
    }

    pub(super) fn is_port(&self, logic: &Logic, address: &SymbolicInt) -> Wire {
        match address.value() {
            Some(address) => Wire::known(self.memory().is_port(address as u16)),
            None => is_among(logic, address, self.memory().ports()),
        }
    }

    pub(super) fn is_unresolved(&mut self, logic: &Logic, address: &SymbolicInt) -> Wire {
        let unresolved = self.unresolved.get_or_insert_with(|| {
            logic.budget.spend(cost::UNRESOLVED_SCAN);
            self.machine.memory().unresolved()
        });
        is_among(logic, address, unresolved)
    }

    /// Whether it is a fault for the program to write there.
    pub(super) fn is_protected(&self, logic: &Logic, address: &SymbolicInt) -> Wire {
        logic
            .circuit
            .and(is_among(logic, address, self.memory().rom()), !self.is_port(logic, address))
    }

    /// Whether the program's image gives a byte a known value.
    pub(super) fn is_constant(&self, address: u16) -> bool {
        is_constant(self.memory(), address)
    }

    /// The byte at an address, or `None` if it waits for a Rust constant.
    pub(super) fn byte(
        &mut self,
        logic: &'l Logic,
        solver: &mut Solver<'l>,
        address: u16,
    ) -> Option<SymbolicValue<'l>> {
        if self.is_constant(address) {
            return Some(SymbolicValue::Known(self.memory().bytes()[address as usize].into()));
        }
        self.memory().peek(address)?;
        let garbage = self.garbage.slot(address);
        Some(
            *garbage.get_or_insert_with(|| {
                solver.new_value(logic, InputKind::Byte(address), Wire::ONE, 8)
            }),
        )
    }

    /// Caches a decoded instruction, if it is the same on every path.
    pub(super) fn note_decoding(&mut self, instruction: Instruction) {
        self.code.keep(instruction, |address| is_constant(self.machine.memory(), address));
    }
}

fn is_constant(memory: &machine::Memory, address: u16) -> bool {
    !memory.is_port(address) && memory.peek(address).is_some_and(Tracked::is_plain)
}

pub(super) fn is_among(
    logic: &Logic,
    address: &SymbolicInt,
    ranges: &[RangeInclusive<u16>],
) -> Wire {
    logic.budget.spend(cost::ADDRESS_RANGE * ranges.len() as u64);
    let is_in = |range: &RangeInclusive<u16>| {
        let [start, end] =
            [i64::from(*range.start()), i64::from(*range.end()) + 1].map(SymbolicInt::known);
        address.is_within(logic, &start, &end)
    };
    ranges.iter().fold(Wire::ZERO, |any, range| logic.circuit.or(any, is_in(range)))
}

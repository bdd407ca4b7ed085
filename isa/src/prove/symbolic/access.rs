//! A read or a write of memory on one path, and the addresses that it may reach.

use std::ops::RangeInclusive;

use super::{BaseMemory, Effort, OrHalt, PathCondition, Solver};
use crate::emulate::machine::Step;
use crate::emulate::processor::Value;
use crate::prove::logic::{
    Budget, End, Logic, SymbolicInt, SymbolicValue, Wire, bound, checked_range, possible_values,
};

/// All that a read or a write needs, beside the memory of its state.
pub struct Access<'a, 'l> {
    pub logic: &'l Logic,
    pub budget: &'l Budget,
    pub solver: &'a mut Solver<'l>,
    pub base: &'a mut BaseMemory<'l>,
    pub path: PathCondition,
    pub actor: Actor,
}

/// Who reads or writes.
#[derive(Clone, Copy)]
pub enum Actor {
    /// A statement of the proof. Ports and ROM take no notice of it.
    Statement,
    Program(Step),
}

/// A set that contains every value of an address, and maybe more.
pub enum Targets {
    Each(Vec<u16>),
    Range(RangeInclusive<u16>),
}

impl Targets {
    pub fn ends(&self) -> [u16; 2] {
        match self {
            Self::Each(all) => [all.iter().min(), all.iter().max()].map(|end| *end.unwrap_or(&0)),
            Self::Range(range) => [*range.start(), *range.end()],
        }
    }
}

impl<'l> Access<'_, 'l> {
    pub(super) fn is_by_program(&self) -> bool {
        matches!(self.actor, Actor::Program(_))
    }

    pub(super) fn effective(&self, address: SymbolicValue<'l>) -> SymbolicValue<'l> {
        match self.base.dp_for_keeps {
            Some(dp) if address.high().is_identical(dp) => address.low(),
            _ => address,
        }
    }

    pub(super) fn most_addresses(&self) -> usize {
        self.base.most_addresses(self.budget)
    }

    pub(super) fn targets(&self, address: SymbolicValue<'l>) -> Targets {
        let (logic, path, most) = (self.logic, self.path.wire, self.most_addresses());
        let listed = match address {
            SymbolicValue::Known(address) => Some(vec![address]),
            _ => possible_values(&logic.circuit, path, address, most),
        };
        if let Some(addresses) = listed {
            return Targets::Each(addresses);
        }
        // A bound that comes from the constant bits alone is seldom tight, and may well take in the
        // stack. Only such a bound is worth queries.
        let (by_bits, number) =
            (SymbolicInt::unsigned(&address.bits()), SymbolicInt::of_value(address));
        let [least, greatest] = checked_range(&logic.circuit, path, &address.bits());
        let [least, greatest] = [least.max(number.least), greatest.min(number.most)];
        let ends = [(End::Least, least, by_bits.least), (End::Greatest, greatest, by_bits.most)];
        let [first, last] = ends.map(|(end, so_far, loosest)| match so_far == loosest {
            true => {
                bound(logic, path, &number, end, self.solver.work_for(Effort::Half) / 4).value
                    as u16
            }
            false => so_far as u16,
        });
        match first..=last {
            range if range.len() <= most => Targets::Each(range.collect()),
            range => Targets::Range(range),
        }
    }

    /// Rules out `failure`, which says that the access reads a byte that waits for a Rust constant.
    pub(super) fn rule_out_unresolved(&self, failure: Wire) -> OrHalt {
        self.solver.rule_out(self.path, failure, "a byte waits for a Rust constant")
    }
}

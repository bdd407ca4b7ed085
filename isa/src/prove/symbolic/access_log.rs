//! What memory holds at a few addresses that have too many values to follow.

use std::rc::Rc;

use crate::emulate::processor::Value;
use crate::prove::cost;
use crate::prove::logic::{Logic, SymbolicValue, Wire};

const MOST_WRITTEN: usize = 64;
const MOST_READ: usize = 8;

#[derive(Clone, Copy)]
pub struct LoggedByte<'l> {
    pub address: SymbolicValue<'l>,
    pub byte: SymbolicValue<'l>,
    pub is_written: bool,
}

/// The newest is last.
#[derive(Clone, Default)]
pub struct AccessLog<'l>(Rc<Vec<LoggedByte<'l>>>);

impl<'l> AccessLog<'l> {
    /// The byte at an address, which is `havoc` unless that is one of these and `when` is 1.
    pub fn read(
        &self,
        logic: &'l Logic,
        address: SymbolicValue<'l>,
        when: Wire,
        havoc: SymbolicValue<'l>,
    ) -> SymbolicValue<'l> {
        logic.budget.spend(cost::LOGGED_BYTE * self.0.len() as u64);
        self.0.iter().fold(havoc, |byte, entry| {
            let is_it = logic.circuit.and(when, entry.address.equals(address).wire());
            SymbolicValue::select(logic, is_it, entry.byte, byte)
        })
    }

    /// Every write must be told of, since it may hit any of them.
    pub fn note_write(
        &mut self,
        logic: &'l Logic,
        [address, byte]: [SymbolicValue<'l>; 2],
        when: Wire,
    ) {
        if self.0.is_empty() {
            return;
        }
        logic.budget.spend(cost::LOGGED_BYTE * self.0.len() as u64);
        for entry in Rc::make_mut(&mut self.0) {
            let hits = logic.circuit.and(when, entry.address.equals(address).wire());
            entry.byte = SymbolicValue::select(logic, hits, byte, entry.byte);
        }
    }

    /// The oldest of its kind may have to make room.
    pub fn add(&mut self, new: LoggedByte<'l>) {
        let all = Rc::make_mut(&mut self.0);
        if all.iter().any(|entry| entry.address.is_identical(new.address)) {
            return;
        }
        let is_alike = |entry: &LoggedByte<'l>| entry.is_written == new.is_written;
        let most = if new.is_written { MOST_WRITTEN } else { MOST_READ };
        if all.iter().filter(|it| is_alike(it)).count() == most
            && let Some(oldest) = all.iter().position(is_alike)
        {
            all.remove(oldest);
        }
        all.push(new);
    }

    /// Keeps those that both have: with its own byte where `is_own` is 1, and the other's elsewhere.
    pub fn merge(&mut self, logic: &'l Logic, is_own: Wire, other: &Self) {
        if Rc::ptr_eq(&self.0, &other.0) {
            return;
        }
        logic.budget.spend((self.0.len() * other.0.len()) as u64);
        Rc::make_mut(&mut self.0).retain_mut(|own| {
            let same = other.0.iter().find(|it| it.address.is_identical(own.address));
            same.inspect(|it| own.byte = SymbolicValue::select(logic, is_own, own.byte, it.byte))
                .is_some()
        });
    }
}

//! The latest reads and writes at addresses that have too many values to follow.
//!
//! A later read is compared with each entry, as in the read-over-write rule of the theory of
//! arrays.

use std::rc::Rc;

use crate::emulate::processor::Value;
use crate::prove::cost;
use crate::prove::logic::{Logic, SymbolicValue, Wire};

/// How many writes the log keeps.
const MOST_WRITTEN: usize = 64;
/// How many reads the log keeps.
const MOST_READ: usize = 8;

#[derive(Clone, Copy)]
pub struct LoggedByte<'l> {
    pub address: SymbolicValue<'l>,
    pub byte: SymbolicValue<'l>,
    pub is_written: bool,
}

/// The newest entry is last.
#[derive(Clone, Default)]
pub struct AccessLog<'l>(Rc<Vec<LoggedByte<'l>>>);

impl<'l> AccessLog<'l> {
    /// The byte at `address`. That is the logged byte where `when` is 1 and the address equals an
    /// entry's, and `havoc` elsewhere.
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

    /// Updates the entries for a write. Every write must come here, since it may alias any entry.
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

    /// Lets the byte of each entry be anything, where `is_changed` is 1 for its address.
    pub fn havoc(&mut self, logic: &'l Logic, is_changed: impl Fn(SymbolicValue<'l>) -> Wire) {
        for entry in Rc::make_mut(&mut self.0) {
            let when = is_changed(entry.address);
            if when != Wire::ZERO {
                let havoc = SymbolicValue::of(logic, &logic.circuit.havoc(8, &[]));
                entry.byte = SymbolicValue::select(logic, when, havoc, entry.byte);
            }
        }
    }

    /// Adds an entry. If the log is full, it drops the oldest read for a read, or the oldest write
    /// for a write.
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

    /// Keeps the addresses that both logs have, with this log's byte where `is_own` is 1, and the
    /// other's elsewhere.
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

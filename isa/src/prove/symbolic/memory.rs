//! The memory of one symbolic state, which can be read and written at symbolic addresses.

use std::ops::RangeInclusive;

use super::access::Targets;
use super::access_log::{AccessLog, LoggedByte};
use super::base_memory::is_among;
use super::trie::{Acquired, ByteTrie};
use super::{Access, BaseMemory, InputKind, OrHalt, Reason, charge};
use crate::emulate::machine::{MemorySpan, addresses};
use crate::emulate::processor::Value;
use crate::prove::cost;
use crate::prove::logic::{Logic, Sample, SymbolicInt, SymbolicValue, Wire, possible_values};

/// A read of a table whose bytes are all set is followed to this many addresses.
const LARGEST_TABLE: usize = 0x1000;

#[derive(Clone, Default)]
pub struct SymbolicMemory<'l> {
    written: ByteTrie<'l>,
    /// What the program has last read from each port.
    port_reads: ByteTrie<'l>,
    access_log: AccessLog<'l>,
}

impl<'l> SymbolicMemory<'l> {
    pub fn read(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: SymbolicValue<'l>,
    ) -> OrHalt<SymbolicValue<'l>> {
        let (logic, address) = (access.logic, access.effective(address));
        if let SymbolicValue::Known(address) = address {
            return self.read_at(access, address, Wire::ONE);
        }
        let is_set = |&at: &u16| {
            access.base.is_constant(at)
                || matches!(self.written.get(at), ByteTrie::Byte(_, Wire::ONE, _))
        };
        let sample = Sample::each_of(logic.circuit.samples(access.path.wire)).next();
        let may_be_table = is_set(&address.sampled(sample.unwrap_or_default()));
        let most = if may_be_table { LARGEST_TABLE } else { access.most_addresses() };
        let addresses =
            possible_values(&logic.circuit, access.path.wire, address, most).filter(|addresses| {
                addresses.len() <= access.most_addresses() || addresses.iter().all(is_set)
            });
        let Some(addresses) = addresses else { return self.read_havoc(access, address) };
        access.base.note_addresses(addresses.len());
        let mut result = None;
        for one in addresses {
            let is_it = address.equals(SymbolicValue::Known(one)).wire();
            let byte = self.read_at(access, one, is_it)?;
            result = Some(SymbolicValue::select(logic, is_it, byte, result.unwrap_or(byte)));
        }
        Ok(result.unwrap_or(SymbolicValue::Known(0)))
    }

    /// Writes a byte where `when` is 1, which it must be all along the path of the access. Gives
    /// the address, with the bounds that were found for it.
    ///
    /// It gives up if the address has too many values to follow and may be `stack`, a byte that a
    /// return needs.
    pub fn write(
        &mut self,
        access: &mut Access<'_, 'l>,
        [address, byte]: [SymbolicValue<'l>; 2],
        when: Wire,
        stack: u16,
    ) -> OrHalt<SymbolicInt> {
        let (logic, address) = (access.logic, access.effective(address));
        let targets = access.targets(address);
        if let Targets::Range(range) = &targets
            && range.contains(&stack)
        {
            return Err(access.solver.give_up(
                access.path,
                Reason::Pointer(range.clone()),
                Vec::new(),
            ));
        }
        let ends @ [first, last] = targets.ends();
        let bounded = SymbolicInt::of_value(address).within(logic, first.into(), last.into());
        if access.is_by_program() {
            let is_protected = access.base.is_protected(logic, &bounded);
            access.solver.rule_out(access.path, is_protected, "the program writes to ROM")?;
        }
        self.access_log.note_write(logic, [address, byte], when);
        match targets {
            Targets::Each(addresses) => {
                access.base.note_addresses(addresses.len());
                for one in addresses {
                    let when =
                        logic.circuit.and(when, address.equals(SymbolicValue::Known(one)).wire());
                    charge(access.budget, cost::MEMORY_BYTE)?;
                    access.base.code.note_write(one, access.actor);
                    put(&mut self.written, logic, one, byte, when);
                }
            }
            Targets::Range(range) => {
                charge(access.budget, cost::CLOBBER)?;
                self.written.fill(ends, &ByteTrie::Clobbered);
                access.base.code.note_clobber(range, access.actor);
                if when == Wire::ONE {
                    self.access_log.add(LoggedByte { address, byte, is_written: true });
                }
            }
        }
        Ok(bounded)
    }

    /// Replaces each byte among new locals with a fresh input, if anything has set it.
    pub(super) fn unset_locals(
        &mut self,
        access: &mut Access<'_, 'l>,
        locals: &MemorySpan,
    ) -> OrHalt {
        let logic = access.logic;
        for address in addresses(locals) {
            charge(access.budget, cost::LOCAL_BYTE)?;
            let local = SymbolicValue::Known(address);
            let (when, how) = match *self.written.get(address) {
                ByteTrie::Clobbered => {
                    self.access_log.havoc(logic, |it| it.equals(local).wire());
                    continue;
                }
                _ if access.base.memory().is_set_ram(address) => (Wire::ONE, Acquired::ByStore),
                ByteTrie::Byte(_, when, how) => (when, how),
                _ => continue,
            };
            let path = logic.circuit.and(access.path.wire, when);
            let byte = access.solver.new_value(logic, InputKind::Leftover(address), path, 8);
            self.written.set(address, ByteTrie::Byte(byte, when, how));
            self.access_log.note_write(logic, [local, byte], when);
            access.base.code.note_write(address, access.actor);
        }
        Ok(())
    }

    /// A condition under which the byte at an address has surely been written, or `None` if a store
    /// through a pointer has clobbered it.
    pub(super) fn is_written(&self, address: u16) -> Option<Wire> {
        match *self.written.get(address) {
            ByteTrie::Byte(_, when, Acquired::ByStore) => Some(when),
            ByteTrie::Clobbered => None,
            _ => Some(Wire::ZERO),
        }
    }

    /// The addresses that may have been written.
    pub fn written_addresses(&self) -> Vec<u16> {
        self.written.addresses()
    }

    /// Whether both memories still have the base memory's byte at an address.
    pub fn shares(&self, other: &Self, address: u16) -> bool {
        let is_untouched = |trie: &ByteTrie<'l>| matches!(trie.get(address), ByteTrie::Unwritten);
        [self, other].iter().all(|it| is_untouched(&it.written) && is_untouched(&it.port_reads))
    }

    /// Forgets what was written at addresses that the base memory has just been given anew.
    pub fn forget(&mut self, addresses: &[u16]) {
        for &address in addresses {
            self.written.set(address, ByteTrie::Unwritten);
        }
        self.access_log = AccessLog::default();
    }

    /// Drops what is known of some ranges, in which a statement has just changed the base memory.
    pub fn expose(
        &mut self,
        logic: &'l Logic,
        base: &mut BaseMemory<'l>,
        ranges: &[RangeInclusive<u16>],
    ) {
        for range in ranges {
            self.written.fill([*range.start(), *range.end()], &ByteTrie::Unwritten);
            for address in range.clone() {
                base.forget_garbage(address);
                // On a port the change is a write, which no later read of the program hides.
                if base.memory().is_port(address) {
                    let byte = SymbolicValue::Known(base.memory().bytes()[address as usize].into());
                    put(&mut self.written, logic, address, byte, Wire::ONE);
                }
            }
        }
        self.access_log.havoc(logic, |it| is_among(logic, &SymbolicInt::of_value(it), ranges));
    }

    /// Turns addresses into ports. Each holds what was written there until the program reads it.
    pub fn become_ports(&mut self, addresses: &[u16]) {
        for &address in addresses {
            self.port_reads.set(address, self.written.get(address).clone());
        }
        self.forget(addresses);
    }

    pub(super) fn merge(&mut self, logic: &'l Logic, is_own: Wire, other: &Self) {
        self.written.merge(logic, is_own, &other.written);
        self.port_reads.merge(logic, is_own, &other.port_reads);
        self.access_log.merge(logic, is_own, &other.access_log);
    }

    /// The samples of `among` in which a program could not tell the two memories apart.
    pub(super) fn equal_samples(&self, logic: &Logic, other: &Self, among: u64) -> u64 {
        self.written.equal_samples(logic, &other.written, among)
    }

    /// Reads at a known address. `when` is the condition under which the read takes place.
    fn read_at(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: u16,
        when: Wire,
    ) -> OrHalt<SymbolicValue<'l>> {
        let (logic, is_port) = (access.logic, access.base.memory().is_port(address));
        charge(access.budget, cost::MEMORY_BYTE)?;
        if is_port && access.is_by_program() {
            let path = logic.circuit.and(access.path.wire, when);
            let byte = access.solver.new_value(logic, InputKind::Port(address), path, 8);
            put(&mut self.port_reads, logic, address, byte, when);
            return Ok(byte);
        }
        let (mut result, mut is_missing) = (SymbolicValue::Known(0), Wire::ONE);
        for trie in &[&self.written, &self.port_reads][..1 + is_port as usize] {
            match *trie.get(address) {
                ByteTrie::Byte(byte, Wire::ONE, _) => {
                    return Ok(SymbolicValue::select(logic, is_missing, byte, result));
                }
                ByteTrie::Byte(byte, when, _) => {
                    result = SymbolicValue::select(logic, is_missing, byte, result);
                    is_missing = logic.circuit.and(is_missing, !when);
                }
                ByteTrie::Clobbered => {
                    let byte = self.logged_or_havoc(access, SymbolicValue::Known(address), when)?;
                    // A byte that waits for a Rust constant must be checked at each read.
                    if !is_port && access.base.memory().peek(address).is_some() {
                        let leaf = ByteTrie::Byte(byte, Wire::ONE, Acquired::ByRead);
                        self.written.set(address, leaf);
                    }
                    return Ok(byte);
                }
                _ => {}
            }
        }
        match access.base.byte(logic, access.solver, address) {
            Some(byte) => Ok(SymbolicValue::select(logic, is_missing, byte, result)),
            None => {
                access.rule_out_unresolved(logic.circuit.and(when, is_missing))?;
                Ok(result)
            }
        }
    }

    /// Reads at an address that has too many values to follow.
    fn read_havoc(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: SymbolicValue<'l>,
    ) -> OrHalt<SymbolicValue<'l>> {
        if access.is_by_program() {
            for range in access.base.memory().ports() {
                charge(access.budget, cost::MEMORY_BYTE)?;
                self.port_reads.fill([*range.start(), *range.end()], &ByteTrie::Clobbered);
            }
        }
        let byte = self.logged_or_havoc(access, address, Wire::ONE)?;
        self.access_log.add(LoggedByte { address, byte, is_written: false });
        Ok(byte)
    }

    /// The byte that the access log has for an address, or else a fresh havoc input.
    fn logged_or_havoc(
        &self,
        access: &mut Access<'_, 'l>,
        address: SymbolicValue<'l>,
        when: Wire,
    ) -> OrHalt<SymbolicValue<'l>> {
        let (logic, number) = (access.logic, SymbolicInt::of_value(address));
        let is_unresolved = access.base.is_unresolved(logic, &number);
        access.rule_out_unresolved(logic.circuit.and(when, is_unresolved))?;
        let havoc =
            access.solver.new_value(logic, InputKind::HavocByte(address), access.path.wire, 8);
        Ok(self.access_log.read(logic, address, !access.base.is_port(logic, &number), havoc))
    }
}

/// Writes a byte to a trie, for the inputs that make `when` 1.
fn put<'l>(
    trie: &mut ByteTrie<'l>,
    logic: &'l Logic,
    address: u16,
    byte: SymbolicValue<'l>,
    when: Wire,
) {
    let leaf = match (trie.get(address), when) {
        (_, Wire::ONE) | (ByteTrie::Unwritten, _) => ByteTrie::Byte(byte, when, Acquired::ByStore),
        (&ByteTrie::Byte(old, before, how), _) => ByteTrie::Byte(
            SymbolicValue::select(logic, when, byte, old),
            logic.circuit.or(when, before),
            how,
        ),
        _ => return,
    };
    trie.set(address, leaf);
}

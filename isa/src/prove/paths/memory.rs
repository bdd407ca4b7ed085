//! What memory holds on a path, even at an address that is not known.

use super::access::Targets;
use super::recall::{Recall, Recalled};
use super::store::Store;
use super::{Access, InputKind, OrHalt, Reason};
use crate::emulate::machine::{Stretch, addresses};
use crate::emulate::processor::Value;
use crate::prove::logic::{Logic, Sample, SymbolicInt, SymbolicValue, Wire, possible_values};

/// A read of a table whose bytes are all set is followed to this many addresses.
const LARGEST_TABLE: usize = 0x1000;

const BYTE_COST: u64 = 60;

#[derive(Clone, Default)]
pub struct Memory<'l> {
    written: Store<'l>,
    /// What the program has last read from each port.
    sampled: Store<'l>,
    recall: Recall<'l>,
}

impl<'l> Memory<'l> {
    pub fn read(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: SymbolicValue<'l>,
    ) -> OrHalt<SymbolicValue<'l>> {
        let (logic, address) = (access.inquiry.logic, access.effective(address));
        if let SymbolicValue::Known(address) = address {
            return self.read_at(access, address, Wire::ONE);
        }
        let is_set =
            |&at: &u16| access.common.is_constant(at) || self.is_written(at) == Some(Wire::ONE);
        let sample = Sample::each_of(logic.circuit.samples(access.path.wire)).next();
        let may_be_table = is_set(&address.sampled(sample.unwrap_or_default()));
        let most = if may_be_table { LARGEST_TABLE } else { access.most_addresses() };
        let addresses =
            possible_values(&logic.circuit, access.path.wire, address, most).filter(|addresses| {
                addresses.len() <= access.most_addresses() || addresses.iter().all(is_set)
            });
        let Some(addresses) = addresses else { return self.guess(access, address) };
        access.inquiry.rations.note_addresses(addresses.len());
        let mut result = None;
        for one in addresses {
            let is_it = address.equals(SymbolicValue::Known(one)).wire();
            let byte = self.read_at(access, one, is_it)?;
            result = Some(SymbolicValue::select(logic, is_it, byte, result.unwrap_or(byte)));
        }
        Ok(result.unwrap_or(SymbolicValue::Known(0)))
    }

    /// Writes where `when` is 1, as it is all along the path of the access. It gives up if it
    /// cannot tell whether it hits `stack`, a byte that a return needs. Gives the address, with the
    /// bounds that it has found for it.
    pub fn write(
        &mut self,
        access: &mut Access<'_, 'l>,
        [address, byte]: [SymbolicValue<'l>; 2],
        when: Wire,
        stack: u16,
    ) -> OrHalt<SymbolicInt> {
        let (logic, address) = (access.inquiry.logic, access.effective(address));
        let targets = access.targets(address);
        if let Targets::Range(range) = &targets
            && range.contains(&stack)
        {
            return Err(access.inquiry.give_up(
                access.path,
                Reason::Pointer(range.clone()),
                Vec::new(),
            ));
        }
        let ends @ [first, last] = targets.ends();
        let bounded = SymbolicInt::of_value(address).within(logic, first.into(), last.into());
        if access.is_by_program() {
            let is_protected = access.common.is_protected(logic, &bounded);
            access.inquiry.rule_out(access.path, is_protected, "the program writes to ROM")?;
        }
        self.recall.note_write(logic, [address, byte], when);
        match targets {
            Targets::Each(addresses) => {
                access.inquiry.rations.note_addresses(addresses.len());
                for one in addresses {
                    let when =
                        logic.circuit.and(when, address.equals(SymbolicValue::Known(one)).wire());
                    access.inquiry.spend(BYTE_COST)?;
                    access.common.code.note_write(one, access.actor);
                    put(&mut self.written, logic, one, byte, when);
                }
            }
            Targets::Range(range) => {
                access.inquiry.spend(10 * BYTE_COST)?;
                self.written.fill(ends, &Store::Clouded);
                access.common.code.note_cloud(range, access.actor);
                if when == Wire::ONE {
                    self.recall.add(Recalled { address, byte, is_written: true });
                }
            }
        }
        Ok(bounded)
    }

    /// Makes an input of each byte that has been written there.
    pub(super) fn make_stale(&mut self, access: &mut Access<'_, 'l>, locals: &Stretch) -> OrHalt {
        let logic = access.inquiry.logic;
        for address in addresses(locals) {
            access.inquiry.spend(BYTE_COST / 4)?;
            if let Store::Byte(_, when) = *self.written.get(address) {
                let path = logic.circuit.and(access.path.wire, when);
                let byte = access.inquiry.draw_term(InputKind::Leftover(address), path, 8);
                self.written.set(address, Store::Byte(byte, when));
                self.recall.note_write(logic, [SymbolicValue::Known(address), byte], when);
            }
        }
        Ok(())
    }

    /// Where the byte at an address has been written, as far as that is known.
    pub(super) fn is_written(&self, address: u16) -> Option<Wire> {
        match *self.written.get(address) {
            Store::Byte(_, when) => Some(when),
            Store::Clouded => None,
            _ => Some(Wire::ZERO),
        }
    }

    /// The addresses that may have been written.
    pub fn written_addresses(&self) -> Vec<u16> {
        self.written.addresses()
    }

    /// Whether nothing can have changed a byte between the two.
    pub fn shares(&self, other: &Self, address: u16) -> bool {
        let is_untouched = |store: &Store<'l>| matches!(store.get(address), Store::Unwritten);
        [self, other].iter().all(|it| is_untouched(&it.written) && is_untouched(&it.sampled))
    }

    /// For bytes that the common memory has just been given anew.
    pub fn forget(&mut self, addresses: &[u16]) {
        for &address in addresses {
            self.written.set(address, Store::Unwritten);
        }
        self.recall = Recall::default();
    }

    /// What has been written there is what the ports hold until the program reads them.
    pub fn become_ports(&mut self, addresses: &[u16]) {
        for &address in addresses {
            self.sampled.set(address, self.written.get(address).clone());
        }
        self.forget(addresses);
    }

    pub(super) fn merge(&mut self, logic: &'l Logic, is_own: Wire, other: &Self) {
        self.written.merge(logic, is_own, &other.written);
        self.sampled.merge(logic, is_own, &other.sampled);
        self.recall.merge(logic, is_own, &other.recall);
    }

    /// The samples in which a program could not tell the two apart, of those in `among`.
    pub(super) fn equal_samples(&self, logic: &Logic, other: &Self, among: u64) -> u64 {
        self.written.equal_samples(logic, &other.written, among)
    }

    /// `when` says whether the read takes place.
    fn read_at(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: u16,
        when: Wire,
    ) -> OrHalt<SymbolicValue<'l>> {
        let (logic, is_port) = (access.inquiry.logic, access.common.memory().is_port(address));
        access.inquiry.spend(BYTE_COST)?;
        if is_port && access.is_by_program() {
            let path = logic.circuit.and(access.path.wire, when);
            let byte = access.inquiry.draw_term(InputKind::Port(address), path, 8);
            put(&mut self.sampled, logic, address, byte, when);
            return Ok(byte);
        }
        let (mut result, mut is_missing) = (SymbolicValue::Known(0), Wire::ONE);
        for store in &[&self.written, &self.sampled][..1 + is_port as usize] {
            match *store.get(address) {
                Store::Byte(byte, Wire::ONE) => {
                    return Ok(SymbolicValue::select(logic, is_missing, byte, result));
                }
                Store::Byte(byte, when) => {
                    result = SymbolicValue::select(logic, is_missing, byte, result);
                    is_missing = logic.circuit.and(is_missing, !when);
                }
                Store::Clouded => {
                    let byte = self.recalled(access, SymbolicValue::Known(address), when)?;
                    if !is_port {
                        self.written.set(address, Store::Byte(byte, Wire::ONE));
                    }
                    return Ok(byte);
                }
                _ => {}
            }
        }
        match access.common.byte(access.inquiry, address) {
            Some(byte) => Ok(SymbolicValue::select(logic, is_missing, byte, result)),
            None => {
                access.rule_out_unresolved(logic.circuit.and(when, is_missing))?;
                Ok(result)
            }
        }
    }

    /// The byte at an address that has too many values to follow.
    fn guess(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: SymbolicValue<'l>,
    ) -> OrHalt<SymbolicValue<'l>> {
        if access.is_by_program() {
            for range in access.common.memory().ports() {
                access.inquiry.spend(BYTE_COST)?;
                self.sampled.fill([*range.start(), *range.end()], &Store::Clouded);
            }
        }
        let byte = self.recalled(access, address, Wire::ONE)?;
        self.recall.add(Recalled { address, byte, is_written: false });
        Ok(byte)
    }

    /// Any byte, unless the address is one of those that are recalled.
    fn recalled(
        &self,
        access: &mut Access<'_, 'l>,
        address: SymbolicValue<'l>,
        when: Wire,
    ) -> OrHalt<SymbolicValue<'l>> {
        let (logic, number) = (access.inquiry.logic, SymbolicInt::of_value(address));
        let is_unresolved = access.common.is_unresolved(logic, &number);
        access.rule_out_unresolved(logic.circuit.and(when, is_unresolved))?;
        let guess = access.inquiry.draw_term(InputKind::Pointed(address), access.path.wire, 8);
        Ok(self.recall.read(logic, address, !access.common.is_port(logic, &number), guess))
    }
}

/// Writes where `when` is 1.
fn put<'l>(
    store: &mut Store<'l>,
    logic: &'l Logic,
    address: u16,
    byte: SymbolicValue<'l>,
    when: Wire,
) {
    let leaf = match (store.get(address), when) {
        (_, Wire::ONE) | (Store::Unwritten, _) => Store::Byte(byte, when),
        (&Store::Byte(old, before), _) => Store::Byte(
            SymbolicValue::select(logic, when, byte, old),
            logic.circuit.or(when, before),
        ),
        _ => return,
    };
    store.set(address, leaf);
}

//! What memory holds on a path, even at an address that is not known.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::store::Store;
use super::{Effort, Inquiry, Layout, Outcome, Path, Reason, Source};
use crate::logic::{End, Logic, Number, Term, Wire, bound, checked_range, values};
use crate::machine::Step;
use crate::processor::Value;

/// An address with up to this many values is followed to each.
const MOST_ADDRESSES: usize = 512;
/// The same, for a read of a table that the program holds.
const LARGEST_TABLE: usize = 0x1000;
const MOST_RECALLED: usize = 16;

const BYTE_COST: u64 = 60;

#[derive(Clone, Default)]
pub struct Memory<'l> {
    written: Store<'l>,
    /// What the program has last read from each port.
    sampled: Store<'l>,
    /// The last few addresses that had too many values to follow, and what they hold.
    recalled: Rc<Vec<[Term<'l>; 2]>>,
}

/// What a read or a write needs.
pub struct Access<'a, 'l> {
    pub inquiry: &'a mut Inquiry<'l>,
    pub layout: &'a mut Layout<'l>,
    pub path: Path,
    /// `None` for a statement, which no port and no ROM notices.
    pub step: Option<Step>,
}

impl<'l> Memory<'l> {
    pub fn read(&mut self, access: &mut Access<'_, 'l>, address: Term<'l>) -> Outcome<Term<'l>> {
        let (logic, address) = (access.inquiry.logic, access.effective(address));
        if let Term::Known(address) = address {
            return self.read_at(access, address, Wire::ONE);
        }
        let is_table =
            |addresses: &[u16]| addresses.iter().all(|&it| access.layout.is_constant(it));
        let addresses = values(&logic.circuit, access.path.wire, address, LARGEST_TABLE)
            .filter(|addresses| addresses.len() <= MOST_ADDRESSES || is_table(addresses));
        let Some(addresses) = addresses else { return Ok(self.guess(access, address)) };
        let mut result = None;
        for one in addresses {
            let is_it = address.equals(Term::Known(one)).wire();
            let byte = self.read_at(access, one, is_it)?;
            result = Some(Term::select(logic, is_it, byte, result.unwrap_or(byte)));
        }
        Ok(result.unwrap_or(Term::Known(0)))
    }

    /// Writes where `when` is 1, as it is all along the path of the access. It gives up if it
    /// cannot tell whether it hits `stack`, a byte that a return needs. Gives the address, with the
    /// bounds that it has found for it.
    pub fn write(
        &mut self,
        access: &mut Access<'_, 'l>,
        [address, byte]: [Term<'l>; 2],
        when: Wire,
        stack: u16,
    ) -> Outcome<Number> {
        let (logic, address) = (access.inquiry.logic, access.effective(address));
        let (circuit, path) = (&logic.circuit, access.path);
        let addresses = match address {
            Term::Known(address) => Ok(vec![address]),
            _ => access.reach(address),
        };
        if let Err(range) = &addresses
            && range.contains(&stack)
        {
            return Err(access.inquiry.give_up(path, Reason::Pointer(range.clone()), Vec::new()));
        }
        let ends = match &addresses {
            Ok(all) => [all.iter().min(), all.iter().max()].map(|it| *it.unwrap_or(&0)),
            Err(range) => [*range.start(), *range.end()],
        };
        let bounded = Number::of_term(address).within(logic, ends[0].into(), ends[1].into());
        if access.step.is_some() {
            let is_protected = access.layout.is_protected(logic, &bounded);
            access.inquiry.rule_out(path, is_protected, "the program writes to ROM")?;
        }
        for &one in addresses.iter().flatten() {
            let when = circuit.and(when, address.equals(Term::Known(one)).wire());
            access.inquiry.spend(BYTE_COST)?;
            access.layout.note_write(one, access.step);
            put(&mut self.written, logic, one, byte, when);
        }
        if !self.recalled.is_empty() {
            for [other, held] in Rc::make_mut(&mut self.recalled) {
                let hits = circuit.and(when, other.equals(address).wire());
                *held = Term::select(logic, hits, byte, *held);
            }
        }
        if let Err(range) = addresses {
            self.written.fill(ends, &Store::Clouded);
            access.layout.note_cloud(range, access.step);
            if when == Wire::ONE {
                self.remember(address, byte);
            }
        }
        Ok(bounded)
    }

    /// Where the byte at an address has been written, as far as that is known.
    pub(super) fn is_written(&self, address: u16) -> Option<Wire> {
        match *self.written.get(address) {
            Store::Byte(_, when) => Some(when),
            Store::Clouded => None,
            _ => Some(Wire::ZERO),
        }
    }

    /// Whether nothing has been written.
    pub fn is_blank(&self) -> bool {
        matches!(self.written, Store::Unwritten) && self.recalled.is_empty()
    }

    /// For a byte that the layout has just been given anew.
    pub fn forget(&mut self, address: u16) {
        if !matches!(self.written.get(address), Store::Unwritten) {
            self.written.set(address, Store::Unwritten);
        }
        self.recalled = Rc::default();
    }

    /// What has been written here is what the port holds until the program reads it.
    pub fn become_port(&mut self, address: u16) {
        if !matches!(self.written.get(address), Store::Unwritten) {
            self.sampled.set(address, self.written.get(address).clone());
        }
        self.forget(address);
    }

    pub(super) fn merge(&mut self, logic: &'l Logic, is_own: Wire, other: &Self) {
        self.written.merge(logic, is_own, &other.written);
        self.sampled.merge(logic, is_own, &other.sampled);
        if !Rc::ptr_eq(&self.recalled, &other.recalled) {
            Rc::make_mut(&mut self.recalled).retain_mut(|[address, held]| {
                let same = other.recalled.iter().find(|it| it[0].is_identical(*address));
                same.inspect(|it| *held = Term::select(logic, is_own, *held, it[1])).is_some()
            });
        }
    }

    /// The samples in which a program could not tell the two apart, of those in `among`.
    pub(super) fn agreement(&self, logic: &Logic, other: &Self, among: u64) -> u64 {
        self.written.agreement(logic, &other.written, among)
    }

    /// `when` says whether the read takes place.
    fn read_at(
        &mut self,
        access: &mut Access<'_, 'l>,
        address: u16,
        when: Wire,
    ) -> Outcome<Term<'l>> {
        let (logic, is_port) = (access.inquiry.logic, access.layout.memory().is_port(address));
        access.inquiry.spend(BYTE_COST)?;
        if is_port && access.step.is_some() {
            let path = logic.circuit.and(access.path.wire, when);
            let byte = access.inquiry.draw_term(Source::Port(address), path, 8);
            put(&mut self.sampled, logic, address, byte, when);
            return Ok(byte);
        }
        let (mut result, mut is_missing) = (Term::Known(0), Wire::ONE);
        for store in &[&self.written, &self.sampled][..1 + is_port as usize] {
            match *store.get(address) {
                Store::Byte(byte, Wire::ONE) => {
                    return Ok(Term::select(logic, is_missing, byte, result));
                }
                Store::Byte(byte, when) => {
                    result = Term::select(logic, is_missing, byte, result);
                    is_missing = logic.circuit.and(is_missing, !when);
                }
                Store::Clouded => {
                    let byte = self.recall(access, Term::Known(address));
                    if !is_port {
                        self.written.set(address, Store::Byte(byte, Wire::ONE));
                    }
                    return Ok(byte);
                }
                _ => {}
            }
        }
        match access.layout.byte(access.inquiry, address) {
            Some(byte) => Ok(Term::select(logic, is_missing, byte, result)),
            None => {
                let failure = logic.circuit.and(when, is_missing);
                access.inquiry.rule_out(
                    access.path,
                    failure,
                    "a byte waits for a Rust constant",
                )?;
                Ok(result)
            }
        }
    }

    /// The byte at an address that has too many values to follow.
    fn guess(&mut self, access: &mut Access<'_, 'l>, address: Term<'l>) -> Term<'l> {
        if access.step.is_some() {
            for range in access.layout.ports() {
                self.sampled.fill([*range.start(), *range.end()], &Store::Clouded);
            }
        }
        let byte = self.recall(access, address);
        self.remember(address, byte);
        byte
    }

    /// Any byte, unless the address is one of those that are recalled.
    fn recall(&self, access: &mut Access<'_, 'l>, address: Term<'l>) -> Term<'l> {
        let logic = access.inquiry.logic;
        let is_memory = !access.layout.is_port(logic, &Number::of_term(address));
        let mut byte = access.inquiry.draw_term(Source::Pointed(address), access.path.wire, 8);
        for &[other, held] in self.recalled.iter() {
            let is_it = logic.circuit.and(is_memory, other.equals(address).wire());
            byte = Term::select(logic, is_it, held, byte);
        }
        byte
    }

    fn remember(&mut self, address: Term<'l>, byte: Term<'l>) {
        let recalled = Rc::make_mut(&mut self.recalled);
        recalled.retain(|it| !it[0].is_identical(address));
        if recalled.len() == MOST_RECALLED {
            recalled.remove(0);
        }
        recalled.push([address, byte]);
    }
}

impl<'l> Access<'_, 'l> {
    #[inline(always)]
    fn effective(&self, address: Term<'l>) -> Term<'l> {
        match self.layout.loose_dp {
            Some(dp) if address.high().is_identical(dp) => address.low(),
            _ => address,
        }
    }

    /// Each value of an address, or if they are too many, a range that has them all.
    fn reach(&self, address: Term<'l>) -> Result<Vec<u16>, RangeInclusive<u16>> {
        let (logic, path) = (self.inquiry.logic, self.path);
        values(&logic.circuit, path.wire, address, MOST_ADDRESSES).map(Ok).unwrap_or_else(|| {
            let (number, effort) = (Number::of_term(address), self.inquiry.work_for(Effort::Share));
            let [least, greatest] = checked_range(&logic.circuit, path.wire, &address.row());
            let [first, last] =
                [(least, End::Least), (greatest, End::Greatest)].map(|(checked, end)| {
                    checked
                        .unwrap_or_else(|| bound(logic, path.wire, &number, end, effort / 16).value)
                        as u16
                });
            let range = first..=last;
            if range.len() <= MOST_ADDRESSES { Ok(range.collect()) } else { Err(range) }
        })
    }
}

/// Writes where `when` is 1.
fn put<'l>(store: &mut Store<'l>, logic: &'l Logic, address: u16, byte: Term<'l>, when: Wire) {
    let leaf = match (store.get(address), when) {
        (_, Wire::ONE) | (Store::Unwritten, _) => Store::Byte(byte, when),
        (&Store::Byte(old, before), _) => {
            Store::Byte(Term::select(logic, when, byte, old), logic.circuit.or(when, before))
        }
        _ => return,
    };
    store.set(address, leaf);
}

//! The bytes that have been written on a path, in a persistent radix trie.

use std::rc::Rc;

use crate::prove::cost;
use crate::prove::logic::{Logic, SymbolicValue, Wire};

const FANOUT: usize = 16;
/// The shift that gives the top hexadecimal digit of an address.
const TOP_SHIFT: u32 = 12;

/// A trie over the hexadecimal digits of an address. Paths share the nodes that they have not
/// changed, so a fork is free, and a merge costs only what differs.
#[derive(Clone, Default)]
pub enum ByteTrie<'l> {
    #[default]
    Unwritten,
    /// A store through a pointer may have changed any address under this node.
    Clobbered,
    /// The byte at one address, which is there only where the wire is 1.
    Byte(SymbolicValue<'l>, Wire, Acquired),
    Branch(Rc<[Self; FANOUT]>),
}

/// How a byte has come into a trie. A merge of two bytes keeps the greater of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Acquired {
    ByStore,
    /// The byte was read from a clobbered address, and is kept so that the next read agrees.
    /// Nothing need ever have been stored there.
    ByRead,
}

impl<'l> ByteTrie<'l> {
    /// The leaf that covers an address. It is never a branch.
    pub fn get(&self, address: u16) -> &Self {
        let (mut node, mut digits) = (self, address);
        while let Self::Branch(children) = node {
            (node, digits) = (&children[(digits >> TOP_SHIFT) as usize], digits << 4);
        }
        node
    }

    pub fn set(&mut self, address: u16, leaf: Self) {
        self.fill_from(TOP_SHIFT, [address, address], &leaf);
    }

    /// Sets every address from the first to the last. If `leaf` is a byte, they must be the same.
    pub fn fill(&mut self, range: [u16; 2], leaf: &Self) {
        self.fill_from(TOP_SHIFT, range, leaf);
    }

    /// The addresses that are written or clobbered, in order.
    pub fn addresses(&self) -> Vec<u16> {
        let (mut open, mut addresses) = (vec![(self, 0..0x1_0000usize)], Vec::new());
        while let Some((node, range)) = open.pop() {
            let size = range.len() / FANOUT;
            let part = |index: usize| range.start + index * size..range.start + (index + 1) * size;
            match node {
                Self::Unwritten => {}
                Self::Branch(children) => {
                    open.extend((0..FANOUT).rev().map(|index| (&children[index], part(index))))
                }
                _ => addresses.extend(range.map(|address| address as u16)),
            }
        }
        addresses
    }

    /// Keeps this trie's bytes where `is_own` is 1, and takes the bytes of `other` elsewhere.
    pub fn merge(&mut self, logic: &'l Logic, is_own: Wire, other: &Self) {
        let circuit = &logic.circuit;
        *self = match (&*self, other) {
            (Self::Unwritten, Self::Unwritten) | (Self::Clobbered, _) => return,
            (Self::Branch(own), Self::Branch(other)) if Rc::ptr_eq(own, other) => return,
            (_, Self::Clobbered) => Self::Clobbered,
            (&Self::Byte(byte, when, how), Self::Unwritten) => {
                Self::Byte(byte, circuit.and(is_own, when), how)
            }
            (Self::Unwritten, &Self::Byte(byte, when, how)) => {
                Self::Byte(byte, circuit.and(!is_own, when), how)
            }
            (&Self::Byte(own, own_when, own_how), &Self::Byte(byte, when, how)) => Self::Byte(
                SymbolicValue::select(logic, is_own, own, byte),
                circuit.select(is_own, own_when, when),
                own_how.max(how),
            ),
            _ => {
                logic.budget.spend(cost::TRIE_MERGE);
                // This loop is hot, and an iterator is slow unoptimised.
                let (children, mut index) = (self.children(), 0);
                while index < FANOUT {
                    children[index].merge(logic, is_own, other.child(index));
                    index += 1;
                }
                return;
            }
        };
    }

    /// The samples of `among` in which the two tries surely hold the same bytes.
    pub fn equal_samples(&self, logic: &Logic, other: &Self, among: u64) -> u64 {
        let samples = |wire: Wire| logic.circuit.samples(wire);
        match (self, other) {
            _ if among == 0 => 0,
            (Self::Unwritten, Self::Unwritten) | (Self::Clobbered, Self::Clobbered) => among,
            (Self::Branch(own), Self::Branch(other)) if Rc::ptr_eq(own, other) => among,
            (Self::Branch(_), _) | (_, Self::Branch(_)) => {
                logic.budget.spend(cost::TRIE_COMPARISON);
                (0..FANOUT).fold(among, |all, index| {
                    self.child(index).equal_samples(logic, other.child(index), all)
                })
            }
            (&Self::Byte(own, own_when, _), &Self::Byte(byte, when, _)) => {
                let neither = among & !samples(own_when) & !samples(when);
                neither | own.equal_samples(byte, among & samples(own_when) & samples(when))
            }
            (&Self::Byte(_, when, _), Self::Unwritten)
            | (Self::Unwritten, &Self::Byte(_, when, _)) => among & !samples(when),
            _ => 0,
        }
    }

    /// Fills a range, whose addresses are counted from the start of this node.
    fn fill_from(&mut self, shift: u32, [first, last]: [u16; 2], leaf: &Self) {
        let (children, mask) = (self.children(), (1 << shift) - 1);
        let (mut index, mut start) = (first >> shift, first & mask);
        while index <= last >> shift {
            let end = if index == last >> shift { last & mask } else { mask };
            match start == 0 && end == mask {
                true => children[index as usize] = leaf.clone(),
                false => children[index as usize].fill_from(shift - 4, [start, end], leaf),
            }
            (index, start) = (index + 1, 0);
        }
    }

    fn child(&self, index: usize) -> &Self {
        if let Self::Branch(children) = self { &children[index] } else { self }
    }

    /// The children of this node, after making it a branch that no other path shares.
    fn children(&mut self) -> &mut [Self; FANOUT] {
        if !matches!(self, Self::Branch(_)) {
            *self = Self::Branch(Rc::new(std::array::from_fn(|_| self.clone())));
        }
        let Self::Branch(children) = self else { unreachable!("it has just been made one") };
        Rc::make_mut(children)
    }
}

//! The unique table for hash consing, which finds a gate or a word by its content.

/// An open-addressed hash table of positions in a list, whose owner hashes and compares the items.
///
/// Unoptimised, the standard map takes several times as long as the gate that it would find. For
/// the same reason, `grow` uses no iterator and `mixed` is always inlined.
pub struct UniqueTable {
    /// A slot has a hash in its upper half and a position plus one in its lower half. An empty slot
    /// is zero.
    slots: Box<[u64]>,
    count: usize,
}

impl Default for UniqueTable {
    fn default() -> Self {
        Self { slots: vec![0; 0x400].into(), count: 0 }
    }
}

impl UniqueTable {
    /// Gives the position that `is_it` accepts. If there is none, it inserts `new` and gives that.
    pub fn intern(&mut self, hash: u32, new: u32, is_it: impl Fn(u32) -> bool) -> u32 {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        while let slot @ 1.. = self.slots[at] {
            if (slot >> 32) as u32 == hash && is_it(slot as u32 - 1) {
                return slot as u32 - 1;
            }
            at = (at + 1) & mask;
        }
        self.slots[at] = (hash as u64) << 32 | (new as u64 + 1);
        self.count += 1;
        if self.count > mask / 2 {
            self.grow();
        }
        new
    }

    fn grow(&mut self) {
        let mut slots: Box<[u64]> = vec![0; 2 * self.slots.len()].into();
        let (mask, mut old) = (slots.len() - 1, &self.slots[..]);
        while let &[slot, ref rest @ ..] = old {
            let mut at = (slot >> 32) as usize & mask;
            while slot != 0 && slots[at] != 0 {
                at = (at + 1) & mask;
            }
            slots[at] |= slot;
            old = rest;
        }
        self.slots = slots;
    }
}

/// Mixes one more number into a hash.
#[inline(always)]
pub fn mixed(hash: u32, number: u32) -> u32 {
    let product = (hash ^ number) as u64 * 0x9E37_79B9;
    (product >> 29) as u32 ^ product as u32
}

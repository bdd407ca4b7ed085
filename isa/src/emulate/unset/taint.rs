//! The taint of a value: which of its bits are unset, and the provenance of each.

use super::Origin;
use super::origin::Provenance;

const SEVERAL: Provenance = Provenance::computed_from(Origin::Several);

/// Unset bits with one provenance.
#[derive(Clone, Copy, Debug)]
pub(super) struct TaintGroup {
    pub bits: u16,
    pub provenance: Provenance,
}

/// The unset bits of a value, in two groups that share no bit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Taint(pub TaintGroup, pub TaintGroup);

impl TaintGroup {
    pub const NONE: Self = Self { bits: 0, provenance: Provenance(0) };
}

impl Taint {
    pub const NONE: Self = Self(TaintGroup::NONE, TaintGroup::NONE);

    #[inline(always)]
    pub fn bits(&self) -> u16 {
        self.0.bits | self.1.bits
    }

    /// The provenance of the lowest unset bit among `bits`.
    pub fn provenance(&self, bits: u16) -> Option<Provenance> {
        match self.bits() & bits {
            0 => None,
            unset if self.0.bits & unset & !(unset - 1) != 0 => Some(self.0.provenance),
            _ => Some(self.1.provenance),
        }
    }

    /// The taint of a result with these `unset` bits. Each takes the provenance of the same bit of
    /// an input, or else that of the first tainted input. `copied` has the bits that are a copy of
    /// an input's bit, or its complement.
    pub fn derived(mut unset: u16, copied: u16, inputs: &[Self]) -> Self {
        let (mut result, mut any) = (Self::NONE, None);
        for input in inputs {
            if unset == 0 {
                break;
            }
            if input.bits() != 0 {
                result.add(input.0.bits & unset, input.0.provenance, copied);
                result.add(input.1.bits & unset, input.1.provenance, copied);
                unset &= !input.bits();
                any = any.or(input.provenance(u16::MAX));
            }
        }
        if let Some(provenance) = any {
            result.add(unset, provenance, 0);
        }
        result
    }

    /// The taint after a shift left `by` so many places, or with `None`, after a change that leaves
    /// no bit a copy. `bits` has the new bits of each group.
    pub fn moved(&self, bits: [u16; 2], by: Option<i32>) -> Self {
        let moved = |bits: u16, provenance: Provenance| match (bits, by) {
            (0, _) => TaintGroup::NONE,
            (_, Some(by)) => TaintGroup { bits, provenance: provenance.moved(by) },
            (_, None) => TaintGroup { bits, provenance: provenance.computed() },
        };
        Self(moved(bits[0], self.0.provenance), moved(bits[1], self.1.provenance))
    }

    /// The positions at which both values have a copy of the same unset bit, or its complement.
    pub fn shared(&self, other: &Self) -> u16 {
        let shared =
            |one: &TaintGroup, other: &TaintGroup| match one.provenance.0 == other.provenance.0 {
                true if one.provenance.is_copy() => one.bits & other.bits,
                _ => 0,
            };
        match self.bits() & other.bits() {
            0 => 0,
            _ => {
                shared(&self.0, &other.0)
                    | shared(&self.0, &other.1)
                    | shared(&self.1, &other.0)
                    | shared(&self.1, &other.1)
            }
        }
    }

    /// Whether each bit that is unset in `earlier` is unset here too, and may have the same origin.
    pub fn covers(&self, earlier: &Self) -> bool {
        let agree = |one: TaintGroup, other: TaintGroup| {
            let is_of_several = |it: TaintGroup| it.provenance.has_origin_of(SEVERAL);
            one.bits & other.bits == 0
                || one.provenance.has_origin_of(other.provenance)
                || is_of_several(one)
                || is_of_several(other)
        };
        let is_covered = |it: TaintGroup| agree(it, self.0) && agree(it, self.1);
        earlier.bits() & !self.bits() == 0 && is_covered(earlier.0) && is_covered(earlier.1)
    }

    /// Replaces one origin with another. It applies only to bits that are not copies.
    pub fn rename(&mut self, from: Origin, to: Origin) {
        let (from, to) = (Provenance::computed_from(from), Provenance::computed_from(to));
        self.0.provenance = if self.0.provenance.0 == from.0 { to } else { self.0.provenance };
        self.1.provenance = if self.1.provenance.0 == from.0 { to } else { self.1.provenance };
    }

    /// Adds unset bits. If both groups are taken, it merges two: it gives up knowing which bits are
    /// copies, and if that is not enough, which origin they have.
    fn add(&mut self, bits: u16, provenance: Provenance, copied: u16) {
        let provenance = if bits & !copied == 0 { provenance } else { provenance.computed() };
        let (Self(first, second), new) = (self, TaintGroup { bits, provenance });
        let slot = match bits {
            0 => return,
            _ if first.bits == 0 => return *first = new,
            _ if first.provenance.0 == provenance.0 => first,
            _ if second.bits == 0 => return *second = new,
            _ if first.provenance.has_origin_of(provenance) => first,
            _ if first.provenance.has_origin_of(second.provenance) => {
                *first = TaintGroup {
                    bits: first.bits | second.bits,
                    provenance: first.provenance.computed(),
                };
                return *second = new;
            }
            _ => second,
        };
        slot.bits |= bits;
        if slot.provenance.0 != provenance.0 {
            slot.provenance = if slot.provenance.has_origin_of(provenance) {
                provenance.computed()
            } else {
                SEVERAL
            };
        }
    }
}

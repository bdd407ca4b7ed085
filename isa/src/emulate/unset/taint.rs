//! Which bits of a value are unset, and the provenance of each.

use super::Origin;
use super::origin::Provenance;

const SEVERAL: Provenance = Provenance::computed_from(Origin::Several);

/// Unset bits with one provenance.
#[derive(Clone, Copy, Debug)]
pub(super) struct TaintGroup {
    pub bits: u16,
    pub provenance: Provenance,
}

/// The two share no bit.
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

    /// Of the lowest of these bits that is unset.
    pub fn provenance(&self, bits: u16) -> Option<Provenance> {
        match self.bits() & bits {
            0 => None,
            unset if self.0.bits & unset & !(unset - 1) != 0 => Some(self.0.provenance),
            _ => Some(self.1.provenance),
        }
    }

    /// For the `unset` bits of a result. Each has the provenance of the same bit of an input, or
    /// else of any. `copied` are those that are such a bit, or its opposite.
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

    /// They have moved this far left, or if `None`, are no longer copies. `bits` are what is left
    /// of each doubt.
    pub fn moved(&self, bits: [u16; 2], by: Option<i32>) -> Self {
        let moved = |bits: u16, provenance: Provenance| match (bits, by) {
            (0, _) => TaintGroup::NONE,
            (_, Some(by)) => TaintGroup { bits, provenance: provenance.moved(by) },
            (_, None) => TaintGroup { bits, provenance: provenance.computed() },
        };
        Self(moved(bits[0], self.0.provenance), moved(bits[1], self.1.provenance))
    }

    /// The bits in which both have a copy of one bit, or its opposite.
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

    /// Whether each of the `earlier` bits is unset here too, and may have the same origin.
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

    /// For origins that are never copied.
    pub fn rename(&mut self, from: Origin, to: Origin) {
        let (from, to) = (Provenance::computed_from(from), Provenance::computed_from(to));
        self.0.provenance = if self.0.provenance.0 == from.0 { to } else { self.0.provenance };
        self.1.provenance = if self.1.provenance.0 == from.0 { to } else { self.1.provenance };
    }

    /// Where there is no room, it forgets first which bits are copies, and then an origin.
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

//! The values that an address may have.

use super::cone::{Cone, ConeLimit};
use super::query::{conjuncts, sliced};
use super::simulation::{Cases, Simulator};
use super::truth_table::Toggles;
use super::{Circuit, EXHAUSTIVE_INPUTS, SymbolicValue, Wire, checked_range};
use crate::cpu::DataSize::Word;
use crate::prove::cost;

/// It is quicker to take so many values as possible than to find out whether they are.
const FEW_VALUES: usize = 2;
/// So many of the newest conditions of a path are looked at.
const MOST_CONDITIONS: usize = 64;

/// What it is worth to improve on a rough list, and to find a list at all.
const BETTER: u64 = 150_000;
const AT_ALL: u64 = 2_000_000;

/// Each value that a term has where `given` is 1, and maybe others. `None` if there seem to be more
/// than `most`.
pub fn possible_values(
    circuit: &Circuit,
    given: Wire,
    value: SymbolicValue<'_>,
    most: usize,
) -> Option<Vec<u16>> {
    let (bits, rough) = (value.bits(), candidates(value, most));
    if rough.as_ref().is_some_and(|it| it.len() <= FEW_VALUES) {
        return rough;
    }
    let occurs = |wire: Wire| circuit.samples(wire) & circuit.samples(given) != 0;
    let varies = |&wire: &Wire| occurs(wire) && occurs(!wire);
    let inputs = if bits.iter().all(varies) { most.ilog2() as usize } else { EXHAUSTIVE_INPUTS };
    let effort = if rough.is_some() { BETTER } else { AT_ALL };
    let limit = ConeLimit { inputs, gates: effort as usize / 100 };
    let conditions = sliced(circuit, &bits, &conjuncts(circuit, given, MOST_CONDITIONS), limit);
    let cone = conditions.map(|conditions| Cone::of(circuit, &[&bits[..], &conditions].concat()));
    if let Some(cone) = cone.filter(|cone| Simulator::cost(cone) <= effort) {
        return simulated_values(circuit, &cone, most);
    }
    // An index is checked before it is added to its table.
    let ((index, offset), mut rough) = (value.displacement(Word), rough?);
    let [least, greatest] = checked_range(circuit, given, &index.bits());
    rough.retain(|value| (least..=greatest).contains(&value.wrapping_sub(offset).into()));
    Some(rough)
}

/// As far as its own wires and its bounds tell.
fn candidates(value: SymbolicValue<'_>, most: usize) -> Option<Vec<u16>> {
    let ((base, offset), [least, greatest]) = (value.displacement(Word), value.bounds());
    let Some(numbers) = Toggles::of(&base.bits()).numbers(most) else {
        return ((least..=greatest).len() <= most).then(|| (least..=greatest).collect());
    };
    let values = numbers.iter().map(|&it| (it as u16).wrapping_add(offset));
    Some(values.filter(|it| (least..=greatest).contains(it)).collect())
}

/// Of the first 16 roots, where the others are all 1.
fn simulated_values(circuit: &Circuit, cone: &Cone, most: usize) -> Option<Vec<u16>> {
    let (bits, conditions) = cone.roots.split_at(u16::BITS as usize);
    let (mut is_found, mut found): (Box<[bool]>, _) = (vec![false; 0x1_0000].into(), Vec::new());
    let note = |mut cases: Cases<'_>| {
        // Each turn takes out all the cases that have the value of the lowest.
        while cases.chosen != 0 {
            let (mut alike, mut value, lowest) = (cases.chosen, 0, cases.chosen.trailing_zeros());
            let mut rest = bits;
            while let &[ref lower @ .., wire] = rest {
                let is_set = cases.of(wire) >> lowest & 1 == 1;
                alike &= cases.of(wire.inverted_if(!is_set));
                (value, rest) = (value << 1 | is_set as u16, lower);
            }
            if !std::mem::replace(&mut is_found[value as usize], true) {
                found.push(value);
            }
            cases.chosen &= !alike;
            circuit.budget.spend(cost::SIMULATED_VALUE);
        }
        (found.len() > most).then_some(())
    };
    let too_many = Simulator::new(cone).find(conditions, 0, &circuit.budget, note);
    too_many.is_none().then_some(found)
}

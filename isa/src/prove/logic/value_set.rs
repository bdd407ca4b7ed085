//! The set of values that a symbolic address may have.

use super::cone::{Cone, ConeLimit};
use super::query::{conjuncts, sliced};
use super::simulation::{Cases, Simulator};
use super::truth_table::Toggles;
use super::{Circuit, EXHAUSTIVE_INPUTS, SymbolicValue, Wire, checked_range};
use crate::cpu::DataSize::Word;
use crate::prove::cost;

/// It is quicker to take this many values as possible than to find out whether they are.
const FEW_VALUES: usize = 2;
/// How many of the newest conditions of a path are looked at.
const MOST_CONDITIONS: usize = 64;

/// The work that it is worth to improve on a rough list of values.
const EFFORT_TO_IMPROVE: u64 = 150_000;
/// The work that it is worth to find a list, when there is no rough one.
const EFFORT_TO_FIND: u64 = 2_000_000;

/// Every value that `value` has where `given` is 1, and maybe others. Gives `None` if there seem to
/// be more than `most`.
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
    let effort = if rough.is_some() { EFFORT_TO_IMPROVE } else { EFFORT_TO_FIND };
    let limit = ConeLimit { inputs, gates: effort as usize / 100 };
    let conditions = sliced(circuit, &bits, &conjuncts(circuit, given, MOST_CONDITIONS), limit);
    let cone = conditions.map(|conditions| Cone::of(circuit, &[&bits[..], &conditions].concat()));
    if let Some(cone) = cone.filter(|cone| Simulator::cost(cone) <= effort) {
        return simulated_values(circuit, &cone, most);
    }
    // A program checks an index before it adds the address of its table.
    let ((index, offset), mut rough) = (value.displacement(Word), rough?);
    let [least, greatest] = checked_range(circuit, given, &index.bits());
    rough.retain(|value| (least..=greatest).contains(&value.wrapping_sub(offset).into()));
    Some(rough)
}

/// The values that the wires and the bounds of `value` allow, whatever the path.
fn candidates(value: SymbolicValue<'_>, most: usize) -> Option<Vec<u16>> {
    let ((base, offset), [least, greatest]) = (value.displacement(Word), value.bounds());
    let Some(numbers) = Toggles::of(&base.bits()).numbers(most) else {
        return ((least..=greatest).len() <= most).then(|| (least..=greatest).collect());
    };
    let values = numbers.iter().map(|&it| (it as u16).wrapping_add(offset));
    Some(values.filter(|it| (least..=greatest).contains(it)).collect())
}

/// The values of the first 16 roots of a cone, in the cases where its other roots are all 1.
fn simulated_values(circuit: &Circuit, cone: &Cone, most: usize) -> Option<Vec<u16>> {
    let (bits, conditions) = cone.roots.split_at(u16::BITS as usize);
    let (mut is_found, mut found): (Box<[bool]>, _) = (vec![false; 0x1_0000].into(), Vec::new());
    let note = |mut cases: Cases<'_>| {
        // Each iteration removes all the cases that have the same value as the lowest. The inner
        // loop is hot, and an iterator is slow unoptimised.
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

//! Questions about all the values of the inputs.

use super::circuit::Gate;
use super::cone::Cone;
use super::search::{Found, search};
use super::sweep::{Cases, Sweep};
use super::{Circuit, Sample, Tag, Term, Wire};

/// So many bits of input are always tried one by one. A search may be quicker, or hopeless.
pub const SWEPT_INPUTS: usize = 16;

/// It is quicker to take so many values as possible than to find out whether they are.
const FEW_VALUES: usize = 2;

const CONJUNCT_COST: u64 = 20;
const CASE_COST: u64 = 12;

#[derive(Clone, Copy, Debug)]
pub enum Answer {
    Never,
    /// It holds until the next question.
    In(Sample),
    TooHard,
}

/// Whether some inputs make both wires 1, as far as `effort` can tell.
pub fn satisfy(circuit: &Circuit, given: Wire, question: Wire, effort: u64) -> Answer {
    let samples = || circuit.samples(given) & circuit.samples(question);
    if given == Wire::ZERO || question == Wire::ZERO {
        return Answer::Never;
    }
    if let Some(sample) = Sample::each_of(samples()).next() {
        return Answer::In(sample);
    }
    let floor = circuit.budget.left().saturating_sub(effort);
    let effort = || circuit.budget.left().saturating_sub(floor);
    let model = || Sample::each_of(circuit.samples(given)).next().unwrap_or_default();
    let answer = |found: Found| match found {
        Found::Nothing => Some(Answer::Never),
        Found::TooHard => None,
        Found::Inputs(settings) => {
            circuit.add_sample(model(), &settings);
            Sample::each_of(samples()).next().map(Answer::In)
        }
    };
    let mut conjuncts = conjuncts(circuit, given);
    conjuncts.push(question);
    let narrowed =
        narrowed(circuit, &[question], &conjuncts, SWEPT_INPUTS).map(|it| Cone::of(circuit, &it));
    if let Some(answer) = narrowed.and_then(|cone| answer(sweep(circuit, &cone, effort()))) {
        return answer;
    }
    let whole = Cone::of(circuit, &conjuncts);
    let is_small = whole.inputs.len() <= SWEPT_INPUTS;
    (if is_small { answer(sweep(circuit, &whole, effort())) } else { None })
        .or_else(|| {
            let reserved = Some(Sweep::cost(&whole)).filter(|&cost| cost <= effort());
            let effort = reserved.map_or(effort(), |cost| (effort() - cost).min(cost));
            answer(search(circuit, &whole, model(), effort))
        })
        .or_else(|| answer(sweep(circuit, &whole, effort())))
        .unwrap_or(Answer::TooHard)
}

/// Each value that a term has where `given` is 1, and maybe others. `None` if there seem to be more
/// than `most`.
pub fn values(circuit: &Circuit, given: Wire, term: Term<'_>, most: usize) -> Option<Vec<u16>> {
    if let few @ Some(_) = term.candidates(FEW_VALUES) {
        return few;
    }
    let row = term.row();
    let is_scattered = || {
        let varies =
            |&wire: &Wire| [wire, !wire].map(|it| circuit.samples(it) & circuit.samples(given));
        row.iter().map(varies).all(|sides| sides[0] != 0 && sides[1] != 0)
    };
    let most_inputs = if is_scattered() { most.ilog2() as usize } else { SWEPT_INPUTS };
    let Some(conditions) = narrowed(circuit, &row, &conjuncts(circuit, given), most_inputs) else {
        return term.candidates(most);
    };
    let cone = Cone::of(circuit, &[&row[..], &conditions].concat());
    if Sweep::cost(&cone) > circuit.budget.left() / 16 {
        return term.candidates(most);
    }
    let (bits, conditions) = cone.roots.split_at(row.len());
    let (mut is_found, mut found): (Box<[bool]>, _) = (vec![false; 0x1_0000].into(), Vec::new());
    let mut note = |mut cases: Cases<'_>| {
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
            circuit.budget.spend(4 * CASE_COST);
        }
        (found.len() > most).then_some(())
    };
    let too_many = Sweep::new(&cone).find(conditions, 0, &circuit.budget, &mut note);
    too_many.is_none().then_some(found)
}

/// The tag of each bit of input that some wires depend on, oldest first.
pub fn inputs_behind(circuit: &Circuit, wires: &[Wire]) -> Vec<Tag> {
    Vec::from_iter(Cone::of(circuit, wires).inputs.into_iter().map(|(_, tag)| tag))
}

/// Wires that are all 1 just where this one is, roughly from the oldest to the newest.
pub(super) fn conjuncts(circuit: &Circuit, wire: Wire) -> Vec<Wire> {
    let (nodes, mut open, mut found) = (circuit.nodes(), vec![wire], Vec::new());
    // Gates are shared, so a tree of them may be far larger than the circuit.
    let mut room = wire.gate();
    while let Some(wire) = open.pop() {
        circuit.budget.spend(CONJUNCT_COST);
        match nodes[wire.gate()].gate {
            Gate::Select([newer, older, Wire::ZERO]) if !wire.is_inverted() && room > 0 => {
                open.extend_from_slice(&[newer, older]);
                room -= 1;
            }
            _ => found.push(wire),
        }
    }
    found
}

/// The conditions that depend on no input but those of `own`, unless that has too many.
///
/// What is given about other inputs seldom matters, and to leave it out can only let more through.
fn narrowed(
    circuit: &Circuit,
    own: &[Wire],
    conditions: &[Wire],
    most_inputs: usize,
) -> Option<Vec<Wire>> {
    let (cone, others) = (Cone::within(circuit, own, most_inputs)?, !circuit.footprint(own));
    let likely = conditions.iter().copied().filter(|&it| circuit.footprint(&[it]) & others == 0);
    let likely = Vec::from_iter(likely);
    let are_within = Cone::of(circuit, &likely).are_within(&cone);
    Some(Vec::from_iter(likely.into_iter().zip(are_within).filter(|it| it.1).map(|it| it.0)))
}

fn sweep(circuit: &Circuit, cone: &Cone, effort: u64) -> Found {
    if Sweep::cost(cone) > effort {
        return Found::TooHard;
    }
    // Where a loop asks again at each turn, the first case would often be the first to leave it.
    let start = circuit.noise();
    let mut pick = |Cases { first, chosen, .. }: Cases<'_>| {
        let turn = (start >> 57) as u32;
        Some(first + u64::from((chosen.rotate_right(turn).trailing_zeros() + turn) % u128::BITS))
    };
    match Sweep::new(cone).find(&cone.roots, start, &circuit.budget, &mut pick) {
        Some(case) => Found::Inputs(cone.settings(&|index| case >> index & 1 == 1)),
        None => Found::Nothing,
    }
}

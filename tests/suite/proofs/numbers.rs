//! Symbolic integers against Rust's arithmetic, and queries against trying every input.

use asm6809_isa::prove::logic::{
    Answer, Checked, Circuit, End, Logic, SymbolicCount, SymbolicInt, Wire, bound, satisfy,
};
use fastrand::Rng;

use super::{logic, sample};

const BITS: usize = 6;
const CASES: usize = 1 << BITS;

/// A symbolic integer, and its value for each value of the inputs.
#[derive(Clone)]
struct Pair(SymbolicInt, Vec<i64>);

type Plain = fn(i128, i128) -> Option<i128>;

fn leaf(logic: &Logic, rng: &mut Rng, inputs: &[Wire]) -> Pair {
    let each = |value: &dyn Fn(i64) -> i64| Vec::from_iter((0..CASES as i64).map(value));
    match rng.u8(..4) {
        0 => {
            let edges = [0, 1, -1, 10, -7, 255, 1 << 31, 1 << 62, i64::MAX, i64::MIN];
            let value = edges[rng.usize(..edges.len())];
            Pair(SymbolicInt::known(value), each(&|_| value))
        }
        1 => {
            let (mut count, mut values) = (SymbolicCount::default(), each(&|_| 0));
            for _ in 0..rng.usize(1..8) {
                let (bit, steps) = (rng.usize(..BITS), [rng.i64(0..9), rng.i64(0..9)]);
                count =
                    logic.counts.select(inputs[bit], count.plus(steps[1]), count.plus(steps[0]));
                values.iter_mut().enumerate().for_each(|(case, it)| *it += steps[case >> bit & 1]);
            }
            Pair(SymbolicInt::of_count(logic, count), values)
        }
        _ => {
            let (low, high) = (rng.usize(..BITS / 2), rng.usize(BITS / 2..=BITS));
            Pair(
                SymbolicInt::unsigned(&inputs[low..high]),
                each(&|case| (case % (1 << high)) >> low),
            )
        }
    }
}

fn operate(logic: &Logic, kind: u8, left: &SymbolicInt, right: &SymbolicInt) -> (Checked, Plain) {
    let bit = |wire| Checked::from(SymbolicInt::of_bit(wire));
    match kind {
        0 => (left.plus(logic, right), i128::checked_add),
        1 => (left.minus(logic, right), i128::checked_sub),
        2 => (left.times(logic, right), i128::checked_mul),
        3 => (left.divided(logic, right)[0].clone(), i128::checked_div),
        4 => (left.divided(logic, right)[1].clone(), i128::checked_rem),
        5 => (left.bitwise(logic, right, Circuit::and).into(), |a, b| Some(a & b)),
        6 => (left.bitwise(logic, right, Circuit::or).into(), |a, b| Some(a | b)),
        7 => (left.bitwise(logic, right, Circuit::xor).into(), |a, b| Some(a ^ b)),
        8 => (left.lesser(logic, right).into(), |a, b| Some(a.min(b))),
        9 => (left.greater(logic, right).into(), |a, b| Some(a.max(b))),
        10 => (left.shifted_right(logic, 2).into(), |a, _| Some(a >> 2)),
        11 => (left.cast(logic, 8, true).into(), |a, _| Some((a as i8).into())),
        12 => (left.cast(logic, 8, false).into(), |a, _| Some((a as u8).into())),
        13 => (bit(left.less(logic, right)), |a, b| Some((a < b).into())),
        14 => (bit(left.equals(logic, right)), |a, b| Some((a == b).into())),
        _ => {
            let chosen =
                SymbolicInt::select(logic, right.is_true(logic), left, &SymbolicInt::known(3));
            (chosen.into(), |a, b| Some(if b != 0 { a } else { 3 }))
        }
    }
}

#[test]
fn each_operation_gives_what_rust_gives_within_its_bounds_or_fails_where_rust_does() {
    let mut failures = 0;
    for seed in 0..250 {
        let (logic, mut rng) = (logic(), Rng::with_seed(seed));
        let inputs = logic.circuit.input(BITS, 0);
        let mut pairs = Vec::from_iter((0..4).map(|_| leaf(&logic, &mut rng, &inputs)));
        for _ in 0..8 {
            let [left, right] = [(); 2].map(|()| pairs[rng.usize(..pairs.len())].clone());
            let (Checked { number, fails }, plain) =
                operate(&logic, rng.u8(..16), &left.0, &right.0);
            let exact = |case: usize| plain(left.1[case].into(), right.1[case].into());
            let expected = Vec::from_iter((0..CASES).map(exact));
            let [low, high] =
                [0, 64].map(|it| number.shifted_right(&logic, it).cast(&logic, 64, true));
            for (case, &expected) in expected.iter().enumerate() {
                let sample = sample(&logic, &inputs, case as u64);
                let [low, high] = [&low, &high].map(|it| it.sampled(&logic, sample));
                let found = (!logic.circuit.is_set(fails, sample))
                    .then_some(i128::from(high) << 64 | i128::from(low as u64));
                assert_eq!(found, expected, "seed {seed}");
                let bounds = i128::from(number.least)..=number.most.into();
                assert!(
                    found.is_none_or(|it| number.is_wide() || bounds.contains(&it)),
                    "seed {seed}"
                );
            }
            match Option::from_iter(expected.iter().map(|&it| i64::try_from(it?).ok())) {
                Some(values) => pairs.push(Pair(number.cast(&logic, 64, true), values)),
                None => failures += 1,
            }
        }
        let Pair(number, values) = pairs.pop().unwrap();
        let ends =
            [End::Least, End::Greatest].map(|end| bound(&logic, Wire::ONE, &number, end, u64::MAX));
        assert_eq!(
            ends.map(|it| Some(it.value)),
            [values.iter().min().copied(), values.iter().max().copied()]
        );
    }
    assert!(failures > 100);
}

#[test]
fn a_count_is_compared_rightly_with_each_constant_and_lies_within_its_envelope() {
    for seed in 0..200 {
        let (logic, mut rng) = (logic(), Rng::with_seed(seed));
        let inputs = logic.circuit.input(BITS, 0);
        let Pair(number, values) = leaf(&logic, &mut rng, &inputs);
        let envelope = number.envelope(&logic, &SymbolicInt::unsigned(&inputs[..2]));
        let wires =
            Vec::from_iter((-1..60).map(|it| (it, SymbolicInt::known(it).less(&logic, &number))));
        for (case, &value) in values.iter().enumerate() {
            let sample = sample(&logic, &inputs, case as u64);
            assert!(
                wires.iter().all(|&(it, wire)| logic.circuit.is_set(wire, sample) == (it < value))
            );
            let [floor, ceiling] = envelope.each_ref().map(|it| it.sampled(&logic, sample));
            assert!((floor..=ceiling).contains(&value), "seed {seed}");
        }
    }
}

/// Random 3-SAT, with as many clauses as make it an even bet that all can hold. Each variable is
/// the parity of `disguise` bits of input. With enough bits, they are too many to simulate, and the
/// SAT solver is used.
#[test]
fn a_question_has_an_answer_just_if_trying_each_input_finds_one() {
    const INPUTS: usize = 12;
    let mut answers = [0; 2];
    for seed in 0..600 {
        let (logic, mut rng) = (logic(), Rng::with_seed(seed));
        let (circuit, disguise) = (&logic.circuit, [1, 4][seed as usize % 2]);
        let parity =
            |_| circuit.input(disguise, 0).into_iter().fold(Wire::ZERO, |a, b| circuit.xor(a, b));
        let inputs = Vec::from_iter((0..INPUTS).map(parity));
        let clauses =
            Vec::from_iter((0..56).map(|_| [(); 3].map(|()| (rng.usize(..INPUTS), rng.bool()))));
        let holds = |case: usize| {
            clauses.iter().all(|it| it.iter().any(|&(at, bit)| (case >> at & 1 == 1) == bit))
        };

        let wires = clauses.iter().map(|clause| {
            let wires = clause.map(|(at, bit)| if bit { inputs[at] } else { !inputs[at] });
            circuit.or(circuit.or(wires[0], wires[1]), wires[2])
        });
        let wires = Vec::from_iter(wires);
        let given = wires[1..].iter().fold(Wire::ONE, |all, &it| circuit.and(all, it));
        match satisfy(circuit, given, wires[0], 1 << 30) {
            Answer::Unsat => assert!(!(0..1 << INPUTS).any(holds), "seed {seed}"),
            Answer::Sat(sample) => {
                assert!(holds(SymbolicInt::unsigned(&inputs).sampled(&logic, sample) as usize))
            }
            Answer::Unknown => panic!("seed {seed}"),
        }
        answers[(0..1 << INPUTS).any(holds) as usize] += 1;
    }
    assert!(answers[0] > 150 && answers[1] > 150, "{answers:?}");
}

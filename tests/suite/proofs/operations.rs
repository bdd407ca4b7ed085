//! Each operation on symbolic values, against the same operation on plain numbers.

use asm6809_isa::cpu::DataSize::{self, Byte, Word};
use asm6809_isa::emulate::processor::{Value, ones, sign_bit};
use asm6809_isa::prove::logic::{Logic, SymbolicValue, Wire, possible_values};
use fastrand::Rng;

use super::{logic, sample};

/// The result of every operation there is, on two values of a size and a bit.
fn results<V: Value>([left, right, bit]: [V; 3], size: DataSize) -> Vec<V> {
    let sum = left.sum(right, bit, size);
    let stepped = left.sum(V::known(ones(size)), V::known(0), size).value;
    let moved = left.plus(V::known(0x1F0)).plus(V::known(0xFFFE));
    let mixed = V::computed([left.low(), bit], [0xFF, 1], |[byte, bit]| {
        [(byte * 7 + bit) % 251, byte % 3 % 2]
    });
    vec![
        left.and(right),
        left.or(right),
        left.xor(right),
        left.equals(right),
        V::join(left.low(), right.low()),
        left.high(),
        left.low(),
        left.bit(3),
        left.bit(sign_bit(size)),
        left.with_bit(0, bit),
        left.with_bit(sign_bit(size), bit),
        left.shifted_left(size),
        left.shifted_right(),
        left.low().sign_extended(),
        left.plus(right),
        sum.value,
        sum.carry,
        sum.overflow,
        left.low().times(right.low()),
        mixed[0],
        mixed[1],
        // A value plus a constant is kept in that form, which makes these cases of their own.
        stepped.sum(V::known(3), V::known(1), size).value,
        stepped.equals(V::known(0)),
        stepped.equals(V::known(0x100)),
        stepped.equals(right),
        stepped.plus(V::known(1)),
        moved,
        moved.equals(V::known(0x1EE)),
        moved.equals(left),
        moved.plus(V::known(0xFE12)).equals(left),
        moved.low().sum(V::known(1), V::known(0), Byte).value,
    ]
}

/// Checks every operation, with each of `numbers` as the value of the inputs.
fn check(
    logic: &Logic,
    inputs: &[Wire],
    values: [SymbolicValue; 3],
    size: DataSize,
    numbers: impl Iterator<Item = u64>,
) {
    let worked_out = results(values, size);
    for number in numbers {
        let sample = sample(logic, inputs, number);
        let operands = values.map(|value| value.sampled(sample));
        let found = Vec::from_iter(worked_out.iter().map(|value| value.sampled(sample)));
        assert_eq!(found, results(operands, size), "of {operands:04X?}");
    }
}

/// A value in which each bit is 0, 1, or one of the inputs or its negation.
fn partly_known<'l>(
    logic: &'l Logic,
    rng: &mut Rng,
    inputs: &[Wire],
    width: usize,
) -> SymbolicValue<'l> {
    let unknown = rng.u8(..=4);
    let wire = |_| match (rng.u8(..4) < unknown, inputs[rng.usize(..inputs.len())]) {
        (true, wire) if rng.bool() => wire,
        (true, wire) => !wire,
        (false, _) => Wire::known(rng.bool()),
    };
    SymbolicValue::of(logic, &Vec::from_iter((0..width).map(wire)))
}

#[test]
fn each_operation_on_two_unknown_bytes_is_right_for_all_of_them() {
    let logic = logic();
    let inputs = logic.circuit.input(17, 0);
    let values =
        [&inputs[..8], &inputs[8..16], &inputs[16..]].map(|it| SymbolicValue::of(&logic, it));
    check(&logic, &inputs, values, Byte, 0..1 << 17);
}

#[test]
fn each_operation_on_a_partly_known_byte_is_right_for_all_that_it_may_be() {
    let mut rng = Rng::with_seed(1);
    for pattern in 0..3u32.pow(8) {
        let logic = logic();
        let digits = (0..8).map(|bit| pattern / 3u32.pow(bit) % 3);
        let inputs = logic.circuit.input(digits.clone().filter(|&it| it == 2).count(), 0);
        let mut unused = inputs.iter();
        let wires =
            digits.map(|it| if it == 2 { *unused.next().unwrap() } else { Wire::known(it == 1) });
        let left = SymbolicValue::of(&logic, &Vec::from_iter(wires));
        let values =
            [left, SymbolicValue::Known(rng.u16(..0x100)), SymbolicValue::Known(rng.u16(..2))];
        check(&logic, &inputs, values, Byte, 0..1 << inputs.len());
    }
}

#[test]
fn each_operation_on_seeded_values_that_share_their_inputs_is_right() {
    for seed in 0..1500 {
        let (logic, mut rng) = (logic(), Rng::with_seed(seed));
        let (size, inputs) =
            ([Byte, Word][rng.usize(..2)], logic.circuit.input(rng.usize(1..=33), 0));
        let widths = [8 * size as usize, 8 * size as usize, 1];
        let values = widths.map(|width| partly_known(&logic, &mut rng, &inputs, width));
        check(&logic, &inputs, values, size, (0..16).map(|_| rng.u64(..)));
    }
}

#[test]
fn the_values_of_an_address_include_each_that_it_has_on_its_path() {
    let mut listed = 0;
    for seed in 0..400 {
        let (logic, mut rng) = (logic(), Rng::with_seed(seed));
        let inputs = logic.circuit.input(rng.usize(1..=24), 0);
        let [base, other] = [(); 2].map(|()| partly_known(&logic, &mut rng, &inputs, 16));
        let index = base.plus(other).and(SymbolicValue::Known(rng.u16(..) & rng.u16(..)));
        let (address, path) = (
            index.plus(SymbolicValue::Known(rng.u16(..))),
            base.sum(other, SymbolicValue::Known(0), Word).carry,
        );
        let Some(all) = possible_values(&logic.circuit, path.wire(), address, 512) else {
            continue;
        };
        listed += 1;
        for _ in 0..64 {
            let sample = sample(&logic, &inputs, rng.u64(..));
            assert!(
                path.sampled(sample) == 0 || all.contains(&address.sampled(sample)),
                "seed {seed}"
            );
        }
    }
    assert!(listed > 300);
}

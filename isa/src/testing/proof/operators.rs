//! The operators of a test, on symbolic integers.

use ethnum::I256;

use crate::prove::logic::{Checked, Circuit, Logic, SymbolicInt, Wire};
use crate::testing::{BinaryOp, Comparison, UnaryOp};

/// The greatest count of a shift, and the greatest exponent.
const MOST_COUNT: i64 = 127;

pub fn unary(logic: &Logic, operator: UnaryOp, operand: &SymbolicInt) -> Checked {
    if let Some(value) = operand.value()
        && let Some(result) = folded(operator.apply(value.into()))
    {
        return result;
    }
    let zero = SymbolicInt::known(0);
    match operator {
        UnaryOp::Negate => zero.minus(logic, operand),
        UnaryOp::Complement => SymbolicInt::known(-1).minus(logic, operand),
        UnaryOp::Not => SymbolicInt::of_bit(!operand.is_true(logic)).into(),
        UnaryOp::Abs => {
            let Checked { number, fails } = zero.minus(logic, operand);
            Checked { number: number.greater(logic, operand).within(logic, 0, i64::MAX), fails }
        }
        UnaryOp::CountOnes { bits: width } => {
            let (width, is_negative) = (width as usize, operand.less(logic, &zero));
            let mut bits = operand.bits(logic, width.max(if operand.is_wide() { 128 } else { 64 }));
            bits[width..].iter_mut().for_each(|bit| *bit = logic.circuit.and(*bit, !is_negative));
            bits.into_iter()
                .map(SymbolicInt::of_bit)
                .fold(zero, |count, bit| count.plus(logic, &bit).number)
                .into()
        }
        UnaryOp::Cast { bits, signed } => operand.cast(logic, bits as usize, signed).into(),
    }
}

pub fn binary(
    logic: &Logic,
    operator: BinaryOp,
    left: &SymbolicInt,
    right: &SymbolicInt,
) -> Checked {
    if let (Some(left), Some(right)) = (left.value(), right.value()) {
        if let Some(result) = operator.apply_narrow(left, right) {
            return SymbolicInt::known(result).into();
        }
        if let Some(result) = folded(operator.apply(left.into(), right.into())) {
            return result;
        }
    }
    let connected = |gate: fn(&Circuit, Wire, Wire) -> Wire| {
        SymbolicInt::of_bit(gate(&logic.circuit, left.is_true(logic), right.is_true(logic)))
    };
    match operator {
        BinaryOp::Add => left.plus(logic, right),
        BinaryOp::Subtract => left.minus(logic, right),
        BinaryOp::Multiply => left.times(logic, right),
        BinaryOp::Divide | BinaryOp::Remainder => {
            let [quotient, remainder] = left.divided(logic, right);
            if operator == BinaryOp::Divide { quotient } else { remainder }
        }
        BinaryOp::ShiftLeft => by_count(logic, right, |it| left.shifted_left(logic, it as usize)),
        BinaryOp::ShiftRight => {
            by_count(logic, right, |count| left.shifted_right(logic, count as usize).into())
        }
        BinaryOp::Pow => power(logic, left, right),
        BinaryOp::BitAnd => left.bitwise(logic, right, Circuit::and).into(),
        BinaryOp::BitOr => left.bitwise(logic, right, Circuit::or).into(),
        BinaryOp::BitXor => left.bitwise(logic, right, Circuit::xor).into(),
        BinaryOp::And => connected(Circuit::and).into(),
        BinaryOp::Or => connected(Circuit::or).into(),
        BinaryOp::Min => left.lesser(logic, right).into(),
        BinaryOp::Max => left.greater(logic, right).into(),
    }
}

pub fn compare(
    logic: &Logic,
    comparison: Comparison,
    left: &SymbolicInt,
    right: &SymbolicInt,
) -> Wire {
    match comparison {
        Comparison::Equal => left.equals(logic, right),
        Comparison::NotEqual => !left.equals(logic, right),
        Comparison::Less => left.less(logic, right),
        Comparison::LessOrEqual => !right.less(logic, left),
        Comparison::Greater => right.less(logic, left),
        Comparison::GreaterOrEqual => !left.less(logic, right),
    }
}

/// The result of an operation on constants, unless it is wide and so needs wires.
fn folded(result: Option<I256>) -> Option<Checked> {
    match result {
        Some(exact) => Some(SymbolicInt::known(exact.try_into().ok()?).into()),
        None => Some(Checked::known(None)),
    }
}

/// An exponent over [`MOST_COUNT`] is taken to overflow, as it does for every base but -1, 0 and 1.
fn power(logic: &Logic, base: &SymbolicInt, exponent: &SymbolicInt) -> Checked {
    let (mut power, mut done) = (Checked::from(SymbolicInt::known(1)), 0);
    by_count(logic, exponent, |count| {
        for _ in std::mem::replace(&mut done, count)..count {
            let Checked { number, fails } = binary(logic, BinaryOp::Multiply, &power.number, base);
            power = Checked { number, fails: logic.circuit.or(power.fails, fails) };
        }
        power.clone()
    })
}

/// Chooses among the results for each count up to [`MOST_COUNT`] that `number` may be, which it
/// computes in order. Any other count fails.
fn by_count(
    logic: &Logic,
    number: &SymbolicInt,
    mut result: impl FnMut(i64) -> Checked,
) -> Checked {
    let (mut cases, mut works) = (Vec::new(), Wire::ZERO);
    for count in number.least.max(0)..=number.most.min(MOST_COUNT) {
        let (is_it, Checked { number, fails }) =
            (number.equals(logic, &SymbolicInt::known(count)), result(count));
        works = logic.circuit.select(is_it, !fails, works);
        cases.push((is_it, number));
    }
    Checked { number: SymbolicInt::of_cases(logic, cases), fails: !works }
}

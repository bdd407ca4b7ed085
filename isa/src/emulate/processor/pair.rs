//! Operations between two registers, which on a 6309 may differ in size.

use super::{Flags, Host, Registers, Value};
use crate::cpu::{BinaryAluOp, DataSize, Register};

pub fn transfer<V: Value>(
    registers: &mut Registers<V>,
    [from, to]: [Register; 2],
    host: &mut impl Host<V>,
) {
    registers.load(to, transferred(registers, from, to), host);
}

pub fn exchange<V: Value>(
    registers: &mut Registers<V>,
    [first, second]: [Register; 2],
    host: &mut impl Host<V>,
) {
    let back = transferred(registers, second, first);
    transfer(registers, [first, second], host);
    registers.load(first, back, host);
}

/// The value that a transfer delivers. A byte fills both halves of a word. From a word, A, E and DP
/// take the high byte, and the other byte registers take the low one.
fn transferred<V: Value>(registers: &Registers<V>, from: Register, to: Register) -> V {
    let value = registers.get(from);
    match (from.size(), to.size(), to) {
        (DataSize::Byte, DataSize::Word, _) => V::join(value, value),
        (DataSize::Word, _, Register::A | Register::E | Register::Dp) => value.high(),
        (DataSize::Word, DataSize::Byte, _) => value.low(),
        _ => value,
    }
}

/// ADDR, CMPR and the like. They have the size of their destination, and leave H alone.
pub fn combine<V: Value>(
    registers: &mut Registers<V>,
    operation: BinaryAluOp,
    [from, to]: [Register; 2],
    host: &mut impl Host<V>,
) {
    use BinaryAluOp::{Compare, Subtract, SubtractWithCarry, Xor};
    let (left, right) = match operation {
        // A register cancels itself, whatever it holds.
        Subtract | SubtractWithCarry | Compare | Xor if from == to => (V::known(0), V::known(0)),
        _ => (operand(registers, to, to.size()), operand(registers, from, to.size())),
    };
    let writes_flags = to == Register::Cc && operation.has_result();
    let mut flags = if writes_flags { Flags::unpacked(V::known(0)) } else { registers.flags };
    if operation.takes_carry() {
        flags.carry = registers.flags.carry;
    }
    let half_carry = flags.half_carry;
    let result = left.combined(operation, right, to.size(), &mut flags);
    registers.flags = Flags { half_carry, ..flags };
    if writes_flags {
        // The result goes into CC, and is ORed with the flags that the operation sets.
        registers.set(to, result.or(registers.flags.packed()));
    } else if operation.has_result() {
        registers.load(to, result, host);
    }
}

/// A register as an operand of this size. A byte accumulator stands for D or W in a word.
fn operand<V: Value>(registers: &Registers<V>, register: Register, size: DataSize) -> V {
    let whole = match (register, size) {
        (Register::A | Register::B, DataSize::Word) => registers.get(Register::D),
        (Register::E | Register::F, DataSize::Word) => registers.get(Register::W),
        // By now the next opcode has been fetched.
        (Register::Pc, _) => V::known(registers.pc.wrapping_add(1)),
        _ => registers.get(register),
    };
    if let DataSize::Byte = size { whole.low() } else { whole }
}

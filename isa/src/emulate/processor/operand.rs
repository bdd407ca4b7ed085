//! Effective addresses, and the values of operands.

use super::{Host, Registers, Value};
use crate::cpu::{DataSize, Indexing, Offset, Operand, Register};

/// The effective address of an operand, or zero if the operand is not in memory. This applies any
/// auto-increment or auto-decrement, so it must be called once for each instruction.
#[inline]
pub fn address<V: Value>(
    registers: &mut Registers<V>,
    operand: &Operand,
    host: &mut impl Host<V>,
) -> V {
    match *operand {
        Operand::Indexed(Indexing { base, offset, indirect }, constant) => {
            let address = indexed(registers, base, offset, constant);
            if indirect { host.load(address, DataSize::Word) } else { address }
        }
        Operand::Direct(low) => direct(registers, low),
        Operand::Extended(address) => V::known(address),
        _ => V::known(0),
    }
}

#[inline]
pub fn direct<V: Value>(registers: &Registers<V>, low: u8) -> V {
    V::join(registers.get(Register::Dp), V::known(low as u16))
}

#[inline(always)]
pub fn value<V: Value>(
    operand: &Operand,
    address: V,
    size: DataSize,
    host: &mut impl Host<V>,
) -> V {
    match *operand {
        Operand::Immediate(number) => V::known(number),
        _ => host.load(address, size),
    }
}

/// The high and the low word of a 32-bit operand.
pub fn quad<V: Value>(operand: &Operand, address: V, host: &mut impl Host<V>) -> [V; 2] {
    if let Operand::Quad([high, low]) = *operand {
        return [V::known(high), V::known(low)];
    }
    [host.load(address, DataSize::Word), host.load(address.plus(V::known(2)), DataSize::Word)]
}

/// Where a jump or a call goes.
pub fn target<V: Value>(operand: &Operand, address: V, host: &mut impl Host<V>) -> u16 {
    match *operand {
        Operand::Target(target) => target,
        _ => host.target(address),
    }
}

#[inline(always)]
fn indexed<V: Value>(
    registers: &mut Registers<V>,
    base: Register,
    offset: Offset,
    constant: u16,
) -> V {
    let distance = match offset {
        Offset::None => return registers.get(base),
        Offset::Step(up @ 0..) => return registers.step(base, up),
        Offset::Step(down) => return registers.step(base, down).plus(V::known(down as u16)),
        Offset::Accumulator(wide @ (Register::D | Register::W)) => registers.get(wide),
        Offset::Accumulator(narrow) => registers.get(narrow).sign_extended(),
        Offset::Bits5 | Offset::Bits8 | Offset::Bits16 => V::known(constant),
    };
    registers.get(base).plus(distance)
}

//! The 6309's operations between a bit of a register and a bit in the direct page.

use super::{Host, Registers, Value, operand};
use crate::cpu::{BinaryAluOp, BitOperand, DataSize, Sense};

pub fn combine<V: Value>(
    registers: &mut Registers<V>,
    operation: BinaryAluOp,
    sense: Sense,
    operand: BitOperand,
    host: &mut impl Host<V>,
) {
    let bit = read(registers, operand, host).xor(V::known((sense == Sense::Inverted).into()));
    let before = registers.get(operand.register).bit(operand.destination_bit);
    // These instructions change no flag, so the ALU is given a copy.
    let after = before.combined(operation, bit, DataSize::Byte, &mut { registers.flags });
    set(registers, operand, after);
}

pub fn load<V: Value>(registers: &mut Registers<V>, operand: BitOperand, host: &mut impl Host<V>) {
    let bit = read(registers, operand, host);
    set(registers, operand, bit);
}

pub fn store<V: Value>(registers: &mut Registers<V>, operand: BitOperand, host: &mut impl Host<V>) {
    let address = operand::direct(registers, operand.address);
    let bit = registers.get(operand.register).bit(operand.source_bit);
    let byte = host.read(address).with_bit(operand.destination_bit, bit);
    host.write(address, byte);
    let flags = &mut registers.flags;
    (flags.negative, flags.zero) =
        (host.undefined_flag(flags.negative), host.undefined_flag(flags.zero));
}

fn read<V: Value>(registers: &Registers<V>, operand: BitOperand, host: &mut impl Host<V>) -> V {
    host.read(operand::direct(registers, operand.address)).bit(operand.source_bit)
}

fn set<V: Value>(registers: &mut Registers<V>, operand: BitOperand, bit: V) {
    let BitOperand { register, destination_bit, .. } = operand;
    registers.set(register, registers.get(register).with_bit(destination_bit, bit));
}

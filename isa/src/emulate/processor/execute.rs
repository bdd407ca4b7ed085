//! What each operation does.

use super::arithmetic::{self, Division};
use super::{
    BlockMove, Host, Registers, Trap, Value, Wait, bits, interrupt, md, operand, pair, stack,
};
use crate::cpu::DataSize::{Byte, Word};
use crate::cpu::Register::{B, D, Pc, S, W, X, Y};
use crate::cpu::{Instruction, Mode, Operand, Operation, UnaryAluOp};

/// How an instruction affects control flow or the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Onward,
    Call,
    /// A return from a subroutine.
    Return,
    /// A LEAS, which may have allocated local variables.
    MoveStack,
    /// A handler has been entered: by SWI, by an interrupt line or by a trap.
    Interrupt,
    /// An RTI, with the number of bytes that it has pulled.
    ReturnFromInterrupt(u8),
    Wait(Wait),
    /// A TFM, whose [`BlockMove`] the caller must still carry out.
    MoveBlock,
    /// The instruction has been aborted, and the caller must take this trap.
    Trap(Trap),
}

/// Executes an instruction, after [`advance_past`](super::Processor::advance_past), given the
/// address of its operand. `operation` is that of the instruction. It is passed apart so that, if
/// it is a constant, the optimiser keeps only one arm.
#[inline(always)]
pub fn execute<V: Value>(
    operation: &Operation,
    instruction: &Instruction,
    address: V,
    registers: &mut Registers<V>,
    cycles: &mut u64,
    host: &mut impl Host<V>,
) -> Flow {
    use Operation::*;
    let operand = &instruction.operand;
    match *operation {
        Load(register) => {
            let size = register.size();
            let value =
                registers.flags.set_nz_clear_v(operand::value(operand, address, size, host), size);
            registers.load(register, value, host);
        }
        Store(register) => {
            let size = register.size();
            host.store(
                address,
                registers.flags.set_nz_clear_v(registers.get(register), size),
                size,
            );
        }
        LoadAddress(register) => {
            registers.load(register, address, host);
            match register {
                X | Y => registers.flags.zero = address.equals(V::known(0)),
                S => return Flow::MoveStack,
                _ => {}
            }
        }
        Combine(operation, register) => {
            let size = register.size();
            let right = operand::value(operand, address, size, host);
            let result =
                registers.get(register).combined(operation, right, size, &mut registers.flags);
            if operation.has_result() {
                registers.set(register, result);
            }
        }
        Modify(operation, register) => {
            let value = registers.get(register);
            let result = value.modified(operation, register.size(), &mut registers.flags);
            registers.set(register, result);
        }
        ModifyMemory(operation) => {
            let byte = if let UnaryAluOp::Clear = operation {
                // CLR reads its operand first, which is enough to clear the interrupt of a PIA.
                host.touch(address);
                V::known(0)
            } else {
                host.read(address)
            };
            let result = byte.modified(operation, Byte, &mut registers.flags);
            if operation.has_result() {
                host.write(address, result);
            }
        }
        Branch(condition) => {
            if host.holds(registers.flags.satisfy(condition))
                && let Operand::Target(target) = *operand
            {
                registers.pc = target;
                // Only a long conditional branch has four bytes.
                if instruction.code.length == 4 && matches!(registers.mode(), Mode::Emulation) {
                    *cycles += 1;
                }
            }
        }
        _ => return execute_rest(instruction, address, registers, cycles, host),
    }
    Flow::Onward
}

/// The operations that are rarer, or that take long anyway.
fn execute_rest<V: Value>(
    instruction: &Instruction,
    address: V,
    registers: &mut Registers<V>,
    cycles: &mut u64,
    host: &mut impl Host<V>,
) -> Flow {
    use Operation::*;
    let operand = &instruction.operand;
    match (&instruction.row.operation, operand) {
        (&CombineMemory(operation), _) => {
            let (byte, mask) = (host.read(address), V::known(instruction.mask as u16));
            let result = byte.combined(operation, mask, Byte, &mut registers.flags);
            if operation.has_result() {
                host.write(address, result);
            }
        }
        (&CombinePair(operation), &Operand::Pair(pair)) => {
            pair::combine(registers, operation, pair, host)
        }
        (Transfer, &Operand::Pair(pair)) => pair::transfer(registers, pair, host),
        (Exchange, &Operand::Pair(pair)) => pair::exchange(registers, pair, host),
        (&Push(pointer), &Operand::List(list)) => stack::push_list(registers, pointer, list, host),
        (&Pull(pointer), &Operand::List(list)) => {
            stack::pull_list(registers, pointer, list, host);
            if matches!(pointer, S) && stack::has_pc(list) {
                return Flow::Return;
            }
        }
        (&PushW(pointer), _) => stack::push(registers, pointer, W, host),
        (&PullW(pointer), _) => stack::pull(registers, pointer, W, host),

        (Jump, _) => registers.pc = operand::target(operand, address, host),
        (Call, _) => {
            let target = operand::target(operand, address, host);
            stack::push(registers, S, Pc, host);
            registers.pc = target;
            return Flow::Call;
        }
        (Return, _) => {
            stack::pull(registers, S, Pc, host);
            return Flow::Return;
        }
        (&SoftwareInterrupt(vector), _) => {
            stack::push_entire_frame(registers, host);
            interrupt::enter(registers, vector, host);
            return Flow::Interrupt;
        }
        (ReturnFromInterrupt, _) => {
            let bytes = stack::pull_frame(registers, host);
            *cycles += u64::from(bytes - stack::SHORT_FRAME_BYTES);
            return Flow::ReturnFromInterrupt(bytes);
        }
        (SetFlags, &Operand::Immediate(bits)) => registers.flags.fill(bits as u8, V::known(1)),
        (ClearFlags, &Operand::Immediate(kept)) => registers.flags.fill(!kept as u8, V::known(0)),
        (ClearFlagsAndWait, &Operand::Immediate(kept)) => {
            registers.flags.fill(!kept as u8, V::known(0));
            stack::push_entire_frame(registers, host);
            return Flow::Wait(Wait::Cwai);
        }
        (Synchronise, _) => return Flow::Wait(Wait::Sync),
        (Nothing, _) => {}

        (AddBToX, _) => registers.set(X, registers.get(X).plus(registers.get(B))),
        (DecimalAdjust, _) => arithmetic::adjust_decimal(registers, host),
        (ExtendB, _) => arithmetic::extend_b(registers),
        (ExtendW, _) => arithmetic::extend_w(registers),
        (Multiply, _) => arithmetic::multiply(registers),
        (MultiplyD, _) => {
            let factor = operand::value(operand, address, Word, host);
            arithmetic::multiply_d(registers, factor);
        }
        (&Divide(size), _) => {
            let divisor = operand::value(operand, address, size, host);
            let Division { extra_cycles, is_by_zero } =
                arithmetic::divide(registers, divisor, size, host);
            *cycles = cycles.wrapping_add_signed(extra_cycles.into());
            if is_by_zero {
                return Flow::Trap(Trap::DivisionByZero);
            }
        }
        (LoadQ, _) => {
            let words = operand::quad(operand, address, host);
            arithmetic::load_q(registers, words);
        }
        (StoreQ, _) => store_q(registers, address, host),
        (LoadMd, &Operand::Immediate(bits)) => {
            registers.md = registers.md & md::TRAPS | bits as u8 & md::MODES
        }
        (TestMd, &Operand::Immediate(bits)) => {
            let found = registers.md & md::TRAPS & bits as u8;
            registers.md &= !found;
            registers.flags.zero = V::known((found == 0).into());
        }
        (MoveBlock, &Operand::Block([from, to], _)) => {
            if from.is_block_pointer() && to.is_block_pointer() {
                return Flow::MoveBlock;
            }
            registers.flags.zero = V::known(0);
            *cycles -= BlockMove::CYCLES_SAVED_BY_TRAP;
            return Flow::Trap(Trap::IllegalInstruction);
        }
        (&CombineBit(operation, sense), &Operand::Bit(operand)) => {
            bits::combine(registers, operation, sense, operand, host)
        }
        (LoadBit, &Operand::Bit(operand)) => bits::load(registers, operand, host),
        (StoreBit, &Operand::Bit(operand)) => bits::store(registers, operand, host),
        _ => unreachable!("the table gives no documented instruction this operand"),
    }
    Flow::Onward
}

/// As with LDQ, the flags see only the high word.
fn store_q<V: Value>(registers: &mut Registers<V>, address: V, host: &mut impl Host<V>) {
    host.store(address, registers.flags.set_nz(registers.get(D), Word), Word);
    host.store(address.plus(V::known(2)), registers.get(W), Word);
    registers.flags.overflow = host.undefined_flag(V::known(0));
}

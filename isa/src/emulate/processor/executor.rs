//! Function pointers that execute instructions, for a caller that caches one with each instruction.

use super::execute::execute;
use super::{Flow, Host, Registers, Value};
use crate::cpu::{Instruction, Operation};

/// Executes an instruction, after [`advance_past`](super::Processor::advance_past), given the
/// address of its operand. It adds any cycles that depend on the data.
pub type Executor<V, H> = fn(&Instruction, V, &mut Registers<V>, &mut u64, &mut H) -> Flow;

/// The [`Executor`] that serves for any instruction.
pub fn general<V: Value, H: Host<V>>(
    instruction: &Instruction,
    address: V,
    registers: &mut Registers<V>,
    cycles: &mut u64,
    host: &mut H,
) -> Flow {
    execute(&instruction.row.operation, instruction, address, registers, cycles, host)
}

/// The quickest [`Executor`] for an operation.
///
/// Each common operation gets a copy of [`execute`] in which it is a constant. The optimiser then
/// removes every test of a register, a size or a condition, which is about half of the work.
#[cfg(all(feature = "specialised", not(debug_assertions)))]
pub fn specialised<V: Value, H: Host<V>>(operation: Operation) -> Executor<V, H> {
    use crate::cpu::Register::{A, B, D, S, U, X, Y};
    use crate::cpu::{BinaryAluOp::*, Condition::*, Operation::*, UnaryAluOp::*};

    macro_rules! one_for_each {
        ($($name:ident $arguments:tt)*) => {
            match operation {
                $($name $arguments => |instruction, address, registers, cycles, host| {
                    execute(&$name $arguments, instruction, address, registers, cycles, host)
                },)*
                _ => general,
            }
        };
    }
    one_for_each! {
        Load(A) Load(B) Load(D) Load(X) Load(Y) Load(U)
        Store(A) Store(B) Store(D) Store(X) Store(Y) Store(U)
        LoadAddress(X) LoadAddress(Y) LoadAddress(U) LoadAddress(S)

        Combine(Add, A)               Combine(Add, B)               Combine(Add, D)
        Combine(Subtract, A)          Combine(Subtract, B)          Combine(Subtract, D)
        Combine(Compare, A)           Combine(Compare, B)           Combine(Compare, D)
        Combine(Compare, X)           Combine(Compare, Y)           Combine(Compare, U)
        Combine(AddWithCarry, A)      Combine(AddWithCarry, B)
        Combine(SubtractWithCarry, A) Combine(SubtractWithCarry, B)
        Combine(And, A)               Combine(And, B)
        Combine(TestBits, A)          Combine(TestBits, B)
        Combine(Or, A)                Combine(Or, B)
        Combine(Xor, A)               Combine(Xor, B)

        Modify(Negate, A)             Modify(Negate, B)             ModifyMemory(Negate)
        Modify(Complement, A)         Modify(Complement, B)         ModifyMemory(Complement)
        Modify(Increment, A)          Modify(Increment, B)          ModifyMemory(Increment)
        Modify(Decrement, A)          Modify(Decrement, B)          ModifyMemory(Decrement)
        Modify(ShiftLeft, A)          Modify(ShiftLeft, B)          ModifyMemory(ShiftLeft)
        Modify(ShiftRight, A)         Modify(ShiftRight, B)         ModifyMemory(ShiftRight)
        Modify(ShiftSigned, A)        Modify(ShiftSigned, B)        ModifyMemory(ShiftSigned)
        Modify(RotateLeft, A)         Modify(RotateLeft, B)         ModifyMemory(RotateLeft)
        Modify(RotateRight, A)        Modify(RotateRight, B)        ModifyMemory(RotateRight)
        Modify(Clear, A)              Modify(Clear, B)              ModifyMemory(Clear)
        Modify(Test, A)               Modify(Test, B)               ModifyMemory(Test)

        Branch(Always) Branch(Equal) Branch(NotEqual) Branch(Plus) Branch(Minus)
        Branch(CarryClear) Branch(CarrySet) Branch(Higher) Branch(LowerOrSame)
        Branch(GreaterOrEqual) Branch(Less) Branch(Greater) Branch(LessOrEqual)
    }
}

/// Always [`general`], since without the optimiser each specialised executor would be a whole copy
/// of it.
#[cfg(any(not(feature = "specialised"), debug_assertions))]
pub fn specialised<V: Value, H: Host<V>>(_: Operation) -> Executor<V, H> {
    general
}

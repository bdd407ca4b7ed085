//! The instruction sets of the MC6809 and the HD6309, as data.

mod decode;
pub mod disassembly;
mod indexed;
mod instruction;
mod operation;
mod register;
mod table;

pub use decode::{decode, decode_bytes, row_of};
pub use indexed::{Indexing, Offset};
pub use instruction::{BitOperand, Code, Illegal, IllegalPart, Instruction, Operand, in_bank};
pub use operation::{BinaryAluOp, Condition, Operation, Sense, UnaryAluOp, Vector};
pub use register::Register;
pub use table::INSTRUCTIONS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cpu {
    Mc6809,
    Hd6309,
}

/// Where an instruction is available.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    Both,
    Hd6309,
    /// Undocumented opcodes of the 6809, which the 6309 uses otherwise or traps.
    Undocumented,
    /// Mnemonics of the 6800, under `pragma 6800compat` or `pragma motorola`.
    Compat6800,
    /// More names from the 6800, under `pragma motorola`.
    Motorola,
    /// Convenience instructions under `pragma 6809conv`, when assembling for a 6809.
    Convenience6809,
    /// Convenience instructions under `pragma 6309conv`.
    Convenience6309,
    /// Instructions for emulators, under `pragma emuext`.
    Emulator,
}

/// The mode of a 6309. It starts in emulation mode, with the timing and the stack frames of a 6809.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A 6809 is always in this mode.
    Emulation,
    Native,
}

/// A count of cycles for each [`Mode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycles([u8; 2]);

impl Cycles {
    #[inline(always)]
    pub fn of(&self, mode: Mode) -> u8 {
        self.0[mode as usize]
    }

    fn plus(self, Self([emulation, native]): Self) -> Self {
        Self([self.0[0] + emulation, self.0[1] + native])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opcode {
    /// The opcode, with its prefix in the high byte if it has one.
    pub code: u16,
    /// The fewest cycles that the instruction takes. Zero means that they are not known.
    pub cycles: Cycles,
}

impl Opcode {
    pub fn length(self) -> u32 {
        if self.code > 0xFF { 2 } else { 1 }
    }
}

/// The size of a register, or of what an operand names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataSize {
    Byte = 1,
    Word = 2,
    Quad = 4,
}

/// The three ways to name a place in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes {
    pub direct: Opcode,
    pub indexed: Opcode,
    pub extended: Opcode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Short,
    Long,
}

/// What an instruction takes as its operand, and its opcode for each form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Inherent(Opcode),
    /// One name for several instructions, and the cycles that a listing shows for them.
    Sequence(&'static [u8], u8),
    Memory {
        size: DataSize,
        immediate: Option<Opcode>,
        modes: Modes,
    },
    /// A byte, then a place in memory.
    Masked(Modes),
    Immediate(Opcode),
    /// An immediate byte, or the letters of the flags to set or to clear.
    Flags(Opcode),
    Indexed(Opcode),
    Branch {
        written: Reach,
        short: Opcode,
        long: Opcode,
    },
    /// A list of registers, which cannot hold the stack's own pointer.
    Stack(Opcode),
    Pair(Opcode),
    /// A block transfer. TFM itself takes its opcode from the steps after its registers.
    Block {
        opcode: Opcode,
        steps_given: bool,
    },
    /// A register, two bit numbers and a direct address.
    Bit(Opcode),
}

/// One mnemonic.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    pub mnemonic: &'static str,
    pub set: Set,
    pub operation: Operation,
    pub shape: Shape,
}

impl Row {
    /// Whether its operand is a place to go to.
    pub fn is_jump(&self) -> bool {
        matches!(self.operation, Operation::Branch(_) | Operation::Jump | Operation::Call)
    }

    /// The pointer that a push or a pull moves. It is S for all else that uses a stack.
    pub fn stack_pointer(&self) -> Register {
        match self.operation {
            Operation::Push(pointer) | Operation::Pull(pointer) => pointer,
            _ => Register::S,
        }
    }
}

/// How many bytes a push or pull with this postbyte moves. Each costs a cycle.
pub fn stacked_bytes(postbyte: u8) -> u32 {
    (postbyte & 0x0F).count_ones() + 2 * (postbyte & 0xF0).count_ones()
}

/// How TFM steps its source and its destination, for each of its opcodes in turn.
pub const BLOCK_STEPS: [[i8; 2]; 4] = [[1, 1], [-1, -1], [1, 0], [0, 1]];

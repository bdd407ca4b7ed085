//! The cycle counts of a listing.

use crate::asm::pragma::Pragma;
use crate::asm::statement::{Line, ParsedOperand, Statement};
use crate::cpu::{
    self, Condition, Cpu, DataSize, INSTRUCTIONS, Indexing, Mode, Opcode, Operation, Shape, Vector,
};

/// The cycle counts that LWASM lists differently from the chip's: the opcode, the mode, and LWASM's
/// count.
const LWASM_FIGURES: [(u16, Mode, u8); 8] = [
    (0x0B, Mode::Native, 6),     // TIM, direct
    (0x6B, Mode::Native, 7),     // TIM, indexed
    (0x7B, Mode::Native, 7),     // TIM, extended
    (0x1A, Mode::Native, 2),     // ORCC
    (0x1C, Mode::Native, 2),     // ANDCC
    (0x3B, Mode::Native, 17),    // RTI
    (0x3C, Mode::Native, 20),    // CWAI
    (0x3C, Mode::Emulation, 22), // CWAI
];

pub struct Cost {
    base: u32,
    /// What an indexed operand or a register list adds, in an instruction that has one.
    operand: Option<u32>,
    /// Whether the instruction may take longer, by an amount that is known only when it runs.
    varies: bool,
    mode: Mode,
}

fn system_call() -> Option<Opcode> {
    INSTRUCTIONS.iter().find_map(|row| match (row.operation, row.shape) {
        (Operation::SoftwareInterrupt(Vector::Swi2), Shape::Inherent(opcode)) => Some(opcode),
        _ => None,
    })
}

fn listed_cycles(opcode: Opcode, mode: Mode) -> u8 {
    let figure = LWASM_FIGURES.iter().find(|it| (it.0, it.1) == (opcode.code, mode));
    figure.map_or(opcode.cycles.of(mode), |it| it.2)
}

fn varies(operation: Operation, opcode: Opcode, mode: Mode) -> bool {
    match operation {
        Operation::Branch(Condition::Never) => false,
        Operation::Branch(_) => opcode.length() == 2 && mode == Mode::Emulation,
        Operation::ReturnFromInterrupt
        | Operation::ClearFlagsAndWait
        | Operation::Synchronise
        | Operation::MoveBlock => true,
        _ => false,
    }
}

impl Cost {
    /// The cost of a line. It is `None` for data, and for instructions whose time is not
    /// documented.
    pub fn of(line: &Line, bytes: &[u8]) -> Option<Self> {
        let cpu = line.pragmas.cpu();
        let mode = if cpu == Cpu::Hd6309 { Mode::Native } else { Mode::Emulation };
        let fixed = |cycles: u8| {
            (cycles > 0).then_some(Self { base: cycles.into(), operand: None, varies: false, mode })
        };
        let instruction = match &line.statement {
            Statement::Instruction(instruction) => instruction,
            Statement::SystemCall(_) => return fixed(system_call()?.cycles.of(mode)),
            _ => return None,
        };
        let opcode = match (instruction.row.shape, instruction.opcode(instruction.size)) {
            (Shape::Sequence(_, cycles), _) => return fixed(cycles),
            (_, opcode) => opcode?,
        };
        let postbyte =
            bytes.get(opcode.length() as usize + usize::from(instruction.mask.get().is_some()));
        let operand = match (&instruction.operand, instruction.row.shape) {
            (ParsedOperand::Postbyte(..), Shape::Stack(_)) => {
                postbyte.copied().map(cpu::stacked_bytes)
            }
            (_, Shape::Stack(_)) => Some(0),
            (
                ParsedOperand::Postbyte(..) | ParsedOperand::Offset(_),
                Shape::Memory { .. } | Shape::Masked(_) | Shape::Indexed(_),
            ) => postbyte.and_then(|&it| Indexing::of(it)).map(|it| it.cycles().of(mode).into()),
            _ => None,
        };
        let operation = instruction.row.operation;
        let varies = varies(operation, opcode, mode);
        let cost = Self { operand, varies, ..fixed(listed_cycles(opcode, mode))? };
        // LWASM gives only the total for this one instruction.
        Some(match operation {
            Operation::Divide(DataSize::Word) => Self { base: cost.total(), operand: None, ..cost },
            _ => cost,
        })
    }

    pub fn total(&self) -> u32 {
        self.base + self.operand.unwrap_or(0)
    }

    /// Shows the cost like `[5]`, `[4+1]` or `(6+?)`. The text is empty unless the line's pragmas
    /// ask for cycles.
    pub fn shown(&self, line: &Line) -> String {
        let count = match self.operand {
            Some(operand) if line.pragmas.has(Pragma::CycleDetail) => {
                format!("{}+{operand}", self.base)
            }
            _ if line.pragmas.has(Pragma::CycleDetail) || line.pragmas.has(Pragma::Cycles) => {
                self.total().to_string()
            }
            _ => return String::new(),
        };
        let more = if self.varies { "+?" } else { "" };
        match self.mode {
            Mode::Emulation => format!("[{count}{more}]"),
            Mode::Native => format!("({count}{more})"),
        }
    }
}

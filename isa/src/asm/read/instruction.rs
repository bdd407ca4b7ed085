//! A line that holds an instruction.

use super::comments;
use super::emitter::Emitter;
use super::line::CurrentLine;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::operand;
use crate::asm::porting;
use crate::asm::space::counter::Counter;
use crate::asm::statement::{ParsedOperand, Statement};
use crate::base::diagnostic::Lint;
use crate::cpu::Row;

const RTS: u16 = 0x39;

pub fn assemble(
    row: &'static Row,
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    counter: &mut Counter,
    emitter: &mut Emitter,
) -> Fallible<()> {
    let (instruction, mut findings) =
        operand::instruction(row, &mut line.cursor, &line.context, names)?;
    line.note(&mut findings);
    match instruction.operand {
        ParsedOperand::Inherent(_) | ParsedOperand::Sequence if !line.cursor.spaced => {
            comments::end_inherent(line)
        }
        _ => comments::end_operand(line, names)?,
    }
    check_numeric_target(row, line);
    match instruction.operand {
        ParsedOperand::Inherent(opcode) if opcode.code == RTS => {
            counter.last_return = Some(line.context.here)
        }
        ParsedOperand::Return(_) => counter.last_return = Some(line.context.here.plus(2)),
        ParsedOperand::Address(address)
            if instruction.automatic && matches!(address.plain(), Some(0x1_0000..)) =>
        {
            return Err(Mistake::error(line.operand(), "this address is beyond $FFFF"));
        }
        _ => {}
    }
    emitter.emit(Statement::Instruction(instruction), line, counter, &mut names.values);
    Ok(())
}

/// Warns of an operand like `1b`. It is a binary number here, but other assemblers take it for a
/// numeric label.
fn check_numeric_target(row: &Row, line: &mut CurrentLine<'_>) {
    let may_be_label = line.source.follows_numbered_line
        || (matches!(line.after_operation(), [b'0' | b'1', ..]) && row.is_jump());
    if may_be_label && porting::is_numeric_reference(line.text(line.operand())) {
        let message = "this is a binary number, and no label";
        line.warn(Lint::NumericLabel, line.operand(), message, porting::NUMERIC_LABEL);
    }
}

//! Encoding lines early, so that a very large program need not keep a record of each.

use super::{Encoder, Lookups};
use crate::asm::mistake::Mistakes;
use crate::asm::pragma::Pragma;
use crate::asm::statement::{Line, Operand, Pool, Statement};
use crate::asm::value::{Value, Values};

/// Moves a batch of lines, which must all have their sizes, to `lines`. Each run that can be encoded
/// now becomes one line of text. A line with any mistake stays, for the real pass to report.
pub fn compact(
    batch: Vec<Line>,
    lines: &mut Vec<Line>,
    pool: &mut Pool,
    lookups: Lookups<'_>,
    values: &mut Values,
) {
    let mut mistakes = Mistakes::new(lookups.options.lints);
    let mut encoder = Encoder::new(lookups, &[], pool, values, &mut mistakes);
    let mut run_is_open = false;
    for line in batch {
        let start = encoder.code.bytes.len();
        let is_encoded = encoder.is_settled(&line) && encoder.try_line(&line);
        let end = (pool.text.len() + encoder.code.bytes.len()) as u32;
        match lines.last_mut() {
            _ if !is_encoded => {
                encoder.code.bytes.truncate(start);
                lines.push(line);
            }
            Some(Line { address, length, pragmas, statement: Statement::Text(text), .. })
                if run_is_open
                    && *pragmas == line.pragmas
                    && address.plus(*length as i32) == line.address =>
            {
                (*length, text.end) = (*length + line.length, end);
            }
            _ => lines.push(Line { statement: Statement::Text(end - line.length..end), ..line }),
        }
        run_is_open = is_encoded;
    }
    let bytes = encoder.code.bytes;
    pool.text.extend(bytes);
}

impl Encoder<'_> {
    /// Whether it is an instruction or data, with a fixed address and no unknown value.
    fn is_settled(&mut self, line: &Line) -> bool {
        let mut is_known = |value: Value| self.values.number(value).is_some();
        let is_placed = line.address.plain().is_some() && line.phase.get().is_none();
        is_placed
            && !line.pragmas.has(Pragma::TestMode)
            && match &line.statement {
                Statement::Instruction(instruction) => {
                    instruction.mask.get().is_none()
                        && match instruction.operand {
                            Operand::Immediate(.., value)
                            | Operand::Address(value)
                            | Operand::Branch(value) => is_known(value),
                            Operand::Offset(indexed) => is_known(indexed.offset),
                            Operand::Bit(..) => false,
                            _ => true,
                        }
                }
                Statement::Data(_, items) => {
                    self.pool.items(items).iter().all(|item| is_known(item.value))
                }
                _ => false,
            }
    }

    /// Encodes a line, and says whether it gave bytes and no mistake.
    fn try_line(&mut self, line: &Line) -> bool {
        (*self.mistakes, self.was_misplaced) = (Mistakes::new(self.lookups.options.lints), false);
        self.line(line);
        self.code.starts.pop().flatten().is_some() && self.mistakes.is_empty()
    }
}

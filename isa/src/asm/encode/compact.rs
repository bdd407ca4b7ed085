//! Encoding lines early, so that a very large program need not keep a record of each.

use super::builder::CodeBuilder;
use super::placement::PlacementCheck;
use super::{Lookups, encode_line};
use crate::asm::mistake::Mistakes;
use crate::asm::pragma::Pragma;
use crate::asm::statement::{Line, ParsedOperand, Pool, Statement};
use crate::asm::value::{LazyValue, ValueGraph};

/// Moves a batch of lines, which must all have their sizes, to `lines`. Each run of lines that can
/// be encoded already is replaced by one [`Statement::Text`] with their bytes. A line with a
/// mistake is kept as it is, for the final pass to report.
pub fn compact(
    batch: Vec<Line>,
    lines: &mut Vec<Line>,
    pool: &mut Pool,
    lookups: Lookups<'_>,
    values: &mut ValueGraph,
) {
    let mut mistakes = Mistakes::new(lookups.options.lints);
    let mut out = CodeBuilder::new(lookups, values, &mut mistakes);
    let (mut end, mut run_is_open) = (pool.text.len() as u32, false);
    for line in batch {
        let is_encoded = is_settled(&line, pool, out.values) && try_line(&mut out, &line, pool);
        end += if is_encoded { line.length } else { 0 };
        match lines.last_mut() {
            _ if !is_encoded => lines.push(line),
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
    pool.text.extend_from_slice(&out.finish().bytes);
}

/// Whether a line is an instruction or data, with a fixed address and no unknown value.
fn is_settled(line: &Line, pool: &Pool, values: &mut ValueGraph) -> bool {
    if line.address.plain().is_none()
        || line.phase.get().is_some()
        || line.pragmas.has(Pragma::TestMode)
    {
        return false;
    }
    let mut is_known = |value: LazyValue| values.number(value).is_some();
    match &line.statement {
        Statement::Instruction(instruction) if instruction.mask.get().is_none() => {
            match instruction.operand {
                ParsedOperand::Immediate(.., value)
                | ParsedOperand::Address(value)
                | ParsedOperand::Branch(value) => is_known(value),
                ParsedOperand::Offset(indexed) => is_known(indexed.offset),
                ParsedOperand::Bit(..) => false,
                _ => true,
            }
        }
        Statement::Data(_, items) => pool.items(items).iter().all(|item| is_known(item.value)),
        _ => false,
    }
}

/// Encodes a line and returns true if that gives bytes and no mistake. Otherwise it writes nothing.
fn try_line(out: &mut CodeBuilder<'_>, line: &Line, pool: &Pool) -> bool {
    let (start, mistakes) = (out.mark(), out.mistake_count());
    let has_bytes = encode_line(out, &mut PlacementCheck::default(), line, None, pool);
    if has_bytes && out.mistake_count() == mistakes {
        return true;
    }
    out.rewind(start);
    false
}

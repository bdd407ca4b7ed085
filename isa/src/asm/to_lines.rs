//! Builds the line table from the encoded lines.

use super::encode::resolve;
use super::options::Options;
use super::program::Program;
use super::statement::{Count, OperandSize, ParsedInstruction, ParsedOperand, Statement};
use super::value::LazyValue;
use crate::base::name::printable;
use crate::output::object::SectionKind;
use crate::program::lines::{Extent, LineTable, Role};

/// Adds the program's line `index`, which is stored at `address`, if it has bytes or reserves
/// space.
pub fn add_line(
    table: &mut LineTable,
    program: &mut Program,
    index: usize,
    address: i32,
    has_bytes: bool,
    options: &Options,
) {
    let Program { texts, symbols, values, contents } = program;
    let line = &contents.lines[index];
    let mut resolved = |value: LazyValue| resolve(value, values, symbols, &contents.sections);
    let role = match (&line.statement, has_bytes) {
        (Statement::Instruction(it), true) => {
            let direct = |named| {
                // Without a `<`, even a bare number is an address.
                let may_be_offset = !it.automatic && !symbols.denotes_address(it.denotation);
                Role::Direct { named: Box::new(named), page: it.page, may_be_offset }
            };
            direct_address(it).and_then(&mut resolved).map_or(Role::Code, direct)
        }
        (Statement::SystemCall(_), true) => Role::Code,
        (_, true) => Role::Data,
        (Statement::Reserve(Count::Units(..)), false) if line.length > 0 => {
            match line.section.map(|id| contents.sections[id.index()].kind) {
                Some(SectionKind::Ordinary) => Role::Zeroed,
                _ => Role::Reserved,
            }
        }
        (_, false) => return,
    };
    let runs_at = line.phase.get().filter(|_| has_bytes).and_then(resolved).map(Box::new);
    let position = texts.position(line.place);
    let extent = Extent { address, bank: None, length: line.length, runs_at, role };
    table.push(
        extent,
        position.file,
        position.line,
        &shown(texts.statement(line.place, line.operand)),
    );
    if options.remarks {
        table.add_remark(&shown(&texts.line(line.place)[line.operand.end as usize..]));
    }
}

/// The operand of an instruction that uses DP.
fn direct_address(instruction: &ParsedInstruction) -> Option<LazyValue> {
    match (&instruction.operand, instruction.size) {
        (ParsedOperand::Address(address), OperandSize::Bits8) => Some(*address),
        (ParsedOperand::Bit(_, operand), _) => Some(operand.address.value),
        _ => None,
    }
}

fn shown(statement: &[u8]) -> std::borrow::Cow<'_, str> {
    const LONGEST: usize = 120;
    let statement = &statement[..statement.len().min(LONGEST)];
    // This scans every line for the macros, so it avoids an unoptimised iterator.
    let mut plain = statement;
    while let [b' '..=b'~' | b'\t', rest @ ..] = plain {
        plain = rest;
    }
    let text = String::from_utf8_lossy(statement);
    if plain.is_empty() { text } else { text.chars().map(printable).collect() }
}

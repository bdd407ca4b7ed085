//! Builds the line table from the encoded lines.

use super::denotation::Denotation;
use super::encode::resolve;
use super::options::Options;
use super::program::Program;
use super::statement::{Count, OperandSize, ParsedInstruction, ParsedOperand, Statement};
use super::symbol::SymbolTable;
use super::value::LazyValue;
use crate::base::name::printable;
use crate::output::object::SectionKind;
use crate::program::formula::Resolved;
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
            let named = direct_address(it).and_then(&mut resolved);
            let direct = |named| Role::Direct { named: Box::new(named), page: it.page };
            named.filter(|named| !is_offset(it, named, symbols)).map_or(Role::Code, direct)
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

/// Whether an operand that is written as direct is an offset into any page, as `<$10` and
/// `<DAC&$FF` are.
fn is_offset(instruction: &ParsedInstruction, named: &Resolved, symbols: &SymbolTable) -> bool {
    let is_offset = || symbols.is_offset(instruction.denotation);
    match named.known() {
        _ if instruction.automatic => false,
        Some(0..=0xFF) => instruction.denotation == Denotation::Number || is_offset(),
        Some(_) => false,
        None => is_offset(),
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

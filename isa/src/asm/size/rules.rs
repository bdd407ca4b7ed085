//! The rules that decide the length of a line.

use super::bounds::Tracks;
use crate::asm::statement::{
    Base, Count, Indexed, Line, OperandSize, ParsedInstruction, ParsedOperand, Statement,
};
use crate::asm::value::{self, LazyValue, LinearSum, UnknownValue, ValueGraph};
use crate::base::limits;

/// How near a PCR target must be for the 8-bit form, while lines between are undecided.
const SAFE_PCR_OFFSET: i64 = 100;

/// Sets the line's length, and returns true, if a rule decides it. `end` is the unknown address
/// after the line, once the line is a gap.
pub fn decide(
    line: &mut Line,
    end: Option<LazyValue>,
    tracks: &Tracks,
    values: &mut ValueGraph,
) -> bool {
    let length = match &line.statement {
        Statement::Instruction(instruction) if !instruction.automatic => {
            instruction.length(instruction.size)
        }
        Statement::Instruction(instruction) => {
            let size = operand_size(line, instruction, end, tracks, values);
            return size.is_some_and(|size| choose(line, size));
        }
        Statement::Data(layout, items) => layout.bytes() * (items.end - items.start),
        Statement::Arrays(.., length) => *length,
        Statement::Text(text) => text.end - text.start,
        Statement::Origin => 0,
        Statement::SystemCall(_) | Statement::ModuleCrc => 3,
        Statement::ModuleHeader(items) => {
            if items.len() == 4 {
                9
            } else {
                13
            }
        }
        // The encoder reports a count that is out of range.
        Statement::Fill { .. } | Statement::Reserve(_) | Statement::Binary(_) => {
            match count_bytes(line, values) {
                Some(bytes) if (0..=limits::OUTPUT_BYTES as i64).contains(&bytes) => bytes as u32,
                Some(_) => 0,
                None => return false,
            }
        }
    };
    line.length = length;
    true
}

/// Gives an instruction its widest form. Returns false for any other line.
pub fn widen(line: &mut Line) -> bool {
    choose(line, OperandSize::Bits16)
}

fn choose(line: &mut Line, size: OperandSize) -> bool {
    let Statement::Instruction(instruction) = &mut line.statement else { return false };
    instruction.size = size;
    line.length = instruction.length(size);
    true
}

/// The length of a line that gives it by an expression, if that is known. It may be negative.
pub fn count_bytes(line: &Line, values: &mut ValueGraph) -> Option<i64> {
    match &line.statement {
        Statement::Fill { count, .. } | Statement::Reserve(count) => match *count {
            Count::Units(count, size) => Some(i64::from(values.number(count)?) * size as i64),
            Count::Align(multiple) => {
                match (values.number(multiple)?, values.offset_and_base(line.address)) {
                    (..=0, _) => Some(-1),
                    (multiple, Some((address, None | Some(UnknownValue::Base(_))))) => {
                        Some((-i64::from(address)).rem_euclid(multiple.into()))
                    }
                    _ => None,
                }
            }
        },
        Statement::Binary(binary) => match binary.length {
            Some(length) => values.number(length).map(i64::from),
            None => {
                let offset = binary.offset(values.number(binary.start)?);
                Some(offset.map_or(-1, |offset| (binary.bytes.len() - offset) as i64))
            }
        },
        _ => Some(line.length.into()),
    }
}

fn operand_size(
    line: &Line,
    instruction: &ParsedInstruction,
    end: Option<LazyValue>,
    tracks: &Tracks,
    values: &mut ValueGraph,
) -> Option<OperandSize> {
    // An offset may depend on the line's own size: suppose the 8-bit form.
    let short_end = || line.address.plus(instruction.length(OperandSize::Bits8) as i32);
    let (target, reach) = match instruction.operand {
        ParsedOperand::Address(address) => {
            return match values.number(address) {
                Some(address) => Some(needed_size(instruction, address)),
                None => page_by_bounds(instruction.page, address, tracks, values),
            };
        }
        ParsedOperand::Branch(target) => (target, -128..=127),
        ParsedOperand::Offset(Indexed { base: Base::PcRelative, offset, .. }) => {
            (offset, -SAFE_PCR_OFFSET..=SAFE_PCR_OFFSET)
        }
        ParsedOperand::Offset(Indexed { offset, .. }) => {
            let offset = values.number(offset).or_else(|| {
                let own = values.leaf(end?.node());
                value::substitute(values, offset, |unknown| (Some(unknown) == own).then(short_end))
                    .plain()
            });
            return Some(needed_size(instruction, offset?));
        }
        _ => return Some(instruction.size),
    };

    let distance_from = |end: LazyValue, values: &mut ValueGraph| {
        let mut distance = LinearSum::default();
        values.accumulate(&mut distance, target, 1);
        values.accumulate(&mut distance, end, -1);
        if let Some(here) = line.phase.get() {
            values.accumulate(&mut distance, here, -1);
            values.accumulate(&mut distance, line.address, 1);
        }
        distance
    };
    let behind = distance_from(short_end(), values);
    if let Some(offset) = behind.plain() {
        let size = needed_size(instruction, offset);
        // Once a branch has had to wait, LWASM makes it long only when nothing else can be decided.
        let waits = end.is_some()
            && matches!(
                (&instruction.operand, size),
                (ParsedOperand::Branch(_), OperandSize::Bits16)
            );
        return if waits { None } else { Some(size) };
    }
    // To a target ahead, the line's own size plays no part.
    let ahead = distance_from(end?, values);
    if let Some(offset) = ahead.plain() {
        return Some(needed_size(instruction, offset));
    }
    let mut widest = |distance: LinearSum| tracks.bounds(distance, values)?.widest;
    let offset = widest(ahead).filter(|&offset| offset >= 0).or_else(|| widest(behind))?;
    reach.contains(&offset).then_some(OperandSize::Bits8)
}

/// Direct or extended, if the address is wholly inside or wholly outside the direct page.
fn page_by_bounds(
    page: u8,
    address: LazyValue,
    tracks: &Tracks,
    values: &mut ValueGraph,
) -> Option<OperandSize> {
    if tracks.is_empty() {
        return None;
    }
    let mut sum = LinearSum::default();
    values.accumulate(&mut sum, address, 1);
    let bounds = tracks.bounds(sum, values).filter(|bounds| bounds.lowest >= 0)?;
    let (page, lowest, highest) = (i64::from(page), bounds.lowest >> 8, bounds.highest >> 8);
    if lowest == page && highest == page {
        return Some(OperandSize::Bits8);
    }
    (highest < page || lowest > page).then_some(OperandSize::Bits16)
}

/// The shortest form that holds an address, or an offset from a register or from the PC.
pub fn needed_size(instruction: &ParsedInstruction, value: i32) -> OperandSize {
    let indexed = match instruction.operand {
        ParsedOperand::Address(_) if (value >> 8) as u8 == instruction.page => {
            return OperandSize::Bits8;
        }
        ParsedOperand::Address(_) => return OperandSize::Bits16,
        ParsedOperand::Offset(indexed) => indexed,
        _ => Indexed { base: Base::Pc, indirect: false, keeps_zero: true, offset: LazyValue::ZERO },
    };
    match (indexed.base, value) {
        (Base::Register(_) | Base::W, 0) if !indexed.keeps_zero => OperandSize::Zero,
        (Base::W | Base::Absolute, _) => OperandSize::Bits16,
        // The 5-bit form has no room for an indirect flag.
        (Base::Register(_), -16..=15) if !indexed.indirect => OperandSize::Bits5,
        (_, -128..=127) => OperandSize::Bits8,
        _ => OperandSize::Bits16,
    }
}

//! Jumps and calls from one bank into another that cannot be mapped in at the same time.

use crate::cpu::{self, Cpu, Indexing, Instruction, Operand, Operation, Register};
use crate::diagnostic::{Diagnostic, Lint};
use crate::formula::{Reference, Relocation};
use crate::image::{Address, Image};
use crate::object::Section;

/// An opcode's prefix, the opcode and a postbyte.
const LONGEST_HEAD: usize = 3;

/// A relocation in one bank that names something in another. Most are harmless: a far call through
/// RAM takes the address of its routine.
pub struct Crossing<'a> {
    pub relocation: &'a Relocation,
    pub reference: &'a Reference,
    /// What the reference means.
    pub named: Address,
    /// The part of a section that holds the relocation.
    pub part: Part<'a>,
}

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub owner: &'a str,
    pub address: Address,
    /// In the bytes of the image.
    pub start: usize,
    pub section: &'a Section,
}

impl Crossing<'_> {
    pub fn warning(&self, image: &Image) -> Option<Diagnostic> {
        let (from, to) =
            (image.banks.get(self.part.address.bank)?, image.banks.get(self.named.bank)?);
        if !from.shares_window(to) {
            return None;
        }
        let (operation, target) = self.instructions(image).find_map(|instruction| {
            let target =
                target(&instruction).filter(|&it| self.is_near_what_is_named(it, image))?;
            self.has_fixed_opcode(&instruction).then_some((instruction.row.mnemonic, target))
        })?;
        let place = match self.reference {
            Reference::Import(name) => format!("`{name}`"),
            _ => format!("${target:04X}"),
        };
        let message = format!(
            "this `{operation}` goes from bank {} straight to {place} in bank {}, which has the \
             same window",
            from.id, to.id
        );
        let help = format!(
            "it lands in bank {}; go through code in RAM, or in another window, that switches banks",
            from.id
        );
        let warning = Diagnostic::warning(Lint::CrossBank, message).with_help(help);
        let (owner, name, offset) =
            (self.part.owner, &self.part.section.name, self.relocation.offset);
        Some(match &self.relocation.site {
            Some(site) => warning.at((**site).clone()),
            None => warning.with_note(
                format!("at offset ${offset:04X} of the section `{name}` of `{owner}`"),
                None,
            ),
        })
    }

    /// Those that the relocation could be the operand of, and that run in the bank.
    fn instructions(&self, image: &Image) -> impl Iterator<Item = Instruction> {
        let (Part { address, start, section, .. }, offset) = (self.part, self.relocation.offset);
        // An object that was read from a file has no lines.
        let (lines, end) = (&section.lines, offset + self.relocation.width.bytes());
        let before = lines.entries.partition_point(|it| it.extent.address <= offset as i32);
        let line = lines.entries[..before].last().map(|entry| &entry.extent);
        let runs_here = line.is_none_or(|line| line.role.is_code() && line.runs_at.is_none());
        let earliest = line.map_or(0, |line| line.address as usize);
        let starts = earliest.max(offset.saturating_sub(LONGEST_HEAD))..offset;
        starts.filter(move |_| runs_here).filter_map(move |at| {
            let bytes = &image.bytes[start + at..start + end];
            let instruction =
                cpu::decode_bytes(Cpu::Hd6309, address.plus(at).offset as u16, bytes)?;
            (instruction.code.bytes() == bytes).then_some(instruction)
        })
    }

    /// In a table of addresses, the one before may end in what looks like an opcode.
    fn has_fixed_opcode(&self, instruction: &Instruction) -> bool {
        let start = (i32::from(instruction.code.address) - self.part.address.offset) as usize;
        let overlaps = |it: &Relocation| it.offset <= start && start < it.offset + it.width.bytes();
        !self.part.section.relocations.iter().any(overlaps)
    }

    /// Data that only looks like a branch leads somewhere else.
    fn is_near_what_is_named(&self, target: u16, image: &Image) -> bool {
        image.pieces.iter().filter(|piece| piece.address.bank == self.named.bank).any(|piece| {
            let range = piece.address.offset..=piece.end().offset;
            range.contains(&self.named.offset) && range.contains(&target.into())
        })
    }
}

/// Where it sends the processor, if it says that itself.
fn target(instruction: &Instruction) -> Option<u16> {
    match (instruction.row.operation, instruction.operand) {
        (_, Operand::Target(address))
        | (Operation::Jump | Operation::Call, Operand::Extended(address)) => Some(address),
        (
            Operation::Jump | Operation::Call,
            Operand::Indexed(Indexing { base: Register::Pc, indirect: false, .. }, offset),
        ) => Some(instruction.code.end().wrapping_add(offset)),
        _ => None,
    }
}

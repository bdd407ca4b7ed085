//! Warnings about jumps and calls from one bank into another that cannot be mapped in at the same
//! time.

use super::layout::Placed;
use super::resolve::Resolver;
use super::select::PartId;
use super::symbols::{Advice, SymbolValues};
use crate::base::bank::BankId;
use crate::base::diagnostic::{Diagnostic, Lint};
use crate::cpu::{self, Cpu, Indexing, Instruction, Operand, Operation, Register};
use crate::output::object::{Section, SectionKind};
use crate::program::formula::{Reference, Relocation, Width};
use crate::program::image::{Address, Image};

/// The most bytes that come before an operand: a prefix, an opcode and a postbyte.
const LONGEST_HEAD: usize = 3;

pub fn warnings(resolver: &Resolver<'_>, image: &Image) -> Vec<Diagnostic> {
    let SymbolValues { selection, layout, .. } = resolver.symbols;
    let (mut warnings, mut start) = (Vec::new(), 0);
    for &Placed { part, address, length, .. } in &layout.placed {
        let (owner, section) = (selection.owner(part), selection.section(part));
        if section.kind == SectionKind::Bss {
            continue;
        }
        let bytes = &image.bytes[start..][..length];
        start += length;
        let Some(bank) = address.bank else { continue };
        for relocation in section.relocations.iter().rev() {
            if let Some((reference, named)) = in_another_bank(resolver, relocation, part, bank) {
                let candidate = CrossBankReference {
                    owner,
                    section,
                    address,
                    bytes,
                    relocation,
                    reference,
                    named,
                };
                warnings.extend(candidate.warning(image));
            }
        }
    }
    warnings
}

/// The first thing that a relocation names in a bank other than `bank`, and its address.
fn in_another_bank<'a>(
    resolver: &Resolver<'_>,
    relocation: &'a Relocation,
    part: PartId,
    bank: BankId,
) -> Option<(&'a Reference, Address)> {
    if relocation.width == Width::Zero {
        return None;
    }
    relocation.formula.references().find_map(|reference| {
        let named = resolver.look_up(reference, part, Advice::Unwanted).ok()?;
        (named.bank? != bank).then_some((reference, named))
    })
}

/// A relocation in one bank that names something in another. Most are harmless: a far call through
/// RAM takes the address of its routine.
struct CrossBankReference<'a> {
    owner: &'a str,
    section: &'a Section,
    /// The address of the section.
    address: Address,
    /// The bytes of the section, with its relocations applied.
    bytes: &'a [u8],
    relocation: &'a Relocation,
    reference: &'a Reference,
    /// The address that the reference resolves to.
    named: Address,
}

impl CrossBankReference<'_> {
    fn warning(&self, image: &Image) -> Option<Diagnostic> {
        let (from, to) = (image.banks.get(self.address.bank)?, image.banks.get(self.named.bank)?);
        if !from.shares_window(to) {
            return None;
        }
        let (operation, target) = self.jump(image)?;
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
            "it lands in bank {}; go through code in RAM, or in another window, that switches \
             banks",
            from.id
        );
        let warning = Diagnostic::warning(Lint::CrossBank, message).with_help(help);
        let (owner, name, offset) = (self.owner, &self.section.name, self.relocation.offset);
        Some(match &self.relocation.site {
            Some(site) => warning.at((**site).clone()),
            None => warning.with_note(
                format!("at offset ${offset:04X} of the section `{name}` of `{owner}`"),
                None,
            ),
        })
    }

    /// The mnemonic and the target of a jump that runs in the bank, with the relocation as its
    /// operand.
    fn jump(&self, image: &Image) -> Option<(&'static str, u16)> {
        let offset = self.relocation.offset;
        // An object that was read from a file has no lines.
        let (lines, end) = (&self.section.lines, offset + self.relocation.width.bytes());
        let before = lines.entries.partition_point(|it| it.extent.address <= offset as i32);
        let earliest = match lines.entries[..before].last().map(|entry| &entry.extent) {
            Some(line) if line.role.is_code() && line.runs_at.is_none() => line.address as usize,
            Some(_) => return None,
            None => 0,
        };
        for start in earliest.max(offset.saturating_sub(LONGEST_HEAD))..offset {
            let (address, bytes) =
                (self.address.plus(start).offset as u16, &self.bytes[start..end]);
            if let Some(instruction) = cpu::decode_bytes(Cpu::Hd6309, address, bytes)
                && instruction.code.bytes() == bytes
                && let Some(target) = target(&instruction)
                && self.is_near_what_is_named(target, image)
                && self.has_fixed_opcode(&instruction)
            {
                return Some((instruction.row.mnemonic, target));
            }
        }
        None
    }

    /// Whether no relocation writes the opcode. In a table of addresses, the entry before may end
    /// in what looks like an opcode.
    fn has_fixed_opcode(&self, instruction: &Instruction) -> bool {
        let start = (i32::from(instruction.code.address) - self.address.offset) as usize;
        let overlaps = |it: &Relocation| it.offset <= start && start < it.offset + it.width.bytes();
        !self.section.relocations.iter().any(overlaps)
    }

    /// Whether `target` is in the same piece as the address that the relocation names. Data that
    /// only looks like a branch leads somewhere else.
    fn is_near_what_is_named(&self, target: u16, image: &Image) -> bool {
        image.pieces.iter().any(|piece| {
            let range = piece.address.offset..=piece.end().offset;
            piece.address.bank == self.named.bank
                && range.contains(&self.named.offset)
                && range.contains(&target.into())
        })
    }
}

/// The target of a jump, call or branch, if the instruction alone determines it.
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

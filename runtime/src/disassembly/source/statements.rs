//! The statements for the bytes of a span.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use asm6809_isa::cpu::disassembly::{Disassembled, Spelling};
use asm6809_isa::cpu::{Instruction, Operand};

use super::data::{self, Context, hex_list};
use super::labels::{Atom, Labels};
use super::{Span, commented};
use crate::disassembly::flow::{Judge, Role};

#[derive(Clone, Copy)]
pub struct Statements<'a> {
    pub judge: Judge<'a>,
    pub labels: &'a Labels,
}

impl Statements<'_> {
    pub fn of(self, span: Span<'_>) -> String {
        if !span.is_kept {
            let rows = data_lines("", span.address, span.bytes, Context::Unknown);
            return format!("; Later bytes load over these.\n{rows}");
        }
        let (mut text, mut offset, mut is_break) = (String::new(), 0, false);
        while offset < span.bytes.len() {
            let (address, rest) = (span.address + offset as u16, &span.bytes[offset..]);
            let label = self.labels.at(address).unwrap_or_default();
            let role = self.judge.chart.role(address);
            // A blank line comes after each exit, and before code that follows unreached bytes.
            if is_break
                || role == Some(Role::Opcode) && offset > 0 && self.is_unreached(address - 1)
            {
                text.push('\n');
            }
            let atom = self.labels.atom(address);
            let length = atom.map_or_else(|| self.loose_length(address, rest.len()), Atom::length);
            text += &match (atom, role) {
                (Some(atom), _) => self.atom(&label, address, atom),
                (None, Some(Role::Opcode)) => self.fragment(&label, address, &rest[..length]),
                (None, _) => {
                    let is_start = offset == 0 || role.is_some() || !label.is_empty();
                    let context = if is_start { Context::Start } else { Context::Unknown };
                    self.hint(address) + &data_lines(&label, address, &rest[..length], context)
                }
            };
            is_break = matches!(atom, Some(Atom::Instruction(it)) if !it.falls_through());
            offset += length;
        }
        text
    }

    fn is_unreached(self, address: u16) -> bool {
        let is_low_byte = self.labels.atom(address.wrapping_sub(1)).is_some_and(Atom::is_word);
        self.judge.chart.role(address).is_none() || is_low_byte
    }

    /// How many bytes from `address` on can share a label and a kind of statement.
    fn loose_length(self, address: u16, room: usize) -> usize {
        let role = |offset: usize| self.judge.chart.role(address + offset as u16);
        let kind = if role(0) == Some(Role::Opcode) { Some(Role::Operand) } else { role(0) };
        let starts_line = |&offset: &usize| {
            let address = address + offset as u16;
            role(offset) != kind
                || self.labels.at(address).is_some()
                || self.labels.atom(address).is_some()
        };
        (1..room).find(starts_line).unwrap_or(room)
    }

    fn atom(self, label: &str, address: u16, atom: &Atom) -> String {
        let name = atom.reference(self.judge).and_then(|it| self.labels.name(it));
        match atom {
            Atom::Pointer(value) | Atom::Word(value) => {
                let remark = match self.judge.chart.role(address) {
                    Some(Role::Vector(vector)) => format!("{vector:?}").to_uppercase(),
                    _ => String::new(),
                };
                let operand = name.unwrap_or_else(|| format!("${value:04X}"));
                commented(label, "fdb", &operand, address, &remark)
            }
            Atom::Instruction(instruction) => {
                let Spelling { mnemonic, operand } = self.spelling(instruction, name);
                let bytes = instruction.code.bytes().iter().map(|byte| format!("{byte:02X}"));
                commented(label, mnemonic, &operand, address, &Vec::from_iter(bytes).join(" "))
            }
        }
    }

    /// The first bytes of an instruction that hides another, or that goes on in another span.
    fn fragment(self, label: &str, address: u16, bytes: &[u8]) -> String {
        let whole = self.judge.memory.instruction(address);
        let remark = whole.map(|it| self.spelling(&it, None).to_string()).unwrap_or_default();
        commented(label, "fcb", &hex_list(bytes), address, &remark)
    }

    /// An instruction, with `name` for the one address that it refers to.
    fn spelling(self, instruction: &Instruction, name: Option<String>) -> Spelling {
        if let (Operand::Immediate(_), Some(name)) = (instruction.operand, &name) {
            return Spelling { mnemonic: instruction.row.mnemonic, operand: format!("#{name}") };
        }
        Disassembled::fetched(instruction.code, self.judge.memory.cpu)
            .spelling(&mut |_| name.clone())
    }

    /// A comment on unreached bytes that read as a routine.
    fn hint(self, address: u16) -> String {
        match self.judge.is_long_routine(address) {
            true => format!("; This may be code: try --entry={address:04X}\n"),
            false => String::new(),
        }
    }
}

fn data_lines(mut label: &str, mut address: u16, bytes: &[u8], context: Context) -> String {
    let mut text = String::new();
    for row in data::rows(bytes, context) {
        text += &commented(label, row.mnemonic, &row.operand, address, "");
        (label, address) = ("", address.wrapping_add(row.length as u16));
    }
    text
}

//! What the traversal has found each byte to be.

use std::collections::{BTreeMap, BTreeSet};

use asm6809_isa::cpu::{Instruction, Vector};

use super::exits::needs_6309;
use crate::disassembly::memory::addresses_from;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The first byte of an instruction. It may lie inside another instruction too.
    Opcode,
    /// A later byte of an instruction.
    Operand,
    /// The first byte of a word that holds an address.
    Pointer,
    /// The first byte of any other word.
    Word,
    /// The first byte of an interrupt vector.
    Vector(Vector),
    /// Any other byte that is known not to be code.
    Data,
}

#[derive(Default)]
pub struct Chart {
    roles: BTreeMap<u16, Role>,
    /// The addresses at which the flow arrives other than from the instruction before.
    leaders: BTreeSet<u16>,
    has_6309_code: bool,
}

impl Chart {
    pub fn role(&self, address: u16) -> Option<Role> {
        self.roles.get(&address).copied()
    }

    pub fn is_free(&self, address: u16, length: usize) -> bool {
        addresses_from(address).take(length).all(|address| self.role(address).is_none())
    }

    pub fn is_leader(&self, address: u16) -> bool {
        self.leaders.contains(&address)
    }

    pub fn leaders(&self) -> impl Iterator<Item = u16> {
        self.leaders.iter().copied()
    }

    /// The address of each instruction.
    pub fn opcodes(&self) -> impl Iterator<Item = u16> {
        self.roles.iter().filter(|(_, role)| **role == Role::Opcode).map(|(&address, _)| address)
    }

    pub fn has_6309_code(&self) -> bool {
        self.has_6309_code
    }

    /// How many bytes are code.
    pub fn code_size(&self) -> usize {
        self.roles.values().filter(|role| matches!(role, Role::Opcode | Role::Operand)).count()
    }

    /// Whether another instruction starts inside this one.
    pub fn hides_opcode(&self, instruction: &Instruction) -> bool {
        operand_addresses(instruction).any(|address| self.role(address) == Some(Role::Opcode))
    }

    pub fn add_leader(&mut self, address: u16) {
        self.leaders.insert(address);
    }

    pub fn add_instruction(&mut self, instruction: &Instruction) {
        self.roles.insert(instruction.code.address, Role::Opcode);
        for address in operand_addresses(instruction) {
            self.roles.entry(address).or_insert(Role::Operand);
        }
        self.has_6309_code |= needs_6309(instruction);
    }

    /// Gives a word this role, unless one of its bytes has a role already.
    pub fn add_word(&mut self, address: u16, role: Role) {
        if self.is_free(address, 2) {
            self.roles.extend([(address, role), (address.wrapping_add(1), Role::Data)]);
        }
    }

    pub fn add_data(&mut self, address: u16, length: usize) {
        for address in addresses_from(address).take(length) {
            self.roles.entry(address).or_insert(Role::Data);
        }
    }
}

fn operand_addresses(instruction: &Instruction) -> impl Iterator<Item = u16> {
    addresses_from(instruction.code.address).take(instruction.code.length.into()).skip(1)
}

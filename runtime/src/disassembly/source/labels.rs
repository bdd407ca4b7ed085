//! The labels of a program whose flow has been followed.

use std::collections::{BTreeMap, BTreeSet};
use std::format;
use std::string::String;

use asm6809_isa::cpu::{Condition, DataSize, Instruction, Operand, Operation, Register, Shape};

use super::Span;
use crate::disassembly::flow::{Judge, Role};

/// What takes a line of its own, so that no label can stand inside it.
#[derive(Clone, Copy)]
pub enum Atom {
    Instruction(Instruction),
    /// A pointer or a vector, with its value.
    Pointer(u16),
    Word(u16),
}

impl Atom {
    pub fn length(&self) -> usize {
        match self {
            Self::Instruction(instruction) => instruction.code.length.into(),
            Self::Pointer(_) | Self::Word(_) => 2,
        }
    }

    pub fn is_word(&self) -> bool {
        !matches!(self, Self::Instruction(_))
    }

    /// The atom at `address`, if it fits in `room` bytes and hides no instruction.
    fn at(judge: Judge<'_>, address: u16, room: usize) -> Option<Self> {
        let atom = match judge.chart.role(address)? {
            Role::Opcode => {
                let instruction = judge.memory.instruction(address);
                Self::Instruction(instruction.filter(|it| !judge.chart.hides_opcode(it))?)
            }
            Role::Word => Self::Word(judge.memory.word(address)?),
            Role::Pointer | Role::Vector(_) => Self::Pointer(judge.memory.word(address)?),
            Role::Operand | Role::Data => return None,
        };
        (atom.length() <= room).then_some(atom)
    }

    /// The address in the program that it refers to.
    pub fn reference(&self, judge: Judge<'_>) -> Option<u16> {
        let is_inside = |address| judge.chart.role(address) == Some(Role::Operand);
        match self {
            &Self::Pointer(target) => {
                Some(target).filter(|&it| matches!(judge.chart.role(it), None | Some(Role::Opcode)))
            }
            &Self::Word(value) => Some(value).filter(|&it| it != 0 && judge.chart.is_leader(it)),
            // The offset of a `brn` leads nowhere.
            Self::Instruction(it) if it.row.operation == Operation::Branch(Condition::Never) => {
                None
            }
            Self::Instruction(instruction) => instruction.address().or_else(|| {
                possible_address(instruction, judge).filter(|&address| !is_inside(address))
            }),
        }
        .filter(|&address| judge.memory.has(address))
    }
}

/// A constant that is more likely an address than a count, if the program has a byte there.
fn possible_address(instruction: &Instruction, judge: Judge<'_>) -> Option<u16> {
    use Operation::{Combine, Load, LoadAddress};
    let is_word = matches!(instruction.row.shape, Shape::Memory { size: DataSize::Word, .. });
    match (instruction.row.operation, instruction.operand) {
        (Load(Register::D), Operand::Immediate(value)) if judge.chart.is_leader(value) => {
            Some(value)
        }
        (Load(to) | Combine(_, to), Operand::Immediate(value)) if is_word && to.is_index() => {
            Some(value)
        }
        (LoadAddress(_), _) => None,
        (_, Operand::Indexed(_, offset)) => Some(offset),
        _ => None,
    }
    .filter(|value| (0x0100..0xFF00).contains(value))
}

pub struct Labels {
    atoms: BTreeMap<u16, Atom>,
    labelled: BTreeSet<u16>,
}

impl Labels {
    pub fn new<'a>(judge: Judge<'_>, spans: impl Iterator<Item = Span<'a>>) -> Self {
        let mut atoms = BTreeMap::new();
        for span in spans {
            let mut offset = 0;
            while offset < span.bytes.len() {
                let address = span.address + offset as u16;
                let atom = Atom::at(judge, address, span.bytes.len() - offset);
                offset += atom.as_ref().map_or(1, Atom::length);
                atoms.extend(atom.map(|atom| (address, atom)));
            }
        }
        let references = atoms.values().filter_map(|atom| atom.reference(judge));
        let targets = references.chain(judge.chart.leaders());
        let labelled = targets.map(|target| anchor(&atoms, target)).collect();
        Self { atoms, labelled }
    }

    pub fn atom(&self, address: u16) -> Option<&Atom> {
        self.atoms.get(&address)
    }

    /// The label that stands on the line at `address`.
    pub fn at(&self, address: u16) -> Option<String> {
        self.labelled.contains(&address).then(|| format!("L{address:04X}"))
    }

    /// An expression for an address that something refers to.
    pub fn name(&self, address: u16) -> Option<String> {
        let anchor = anchor(&self.atoms, address);
        let label = self.at(anchor)?;
        Some(if anchor == address { label } else { format!("{label}+{}", address - anchor) })
    }
}

/// The start of the atom that holds `address`, or else the address itself.
fn anchor(atoms: &BTreeMap<u16, Atom>, address: u16) -> u16 {
    match atoms.range(..=address).next_back() {
        Some((&start, atom)) if usize::from(address - start) < atom.length() => start,
        _ => address,
    }
}

//! The program that tests are run on.

use super::Register;
use crate::cpu::Cpu;
use crate::format::Filler;
use crate::formula::{ConstantId, Resolved};
use crate::image::{Image, Producer};
use crate::machine::{Load, Machine, Memory};
use crate::name::{Name, did_you_mean};
use crate::rust::spelled;

pub struct Subject<'a> {
    pub image: &'a Image,
    pub filler: &'a Filler,
    pub cpu: Cpu,
    /// The names of the Rust constants, for messages.
    pub constants: &'a [Name],
}

impl<'a> Subject<'a> {
    /// The register of a 6309 that a name stands for, unless the program has taken the name.
    pub fn hd6309_register(&self, name: &str) -> Option<Register> {
        let is_free = || !self.image.symbols.iter().any(|symbol| symbol.name.is(name));
        Register::named_on_6309(name).filter(|_| self.cpu == Cpu::Hd6309 && is_free())
    }

    pub(super) fn symbol(&self, name: &str) -> Result<&'a Resolved, String> {
        let image = self.image;
        if let Some(symbol) = image.symbols.iter().find(|symbol| symbol.name.is(name)) {
            return Ok(&symbol.value);
        }
        let mut respelled =
            image.symbols.iter().filter(|symbol| spelled(symbol.name.as_bytes()) == name);
        match (respelled.next(), respelled.next()) {
            (Some(symbol), None) => Ok(&symbol.value),
            (Some(one), Some(other)) => {
                Err(format!("`{name}` could be `{}` or `{}`", one.name, other.name))
            }
            (None, _) => {
                let near = did_you_mean(
                    name.as_bytes(),
                    image.symbols.iter().map(|symbol| symbol.name.as_bytes()),
                );
                let help = match (near, image.producer) {
                    _ if self.cpu == Cpu::Mc6809 && Register::named_on_6309(name).is_some() => {
                        "\n = help: for the register of a 6309, give `cpu = 6309`".to_owned()
                    }
                    (Some(near), _) => format!("\n = help: {near}"),
                    (None, Producer::Linker { .. }) => {
                        format!(
                            "\n = help: a test of a link sees only exports: add `export {name}`"
                        )
                    }
                    (None, Producer::Assembler { .. }) => String::new(),
                };
                Err(format!(
                    "`{name}` is not a register, a variable or a symbol of the program{help}"
                ))
            }
        }
    }

    /// Each byte that waits for a Rust constant: its address, and the constant.
    pub(super) fn unresolved_bytes(&self) -> impl Iterator<Item = (u16, ConstantId)> {
        let image = self.image;
        let runs = image.runs();
        let bytes = image
            .relocations
            .iter()
            .flat_map(|it| (it.offset..it.offset + it.width.bytes()).map(move |at| (at, it)));
        bytes.filter_map(move |(offset, relocation)| {
            let run = runs.get(runs.partition_point(|run| run.bytes.end <= offset))?;
            Some((
                run.address.plus(offset - run.bytes.start).offset as u16,
                relocation.formula.constant()?,
            ))
        })
    }

    /// A fresh machine with the program in it.
    pub(super) fn load(&self) -> Machine<u16> {
        let mut memory = Memory::default();
        memory.load(&Load::of(self.image, self.filler, 0));
        self.unresolved_bytes().for_each(|(address, _)| memory.mark_unresolved(address));
        Machine::new(self.cpu, memory)
    }
}

//! The program that tests are run on.

use std::cell::OnceCell;
use std::rc::Rc;

use super::constants::{Constants, FormulaError};
use super::labels::Labels;
use super::patch::{Patches, leave_unresolved, patch};
use super::problem::{Outcome, Problem, fail, help_for_array};
use super::{RegisterOrFlag, Site, Test};
use crate::base::bank::{Bank, BankId, FarAddress};
use crate::base::diagnostic::{Diagnostic, Level, Lint, Lints};
use crate::base::name::{Name, did_you_mean, rust_spelling};
use crate::cpu::Cpu;
use crate::emulate::machine::{
    BankContents, DebugInfo, DirectLines, Load, Machine, Memory, unset_registers,
};
use crate::emulate::unset::Tracked;
use crate::output::format::Filler;
use crate::program::array::Array;
use crate::program::formula::{
    ConstantId, Formula, ORIGIN_CONSTANT, Reference, Relocation, Resolved,
};
use crate::program::image::{Address, Image, Producer, Symbol};
use crate::program::lines::{Extent, Role};
use crate::prove::cost;

/// A test or a proof, with its program and the values of its symbols.
#[derive(Clone, Copy)]
pub struct ReadyTest<'a> {
    pub test: &'a Test,
    pub subject: &'a Subject<'a>,
    pub symbols: &'a [Symbol],
}

impl<'a> ReadyTest<'a> {
    pub(super) fn labels(&self) -> Labels<'a> {
        Labels::new(self.symbols, &self.subject.image.banks, self.test.mentions.variables.len())
    }
}

/// What the tests of a program must know of how it was built.
pub struct BuildSettings<'a> {
    pub cpu: Cpu,
    /// The names of the Rust constants.
    pub constant_names: &'a [Name],
    pub arrays: &'a [Array],
    pub lints: Lints,
}

pub struct Subject<'a> {
    pub(super) image: &'a Image,
    filler: &'a Filler,
    cpu: Cpu,
    /// The names of the Rust constants.
    pub(super) constant_names: &'a [Name],
    arrays: &'a [Array],
    pub(super) lints: Lints,
    /// The constant that the origin counts from, if there is one.
    origin: Option<ConstantId>,
    /// Each relocation, and where it is.
    relocations: Vec<(Address, &'a Relocation)>,
    /// The accesses through DP whose place or operand depends on a constant.
    late_lines: Vec<&'a Extent>,
    /// The memory with which each run starts.
    memory: Memory,
    /// The lines that use the direct page as each run starts, unless `wrong-page` is allowed.
    direct_lines: Option<Rc<DirectLines>>,
    /// The contents of each bank, once a test has asked for them.
    banks: Vec<OnceCell<BankContents>>,
}

impl<'a> Subject<'a> {
    pub fn new(image: &'a Image, filler: &'a Filler, settings: BuildSettings<'a>) -> Self {
        let BuildSettings { cpu, constant_names, arrays, lints } = settings;
        let (origin, runs) = (image.origin().base, image.runs());
        let with_address = |it: &'a Relocation| {
            let run = runs.get(runs.partition_point(|run| run.bytes.end <= it.offset))?;
            Some((run.address.plus(it.offset - run.bytes.start), it))
        };
        let relocations: Vec<_> = image.relocations.iter().filter_map(with_address).collect();
        let is_late = |extent: &&Extent| {
            matches!(extent.role, Role::Direct { .. })
                && (origin.is_some() || extent.formulas().next().is_some())
        };
        let late_lines = image.lines.entries.iter().map(|it| &it.extent).filter(is_late).collect();
        let (mut memory, mut lines) = (Memory::default(), DirectLines::default());
        if origin.is_none() {
            memory.load(&Load::of(image, filler, 0));
            for &(address, it) in
                relocations.iter().filter(|it| image.banks.is_mapped_at_start(it.0.bank))
            {
                leave_unresolved(&mut memory, address.placed(0), it);
            }
            image.lines.entries.iter().for_each(|entry| lines.add(&entry.extent));
        }
        let direct_lines = (lints.level(Lint::WrongPage) != Level::Allow).then(|| Rc::new(lines));
        let banks = image.banks.all().iter().map(|_| OnceCell::new()).collect();
        Self {
            image,
            filler,
            cpu,
            constant_names,
            arrays,
            lints,
            origin,
            relocations,
            late_lines,
            memory,
            direct_lines,
            banks,
        }
    }

    /// The register of a 6309 that a name stands for, unless the program has taken the name.
    pub fn hd6309_register(&self, name: &str) -> Option<RegisterOrFlag> {
        let is_free = || !self.image.symbols.iter().any(|symbol| symbol.name.is(name));
        RegisterOrFlag::named_on_6309(name).filter(|_| self.cpu == Cpu::Hd6309 && is_free())
    }

    /// The Rust constants that a `const` of this name gives a value. Under `origin = BASE`, the
    /// origin answers to either word.
    pub fn constants_named(&self, name: &str) -> Result<Vec<ConstantId>, String> {
        let answers =
            |constant: &Name| match constant.as_bytes().strip_prefix(ORIGIN_CONSTANT.as_bytes()) {
                Some(expression) => name == "origin" || expression == name.as_bytes(),
                None => constant.is(name) || rust_spelling(constant.as_bytes()) == name,
            };
        let ids: Vec<_> = (0..self.constant_names.len())
            .filter(|&index| answers(&self.constant_names[index]))
            .map(ConstantId)
            .collect();
        if let Some(array) = ids.iter().find_map(|&id| self.array(id)) {
            let help = help_for_array(array, self.image);
            return Err(format!("`{name}` is an array\n = help: {help}"));
        }
        if !ids.is_empty() {
            return Ok(ids);
        }
        let help = did_you_mean(name.as_bytes(), self.constant_names.iter().map(Name::as_bytes))
            .unwrap_or_else(|| "to name a value in a test, use `let`".to_owned());
        Err(format!("`{name}` is not a `const` argument of this macro\n = help: {help}"))
    }

    pub(super) fn array(&self, id: ConstantId) -> Option<&'a Array> {
        self.arrays.iter().find(|array| array.is(id))
    }

    pub(super) fn symbols(&self, names: &[(String, Site)]) -> Result<Vec<Symbol>, Diagnostic> {
        let symbol = |(name, site): &(String, Site)| {
            self.symbol(name).map_err(|message| Diagnostic::error(message).tagged(*site))
        };
        names.iter().map(symbol).collect()
    }

    /// A fresh machine with the program in it, as far as that needs no constant.
    pub(super) fn machine(&self) -> Machine<Tracked> {
        let mut machine = Machine::new(self.cpu, self.memory.clone());
        unset_registers(machine.registers_mut());
        machine.observers().direct_lines.clone_from(&self.direct_lines);
        machine
    }

    /// Where the addresses of the program count from.
    pub(super) fn base(&self, constants: &Constants) -> Outcome<i32> {
        match constants.base(self.origin) {
            Err(FormulaError::Needs(id)) => Problem::Unresolved(id).fail(),
            base => Ok(base.unwrap_or(0)),
        }
    }

    /// Whether the origin counts from one of these constants.
    pub(super) fn moves_with(&self, constants: &[ConstantId]) -> bool {
        self.origin.is_some_and(|id| constants.contains(&id))
    }

    /// Brings a machine up to date with constants that have `changed`.
    pub(super) fn bind(
        &self,
        changed: &[ConstantId],
        constants: &Constants,
        machine: &mut Machine<Tracked>,
    ) -> Outcome<Patches> {
        let mut patches = Patches::default();
        let Ok(base) = constants.base(self.origin) else { return Ok(patches) };
        let has_moved = self.moves_with(changed);
        let is_stale = |formula: &Formula| {
            formula
                .references()
                .any(|it| matches!(it, Reference::Constant(id) if changed.contains(id)))
        };
        let mut work = self.relocations.len() + self.late_lines.len();
        if has_moved {
            self.check_placement(base)?;
            let load = Load::of(self.image, self.filler, base);
            machine.rearrange(|memory| memory.load(&load));
            load.spans().for_each(|span| patches.add(span));
            work += self.image.bytes.len();
        }
        for &(address, it) in
            self.relocations.iter().filter(|it| has_moved || is_stale(&it.1.formula))
        {
            patch(machine.memory_mut(), address.placed(base), it, constants, &mut patches)?;
        }
        if let Some(lines) = &mut machine.observers().direct_lines {
            for extent in &self.late_lines {
                Rc::make_mut(lines).add(&constants.place(extent, base));
            }
        }
        Ok(Patches { work: cost::BYTES_PER_PATCH * work as u64, ..patches })
    }

    /// The bank with this number, or a message that says why there is none.
    pub fn bank(&self, number: i64) -> Result<Bank, String> {
        let banks = &self.image.banks;
        let found = banks.get(number.try_into().ok().and_then(BankId::new));
        found.copied().ok_or_else(|| {
            let help = match banks.all() {
                [] => "banks come from the `bank` lines of a link script".to_owned(),
                [only] => format!("the only bank is {}", only.id),
                [low, .., high] => format!("the lowest is {}, and the highest {}", low.id, high.id),
            };
            format!("the program has no bank {number}\n = help: {help}")
        })
    }

    /// Maps in a bank as it was built.
    pub(super) fn map_bank(
        &self,
        bank: Bank,
        constants: &Constants,
        machine: &mut Machine<Tracked>,
    ) -> Outcome<Patches> {
        let position = self.image.banks.position(bank.id).expect("it is one of the program's");
        let contents = || BankContents::new(bank, &Load::of_bank(self.image, self.filler, bank.id));
        machine.map_bank(self.banks[position].get_or_init(contents));
        let mut patches = Patches { ranges: Vec::new(), work: self.relocations.len() as u64 };
        for &(address, it) in self.relocations.iter().filter(|it| it.0.bank == Some(bank.id)) {
            patch(machine.memory_mut(), address.placed(0), it, constants, &mut patches)?;
            patches.work += cost::BYTES_PER_PATCH + it.width.bytes() as u64;
        }
        Ok(patches)
    }

    /// Why the byte at an address has no value.
    pub(super) fn awaited_at(
        &self,
        far: FarAddress,
        constants: &Constants,
    ) -> Option<FormulaError> {
        let base = constants.base(self.origin).ok()?;
        let holds = |&&(start, it): &&(Address, &Relocation)| {
            let offset = far.address.wrapping_sub(start.placed(base).address);
            start.bank == far.bank && usize::from(offset) < it.width.bytes()
        };
        constants.evaluate(&self.relocations.iter().find(holds)?.1.formula).err()
    }

    pub(super) fn debug_info(&self, constants: &Constants) -> DebugInfo {
        let mut debug_info = DebugInfo::new(self.cpu);
        if let Ok(base) = constants.base(self.origin) {
            debug_info.add_image(self.image, base, |formula| constants.evaluate(formula).ok());
        }
        debug_info
    }

    fn check_placement(&self, base: i32) -> Outcome {
        let [start, end] =
            [self.image.origin(), self.image.end()].map(|it| it.offset as i64 + base as i64);
        match start >= 0 && end <= 0x1_0000 {
            true => Ok(()),
            false => fail(format!("the program would lie from {start} to {end}, outside memory")),
        }
    }

    fn symbol(&self, name: &str) -> Result<Symbol, String> {
        let image = self.image;
        if let Some(symbol) = image.symbols.iter().find(|symbol| symbol.name.is(name)) {
            return Ok(symbol.clone());
        }
        let mut respelled =
            image.symbols.iter().filter(|symbol| rust_spelling(symbol.name.as_bytes()) == name);
        match (respelled.next(), respelled.next()) {
            (Some(symbol), None) => Ok(symbol.clone()),
            (Some(one), Some(other)) => {
                Err(format!("`{name}` could be `{}` or `{}`", one.name, other.name))
            }
            (None, _) => {
                if let Some(array) = self.arrays.iter().find(|it| it.name.is(name)) {
                    return Err(format!("`{name}` is an array\n = help: {}", array.usage()));
                }
                // A link does not export its Rust constants as symbols, so they are looked up here.
                if let Some(id) = self.constant_names.iter().position(|it| it.is(name)) {
                    let value =
                        Resolved::Deferred(Formula::reference(Reference::Constant(ConstantId(id))));
                    return Ok(Symbol {
                        name: Name::new(name),
                        value,
                        is_label: false,
                        bank: None,
                    });
                }
                let near = did_you_mean(
                    name.as_bytes(),
                    image.symbols.iter().map(|symbol| symbol.name.as_bytes()),
                );
                let help = match (near, image.producer) {
                    _ if self.cpu == Cpu::Mc6809
                        && RegisterOrFlag::named_on_6309(name).is_some() =>
                    {
                        "\n = help: for the register of a 6309, give `cpu = 6309`".to_owned()
                    }
                    _ if matches!(name, "any" | "stack") => {
                        format!("\n = help: the value of that name is written `{name}()`")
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
}

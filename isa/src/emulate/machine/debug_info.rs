//! Debug information: the source lines and symbols that messages give for addresses.

use super::call_stack::Frame;
use super::{FarMap, RegisterOrFlag, Step, addresses};
use crate::base::bank::FarAddress;
use crate::cpu::disassembly::Disassembled;
use crate::cpu::{Code, Cpu};
use crate::emulate::unset::Origin;
use crate::program::formula::{Formula, Resolved};
use crate::program::image::{Image, Symbol};
use crate::program::lines::{Extent, LineEntry, LineTable};

/// The lines and symbols of all that a machine has loaded.
pub struct DebugInfo {
    cpu: Cpu,
    lines: LineTable,
    /// The index of the line behind each byte.
    owners: FarMap<u32>,
    /// If several symbols have one address, the first of them names it.
    symbols: Vec<(String, FarAddress)>,
}

impl DebugInfo {
    pub fn new(cpu: Cpu) -> Self {
        Self { cpu, lines: LineTable::default(), owners: FarMap::default(), symbols: Vec::new() }
    }

    /// Adds a program whose lines have their final addresses. Its lines and symbols take precedence
    /// over those of earlier programs.
    pub fn add(&mut self, lines: &LineTable, symbols: Vec<(String, FarAddress)>) {
        let first = self.lines.entries.len();
        self.lines.append(lines, 0, &|_| None);
        self.index_program(first, symbols);
    }

    /// Adds an image whose addresses count from `base`. `evaluate` gives the value of a formula, if
    /// that is known.
    pub fn add_image(
        &mut self,
        image: &Image,
        base: i32,
        evaluate: impl Fn(&Formula) -> Option<i32>,
    ) {
        let first = self.lines.entries.len();
        self.lines.append(&image.lines, base, &|formula| evaluate(formula).map(Resolved::Known));
        let mut symbols = Vec::new();
        for labels in [true, false] {
            for &Symbol { ref name, ref value, bank, .. } in
                image.symbols.iter().filter(|it| it.is_label == labels)
            {
                let value = match value {
                    Resolved::Known(number) => Some(*number),
                    Resolved::Deferred(formula) => evaluate(formula),
                };
                let address = value.and_then(|value| value.try_into().ok());
                symbols.extend(
                    address.map(|address| (name.to_string(), FarAddress { bank, address })),
                );
            }
        }
        self.index_program(first, symbols);
    }

    pub fn lines(&self) -> &LineTable {
        &self.lines
    }

    /// The index of the line that made the byte at `address`.
    pub fn owner(&self, address: FarAddress) -> Option<usize> {
        self.owners.get(address).map(|index| index as usize)
    }

    /// An instruction's address, and its source line or else its disassembly.
    pub fn instruction(&self, code: Code) -> String {
        let line = match self.owner(code.far()) {
            Some(index) => self.lines.show(&self.lines.entries[index]),
            None => Disassembled::fetched(code, self.cpu).spelling(&mut |_| None).to_string(),
        };
        format!("{}  {}", code.far(), line.replace('\t', " "))
    }

    /// The end of a sentence, from `preposition` on, that names a step if there is one.
    pub fn blame(&self, preposition: &str, step: Option<Step>) -> String {
        match step {
            None => String::new(),
            Some(Step::Instruction(code)) => {
                format!(" {preposition}\n  {}", self.instruction(code))
            }
            Some(Step::Entry(Frame::Subroutine)) => format!(" {preposition} the call itself"),
            Some(Step::Entry(Frame::Interrupt)) => format!(" {preposition} the interrupt itself"),
            Some(Step::Stub(address)) => {
                format!(" {preposition} the stub at {}", self.address(address))
            }
        }
    }

    pub fn address(&self, address: u16) -> String {
        let start = self.reservation(address).map_or(address, |it| it.extent.address as u16);
        let names = self.names(address, "");
        match names.or_else(|| self.names(start, &format!("+{}", address.wrapping_sub(start)))) {
            Some(names) => format!("${address:04X} ({names})"),
            None => format!("${address:04X}"),
        }
    }

    pub fn label(&self, far: FarAddress) -> String {
        let name = self.symbols.iter().find(|it| it.1 == far).map(|it| format!("`{}`", it.0));
        name.unwrap_or(format!("${:04X}", far.address))
    }

    /// The symbol for an address, followed by `suffix`. In a bank's window, it lists one symbol for
    /// each of the first few banks.
    fn names(&self, address: u16, suffix: &str) -> Option<String> {
        const BANKS_SHOWN: usize = 4;
        let (mut banks, mut names) = (Vec::new(), Vec::new());
        for (name, far) in self.symbols.iter().filter(|it| it.1.address == address) {
            match far.bank {
                None if names.is_empty() => return Some(format!("`{name}{suffix}`")),
                Some(bank) if !banks.contains(&bank) && banks.len() < BANKS_SHOWN => {
                    banks.push(bank);
                    names.push(format!("`{name}{suffix}` in bank {bank}"));
                }
                _ => {}
            }
        }
        (!names.is_empty()).then(|| names.join(", "))
    }

    pub fn byte(&self, address: u16) -> String {
        format!("the byte at {}", self.address(address))
    }

    pub fn origin(&self, origin: Origin) -> String {
        match origin {
            Origin::Byte(address) => self.byte(address),
            Origin::Register(register) => format!("`{}`", RegisterOrFlag::Named(register)),
            Origin::Flag(bit) => format!("`{}`", RegisterOrFlag::Flag(bit)),
            Origin::Undefined => "the flag that `daa`, `stq` or `stbt` leaves undefined".to_owned(),
            Origin::Several => "a value".to_owned(),
        }
    }

    /// A sentence that names the line that reserves a byte, if one does.
    pub fn describe_reservation(&self, address: u16) -> String {
        let show = |entry: &LineEntry| {
            let (address, line) = (entry.extent.stored_at(), self.lines.show(entry));
            format!("\nthat byte is reserved by\n  {address}  {line}")
        };
        self.reservation(address).map(show).unwrap_or_default()
    }

    /// Indexes a program whose lines have just been appended, from the entry `first` on.
    fn index_program(&mut self, first: usize, mut symbols: Vec<(String, FarAddress)>) {
        symbols.append(&mut self.symbols);
        self.symbols = symbols;
        // A later claim overrides an earlier one. So an address belongs first to code that runs
        // where it is stored, then to code that PHASE runs there, then to code that PHASE stores
        // there.
        let claims: [fn(&Extent) -> Option<FarAddress>; 3] = [
            |it| it.runs_at.as_ref().map(|_| it.stored_at()),
            |it| it.runs_at.as_ref().and(it.running_address()),
            |it| (it.runs_at.is_none() && !it.role.is_space()).then_some(it.stored_at()),
        ];
        for claim in claims {
            for (index, LineEntry { extent, .. }) in
                self.lines.entries.iter().enumerate().skip(first)
            {
                let Some(start) = claim(extent) else { continue };
                for address in addresses(&(start.address, extent.length as usize)) {
                    *self.owners.slot(FarAddress { address, ..start }) = Some(index as u32);
                }
            }
        }
    }

    fn reservation(&self, address: u16) -> Option<&LineEntry> {
        self.lines.entries.iter().rev().find(|LineEntry { extent, .. }| {
            let offset = address.wrapping_sub(extent.address as u16);
            extent.role.is_space() && u32::from(offset) < extent.length
        })
    }
}

//! Addresses, in the words of the source.

use super::calls::Frame;
use super::paged::Paged;
use super::{Register, Step, addresses};
use crate::cpu::{Code, Cpu};
use crate::disassembly::Disassembled;
use crate::formula::{Formula, Resolved};
use crate::image::{Image, Symbol};
use crate::lines::{Extent, LineEntry, LineTable};
use crate::unset::Origin;

/// The lines and symbols of all that a machine has loaded.
pub struct Legend {
    cpu: Cpu,
    lines: LineTable,
    /// The index of the line behind each byte.
    owners: Paged<u32>,
    /// The first to have a value wins it.
    symbols: Vec<(String, u16)>,
}

impl Legend {
    pub fn new(cpu: Cpu) -> Self {
        Self { cpu, lines: LineTable::default(), owners: Paged::default(), symbols: Vec::new() }
    }

    /// Adds a program whose lines have their final addresses. It hides those before it.
    pub fn add(&mut self, lines: &LineTable, symbols: Vec<(String, u16)>) {
        let first = self.lines.entries.len();
        self.lines.append(lines, 0, &|_| None);
        self.take_in(first, symbols);
    }

    /// Adds an image. `base` is where its addresses count from, and `work_out` gives what it can
    /// of a formula.
    pub fn add_image(
        &mut self,
        image: &Image,
        base: i32,
        work_out: &dyn Fn(&Formula) -> Option<i32>,
    ) {
        let first = self.lines.entries.len();
        self.lines.append(&image.lines, base, &|formula| work_out(formula).map(Resolved::Known));
        let mut symbols = Vec::new();
        for labels in [true, false] {
            for Symbol { name, value, .. } in
                image.symbols.iter().filter(|it| it.is_label == labels)
            {
                let value = match value {
                    Resolved::Known(number) => Some(*number),
                    Resolved::Deferred(formula) => work_out(formula),
                };
                symbols.extend(value.and_then(|it| Some((name.to_string(), it.try_into().ok()?))));
            }
        }
        self.take_in(first, symbols);
    }

    pub fn lines(&self) -> &LineTable {
        &self.lines
    }

    /// The index of the line that made the byte at `address`.
    pub fn owner(&self, address: u16) -> Option<usize> {
        self.owners.get(address).map(|index| index as usize)
    }

    /// Its address, and its source line or else its disassembly.
    pub fn instruction(&self, code: Code) -> String {
        let line = match self.owner(code.address) {
            Some(index) => self.lines.show(&self.lines.entries[index]),
            None => Disassembled::fetched(code, self.cpu).spelling(&mut |_| None).to_string(),
        };
        format!("${:04X}  {}", code.address, line.replace('\t', " "))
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
        let named = |address: u16| self.symbols.iter().find(|it| it.1 == address).map(|it| &it.0);
        let start = self.reservation(address).map_or(address, |it| it.extent.address as u16);
        match (named(address), named(start)) {
            (Some(name), _) => format!("${address:04X} (`{name}`)"),
            (None, Some(name)) => {
                format!("${address:04X} (`{name}+{}`)", address.wrapping_sub(start))
            }
            (None, None) => format!("${address:04X}"),
        }
    }

    pub fn byte(&self, address: u16) -> String {
        format!("the byte at {}", self.address(address))
    }

    pub fn origin(&self, origin: Origin) -> String {
        match origin {
            Origin::Byte(address) => self.byte(address),
            Origin::Register(register) => format!("`{}`", Register::Named(register)),
            Origin::Flag(bit) => format!("`{}`", Register::Flag(bit)),
            Origin::Undefined => "the flag that `daa`, `stq` or `stbt` leaves undefined".to_owned(),
            Origin::Several => "a value".to_owned(),
        }
    }

    /// A sentence that names the line that reserves a byte, if one does.
    pub fn describe_reservation(&self, address: u16) -> String {
        let show = |entry: &LineEntry| {
            let (address, line) = (entry.extent.address as u16, self.lines.show(entry));
            format!("\nthat byte is reserved by\n  ${address:04X}  {line}")
        };
        self.reservation(address).map(show).unwrap_or_default()
    }

    /// For a program whose lines have just been appended, from the entry `first` on.
    fn take_in(&mut self, first: usize, symbols: Vec<(String, u16)>) {
        self.symbols.splice(..0, symbols);
        // Code that runs where it is stored wins an address, and then code that a PHASE puts there.
        let claims: [fn(&Extent) -> Option<u16>; 3] = [
            |it| it.runs_at.as_ref().map(|_| it.address as u16),
            |it| it.runs_at.as_ref().and(it.running_address()),
            |it| (it.runs_at.is_none() && !it.role.is_space()).then_some(it.address as u16),
        ];
        for claim in claims {
            for (index, LineEntry { extent, .. }) in
                self.lines.entries.iter().enumerate().skip(first)
            {
                let Some(start) = claim(extent) else { continue };
                for address in addresses(&(start, extent.length as usize)) {
                    *self.owners.slot(address) = Some(index as u32);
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

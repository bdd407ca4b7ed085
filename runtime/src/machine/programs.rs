//! The programs that a machine has loaded, for the sake of their lines and symbols.

use std::borrow::ToOwned;
use std::boxed::Box;
use std::cell::OnceCell;
use std::rc::Rc;
use std::string::String;
use std::vec::Vec;

use asm6809_isa::base::bank::{Bank, BankId, FarAddress};
use asm6809_isa::cpu::Cpu;
use asm6809_isa::emulate::machine::{DebugInfo, DirectLines, Load};
use asm6809_isa::program::formula::Resolved;
use asm6809_isa::program::lines::{Extent, LineTable, Role};
use asm6809_shared::Row;
use asm6809_shared::rows::{LineRow, PhasedRow, bank_number};

use crate::Program;
use crate::program::Tables;

#[derive(Clone)]
pub enum Loaded {
    Macro(Rc<Program>),
    #[cfg(feature = "build")]
    Built(std::sync::Arc<crate::build::Placed>),
}

impl Loaded {
    pub fn load(&self) -> Load<'_> {
        match self {
            Self::Macro(program) => {
                let tables = &program.0;
                let banks = Vec::from_iter(program.banks().filter_map(bank));
                let is_mapped_at_start =
                    |id| banks.iter().all(|bank| Some(bank.id) != id || bank.is_mapped_at_start);
                let reserved = LineRow::all(tables.reserved).map(|row| extent(tables, row));
                let reserved = reserved.filter(|extent| is_mapped_at_start(extent.bank));
                Load {
                    segments: program.segments().collect(),
                    used: tables.spans(tables.used).collect(),
                    padding: tables.spans(tables.padding).collect(),
                    fill: tables.fill,
                    zeroed: reserved.filter_map(|it| it.zeroed(0)).collect(),
                    banks,
                }
            }
            #[cfg(feature = "build")]
            Self::Built(placed) => Load::of(&placed.image, &placed.filler, 0),
        }
    }

    fn add_to(&self, debug_info: &mut DebugInfo) {
        match self {
            Self::Macro(program) => debug_info.add(&lines(&program.0), symbols(&program.0)),
            #[cfg(feature = "build")]
            Self::Built(placed) => debug_info.add_image(&placed.image, 0, |_| None),
        }
    }
}

#[derive(Clone)]
pub struct Programs {
    cpu: Cpu,
    list: Vec<Loaded>,
    /// This is built on first use, since most runs never need it.
    debug_info: Rc<OnceCell<DebugInfo>>,
}

impl Programs {
    pub fn new(cpu: Cpu) -> Self {
        Self { cpu, list: Vec::new(), debug_info: Rc::default() }
    }

    pub fn add(&mut self, program: Loaded) {
        self.list.push(program);
        self.debug_info = Rc::default();
    }

    pub fn debug_info(&self) -> &DebugInfo {
        self.debug_info.get_or_init(|| {
            let mut debug_info = DebugInfo::new(self.cpu);
            self.list.iter().for_each(|program| program.add_to(&mut debug_info));
            debug_info
        })
    }

    pub fn direct_lines(&self) -> Rc<DirectLines> {
        let mut lines = DirectLines::default();
        self.debug_info().lines().entries.iter().for_each(|entry| lines.add(&entry.extent));
        Rc::new(lines)
    }
}

fn bank(bank: crate::Bank) -> Option<Bank> {
    let (address, size, is_mapped_at_start) =
        (bank.address(), bank.bytes().len(), bank.is_mapped_at_start);
    Some(Bank { id: BankId::new(bank.number())?, address, size, is_mapped_at_start })
}

fn symbols(tables: &Tables) -> Vec<(String, FarAddress)> {
    let symbols = tables.symbols().map(|(name, address, bank)| {
        (name.to_owned(), FarAddress { bank: bank.and_then(BankId::new), address })
    });
    symbols.collect()
}

fn lines(tables: &Tables) -> LineTable {
    let mut lines = LineTable::default();
    let mut push = |row: LineRow, runs_at: Option<i32>| {
        let runs_at = runs_at.map(|address| Box::new(Resolved::Known(address)));
        let (extent, line) = (Extent { runs_at, ..extent(tables, row) }, tables.line(row));
        lines.push(extent, line.file(), line.number(), line.text());
    };
    LineRow::all(tables.lines).chain(LineRow::all(tables.reserved)).for_each(|row| push(row, None));
    PhasedRow::all(tables.phased).for_each(|row| push(row.line, Some(row.runs_at)));
    lines
}

fn extent(tables: &Tables, row: LineRow) -> Extent {
    Extent {
        address: tables.base.wrapping_add(row.address).into(),
        bank: bank_number(row.bank).and_then(BankId::new),
        length: row.length,
        runs_at: None,
        role: Role::from_field(row.role.to_be_bytes()),
    }
}

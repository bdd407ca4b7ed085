//! Joining the placed sections into an image, with their relocations applied.

use super::crossing::{Crossing, Part};
use super::layout::Placed;
use super::script::{EntryPoint, Script};
use super::select::{Definition, PartId};
use super::symbols::Symbols;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::formula::{Formula, Operand, Reference, Relocation, Resolved, Width};
use crate::image::{Address, Image, Piece, Producer};
use crate::limits;
use crate::lines::LineTable;
use crate::list::CollectVec;
use crate::name::Name;
use crate::object::SectionKind;
use crate::table::{NameSet, Table};

/// Also gives the warnings.
pub fn build_image(
    symbols: &Symbols<'_>,
    script: &Script,
) -> Result<(Image, Vec<Diagnostic>), Diagnostics> {
    let first_bank = symbols.banks.all().first();
    let mut builder = Builder {
        symbols,
        locals: index_locals(symbols),
        errors: Diagnostics::default(),
        reported: NameSet::default(),
        crossings: Vec::new(),
        image: Image {
            producer: Producer::Linker { stack_size: script.stack_size },
            bytes: Vec::new(),
            pieces: Vec::new(),
            relocations: Vec::new(),
            entry: None,
            symbols: symbols.globals(),
            lines: LineTable::default(),
            start: first_bank.map_or(script.origin, |it| Address::absolute(it.address.into())),
            banks: symbols.banks.clone(),
        },
    };
    for placed in &symbols.layout.placed {
        builder.add(placed)?;
    }
    builder.check_unplaced_dependencies();
    builder.image.entry = match &script.entry {
        None => None,
        Some(EntryPoint::Address(address)) => Some(Resolved::Known((*address).into())),
        Some(EntryPoint::Start) => Some(start_of_code(&builder.image).resolved()),
        Some(EntryPoint::Symbol(name)) => match symbols.import(name, None, true) {
            Ok(address) => Some(address.resolved()),
            Err(cause) => {
                let message = format!("the entry point is `{name}`, but {}", cause.message);
                let usual = "export it, or name another with `entry` in a script or `--entry`";
                let help = cause.help.clone().or(Some(usual.to_owned()));
                let error = Diagnostic { message, help, ..cause };
                builder.errors.push(error.at(script.entry_site.clone()));
                None
            }
        },
    };
    let Builder { errors, image, crossings, .. } = builder;
    errors.check()?;
    let warnings = crossings.iter().filter_map(|crossing| crossing.warning(&image)).collect_vec();
    Ok((image, warnings))
}

/// `init`, or else `code`, or else whatever has bytes at the script's origin, or at all.
fn start_of_code(image: &Image) -> Address {
    let rank = |piece: &&Piece| match &piece.section {
        Some(name) if name.is("init") => 0,
        Some(name) if name.is("code") => 1,
        _ if piece.address == image.start => 2,
        _ => 3,
    };
    let first = image.emitted().map(|(piece, _)| piece).min_by_key(rank);
    first.map_or(image.start, |piece| piece.address)
}

/// For each object, the local symbols that its relocations and its lines name.
type Locals = Vec<Table<Vec<Definition>>>;

fn index_locals(symbols: &Symbols<'_>) -> Locals {
    let mut locals = symbols.selection.members.iter().map(|_| Table::default()).collect_vec();
    for (part, section) in symbols.selection.parts() {
        let of_lines = section.lines.entries.iter().flat_map(|it| it.extent.formulas());
        let formulas = section.relocations.iter().map(|it| &it.formula).chain(of_lines);
        for reference in formulas.flat_map(Formula::references) {
            if let Reference::Local(name) = reference {
                locals[part.member].entry(name, Vec::new());
            }
        }
    }
    for (part, section) in symbols.selection.parts() {
        for symbol in &section.locals {
            if let Some(definitions) = locals[part.member].get_mut(symbol.name.as_bytes()) {
                definitions.push(Definition { part, offset: symbol.offset });
            }
        }
    }
    locals
}

struct Builder<'a> {
    symbols: &'a Symbols<'a>,
    locals: Locals,
    errors: Diagnostics,
    /// One error for each missing symbol in each object is enough.
    reported: NameSet,
    crossings: Vec<Crossing<'a>>,
    image: Image,
}

impl<'a> Builder<'a> {
    fn add(&mut self, placed: &Placed) -> Result<(), Diagnostic> {
        let section = self.symbols.selection.section(placed.part);
        let start = (section.kind != SectionKind::Bss).then_some(self.image.bytes.len());
        if self.image.bytes.len() + placed.length > limits::OUTPUT_BYTES {
            return Err(Diagnostic::error(limits::OUTPUT_EXCEEDED));
        }
        if placed.length > 0 {
            self.image.pieces.push(Piece {
                address: placed.address,
                length: placed.length,
                start,
                section: Some(section.name.clone()),
                site: placed.site.clone().map(Box::new),
            });
        }
        let offset = self.image.bytes.len();
        if start.is_some() {
            self.image.bytes.extend_from_slice(&section.bytes);
            self.image.bytes.extend_from_slice(&placed.trailer);
        }
        let mut lines = std::mem::take(&mut self.image.lines);
        let first_line = lines.entries.len();
        lines.append(&section.lines, placed.address.offset, &|it| {
            self.evaluate(it, placed.part).ok()
        });
        lines.set_bank(first_line, placed.address.bank);
        self.image.lines = lines;
        section.relocations.iter().rev().for_each(|it| self.apply(it, placed.part, offset));
        if placed.address.bank.is_some() && start.is_some() {
            self.note_crossings(placed, offset);
        }
        Ok(())
    }

    fn note_crossings(&mut self, &Placed { part: id, address, .. }: &Placed, start: usize) {
        let selection = &self.symbols.selection;
        let (owner, section) = (&selection.members[id.member].path, selection.section(id));
        let part = Part { owner, address, start, section };
        for relocation in section.relocations.iter().rev().filter(|it| it.width != Width::Zero) {
            let elsewhere = relocation.formula.references().find_map(|reference| {
                let named = self.look_up(reference, id).ok()?;
                (named.bank.is_some() && named.bank != address.bank).then_some((reference, named))
            });
            if let Some((reference, named)) = elsewhere {
                self.crossings.push(Crossing { relocation, reference, named, part });
            }
        }
    }

    /// EXTDEP holds even in a section that the script leaves out.
    fn check_unplaced_dependencies(&mut self) {
        let symbols = self.symbols;
        let unplaced =
            symbols.selection.parts().filter(|&(part, _)| symbols.layout.address(part).is_none());
        for (part, section) in unplaced {
            let is_dependency =
                |it: &&Relocation| it.width == Width::Zero && it.formula.constant().is_none();
            section.relocations.iter().filter(is_dependency).for_each(|it| self.apply(it, part, 0));
        }
    }

    /// Applies a relocation of the part whose bytes begin at `start`.
    fn apply(&mut self, relocation: &'a Relocation, part: PartId, start: usize) {
        let (offset, range) = (start + relocation.offset, relocation.fit.range());
        let owner = &self.symbols.selection.members[part.member].path;
        let error = match self.evaluate(&relocation.formula, part) {
            Ok(Resolved::Known(value)) if range.contains(&value) => {
                return relocation.width.store(value, &mut self.image.bytes, offset);
            }
            Ok(Resolved::Deferred(formula)) => {
                return self.image.relocations.push(Relocation {
                    offset,
                    formula,
                    ..relocation.clone()
                });
            }
            Ok(Resolved::Known(value)) => Diagnostic::error(format!(
                "a value in `{owner}` comes to {value}, which is outside {} to {}",
                range.start(),
                range.end()
            )),
            Err(error) => error,
        };
        if self.reported.insert(&Name::new(&error.message)) {
            let section = &self.symbols.selection.section(part).name;
            self.errors.push(match &relocation.site {
                Some(site) => error.at((**site).clone()),
                None if relocation.width == Width::Zero => error,
                None => error.with_note(
                    format!("at offset ${:04X} of its section `{section}`", relocation.offset),
                    None,
                ),
            });
        }
    }

    fn evaluate(&self, formula: &'a Formula, part: PartId) -> Result<Resolved, Diagnostic> {
        let owner = &self.symbols.selection.members[part.member].path;
        let leaf = |operand: Operand<'a>| match operand {
            Operand::Number(number) => Ok(Resolved::Known(number)),
            Operand::Reference(reference) => {
                self.look_up(reference, part).map(Address::resolved).map_err(|cause| {
                    let needed = match reference {
                        Reference::Import(name) => format!("`{name}`"),
                        _ => "a label".to_owned(),
                    };
                    Diagnostic {
                        message: format!("`{owner}` needs {needed}, but {}", cause.message),
                        ..cause
                    }
                })
            }
        };
        formula.fold(leaf, |operator, left, right| {
            left.combine(operator, right)
                .ok_or_else(|| Diagnostic::error(format!("`{owner}` divides by zero")))
        })
    }

    fn look_up(&self, reference: &'a Reference, part: PartId) -> Result<Address, Diagnostic> {
        match reference {
            Reference::Constant(id) => Ok(Address::from_constant(*id, 0)),
            Reference::SectionBase => self.symbols.address(Definition { part, offset: 0 }),
            Reference::Import(name) => {
                self.symbols.import(name, Some(part.member), self.reported.len() < 20)
            }
            Reference::Local(name) => {
                let found =
                    self.locals[part.member].get(name.as_bytes()).map_or(&[][..], Vec::as_slice);
                let own = found.get(found.partition_point(|it| it.part.section < part.section));
                match own.filter(|it| it.part == part).or(found.first()) {
                    Some(&definition) => self.symbols.address(definition),
                    None => Err(Diagnostic::error(format!("it does not define `{name}`"))),
                }
            }
        }
    }
}

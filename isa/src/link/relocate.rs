//! Joining the placed sections into an image, with their relocations applied.

use std::collections::HashSet;

use super::layout::Placed;
use super::resolve::Resolver;
use super::script::{EntryPoint, Script};
use super::select::PartId;
use super::symbols::{Advice, SymbolValues};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::limits;
use crate::output::object::SectionKind;
use crate::program::formula::{Relocation, Resolved, Width};
use crate::program::image::{Address, Image, Piece, Producer};
use crate::program::lines::LineTable;

/// After so many errors, no more names are searched for misspellings.
const MOST_ADVISED: usize = 20;

pub fn build_image(resolver: &Resolver<'_>, script: &Script) -> Result<Image, Diagnostics> {
    let symbols = resolver.symbols;
    let first_bank = symbols.banks.all().first();
    let mut builder = Builder {
        resolver,
        errors: Diagnostics::default(),
        reported: HashSet::new(),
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
    let Builder { mut errors, mut image, .. } = builder;
    if let Some(entry) = &script.entry {
        match entry_address(entry, symbols, &image) {
            Ok(address) => image.entry = Some(address.resolved()),
            Err(error) => errors.push(error.at(script.entry_site.clone())),
        }
    }
    errors.check()?;
    Ok(image)
}

fn entry_address(
    entry: &EntryPoint,
    symbols: &SymbolValues<'_>,
    image: &Image,
) -> Result<Address, Diagnostic> {
    match entry {
        EntryPoint::Address(address) => Ok(Address::absolute((*address).into())),
        EntryPoint::Start => Ok(start_of_code(image)),
        EntryPoint::Symbol(name) => symbols.import(name, None, Advice::Wanted).map_err(|cause| {
            let message = format!("the entry point is `{name}`, but {}", cause.message);
            let usual = "export it, or name another with `entry` in a script or `--entry`";
            let help = cause.help.clone().or(Some(usual.to_owned()));
            Diagnostic { message, help, ..cause }
        }),
    }
}

/// The default entry point. It is the section `init`, or else `code`, or else the bytes at the
/// script's origin, or else the first bytes.
fn start_of_code(image: &Image) -> Address {
    let rank = |piece: &&Piece| match &piece.section {
        Some(name) if name.is("init") => 0,
        Some(name) if name.is("code") => 1,
        _ if piece.address == image.start => 2,
        _ => 3,
    };
    let best = image.emitted().map(|(piece, _)| piece).min_by_key(rank);
    best.map_or(image.start, |piece| piece.address)
}

struct Builder<'a> {
    resolver: &'a Resolver<'a>,
    errors: Diagnostics,
    /// The messages that have been reported, so that each object gets one error for each missing
    /// symbol.
    reported: HashSet<String>,
    image: Image,
}

impl<'a> Builder<'a> {
    fn add(&mut self, placed: &Placed) -> Result<(), Diagnostic> {
        let (section, image) =
            (self.resolver.symbols.selection.section(placed.part), &mut self.image);
        let (start, has_bytes) = (image.bytes.len(), section.kind != SectionKind::Bss);
        if start + placed.length > limits::OUTPUT_BYTES {
            return Err(Diagnostic::error(limits::OUTPUT_EXCEEDED));
        }
        if placed.length > 0 {
            image.pieces.push(Piece {
                address: placed.address,
                length: placed.length,
                start: has_bytes.then_some(start),
                section: Some(section.name.clone()),
                site: placed.site.clone().map(Box::new),
            });
        }
        if has_bytes {
            image.bytes.extend_from_slice(&section.bytes);
            image.bytes.extend_from_slice(&placed.trailer);
        }
        let first_line = image.lines.entries.len();
        image.lines.append(&section.lines, placed.address.offset, &|formula| {
            self.resolver.evaluate(formula, placed.part, Advice::Unwanted).ok()
        });
        image.lines.set_bank(first_line, placed.address.bank);
        for relocation in section.relocations.iter().rev() {
            self.apply(relocation, placed.part, start);
        }
        Ok(())
    }

    /// Checks the EXTDEPs of the sections that the script leaves out, since those still apply.
    fn check_unplaced_dependencies(&mut self) {
        let SymbolValues { selection, layout, .. } = self.resolver.symbols;
        for &(part, section) in selection.parts() {
            if layout.address(part).is_some() {
                continue;
            }
            for relocation in &section.relocations {
                if relocation.width == Width::Zero && relocation.formula.constant().is_none() {
                    self.apply(relocation, part, 0);
                }
            }
        }
    }

    /// Applies a relocation of the part whose bytes begin at `start`.
    fn apply(&mut self, relocation: &'a Relocation, part: PartId, start: usize) {
        let (offset, range) = (start + relocation.offset, relocation.fit.range());
        let selection = &self.resolver.symbols.selection;
        let advice =
            if self.reported.len() < MOST_ADVISED { Advice::Wanted } else { Advice::Unwanted };
        let error = match self.resolver.evaluate(&relocation.formula, part, advice) {
            Ok(Resolved::Known(value)) if range.contains(&value) => {
                return relocation.width.store(value, &mut self.image.bytes, offset);
            }
            Ok(Resolved::Deferred(formula)) => {
                let deferred = Relocation { offset, formula, ..relocation.clone() };
                return self.image.relocations.push(deferred);
            }
            Ok(Resolved::Known(value)) => Diagnostic::error(format!(
                "a value in `{}` comes to {value}, which is outside {} to {}",
                selection.owner(part),
                range.start(),
                range.end()
            )),
            Err(error) => error,
        };
        if self.reported.insert(error.message.clone()) {
            let section = &selection.section(part).name;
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
}

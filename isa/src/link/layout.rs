//! Section layout, which gives each section its address.

use std::collections::HashMap;

use super::script::{Anchor, Pattern, Placement, Script};
use super::select::{PartId, Selection};
use crate::base::diagnostic::{Diagnostic, Location};
use crate::base::name::Name;
use crate::output::object::SectionKind;
use crate::program::image::{self, Address};

pub struct Placed {
    pub part: PartId,
    pub address: Address,
    /// The script's `padafter` bytes, on the last part of a section.
    pub trailer: Vec<u8>,
    /// The length in bytes, including the trailer.
    pub length: usize,
    /// The line of the script that placed the part.
    pub site: Option<Location>,
}

impl Placed {
    pub fn shares_bank(&self, other: &Self) -> bool {
        self.address.bank == other.address.bank
    }
}

pub struct Layout {
    /// The parts, in the order in which the script places them.
    pub placed: Vec<Placed>,
    /// The address of each part, indexed by input object and then by section.
    addresses: Vec<Vec<Option<Address>>>,
}

impl Layout {
    pub fn new(selection: &Selection<'_>, script: &Script) -> Result<Self, Diagnostic> {
        // The parts that still wait for an address, by name, and the names in link order.
        let (mut waiting, mut names) = (HashMap::<&Name, Vec<PartId>>::new(), Vec::new());
        for &(part, section) in selection.parts() {
            if section.kind != SectionKind::Constant {
                waiting.entry(&section.name).or_default().push(part);
                names.push((&section.name, section.kind));
            }
        }
        let mut placer = Placer {
            selection,
            script,
            next: script.origin,
            direction: Direction::Up,
            placed: Vec::new(),
        };
        for placement in &script.placements {
            placer.go_to(placement);
            let chosen = match &placement.pattern {
                Pattern::Named(name) => vec![name],
                Pattern::Rest(kinds) => {
                    let matching = names.extract_if(.., |(_, kind)| kinds.include(*kind));
                    matching.map(|(name, _)| name).collect()
                }
            };
            for name in chosen {
                match waiting.get_mut(name).map(std::mem::take) {
                    Some(parts) if !parts.is_empty() => placer.place(name, &parts, placement)?,
                    Some(_) => placer.check_repeat(name, placement)?,
                    None => {}
                }
            }
        }
        let mut addresses = selection
            .inputs
            .iter()
            .map(|it| vec![None; it.object.sections.len()])
            .collect::<Vec<_>>();
        for Placed { part, address, .. } in &placer.placed {
            addresses[part.input][part.section] = Some(*address);
        }
        Ok(Self { placed: placer.placed, addresses })
    }

    /// The address of a part, or `None` if the script leaves its section out.
    pub fn address(&self, part: PartId) -> Option<Address> {
        self.addresses[part.input][part.section]
    }
}

enum Direction {
    Up,
    Down,
}

struct Placer<'a> {
    selection: &'a Selection<'a>,
    script: &'a Script,
    next: Address,
    direction: Direction,
    placed: Vec<Placed>,
}

impl Placer<'_> {
    fn go_to(&mut self, placement: &Placement) {
        let bank = placement.bank.map(|bank| bank.id);
        (self.next, self.direction) = match (placement.anchor, placement.bank) {
            (Anchor::Load(address), _) => (address, Direction::Up),
            (Anchor::High(top), _) => (Address::absolute(top), Direction::Down),
            (Anchor::Next, Some(new)) if bank != self.next.bank => {
                (Address::absolute(new.address.into()), Direction::Up)
            }
            (Anchor::Next, _) => return,
        };
        self.next.bank = bank;
    }

    /// Naming a section again is harmless, unless it asks for another address or another bank.
    fn check_repeat(&self, name: &Name, placement: &Placement) -> Result<(), Diagnostic> {
        let (Pattern::Named(_), Some(site)) = (&placement.pattern, &placement.site) else {
            return Ok(());
        };
        let is_elsewhere = |it: &Placed| {
            it.address.bank != self.next.bank && self.selection.section(it.part).name == *name
        };
        let help = match placement.anchor {
            _ if self.next.bank.is_some() && self.placed.iter().any(is_elsewhere) => {
                "an earlier line names it, or matches it with `*`; for the same code in two banks, \
                 `include` it in a section of each"
            }
            Anchor::Next => return Ok(()),
            _ => "an earlier line names it, or matches it with `*`",
        };
        Err(Diagnostic::error(format!("the section `{name}` has already been placed"))
            .at(site.clone())
            .with_help(help.to_owned()))
    }

    fn place(
        &mut self,
        name: &Name,
        parts: &[PartId],
        placement: &Placement,
    ) -> Result<(), Diagnostic> {
        let trailer = self.script.trailers.iter().rev().find(|(section, _)| section == name);
        let mut edge = i64::from(self.next.offset);
        for (index, &part) in parts.iter().enumerate() {
            let trailer = match trailer {
                Some((_, bytes)) if index == parts.len() - 1 => bytes.clone(),
                _ => Vec::new(),
            };
            let length = usize::from(self.selection.section(part).size) + trailer.len();
            let before = edge;
            edge += match self.direction {
                Direction::Up => length as i64,
                Direction::Down => -(length as i64),
            };
            let address = Address { offset: before.min(edge) as i32, ..self.next };
            self.placed.push(Placed {
                part,
                address,
                trailer,
                length,
                site: placement.site.clone(),
            });
        }
        self.next.offset = edge as i32;
        let (excess, bound) = match edge {
            // A bank is checked as a whole, once all its sections are placed.
            _ if placement.bank.is_some() && i32::try_from(edge).is_ok() => return Ok(()),
            0..=0x1_0000 => return Ok(()),
            ..0 => (-edge, "below $0000"),
            _ => (edge - 0x1_0000, "past $FFFF"),
        };
        Err(Diagnostic::error(format!(
            "the section `{name}` runs {} {bound}",
            image::bytes(excess as usize)
        ))
        .at(placement.site.clone())
        .with_help(largest_sections(&self.placed, self.selection)))
    }
}

/// Help for a layout that is too large.
pub fn largest_sections(placed: &[Placed], selection: &Selection<'_>) -> Option<String> {
    image::largest_sections(placed.iter().map(|it| (&selection.section(it.part).name, it.length)))
}

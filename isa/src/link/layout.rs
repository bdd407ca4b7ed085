//! Giving sections their addresses.

use super::script::{Anchor, Pattern, Placement, Script};
use super::select::{PartId, Selection};
use crate::diagnostic::{Diagnostic, Location};
use crate::image::{self, Address};
use crate::list::CollectVec;
use crate::name::Name;
use crate::object::SectionKind;
use crate::table::Table;

pub struct Placed {
    pub part: PartId,
    pub address: Address,
    /// The script's `padafter` bytes, on the last part of a section.
    pub trailer: Vec<u8>,
    /// With the trailer.
    pub length: usize,
    /// The line of the script that placed it.
    pub site: Option<Location>,
}

pub struct Layout {
    /// In load order.
    pub placed: Vec<Placed>,
    /// By member and section.
    addresses: Vec<Vec<Option<Address>>>,
}

impl Layout {
    pub fn new(selection: &Selection<'_>, script: &Script) -> Result<Self, Diagnostic> {
        // The parts that still wait for an address, by name, and the names in link order.
        let (mut waiting, mut names) = (Table::default(), Vec::new());
        for (part, section) in selection.parts().filter(|(_, it)| it.kind != SectionKind::Constant)
        {
            waiting.entry(&section.name, Vec::new()).push(part);
            names.push((&section.name, section.kind == SectionKind::Bss));
        }
        let mut placer =
            Placer { selection, script, next: script.origin, downward: false, placed: Vec::new() };
        for placement in &script.placements {
            placer.go_to(placement);
            let chosen: Vec<&Name> = match &placement.pattern {
                Pattern::Named(name) => vec![name],
                Pattern::Rest { bss } => {
                    let chosen = names
                        .extract_if(.., |&mut (_, is_bss)| bss.is_none_or(|bss| bss == is_bss));
                    chosen.map(|(name, _)| name).collect_vec()
                }
            };
            for name in chosen {
                match waiting.get_mut(name.as_bytes()).map(std::mem::take) {
                    Some(parts) if !parts.is_empty() => placer.place(name, &parts, placement)?,
                    Some(_) => placer.check_repeat(name, placement)?,
                    None => {}
                }
            }
        }
        let mut addresses =
            selection.members.iter().map(|it| vec![None; it.object.sections.len()]).collect_vec();
        for Placed { part, address, .. } in &placer.placed {
            addresses[part.member][part.section] = Some(*address);
        }
        Ok(Self { placed: placer.placed, addresses })
    }

    /// `None` if the script leaves the section out.
    pub fn address(&self, part: PartId) -> Option<Address> {
        self.addresses[part.member][part.section]
    }
}

struct Placer<'a> {
    selection: &'a Selection<'a>,
    script: &'a Script,
    next: Address,
    downward: bool,
    placed: Vec<Placed>,
}

impl Placer<'_> {
    fn go_to(&mut self, placement: &Placement) {
        let bank = placement.bank.map(|bank| bank.id);
        (self.next, self.downward) = match (placement.anchor, placement.bank) {
            (Anchor::Load(address), _) => (address, false),
            (Anchor::High(top), _) => (Address::absolute(top), true),
            (Anchor::Next, Some(new)) if bank != self.next.bank => {
                (Address::absolute(new.address.into()), false)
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
            let trailer = trailer
                .filter(|_| index == parts.len() - 1)
                .map(|it| it.1.clone())
                .unwrap_or_default();
            let length = usize::from(self.selection.section(part).size) + trailer.len();
            let before = edge;
            edge += if self.downward { -(length as i64) } else { length as i64 };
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
            // The whole of a bank is checked once it is full.
            _ if placement.bank.is_some() && i32::try_from(edge).is_ok() => return Ok(()),
            0..=0x1_0000 => return Ok(()),
            ..0 => (-edge, "below $0000"),
            _ => (edge - 0x1_0000, "past $FFFF"),
        };
        let sizes = self.placed.iter().map(|it| (&self.selection.section(it.part).name, it.length));
        Err(Diagnostic::error(format!(
            "the section `{name}` runs {} {bound}",
            image::bytes(excess as usize)
        ))
        .at(placement.site.clone())
        .with_help(image::largest_sections(sizes)))
    }
}

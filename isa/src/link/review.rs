//! Warnings about a layout that links, but is unlikely to be what was meant.

use super::layout::{Layout, Placed};
use super::module::SETTINGS_SECTION;
use super::select::Selection;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::format::Format;
use crate::list::{CollectVec, MapPair};
use crate::object::{Section, SectionKind};
use crate::sort;
use crate::table::NameSet;

pub fn review(
    layout: &Layout,
    selection: &Selection<'_>,
    format: Format,
    lints: Lints,
) -> Diagnostics {
    let mut warnings = Diagnostics::default();
    let mut warn = |warning| warnings.warn(lints, warning);
    unplaced(layout, selection).for_each(&mut warn);
    layout.placed.iter().filter_map(|placed| unaligned(placed, selection)).for_each(&mut warn);
    // Other formats serve banked memory and OS-9, where sections share addresses on purpose.
    if format == Format::Image {
        bss_overlap(layout, selection).into_iter().for_each(warn);
    }
    warnings
}

/// Each section whose bytes the script leaves out.
fn unplaced(layout: &Layout, selection: &Selection<'_>) -> impl Iterator<Item = Diagnostic> {
    let mut seen = NameSet::default();
    selection.parts().filter_map(move |(part, Section { name, kind, size, .. })| {
        let has_bytes = *kind == SectionKind::Ordinary && *size > 0 && !name.is(SETTINGS_SECTION);
        (has_bytes && layout.address(part).is_none() && seen.insert(name)).then(|| {
            let owner = &selection.members[part.member].path;
            let message = format!("the section `{name}` of `{owner}` is left out");
            Diagnostic::warning(Lint::UnplacedSection, message)
                .with_help(super::script::placing(name))
        })
    })
}

/// ALIGN counts from the start of its object's part of a section, so that must be aligned too.
fn unaligned(placed: &Placed, selection: &Selection<'_>) -> Option<Diagnostic> {
    let (section, address) = (selection.section(placed.part), placed.address);
    let mut alignments = section.alignments.iter().filter(|_| address.base.is_none());
    let (multiple, site) = alignments.find(|(multiple, _)| address.offset % multiple != 0)?;
    let message = format!(
        "this counts from the start of its part of `{}`, and ${:04X} is no multiple of {multiple}",
        section.name, address.offset
    );
    let help = "give it a section of its own, and `load` that at such an address";
    Some(
        Diagnostic::warning(Lint::UnalignedSection, message)
            .at(site.clone())
            .with_help(help.to_owned()),
    )
}

/// The first place where a bss section shares an address with another.
fn bss_overlap(layout: &Layout, selection: &Selection<'_>) -> Option<Diagnostic> {
    let mut placed = layout.placed.iter().filter(|placed| placed.length > 0).collect_vec();
    sort::by_key(&mut placed, |placed| (placed.address.base.is_some(), placed.address.offset));
    let mut banks = layout.placed.iter().map(|placed| placed.address.bank).collect_vec();
    banks.dedup();
    banks.into_iter().find_map(|bank| {
        let is_in_sight = |it: &&Placed| it.address.bank.is_none() || it.address.bank == bank;
        first_bss_overlap(&placed.iter().copied().filter(is_in_sight).collect_vec(), selection)
    })
}

/// `placed` is in order of address.
fn first_bss_overlap(placed: &[&Placed], selection: &Selection<'_>) -> Option<Diagnostic> {
    placed.windows(2).find_map(|pair| {
        let [low, high] = [pair[0], pair[1]].map_pair(|placed| selection.section(placed.part));
        let (end, start) = (pair[0].address.plus(pair[0].length), pair[1].address);
        let has_bss = low.kind == SectionKind::Bss || high.kind == SectionKind::Bss;
        (has_bss && end.base == start.base && end.offset > start.offset).then(|| {
            let (low, high, address) = (&low.name, &high.name, start.offset);
            let message = format!("the sections `{low}` and `{high}` overlap at ${address:04X}");
            Diagnostic::warning(Lint::BssOverlap, message).at(pair[1].site.clone())
        })
    })
}

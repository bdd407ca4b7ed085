//! Warnings about a layout that links, but is unlikely to be what was meant.

use std::collections::HashSet;

use super::layout::{Layout, Placed};
use super::module::SETTINGS_SECTION;
use super::select::Selection;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::output::format::Format;
use crate::output::object::{Section, SectionKind};

pub fn review(
    layout: &Layout,
    selection: &Selection<'_>,
    format: Format,
    lints: Lints,
) -> Diagnostics {
    let mut warnings = Diagnostics::default();
    warnings.warn_all(lints, unplaced(layout, selection));
    warnings.warn_all(lints, layout.placed.iter().filter_map(|it| unaligned(it, selection)));
    // Other formats serve banked memory and OS-9, where sections share addresses on purpose.
    if format == Format::Image
        && let Some(warning) = bss_overlap(layout, selection)
    {
        warnings.warn(lints, warning);
    }
    warnings
}

/// Warns of each section with bytes that the script leaves out.
fn unplaced(layout: &Layout, selection: &Selection<'_>) -> Vec<Diagnostic> {
    let (mut seen, mut warnings) = (HashSet::new(), Vec::new());
    for &(part, Section { name, kind, size, .. }) in selection.parts() {
        let has_bytes = *kind == SectionKind::Ordinary && *size > 0 && !name.is(SETTINGS_SECTION);
        if has_bytes && layout.address(part).is_none() && seen.insert(name) {
            let message =
                format!("the section `{name}` of `{}` is left out", selection.owner(part));
            let warning = Diagnostic::warning(Lint::UnplacedSection, message);
            warnings.push(warning.with_help(super::script::placement_help(name)));
        }
    }
    warnings
}

/// Warns of a part whose address defeats an ALIGN in it. ALIGN counts from the start of its
/// object's part of the section, so that must be aligned too.
fn unaligned(placed: &Placed, selection: &Selection<'_>) -> Option<Diagnostic> {
    let (section, address) = (selection.section(placed.part), placed.address);
    let is_unmet = |multiple: i32| address.base.is_none() && address.offset % multiple != 0;
    let (multiple, site) = section.alignments.iter().find(|it| is_unmet(it.0))?;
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
    let mut placed = layout.placed.iter().filter(|placed| placed.length > 0).collect::<Vec<_>>();
    placed.sort_by_key(|placed| (placed.address.base.is_some(), placed.address.offset));
    layout.placed.chunk_by(Placed::shares_bank).find_map(|run| {
        let is_visible = |it: &&Placed| it.address.bank.is_none() || it.shares_bank(&run[0]);
        let visible: Vec<_> = placed.iter().copied().filter(is_visible).collect();
        first_bss_overlap(&visible, selection)
    })
}

/// Finds the first such overlap among `placed`, which must be sorted by address.
fn first_bss_overlap(placed: &[&Placed], selection: &Selection<'_>) -> Option<Diagnostic> {
    placed.windows(2).find_map(|pair| {
        let [low, high] = [pair[0], pair[1]].map(|placed| selection.section(placed.part));
        let (end, start) = (pair[0].address.plus(pair[0].length), pair[1].address);
        let has_bss = low.kind == SectionKind::Bss || high.kind == SectionKind::Bss;
        (has_bss && end.base == start.base && end.offset > start.offset).then(|| {
            let (low, high, address) = (&low.name, &high.name, start.offset);
            let message = format!("the sections `{low}` and `{high}` overlap at ${address:04X}");
            Diagnostic::warning(Lint::BssOverlap, message).at(pair[1].site.clone())
        })
    })
}

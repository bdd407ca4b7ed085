//! Whether a layout suits the banks of its script.

use super::layout::{Layout, Placed};
use super::script::{BankLine, Script};
use super::select::Selection;
use crate::bank::Bank;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::format::Format;
use crate::image;
use crate::list::CollectVec;
use crate::object::SectionKind;
use crate::sort;

/// Gives the errors, or else the warnings.
pub fn check(
    script: &Script,
    layout: &Layout,
    selection: &Selection<'_>,
    options: &super::Options,
) -> Result<Diagnostics, Diagnostics> {
    let Some(first) = script.bank_lines.first() else { return Ok(Diagnostics::default()) };
    let mut found = Diagnostics::default();
    if options.format != Format::Image {
        let message = format!("the format `{}` has no banks", options.format.name());
        let help = "choose the format `image`".to_owned();
        found.push(Diagnostic::error(message).at(first.site.clone()).with_help(help));
    }
    let placed = layout.placed.iter().filter(|placed| placed.length > 0);
    let mut misplaced = placed.filter_map(|placed| misplaced(placed, selection)).collect_vec();
    misplaced.dedup_by(|one, other| one.message == other.message);
    misplaced.into_iter().for_each(|diagnostic| found.warn(options.lints, diagnostic));
    for parts in layout.placed.chunk_by(|left, right| left.address.bank == right.address.bank) {
        let line = script.bank_lines.iter().find(|it| Some(it.bank.id) == parts[0].address.bank);
        line.and_then(|line| overflow(line, parts, selection))
            .into_iter()
            .for_each(|it| found.push(it));
    }
    gap(&script.bank_lines).into_iter().for_each(|warning| found.warn(options.lints, warning));
    found.check()
}

/// Bytes in RAM, or variables in ROM.
fn misplaced(placed: &Placed, selection: &Selection<'_>) -> Option<Diagnostic> {
    let section = selection.section(placed.part);
    let name = &section.name;
    let (diagnostic, help) = match (section.kind, placed.address.bank) {
        (SectionKind::Bss, Some(bank)) => (
            Diagnostic::warning(
                Lint::BankedBss,
                format!("the bss section `{name}` is in bank {bank}"),
            ),
            format!("a bank is ROM; put `section {name} load ADDRESS` above the first `bank` line"),
        ),
        (SectionKind::Ordinary, None) => (
            Diagnostic::error(format!("the section `{name}` has bytes, but is in no bank")),
            format!(
                "what stands above the first `bank` line is RAM, and no part of the image: move it \
                 below one, or if it only reserves space, open it with `section {name},bss`"
            ),
        ),
        _ => return None,
    };
    Some(diagnostic.at(placed.site.clone()).with_help(help))
}

fn overflow(line: &BankLine, parts: &[Placed], selection: &Selection<'_>) -> Option<Diagnostic> {
    let window = line.bank.window();
    let starts = parts.iter().map(|it| i64::from(it.address.offset));
    let ends = parts.iter().map(|it| i64::from(it.address.offset) + it.length as i64);
    let (start, end) = (starts.min()?, ends.max()?);
    let excess = (window.start as i64 - start).max(0) + (end - window.end as i64).max(0);
    (excess > 0).then(|| {
        let (id, size, excess) = (line.bank.id, line.bank.size, excess as usize);
        let mut error = Diagnostic::error(format!(
            "bank {id} is {} over its size of {size}",
            image::bytes(excess)
        ));
        if parts.iter().map(|it| it.length).sum::<usize>() < size + excess {
            error = error.with_note("the gaps that `load` and `high` leave count too", None);
        }
        let sizes = parts.iter().map(|it| (&selection.section(it.part).name, it.length));
        error.at(line.site.clone()).with_help(image::largest_sections(sizes))
    })
}

/// Hardware finds a bank by its place in the image, so a number that is left out shifts the rest.
fn gap(lines: &[BankLine]) -> Option<Diagnostic> {
    let mut lines = lines.iter().collect_vec();
    sort::by_key(&mut lines, |line| line.bank.id);
    let (place, line) = (0..).zip(lines).find(|(place, line)| line.bank.id.number() != *place)?;
    let Bank { id, address, size, .. } = line.bank;
    let message = format!("bank {id} is at the place of bank {place:X} in the image");
    let help = format!(
        "banks count from 0, in hexadecimal; to keep room for one that is empty, add `bank {place:X} \
         {address:04X} {size:X}`"
    );
    Some(Diagnostic::warning(Lint::BankGap, message).at(line.site.clone()).with_help(help))
}

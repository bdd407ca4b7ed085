//! Checks a layout against the banks of its script.

use super::layout::{Layout, Placed, largest_sections};
use super::script::{BankLine, Script};
use super::select::Selection;
use crate::base::bank::Bank;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::output::format::Format;
use crate::output::object::SectionKind;
use crate::program::image;

/// Returns the warnings, or all the diagnostics as `Err` if there is an error.
pub fn check(
    script: &Script,
    layout: &Layout,
    selection: &Selection<'_>,
    options: &super::LinkOptions,
) -> Result<Diagnostics, Diagnostics> {
    let Some(first) = script.bank_lines.first() else { return Ok(Diagnostics::default()) };
    let mut found = Diagnostics::default();
    if options.format != Format::Image {
        let message = format!("the format `{}` has no banks", options.format.name());
        let help = "choose the format `image`".to_owned();
        found.push(Diagnostic::error(message).at(first.site.clone()).with_help(help));
    }
    let mut last_message = String::new();
    for placed in &layout.placed {
        if let Some(diagnostic) = misplaced(placed, selection)
            && diagnostic.message != last_message
        {
            last_message = diagnostic.message.clone();
            found.warn(options.lints, diagnostic);
        }
    }
    for parts in layout.placed.chunk_by(Placed::shares_bank) {
        if let Some(line) =
            script.bank_lines.iter().find(|it| Some(it.bank.id) == parts[0].address.bank)
            && let Some(error) = overflow(line, parts, selection)
        {
            found.push(error);
        }
    }
    if let Some(warning) = gap(&script.bank_lines) {
        found.warn(options.lints, warning);
    }
    found.check()
}

/// Reports a section with bytes that is in no bank, or a bss section that is in one.
fn misplaced(placed: &Placed, selection: &Selection<'_>) -> Option<Diagnostic> {
    let section = selection.section(placed.part);
    let name = &section.name;
    let (diagnostic, help) = match (section.kind, placed.address.bank) {
        _ if placed.length == 0 => return None,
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
    let (mut start, mut end, mut used) = (window.start as i64, window.end as i64, 0);
    for Placed { address, length, .. } in parts {
        start = start.min(address.offset.into());
        end = end.max(i64::from(address.offset) + *length as i64);
        used += length;
    }
    let (Bank { id, size, .. }, excess) = (line.bank, (end - start) as usize - window.len());
    (excess > 0).then(|| {
        let mut error = Diagnostic::error(format!(
            "bank {id} is {} over its size of {size}",
            image::bytes(excess)
        ));
        if used < size + excess {
            error = error.with_note("the gaps that `load` and `high` leave count too", None);
        }
        error.at(line.site.clone()).with_help(largest_sections(parts, selection))
    })
}

/// Warns of a bank number that is left out. Hardware finds a bank by its place in the image, so a
/// missing number shifts the later banks.
fn gap(lines: &[BankLine]) -> Option<Diagnostic> {
    let mut lines = lines.iter().collect::<Vec<_>>();
    lines.sort_by_key(|line| line.bank.id);
    let (place, line) = (0..).zip(lines).find(|(place, line)| line.bank.id.number() != *place)?;
    let Bank { id, address, size, .. } = line.bank;
    let message = format!("bank {id} is at the place of bank {place:X} in the image");
    let help = format!(
        "banks count from 0, in hexadecimal; to keep room for one that is empty, add \
         `bank {place:X} {address:04X} {size:X}`"
    );
    Some(Diagnostic::warning(Lint::BankGap, message).at(line.site.clone()).with_help(help))
}

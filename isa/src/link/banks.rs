//! Whether a layout suits the banks of its script.

use super::layout::{Layout, Placed};
use super::script::{BankLine, Script};
use super::select::Selection;
use crate::diagnostic::{Diagnostic, Diagnostics, Lint};
use crate::format::Format;
use crate::image;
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
    let mut placed = Vec::from_iter(layout.placed.iter().filter(|placed| placed.length > 0));
    placed.dedup_by_key(|placed| &selection.section(placed.part).name);
    for misplaced in placed.into_iter().filter_map(|placed| misplaced(placed, selection)) {
        found.warn(options.lints, misplaced);
    }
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
    let (below, above) = (window.start as i64 - starts.min()?, ends.max()? - window.end as i64);
    let excess = (below.max(0) + above.max(0)) as usize;
    (excess > 0).then(|| {
        let (id, size) = (line.bank.id, line.bank.size);
        let message = format!("bank {id} is {} over its size of {size}", image::bytes(excess));
        let sizes = parts.iter().map(|it| (&selection.section(it.part).name, it.length));
        Diagnostic::error(message).at(line.site.clone()).with_help(image::largest_sections(sizes))
    })
}

/// Hardware finds a bank by its place in the image, so a number that is left out shifts the rest.
fn gap(lines: &[BankLine]) -> Option<Diagnostic> {
    let mut lines = Vec::from_iter(lines);
    sort::by_key(&mut lines, |line| line.bank.id);
    let number = |line: &BankLine| line.bank.id.number();
    let pair = lines.windows(2).find(|pair| number(pair[0]) + 1 != number(pair[1]))?;
    let (low, high) = (pair[0].bank, pair[1].bank);
    let message = format!("bank {} comes right after bank {} in the image", high.id, low.id);
    let help = format!(
        "numbers in a script are hexadecimal; to keep room for a bank that is empty, add `bank {:X} \
         {:04X} {:X}`",
        number(pair[0]) + 1,
        low.address,
        low.size
    );
    Some(Diagnostic::warning(Lint::BankGap, message).at(pair[1].site.clone()).with_help(help))
}

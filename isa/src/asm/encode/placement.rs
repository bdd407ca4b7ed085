//! Checks that a line's bytes lie within memory or, in an object, in a section that can hold them.

use super::Lookups;
use super::builder::{CodeBuilder, Mark};
use super::resolve::address;
use crate::asm::mistake::Mistake;
use crate::asm::statement::{Line, Statement};
use crate::base::diagnostic::Lint;
use crate::output::format::Format;
use crate::output::object::SectionKind;
use crate::program::image::Address;

/// What is wrong with a line's place.
enum Misplacement {
    OfThisLine(Mistake),
    /// The mistake is reported once for a run of consecutive lines.
    OfARun(Mistake),
}

#[derive(Default)]
pub struct PlacementCheck {
    in_misplaced_run: bool,
}

impl PlacementCheck {
    /// Checks the line whose bytes begin at `start`, and says whether they are kept.
    pub fn check(&mut self, out: &mut CodeBuilder<'_>, line: &Line, start: Mark) -> bool {
        let makes_object = out.lookups.options.makes_object();
        let found = match makes_object {
            true => in_sections(out, line, start),
            false => in_memory(address(line, out.values), line, &out.lookups),
        };
        let was_in_run = self.in_misplaced_run;
        self.in_misplaced_run = matches!(found, Some(Misplacement::OfARun(_)));
        let Some(Misplacement::OfThisLine(mistake) | Misplacement::OfARun(mistake)) = found else {
            return true;
        };
        if !was_in_run {
            out.report(line, mistake);
        }
        !makes_object
    }
}

fn in_sections(out: &CodeBuilder<'_>, line: &Line, start: Mark) -> Option<Misplacement> {
    let span = || out.lookups.texts.statement_span(line.place, line.operand);
    let Some(section) = line.section.map(|id| &out.lookups.sections[id.index()]) else {
        let error = Mistake::error(span(), "in an object, bytes must stand in a section");
        return Some(Misplacement::OfARun(
            error.with_help("open one above this line: `section code`"),
        ));
    };
    let kind = match section.kind {
        SectionKind::Ordinary => return None,
        SectionKind::Bss => "bss",
        SectionKind::Constant => "constant",
    };
    let message = format!("`{}` is a {kind} section, which holds no bytes", section.name);
    let is_zeros = !matches!(line.statement, Statement::Instruction(_))
        && !out.has_relocations_since(start)
        && out.bytes_since(start).iter().all(|&byte| byte == 0);
    Some(if is_zeros {
        let help = "nothing sets this space to zero; reserve it with `rmb`";
        Misplacement::OfThisLine(Mistake::warning(Lint::BssZeros, span(), message).with_help(help))
    } else {
        let help = "reserve space with `rmb`, or move this line to another section";
        Misplacement::OfARun(Mistake::warning(Lint::BssData, span(), message).with_help(help))
    })
}

fn in_memory(address: Option<Address>, line: &Line, lookups: &Lookups<'_>) -> Option<Misplacement> {
    let start = match address {
        Some(Address { base: Some(_), .. }) => return None,
        Some(Address { offset, .. }) => i64::from(offset),
        None => 0,
    };
    if start >= 0 && start + i64::from(line.length) <= 0x1_0000 {
        return None;
    }
    let span = lookups.texts.statement_span(line.place, line.operand);
    let message = "these bytes lie outside $0000 to $FFFF";
    Some(Misplacement::OfARun(match lookups.options.format {
        Format::Image => Mistake::error(span, message).with_help(
            "lower the `org`, or shorten the program; only a format without addresses, like \
            `raw`, can pass the end of memory",
        ),
        format if format.has_addresses() => Mistake::warning(Lint::AddressWrap, span, message)
            .with_help("their addresses wrap round"),
        _ => return None,
    }))
}

//! Range checks on values that depend on Rust constants, which only rustc can carry out.

use std::collections::HashSet;

use super::RUNTIME;
use super::value::{Within, may_divide_by_zero};
use crate::asm::Assembled;
use crate::base::diagnostic::{Diagnostic, Location};
use crate::program::formula::{Fit, Formula, Operator, Reference, Relocation, Resolved, Term};
use crate::program::image::{self, Address, Image};

pub struct Check {
    /// The Rust expression whose value is checked.
    pub value: String,
    pub least: i32,
    pub most: i32,
    /// The error for a value that is out of range. The value takes the place of the first `{}`.
    pub message: String,
}

impl Check {
    /// An expression that fails if the check does.
    pub fn to_call(&self) -> String {
        let Self { value, least, most, message } = self;
        format!("{RUNTIME}::check({value}, {least}, {most}, {message:?})")
    }
}

/// All the checks that a program needs, without repeats.
pub fn checks(assembled: &Assembled, within: Within) -> Vec<Check> {
    let mut checks = Checks { within, list: Vec::new(), seen: HashSet::new() };
    match assembled {
        Assembled::Object(object) => {
            for relocation in object.sections.iter().flat_map(|section| &section.relocations) {
                if !relocation.formula.needs_linker() {
                    checks.add_operand(relocation);
                }
            }
        }
        Assembled::Image(image) => {
            checks.add_placement(image);
            for relocation in &image.relocations {
                if !is_own_address(relocation, image) {
                    checks.add_operand(relocation);
                }
            }
        }
    }
    checks.list
}

struct Checks {
    within: Within,
    list: Vec<Check>,
    seen: HashSet<String>,
}

impl Checks {
    fn add(&mut self, what: &str, value: String, range: (i32, i32), location: Option<&Location>) {
        let (least, most) = range;
        let error =
            Diagnostic::error(format!("{what} is {{}}, which is outside {least} to {most}"));
        let message = error.at(location.cloned()).embedded();
        if self.seen.insert(format!("{value}{message}")) {
            self.list.push(Check { value, least, most, message });
        }
    }

    fn add_operand(&mut self, Relocation { formula, fit, site, .. }: &Relocation) {
        // Any value fits the low bytes, but working it out finds a division by zero.
        if *fit != Fit::LowBytes || may_divide_by_zero(formula) {
            let what = if *fit == Fit::Offset { "the offset" } else { "the value" };
            let value = self.within.value(formula, site.as_deref());
            self.add(what, value, fit.range().into_inner(), site.as_deref());
        }
    }

    /// A program at a constant origin must lie within memory.
    fn add_placement(&mut self, image: &Image) {
        let within = self.within;
        let value = |formula: &Formula| within.value(formula, None);
        if let Some(Resolved::Deferred(entry)) = &image.entry {
            self.add("the entry address", value(entry), Fit::Address.range().into_inner(), None);
        }
        let mut pieces =
            image.pieces.iter().filter(|it| it.address.base.is_some()).collect::<Vec<_>>();
        pieces.sort_by_key(|it| (it.address.base.map(|id| id.0), it.address.offset));
        for group in pieces.chunk_by(|left, right| left.address.base == right.address.base) {
            let first = group[0];
            let end = group.iter().map(|piece| piece.end().offset).fold(i32::MIN, i32::max);
            let length = end.wrapping_sub(first.address.offset);
            self.add(
                &format!("the origin of these {}", image::bytes(length as usize)),
                value(&first.address.resolved().into_formula()),
                (0, 0x1_0000i32.wrapping_sub(length)),
                first.site.as_deref(),
            );
        }
    }
}

/// Whether a word is an address within the program, which the check of its placement covers.
fn is_own_address(relocation: &Relocation, image: &Image) -> bool {
    /// The search is bounded, since a missed address only costs a needless check.
    const PIECES_SEARCHED: usize = 8;
    let (id, offset) = match relocation.formula.terms() {
        [Term::Reference(Reference::Constant(id))] => (*id, 0),
        [
            Term::Reference(Reference::Constant(id)),
            Term::Number(offset),
            Term::Binary(Operator::Add),
        ] => (*id, *offset),
        _ => return false,
    };
    let holds = |start: Address, end: Address| {
        start.base == Some(id) && (start.offset..end.offset).contains(&offset)
    };
    relocation.fit == Fit::Word
        && image.pieces.iter().take(PIECES_SEARCHED).any(|it| holds(it.address, it.end()))
}

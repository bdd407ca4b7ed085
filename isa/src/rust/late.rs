//! Relocations as constant expressions: rustc is the linker.

use std::convert::Infallible;
use std::fmt::Write;

use super::{ALLOW, CONSTANTS, RUNTIME, constant_name};
use crate::asm::Assembled;
use crate::diagnostic::{Diagnostic, Location};
use crate::formula::{
    ConstantId, Fit, Formula, Operand, Operator, Reference, Relocation, Resolved, Term, Width,
};
use crate::image::{Address, Image};
use crate::name::Name;
use crate::sort;
use crate::table::{NameSet, Table};

/// Where an expression stands, which decides how it names the Rust constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    Module,
    /// The module `sym` inside it.
    Symbols,
    /// A block, which may be in generic code, and so cannot use items of its own.
    Block,
}

impl Within {
    fn constant(self, id: ConstantId) -> String {
        match self {
            Self::Module => format!("{CONSTANTS}::{}", constant_name(id)),
            Self::Symbols => format!("super::{CONSTANTS}::{}", constant_name(id)),
            Self::Block => constant_name(id),
        }
    }
}

/// Bytes of a literal that rustc is to fill in.
pub struct Site<'a> {
    pub offset: usize,
    pub width: usize,
    pub formula: &'a Formula,
}

/// Adds a field to a table: four bytes, high byte first.
pub fn put(table: &mut Vec<u8>, field: usize) {
    table.extend_from_slice(&(field as u32).to_be_bytes());
}

pub fn byte_literal(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

/// A formula as an `i64`.
pub fn value(formula: &Formula, within: Within, site: Option<&Location>) -> String {
    let path = if within == Within::Symbols { "super::" } else { "" };
    // A sum is worked out in full, so that a huge constant cannot wrap round into range.
    let is_sum = formula.terms().iter().all(|term| {
        matches!(
            term,
            Term::Number(_) | Term::Reference(_) | Term::Binary(Operator::Add | Operator::Subtract)
        )
    });
    let ty = if is_sum { "i64" } else { "i32" };
    let leaf = |operand: Operand<'_>| {
        Ok::<_, Infallible>(match operand {
            Operand::Number(number) => format!("({number}{ty})"),
            Operand::Reference(Reference::Constant(id)) if is_sum => within.constant(*id),
            Operand::Reference(Reference::Constant(id)) => {
                format!("({} as i32)", within.constant(*id))
            }
            Operand::Reference(_) => unreachable!("the linker leaves only constants"),
        })
    };
    let Ok(text) = formula.fold(leaf, |operator, left, right| {
        let method = |name: &str| format!("{left}.wrapping_{name}({right})");
        let divide = |name: &str| {
            let message = message(Diagnostic::error("division by zero"), site);
            format!("{left}.wrapping_{name}({path}{RUNTIME}::divisor({right}, {message:?}))")
        };
        let compare = |sign: &str| format!("(({left} {sign} {right}) as i32)");
        Ok(match operator {
            Operator::Add => method("add"),
            Operator::Subtract => method("sub"),
            Operator::Multiply => method("mul"),
            Operator::Divide | Operator::IntegerDivide => divide("div"),
            Operator::Remainder => divide("rem"),
            Operator::ShiftLeft => format!("{left}.wrapping_shl({right} as u32)"),
            Operator::ShiftRight => format!("{left}.wrapping_shr({right} as u32)"),
            Operator::And => format!("({left} & {right})"),
            Operator::Or => format!("({left} | {right})"),
            Operator::Xor => format!("({left} ^ {right})"),
            Operator::LogicalAnd => compare("!= 0 && 0 !="),
            Operator::LogicalOr => compare("!= 0 || 0 !="),
            Operator::Equal => compare("=="),
            Operator::NotEqual => compare("!="),
            Operator::Less => compare("<"),
            Operator::LessOrEqual => compare("<="),
            Operator::Greater => compare(">"),
            Operator::GreaterOrEqual => compare(">="),
        })
    });
    if is_sum { text } else { format!("{text} as i64") }
}

/// A value as a `u16`.
pub fn address(resolved: &Resolved, within: Within) -> String {
    match resolved {
        Resolved::Known(number) => format!("{:#06x}", *number as u16),
        Resolved::Deferred(formula) => format!("{} as u16", value(formula, within, None)),
    }
}

fn message(diagnostic: Diagnostic, site: Option<&Location>) -> String {
    diagnostic.at(site.cloned()).embedded()
}

/// The values that a product leaves to rustc, and the checks on them.
pub struct Late<'a> {
    assembled: &'a Assembled,
    within: Within,
    /// Each expression, and its index in `__VALUES`.
    values: Table<usize>,
}

impl<'a> Late<'a> {
    pub fn new(assembled: &'a Assembled, within: Within) -> Self {
        Self { assembled, within, values: Table::default() }
    }

    /// An array expression: `bytes`, with their relocations applied.
    pub fn relocated(&mut self, bytes: &[u8], relocations: &[Relocation]) -> String {
        let (mut sites, mut slices) = (Vec::new(), Vec::new());
        for &Relocation { offset, width, ref formula, .. } in relocations {
            match (width, formula.constant()) {
                (Width::Slice { start, length }, Some(id)) => {
                    let array = self.within.constant(id);
                    slices.push(format!("({offset}, &{array}, {start}, {length})"));
                }
                _ => sites.push(Site { offset, width: width.bytes(), formula }),
            }
        }
        let patched = self.patched(bytes, sites);
        match slices.is_empty() {
            true => patched,
            false => self.call("splice", &format!("{patched}, &[{}]", slices.join(", "))),
        }
    }

    /// An array expression: `bytes`, with the sites filled in.
    pub fn patched(&mut self, bytes: &[u8], sites: Vec<Site<'_>>) -> String {
        let mut table = Vec::new();
        for Site { offset, width, formula } in sites.into_iter().filter(|site| site.width > 0) {
            let next = self.values.len();
            let index = *self.values.entry(&Name::new(value(formula, self.within, None)), next);
            [offset, width, index].into_iter().for_each(|field| put(&mut table, field));
        }
        if table.is_empty() {
            return format!("*{}", byte_literal(bytes));
        }
        let [bytes, table] = [bytes, &table].map(byte_literal);
        let values = if self.within == Within::Block { &self.values() } else { "__VALUES" };
        self.call("patch", &format!("*{bytes}, {table}, {values}"))
    }

    /// In a module the result may be borrowed for ever, which a `const` block allows.
    fn call(&self, function: &str, arguments: &str) -> String {
        match self.within {
            Within::Block => format!("{RUNTIME}::{function}({arguments})"),
            _ => format!("const {{ {RUNTIME}::{function}({arguments}) }}"),
        }
    }

    /// Each check is an item of its own, and so gets an error of its own.
    pub fn items(self) -> String {
        let mut text = String::new();
        if !self.values.is_empty() {
            let _ = writeln!(text, "{ALLOW} const __VALUES: &[i64] = {};", self.values());
        }
        for check in self.checks() {
            let _ = writeln!(text, "{ALLOW} const _: () = {RUNTIME}::check(&[{check}]);");
        }
        text
    }

    /// The checks as a statement, whose one error has all that fail.
    pub fn statement(self) -> String {
        match self.checks().join(", ") {
            checks if checks.is_empty() => checks,
            checks => format!("{RUNTIME}::check(&[{checks}]);"),
        }
    }

    fn values(&self) -> String {
        let values = self.values.iter().map(|it| String::from_utf8_lossy(it.0.as_bytes()));
        format!("&[{}]", Vec::from_iter(values).join(", "))
    }

    fn checks(&self) -> Vec<String> {
        let operand_check = |relocation| operand_check(relocation, self.within);
        let mut checks: Vec<String> = match self.assembled {
            Assembled::Object(object) => {
                let relocations = object.sections.iter().flat_map(|section| &section.relocations);
                relocations
                    .filter(|it| !it.formula.needs_linker())
                    .filter_map(operand_check)
                    .collect()
            }
            Assembled::Image(image) => {
                let operands = image.relocations.iter().filter(|it| !is_own_address(it, image));
                placement_checks(image, self.within)
                    .into_iter()
                    .chain(operands.filter_map(operand_check))
                    .collect()
            }
        };
        let mut seen = NameSet::default();
        checks.retain(|check| seen.insert(&Name::new(check)));
        checks
    }
}

/// A tuple for the runtime, which says "the `what` is N, but ..." unless the value is in range.
fn check(value: &str, what: &str, (least, most): (i32, i32), site: Option<&Location>) -> String {
    let rest = message(Diagnostic::error(format!(", which is outside {least} to {most}")), site);
    format!("({value}, {least}, {most}, {:?}, {rest:?})", format!("{what} is "))
}

fn operand_check(relocation: &Relocation, within: Within) -> Option<String> {
    let Relocation { formula, fit, site, .. } = relocation;
    let divides =
        formula.terms().iter().any(|term| matches!(term, Term::Binary(it) if it.divides()));
    let what = if *fit == Fit::Offset { "the offset" } else { "the value" };
    // Any value fits the low bytes, but working it out finds a division by zero.
    (*fit != Fit::LowBytes || divides).then(|| {
        let value = value(formula, within, site.as_deref());
        check(&value, what, fit.range().into_inner(), site.as_deref())
    })
}

/// A program at a constant origin must lie within memory.
fn placement_checks(image: &Image, within: Within) -> Vec<String> {
    let mut checks = Vec::new();
    if let Some(Resolved::Deferred(entry)) = &image.entry {
        checks.push(check(
            &value(entry, within, None),
            "the entry address",
            Fit::Address.range().into_inner(),
            None,
        ));
    }
    let mut pieces = Vec::from_iter(image.pieces.iter().filter(|it| it.address.base.is_some()));
    sort::by_key(&mut pieces, |piece| (piece.address.base.map(|id| id.0), piece.address.offset));
    for group in pieces.chunk_by(|left, right| left.address.base == right.address.base) {
        let (first, end) =
            (group[0], group.iter().fold(i32::MIN, |end, it| end.max(it.end().offset)));
        let length = end.wrapping_sub(first.address.offset);
        let what = format!("the origin of these {}", crate::image::bytes(length as usize));
        let origin = value(&first.address.resolved().into_formula(), within, None);
        checks.push(check(
            &origin,
            &what,
            (0, 0x1_0000i32.wrapping_sub(length)),
            first.site.as_deref(),
        ));
    }
    checks
}

/// Whether a word is an address within the program, which [`placement_checks`] covers.
fn is_own_address(relocation: &Relocation, image: &Image) -> bool {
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
    relocation.fit == Fit::Word && image.pieces.iter().take(8).any(|it| holds(it.address, it.end()))
}

//! Lowering: rewriting what LWOBJ16 cannot express in terms that it can, and that LWLINK 4.25 gets
//! right.

use super::{Object, Section, SectionKind};
use crate::base::name::Name;
use crate::program::formula::{Fit, Formula, Leaf, Operator, Relocation, Term, Width};

/// A formula with no shifts, whose numbers fit 16 signed bits or are only needed modulo 2^16.
/// `None` if it shifts by an unknown amount.
pub fn lower(formula: &Formula) -> Option<Formula> {
    let is_modular = |term: &Term| match term {
        Term::Binary(operator) => {
            use Operator::*;
            matches!(operator, Add | Subtract | Multiply | And | Or | Xor | ShiftLeft)
        }
        _ => true,
    };
    let is_wide = |term: &Term| match term {
        Term::Number(number) => i16::try_from(*number).is_err(),
        term => matches!(term, Term::Binary(Operator::ShiftLeft | Operator::ShiftRight)),
    };
    if !formula.terms().iter().any(is_wide) {
        return Some(formula.clone());
    }
    let modular = formula.terms().iter().all(is_modular);
    let number =
        |value: i32| if modular { Formula::number((value as i16).into()) } else { exact(value) };
    let leaf = |operand: Leaf<'_>| match operand {
        Leaf::Number(value) => Ok((number(value), Some(value))),
        Leaf::Reference(reference) => Ok((Formula::reference(reference.clone()), None)),
    };
    let lowered = formula.compute(leaf, |operator, (left, _), (right, known)| {
        let places = || known.map(|count| count & 31).ok_or(());
        let combined = match operator {
            Operator::ShiftLeft => left.combine(Operator::Multiply, number(1 << places()?)),
            // Division rounds toward zero and a shift rounds down, so clear the low bits first.
            // Two divisions keep each divisor positive.
            Operator::ShiftRight => left
                .combine(Operator::And, exact(-1 << places()?))
                .combine(Operator::Divide, exact(1 << (places()? / 2)))
                .combine(Operator::Divide, exact(1 << (places()? - places()? / 2))),
            _ => left.combine(operator, right),
        };
        Ok::<_, ()>((combined, None))
    });
    Some(lowered.ok()?.0)
}

/// A 32-bit number, built from 16-bit ones.
fn exact(value: i32) -> Formula {
    if i16::try_from(value).is_ok() {
        return Formula::number(value);
    }
    exact(value >> 8)
        .combine(Operator::Multiply, Formula::number(256))
        .combine(Operator::Add, Formula::number(value & 0xFF))
}

/// The object without its zero-width relocations, or `None` if it has none.
///
/// Such a relocation only records a dependency, but LWLINK writes two bytes for it. So each
/// dependency is multiplied by zero, and added to a relocation that writes what belongs there
/// anyway. Checks on Rust constants are left to rustc, and are dropped here.
pub fn without_zero_widths(object: &Object) -> Option<Object> {
    let is_zero_wide = |relocation: &Relocation| relocation.width == Width::Zero;
    if !object.sections.iter().any(|section| section.relocations.iter().any(is_zero_wide)) {
        return None;
    }
    let mut object = object.clone();
    for index in 0..object.sections.len() {
        let mut dependencies = Vec::new();
        for relocation in std::mem::take(&mut object.sections[index].relocations) {
            match (relocation.width, &relocation.fit) {
                (Width::Zero, Fit::LowBytes) => dependencies.push(relocation),
                (Width::Zero, _) => {}
                _ => object.sections[index].relocations.push(relocation),
            }
        }
        for dependency in dependencies {
            attach(dependency, carrier_section(&mut object, index));
        }
    }
    Some(object)
}

/// The section best able to carry a dependency of the section `wanted`.
fn carrier_section(object: &mut Object, wanted: usize) -> &mut Section {
    let sections = &mut object.sections;
    let find = |suits: fn(&Section) -> bool| {
        let suits = |it: &Section| it.kind == SectionKind::Ordinary && suits(it);
        if suits(&sections[wanted]) { Some(wanted) } else { sections.iter().position(suits) }
    };
    let with_bytes = find(|it| first_plain_byte(it).is_some());
    let index = with_bytes.or_else(|| find(|it| it.size == 0)).unwrap_or(sections.len());
    if index == sections.len() {
        sections.push(Section { name: Name::new("code"), ..Section::default() });
    }
    &mut sections[index]
}

/// The offset of the first byte that is no part of a Rust array.
fn first_plain_byte(section: &Section) -> Option<usize> {
    let mut slices =
        section.relocations.iter().filter(|it| it.width.is_slice()).collect::<Vec<_>>();
    slices.sort_by_key(|slice| slice.offset);
    let past =
        |at, slice: &Relocation| if slice.offset == at { at + slice.width.bytes() } else { at };
    Some(slices.into_iter().fold(0, past)).filter(|&offset| offset < section.bytes.len())
}

fn attach(dependency: Relocation, section: &mut Section) {
    // An empty section has nothing to corrupt.
    let Some(offset) = first_plain_byte(section) else {
        return section.relocations.push(dependency);
    };
    let nothing = dependency.formula.combine(Operator::Multiply, Formula::number(0));
    match section.relocations.iter_mut().find(|it| matches!(it.width, Width::Byte | Width::Word)) {
        Some(carrier) => carrier.formula = carrier.formula.clone().combine(Operator::Add, nothing),
        None => {
            let byte = Formula::number(section.bytes[offset].into());
            let formula = byte.combine(Operator::Add, nothing);
            section.relocations.push(Relocation::new(offset, Width::Byte, formula));
        }
    }
}

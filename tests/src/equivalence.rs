//! Whether two outputs are the same to whoever reads them.
//!
//! Objects may differ in what no linker can see: the order of symbols and relocations, the
//! spelling of an expression, and the numbers of local scopes. An S-record file's first line names
//! the tool that wrote it.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use asm6809_isa::output::object::{self, Object, ObjectSymbol, Section, SectionKind, archive};
use asm6809_isa::program::formula::{Leaf, Reference, Relocation};

pub fn is_linkable(bytes: &[u8]) -> bool {
    bytes.starts_with(object::MAGIC) || bytes.starts_with(archive::MAGIC)
}

/// Describes the first difference between two outputs, if they are not equivalent.
pub fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    if expected == actual {
        return None;
    }
    let (expected, actual) = (facts(expected), facts(actual));
    let at =
        (0..expected.len().max(actual.len())).find(|&at| expected.get(at) != actual.get(at))?;
    let [expected, actual] =
        [&expected, &actual].map(|facts| facts.get(at).map_or("the end", String::as_str));
    Some(format!("expected {expected}, found {actual}"))
}

fn facts(bytes: &[u8]) -> Vec<String> {
    if let Ok(object) = object::read(bytes) {
        return object
            .sections
            .iter()
            .flat_map(|section| section_facts(section, &object))
            .collect();
    }
    if let Ok(members) = archive::read(bytes) {
        let member = |it: &archive::Member| {
            [vec![format!("the member {}", it.name)], facts(&it.bytes)].concat()
        };
        return members.iter().flat_map(member).collect();
    }
    let header = bytes.iter().position(|&byte| byte == b'\n').filter(|_| bytes.starts_with(b"S0"));
    rows(&bytes[header.unwrap_or(0)..]).collect()
}

fn rows(bytes: &[u8]) -> impl Iterator<Item = String> {
    bytes.chunks(16).enumerate().map(|(row, bytes)| format!("{bytes:02X?} at {:#x}", 16 * row))
}

fn section_facts(section: &Section, object: &Object) -> Vec<String> {
    let mut bytes = section.bytes.clone();
    section.relocations.iter().for_each(|it| it.width.store(0, &mut bytes, it.offset));
    let exports = section.exports.iter().map(|ObjectSymbol { name, offset, .. }| {
        let count = section.exports.iter().filter(|it| it.name == *name).count();
        format!("{count} of the export {name} at {offset}")
    });
    let locals =
        section.locals.iter().filter(|it| !it.name.as_bytes().starts_with(b"\x02")).map(|it| {
            let unscoped = it.name.as_bytes().split(|&byte| byte == 1).next().unwrap_or_default();
            format!("the local {} at {}", unscoped.escape_ascii(), it.offset)
        });
    let relocations = section.relocations.iter().map(|it| relocation_fact(it, section, object));
    let unordered: BTreeSet<String> = exports.chain(locals).chain(relocations).collect();
    let heading =
        format!("the {:?} section {} of {} bytes", section.kind, section.name, section.size);
    [heading].into_iter().chain(rows(&bytes)).chain(unordered).collect()
}

/// What a relocation would write, under several made-up layouts.
fn relocation_fact(relocation: &Relocation, home: &Section, object: &Object) -> String {
    let values = [0, 1, 2, 3].map(|layout| {
        let address = |key: (&str, &[u8])| {
            let mut hasher = DefaultHasher::new();
            (layout, key).hash(&mut hasher);
            (hasher.finish() % 0x7000) as i32
        };
        let base = |it: &Section| {
            if it.kind == SectionKind::Constant {
                0
            } else {
                address(("section", it.name.as_bytes()))
            }
        };
        let leaf = |operand| match operand {
            Leaf::Number(number) => Ok(number),
            Leaf::Reference(Reference::Import(name)) => Ok(address(("import", name.as_bytes()))),
            Leaf::Reference(Reference::Local(name)) => {
                let within = |it: &Section| {
                    Some(base(it) + i32::from(it.locals.iter().find(|it| it.name == *name)?.offset))
                };
                [home].into_iter().chain(&object.sections).find_map(within).ok_or("a missing local")
            }
            Leaf::Reference(_) => Ok(base(home)),
        };
        let value = relocation
            .formula
            .compute(leaf, |operator, left, right| Ok(operator.apply(left, right).unwrap_or(0)));
        value.map(|value| value & ((1 << (8 * relocation.width.bytes())) - 1))
    });
    let imports = relocation.formula.references().filter(|it| matches!(it, Reference::Import(_)));
    let imports: BTreeSet<String> = imports.map(|it| format!("{it:?}")).collect();
    format!(
        "a {:?} relocation at {} to {values:?} with {imports:?}",
        relocation.width, relocation.offset
    )
}

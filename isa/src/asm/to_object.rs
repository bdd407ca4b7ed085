//! Builds an object from the encoded lines.

use std::collections::HashSet;

use super::encode::{EncodedProgram, address};
use super::mistake::{Mistake, Mistakes};
use super::options::Options;
use super::program::{Dependency, Export, Program};
use super::statement::{Count, Statement};
use super::symbol::{Definition, Scope, SymbolKind};
use super::to_lines::add_line;
use super::unresolved::Explainer;
use super::value::{SectionId, UnknownValue, ValueGraph};
use crate::base::diagnostic::Lint;
use crate::base::name::{Name, Quoted};
use crate::output::object::{Object, ObjectSymbol, Section, SectionKind, base_symbol};
use crate::program::formula::{Formula, Reference, Relocation, Width};

pub fn to_object(
    program: &mut Program,
    code: &EncodedProgram,
    options: &Options,
    mistakes: &mut Mistakes,
) -> Object {
    let mut sections: Vec<Section> = (program.contents.sections.iter())
        .map(|section| Section {
            name: section.name.clone(),
            kind: section.kind,
            ..Section::default()
        })
        .collect();
    add_bytes(&mut sections, program, code, options, mistakes);
    add_relocations(&mut sections, program, code);
    add_locals(&mut sections, program);
    if options.debug_info {
        add_alignments(&mut sections, program);
    }
    add_exports(&mut sections, program, options, mistakes);
    // LWASM writes the sections in reverse, and their order decides how a wildcard in a link script
    // places them.
    sections.reverse();
    Object { sections }
}

fn add_bytes(
    sections: &mut [Section],
    program: &mut Program,
    code: &EncodedProgram,
    options: &Options,
    mistakes: &mut Mistakes,
) {
    let mut overfull = vec![false; sections.len()];
    for (line_index, &start) in code.starts.iter().enumerate() {
        let line = &program.contents.lines[line_index];
        let Some(index) = line.section.map(SectionId::index) else { continue };
        let section = &mut sections[index];
        if section.kind == SectionKind::Constant || overfull[index] {
            continue;
        }
        let Ok(size) = u16::try_from(u32::from(section.size) + line.length) else {
            let message = format!("the section `{}` grows past 65,535 bytes here", section.name);
            mistakes.report(line.place, Mistake::error(line.operand, message));
            overfull[index] = true;
            continue;
        };
        match start {
            Some(start) => {
                section
                    .bytes
                    .extend_from_slice(&code.bytes[start as usize..][..line.length as usize]);
            }
            None if section.kind == SectionKind::Ordinary => section.bytes.resize(size.into(), 0),
            None => {}
        }
        if options.debug_info {
            let (lines, address) = (&mut section.lines, section.size.into());
            add_line(lines, program, line_index, address, start.is_some(), options);
        }
        section.size = size;
    }
}

fn add_alignments(sections: &mut [Section], program: &mut Program) {
    const MOST_KEPT: usize = 16;
    for line in &program.contents.lines {
        if let Statement::Fill { count: Count::Align(multiple), .. }
        | Statement::Reserve(Count::Align(multiple)) = line.statement
            && let (Some(id), Some(multiple @ 2..)) =
                (line.section, program.values.number(multiple))
        {
            let alignments = &mut sections[id.index()].alignments;
            if alignments.len() < MOST_KEPT && alignments.iter().all(|it| it.0 != multiple) {
                alignments.push((multiple, program.texts.locate(line.place, line.operand)));
            }
        }
    }
}

fn add_relocations(sections: &mut [Section], program: &mut Program, code: &EncodedProgram) {
    for (index, relocation) in &code.relocations {
        let line = &program.contents.lines[*index];
        if let (Some(id), Some(start)) = (line.section, code.starts[*index]) {
            let address = address(line, &mut program.values).unwrap_or_default();
            let offset = address.plus(relocation.offset - start as usize).offset as usize;
            sections[id.index()].relocations.push(Relocation { offset, ..relocation.clone() });
        }
    }
    for &Dependency { section: id, place, span } in &program.contents.dependencies {
        let name = Name::new(span.of(program.texts.line(place)));
        let relocation =
            Relocation::new(0, Width::Zero, Formula::reference(Reference::Import(name)));
        let site = Some(Box::new(program.texts.locate(place, span)));
        sections[id.index()].relocations.push(Relocation { site, ..relocation });
    }
    // LWASM writes the relocations in reverse, and their order decides that of constant sections in
    // a link map.
    sections.iter_mut().for_each(|section| section.relocations.reverse());
}

/// A symbol as a section and an offset into it. A plain number belongs to the section in which it
/// is defined.
fn section_and_offset(
    definition: &Definition,
    values: &mut ValueGraph,
) -> Option<(SectionId, i32)> {
    match values.offset_and_base(definition.value)? {
        (offset, Some(UnknownValue::Base(section))) => Some((section, offset)),
        (number, None) => Some((definition.section?, number)),
        _ => None,
    }
}

fn add_locals(sections: &mut [Section], program: &mut Program) {
    for section in sections.iter_mut().filter(|section| section.kind != SectionKind::Constant) {
        section.locals.push(ObjectSymbol::new(base_symbol(&section.name), 0));
    }
    let Program { symbols, values, .. } = program;
    let mut locals: Vec<_> = (symbols.definitions())
        .filter(|(_, definition)| {
            definition.section.is_some() && definition.kind != SymbolKind::Variable
        })
        .collect();
    locals.sort_by(|left, right| symbols.listing_order(left.0, right.0));
    for (id, definition) in locals {
        let Some((section, offset)) = section_and_offset(&definition, values) else { continue };
        if Some(section) == definition.section {
            let name = match symbols.get(id).scope {
                Scope::GLOBAL => Name::new(symbols.name(id)),
                Scope(scope) => {
                    Name::new([symbols.name(id), format!("\x01{scope}").as_bytes()].concat())
                }
            };
            sections[section.index()].locals.push(ObjectSymbol::new(name, offset as u16));
        }
    }
}

fn add_exports(
    sections: &mut [Section],
    program: &mut Program,
    options: &Options,
    mistakes: &mut Mistakes,
) {
    let Program { symbols, values, contents, texts } = program;
    let mut exported = HashSet::new();
    for &Export { symbol, place, span, by_name, may_import } in contents.exports.iter().rev() {
        let name = symbols.name(symbol);
        let (source_is_hidden, suggests) =
            (mistakes.hides_source() && mistakes.has_errors(), mistakes.are_few());
        let explainer = Explainer { symbols, options, source_is_hidden, suggests };
        let Some(definition) = symbols.resolve(symbol) else {
            if !may_import && !source_is_hidden {
                mistakes.report(place, explainer.undefined_export(symbol, span));
            }
            continue;
        };
        let is_outside = definition.section.is_none() && definition.kind != SymbolKind::Label;
        let mistake = match section_and_offset(&definition, values).filter(|_| !is_outside) {
            Some((id, offset)) => {
                let section = &mut sections[id.index()];
                let site = options.debug_info.then(|| Box::new(texts.locate(place, span)));
                section.exports.push(ObjectSymbol {
                    site,
                    ..ObjectSymbol::new(Name::new(name), offset as u16)
                });
                let is_number = values.number(definition.value).is_some();
                let is_new = exported.insert(name);
                (is_new && is_number && section.kind != SectionKind::Constant).then(|| {
                    let message = format!(
                        "the linker will add the address of `{}` to the number `{}`",
                        section.name,
                        Quoted(name)
                    );
                    Mistake::warning(Lint::ConstantExport, span, message)
                        .with_help(IN_CONSTANT_SECTION)
                })
            }
            None if definition.section.is_none() => {
                let message = format!("`{}` is defined outside every section", Quoted(name));
                Some(Mistake::error(span, message).with_help(IN_CONSTANT_SECTION))
            }
            None => explainer.explain(values, definition.value, "an export", span),
        };
        if let (Some(mistake), true) = (mistake, by_name) {
            mistakes.report(place, mistake.with_related("it is defined", definition.place));
        }
    }
}

const IN_CONSTANT_SECTION: &str = "to export a number, define it in a `section name,constant`";

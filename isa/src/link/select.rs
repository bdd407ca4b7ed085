//! Symbol resolution: which objects are linked, and which export each import refers to.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::inputs::{InputObject, LinkInputs, Wanted};
use super::script::{EntryPoint, Script};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::base::name::Name;
use crate::output::object::{Object, ObjectSymbol, Section, SectionKind};
use crate::program::formula::Reference;

/// One object's part of a section.
#[derive(Clone, Copy, PartialEq)]
pub struct PartId {
    pub input: usize,
    pub section: usize,
}

/// Where a symbol is defined: at an offset into a part.
#[derive(Clone, Copy)]
pub struct PartOffset {
    pub part: PartId,
    pub offset: u16,
}

pub struct Selection<'a> {
    pub inputs: &'a [InputObject],
    parts: Vec<(PartId, &'a Section)>,
    /// The exports of all the inputs, linked or not. Exports with the same name are in link order.
    exports: HashMap<Name, Vec<PartOffset>>,
    imported: HashSet<Name>,
    /// The constant sections that an import refers to.
    pub used_constants: Vec<PartId>,
}

impl<'a> Selection<'a> {
    pub fn new(inputs: &'a LinkInputs, script: &Script) -> Self {
        let inputs = &inputs.objects[..];
        let mut selection = Self {
            inputs,
            parts: Vec::new(),
            exports: HashMap::new(),
            imported: HashSet::new(),
            used_constants: Vec::new(),
        };
        for (part, section) in parts_of(inputs) {
            for symbol in &section.exports {
                let definition = PartOffset { part, offset: symbol.offset };
                selection.exports.entry(symbol.name.clone()).or_default().push(definition);
            }
        }
        let mut included = inputs.iter().map(|it| it.wanted == Wanted::Always).collect::<Vec<_>>();
        selection.pull_in_library_members(&mut included, script);
        selection.parts = parts_of(inputs).filter(|(part, _)| included[part.input]).collect();
        selection
    }

    /// Includes each library member that something already included needs.
    fn pull_in_library_members(&mut self, included: &mut [bool], script: &Script) {
        let sections = parts_of(self.inputs).filter(|(part, _)| included[part.input]);
        let synthetic = synthetic_names(sections.map(|(_, section)| section), script);
        if let Some(EntryPoint::Symbol(name)) = &script.entry
            && let Some(definition) = self.export(name, None)
        {
            included[definition.part.input] = true;
        }
        let mut queue = (0..included.len()).rev().filter(|&it| included[it]).collect::<Vec<_>>();
        let mut is_used =
            self.inputs.iter().map(|it| vec![false; it.object.sections.len()]).collect::<Vec<_>>();
        while let Some(input) = queue.pop() {
            for name in imports(&self.inputs[input].object) {
                let found = self.export(name, Some(input)).filter(|_| !synthetic.contains(name));
                let Some(PartOffset { part, .. }) = found else { continue };
                self.imported.insert(name.clone());
                if !std::mem::replace(&mut included[part.input], true) {
                    queue.push(part.input);
                }
                if self.section(part).kind == SectionKind::Constant
                    && !std::mem::replace(&mut is_used[part.input][part.section], true)
                {
                    self.used_constants.push(part);
                }
            }
        }
    }

    /// The name of the part's object, as messages show it.
    pub fn owner(&self, part: PartId) -> &'a str {
        &self.inputs[part.input].path
    }

    pub fn section(&self, part: PartId) -> &'a Section {
        &self.inputs[part.input].object.sections[part.section]
    }

    /// The sections of the included objects, in link order.
    pub fn parts(&self) -> &[(PartId, &'a Section)] {
        &self.parts
    }

    /// The names of the exports of all the inputs, linked or not, in link order.
    pub fn export_names(&self) -> impl Iterator<Item = &Name> {
        parts_of(self.inputs).flat_map(|(_, section)| &section.exports).map(|export| &export.name)
    }

    /// The export that `input` means by `name`: its own, one in its archive, or else the first.
    pub fn export(&self, name: &Name, input: Option<usize>) -> Option<PartOffset> {
        let candidates = self.exports.get(name)?;
        let first_among = |range: &Range<usize>| {
            let first = candidates.partition_point(|it| it.part.input < range.start);
            candidates.get(first).filter(|it| range.contains(&it.part.input))
        };
        let nearest = input.and_then(|input| {
            first_among(&(input..input + 1))
                .or_else(|| self.inputs[input].archives.iter().find_map(first_among))
        });
        nearest.or(candidates.first()).copied()
    }

    /// Warns of names that two objects export. A library's private names often collide harmlessly,
    /// so its exports count only if they are imported.
    pub fn duplicate_exports(&self, lints: Lints) -> Diagnostics {
        let mut warnings = Diagnostics::default();
        let mut first_seen: HashMap<&Name, (PartId, &ObjectSymbol)> = HashMap::new();
        for &(part, section) in self.parts() {
            for symbol in section.distinct_exports() {
                let (first_part, first) = *first_seen.entry(&symbol.name).or_insert((part, symbol));
                let (winner, loser) = (&self.inputs[first_part.input], &self.inputs[part.input]);
                let is_same_number = first.offset == symbol.offset
                    && section.kind == SectionKind::Constant
                    && self.section(first_part).kind == SectionKind::Constant;
                let matters = self.imported.contains(&symbol.name)
                    || (winner.wanted == Wanted::Always && loser.wanted == Wanted::Always);
                if first_part.input != part.input && matters && !is_same_number {
                    let message = format!(
                        "`{}` is exported by both `{}` and `{}`",
                        symbol.name, winner.path, loser.path
                    );
                    let mut warning = Diagnostic::warning(Lint::DuplicateExport, message)
                        .at(symbol.site.as_deref().cloned());
                    if let Some(site) = first.site.as_deref() {
                        warning = warning.with_note("the first is", Some(site.clone()));
                    }
                    warnings
                        .warn(lints, warning.with_help("other objects get the first".to_owned()));
                }
            }
        }
        warnings
    }
}

/// The sections of all the inputs, linked or not, in link order.
fn parts_of(inputs: &[InputObject]) -> impl Iterator<Item = (PartId, &Section)> {
    inputs.iter().enumerate().flat_map(|(input, InputObject { object, .. })| {
        let sections = object.sections.iter().enumerate();
        sections.map(move |(section, contents)| (PartId { input, section }, contents))
    })
}

/// The names of the symbols that the script may define for these sections.
fn synthetic_names<'a>(
    sections: impl Iterator<Item = &'a Section>,
    script: &Script,
) -> HashSet<Name> {
    let templates = [&script.base_symbols, &script.length_symbols, &script.bank_symbols];
    sections
        .flat_map(|section| templates.into_iter().flatten().map(|it| it.apply(&section.name)))
        .collect()
}

fn imports(object: &Object) -> impl Iterator<Item = &Name> {
    let relocations = object.sections.iter().flat_map(|section| &section.relocations);
    relocations.flat_map(|it| it.formula.references()).filter_map(|reference| match reference {
        Reference::Import(name) => Some(name),
        _ => None,
    })
}

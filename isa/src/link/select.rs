//! Which objects take part, and which export each import means.

use super::inputs::{Inputs, Member, Wanted};
use super::script::{EntryPoint, Script};
use crate::diagnostic::{Diagnostic, Diagnostics, Lint, Lints};
use crate::formula::Reference;
use crate::list::{CollectVec, MapPair};
use crate::name::Name;
use crate::object::{Section, SectionKind, Symbol};
use crate::table::{NameSet, Table};

/// One object's part of a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartId {
    pub member: usize,
    pub section: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub part: PartId,
    pub offset: u16,
}

pub struct Selection<'a> {
    pub members: &'a [Member],
    included: Vec<bool>,
    /// Every export on offer, in link order.
    exports: Table<Vec<Definition>>,
    imported: NameSet,
    /// The constant sections that an import refers to.
    pub used_constants: Vec<PartId>,
}

impl<'a> Selection<'a> {
    pub fn new(inputs: &'a Inputs, script: &Script) -> Self {
        let members = &inputs.members[..];
        let mut selection = Self {
            members,
            included: members.iter().map(|member| member.wanted == Wanted::Always).collect_vec(),
            exports: Table::default(),
            imported: NameSet::default(),
            used_constants: Vec::new(),
        };
        for (part, section) in (0..members.len()).flat_map(|member| parts_of(members, member)) {
            for symbol in &section.exports {
                let definition = Definition { part, offset: symbol.offset };
                selection.exports.entry(&symbol.name, Vec::new()).push(definition);
            }
        }
        selection.pull_members(script);
        selection
    }

    /// Includes each library member that something already included needs.
    fn pull_members(&mut self, script: &Script) {
        let templates = || {
            [&script.base_symbols, &script.length_symbols, &script.bank_symbols]
                .into_iter()
                .flatten()
        };
        let mut synthetic = NameSet::default();
        for (_, section) in self.parts() {
            templates().for_each(|it| synthetic.set(&it.apply(&section.name), ()));
        }
        if let Some(EntryPoint::Symbol(name)) = &script.entry
            && let Some(definition) = self.export(name, None)
        {
            self.included[definition.part.member] = true;
        }
        let mut queue: Vec<usize> =
            (0..self.members.len()).filter(|&it| self.included[it]).rev().collect_vec();
        let mut is_used =
            self.members.iter().map(|it| vec![false; it.object.sections.len()]).collect_vec();
        while let Some(member) = queue.pop() {
            let relocations =
                parts_of(self.members, member).flat_map(|(_, section)| &section.relocations);
            for reference in relocations.flat_map(|relocation| relocation.formula.references()) {
                let Reference::Import(name) = reference else { continue };
                let found = self.export(name, Some(member)).filter(|_| !synthetic.contains(name));
                let Some(Definition { part, .. }) = found else { continue };
                self.imported.insert(name);
                if !std::mem::replace(&mut self.included[part.member], true) {
                    queue.push(part.member);
                }
                if self.section(part).kind == SectionKind::Constant
                    && !std::mem::replace(&mut is_used[part.member][part.section], true)
                {
                    self.used_constants.push(part);
                }
            }
        }
    }

    pub fn section(&self, part: PartId) -> &'a Section {
        &self.members[part.member].object.sections[part.section]
    }

    /// The sections of the included objects, in link order.
    pub fn parts(&self) -> impl Iterator<Item = (PartId, &'a Section)> {
        let included = (0..self.members.len()).filter(|&member| self.included[member]);
        included.flat_map(|member| parts_of(self.members, member))
    }

    pub fn export_names(&self) -> impl Iterator<Item = &'a Name> {
        self.members
            .iter()
            .flat_map(|it| &it.object.sections)
            .flat_map(|it| &it.exports)
            .map(|it| &it.name)
    }

    /// The export that `member` means by `name`: its own, one in its archive, or else the first.
    pub fn export(&self, name: &Name, member: Option<usize>) -> Option<Definition> {
        let candidates = self.exports.get(name.as_bytes())?;
        let own = member.map(|member| member..member + 1);
        let archives =
            member.into_iter().flat_map(|member| self.members[member].archives.iter().cloned());
        let nearest = own.into_iter().chain(archives).find_map(|range| {
            let first = candidates.partition_point(|it| it.part.member < range.start);
            candidates.get(first).filter(|it| range.contains(&it.part.member))
        });
        nearest.or(candidates.first()).copied()
    }

    /// A library's private names often collide harmlessly, so its exports count only if imported.
    pub fn duplicate_exports(&self, lints: Lints) -> Diagnostics {
        let mut warnings = Diagnostics::default();
        let mut first_seen: Table<(PartId, &Symbol)> = Table::default();
        for (part, section) in self.parts() {
            for symbol in section.distinct_exports() {
                let (first_part, first) = *first_seen.entry(&symbol.name, (part, symbol));
                let [winner, loser] =
                    [first_part, part].map_pair(|part| &self.members[part.member]);
                let is_same_number = first.offset == symbol.offset
                    && [section, self.section(first_part)]
                        .iter()
                        .all(|it| it.kind == SectionKind::Constant);
                let matters = self.imported.contains(&symbol.name)
                    || [winner, loser].iter().all(|member| member.wanted == Wanted::Always);
                if first_part.member != part.member && matters && !is_same_number {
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

fn parts_of(members: &[Member], member: usize) -> impl Iterator<Item = (PartId, &Section)> {
    let sections = members[member].object.sections.iter().enumerate();
    sections.map(move |(section, contents)| (PartId { member, section }, contents))
}

//! The sections of an object.

use std::collections::HashMap;

use super::counter::Counter;
use crate::asm::program::{Dependency, SourceSection};
use crate::asm::text::SourcePlace;
use crate::asm::value::{LazyValue, SectionId, UnknownValue, ValueGraph};
use crate::base::name::Name;
use crate::output::object::SectionKind;

#[derive(Default)]
pub struct Sections {
    /// The sections, in order of first appearance.
    list: Vec<SourceSection>,
    ids: HashMap<Name, SectionId>,
    current: Option<SectionId>,
    dependencies: Vec<Dependency>,
}

impl Sections {
    pub fn current(&self) -> Option<SectionId> {
        self.current
    }

    pub fn current_kind(&self) -> Option<SectionKind> {
        self.current.map(|id| self.get(id).kind)
    }

    pub fn get(&self, id: SectionId) -> &SourceSection {
        &self.list[id.index()]
    }

    pub fn find(&self, name: &Name) -> Option<SectionId> {
        self.ids.get(name).copied()
    }

    pub fn add(
        &mut self,
        name: Name,
        kind: SectionKind,
        place: SourcePlace,
        values: &mut ValueGraph,
    ) -> SectionId {
        let id = SectionId::new(self.list.len());
        self.ids.insert(name.clone(), id);
        self.list.push(SourceSection {
            name,
            kind,
            place,
            end: values.unknown(UnknownValue::Base(id)),
        });
        id
    }

    /// A constant section starts from zero each time. Any other goes on where it left off.
    pub fn enter(&mut self, id: SectionId, counter: &mut Counter) {
        self.leave(counter);
        let section = self.get(id);
        if section.kind != SectionKind::Constant {
            counter.restart(section.end);
        }
        self.current = Some(id);
    }

    pub fn leave(&mut self, counter: &mut Counter) {
        if let Some(id) = self.current.take() {
            self.list[id.index()].end = counter.load();
        }
        counter.restart(LazyValue::ZERO);
    }

    pub fn add_dependency(&mut self, dependency: Dependency) {
        self.dependencies.push(dependency);
    }

    pub fn finish(self) -> (Vec<SourceSection>, Vec<Dependency>) {
        (self.list, self.dependencies)
    }
}

//! The traversal itself. It takes the surest evidence first, so that a guess cannot displace it.

use std::collections::{BTreeSet, VecDeque};
use std::vec;
use std::vec::Vec;

use asm6809_isa::cpu::{Instruction, Operation, Vector};
use asm6809_isa::output::format::read::Segment;

use super::chart::{Chart, Role};
use super::exits::{destination, is_call};
use super::plausible::Judge;
use super::pointers::{self, Lead};
use super::tables::{self, Pointer};
use super::{Starts, calls, data};
use crate::disassembly::memory::Memory;

const VECTORS: [Vector; 8] = {
    use Vector::*;
    [Reset, Nmi, Swi, Irq, Firq, Swi2, Swi3, Trap]
};

/// Counts by which two traversals of one program are compared.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub software_interrupts: usize,
    /// The places where the flow ran into something that is not code.
    pub dead_ends: usize,
}

pub struct Traversal<'a> {
    memory: &'a Memory,
    /// How many bytes of arguments follow a software interrupt.
    swi_bytes: u16,
    chart: Chart,
    /// Addresses that are certainly code, and have yet to be decoded.
    pending: Vec<u16>,
    /// Calls after which the flow has yet to go on.
    calls: VecDeque<Instruction>,
    /// Leads that have yet to be judged, with the surest first.
    leads: BTreeSet<Lead>,
    tally: Tally,
}

impl<'a> Traversal<'a> {
    pub fn new(memory: &'a Memory, swi_bytes: u16) -> Self {
        Self {
            memory,
            swi_bytes,
            chart: Chart::default(),
            pending: Vec::new(),
            calls: VecDeque::new(),
            leads: BTreeSet::new(),
            tally: Tally::default(),
        }
    }

    pub fn run(mut self, starts: &Starts<'_>) -> (Chart, Tally) {
        self.enter_each(starts.entries.iter().copied());
        self.follow_vectors(starts.vectors_end);
        self.follow();
        for segment in starts.segments {
            self.follow_hook(segment);
        }
        if self.chart.code_size() == 0 {
            self.follow_first_code(starts.segments);
        }
        self.follow_apparent_tables();
        data::find_words(self.memory, &mut self.chart);
        (self.chart, self.tally)
    }

    fn judge(&self) -> Judge<'_> {
        Judge { memory: self.memory, chart: &self.chart }
    }

    fn enter(&mut self, address: u16) {
        if self.memory.has(address) {
            self.chart.add_leader(address);
            self.pending.push(address);
        }
    }

    fn enter_each(&mut self, addresses: impl IntoIterator<Item = u16>) {
        for address in addresses {
            self.enter(address);
        }
    }

    fn enter_table(&mut self, pointers: Vec<Pointer>) {
        for Pointer { address, target } in pointers {
            self.chart.add_word(address, Role::Pointer);
            self.enter_each(target);
        }
    }

    fn follow_vectors(&mut self, last_byte: u16) {
        for vector in VECTORS {
            let address = last_byte.wrapping_sub(0xFFFF - vector.address());
            let Some(target) = self.memory.word(address) else { break };
            // A ROM may have code in place of the vectors that it has no use for.
            if !self.chart.is_free(address, 2) {
                continue;
            }
            self.chart.add_word(address, Role::Vector(vector));
            match vector {
                Vector::Reset => self.enter(target),
                // A 6809 never takes this one, and an unused vector is often zero.
                _ if vector == Vector::Trap || target == 0 => self.examine(Lead::Stored(target)),
                _ => self.examine(Lead::Routine(target)),
            }
            self.follow();
        }
    }

    /// Follows a segment that starts the program as it loads. It puts a jump in one of the system's
    /// hooks, or an address in a hook or on the stack.
    fn follow_hook(&mut self, segment: &Segment<'_>) {
        let table = tables::pointer_table(self.judge(), segment.address, segment.bytes.len() / 2);
        let is_in_system = !(0x0400..0xFE00).contains(&segment.address);
        let first = self.memory.instruction(segment.address);
        if table.len() * 2 == segment.bytes.len() {
            self.enter_table(table);
        } else if is_in_system && first.as_ref().and_then(destination).is_some() {
            self.leads.insert(Lead::BranchTable(segment.address));
        }
        self.follow();
    }

    /// Starts a program that does not say where to start at the first segment that could be code.
    fn follow_first_code(&mut self, segments: &[Segment<'_>]) {
        let judge = self.judge();
        let is_code = |segment: &&Segment<'_>| {
            let first = self.memory.instruction(segment.address);
            // A few bytes on their own are a setting for the system or the hardware.
            first.is_some()
                && (segment.bytes.len() > 8 || segments.len() == 1)
                && judge.can_run(segment.address)
                && tables::apparent_pointer_table(judge, segment.address).is_empty()
        };
        if let Some(segment) = segments.iter().find(is_code) {
            self.enter(segment.address);
            self.follow();
        }
    }

    fn follow_apparent_tables(&mut self) {
        for address in self.memory.addresses() {
            self.enter_table(tables::apparent_pointer_table(self.judge(), address));
            self.enter_each(tables::apparent_branch_table(self.judge(), address));
            self.follow();
        }
    }

    /// Goes on until nothing is left to follow.
    fn follow(&mut self) {
        loop {
            if let Some(address) = self.pending.pop() {
                self.visit(address);
            } else if let Some(call) = self.calls.pop_front() {
                self.resume_after(&call);
            } else if let Some(lead) = self.leads.pop_first() {
                self.examine(lead);
            } else {
                return;
            }
        }
    }

    fn visit(&mut self, address: u16) {
        let is_open = matches!(self.chart.role(address), None | Some(Role::Operand));
        if !is_open || !self.memory.has(address) {
            return;
        }
        let instruction = self.memory.instruction(address);
        let Some(instruction) = instruction.filter(|_| !self.memory.is_blank(address)) else {
            self.tally.dead_ends += 1;
            return;
        };
        self.chart.add_instruction(&instruction);
        self.leads.extend(pointers::lead_of_load(self.memory, &instruction));
        self.leads.extend(pointers::lead_of_jump(&instruction));
        if let Some(target) = destination(&instruction) {
            self.enter(target);
        }
        if is_call(&instruction) {
            self.calls.push_back(instruction);
        } else if instruction.falls_through() {
            self.pending.push(instruction.code.end());
        }
    }

    fn resume_after(&mut self, call: &Instruction) {
        if let Operation::SoftwareInterrupt(_) = call.row.operation {
            self.tally.software_interrupts += 1;
        }
        match calls::inline_bytes(self.judge(), call, self.swi_bytes) {
            Some(length) => {
                self.chart.add_data(call.code.end(), length.into());
                self.pending.push(call.code.end().wrapping_add(length));
            }
            None => self.tally.dead_ends += 1,
        }
    }

    fn examine(&mut self, lead: Lead) {
        let judge = self.judge();
        match lead {
            Lead::Routine(address) if judge.can_run(address) => self.enter(address),
            // A table of pointers often reads as instructions too. It is found later.
            Lead::Stored(address) | Lead::Passed(address)
                if !tables::apparent_pointer_table(judge, address).is_empty() => {}
            Lead::Stored(address) if judge.routine_size(address).is_some() => self.enter(address),
            Lead::Passed(address) if judge.is_long_routine(address) => self.enter(address),
            Lead::Routine(_) | Lead::Stored(_) | Lead::Passed(_) => {}
            Lead::Pointer(address) => {
                // A pointer in RAM is often zero until the program sets it.
                let is_code = |&it: &u16| it != 0 && self.memory.has(it) && judge.can_run(it);
                if let target @ Some(_) = self.memory.word(address).filter(is_code) {
                    self.enter_table(vec![Pointer { address, target }]);
                }
            }
            Lead::BranchTable(start) => self.enter_each(tables::branch_table(judge, start)),
            Lead::PointerTable(start) => {
                self.enter_table(tables::pointer_table(judge, start, tables::LONGEST))
            }
        }
    }
}

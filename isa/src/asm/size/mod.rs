//! Decides how long each line is: the choice of operand sizes, known as relaxation.
//!
//! A line whose length cannot be told as it is read becomes a *gap*: the address after it is an
//! unknown, which is bound once the length is decided. The aim is LWASM's choice of sizes, which
//! is not always the shortest. `docs/language.md` gives the rules.

mod bounds;
mod rules;

pub use rules::{count_bytes, needed_size};

use self::bounds::{LengthRange, Tracks};
use super::pragma::Pragma;
use super::statement::{Line, OperandSize, ParsedOperand, Statement};
use super::value::{GapId, LazyValue, UnknownValue, ValueGraph};
use crate::base::limits;
use crate::cpu::Shape;

const ROUNDS_IN_SOURCE_ORDER: usize = 8;
const RETRIES: usize = 1 << 21;
const RETRIES_PER_GAP: usize = 128;
const EARLY_TRIES: usize = 1 << 18;

/// How much room to allow for a reservation or an LEA whose length is undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SizePolicy {
    /// Allow no room, as LWASM does. That can give direct addressing to an address that ends up
    /// outside the direct page.
    LikeLwasm,
    /// Allow as much room as the line may take.
    WorstCase,
}

struct Gap {
    line: usize,
    /// The unknown that stands for the address after the line.
    end: LazyValue,
}

pub struct Sizer {
    policy: SizePolicy,
    gaps: Vec<Gap>,
    /// The gaps that are still undecided, in source order.
    open: Vec<GapId>,
    tracks: Tracks,
    /// How many more failed tries of a gap are allowed before a sweep stops repeating. Contrived
    /// source settles only one gap in each round; once the tries run out, the rest take their
    /// widest form.
    retries: usize,
    /// How many more gaps `sweep_early` may try. Without a bound, its sweeps would take quadratic
    /// time.
    early_tries: usize,
}

impl Sizer {
    pub fn new(policy: SizePolicy) -> Self {
        Self {
            policy,
            gaps: Vec::new(),
            open: Vec::new(),
            tracks: Tracks::default(),
            retries: RETRIES,
            early_tries: EARLY_TRIES,
        }
    }

    /// Whether every line so far has its length.
    pub fn is_settled(&self) -> bool {
        self.open.is_empty()
    }

    /// Sizes the last of `lines` if it can, and returns the address after it.
    pub fn place(&mut self, lines: &mut [Line], values: &mut ValueGraph) -> LazyValue {
        let index = lines.len() - 1;
        let line = &mut lines[index];
        let may_wait = line.pragmas.has(Pragma::NoForwardRefMax);
        if rules::decide(line, None, &self.tracks, values) || (!may_wait && rules::widen(line)) {
            return line.address.plus(line.length as i32);
        }
        let id = GapId(self.gaps.len() as u32);
        let end = values.unknown(UnknownValue::End(id));
        self.tracks.add(line.address, end, self.lengths(line));
        self.gaps.push(Gap { line: index, end });
        self.open.push(id);
        self.retries += RETRIES_PER_GAP;
        end
    }

    fn lengths(&self, line: &Line) -> LengthRange {
        let (least, most, open_ended) = match &line.statement {
            Statement::Instruction(instruction) => {
                let smallest = match instruction.operand {
                    ParsedOperand::Offset(_) => OperandSize::Zero,
                    _ => OperandSize::Bits8,
                };
                let [least, most] =
                    [smallest, OperandSize::Bits16].map(|it| instruction.length(it));
                (least, most, matches!(instruction.row.shape, Shape::Indexed(_)))
            }
            _ => (0, limits::OUTPUT_BYTES as u32, true),
        };
        match (open_ended, self.policy) {
            (true, SizePolicy::LikeLwasm) => LengthRange::between(0, 0, true),
            _ => LengthRange::between(least, most, open_ended),
        }
    }

    /// Tries to decide one gap, and returns whether it did. With `force`, an instruction that the
    /// rules leave open takes its widest form.
    fn try_close(
        &mut self,
        id: GapId,
        force: bool,
        lines: &mut [Line],
        values: &mut ValueGraph,
    ) -> bool {
        let gap = &self.gaps[id.0 as usize];
        let line = &mut lines[gap.line];
        let decided = rules::decide(line, Some(gap.end), &self.tracks, values)
            || (force && rules::widen(line));
        if decided {
            self.close(id, line, values);
        }
        decided
    }

    fn close(&mut self, id: GapId, line: &Line, values: &mut ValueGraph) {
        values.bind(self.gaps[id.0 as usize].end, line.address.plus(line.length as i32));
        self.tracks.settle(id, line.length);
    }

    /// Applies the rules until they decide nothing more.
    pub fn sweep(&mut self, lines: &mut [Line], values: &mut ValueGraph) {
        let mut open = std::mem::take(&mut self.open);
        for round in 0.. {
            let before = open.len();
            open.retain(|&id| !self.try_close(id, false, lines, values));
            self.retries = self.retries.saturating_sub(open.len());
            if open.len() == before || self.retries == 0 {
                break;
            }
            // Source order is LWASM's, and can tip an address at the edge of the direct page. But
            // it settles a chain of forward references by only one link a round.
            if round >= ROUNDS_IN_SOURCE_ORDER {
                open.reverse();
                open.retain(|&id| !self.try_close(id, false, lines, values));
                open.reverse();
            }
        }
        self.open = open;
    }

    /// Sweeps at a numeric condition, as LWASM does. What is decided then, with later symbols still
    /// unknown, can differ from what would be decided at the end.
    pub fn sweep_early(&mut self, lines: &mut [Line], values: &mut ValueGraph) {
        if let Some(left) = self.early_tries.checked_sub(self.open.len()) {
            self.early_tries = left;
            self.sweep(lines, values);
        }
    }

    /// Gives every line a length. A count that stays unknown is taken as zero, for the encoder to
    /// report.
    pub fn finish(mut self, lines: &mut [Line], values: &mut ValueGraph) {
        self.start_pass(values);
        self.sweep(lines, values);
        self.start_pass(values);
        let mut open = std::mem::take(&mut self.open);
        open.retain(|&id| !self.try_close(id, true, lines, values));
        self.open = open;
        self.sweep(lines, values);
        for id in std::mem::take(&mut self.open) {
            if !self.try_close(id, false, lines, values) {
                self.close(id, &lines[self.gaps[id.0 as usize].line], values);
            }
        }
        values.refuel();
    }

    fn start_pass(&mut self, values: &mut ValueGraph) {
        self.retries = RETRIES + RETRIES_PER_GAP * self.gaps.len();
        values.refuel();
    }
}

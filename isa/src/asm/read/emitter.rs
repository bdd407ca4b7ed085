//! Collects the statements, and has each one sized as it is added.

use super::line::CurrentLine;
use crate::asm::encode;
use crate::asm::namespace::Namespace;
use crate::asm::options::Options;
use crate::asm::size::{SizePolicy, Sizer};
use crate::asm::space::counter::Counter;
use crate::asm::statement::{Item, Line, Pool, Statement};
use crate::asm::text::{SourcePlace, Texts};
use crate::asm::value::{LazyValue, OptionalValue, ValueGraph};

/// How many lines are compacted at a time. Most forward references are resolved within so many.
const LINES_IN_A_BATCH: usize = 8192;

pub struct Emitter {
    /// Statements put their lists and their text here before they are emitted.
    pub pool: Pool,
    /// The operand of END.
    pub entry: Option<(SourcePlace, Item)>,
    lines: Vec<Line>,
    sizer: Sizer,
    /// The first line that has had no chance to be compacted.
    batch_start: usize,
}

pub struct Emitted {
    pub lines: Vec<Line>,
    pub pool: Pool,
    pub entry: Option<(SourcePlace, Item)>,
    pub sizer: Sizer,
}

impl Emitter {
    pub fn new(policy: SizePolicy) -> Self {
        Self {
            pool: Pool::default(),
            entry: None,
            lines: Vec::new(),
            sizer: Sizer::new(policy),
            batch_start: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Adds a statement at the location counter, and moves the counter past it.
    #[inline(always)]
    pub fn emit(
        &mut self,
        statement: Statement,
        line: &CurrentLine<'_>,
        counter: &mut Counter,
        values: &mut ValueGraph,
    ) {
        counter.advance_to(self.emit_at(counter.load(), statement, line, values));
    }

    /// Adds a statement at `address`, and returns the address after it.
    pub fn emit_at(
        &mut self,
        address: LazyValue,
        statement: Statement,
        line: &CurrentLine<'_>,
        values: &mut ValueGraph,
    ) -> LazyValue {
        let (operand, context) = (line.operand(), &line.context);
        self.lines.push(Line {
            place: context.place,
            operand: if operand.is_empty() { line.operation } else { operand },
            address,
            phase: if context.here == address {
                OptionalValue::NONE
            } else {
                values.optional(context.here)
            },
            length: 0,
            pragmas: context.pragmas,
            section: context.section,
            statement,
        });
        self.sizer.place(&mut self.lines, values)
    }

    pub fn size_early(&mut self, values: &mut ValueGraph) {
        self.sizer.sweep_early(&mut self.lines, values);
    }

    /// The number that `value` is, if sizing every line that can be sized by now fixes it.
    pub fn number_now(&mut self, value: LazyValue, values: &mut ValueGraph) -> Option<i32> {
        if values.number(value).is_none() {
            self.sizer.sweep(&mut self.lines, values);
        }
        values.number(value)
    }

    pub fn has_full_batch(&self) -> bool {
        self.lines.len() >= self.batch_start + LINES_IN_A_BATCH
    }

    /// Replaces the finished lines of the batch by their bytes, unless a listing, a line table or
    /// an object needs the lines.
    pub fn compact(&mut self, texts: &Texts, names: &mut Namespace, options: &Options) {
        if !options.transcript
            && !options.debug_info
            && !options.makes_object()
            && self.sizer.is_settled()
        {
            let (batch, (symbols, values)) =
                (self.lines.split_off(self.batch_start), names.tables());
            let lookups = encode::Lookups { texts, symbols, sections: &[], options };
            encode::compact(batch, &mut self.lines, &mut self.pool, lookups, values);
        }
        self.batch_start = self.lines.len();
    }

    pub fn finish(self) -> Emitted {
        Emitted { lines: self.lines, pool: self.pool, entry: self.entry, sizer: self.sizer }
    }
}

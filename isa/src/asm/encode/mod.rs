//! The encoder. It turns sized lines into bytes, with relocations for values that are still
//! unknown.

mod builder;
mod compact;
mod data;
mod instruction;
mod placement;
mod resolve;

pub use compact::compact;
pub use resolve::{address, resolve};

use self::builder::CodeBuilder;
use self::placement::PlacementCheck;
use super::mistake::{Mistake, Mistakes};
use super::options::Options;
use super::pragma::Pragma;
use super::program::{Program, SourceSection};
use super::statement::{Item, Line, Pool, Statement};
use super::symbol::SymbolTable;
use super::text::{SourcePlace, Texts};
use crate::base::diagnostic::Lint;
use crate::base::limits;
use crate::output::object::SectionKind;
use crate::program::formula::{Relocation, Resolved};

#[derive(Default)]
pub struct EncodedProgram {
    pub bytes: Vec<u8>,
    /// Where each line starts in `bytes`, or `None` for a line that only takes space.
    pub starts: Vec<Option<u32>>,
    /// The relocations, each with the index of its line. Their offsets are into `bytes`.
    pub relocations: Vec<(usize, Relocation)>,
    pub entry: Option<Resolved>,
    /// Whether the sizer chose a form that the final value does not fit.
    pub has_wrong_size: bool,
}

/// What the encoder reads beside the lines.
#[derive(Clone, Copy)]
pub struct Lookups<'a> {
    pub texts: &'a Texts,
    pub symbols: &'a SymbolTable,
    pub sections: &'a [SourceSection],
    pub options: &'a Options,
}

pub fn encode(program: &mut Program, options: &Options, mistakes: &mut Mistakes) -> EncodedProgram {
    let Program { texts, symbols, values, contents } = program;
    let lookups = Lookups { texts, symbols, sections: &contents.sections, options };
    let (mut out, mut placement) =
        (CodeBuilder::new(lookups, values, mistakes), PlacementCheck::default());
    check_origins(&mut out, &contents.lines);
    // Unoptimised, a slice pattern costs much less for each line than an iterator does.
    let (mut lines, mut total) = (contents.lines.as_slice(), 0);
    while let [line, rest @ ..] = lines {
        total += if makes_bytes(line, lookups.sections) { line.length as usize } else { 0 };
        if total > limits::OUTPUT_BYTES {
            out.report(line, Mistake::error(line.operand, limits::OUTPUT_EXCEEDED));
            break;
        }
        let next = if let [next, ..] = rest { Some(next.place) } else { None };
        encode_line(&mut out, &mut placement, line, next, &contents.pool);
        lines = rest;
    }
    let entry = contents.entry.and_then(|(place, item)| entry(&mut out, place, item));
    EncodedProgram { entry, ..out.finish() }
}

/// Reports each ORG whose address is unknown. Every label after such an ORG is unknown too, so
/// errors about those are suppressed.
fn check_origins(out: &mut CodeBuilder<'_>, lines: &[Line]) {
    for line in lines {
        // In an object, ORG only lays out symbols, and may as well start from an import.
        if matches!(line.statement, Statement::Origin)
            && address(line, out.values).is_none()
            && !out.is_for_linker(line.address)
        {
            out.explain(line.place, line.address, "the origin", line.operand);
            out.expect_missing_names();
        }
    }
}

/// Whether a line counts against the limit on output. Bytes that are encoded and then dropped
/// count, and so does reserved space that an object stores as zeros.
fn makes_bytes(line: &Line, sections: &[SourceSection]) -> bool {
    match (&line.statement, line.section) {
        (Statement::Reserve(_), None) => false,
        (Statement::Reserve(_), Some(id)) => sections[id.index()].kind == SectionKind::Ordinary,
        _ => true,
    }
}

/// Encodes one line, and returns whether it has bytes in the output.
fn encode_line(
    out: &mut CodeBuilder<'_>,
    placement: &mut PlacementCheck,
    line: &Line,
    next: Option<SourcePlace>,
    pool: &Pool,
) -> bool {
    let start = out.mark();
    match &line.statement {
        Statement::Instruction(it) => instruction::encode(out, it, line),
        _ => data::encode(out, line, next, pool),
    }
    let has_bytes = !matches!(line.statement, Statement::Reserve(_))
        && !line.pragmas.has(Pragma::NoOutput)
        && line.length > 0
        && placement.check(out, line, start);
    out.end_line(line, start, has_bytes);
    if has_bytes
        && line.pragmas.has(Pragma::TestMode)
        && let Some(warning) = check_expected_bytes(out.bytes_since(start), line, out.lookups.texts)
    {
        out.report(line, warning);
    }
    has_bytes
}

/// Under `pragma testmode`, a comment `;.8601` gives the bytes that the line must have.
fn check_expected_bytes(bytes: &[u8], line: &Line, texts: &Texts) -> Option<Mistake> {
    let text = texts.line(line.place);
    let comment = &text[text.windows(2).position(|window| window == b";.")? + 2..];
    let digits = comment.iter().position(|byte| !byte.is_ascii_hexdigit()).unwrap_or(comment.len());
    let actual: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    (!comment[..digits].eq_ignore_ascii_case(actual.as_bytes())).then(|| {
        let message = format!("this line assembles to {actual:.64}");
        Mistake::warning(Lint::TestMode, line.operand, message)
    })
}

fn entry(out: &mut CodeBuilder<'_>, place: SourcePlace, item: Item) -> Option<Resolved> {
    let entry = out.resolve(item.value);
    if entry.is_none() && out.lookups.options.format.has_entry() {
        out.explain(place, item.value, "the entry address", item.span);
    }
    entry
}

//! Writing a program whose flow has been followed as a source file.

mod data;
mod frame;
mod labels;
mod statements;

use std::format;
use std::string::String;
use std::vec::Vec;

use asm6809_isa::cpu::Cpu;
use asm6809_isa::output::format::Format;
use asm6809_isa::output::format::read::{Loadable, Segment};

use self::frame::Frame;
use self::labels::Labels;
use self::statements::Statements;
use super::file::line;
use super::flow::{Chart, Judge};
use super::memory::{Memory, addresses_from};

/// Bytes of one segment that lie in order in memory, and that either all stay there or are all
/// replaced by later ones.
#[derive(Clone, Copy)]
struct Span<'a> {
    address: u16,
    bytes: &'a [u8],
    is_kept: bool,
}

pub fn write(file: &Loadable<'_>, memory: &Memory, chart: &Chart) -> String {
    let judge = Judge { memory, chart };
    let segments = Vec::from_iter(file.segments.iter().map(|it| (it, spans(it, memory))));
    let all_spans = segments.iter().flat_map(|(_, spans)| spans.iter().copied());
    let labels = Labels::new(judge, all_spans.filter(|span| span.is_kept));
    let statements = Statements { judge, labels: &labels };

    let mut frame = Frame::new(file);
    let mut text = heading(file, memory, chart);
    for (segment, spans) in segments {
        text += &frame.open(segment);
        for (index, span) in spans.into_iter().enumerate() {
            if index > 0 && span.address == 0 {
                text += &frame.wrap();
            }
            text += &statements.of(span);
        }
        text += &frame.close();
    }
    text + &frame.finish(labels.name(file.entry))
}

fn heading(file: &Loadable<'_>, memory: &Memory, chart: &Chart) -> String {
    let (code, size) = (chart.code_size(), memory.addresses().len());
    let mut text = frame::instructions(file);
    text += &format!("; The flow reaches {code} of {size} bytes. The rest is written as data.\n");
    if file.format != Format::Raw && !memory.has(file.entry) {
        text += &format!("; The file has no byte at its entry, ${:04X}.\n", file.entry);
    }
    text + "\n" + &line("", "pragma", if memory.cpu == Cpu::Mc6809 { "6809" } else { "6309" })
}

fn spans<'a>(segment: &Segment<'a>, memory: &Memory) -> Vec<Span<'a>> {
    let places = addresses_from(segment.address).zip(segment.offset..).take(segment.bytes.len());
    let fates = Vec::from_iter(places.map(|(at, offset)| (at, memory.keeps(offset, at))));
    let mut rest = segment.bytes;
    let groups = fates.chunk_by(|before, after| after.0 != 0 && before.1 == after.1);
    let span = |group: &[(u16, bool)]| {
        let (address, is_kept) = group[0];
        let bytes;
        (bytes, rest) = rest.split_at(group.len());
        Span { address, bytes, is_kept }
    };
    groups.map(span).collect()
}

/// A statement with its address, and perhaps more, in a comment.
fn commented(label: &str, mnemonic: &str, operand: &str, address: u16, remark: &str) -> String {
    line(label, mnemonic, format!("{operand:31} ; {address:04X}  {remark}").trim_end())
}

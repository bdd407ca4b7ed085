//! Seeded programs with reserved space and Rust constants, and statements that call them, look at
//! their memory and lay it out anew.

use std::ops::Range;

use asm6809_isa::base::diagnostic::Level;
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{Inline, Source};
use asm6809_isa::driver::request::{Caller, Request};
use asm6809_isa::program::formula::{ConstantId, ORIGIN_CONSTANT};
use asm6809_isa::program::image::Address;
use fastrand::Rng;

use super::routines::{SHARED, pointer_routines};

/// A pointer with these values has too many for a proof to follow each.
const WIDE: Range<u16> = SHARED.start - 0x140..SHARED.end + 0x140;
/// The values of [`WIDE`] at which a pointer meets the variables, and a few beside them.
const NEAR: Range<u16> = SHARED.start - 3..SHARED.end + 3;

/// The statements keep what they see in this many variables.
const OBSERVATIONS: usize = 5;
const BANKS: &str = "bank 0 4000 400\nsection code\nbank 1 2000 10\nsection one\n\
                     bank 2 2000 10\nsection two\nbank 3 2003 10\nsection three";

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Layout {
    Fixed,
    /// The origin is a Rust constant.
    Movable,
    Banked,
}

#[derive(Debug)]
pub struct Scenario {
    pub layout: Layout,
    /// The byte that pads the output, if any does.
    pub fill: Option<u8>,
    pub source: String,
    /// The statements that follow those that set X and Y. `REMEMBER` and `KEPT` stand for what
    /// differs between a proof and a test.
    pub statements: String,
}

impl Scenario {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let layout = rng.choice([Layout::Fixed, Layout::Movable, Layout::Banked]).unwrap();
        let fill = rng.choice([None, None, Some(0), Some(0x39)]).unwrap();
        let code = pointer_routines(rng.fork());
        let mut writer = StatementWriter { has_constant: rng.u8(..8) > 0, rng, layout };
        let [one, two, three] = [(); 3].map(|()| writer.data());
        let source = match layout {
            Layout::Fixed => format!(" org {}\n{one}\n rmb $200\n{code}", SHARED.start),
            Layout::Movable => format!("{one}\n rmb $200\n{code}"),
            Layout::Banked => format!(
                " pragma export\n section code\n{code}\n section one\n{one}\n section two\n{two}\n \
                 section three\n{three}"
            ),
        };
        let fill = fill.filter(|_| layout != Layout::Banked);
        Self { layout, fill, source, statements: writer.statements() }
    }

    pub fn proof(&self) -> String {
        self.block("proof", WIDE).replace("REMEMBER", "").replace("KEPT", "keeps(byte[at])")
    }

    /// The `keeps` of a test speaks for other values of what is unset too, so this compares bytes.
    pub fn test(&self) -> String {
        let block = self.block("test", NEAR);
        block.replace("REMEMBER", "let old = byte[at];").replace("KEPT", "(byte[at] == old)")
    }

    fn block(&self, kind: &str, pointers: Range<u16>) -> String {
        let inputs = format!("runs 64; x = any({pointers:?}); y = any({pointers:?});");
        format!("{kind} it {{ {inputs} {} }}", self.statements)
    }

    pub fn request(&self) -> Request {
        let inline = |text| Source::inline(Inline::from_text("scenario", text));
        let mut request = Request::new(Caller::Macro);
        request.constants.push(Name::new("VALUE"));
        request.main.sources.push(inline(&self.source));
        for lint in ["unset", "wrong-page", "cross-bank"] {
            request.main.levels.push((Level::Allow, lint.to_owned()));
        }
        (request.padding.size, request.padding.fill) = (self.fill.map(|_| 0x600), self.fill);
        match self.layout {
            Layout::Fixed => {}
            Layout::Movable => {
                request.origin = Some(Address::from_constant(ConstantId(1), 0));
                request.constants.push(Name::new(format!("{ORIGIN_CONSTANT}BASE")));
            }
            Layout::Banked => (request.links, request.script) = (true, vec![inline(BANKS)]),
        }
        request
    }
}

struct StatementWriter {
    rng: Rng,
    layout: Layout,
    /// Whether the constant has its value from the start, so that any byte can be read.
    has_constant: bool,
}

impl StatementWriter {
    fn pick(&mut self, choices: &str) -> String {
        self.rng.choice(Vec::from_iter(choices.split('|'))).unwrap().to_owned()
    }

    /// Lines for the variables: reserved space, constants, and bytes that can run.
    fn data(&mut self) -> String {
        let choices = " rmb 1| rmb 2| rmb 2| fcb VALUE| fcb VALUE| fdb VALUE+256| rts| rts| fcb 5";
        Vec::from_iter((0..5).map(|_| self.pick(choices))).join("\n") + "\n rts"
    }

    fn statements(&mut self) -> String {
        let mut text = "limit 20_000; a = any(0..3); b = any(0..2); u = 0; cc = 0;\n".to_owned();
        if self.layout == Layout::Movable {
            text += &self.relayout();
        }
        if self.has_constant {
            text += "const VALUE = 1;\n";
        }
        let mut printed = Vec::new();
        for index in 0..OBSERVATIONS {
            text += &format!("let mut v{index} = 0;\n");
            printed.push(format!("v{index}"));
            printed.extend((0..index).map(|earlier| format!("v{earlier} == v{index}")));
        }
        for index in 0..OBSERVATIONS {
            text += &self.block(1, 0);
            text += &self.observation(index);
        }
        text + &format!("print {};", printed.join(", "))
    }

    /// Statements that call only the routines from `callee` on, so that no stub calls itself.
    fn block(&mut self, depth: usize, callee: usize) -> String {
        String::from_iter((0..self.rng.usize(..3)).map(|_| self.statement(depth, callee) + "\n"))
    }

    fn statement(&mut self, depth: usize, callee: usize) -> String {
        match self.rng.u8(..24) {
            0..7 if callee < 3 => self.call(callee),
            7..10 => format!("byte[{}] = {};", self.address(), self.pick("3|0|0x39|a|any(0..2)")),
            10..13 => format!("const VALUE = {};", self.pick("1|2|0x39")),
            13..16 => self.relayout(),
            16..19 => format!("device {};", self.range()),
            19 if self.rng.u8(..4) == 0 => format!("rom {};", self.range()),
            20 if depth > 0 => {
                let routine = self.rng.usize(1..3);
                format!("stub routine{routine} {{ {} }}", self.block(depth - 1, 3))
            }
            21 if depth > 0 => format!("if a & 1 == 0 {{ {} }}", self.block(depth - 1, callee)),
            _ => {
                let index = self.rng.usize(..OBSERVATIONS);
                self.observation(index)
            }
        }
    }

    fn call(&mut self, callee: usize) -> String {
        let call = format!("call routine{};", self.rng.usize(callee..3));
        let variable = format!("v{}", self.rng.usize(..OBSERVATIONS));
        match self.rng.u8(..8) {
            0 if self.has_constant => {
                format!("let at = {}; REMEMBER {call} {variable} = KEPT as u8;", self.address())
            }
            1 => format!("{call} {variable} = writes_only({}) as u8;", self.range()),
            _ => call,
        }
    }

    fn observation(&mut self, index: usize) -> String {
        match self.rng.u8(..4) {
            0 => format!("v{index} = {};\n", self.pick("a|a|b")),
            _ => format!("v{index} = byte[{}];\n", self.address()),
        }
    }

    /// A statement that puts other bytes of the program among the variables, if any can.
    fn relayout(&mut self) -> String {
        match self.layout {
            Layout::Fixed => String::new(),
            Layout::Movable => format!("const origin = {};", SHARED.start + self.rng.u16(..3)),
            Layout::Banked => format!("bank {};", self.rng.u8(1..4)),
        }
    }

    /// Few addresses are common, so that statements often meet at one.
    fn address(&mut self) -> String {
        match self.rng.u8(..6) {
            0..3 => self.pick("x|x|x|y|x + 1"),
            3..5 => (SHARED.start + self.rng.u16(..2)).to_string(),
            _ => self.rng.u16(SHARED).to_string(),
        }
    }

    fn range(&mut self) -> String {
        let start = SHARED.start + self.rng.u16(..4);
        format!("{start}..{}", start + self.rng.u16(1..3))
    }
}

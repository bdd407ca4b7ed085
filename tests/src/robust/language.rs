//! Any text as tests and proofs: through the parser, to the runner and the prover.

use asm6809_isa::base::diagnostic::{Diagnostic, Diagnostics};
use asm6809_isa::base::name::Name;
use asm6809_isa::base::source::{Inline, MemoryFiles, Source};
use asm6809_isa::cpu::Cpu;
use asm6809_isa::driver::request::{Caller, Request};
use asm6809_isa::testing::{
    Action, BinaryOp, Expression, LoopValues, Setup, Suite, TestKind, TestStatement,
};

use crate::blocks::Blocks;

const MOST_CYCLES: i64 = 1000;
const MOST_RUNS: i64 = 8;
const LOOP_BOUNDS: [i64; 2] = [-4, 12];

/// The program for input that brings no source. It is linked, so that it can have banks.
const DEFAULT_SOURCE: &str = "
        pragma export
        section code
double  lsla
        rts
fill    sta ,x+
        decb
        bne fill
        rts
poll    lda K
        beq poll
        jmp putc
putc    rts
tick    inc <count
        rti
        section title
title   lda #1
        rts
        section maze
maze    lda #2
        rts
        section bss
count   rmb 2";
const DEFAULT_SCRIPT: &str = "section bss load 20\nbank 0 8000 100\nsection code\n\
                              bank 1 C000 10\nsection title\nbank 2 C000 10\nsection maze";

/// The text is the arguments of a macro, perhaps after source and a line `---`, as in
/// `fixtures/proofs.txt`. Each block but `setup` is run both as a test and as a proof.
pub fn language(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (source, arguments) =
        text.split_once("---\n").map_or((None, &*text), |it| (Some(it.0), it.1));
    let limits = format!("setup {{ limit {MOST_CYCLES}; runs {MOST_RUNS}; }}");
    let Ok(Blocks { setups, tests }) = Blocks::find(&format!("{limits} {arguments}")) else {
        return;
    };
    let mut request = request(source);
    request.main.cpu = arguments.contains("6309").then_some(Cpu::Hd6309);
    let Ok(product) = request.run(&mut MemoryFiles::default()) else {
        return assert!(source.is_some(), "the default source does not assemble");
    };
    let subject = request.subject(&product).expect("it is not an object");

    let Ok(setup) = Setup::parse(&setups, &subject, &mut |span| span.start) else { return };
    for (_, block) in &tests {
        let run = |kind| {
            let mut test = setup.parse_test(kind, block, &mut |span| span.start).ok()?;
            shorten(&mut test.body);
            let mut suite = Suite::new(&subject);
            let mut diagnostics = suite.run(&test);
            diagnostics.append(suite.finish());
            diagnostics.iter().for_each(|it| drop(it.embedded()));
            Some(diagnostics)
        };
        if let (Some(tested), Some(proved)) = (run(TestKind::Test), run(TestKind::Proof)) {
            assert_consistent(&tested, &proved);
        }
    }
}

fn request(source: Option<&str>) -> Request {
    let inline = |text| Source::inline(Inline::from_text("a.rs", text));
    let mut request = Request { constants: vec![Name::new("K")], ..Request::new(Caller::Macro) };
    request.main.sources.push(inline(source.unwrap_or(DEFAULT_SOURCE)));
    if source.is_none() {
        (request.links, request.script) = (true, vec![inline(DEFAULT_SCRIPT)]);
    }
    request
}

/// A test may ask for any amount of time, and its loops may take seconds even if it does not.
fn shorten(statements: &mut [TestStatement]) {
    let bound = |value: &mut Expression, operator, bound| {
        *value = Expression::Binary(operator, Box::new([value.clone(), Expression::Number(bound)]));
    };
    for TestStatement { action, .. } in statements {
        match action {
            Action::Limit(cycles) => bound(cycles, BinaryOp::Min, MOST_CYCLES),
            Action::Runs(count) => bound(count, BinaryOp::Min, MOST_RUNS),
            Action::For(_, values, body) => {
                if let LoopValues::Range { start, end, .. } = values {
                    bound(start, BinaryOp::Max, LOOP_BOUNDS[0]);
                    bound(end, BinaryOp::Min, LOOP_BOUNDS[1]);
                }
                shorten(body);
            }
            Action::If(_, then, otherwise) => {
                shorten(then);
                shorten(otherwise);
            }
            Action::Stub(_, body) => shorten(body),
            _ => {}
        }
    }
}

/// What has been proved for all inputs fails for none.
fn assert_consistent(tested: &Diagnostics, proved: &Diagnostics) {
    let errors = |diagnostics: &Diagnostics| {
        String::from_iter(diagnostics.iter().filter(|it| it.is_error()).map(Diagnostic::embedded))
    };
    let (tested, proved) = (errors(tested), errors(proved));
    assert!(!proved.contains("a bug in asm6809"), "{proved}");
    // A proof has no number of runs, and a budget of its own.
    let is_about_runs =
        ["runs at least once", "past its limit"].iter().any(|it| tested.contains(it));
    assert!(!proved.is_empty() || tested.is_empty() || is_about_runs, "{tested}");
}

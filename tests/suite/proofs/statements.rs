//! Proofs about a generated routine, and what comes of them.

use std::rc::Rc;

use asm6809_isa::asm::Assembled;
use asm6809_isa::base::diagnostic::Level;
use asm6809_isa::base::source::{Inline, MemoryFiles, Source};
use asm6809_isa::cpu::Cpu;
use asm6809_isa::cpu::Register::{A, B, E, F, S, U, V, X, Y};
use asm6809_isa::driver::request::{Caller, Request};
use asm6809_isa::emulate::machine::{Load, Memory, RegisterOrFlag};
use asm6809_isa::testing::{
    Action, AddressRange, Assertion, ByteSource, Claim, Comparison, Expression, Mentions, Place,
    Setup, Subject, Suite, Test, TestKind, TestStatement,
};
use asm6809_tests::blocks::Blocks;

use super::routines::{DATA, Feed, ORIGIN, PORT, Routine};

pub const LIMIT: u64 = 4000;
pub const STACK: u16 = 0x8000;
/// Every register that is no input, and what it holds.
pub const FIXED: [(asm6809_isa::cpu::Register, u16); 7] =
    [(X, DATA + 8), (Y, DATA + 16), (U, 0x1234), (S, STACK), (E, 1), (F, 2), (V, 3)];
/// The ranges that are set to zero. The program itself has zeros between the first two.
pub const CLEARED: [(u16, u16); 3] =
    [(DATA - 8, DATA + 3), (DATA + 12, DATA + 40), (STACK - 24, STACK + 8)];

/// What is claimed of a routine, beside that it returns.
#[derive(Clone, Copy, Debug)]
pub enum Property {
    Returns,
    CyclesAtMost(u64),
    StackAtMost(u16),
    Keeps(RegisterOrFlag),
    KeepsByte(u16),
    WritesOnly(u16, u16),
    /// The routine does not write to this range, which is declared as ROM.
    Spares(u16, u16),
    IsNever(RegisterOrFlag, u16),
    ByteAtMost(u16, u8),
}

pub enum Verdict {
    /// The proof or the test holds, and has printed these bounds.
    Holds(Vec<[u64; 2]>),
    Fails(String),
    Undecided,
}

/// Gives `act` a program to test, and memory that holds it.
pub fn with_subject<T>(source: &str, cpu: Cpu, act: impl FnOnce(&Subject, Memory) -> T) -> T {
    with_linked_subject(source, None, cpu, act)
}

pub fn with_linked_subject<T>(
    source: &str,
    script: Option<&str>,
    cpu: Cpu,
    act: impl FnOnce(&Subject, Memory) -> T,
) -> T {
    let mut request = Request { links: script.is_some(), ..Request::new(Caller::Macro) };
    request.script.extend(script.map(|text| Source::inline(Inline::from_text("script", text))));
    request.main.cpu = Some(cpu);
    request.main.levels.push((Level::Allow, "wrong-page".to_owned()));
    request.main.sources.push(Source::inline(Inline::from_text("routine", source)));
    let product = request.run(&mut MemoryFiles::default()).unwrap_or_else(|it| panic!("{it}"));
    let Assembled::Image(image) = &product.assembled else { unreachable!() };
    let mut memory = Memory::default();
    memory.load(&Load::of(image, &product.output.filler, 0));
    act(&request.subject(&product).unwrap(), memory)
}

pub fn number(value: impl Into<i64>) -> Expression {
    Expression::Number(value.into())
}

fn span(start: u16, end: u16) -> AddressRange {
    AddressRange { start: number(start), end: Some(number(end)) }
}

pub fn claim(claim: Claim) -> Expression {
    Expression::Claim(Box::new(claim), 0, String::new())
}

fn condition(property: Property) -> Option<Expression> {
    let compare =
        |how, left, right| Expression::Compare(how, Box::new([left, right]), String::new());
    let at_most = |left, right| compare(Comparison::LessOrEqual, left, right);
    Some(match property {
        Property::Returns | Property::Spares(..) => return None,
        Property::CyclesAtMost(most) => at_most(Expression::Cycles, number(most as i64)),
        Property::StackAtMost(most) => at_most(claim(Claim::Stack), number(most)),
        Property::Keeps(it) => claim(Claim::Keeps { registers: vec![it], memory: Vec::new() }),
        Property::KeepsByte(at) => {
            claim(Claim::Keeps { registers: Vec::new(), memory: vec![span(at, at + 1)] })
        }
        Property::WritesOnly(start, end) => claim(Claim::WritesOnly(vec![span(start, end)])),
        Property::IsNever(register, value) => compare(
            Comparison::NotEqual,
            Expression::Place(Place::Register(register)),
            number(value),
        ),
        Property::ByteAtMost(at, most) => {
            at_most(Expression::Place(Place::Byte(Box::new(number(at)))), number(most))
        }
    })
}

fn actions(routine: &Routine, property: Property) -> Vec<Action> {
    let set =
        |register, value| Action::Assign(Place::Register(RegisterOrFlag::Named(register)), value);
    let any = |index: usize| {
        Expression::Any(index, Box::new([number(0), number(routine.most[index] + 1)]))
    };
    let mut actions =
        vec![Action::Limit(number(LIMIT as i64)), Action::Device(span(PORT, PORT + 1))];
    if let Property::Spares(start, end) = property {
        actions.push(Action::Rom(span(start, end)));
    }
    actions.extend(FIXED.map(|(register, value)| set(register, number(value))));
    actions
        .extend(CLEARED.map(|(start, end)| {
            Action::AssignBytes(span(start, end), ByteSource::Each(number(0)))
        }));
    actions.push(Action::Assign(Place::Register(RegisterOrFlag::CC), number(0)));
    actions.extend([
        set(A, if routine.feed == Feed::Any { any(0) } else { number(0) }),
        set(B, any(1)),
    ]);
    actions.push(Action::Call(number(ORIGIN), None));
    if let Property::Returns = property {
        actions.push(Action::Print(0, vec![Expression::Cycles, claim(Claim::Stack)]));
    }
    let assertion = condition(property).map(|condition| Assertion { condition, message: None });
    actions.extend(assertion.map(|it| Action::Assert(Rc::new(it))));
    actions
}

pub fn prove(subject: &Subject, routine: &Routine, property: Property) -> Verdict {
    let prints = (vec!["cycles".to_owned(), "stack".to_owned()], 0);
    let mentions = Mentions {
        inputs: vec![("a".to_owned(), 0), ("b".to_owned(), 0)],
        prints: if let Property::Returns = property { vec![prints] } else { Vec::new() },
        has_claims: true,
        kept_registers: if let Property::Keeps(it) = property { vec![it] } else { Vec::new() },
        keeps_memory: matches!(property, Property::KeepsByte(_)),
        ..Mentions::default()
    };
    let body =
        actions(routine, property).into_iter().map(|action| TestStatement { site: 0, action });
    let proof = Test {
        kind: TestKind::Proof,
        name: "p".to_owned(),
        site: 0,
        body: body.collect(),
        mentions,
    };
    verdict(subject, &proof)
}

/// The test or the proof in a text like `proof p { ... }`.
pub fn parsed(subject: &Subject, text: &str) -> Test {
    let Blocks { setups, tests } = Blocks::find(text).expect(text);
    let setup = Setup::parse(&setups, subject, &mut |span| span.start).expect(text);
    setup.parse_test(tests[0].0, &tests[0].1, &mut |span| span.start).expect(text)
}

pub fn verdict(subject: &Subject, test: &Test) -> Verdict {
    let diagnostics = Suite::new(subject).run(test);
    match diagnostics.iter().find(|it| it.is_error()) {
        Some(error) if error.message.starts_with(&format!("{} failed", test.title())) => {
            Verdict::Fails(error.message.clone())
        }
        Some(_) => Verdict::Undecided,
        None => Verdict::Holds(
            diagnostics.iter().flat_map(|it| it.message.split(';')).map(bounds).collect(),
        ),
    }
}

/// The first and the last decimal number in a text.
fn bounds(text: &str) -> [u64; 2] {
    let numbers = Vec::from_iter(text.split([' ', ',']).filter_map(|word| word.parse().ok()));
    [numbers[0], numbers[numbers.len() - 1]]
}

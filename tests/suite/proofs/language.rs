//! Seeded statements, as a proof and as a test that tries every input. The two must agree.

use std::rc::Rc;

use asm6809_isa::cpu::Cpu;
use asm6809_isa::cpu::Register::{A, B, D, X};
use asm6809_isa::emulate::machine::RegisterOrFlag;
use asm6809_isa::emulate::processor::Interrupt;
use asm6809_isa::testing::{
    Action, AddressRange, Assertion, BinaryOp, ByteSource, Claim, Comparison, Expression,
    LoopValues, Mentions, Place, Subject, Suite, Test, TestKind, TestStatement, Type, UnaryOp,
};
use fastrand::Rng;

use super::statements::{claim, number, with_linked_subject};

/// At $4000, a routine that calls the stub at $5000 up to three times; at $4010, one that does not;
/// and at $4020, a handler.
const SOURCE: &str = " \
    section code\n andb #3\nagain decb\n bmi done\n jsr $5000\n bra again\ndone rts\n \
    align 16\n tsta\n bmi skip\n pshs a\n sta $102\n puls b\nskip rts\n align 16\n inc $101\n \
    bmi out\n inc 1,s\nout rti\n section one\n fcb 7,8\n section two\n fcb 9";
const PLAIN: &str = "section code load 4000\nsection * load 6000";
/// The windows lie among the bytes that the statements use.
const BANKED: &str =
    "bank 0 4000 100\nsection code\nbank 1 101 3\nsection one\nbank 2 102 3\nsection two";
const VARIABLES: usize = 4;
const REGISTERS: [RegisterOrFlag; 5] = [
    RegisterOrFlag::Named(A),
    RegisterOrFlag::Named(B),
    RegisterOrFlag::Named(D),
    RegisterOrFlag::Named(X),
    RegisterOrFlag::Flag(0),
];

struct Writer {
    rng: Rng,
    is_in_stub: bool,
    has_banks: bool,
}

fn binary(operator: BinaryOp, left: Expression, right: Expression) -> Expression {
    Expression::Binary(operator, Box::new([left, right]))
}

fn statements(actions: Vec<Action>) -> Vec<TestStatement> {
    actions.into_iter().map(|action| TestStatement { site: 0, action }).collect()
}

impl Writer {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// An expression whose value is from `start` to `start + mask`.
    fn near(&mut self, start: i64, mask: i64) -> Expression {
        binary(
            BinaryOp::Add,
            number(start),
            binary(BinaryOp::BitAnd, self.expression(1), number(mask)),
        )
    }

    fn span(&mut self) -> AddressRange {
        let start = self.near(0x100, 3);
        let end = binary(BinaryOp::Add, start.clone(), self.near(0, 3));
        AddressRange { start, end: self.rng.bool().then_some(end) }
    }

    fn bytes(&mut self) -> (AddressRange, ByteSource) {
        let (span, other) = (self.span(), AddressRange { end: None, ..self.span() });
        let bytes = match span.end {
            None => ByteSource::List(vec![self.near(0, 1), self.near(-2, 3)]),
            Some(_) if self.rng.bool() => ByteSource::Memory(other),
            Some(_) => ByteSource::Each(self.near(0, 1)),
        };
        (span, bytes)
    }

    fn place(&mut self) -> Place {
        match self.rng.u8(..4) {
            0 => Place::Byte(Box::new(self.near(0x100, 7))),
            1 => Place::Word(Box::new(self.near(0x100, 7))),
            _ => Place::Register(self.pick(&REGISTERS)),
        }
    }

    fn condition(&mut self, depth: usize) -> Expression {
        use Comparison::*;
        match self.rng.u8(..10) {
            0 => Expression::Holds(Box::new(self.bytes()), String::new()),
            1 => claim(Claim::WritesOnly(vec![self.span()])),
            2 => claim(Claim::Keeps {
                registers: vec![self.pick(&REGISTERS)],
                // A proof does not follow memory across a switch of banks.
                memory: Vec::from_iter((!self.has_banks).then(|| self.span())),
            }),
            3 => binary(
                self.pick(&[BinaryOp::And, BinaryOp::Or]),
                self.condition(depth),
                self.condition(depth),
            ),
            _ => {
                let how = self.pick(&[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]);
                Expression::Compare(
                    how,
                    Box::new([(); 2].map(|()| self.expression(depth))),
                    String::new(),
                )
            }
        }
    }

    fn expression(&mut self, depth: usize) -> Expression {
        use BinaryOp::*;
        match self.rng.u8(..if depth == 0 { 8 } else { 20 }) {
            0..2 => number(self.pick(&[1, 2, 3, 7, -1, -5, 200, 1i64 << 40])),
            2..6 => Expression::Variable { index: self.rng.usize(..VARIABLES), ty: Type::Integer },
            6 => Expression::Place(Place::Register(self.pick(&REGISTERS))),
            7 => self.pick(&[Expression::Cycles, claim(Claim::Stack)]),
            8 => Expression::Place(self.place()),
            9 => self.condition(depth - 1),
            10 => Expression::If(Box::new([
                self.condition(0),
                self.expression(depth - 1),
                self.expression(depth - 1),
            ])),
            11..13 => {
                let cast = UnaryOp::Cast {
                    bits: self.pick(&[8, 16, 32, 64, 128]),
                    signed: self.rng.bool(),
                };
                let operator = self.pick(&[
                    UnaryOp::Negate,
                    UnaryOp::Complement,
                    UnaryOp::Not,
                    UnaryOp::Abs,
                    UnaryOp::CountOnes { bits: 8 },
                    cast,
                ]);
                Expression::Unary(operator, Box::new(self.expression(depth - 1)))
            }
            13 => binary(
                self.pick(&[ShiftLeft, ShiftRight, Pow]),
                self.expression(depth - 1),
                self.near(0, 3),
            ),
            14 => {
                binary(self.pick(&[Divide, Remainder]), self.expression(depth - 1), self.near(1, 3))
            }
            _ => {
                let all = [
                    Add, Subtract, Multiply, Divide, ShiftLeft, BitAnd, BitOr, BitXor, Min, Max,
                    Add, Subtract,
                ];
                binary(self.pick(&all), self.expression(depth - 1), self.expression(depth - 1))
            }
        }
    }

    fn block(&mut self, depth: usize) -> Vec<TestStatement> {
        statements((0..self.rng.usize(1..4)).map(|_| self.action(depth)).collect())
    }

    fn action(&mut self, depth: usize) -> Action {
        match self.rng.u8(..if depth == 0 { 10 } else { 14 }) {
            0..3 => match self.place() {
                // The routine that calls the stub counts in B.
                Place::Register(RegisterOrFlag::Named(B | D)) if self.is_in_stub => {
                    self.action(depth)
                }
                place @ Place::Register(RegisterOrFlag::Flag(_)) => {
                    Action::Assign(place, self.near(0, 1))
                }
                place => Action::Assign(place, self.near(-3, 0xFF)),
            },
            3 if self.has_banks => Action::Bank(self.near(1, 1)),
            3..6 => Action::Reassign(self.rng.usize(..VARIABLES), self.expression(2)),
            6 => {
                let (span, bytes) = self.bytes();
                Action::AssignBytes(span, bytes)
            }
            7 => Action::Call(number(0x4020), Some(Interrupt::Irq)),
            8 if !self.is_in_stub => Action::Call(self.near(0x4000, 0x10), None),
            8 | 9 if self.rng.u8(..4) > 0 => self.action(depth),
            8 | 9 => {
                Action::Assert(Rc::new(Assertion { condition: self.condition(1), message: None }))
            }
            10 => {
                let (start, end, step) = (self.near(-1, 1), self.near(0, 3), self.near(1, 1));
                Action::For(
                    VARIABLES,
                    LoopValues::Range { start, end, step },
                    self.block(depth - 1),
                )
            }
            _ => Action::If(self.condition(1), self.block(depth - 1), self.block(depth - 1)),
        }
    }
}

fn body(seed: u64, has_banks: bool) -> Vec<TestStatement> {
    let mut writer = Writer { rng: Rng::with_seed(seed), is_in_stub: true, has_banks };
    let any = |index, start, end| Expression::Any(index, Box::new([number(start), end]));
    let first = Expression::Variable { index: 0, ty: Type::Integer };
    let memory = AddressRange { start: number(0x100), end: Some(number(0x110)) };
    let mut actions = vec![
        Action::Let(0, any(0, 1, number(6))),
        Action::Let(1, any(1, -3, first)),
        Action::Let(2, any(2, 126, number(130))),
        Action::Let(3, number(0)),
        Action::AssignBytes(memory, ByteSource::Each(number(1))),
        Action::Assign(Place::Register(RegisterOrFlag::CC), number(0)),
    ];
    actions.extend(REGISTERS.map(|it| Action::Assign(Place::Register(it), number(1))));
    actions.extend([
        Action::Call(number(0x4010), None),
        Action::Stub(number(0x5000), writer.block(1)),
    ]);
    writer.is_in_stub = false;
    let printed = Action::Print(0, (0..4).map(|_| writer.expression(1)).collect());
    [statements(actions), writer.block(2), writer.block(2), statements(vec![printed])].concat()
}

/// What a seeded test or proof prints, if it passes.
fn outcome(subject: &Subject, kind: TestKind, seed: u64) -> Option<String> {
    let mentions = Mentions {
        variables: vec![String::new(); VARIABLES + 1],
        inputs: vec![(String::new(), 0); 3],
        prints: vec![(vec![String::new(); 4], 0)],
        has_claims: true,
        kept_registers: REGISTERS.to_vec(),
        keeps_memory: true,
        ..Mentions::default()
    };
    let test = Test {
        kind,
        name: String::new(),
        site: 0,
        body: body(seed, subject.bank(0).is_ok()),
        mentions,
    };
    let diagnostics = Suite::new(subject).run(&test);
    let said = &diagnostics.iter().last().unwrap().message;
    assert!(!said.contains("cannot be decided"), "seed {seed}: {said}");
    (!diagnostics.has_errors()).then(|| said.replace(&test.title(), ""))
}

#[test]
fn a_proof_passes_just_if_the_test_does_and_prints_the_same() {
    compare(PLAIN);
}

#[test]
fn they_agree_when_banks_are_switched() {
    compare(BANKED);
}

fn compare(script: &str) {
    let count = std::env::var("PROGRAMS").map_or(200, |it| it.parse().unwrap());
    let passed = with_linked_subject(SOURCE, Some(script), Cpu::Mc6809, |subject, _| {
        let agree = |&seed: &u64| {
            let [test, proof] =
                [TestKind::Test, TestKind::Proof].map(|kind| outcome(subject, kind, seed));
            assert_eq!(proof, test, "seed {seed}");
            test.is_some()
        };
        (0..count).filter(agree).count() as u64
    });
    println!("{passed} of {count} pass");
    assert!(passed > count / 4 && passed < count * 9 / 10);
}

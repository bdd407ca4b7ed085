//! The processor on values of which some bits are unset.

use std::collections::BTreeMap;

use asm6809_isa::cpu::Register::{self, A, B, Cc, Dp, E, F, S, U, V, X, Y};
use asm6809_isa::cpu::{self, Cpu, DataSize, Instruction};
use asm6809_isa::emulate::processor::{Flags, Host, Processor, Value, ones};
use asm6809_isa::emulate::unset::{Origin, Partial, Tracked};
use fastrand::Rng;

use super::{START, assemble, opcodes, word};

pub const REGISTERS: [Register; 11] = [A, B, E, F, Dp, Cc, X, Y, U, S, V];

fn with_unset(number: u16, unset: u16) -> Tracked {
    Partial::new(number, unset, Origin::Several).into()
}

fn number(value: Tracked) -> Option<u16> {
    value.is_plain().then_some(value.number())
}

fn allows(value: Tracked, number: u16) -> bool {
    (value.number() ^ number) & !value.unset() == 0
}

fn bit_pattern(value: Tracked, size: DataSize) -> String {
    let digit = |index| number(value.bit(index)).map_or("?", |bit| ["0", "1"][bit as usize]);
    (0..8 * size as u8).rev().map(digit).collect()
}

struct Memory<T> {
    unwritten: T,
    written: BTreeMap<u16, T>,
    number: fn(T) -> Option<u16>,
    /// Whether an unknown value has been an address or a condition.
    has_guessed: bool,
}

impl<T> Memory<T> {
    fn new(unwritten: T, number: fn(T) -> Option<u16>) -> Self {
        Self { unwritten, written: BTreeMap::new(), number, has_guessed: false }
    }
}

impl<T: Value> Host<T> for Memory<T> {
    fn read(&mut self, address: T) -> T {
        let address = self.target(address);
        *self.written.get(&address).unwrap_or(&self.unwritten)
    }

    fn touch(&mut self, address: T) {
        self.target(address);
    }

    fn write(&mut self, address: T, byte: T) {
        let address = self.target(address);
        self.written.insert(address, byte);
    }

    fn holds(&mut self, condition: T) -> bool {
        self.target(condition) == 1
    }

    fn target(&mut self, address: T) -> u16 {
        let number = (self.number)(address);
        self.has_guessed |= number.is_none();
        number.unwrap_or(0)
    }
}

fn decode(code: &[u8], address: u16) -> Option<Instruction> {
    let found = cpu::decode(Cpu::Hd6309, address, &mut |at| code[usize::from(at - START)]);
    found.and_then(|it| it.documented(Cpu::Hd6309)).ok()
}

#[test]
fn a_bit_that_is_known_is_that_of_a_plain_run() {
    let mut rng = Rng::with_seed(6309);
    let mut compared = 0;
    for opcode in opcodes().flat_map(|it| vec![it; 64]) {
        let code = [opcode, Vec::from_iter((0..4).map(|_| rng.u8(..)))].concat();
        let Some(instruction) = decode(&code, START) else { continue };
        let mut draw = |ones: u16| {
            let number = word(&mut rng) & ones;
            let hidden = if rng.bool() { word(&mut rng) & ones } else { 0 };
            (number, with_unset(number & !hidden, hidden))
        };
        let (mut plain, mut partial) = (Processor::default(), Processor::default());
        for register in REGISTERS {
            let (number, bits) = draw(ones(register.size()));
            plain.registers.set(register, number);
            partial.registers.set(register, bits);
        }
        let (byte, bits) = draw(0xFF);
        let (mut numbers, mut memory) = (Memory::new(byte, Some), Memory::new(bits, number));

        let flows =
            [plain.execute(&instruction, &mut numbers), partial.execute(&instruction, &mut memory)];
        if memory.has_guessed {
            continue;
        }
        let found = (flows[1], partial.registers.pc, partial.cycles);
        assert_eq!(found, (flows[0], plain.registers.pc, plain.cycles), "{code:02X?}");
        let registers = REGISTERS.map(|it| (partial.registers.get(it), plain.registers.get(it)));
        assert!(memory.written.keys().eq(numbers.written.keys()), "{code:02X?}");
        let bytes = memory.written.into_values().zip(numbers.written.into_values());
        assert!(bytes.chain(registers).all(|(bits, number)| allows(bits, number)), "{code:02X?}");
        compared += 1;
    }
    assert!(compared > 15_000, "{compared}");
}

/// The known bits of a register after some statements, when at first only S is known. It is `None`
/// if an unknown value decides an address or a branch.
fn known_after(statements: &str, register: Register) -> Option<String> {
    let code = assemble(statements);
    let mut processor = Processor::default();
    for register in REGISTERS {
        processor.registers.set(register, with_unset(0, ones(register.size())));
    }
    processor.registers.set(S, Tracked::known(0x8000));
    processor.registers.pc = START;
    let mut memory = Memory::new(with_unset(0, 0xFF), number);
    while usize::from(processor.registers.pc - START) < code.len() {
        processor.execute(&decode(&code, processor.registers.pc).unwrap(), &mut memory);
    }
    (!memory.has_guessed).then(|| bit_pattern(processor.registers.get(register), register.size()))
}

#[test]
fn what_is_known_of_a_value_is_kept() {
    for (statements, register, bit_pattern) in [
        ("clra", Cc, "????0100"),
        ("clr $2000|lda $2000", A, "00000000"),
        ("anda #$0F|ora #$81", A, "1000???1"),
        ("ora #1|tsta", Cc, "?????00?"),
        ("ora #1|cmpa #2", Cc, "?????0??"),
        ("eorr a,a", A, "00000000"),
        ("subr x,x", X, "0000000000000000"),
        ("lsra|lsra|asla", A, "0??????0"),
        ("orcc #1|rolb", B, "???????1"),
        ("anda #3|adda #$10", A, "000100??"),
        ("anda #3|ldb #4|mul", B, "0000??00"),
        ("anda #6|ldb #6|mul", B, "00????00"),
        ("clrb|mul", A, "00000000"),
        ("lda #$12|andcc #$FE|daa", A, "0001?0?0"),
        ("andb #$7F|sex", A, "00000000"),
        ("clra|pshs d,cc|puls cc,x", X, "00000000????????"),
        ("andcc #$FE|bcs *+3|clrb", B, "00000000"),
    ] {
        assert_eq!(known_after(statements, register).as_deref(), Some(bit_pattern), "{statements}");
    }
}

#[test]
fn the_host_hears_of_each_use_of_an_unknown_value() {
    for statement in ["lda ,x", "clr <0", "beq *+2", "pshu a", "ldx #0|lda b,x", "divd $2000"] {
        assert_eq!(known_after(statement, A), None, "{statement}");
    }
}

/// The bits in which some results differ, when the unset bits of the inputs take every value.
fn varying_bits<const N: usize>(inputs: [Tracked; N], result: impl Fn([u16; N]) -> u16) -> u16 {
    let numbers = inputs.map(Tracked::number);
    let mut trials = vec![numbers];
    for (index, bit) in (0..N).flat_map(|index| (0..16).map(move |bit| (index, 1 << bit))) {
        if inputs[index].unset() & bit != 0 {
            let mut flipped = trials.clone();
            flipped.iter_mut().for_each(|trial| trial[index] ^= bit);
            trials.extend(flipped);
        }
    }
    trials.into_iter().fold(0, |open, trial| open | result(trial) ^ result(numbers))
}

/// Each operation that mixes bits, on two values of a size and a carry.
fn mixed<V: Value>([left, right, carry]: [V; 3], size: DataSize) -> [V; 8] {
    let sum = left.sum(right, carry, size);
    let (and, or, xor) = (left.and(right), left.or(right), left.xor(right));
    [and, or, xor, left.equals(right), left.plus(right), sum.value, sum.carry, sum.overflow]
}

#[test]
fn a_bit_is_unset_just_if_the_unset_inputs_can_change_it() {
    let mut rng = Rng::with_seed(12);
    for size in [DataSize::Byte, DataSize::Word].repeat(5000) {
        let inputs = [ones(size), ones(size), 1].map(|width| {
            let unset = (0..rng.u8(..4)).fold(0, |bits, _| bits | 1 << rng.u8(..16));
            with_unset(word(&mut rng) & width, (unset | word(&mut rng) & 0x8081) & width)
        });
        for (index, result) in mixed(inputs, size).into_iter().enumerate() {
            let plain = |numbers| mixed(numbers, size)[index];
            let expected = (plain(inputs.map(Tracked::number)), varying_bits(inputs, plain));
            let found = (result.number(), result.unset());
            assert_eq!(found, expected, "operation {index} of {:X?}", inputs.map(Tracked::partial));
        }
    }
}

#[test]
fn an_unset_bit_keeps_its_origin() {
    let byte = |address| Tracked::from(Partial::new(0, 0xFF, Origin::Byte(address)));
    let origin = |value: Tracked| value.partial().origin(0xFFFF);
    let word = Tracked::join(byte(1), byte(2));
    assert_eq!([word.high(), word.low()].map(origin), [1, 2].map(|it| Some(Origin::Byte(it))));
    assert_eq!(origin(word.and(Tracked::known(0x100)).equals(Tracked::known(0))), origin(byte(1)));

    let mut flags = Flags::unpacked(Tracked::from(Partial::new(0, 0xAF, Origin::Register(Cc))));
    flags.set_nz(byte(3), DataSize::Byte);
    let Flags { carry, zero, half_carry, .. } = Flags::unpacked(flags.packed());
    let expected = [Origin::Flag(0), Origin::Byte(3), Origin::Flag(5)].map(Some);
    assert_eq!([carry, zero, half_carry].map(origin), expected);
}

/// Applies operations, each to earlier bytes, and gives every result.
fn computation<V: Value>(inputs: [V; 3], seed: u64) -> Vec<V> {
    let (mut rng, mut bytes) = (Rng::with_seed(seed), inputs.to_vec());
    for _ in 0..12 {
        let [left, right] = [(); 2].map(|()| bytes[rng.usize(..bytes.len())]);
        let (word, index) = (V::join(left, right), rng.u8(..8));
        let moves = [
            left.xor(V::known(0xFF)),
            left.shifted_left(DataSize::Byte),
            left.shifted_right(),
            left.with_bit(index, right.bit(rng.u8(..8))),
            left.sign_extended().low(),
            word.shifted_right().low(),
            word.xor(V::join(right, left)).high(),
            left.times(right).low(),
        ];
        let mixes = mixed([left, right, V::known(rng.u16(..2))], DataSize::Byte).map(V::low);
        bytes.push([moves, mixes][rng.usize(..2)][rng.usize(..8)]);
    }
    bytes
}

#[test]
fn a_bit_that_is_plain_after_copies_have_cancelled_is_the_same_for_any_garbage() {
    let mut rng = Rng::with_seed(13);
    for seed in 0..2000 {
        let inputs = [0, 1, 2].map(|address| {
            let unset = [0x81, 0x03, 0x10, 0][rng.usize(..4)];
            Tracked::from(Partial::copy_of(word(&mut rng) & 0xFF, unset, Origin::Byte(address)))
        });
        for (index, result) in computation(inputs, seed).into_iter().enumerate() {
            let open = varying_bits(inputs, |numbers| computation(numbers, seed)[index]);
            assert_eq!(open & !result.unset(), 0, "seed {seed}, result {index}");
        }
    }
}

//! The soundness of tracking: a run that draws no report takes the same path, and gives the same
//! set bits, whatever the unset bits hold.

use asm6809_isa::cpu::{self, Cpu};
use asm6809_isa::emulate::machine::{Concrete, Goal, Machine, Memory, Pause};
use asm6809_isa::emulate::processor::{Value, ones};
use asm6809_isa::emulate::unset::{Origin, Partial, Tracked};
use fastrand::Rng;

use super::partial::REGISTERS;
use super::{START, opcodes, word};

const STEPS: usize = 24;

/// A number with some bits unset, which read as zero.
fn draw(rng: &mut Rng, width: u16, origin: Origin) -> Tracked {
    let unset = [0, 0, 0, word(rng), 1 << rng.u8(..16), u16::MAX][rng.usize(..6)] & width;
    Partial::copy_of(word(rng) & width & !unset, unset, origin).into()
}

/// Runs a program, storing each instruction at PC when its turn comes, so that any jump finds code.
/// Returns the path, or `None` after a report or a fault.
fn run<V: Concrete>(machine: &mut Machine<V>, program: &[Vec<u8>]) -> Option<Vec<(u16, u64)>> {
    let step = |code: &Vec<u8>| {
        let pc = machine.registers().pc;
        machine.memory_mut().store(pc, code);
        let pause = machine.resume(machine.start(Goal::Cycle(machine.cycles() + 1)));
        matches!(pause, Ok(Pause::Done)).then(|| (machine.registers().pc, machine.cycles()))
    };
    program.iter().map(step).collect()
}

/// A random instruction. It is never one that waits or moves a block, since those take too long.
fn instruction(rng: &mut Rng, cpu: Cpu, opcodes: &[Vec<u8>]) -> Vec<u8> {
    loop {
        let operand = [rng.u8(..), word(rng) as u8, word(rng) as u8, rng.u8(..)];
        let mut bytes = opcodes[rng.usize(..opcodes.len())].iter().copied().chain(operand);
        match cpu::decode(cpu, START, &mut |_| bytes.next().unwrap()) {
            Ok(it) if !["sync", "cwai", "tfm"].contains(&it.row.mnemonic) => {
                return it.code.bytes().to_vec();
            }
            _ => {}
        }
    }
}

/// Checks one random program. Returns how many instructions ran, and how many were refused.
fn check(seed: u64, garbage: &Memory) -> [usize; 2] {
    let mut rng = Rng::with_seed(seed);
    let (cpu, opcodes) = ([Cpu::Mc6809, Cpu::Hd6309][rng.usize(..2)], Vec::from_iter(opcodes()));
    let registers = REGISTERS.map(|it| (it, draw(&mut rng, ones(it.size()), Origin::Register(it))));
    let addresses = Vec::from_iter((0..600).map(|_| word(&mut rng)));
    let bytes =
        Vec::from_iter(addresses.iter().map(|&at| (at, draw(&mut rng, 0xFF, Origin::Byte(at)))));
    let mut memory = Memory::default();
    bytes.iter().for_each(|&(address, byte)| memory.poke(address, byte));
    let start = || {
        let mut machine = Machine::<Tracked>::new(cpu, memory.clone());
        registers
            .iter()
            .for_each(|&(register, value)| machine.registers_mut().set(register, value));
        machine.registers_mut().pc = START;
        machine
    };

    let (mut tracked, mut program, mut refused) = (start(), Vec::new(), 0);
    while program.len() < STEPS && refused < 2 * STEPS {
        program.push(instruction(&mut rng, cpu, &opcodes));
        if run(&mut tracked, &program[program.len() - 1..]).is_none() {
            (tracked, refused, _) = (start(), refused + 1, program.pop());
            run(&mut tracked, &program).unwrap();
        }
    }

    let mut with_garbage = |it: Tracked| it.number() | rng.u16(..) & it.unset();
    let mut plain = Machine::<u16>::new(cpu, garbage.clone());
    registers
        .iter()
        .for_each(|&(register, value)| plain.registers_mut().set(register, with_garbage(value)));
    for &(address, byte) in &bytes {
        plain.memory_mut().poke(address, Tracked::known(with_garbage(byte)));
    }
    plain.registers_mut().pc = START;
    assert_eq!(run(&mut plain, &program), run(&mut start(), &program), "seed {seed}");

    let agree = |it: Tracked, number: u16| (it.number() ^ number) & !it.unset() == 0;
    for register in REGISTERS {
        let (it, number) = (tracked.registers().get(register), plain.registers().get(register));
        assert!(agree(it, number), "seed {seed}: {register:?} after {program:02X?}");
    }
    for (address, &byte) in (0..=u16::MAX).zip(plain.memory().bytes()) {
        let it = tracked.memory().peek(address).unwrap();
        assert!(agree(it, byte.into()), "seed {seed}: ${address:04X} after {program:02X?}");
    }
    [program.len(), refused]
}

#[test]
fn other_garbage_gives_the_same_path_and_the_same_set_bits() {
    let count = std::env::var("PROGRAMS").map_or(300, |it| it.parse().unwrap());
    let garbage = [1, 2, 3, 4].map(|seed| {
        let (mut memory, mut bytes) = (Memory::default(), vec![0; 0x1_0000]);
        Rng::with_seed(seed).fill(&mut bytes);
        memory.store(0, &bytes);
        memory
    });
    let counts = (0..count).map(|seed| check(seed as u64, &garbage[seed % garbage.len()]));
    let [ran, refused] = counts.fold([0, 0], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
    println!("{count} programs: {ran} instructions ran, and {refused} were refused");
    assert!(ran > count * STEPS * 9 / 10 && refused > count);
}

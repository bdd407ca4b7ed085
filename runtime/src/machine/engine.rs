//! The engine's machine, with either kind of value.

use asm6809_isa::cpu::Cpu;
use asm6809_isa::cpu::Register::{Cc, Dp, S, V};
use asm6809_isa::machine::{
    Machine, Memory, Register, UNSET_FLAGS, UNSET_REGISTERS, loosen_registers, unset_registers,
};
use asm6809_isa::processor::{Value, ones};
use asm6809_isa::unset::{Origin, Partial, Tracked};

#[expect(clippy::large_enum_variant, reason = "there is one, and it seldom moves")]
pub enum Engine {
    Plain(Machine<u16>),
    /// It is slower.
    Tracking(Machine<Tracked>),
}

/// Works out an expression of the machine, whichever it is.
macro_rules! either {
    ($engine:expr, $machine:ident => $body:expr) => {
        match $engine {
            $crate::machine::engine::Engine::Plain($machine) => $body,
            $crate::machine::engine::Engine::Tracking($machine) => $body,
        }
    };
}
pub(super) use either;

impl Engine {
    pub fn new(cpu: Cpu) -> Self {
        Self::Plain(Machine::new(cpu, Memory::default()))
    }

    pub fn start_tracking(&mut self) {
        let mut machine =
            either!(std::mem::replace(self, Self::new(Cpu::Mc6809)), it => it.tracked());
        scramble(&mut machine);
        loosen_registers(machine.registers_mut(), &[Register::CC, Register::Named(Dp)]);
        *self = Self::Tracking(machine);
    }

    pub fn reset(&mut self) {
        either!(&mut *self, it => it.reset());
        if let Self::Tracking(machine) = self {
            let kept = machine.registers().get(V);
            scramble(machine);
            let stack = Origin::Register(S);
            machine.registers_mut().set(S, Partial::new(stack.garbage(), 0xFFFF, stack).into());
            machine.registers_mut().set(V, kept);
        }
    }
}

/// Unsets the registers. They get garbage, so that to assign one is nearly always to change it.
fn scramble(machine: &mut Machine<Tracked>) {
    let cpu = machine.cpu();
    let registers = machine.registers_mut();
    for register in UNSET_REGISTERS {
        if cpu == Cpu::Hd6309 || !register.needs_6309() {
            let garbage = Origin::Register(register).garbage() & ones(register.size());
            registers.set(register, Tracked::known(garbage));
        }
    }
    registers.set(Cc, Tracked::known(registers.get(Cc).number() | UNSET_FLAGS));
    unset_registers(registers);
}

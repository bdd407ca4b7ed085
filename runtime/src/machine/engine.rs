//! The engine's machine, with either kind of value, and the user's copy of its registers.

use asm6809_isa::base::bank::FarAddress;
use asm6809_isa::cpu::Cpu;
use asm6809_isa::cpu::Register::{Cc, Dp, S, V};
use asm6809_isa::emulate::machine::{
    ActiveRun, Machine, Memory, Pause, RegisterOrFlag, Trace, UNSET_FLAGS, UNSET_REGISTERS,
    make_arbitrary, unset_registers,
};
use asm6809_isa::emulate::processor::{Value, ones};
use asm6809_isa::emulate::unset::{Origin, Partial, Tracked};

use super::programs::Programs;
use super::{Fault, FaultKind, Registers};

#[expect(clippy::large_enum_variant, reason = "there is one, and it seldom moves")]
pub enum AnyMachine {
    Plain(Machine<u16>),
    /// A machine that tracks unset values, and so is slower.
    /// A machine that tracks unset values, which is slower.
    Tracking(Machine<Tracked>),
}

/// Evaluates an expression with the machine, whichever kind it is.
macro_rules! either {
    ($any:expr, $machine:ident => $body:expr) => {
        match $any {
            $crate::machine::engine::AnyMachine::Plain($machine) => $body,
            $crate::machine::engine::AnyMachine::Tracking($machine) => $body,
        }
    };
}
pub(super) use either;

/// Like `either!`, but through [`Engine::with_registers`].
macro_rules! with_registers {
    ($engine:expr, $machine:ident => $body:expr) => {
        $engine.with_registers(|any| $crate::machine::engine::either!(any, $machine => $body))
    };
}
pub(super) use with_registers;

pub struct Engine {
    /// Code that reads or sets this machine's registers must go through [`Self::with_registers`].
    pub machine: AnyMachine,
    registers: Registers,
    /// Whether the user may have changed `registers` since they were last copied to the machine.
    are_registers_dirty: bool,
}

impl Engine {
    pub fn new(cpu: Cpu) -> Self {
        let machine = Machine::new(cpu, Memory::default());
        Self {
            registers: Registers::of(&machine),
            machine: AnyMachine::Plain(machine),
            are_registers_dirty: false,
        }
    }

    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    pub fn registers_mut(&mut self) -> &mut Registers {
        self.are_registers_dirty = true;
        &mut self.registers
    }

    /// Copies the user's registers to the machine, acts on it, and copies the registers back.
    pub fn with_registers<T>(&mut self, act: impl FnOnce(&mut AnyMachine) -> T) -> T {
        if std::mem::take(&mut self.are_registers_dirty) {
            either!(&mut self.machine, it => self.registers.copy_to(it));
        }
        let outcome = act(&mut self.machine);
        self.registers = either!(&self.machine, it => Registers::of(it));
        outcome
    }

    pub fn cpu(&self) -> Cpu {
        either!(&self.machine, it => it.cpu())
    }

    pub fn trace(&self) -> &Trace {
        either!(&self.machine, it => it.trace())
    }

    /// Gives a register the low bits of `value`, if the processor has it.
    pub fn set(&mut self, register: RegisterOrFlag, value: u16) {
        let value = Tracked::known(value & u16::MAX >> (16 - register.bits()));
        let needs_6309 = matches!(register, RegisterOrFlag::Named(it) if it.needs_6309());
        let exists = !needs_6309 || self.cpu() == Cpu::Hd6309;
        with_registers!(self, it => if exists {
            register.write(it.registers_mut(), value);
            it.registers_mut().is_nmi_armed |= register == RegisterOrFlag::Named(S);
        });
    }

    pub fn start_tracking(&mut self) {
        self.with_registers(|any| {
            let stand_in = AnyMachine::Plain(Machine::new(Cpu::Mc6809, Memory::default()));
            let mut machine = either!(std::mem::replace(any, stand_in), it => it.tracked());
            fill_with_garbage(&mut machine);
            make_arbitrary(
                machine.registers_mut(),
                &[RegisterOrFlag::CC, RegisterOrFlag::Named(Dp)],
            );
            *any = AnyMachine::Tracking(machine);
        });
    }

    pub fn reset(&mut self) {
        self.with_registers(|any| {
            either!(&mut *any, it => it.reset());
            if let AnyMachine::Tracking(machine) = any {
                let kept = machine.registers().get(V);
                fill_with_garbage(machine);
                let stack = Origin::Register(S);
                machine.registers_mut().set(S, Partial::new(stack.garbage(), 0xFFFF, stack).into());
                machine.registers_mut().set(V, kept);
            }
        });
    }

    /// Resumes a run. A finding becomes a fault, as a crash does, so the pause is never `Noticed`.
    pub fn resume(
        &mut self,
        run: ActiveRun,
        is_stub: &dyn Fn(FarAddress) -> bool,
        programs: &Programs,
    ) -> Result<Pause, Fault> {
        let outcome = with_registers!(self, it => it.resume_with_stubs(run, is_stub));
        let (kind, text) = match outcome {
            Ok(Pause::Noticed(finding)) => either!(&mut self.machine, it => {
                it.abandon();
                (FaultKind::of_finding(finding), it.finding_report(finding, true).describe(programs.debug_info()))
            }),
            Ok(pause) => return Ok(pause),
            Err(crash) => (
                FaultKind::of_cause(crash.cause),
                crash.describe(self.trace(), programs.debug_info()),
            ),
        };
        Err(Fault::new(kind, text + &self.trace().describe(programs.debug_info())))
    }
}

/// Marks the registers as unset. They get garbage, so that an assignment nearly always changes one,
/// and so is noticed.
fn fill_with_garbage(machine: &mut Machine<Tracked>) {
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

//! Single steps, and the hook and the profiler that observe them.

use std::boxed::Box;
use std::fmt::{self, Debug, Display};

use asm6809_isa::cpu::{Code, Cpu};

use super::Registers;
use super::engine::Engine;
use super::profile::Tally;
use super::programs::Programs;

/// An instruction that has just run, for [`Machine::on_step`](crate::Machine::on_step). It prints
/// as a line of a trace: the registers after it, its address, and its source or disassembly.
///
/// ```
/// asm6809::asm6809! { mod demo { "org $1000", "lda #7", "rts" } }
///
/// let mut trace = Vec::new();
/// let mut machine = asm6809::Machine::new();
/// machine.load(&demo::PROGRAM);
/// machine.on_step(|step| trace.push((step.address(), step.cycles(), step.to_string())));
/// machine.call(demo::ENTRY)?;
/// drop(machine);
///
/// assert!(matches!(trace[..], [(0x1000, 2, _), (0x1002, 5, _)]));
/// assert!(trace[0].2.starts_with("D=0700 X=0000") && trace[0].2.ends_with("lda #7"));
/// # Ok::<(), asm6809::Fault>(())
/// ```
pub struct Step<'a> {
    cpu: Cpu,
    code: Code,
    cycles: u64,
    registers: &'a Registers,
    programs: &'a Programs,
}

impl Step<'_> {
    /// The address of the instruction.
    pub fn address(&self) -> u16 {
        self.code.address
    }

    /// The number of the bank that the instruction is in, if it is in one.
    pub fn bank(&self) -> Option<u16> {
        self.code.bank.map(|bank| bank.number())
    }

    /// The bytes of the instruction, as they were fetched.
    pub fn bytes(&self) -> &[u8] {
        self.code.bytes()
    }

    /// The cycles that the instruction took.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The registers, as the instruction has left them.
    pub fn registers(&self) -> &Registers {
        self.registers
    }
}

impl Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let it @ Registers { x, y, u, s, dp, cc, v, md, .. } = self.registers;
        write!(
            f,
            "D={:04X} X={x:04X} Y={y:04X} U={u:04X} S={s:04X} DP={dp:02X} CC={cc:02X}",
            it.d()
        )?;
        if self.cpu == Cpu::Hd6309 {
            write!(f, " W={:04X} V={v:04X} MD={md:02X}", it.w())?;
        }
        write!(f, "  {}", self.programs.debug_info().instruction(self.code))
    }
}

impl Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

type Hook<'a> = Box<dyn FnMut(&Step<'_>) + 'a>;

#[derive(Default)]
pub(super) struct Watchers<'a> {
    pub hook: Option<Hook<'a>>,
    pub tally: Option<Tally>,
}

impl Watchers<'_> {
    /// Reports the last instruction, which has taken these cycles, to the profiler and the hook.
    pub fn notify(&mut self, cycles: u64, engine: &Engine, programs: &Programs) {
        let Some(code) = engine.trace().last() else { return };
        if let Some(tally) = &mut self.tally {
            tally.add(code.far(), cycles);
        }
        if let Some(hook) = &mut self.hook {
            hook(&Step {
                cpu: engine.cpu(),
                code,
                cycles,
                registers: engine.registers(),
                programs,
            });
        }
    }
}

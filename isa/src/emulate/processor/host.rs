//! The interface between the processor and the machine or prover that runs it.

use super::Value;
use crate::cpu::DataSize;

/// Provides memory, and resolves each value on which control flow depends.
///
/// Addresses, conditions and jump targets are the only places where the processor needs a definite
/// number. A host whose values may be unknown can report one there, or run a copy of the processor
/// for each possibility.
pub trait Host<V: Value> {
    fn read(&mut self, address: V) -> V;
    /// A read whose byte is thrown away, and that only a device can notice.
    fn touch(&mut self, address: V);
    fn write(&mut self, address: V, byte: V);

    /// Whether a bit is 1.
    fn holds(&mut self, condition: V) -> bool;
    /// The number that is to go into PC.
    fn target(&mut self, address: V) -> u16;

    /// Marks a flag as undefined: the manuals and the chips disagree on it, so no program should
    /// rely on it.
    fn undefined_flag(&mut self, flag: V) -> V {
        flag
    }

    /// Reads a byte, or a word with its high byte first.
    #[inline(always)]
    fn load(&mut self, address: V, size: DataSize) -> V {
        let first = self.read(address);
        match size {
            DataSize::Byte => first,
            _ => V::join(first, self.read(address.plus(V::known(1)))),
        }
    }

    #[inline]
    fn store(&mut self, address: V, value: V, size: DataSize) {
        if let DataSize::Byte = size {
            return self.write(address, value);
        }
        self.write(address, value.high());
        self.write(address.plus(V::known(1)), value.low());
    }
}

//! What the processor runs on.

use super::Value;
use crate::cpu::DataSize;

/// Memory, and the answer wherever the course of a run depends on a value.
///
/// Those are all the uses that a program makes of a value. A host whose values may be unknown can
/// report one there, or run a copy of the processor for each answer.
pub trait Host<V: Value> {
    fn read(&mut self, address: V) -> V;
    /// A read whose byte is thrown away, and that only a device can notice.
    fn touch(&mut self, address: V);
    fn write(&mut self, address: V, byte: V);

    /// Whether a bit is 1.
    fn holds(&mut self, condition: V) -> bool;
    /// The number that is to go into PC.
    fn target(&mut self, address: V) -> u16;

    /// A flag on which the manuals and the chips disagree, so that no program should rely on it.
    fn doubt(&mut self, flag: V) -> V {
        flag
    }

    /// A byte or a word, high byte first.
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

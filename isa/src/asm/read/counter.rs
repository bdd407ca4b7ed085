//! The location counter, with the two addresses that can differ from it.

use crate::asm::value::{Value, Values};

/// The address that `.` stands for.
#[derive(Clone, Copy)]
enum Data {
    /// It is the load address.
    Same,
    /// In an OS-9 module, reserved space has a counter of its own.
    Own(Value),
    /// After a module, both move together again, this far apart.
    Ahead(Value),
}

pub struct Counter {
    load: Value,
    data: Data,
    /// In a PHASE, how far `*` is ahead of the load address.
    phase: Option<Value>,
    before_org: Option<Value>,
}

impl Default for Counter {
    fn default() -> Self {
        Self { load: Value::ZERO, data: Data::Same, phase: None, before_org: None }
    }
}

impl Counter {
    #[inline(always)]
    pub fn load(&self) -> Value {
        self.load
    }

    #[inline(always)]
    pub fn advance_to(&mut self, address: Value) {
        self.load = address;
    }

    pub fn star_and_dot(&self, values: &mut Values) -> (Value, Value) {
        let star =
            if let Some(ahead) = self.phase { values.sum(self.load, ahead) } else { self.load };
        let dot = match self.data {
            Data::Same => self.load,
            Data::Own(address) => address,
            Data::Ahead(distance) => values.sum(self.load, distance),
        };
        (star, dot)
    }

    /// The data address, inside a module.
    pub fn module_data(&mut self) -> Option<&mut Value> {
        match &mut self.data {
            Data::Own(address) => Some(address),
            Data::Same | Data::Ahead(_) => None,
        }
    }

    /// Starts afresh, as in a new section.
    pub fn restart(&mut self, address: Value) {
        (self.load, self.data) = (address, Data::Same);
    }

    /// ORG. In a module it moves only the data, and it never moves the `*` of a PHASE.
    pub fn org(&mut self, address: Value, values: &mut Values) {
        if let Some(data) = self.module_data() {
            self.before_org = Some(std::mem::replace(data, address));
            return;
        }
        let (star, _) = self.star_and_dot(values);
        self.before_org = Some(self.load);
        self.restart(address);
        self.phase = self.phase.map(|_| values.difference(star, address));
    }

    /// REORG. False if there has been no ORG.
    pub fn reorg(&mut self, values: &mut Values) -> bool {
        let Some(address) = self.before_org else { return false };
        self.org(address, values);
        self.before_org = Some(address);
        true
    }

    pub fn in_phase(&self) -> bool {
        self.phase.is_some()
    }

    pub fn set_phase(&mut self, star: Option<Value>, values: &mut Values) {
        self.phase = star.map(|star| values.difference(star, self.load));
    }

    pub fn begin_module(&mut self, has_own_data: bool) {
        self.restart(Value::ZERO);
        if has_own_data {
            self.data = Data::Own(Value::ZERO);
        }
    }

    pub fn end_module(&mut self, values: &mut Values) {
        if let Data::Own(address) = self.data {
            self.data = Data::Ahead(values.difference(address, self.load));
        }
    }
}

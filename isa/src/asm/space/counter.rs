//! The location counter, along with the state of PHASE, REORG, SETDP and OS-9 modules.

use crate::asm::text::SourcePlace;
use crate::asm::value::{LazyValue, ValueGraph};
use crate::output::format::Format;

/// The address that `.` stands for.
#[derive(Clone, Copy)]
enum DataAddress {
    /// The data address is the load address.
    Alias,
    /// In an OS-9 module, reserved space has a counter of its own.
    Own(LazyValue),
    /// After a module, the data address moves with the load address again, this far ahead of it.
    Ahead(LazyValue),
}

pub struct Counter {
    load: LazyValue,
    data: DataAddress,
    /// In a PHASE, how far `*` is ahead of the load address.
    phase: Option<LazyValue>,
    before_org: Option<LazyValue>,
    /// The MOD that awaits its EMOD.
    open_module: Option<SourcePlace>,
    /// The page that the source supposes DP to hold.
    pub direct_page: u8,
    /// The last RTS, for `?rts`.
    pub last_return: Option<LazyValue>,
}

impl Counter {
    pub fn new(origin: LazyValue) -> Self {
        Self {
            load: origin,
            data: DataAddress::Alias,
            phase: None,
            before_org: None,
            open_module: None,
            direct_page: 0,
            last_return: None,
        }
    }

    pub fn load(&self) -> LazyValue {
        self.load
    }

    pub fn advance_to(&mut self, address: LazyValue) {
        self.load = address;
    }

    pub fn here_and_dot(&self, values: &mut ValueGraph) -> (LazyValue, LazyValue) {
        let here =
            if let Some(ahead) = self.phase { values.sum(self.load, ahead) } else { self.load };
        let dot = match self.data {
            DataAddress::Alias => self.load,
            DataAddress::Own(address) => address,
            DataAddress::Ahead(distance) => values.sum(self.load, distance),
        };
        (here, dot)
    }

    /// The data address, inside a module.
    pub fn module_data(&mut self) -> Option<&mut LazyValue> {
        match &mut self.data {
            DataAddress::Own(address) => Some(address),
            DataAddress::Alias | DataAddress::Ahead(_) => None,
        }
    }

    /// Starts afresh, as in a new section.
    pub fn restart(&mut self, address: LazyValue) {
        (self.load, self.data) = (address, DataAddress::Alias);
    }

    /// Carries out ORG. In a module it moves only the data address, and it never moves the `*` of a
    /// PHASE.
    pub fn org(&mut self, address: LazyValue, values: &mut ValueGraph) {
        if let Some(data) = self.module_data() {
            self.before_org = Some(std::mem::replace(data, address));
            return;
        }
        let (here, _) = self.here_and_dot(values);
        self.before_org = Some(self.load);
        self.restart(address);
        self.phase = self.phase.map(|_| values.difference(here, address));
    }

    /// Carries out REORG. Returns false if there has been no ORG.
    pub fn reorg(&mut self, values: &mut ValueGraph) -> bool {
        let Some(address) = self.before_org else { return false };
        self.org(address, values);
        self.before_org = Some(address);
        true
    }

    pub fn in_phase(&self) -> bool {
        self.phase.is_some()
    }

    pub fn set_phase(&mut self, here: Option<LazyValue>, values: &mut ValueGraph) {
        self.phase = here.map(|here| values.difference(here, self.load));
    }

    pub fn open_module(&self) -> Option<SourcePlace> {
        self.open_module
    }

    /// Carries out MOD. In an object it leaves the address to the linker.
    pub fn begin_module(&mut self, place: SourcePlace, format: Format) {
        self.open_module = Some(place);
        match format {
            Format::Obj => {}
            Format::Os9 => {
                (self.load, self.data) = (LazyValue::ZERO, DataAddress::Own(LazyValue::ZERO))
            }
            _ => self.restart(LazyValue::ZERO),
        }
    }

    pub fn end_module(&mut self, values: &mut ValueGraph) {
        self.open_module = None;
        if let DataAddress::Own(address) = self.data {
            self.data = DataAddress::Ahead(values.difference(address, self.load));
        }
    }
}

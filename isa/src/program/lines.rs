//! The line table, which maps addresses to the source lines that they came from.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::bank::{BankId, FarAddress};
use crate::base::source::portable;
use crate::program::formula::{Formula, Resolved};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineTable {
    pub files: Vec<String>,
    pub entries: Vec<LineEntry>,
    /// The text of all the statements, end to end.
    pub text: String,
    /// The comments that follow the statements, end to end, if they have been kept.
    remarks: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineEntry {
    pub extent: Extent,
    pub file: usize,
    pub number: u32,
    pub text: Range<usize>,
    remark: Range<usize>,
}

/// What a line puts in memory, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    /// Where the line is stored. It counts from the same base as the addresses of the image or
    /// section.
    pub address: i32,
    pub bank: Option<BankId>,
    pub length: u32,
    /// Under PHASE, the address at which the line is assembled to run.
    pub runs_at: Option<Box<Resolved>>,
    pub role: Role,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    /// Code that reaches an address through DP.
    Direct {
        named: Box<Resolved>,
        /// The page that SETDP has declared.
        page: u8,
        /// Whether the operand is an offset into any page, if it turns out to be below $100.
        may_be_offset: bool,
    },
    Data,
    /// Space, with no bytes.
    Reserved,
    /// Space for which an object holds zeros.
    Zeroed,
}

impl Role {
    pub fn is_code(&self) -> bool {
        matches!(self, Self::Code | Self::Direct { .. })
    }

    pub fn is_space(&self) -> bool {
        matches!(self, Self::Reserved | Self::Zeroed)
    }

    /// Packs the role into a field of a generated table. For `Direct`, the last two bytes are the
    /// address, or zero if that is not known.
    pub fn to_field(&self) -> [u8; 4] {
        match self {
            Self::Code => [0; 4],
            Self::Direct { named, page, may_be_offset } => {
                let [.., high, low] = named.known().unwrap_or(0).to_be_bytes();
                [if *may_be_offset { 5 } else { 1 }, *page, high, low]
            }
            Self::Data => [2, 0, 0, 0],
            Self::Reserved => [3, 0, 0, 0],
            Self::Zeroed => [4, 0, 0, 0],
        }
    }

    pub fn from_field([kind, page, high, low]: [u8; 4]) -> Self {
        let named = Resolved::Known(u16::from_be_bytes([high, low]).into());
        match kind {
            0 => Self::Code,
            1 | 5 => Self::Direct { named: Box::new(named), page, may_be_offset: kind == 5 },
            2 => Self::Data,
            3 => Self::Reserved,
            _ => Self::Zeroed,
        }
    }
}

impl Extent {
    pub fn stored_at(&self) -> FarAddress {
        FarAddress { bank: self.bank, address: self.address as u16 }
    }

    /// Where the line runs, if that is known. Code under PHASE runs from a copy, which is in no
    /// bank.
    pub fn running_address(&self) -> Option<FarAddress> {
        match &self.runs_at {
            Some(address) => Some(FarAddress::near(address.known()? as u16)),
            None => Some(self.stored_at()),
        }
    }

    /// The address and length of the space, if its role is [`Role::Zeroed`].
    pub fn zeroed(&self, base: i32) -> Option<(u16, usize)> {
        matches!(self.role, Role::Zeroed)
            .then(|| (self.address.wrapping_add(base) as u16, self.length as usize))
    }

    /// The formulas in the extent, which wait for the linker or for a Rust constant.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let named = if let Role::Direct { named, .. } = &self.role { Some(named) } else { None };
        [self.runs_at.as_ref(), named].into_iter().filter_map(|value| match &**value? {
            Resolved::Deferred(formula) => Some(formula),
            Resolved::Known(_) => None,
        })
    }

    /// The extent once its base address is known. `work_out` evaluates a formula as far as it can.
    pub fn placed<'a>(
        &'a self,
        base: i32,
        work_out: &impl Fn(&'a Formula) -> Option<Resolved>,
    ) -> Self {
        let settle = |value: &'a Resolved| match value {
            Resolved::Deferred(formula) => work_out(formula).map(Box::new),
            known => Some(Box::new(known.clone())),
        };
        let role = match &self.role {
            &Role::Direct { ref named, page, may_be_offset } => settle(named)
                .map_or(Role::Code, |named| Role::Direct { named, page, may_be_offset }),
            other => other.clone(),
        };
        let runs_at = self.runs_at.as_deref().and_then(settle);
        Self { address: self.address.wrapping_add(base), runs_at, role, ..*self }
    }
}

impl LineTable {
    pub fn push(&mut self, extent: Extent, file: &str, number: u32, text: &str) {
        let file = self.files.iter().rposition(|known| known == file).unwrap_or_else(|| {
            self.files.push(file.to_owned());
            self.files.len() - 1
        });
        let start = self.text.len();
        self.text.push_str(text);
        let text = start..self.text.len();
        self.entries.push(LineEntry { extent, file, number, text, remark: 0..0 });
    }

    /// Sets the comment of the line that was pushed last.
    pub fn add_remark(&mut self, remark: &str) {
        if let Some(entry) = self.entries.last_mut() {
            entry.remark = self.remarks.len()..self.remarks.len() + remark.len();
            self.remarks.push_str(remark);
        }
    }

    /// Adds the lines of another table, each as [`Extent::placed`] gives it.
    pub fn append<'a>(
        &mut self,
        other: &'a Self,
        base: i32,
        work_out: &impl Fn(&'a Formula) -> Option<Resolved>,
    ) {
        for entry in &other.entries {
            let extent = entry.extent.placed(base, work_out);
            self.push(extent, &other.files[entry.file], entry.number, other.text_of(entry));
            if !entry.remark.is_empty() {
                self.add_remark(other.remark_of(entry));
            }
        }
    }

    /// Puts the entries from `first` on in a bank.
    pub fn set_bank(&mut self, first: usize, bank: Option<BankId>) {
        for entry in &mut self.entries[first..] {
            entry.extent.bank = bank;
        }
    }

    /// Drops the addresses that direct operands name. OS-9 gives each process a direct page of its
    /// own, so there the operands are only offsets into it.
    pub fn forget_direct_addresses(&mut self) {
        for entry in &mut self.entries {
            if entry.extent.role.is_code() {
                entry.extent.role = Role::Code;
            }
        }
    }

    /// The table without the whole paths that its statements name.
    pub fn without_whole_paths(&self) -> Cow<'_, Self> {
        let elided = |entry: &LineEntry| match entry.extent.role {
            Role::Data => portable::statement(self.text_of(entry)),
            _ => None,
        };
        if !self.entries.iter().any(|it| elided(it).is_some()) {
            return Cow::Borrowed(self);
        }
        let mut table = Self::default();
        for entry in &self.entries {
            let elided = elided(entry);
            let text = elided.as_deref().unwrap_or(self.text_of(entry));
            table.push(entry.extent.clone(), &self.files[entry.file], entry.number, text);
        }
        Cow::Owned(table)
    }

    pub fn text_of(&self, entry: &LineEntry) -> &str {
        &self.text[entry.text.clone()]
    }

    pub fn remark_of(&self, entry: &LineEntry) -> &str {
        &self.remarks[entry.remark.clone()]
    }

    /// Shows an entry as `file:line  text`.
    pub fn show(&self, entry: &LineEntry) -> String {
        let text = self.text_of(entry).replace('\t', " ");
        format!("{}:{}  {text}", self.files[entry.file], entry.number)
    }
}

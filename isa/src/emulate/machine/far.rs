//! A sparse map from banked addresses to values.

use super::Paged;
use crate::base::bank::{BankId, FarAddress};

#[derive(Clone)]
pub struct FarMap<T: Copy> {
    unbanked: Paged<T>,
    /// Indexed by the number of the bank.
    banks: Vec<Paged<T>>,
}

impl<T: Copy> Default for FarMap<T> {
    fn default() -> Self {
        Self { unbanked: Paged::default(), banks: Vec::new() }
    }
}

impl<T: Copy> FarMap<T> {
    #[inline(always)]
    pub fn get(&self, FarAddress { bank, address }: FarAddress) -> &Option<T> {
        match bank {
            None => self.unbanked.get(address),
            Some(bank) => self.banks.get(index(bank)).map_or(&None, |it| it.get(address)),
        }
    }

    /// The value for an address in its bank, or else the value for that address outside any bank.
    pub fn get_or_unbanked(&self, far: FarAddress) -> Option<T> {
        self.get(far).or(*self.unbanked.get(far.address))
    }

    #[inline]
    pub fn slot(&mut self, FarAddress { bank, address }: FarAddress) -> &mut Option<T> {
        let Some(bank) = bank else { return self.unbanked.slot(address) };
        if self.banks.len() <= index(bank) {
            self.banks.resize_with(index(bank) + 1, Paged::default);
        }
        self.banks[index(bank)].slot(address)
    }
}

fn index(bank: BankId) -> usize {
    bank.number().into()
}

pub type FarSet = FarMap<()>;

impl FarSet {
    #[inline]
    pub fn contains(&self, far: FarAddress) -> bool {
        self.get(far).is_some()
    }

    pub fn insert(&mut self, far: FarAddress) {
        *self.slot(far) = Some(());
    }
}

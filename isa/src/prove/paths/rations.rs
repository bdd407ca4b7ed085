//! Limits on work that makes a proof sharper, and that it could do without.

use super::Effort;
use crate::emulate::machine::Paged;
use crate::prove::logic::Budget;

/// The work that any pass may waste on asking whether its loops are over.
const PATIENCE: u64 = 20_000_000;

/// After so many in vain at one branch, it is no longer asked whether a way can be left out.
const MOST_VAIN_QUESTIONS: u8 = 3;

/// Several times what it costs to follow an address, so that they take only a part of the budget.
const ADDRESS_WORTH: u64 = 8000;

pub struct Rations<'l> {
    budget: &'l Budget,
    /// On loops that were not over.
    vain_work: u64,
    vain_questions: Paged<u8>,
    /// How many more addresses have been followed than there have been accesses.
    extra_addresses: u64,
}

impl<'l> Rations<'l> {
    pub fn new(budget: &'l Budget) -> Self {
        // What earlier passes have spent earns this one no credit.
        let vain_work = budget.spent() / 2;
        Self { budget, vain_work, vain_questions: Paged::default(), extra_addresses: 0 }
    }

    /// For asking whether a loop is over. No more work goes into asking in vain than into all else.
    pub fn effort_for_turn(&self) -> Option<Effort> {
        let credit = (self.budget.spent() + PATIENCE).checked_sub(2 * self.vain_work)?;
        Some(Effort::AtMost(credit + PATIENCE))
    }

    pub fn note_vain_turn(&mut self, work: u64) {
        self.vain_work += work;
    }

    pub fn may_ask_at(&self, branch: u16) -> bool {
        *self.vain_questions.get(branch) != Some(MOST_VAIN_QUESTIONS)
    }

    pub fn note_vain_question(&mut self, branch: u16) {
        *self.vain_questions.slot(branch).get_or_insert(0) += 1;
    }

    /// Whether to go on following an access to each of many addresses. Few claims need that.
    pub fn may_follow_many(&self) -> bool {
        self.extra_addresses * ADDRESS_WORTH < self.budget.allowed()
    }

    #[inline]
    pub fn note_addresses(&mut self, count: usize) {
        self.extra_addresses += count.saturating_sub(1) as u64;
    }
}

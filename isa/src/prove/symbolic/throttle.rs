//! Limits on work that makes a proof sharper, and that it could do without.

use super::Effort;
use crate::emulate::machine::Paged;
use crate::prove::logic::Budget;

/// The work that any pass may waste on asking whether its loops are over.
const FREE_ALLOWANCE: u64 = 20_000_000;

/// After so many in vain at one branch, it is no longer asked whether a way can be left out.
const MOST_WASTED_QUERIES: u8 = 3;

pub struct Throttle<'l> {
    budget: &'l Budget,
    /// On loops that were not over.
    wasted_work: u64,
    wasted_queries: Paged<u8>,
}

impl<'l> Throttle<'l> {
    pub fn new(budget: &'l Budget) -> Self {
        // What earlier passes have spent earns this one no credit.
        let wasted_work = budget.spent() / 2;
        Self { budget, wasted_work, wasted_queries: Paged::default() }
    }

    /// For asking whether a loop is over. No more work goes into asking in vain than into all else.
    pub fn effort_for_iteration(&self) -> Option<Effort> {
        let credit = (self.budget.spent() + FREE_ALLOWANCE).checked_sub(2 * self.wasted_work)?;
        Some(Effort::AtMost(credit + FREE_ALLOWANCE))
    }

    pub fn note_wasted_work(&mut self, work: u64) {
        self.wasted_work += work;
    }

    pub fn may_ask_at(&self, branch: u16) -> bool {
        *self.wasted_queries.get(branch) != Some(MOST_WASTED_QUERIES)
    }

    pub fn note_wasted_query(&mut self, branch: u16) {
        *self.wasted_queries.slot(branch).get_or_insert(0) += 1;
    }
}

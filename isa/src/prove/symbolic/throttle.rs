//! Limits on feasibility queries, which prune paths but which a proof could often do without.

use super::Effort;
use crate::emulate::machine::Paged;
use crate::prove::logic::Budget;

/// The work that any pass may waste on asking whether its loops have ended.
const FREE_ALLOWANCE: u64 = 20_000_000;

/// Once this many queries at one branch have failed to prune a side, that branch gets no more.
const MOST_WASTED_QUERIES: u8 = 3;

pub struct Throttle<'l> {
    budget: &'l Budget,
    /// Work spent on asking whether a loop had ended, when it had not.
    wasted_work: u64,
    /// For each branch, how many queries have failed to prune a side.
    wasted_queries: Paged<u8>,
}

impl<'l> Throttle<'l> {
    pub fn new(budget: &'l Budget) -> Self {
        // What earlier passes have spent earns this pass no credit.
        let wasted_work = budget.spent() / 2;
        Self { budget, wasted_work, wasted_queries: Paged::default() }
    }

    /// The effort for asking whether a loop has ended, or `None` if too much has been wasted.
    /// Beyond the free allowance, no more work is wasted than goes into all else.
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

//! What one pass of a proof has come upon, and where it stands. A halt is explained from this.

use super::draws::{CaseSplit, Draws};
use super::evaluate::{Evaluator, Measure};
use super::places::Places;
use crate::emulate::machine::DebugInfo;
use crate::prove::logic::Logic;
use crate::prove::symbolic::{MergeStrategy, SharedState, State};
use crate::testing::Site;
use crate::testing::constants::Constants;
use crate::testing::subject::ReadyTest;

pub struct Pass<'a, 'l> {
    pub ready: ReadyTest<'a>,
    pub shared: SharedState<'l>,
    pub draws: Draws<'a>,
    pub constants: Constants,
    /// Of the statement in progress, like `measures`.
    pub site: Site,
    pub measures: Vec<Measure>,
}

impl<'a, 'l> Pass<'a, 'l> {
    pub fn new(
        ready: ReadyTest<'a>,
        logic: &'l Logic,
        splits: &'a [CaseSplit],
        merging: MergeStrategy,
    ) -> Self {
        let mentions = &ready.test.mentions;
        Self {
            ready,
            shared: SharedState::new(logic, ready.subject.machine(), mentions.has_claims, merging),
            draws: Draws::new(splits, mentions.inputs.len()),
            constants: Constants::default(),
            site: ready.test.site,
            measures: Vec::new(),
        }
    }

    pub fn debug_info(&self) -> DebugInfo {
        self.ready.subject.debug_info(&self.constants)
    }

    pub fn evaluator<'e>(&'e mut self, state: &'e mut State<'l>) -> Evaluator<'e, 'a, 'l> {
        Evaluator {
            places: Places { shared: &mut self.shared, state },
            symbols: self.ready.symbols,
            constants: &self.constants,
            draws: &mut self.draws,
            measures: &mut self.measures,
        }
    }
}

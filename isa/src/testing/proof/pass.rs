//! Where one pass of a proof stands among its statements. A halt is explained from this.

use super::draws::{CaseSplit, Draws};
use super::evaluate::{Evaluator, Measure};
use super::places::Places;
use crate::emulate::machine::DebugInfo;

use crate::prove::symbolic::{SharedState, State};
use crate::testing::Site;
use crate::testing::constants::Constants;
use crate::testing::subject::ReadyTest;

pub struct Pass<'a> {
    pub ready: ReadyTest<'a>,

    pub draws: Draws<'a>,
    pub constants: Constants,
    /// The site of the current statement.
    pub site: Site,
    /// The measures that the current statement has used.
    pub measures: Vec<Measure>,
}

impl<'a> Pass<'a> {
    pub fn new(ready: ReadyTest<'a>, splits: &'a [CaseSplit]) -> Self {
        let mentions = &ready.test.mentions;
        Self {
            ready,

            draws: Draws::new(splits, mentions.inputs.len()),
            constants: Constants::default(),
            site: ready.test.site,
            measures: Vec::new(),
        }
    }

    pub fn debug_info(&self) -> DebugInfo {
        self.ready.subject.debug_info(&self.constants)
    }

    pub fn evaluator<'e, 'l>(
        &'e mut self,
        shared: &'e mut SharedState<'l>,
        state: &'e mut State<'l>,
    ) -> Evaluator<'e, 'a, 'l> {
        let SharedState { logic, budget, solver, base, log, .. } = shared;
        Evaluator {
            places: Places { logic, budget, solver, base, state },
            log,
            symbols: self.ready.symbols,
            constants: &self.constants,
            draws: &mut self.draws,
            measures: &mut self.measures,
        }
    }
}

//! What each `any` gives in one pass of a proof: a symbolic input, or one value of a case split.

use crate::prove::logic::{Logic, Sample, SymbolicInt, Wire};
use crate::prove::symbolic::{Halt, InputKind, OrHalt, PathCondition, Reason, Solver};

/// A proof is split into at most this many cases by one input.
const MOST_CASES: u64 = 1 << 16;

/// A split of the proof by the first draw of an `any`, which has one constant value in each pass.
#[derive(Clone, Copy)]
pub struct CaseSplit {
    /// An index into [`Mentions::inputs`](crate::testing::Mentions::inputs).
    pub input: usize,
    pub value: i64,
    /// The value in the first pass. Later passes count on from it, and wrap round.
    first: i64,
    /// The least and the greatest value. A draw with another range is not the one that was split.
    range: [i64; 2],
}

impl CaseSplit {
    /// Goes on to the next case, as an odometer does. Gives false after the last.
    pub fn advance(splits: &mut Vec<Self>) -> bool {
        while let Some(split) = splits.pop() {
            let value = if split.value < split.range[1] { split.value + 1 } else { split.range[0] };
            if value != split.first {
                splits.push(Self { value, ..split });
                return true;
            }
        }
        false
    }

    fn cases(&self) -> u64 {
        self.range[1].abs_diff(self.range[0]).saturating_add(1)
    }
}

pub struct Draws<'a> {
    pub splits: &'a [CaseSplit],
    has_drawn: Vec<bool>,
    /// The draws that a later pass could split on, each with the index of its symbolic input.
    free: Vec<(usize, CaseSplit)>,
}

impl<'a> Draws<'a> {
    pub fn new(splits: &'a [CaseSplit], inputs: usize) -> Self {
        Self { splits, has_drawn: vec![false; inputs], free: Vec::new() }
    }

    /// Draws any number from `least` to `most`. `most` must be no less than `least`.
    pub fn draw(
        &mut self,
        logic: &Logic,
        solver: &mut Solver<'_>,
        path: PathCondition,
        input: usize,
        [least, most]: [SymbolicInt; 2],
    ) -> OrHalt<SymbolicInt> {
        let kind = InputKind::Any(input);
        let is_first = !std::mem::replace(&mut self.has_drawn[input], true);
        if let (true, Some(least), Some(most)) = (is_first, least.value(), most.value()) {
            match self.splits.iter().find(|split| split.input == input) {
                Some(split) if split.range == [least, most] => {
                    solver.new_input(kind, path.wire, 0).value = SymbolicInt::known(split.value);
                    return Ok(SymbolicInt::known(split.value));
                }
                None if least < most => {
                    let split =
                        CaseSplit { input, value: least, first: least, range: [least, most] };
                    self.free.push((solver.inputs.len(), split));
                }
                _ => {}
            }
        }
        let span = most.minus(logic, &least).number;
        if span.is_wide() {
            return Err(Halt::undecided(Reason::TooHard(64), Vec::new()));
        }
        let width = i64::BITS - span.most.max(0).leading_zeros();
        let symbolic_input = solver.new_input(kind, path.wire, width as usize);
        // An offset that is too large is clamped, so that every value of the bits is a valid input.
        let offset = symbolic_input.value.lesser(logic, &span).within(logic, 0, i64::MAX);
        symbolic_input.value =
            least.plus(logic, &offset).number.within(logic, least.least, most.most);
        Ok(symbolic_input.value.clone())
    }

    /// A split on the input with the fewest values, of those that `wires` depend on. It starts at a
    /// value that makes the first wire 1, if a sample has one.
    pub fn split_for(
        &self,
        logic: &Logic,
        solver: &Solver<'_>,
        wires: &[Wire],
    ) -> Option<CaseSplit> {
        let behind = solver.inputs_behind(wires);
        let (symbolic_input, split) =
            self.narrowest(|symbolic_input| behind.contains(&symbolic_input))?;
        let sample = Sample::each_of(logic.circuit.samples(wires[0])).next();
        let first = solver.inputs[symbolic_input].value.sampled(logic, sample.unwrap_or_default());
        Some(CaseSplit { value: first, first, ..split })
    }

    /// A split on the input with the fewest values, if all the inputs together have few enough
    /// cases to try.
    pub fn split_if_few(&self) -> Option<CaseSplit> {
        let all = self.free.iter().map(|(_, split)| split).chain(self.splits);
        let cases = all.map(CaseSplit::cases).fold(1, u64::saturating_mul);
        Some(self.narrowest(|_| cases <= MOST_CASES)?.1)
    }

    /// The first of the wanted free inputs that have the fewest values, unless that is still too
    /// many.
    fn narrowest(&self, is_wanted: impl Fn(usize) -> bool) -> Option<(usize, CaseSplit)> {
        let free = self.free.iter().copied();
        free.filter(|(index, split)| split.cases() <= MOST_CASES && is_wanted(*index))
            .min_by_key(|(_, split)| split.cases())
    }
}

//! Shrinking: making the inputs of a failure as simple as they can be.

use std::ops::Range;

use super::inputs::Draw;

/// Every value nearer than this to the simplest is tried, since a failure need not be monotonic in
/// its input.
const NEAREST: u64 = 16;

/// The result of running a test with simpler inputs.
pub enum Attempt {
    /// The test fails in the same way, and has drawn these inputs.
    Fails(Vec<Draw>),
    /// The test passes, or fails in another way.
    Passes,
    /// There is no time for more runs.
    OutOfBudget,
}

/// Shrinks `draws`, with `attempt` to run the test. Gives `None` if it finds no simpler inputs that
/// fail.
pub fn shrink(draws: Vec<Draw>, attempt: impl FnMut(Vec<Draw>) -> Attempt) -> Option<Vec<Draw>> {
    let mut shrinker = Shrinker { best: draws, attempt, successes: 0 };
    loop {
        let before = shrinker.successes;
        if shrinker.pass().is_none() || shrinker.successes == before {
            return (shrinker.successes > 0).then_some(shrinker.best);
        }
    }
}

/// The methods give `None` once the budget is spent.
struct Shrinker<F> {
    best: Vec<Draw>,
    attempt: F,
    successes: usize,
}

impl<F: FnMut(Vec<Draw>) -> Attempt> Shrinker<F> {
    fn pass(&mut self) -> Option<()> {
        self.for_chunks(Self::clear)?;
        self.for_chunks(Self::skip_polls)?;
        for index in 0..self.best.len() {
            self.lessen(index..index + 1)?;
            // A failure may need two inputs to be equal, or a certain way apart.
            self.lessen(index..index + 2)?;
        }
        Some(())
    }

    /// Tries `step` on all the inputs, then on each half, and so on down to each single input.
    fn for_chunks(&mut self, step: fn(&mut Self, Range<usize>) -> Option<bool>) -> Option<()> {
        let mut size = self.best.len();
        while size > 0 {
            let mut end = self.best.len();
            while end > 0 {
                let start = end.saturating_sub(size);
                step(self, start..end)?;
                end = start.min(self.best.len());
            }
            size = if size == 1 { 0 } else { size.div_ceil(2) };
        }
        Some(())
    }

    fn clear(&mut self, chunk: Range<usize>) -> Option<bool> {
        if chunk.clone().all(|index| self.distance(index) == 0) {
            return Some(false);
        }
        let mut draws = self.best.clone();
        draws[chunk].iter_mut().for_each(|draw| draw.value = draw.simplest());
        self.try_these(draws, self.best.len())
    }

    fn skip_polls(&mut self, chunk: Range<usize>) -> Option<bool> {
        if !self.best[chunk.clone()].iter().all(|draw| draw.is_poll) {
            return Some(false);
        }
        self.try_these(
            [&self.best[..chunk.start], &self.best[chunk.end..]].concat(),
            self.best.len() - 1,
        )
    }

    /// Brings the first input of a chunk nearer to its simplest value, and moves the rest by as
    /// much.
    fn lessen(&mut self, chunk: Range<usize>) -> Option<()> {
        let index = chunk.start;
        if self.distance(index) == 0 || chunk.end > self.best.len() {
            return Some(());
        }
        for distance in 1..NEAREST {
            self.try_distance(&chunk, distance)?;
        }
        for bit in (0..u64::BITS).rev() {
            self.try_distance(&chunk, self.distance(index) & !(1 << bit))?;
        }
        let mut passing = 0;
        while passing + 1 < self.distance(index) {
            let middle = passing.midpoint(self.distance(index));
            if !self.try_distance(&chunk, middle)? {
                passing = middle;
            }
        }
        Some(())
    }

    /// How far an input is from its simplest value.
    fn distance(&self, index: usize) -> u64 {
        self.best.get(index).map_or(0, |draw| draw.value.abs_diff(draw.simplest()))
    }

    fn try_distance(&mut self, chunk: &Range<usize>, distance: u64) -> Option<bool> {
        let Some(step @ 1..) = self.distance(chunk.start).checked_sub(distance) else {
            return Some(false);
        };
        let step = (step as i64).wrapping_mul(self.best[chunk.start].value.signum());
        let mut draws = self.best.clone();
        for draw in draws.iter_mut().take(chunk.end).skip(chunk.start) {
            draw.value = draw.value.wrapping_sub(step);
        }
        self.try_these(draws, self.best.len())
    }

    /// Keeps `draws` if the test fails with them after at most `most` draws. The limit is needed
    /// because a simpler value may only make a loop poll for longer.
    fn try_these(&mut self, draws: Vec<Draw>, most: usize) -> Option<bool> {
        match (self.attempt)(draws) {
            Attempt::Fails(drawn) if drawn.len() <= most => {
                (self.best, self.successes) = (drawn, self.successes + 1);
                Some(true)
            }
            Attempt::Fails(_) | Attempt::Passes => Some(false),
            Attempt::OutOfBudget => None,
        }
    }
}

//! Interval bounds on a value, which hold whatever lengths the undecided lines turn out to have.
//!
//! Gaps that follow one another form a *track*. The address after any of them is the track's start
//! plus a prefix sum, which a Fenwick tree gives in logarithmic time.

use crate::asm::value::{GapId, LazyValue, LinearSum, NodeId, UnknownValue, ValueGraph};

/// The least and the greatest length of a stretch of the program.
#[derive(Clone, Copy, Debug, Default)]
pub struct LengthRange {
    least: i64,
    most: i64,
    /// How many gaps in the stretch are open-ended, which means that LWASM assumes no widest form
    /// for them.
    open_ended: i64,
}

impl LengthRange {
    pub fn between(least: u32, most: u32, open_ended: bool) -> Self {
        Self { least: least.into(), most: most.into(), open_ended: open_ended.into() }
    }

    fn add(&mut self, other: Self, sign: i64) {
        self.least += sign * other.least;
        self.most += sign * other.most;
        self.open_ended += sign * other.open_ended;
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub lowest: i64,
    pub highest: i64,
    /// The value with every gap at its widest, unless one is open-ended.
    pub widest: Option<i64>,
}

impl Bounds {
    fn add(&mut self, lengths: LengthRange, factor: i64) {
        let ends = (factor.saturating_mul(lengths.least), factor.saturating_mul(lengths.most));
        self.lowest = self.lowest.saturating_add(ends.0.min(ends.1));
        self.highest = self.highest.saturating_add(ends.0.max(ends.1));
        self.widest = match self.widest {
            Some(widest) if lengths.open_ended == 0 || factor == 0 => {
                Some(widest.saturating_add(ends.1))
            }
            _ => None,
        };
    }
}

struct Track {
    start: LazyValue,
    /// The node that stands for the end of the track's last gap.
    last: NodeId,
    /// The Fenwick tree. Entry `i` is the sum of the `lowest_bit(i + 1)` lengths that end with the
    /// `i`th.
    tree: Vec<LengthRange>,
}

impl Track {
    /// The length of the first `count` gaps, including the fixed bytes before each.
    fn prefix(&self, mut count: usize) -> LengthRange {
        let mut total = LengthRange::default();
        while count > 0 {
            total.add(self.tree[count - 1], 1);
            count &= count - 1;
        }
        total
    }

    fn between(&self, from: usize, to: usize) -> LengthRange {
        let mut lengths = self.prefix(to);
        lengths.add(self.prefix(from), -1);
        lengths
    }
}

struct TrackedGap {
    track: usize,
    /// The gap's position in its track, counted from 1.
    position: usize,
    lengths: LengthRange,
}

#[derive(Default)]
pub struct Tracks {
    tracks: Vec<Track>,
    /// Where each gap is, indexed by its [`GapId`].
    gaps: Vec<TrackedGap>,
    /// The tracks that were added to last. Source may switch among sections and come back.
    recent: Vec<usize>,
}

impl Tracks {
    const RECENT: usize = 16;

    pub fn is_empty(&self) -> bool {
        self.gaps.is_empty()
    }

    /// Adds the next gap, which runs from `start` to the unknown `end`.
    pub fn add(&mut self, start: LazyValue, end: LazyValue, lengths: LengthRange) {
        let found = self.recent.iter().position(|&track| self.tracks[track].last == start.node());
        let index = found.map_or(self.tracks.len(), |at| self.recent.remove(at));
        if found.is_none() {
            let start = start.plus(start.offset().wrapping_neg());
            self.tracks.push(Track { start, last: end.node(), tree: Vec::new() });
        }
        self.recent.insert(0, index);
        self.recent.truncate(Self::RECENT);

        let track = &mut self.tracks[index];
        let (position, before) = (track.tree.len() + 1, start.offset().into());
        let mut entry = track.between(position & (position - 1), position - 1);
        entry.add(LengthRange { least: before, most: before, open_ended: 0 }, 1);
        entry.add(lengths, 1);
        track.tree.push(entry);
        track.last = end.node();
        self.gaps.push(TrackedGap { track: index, position, lengths });
    }

    /// Records the length of a gap.
    pub fn settle(&mut self, gap: GapId, length: u32) {
        let TrackedGap { track, mut position, lengths } = self.gaps[gap.0 as usize];
        let mut change = LengthRange::between(length, length, false);
        change.add(lengths, -1);
        let tree = &mut self.tracks[track].tree;
        while position <= tree.len() {
            tree[position - 1].add(change, 1);
            position += position & position.wrapping_neg();
        }
    }

    /// The bounds of a sum. Returns `None` if, once equal terms have cancelled, it holds an unknown
    /// that is not the end of a gap.
    pub fn bounds(&self, mut sum: LinearSum, values: &mut ValueGraph) -> Option<Bounds> {
        let mut bounds = Bounds { lowest: 0, highest: 0, widest: Some(0) };
        // A track may start at the end of an earlier one, so take the latest first. The loop is
        // bounded because a track that starts at a forward reference could lead back to itself.
        for _ in 0..Self::RECENT {
            let gap = |node: NodeId| match values.leaf(node) {
                Some(UnknownValue::End(gap)) => Some(&self.gaps[gap.0 as usize]),
                _ => None,
            };
            let Some(latest) = sum.terms.iter().filter_map(|term| Some(gap(term.0)?.track)).max()
            else {
                let constant = sum.plain()?.into();
                bounds.add(LengthRange { least: constant, most: constant, open_ended: 0 }, 1);
                return Some(bounds);
            };
            let mut ends = Vec::new();
            sum.terms.retain(|&(node, factor)| match gap(node) {
                Some(gap) if gap.track == latest => {
                    ends.push((gap.position, factor));
                    false
                }
                _ => true,
            });
            ends.sort_unstable();

            // Each stretch between two gap ends is counted once for every end beyond it, times that
            // end's factor.
            let (track, mut total) = (&self.tracks[latest], 0i32);
            while let Some((position, factor)) = ends.pop() {
                total = total.wrapping_add(factor);
                if total != 0 {
                    let previous = ends.last().map_or(0, |end| end.0);
                    bounds.add(track.between(previous, position), total.into());
                }
            }
            values.accumulate(&mut sum, track.start, total);
        }
        None
    }
}

//! Counts that differ from path to path, such as cycles, kept as a decision diagram with a constant
//! on each edge.
//!
//! As a bit vector, a count would hide its bounds in adders. In the diagram each node has its
//! bounds, and the greatest count is reached by taking the longer side of each choice.

use std::cell::RefCell;

use super::{Circuit, Wire, bit_vector};
use crate::prove::cost;

/// A comparison that needs more than this many gates for each choice is better done with adders.
const GATES_PER_CHOICE: usize = 32;
const GATES_ANYWAY: usize = 20_000;

/// An edge of the diagram: a constant, plus the value of a choice if there is one.
#[derive(Clone, Copy, Default)]
pub struct SymbolicCount {
    choice: Option<u32>,
    offset: i64,
}

impl SymbolicCount {
    pub fn plus(self, number: i64) -> Self {
        Self { offset: self.offset + number, ..self }
    }

    /// `self - other`, if that is plainly the same on every path.
    pub fn difference(self, other: Self) -> Option<i64> {
        (self.choice == other.choice).then_some(self.offset - other.offset)
    }
}

struct Choice {
    condition: Wire,
    /// The counts for when the condition is 1, and for when it is 0.
    sides: [SymbolicCount; 2],
    bounds: [i64; 2],
}

/// Whether a count exceeds a number.
enum Excess {
    /// The bounds of the count give the answer.
    Settled(Wire),
    /// The count exceeds the number just if the choice with this index exceeds this threshold.
    AsChoice(usize, i64),
}

/// The nodes of all counts. A choice refers only to older choices.
#[derive(Default)]
pub struct CountDiagram(RefCell<Vec<Choice>>);

impl CountDiagram {
    pub fn select(
        &self,
        condition: Wire,
        then: SymbolicCount,
        otherwise: SymbolicCount,
    ) -> SymbolicCount {
        if condition.is_known() || then.difference(otherwise) == Some(0) {
            return if condition == Wire::ONE { then } else { otherwise };
        }
        let [one, other] = [self.bounds(then), self.bounds(otherwise)];
        let bounds = [one[0].min(other[0]), one[1].max(other[1])];
        let choices = &mut *self.0.borrow_mut();
        choices.push(Choice { condition, sides: [then, otherwise], bounds });
        SymbolicCount { choice: Some(choices.len() as u32 - 1), offset: 0 }
    }

    /// The least and the greatest value of a count, if every side of every choice could be taken.
    pub fn bounds(&self, SymbolicCount { choice, offset }: SymbolicCount) -> [i64; 2] {
        let Some(choice) = choice else { return [offset; 2] };
        let [least, most] = self.0.borrow()[choice as usize].bounds;
        [least + offset, most + offset]
    }

    /// Whether `count` is greater than `number`. Gives `None` if that takes too many gates.
    pub(super) fn exceeds(
        &self,
        circuit: &Circuit,
        count: SymbolicCount,
        number: i64,
    ) -> Option<Wire> {
        let choices = &self.0.borrow()[..count.choice.map_or(0, |it| it as usize + 1)];
        let ask = |side: SymbolicCount, number: i64| match self.bounds(side) {
            [least, most] if number < least || number >= most => {
                Excess::Settled(Wire::known(number < least))
            }
            _ => Excess::AsChoice(side.choice.unwrap_or(0) as usize, number - side.offset),
        };
        let mut asked: Vec<Vec<(i64, Wire)>> = vec![Vec::new(); choices.len()];
        let mut open = vec![(count, number)];
        let mut room = GATES_ANYWAY + GATES_PER_CHOICE * choices.len();
        circuit.budget.spend(cost::COUNT_NODE * choices.len() as u64);
        while let Some((side, number)) = open.pop() {
            circuit.budget.spend(cost::COUNT_THRESHOLD);
            if let Excess::AsChoice(at, number) = ask(side, number)
                && let Err(place) = asked[at].binary_search_by_key(&number, |it| it.0)
            {
                room = room.checked_sub(1)?;
                asked[at].insert(place, (number, Wire::ZERO));
                open.extend(choices[at].sides.map(|side| (side, number)));
            }
        }
        let answer = |asked: &[Vec<(i64, Wire)>], side: SymbolicCount, number: i64| match ask(
            side, number,
        ) {
            Excess::Settled(wire) => wire,
            Excess::AsChoice(at, number) => {
                asked[at][asked[at].partition_point(|it| it.0 < number)].1
            }
        };
        for (at, Choice { condition, sides, .. }) in choices.iter().enumerate() {
            let (older, own) = asked.split_at_mut(at);
            for (number, wire) in &mut own[0] {
                let [then, otherwise] = sides.map(|side| answer(older, side, *number));
                *wire = circuit.select(*condition, then, otherwise);
            }
        }
        Some(answer(&asked, count, number))
    }

    /// The low `width` bits of a count.
    pub(super) fn bits(&self, circuit: &Circuit, count: SymbolicCount, width: usize) -> Vec<Wire> {
        let choices = self.0.borrow();
        let mut made: Vec<Vec<Wire>> = vec![Vec::new(); choices.len()];
        let bits_of = |made: &[Vec<Wire>], SymbolicCount { choice, offset }: SymbolicCount| {
            let mut bits = bit_vector::known(offset.into(), width);
            if let Some(at) = choice {
                bit_vector::add(circuit, &mut bits, &made[at as usize], Wire::ZERO);
            }
            bits
        };
        for at in self.behind(count) {
            let Choice { condition, sides: [then, otherwise], .. } = choices[at];
            let mut bits = bits_of(&made, otherwise);
            bit_vector::replace(circuit, &mut bits, condition, &bits_of(&made, then));
            made[at] = bits;
        }
        bits_of(&made, count)
    }

    /// A lower and an upper bound on `count`, which make only the choices whose conditions are
    /// `kept`. `kept` has a flag for each of [`Self::conditions`].
    pub(super) fn envelope(&self, count: SymbolicCount, kept: &[bool]) -> [SymbolicCount; 2] {
        let behind = self.behind(count);
        [(0, i64::min as fn(i64, i64) -> i64), (1, i64::max)].map(|(end, outer)| {
            let mut made = vec![SymbolicCount::default(); behind.last().map_or(0, |at| at + 1)];
            let new = |made: &[SymbolicCount], SymbolicCount { choice, offset }: SymbolicCount| {
                choice.map_or(SymbolicCount::default(), |at| made[at as usize]).plus(offset)
            };
            for (&at, &is_kept) in behind.iter().zip(kept) {
                let Choice { condition, sides, .. } = self.0.borrow()[at];
                let [then, otherwise] = sides.map(|side| new(&made, side));
                made[at] = match then.difference(otherwise) {
                    _ if is_kept => self.select(condition, then, otherwise),
                    Some(lead) => otherwise.plus(outer(lead, 0)),
                    None => SymbolicCount::default()
                        .plus(outer(self.bounds(then)[end], self.bounds(otherwise)[end])),
                };
            }
            new(&made, count)
        })
    }

    /// The value of a count, if `holds` tells which way each choice goes.
    pub(super) fn value(&self, mut count: SymbolicCount, holds: impl Fn(Wire) -> bool) -> i64 {
        while let Some(at) = count.choice {
            let Choice { condition, sides, .. } = self.0.borrow()[at as usize];
            count = sides[usize::from(!holds(condition))].plus(count.offset);
        }
        count.offset
    }

    pub(super) fn conditions(&self, count: SymbolicCount) -> Vec<Wire> {
        self.behind(count).into_iter().map(|at| self.0.borrow()[at].condition).collect()
    }

    /// The choices that a count is made of, oldest first.
    fn behind(&self, count: SymbolicCount) -> Vec<usize> {
        let choices = self.0.borrow();
        let mut is_needed = vec![false; choices.len()];
        if let Some(at) = count.choice {
            is_needed[at as usize] = true;
        }
        let mut needed = Vec::new();
        for (at, choice) in choices.iter().enumerate().rev() {
            if is_needed[at] {
                needed.push(at);
                for older in choice.sides.iter().filter_map(|side| side.choice) {
                    is_needed[older as usize] = true;
                }
            }
        }
        needed.reverse();
        needed
    }
}

//! The values that one run of a test draws for each `any` and each read of a `device`.

use super::Mentions;
use super::number::shown;
use crate::base::noise;

/// The edge cases: values at which arithmetic of one width or another wraps, or changes its sign.
const EDGES: [i64; 12] =
    [0, 1, -1, 0x7F, 0x80, 0xFF, 0x100, 0x7FFF, 0x8000, -0x80, 0x7FFF_FFFF, 0x8000_0000];

/// After this many polls, all that the program gets from devices and stubs is random, so that a
/// polling loop ends.
const PLANNED_POLLS: usize = 4;

/// The number of planned polls under [`Strategy::Stuck`]. It outlasts a loop that counts in a byte.
const STUCK_POLLS: usize = 300;

/// Under [`Strategy::Random`], this many of the first inputs go through a shuffle of their values
/// from run to run, if they have at most 256.
const SHUFFLED_INPUTS: usize = 4;

/// A message shows at most this many suppliers, and this many values of each.
const VALUES_SHOWN: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Supplier {
    /// An index into [`Mentions::inputs`].
    Any(usize),
    Port(u16),
}

/// One value that a run has drawn, with the range that it came from.
#[derive(Clone, Copy)]
pub struct Draw {
    pub supplier: Supplier,
    pub least: i64,
    pub most: i64,
    pub value: i64,
    /// Whether the program asked for the value, through a port or a stub, and so might have asked
    /// less often.
    pub is_poll: bool,
}

impl Draw {
    /// How many values the draw could have had. That fits a `u64`, since a range excludes its end.
    pub fn choices(&self) -> u64 {
        self.most.abs_diff(self.least) + 1
    }

    /// The value in the range that is nearest to zero.
    pub fn simplest(&self) -> i64 {
        0.clamp(self.least, self.most)
    }
}

/// How a run chooses its inputs.
#[derive(Clone)]
pub enum Strategy {
    /// The inputs take these values in turn, and after them the least of each range.
    Enumerated(Vec<i64>),
    /// Every input takes the edge case with this index.
    SameEdge(usize),
    /// Like `SameEdge`, but for many more polls, as if the hardware were stuck.
    Stuck(usize),
    /// Every input takes a value at or beside a constant that the program compares with. The index
    /// says which.
    Compared(usize),
    /// The leading inputs take this combination of their edge cases, as long as there are at most
    /// `room` combinations. The other inputs take any edge case.
    MixedEdges { combination: u64, room: u64 },
    /// Every input is random, with a bias towards values that find bugs.
    Random,
    /// Each supplier gives its values from this list. After them, a poll is random and any other
    /// draw takes its simplest value.
    Replayed(Vec<Draw>),
}

pub struct InputGenerator {
    strategy: Strategy,
    run: u64,
    seed: u64,
    /// The constants that the program has compared with, in any run.
    pub compared: Vec<u16>,
    pub draws: Vec<Draw>,
    /// Whether a stub is running, so that the program decides how often an `any` is drawn.
    pub is_in_stub: bool,
    polls: usize,
    /// How many combinations the edge cases of the leading inputs have.
    pub combinations: u64,
    /// Where a replay goes on looking in its list: first for the ports, and then for each `any`.
    cursors: Vec<usize>,
}

impl InputGenerator {
    pub fn new(strategy: Strategy, run: u64, compared: Vec<u16>) -> Self {
        Self {
            strategy,
            run,
            seed: run,
            compared,
            draws: Vec::new(),
            is_in_stub: false,
            polls: 0,
            combinations: 1,
            cursors: Vec::new(),
        }
    }

    pub fn draw(&mut self, supplier: Supplier, least: i64, most: i64) -> i64 {
        let is_poll = self.is_in_stub || matches!(supplier, Supplier::Port(_));
        let mut draw = Draw { supplier, least, most, value: least, is_poll };
        self.polls += is_poll as usize;
        draw.value = match self.strategy {
            Strategy::Replayed(_) => match self.replayed(supplier) {
                Some(value) => value.clamp(least, most),
                None if is_poll => self.uniform(&draw),
                None => draw.simplest(),
            },
            _ if is_poll && self.has_noise() => self.uniform(&draw),
            Strategy::Enumerated(ref values) => {
                values.get(self.draws.len()).copied().unwrap_or(least)
            }
            Strategy::SameEdge(index) | Strategy::Stuck(index) => edge(&draw, index as u64).0,
            Strategy::Compared(index) => {
                self.near_compared(&draw, index).unwrap_or_else(|| self.biased_random(&draw))
            }
            Strategy::MixedEdges { combination, room } => self.mixed_edge(&draw, combination, room),
            Strategy::Random => self.biased_random(&draw),
        };
        self.draws.push(draw);
        draw.value
    }

    /// Whether the program has polled so often that draws have become random, whatever the
    /// strategy.
    pub fn has_noise(&self) -> bool {
        self.polls > if self.is_stuck() { STUCK_POLLS } else { PLANNED_POLLS }
    }

    pub fn is_stuck(&self) -> bool {
        matches!(self.strategy, Strategy::Stuck(_))
    }

    /// Whether an input of this name has been drawn just once, with this value.
    pub fn has_drawn(&self, name: &str, value: i64, mentions: &Mentions) -> bool {
        let is_it =
            |it: &Draw| matches!(it.supplier, Supplier::Any(n) if mentions.inputs[n].0 == name);
        let mut draws = self.draws.iter().filter(|draw| is_it(draw));
        matches!((draws.next(), draws.next()), (Some(draw), None) if draw.value == value)
    }

    fn replayed(&mut self, supplier: Supplier) -> Option<i64> {
        let Strategy::Replayed(draws) = &self.strategy else { return None };
        let stream =
            |supplier: Supplier| if let Supplier::Any(index) = supplier { index + 1 } else { 0 };
        self.cursors.resize(self.cursors.len().max(stream(supplier) + 1), 0);
        let cursor = &mut self.cursors[stream(supplier)];
        loop {
            let draw = draws.get(*cursor)?;
            *cursor += 1;
            if stream(draw.supplier) == stream(supplier) {
                return Some(draw.value);
            }
        }
    }

    fn mixed_edge(&mut self, draw: &Draw, combination: u64, room: u64) -> i64 {
        let (value, count) = edge(draw, combination / self.combinations);
        if self.combinations.saturating_mul(count) > room {
            return edge(draw, self.random()).0;
        }
        self.combinations *= count;
        value
    }

    /// A constant that the program compares with, or the number on either side of it. The constant
    /// is read as signed if it is otherwise out of range.
    fn near_compared(&self, draw: &Draw, index: usize) -> Option<i64> {
        let constant = *self.compared.get(index / 3 % self.compared.len().max(1))?;
        let signed = if constant > 0xFF { constant as i16 as i64 } else { constant as i8 as i64 };
        let near = |value: i64| {
            let value = value + (index % 3) as i64 - 1;
            (draw.least..=draw.most).contains(&value).then_some(value)
        };
        near(constant as i64).or(near(signed))
    }

    /// A random value with a bias, since a uniform one would seldom be small, an edge case, or next
    /// to another input or a constant.
    fn biased_random(&mut self, draw: &Draw) -> i64 {
        if self.draws.len() < SHUFFLED_INPUTS && draw.choices() <= 0x100 {
            return draw.least
                + (shuffled(self.run as u8, self.draws.len()) as u64 % draw.choices()) as i64;
        }
        let (kind, bits) = (self.random() % 8, self.random());
        let wanted = match (kind, self.draws.last()) {
            (0, _) => Some(edge(draw, bits).0),
            (1, Some(last)) => last.value.checked_add((bits % 3) as i64 - 1),
            (2, _) => Some(self.uniform(draw) >> (bits % (draw.choices().ilog2() as u64 + 1))),
            (3, _) => self.near_compared(draw, bits as u16 as usize),
            _ => None,
        };
        let in_range = wanted.filter(|value| (draw.least..=draw.most).contains(value));
        in_range.unwrap_or_else(|| self.uniform(draw))
    }

    fn uniform(&mut self, draw: &Draw) -> i64 {
        draw.least.wrapping_add((self.random() % draw.choices()) as i64)
    }

    fn random(&mut self) -> u64 {
        noise::next(&mut self.seed)
    }
}

pub fn values(draws: &[Draw]) -> Vec<i64> {
    draws.iter().map(|draw| draw.value).collect()
}

/// Lists the draws for a message, with each supplier on a line of its own.
pub fn describe(draws: &[Draw], mentions: &Mentions) -> String {
    let mut lists: Vec<Vec<Draw>> = Vec::new();
    for draw in draws {
        match lists.iter().position(|list| list[0].supplier == draw.supplier) {
            Some(index) => lists[index].push(*draw),
            None if lists.len() < VALUES_SHOWN => lists.push(vec![*draw]),
            None => {}
        }
    }
    let mut text = if lists.is_empty() { "" } else { "\nwith these inputs:" }.to_owned();
    for list in lists {
        text += &match list[0].supplier {
            Supplier::Any(index) => format!("\n  {} = ", mentions.inputs[index].0),
            Supplier::Port(address) => format!("\n  the device at ${address:04X} gives "),
        };
        text += &describe_values(&list);
    }
    text
}

/// Lists the values of one supplier. Of a long list, it shows only those that shrinking could not
/// simplify.
fn describe_values(draws: &[Draw]) -> String {
    if let [draw] = draws {
        return shown(draw.value);
    }
    if draws.len() <= VALUES_SHOWN {
        return format!("{:?}", values(draws));
    }
    let usual = draws[0].simplest();
    let mut text = format!("{} values, all {usual}", draws.len());
    let others = draws.iter().enumerate().filter(|(_, draw)| draw.value != usual);
    for (count, (index, draw)) in others.enumerate() {
        if count == VALUES_SHOWN {
            return text + ", ...";
        }
        text += &format!("{} [{index}] = {}", if count == 0 { " but" } else { "," }, draw.value);
    }
    text
}

/// Maps a byte through one of several permutations. Each step can be undone, so no two bytes
/// collide.
fn shuffled(byte: u8, shuffle: usize) -> u8 {
    (0..3).fold(byte, |byte, _| {
        let mixed = byte.wrapping_add(61 * shuffle as u8 + 7).wrapping_mul(167);
        mixed ^ mixed >> 4
    })
}

/// The edge case of a range with this index, modulo their number, and that number.
fn edge(&Draw { least, most, .. }: &Draw, index: u64) -> (i64, u64) {
    if most.abs_diff(least) < 4 {
        let count = most.abs_diff(least) + 1;
        return (least + (index % count) as i64, count);
    }
    let (mut edges, mut count) = ([least; EDGES.len() + 4], 4);
    (edges[1], edges[2], edges[3]) = (most, least + 1, most - 1);
    // This loop is hot in a test that draws many bytes, and an iterator is slow unoptimised.
    let mut rest = &EDGES[..];
    while let &[value, ref more @ ..] = rest {
        if value > least + 1 && value < most - 1 {
            (edges[count], count) = (value, count + 1);
        }
        rest = more;
    }
    (edges[(index % count as u64) as usize], count as u64)
}

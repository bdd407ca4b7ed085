//! A weak topological order of instructions: each comes after all that can lead to it, back edges
//! aside, and the instructions of a loop are together.
//!
//! If the state that is furthest behind always goes next, states wait for one another where their
//! paths meet, and take each iteration of a loop together. A poor order costs time, but not
//! soundness.

use crate::emulate::machine::{Machine, Paged, successors};
use crate::emulate::unset::Tracked;
use crate::prove::cost;

/// The control-flow graph of each routine, with a rank for each instruction. The edge from a call
/// leads to where the call returns.
#[derive(Default)]
pub struct WeakTopologicalOrder {
    nodes: Paged<usize>,
    successors: Vec<Vec<usize>>,
    /// For each node, its rank and the rank of the end of the loop that it heads. They are out of
    /// date while `is_stale`.
    ranks: Vec<[usize; 2]>,
    /// For each node, whether it is in a loop.
    looping: Vec<bool>,
    is_stale: bool,
}

impl WeakTopologicalOrder {
    /// Adds an edge that a state has taken, and all the code that can be seen to follow it.
    pub fn learn(&mut self, machine: &Machine<Tracked>, from: Option<u16>, to: u16) {
        let mut edges = vec![(from.and_then(|from| self.node(from)), to)];
        while let Some((from, to)) = edges.pop() {
            let node = self.node(to).unwrap_or_else(|| {
                let node = self.successors.len();
                self.successors.push(Vec::new());
                (*self.nodes.slot(to), self.is_stale) = (Some(node), true);
                let successors = successors(machine.cpu(), machine.memory(), to);
                edges.extend(successors.into_iter().map(|next| (Some(node), next)));
                node
            });
            if let Some(from) = from.filter(|&from| !self.successors[from].contains(&node)) {
                self.successors[from].push(node);
                self.is_stale = true;
            }
        }
    }

    /// Ranks the nodes again, if the graph has changed. Gives the work that this took, or else
    /// zero.
    pub fn refresh(&mut self) -> u64 {
        if !std::mem::take(&mut self.is_stale) {
            return 0;
        }
        let forwards = self.reverse_postorder();
        let loops = self.innermost_loops(&forwards);
        // An instruction takes two ranks, and between them go the ranks of the loop that it heads.
        let outside = forwards.len();
        let mut sizes = vec![2; outside + 1];
        for &node in forwards.iter().rev() {
            sizes[loops[node].unwrap_or(outside)] += sizes[node];
        }
        let mut free = vec![0; outside + 1];
        self.ranks.resize(outside, [0; 2]);
        for node in forwards {
            let start = free[loops[node].unwrap_or(outside)];
            free[loops[node].unwrap_or(outside)] += sizes[node];
            (self.ranks[node], free[node]) = ([start, start + sizes[node] - 1], start + 1);
        }
        self.looping = (0..outside).map(|it| loops[it].is_some() || sizes[it] > 2).collect();
        cost::RANKED_INSTRUCTION * outside as u64
    }

    /// The rank of a state at `at`. One that has come by a back edge waits at the end of the loop.
    pub fn rank(&self, from: Option<u16>, at: u16) -> usize {
        self.ranks_of(at)[self.is_back_edge(from, at) as usize]
    }

    /// Whether an edge leads back to the head of a loop.
    pub fn is_back_edge(&self, from: Option<u16>, to: u16) -> bool {
        from.is_some_and(|from| self.ranks_of(from)[0] >= self.ranks_of(to)[0])
    }

    pub fn is_in_loop(&self, address: u16) -> bool {
        self.node(address).is_some_and(|node| self.looping[node])
    }

    /// The worklist calls this for every comparison, so it is inlined even in an unoptimised build.
    #[inline(always)]
    fn node(&self, address: u16) -> Option<usize> {
        *self.nodes.get(address)
    }

    fn ranks_of(&self, address: u16) -> [usize; 2] {
        if let Some(node) = self.node(address) { self.ranks[node] } else { [0; 2] }
    }

    fn reverse_postorder(&self) -> Vec<usize> {
        let (mut is_seen, mut finished) = (vec![false; self.successors.len()], Vec::new());
        for root in 0..self.successors.len() {
            let mut open = vec![(root, 0)];
            if std::mem::replace(&mut is_seen[root], true) {
                continue;
            }
            while let Some((node, visited)) = open.pop() {
                let Some(&next) = self.successors[node].get(visited) else {
                    finished.push(node);
                    continue;
                };
                open.push((node, visited + 1));
                if !std::mem::replace(&mut is_seen[next], true) {
                    open.push((next, 0));
                }
            }
        }
        finished.reverse();
        finished
    }

    /// For each node, the head of the innermost loop that it is in and does not head.
    fn innermost_loops(&self, forwards: &[usize]) -> Vec<Option<usize>> {
        let (mut places, mut predecessors) =
            (vec![0; forwards.len()], vec![Vec::new(); forwards.len()]);
        for (place, &node) in forwards.iter().enumerate() {
            places[node] = place;
            for &next in &self.successors[node] {
                predecessors[next].push(node);
            }
        }
        let mut loops: Vec<Option<usize>> = vec![None; forwards.len()];
        for &start in forwards.iter().rev() {
            let mut open: Vec<usize> = predecessors[start].clone();
            while let Some(mut node) = open.pop() {
                while let Some(outer) = loops[node] {
                    node = outer;
                }
                if places[node] > places[start] {
                    loops[node] = Some(start);
                    open.extend_from_slice(&predecessors[node]);
                }
            }
        }
        loops
    }
}

//! The state of conditional assembly, which decides what lines are skipped.

use crate::asm::options::Purpose;
use crate::asm::text::SourcePlace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Taken,
    Skipped,
    /// Neither side is assembled: the condition is itself skipped, or has an error.
    Dead,
}

/// The open conditions, outermost first.
pub struct Conditions {
    open: Vec<(SourcePlace, Branch)>,
    skipping: bool,
    purpose: Purpose,
}

impl Conditions {
    pub fn new(purpose: Purpose) -> Self {
        Self { open: Vec::new(), skipping: false, purpose }
    }

    /// Whether reading must stop at a condition that cannot be decided.
    pub fn must_be_decided(&self) -> bool {
        self.purpose == Purpose::Preprocess
    }

    /// The branch that follows a test. `answer` is `None` if the test could not be decided.
    pub fn branch_for(&self, answer: Option<bool>) -> Branch {
        match (answer, self.purpose) {
            (Some(true), _) => Branch::Taken,
            (Some(false), _) => Branch::Skipped,
            // An include that is yet to be generated may decide the condition. LWASM makes the same
            // guess.
            (None, Purpose::Depend | Purpose::DependOnMissing) => Branch::Taken,
            (None, Purpose::Assemble | Purpose::Preprocess) => Branch::Dead,
        }
    }

    pub fn are_skipping(&self) -> bool {
        self.skipping
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn open(&mut self, place: SourcePlace, branch: Branch) {
        self.open.push((place, branch));
        self.skipping = branch != Branch::Taken;
    }

    /// Carries out ELSE. With no condition open, it skips to the next ENDC.
    pub fn switch(&mut self, place: SourcePlace) {
        match self.open.pop() {
            Some((start, Branch::Taken)) => self.open(start, Branch::Skipped),
            Some((start, Branch::Skipped)) => self.open(start, Branch::Taken),
            Some((start, Branch::Dead)) => self.open(start, Branch::Dead),
            None => self.open(place, Branch::Skipped),
        }
    }

    pub fn close(&mut self) {
        self.close_to(self.depth().saturating_sub(1));
    }

    pub fn close_to(&mut self, depth: usize) {
        self.open.truncate(depth);
        self.skipping = self.open.last().is_some_and(|&(_, branch)| branch != Branch::Taken);
    }

    /// The open condition to report as unclosed: the outermost that skips lines, or else the
    /// innermost.
    pub fn unclosed(&self) -> Option<(SourcePlace, Branch)> {
        self.open.iter().find(|(_, branch)| *branch != Branch::Taken).or(self.open.last()).copied()
    }
}

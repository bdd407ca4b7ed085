//! Events that arise during an instruction, and that the machine handles after it.

use std::collections::VecDeque;

use super::{Cause, Pause};

#[derive(Clone, Copy)]
pub enum Event {
    /// A watched byte has changed, so any instruction that was decoded from it is out of date.
    WatchedChange(u16),
    /// The program has read a byte that nothing has set.
    UnsetRead(u16),
    Crash(Cause),
    Pause(Pause),
}

#[derive(Clone, Default)]
pub struct Events {
    queue: VecDeque<Event>,
    /// Whether the queue has any event. The inner loop reads this field, which saves it a call.
    pub are_pending: bool,
}

impl Events {
    #[inline]
    pub fn post(&mut self, event: Event) {
        self.queue.push_back(event);
        self.are_pending = true;
    }

    pub fn post_first(&mut self, event: Event) {
        self.queue.push_front(event);
        self.are_pending = true;
    }

    #[inline]
    pub fn next(&mut self) -> Option<Event> {
        self.are_pending = self.queue.len() > 1;
        self.queue.pop_front()
    }

    pub fn first_crash(&self) -> Option<Cause> {
        self.queue
            .iter()
            .find_map(|event| if let Event::Crash(it) = event { Some(*it) } else { None })
    }
}

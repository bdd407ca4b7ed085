//! What has happened within an instruction, for the machine to deal with after it.

use std::collections::VecDeque;

use super::{Cause, Pause};

#[derive(Clone, Copy)]
pub enum Event {
    WatchedChange(u16),
    /// Of a byte that is itself the origin of its unset bits.
    UnsetRead(u16),
    Crash(Cause),
    Pause(Pause),
}

#[derive(Clone, Default)]
pub struct Events {
    queue: VecDeque<Event>,
    /// This is asked at each instruction, and `is_empty` is a call where the macros run unoptimised.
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

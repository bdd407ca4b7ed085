//! What has happened within an instruction, for the machine to deal with after it.

use std::collections::VecDeque;

use super::{Cause, Pause};

#[derive(Clone, Copy)]
pub enum News {
    WatchedChange(u16),
    /// Of a byte that is itself the origin of its unset bits.
    UnsetRead(u16),
    Fault(Cause),
    Pause(Pause),
}

#[derive(Clone, Default)]
pub struct Inbox {
    queue: VecDeque<News>,
    /// It is asked at each instruction, and `is_empty` is a call where the macros run unoptimised.
    pub has_news: bool,
}

impl Inbox {
    #[inline]
    pub fn post(&mut self, news: News) {
        self.queue.push_back(news);
        self.has_news = true;
    }

    pub fn post_first(&mut self, news: News) {
        self.queue.push_front(news);
        self.has_news = true;
    }

    #[inline]
    pub fn next(&mut self) -> Option<News> {
        self.has_news = self.queue.len() > 1;
        self.queue.pop_front()
    }

    pub fn first_fault(&self) -> Option<Cause> {
        self.queue.iter().find_map(|news| if let News::Fault(it) = news { Some(*it) } else { None })
    }
}

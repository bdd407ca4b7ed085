//! `collect`, `extend` and an array's `map`, as plain code.
//!
//! The standard ones make rustc generate ten to twenty functions at each call, in every user's
//! first build. They do reserve room ahead, so they remain the choice for a list that can be long.

pub trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: Iterator> CollectVec for I {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

pub trait MapPair<T> {
    fn map_pair<U>(self, function: impl FnMut(T) -> U) -> [U; 2];
}

impl<T> MapPair<T> for [T; 2] {
    fn map_pair<U>(self, mut function: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [function(first), function(second)]
    }
}

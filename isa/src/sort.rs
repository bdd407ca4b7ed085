//! A stable sort that is compiled once.
//!
//! The standard one is compiled anew at each call, and every user of the macros pays for that in
//! their first build.

use std::cmp::Ordering;

use crate::list::CollectVec;

pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let Some(mut sources) = order(items.len(), &|left, right| compare(&items[left], &items[right]))
    else {
        return;
    };
    // Each cycle of the permutation is walked once, and marked as done on the way.
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            items.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |left, right| key(left).cmp(&key(right)));
}

/// For each place, the index of the item that belongs there. `None` if all are in place.
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Option<Vec<usize>> {
    (1..count).find(|&index| compare(index - 1, index).is_gt())?;
    let mut indices = (0..count).collect_vec();
    indices.sort_unstable_by(|&left, &right| compare(left, right).then(left.cmp(&right)));
    Some(indices)
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for count in 0..200 {
            let mut ours =
                Vec::from_iter((0..count).map(|index| ((index * 7919 + count) % 13, index)));
            let mut standard = ours.clone();
            super::by_key(&mut ours, |item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}

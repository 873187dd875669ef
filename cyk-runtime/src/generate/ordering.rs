//! One priority queue and one small sort serve all the generators. The standard library's heap and
//! sort are compiled anew for each type of item, which would add much to every user's build.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

/// A priority queue of `(length, id, detail)`, which gives the least entry first. The `id` is
/// mostly a symbol or a state, and `detail` is whatever else the caller needs. Both break ties.
#[derive(Clone, Default)]
pub(super) struct Queue(BinaryHeap<Reverse<(u64, u32, u64)>>);

impl Queue {
    pub(super) fn push(&mut self, length: u64, id: u32, detail: u64) {
        self.0.push(Reverse((length, id, detail)));
    }

    /// Removes the least entry, and returns its length, id and detail.
    pub(super) fn pop(&mut self) -> Option<(u64, u32, u64)> {
        let Reverse(entry) = self.0.pop()?;
        Some(entry)
    }

    #[cfg(feature = "rand")]
    pub(super) fn least_length(&self) -> Option<u64> {
        let &Reverse((length, _, _)) = self.0.peek()?;
        Some(length)
    }
}

/// Sorts in ascending order, by heapsort.
pub(super) fn sort<T: Ord>(items: &mut [T]) {
    for root in (0..items.len() / 2).rev() {
        sift_down(items, root);
    }
    for end in (1..items.len()).rev() {
        items.swap(0, end);
        sift_down(&mut items[..end], 0);
    }
}

/// Moves an item down a max-heap until neither of its children is greater.
fn sift_down<T: Ord>(heap: &mut [T], mut node: usize) {
    while 2 * node + 1 < heap.len() {
        let left = 2 * node + 1;
        let child = left + usize::from(left + 1 < heap.len() && heap[left] < heap[left + 1]);
        if heap[node] >= heap[child] {
            break;
        }
        heap.swap(node, child);
        node = child;
    }
}

#[test]
fn sorting_agrees_with_the_library() {
    for length in 0..40_u32 {
        let mut items: alloc::vec::Vec<u32> = (0..length).map(|n| n * n * 31 % 23).collect();
        let mut expected = items.clone();
        expected.sort();
        sort(&mut items);
        assert_eq!(items, expected);
    }
}

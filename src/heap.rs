//! A binary heap in a slice. Its root is the greatest item in the order that `is_less` gives.

use crate::bug::{Bug, OrBug};
use crate::slices::Checked;
use crate::target::SMALL_TARGET;

/// Restores the heap after the item at `node` has become smaller.
#[inline]
pub(crate) fn sift_down<R: Copy>(
    heap: &mut [R],
    mut node: usize,
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    let sinking = *heap.at(node)?;
    while let Some(left) = heap.get(2 * node + 1) {
        let right_is_greater = heap.get(2 * node + 2).is_some_and(|right| is_less(left, right));
        let child = 2 * node + 1 + usize::from(right_is_greater);
        if !is_less(if SMALL_TARGET { heap.at(node)? } else { &sinking }, heap.at(child)?) {
            break;
        }
        // A host saves time by writing the sinking item only once.
        if SMALL_TARGET {
            swap_with_child(heap, node, child)?;
        } else {
            *heap.at_mut(node)? = *heap.at(child)?;
        }
        node = child;
    }
    if !SMALL_TARGET {
        *heap.at_mut(node)? = sinking;
    }
    Ok(())
}

/// Restores the heap after an item was added at its end.
#[inline]
pub(crate) fn sift_up_last<R>(
    heap: &mut [R],
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    let mut node = heap.len().saturating_sub(1);
    while node > 0 {
        let parent = (node - 1) / 2;
        if !is_less(heap.at(parent)?, heap.at(node)?) {
            break;
        }
        swap_with_child(heap, parent, node)?;
        node = parent;
    }
    Ok(())
}

/// Two records that might be the same one would be copied by `memmove`, which is large.
#[inline]
fn swap_with_child<R>(heap: &mut [R], parent: usize, child: usize) -> Result<(), Bug> {
    let (above, below) = heap.split_at_mut_checked(child).or_bug()?;
    core::mem::swap(above.at_mut(parent)?, below.at_mut(0)?);
    Ok(())
}

/// Heapsort: the least code for a sort in O(n log n) time and constant stack.
pub(crate) fn sort<R: Copy>(
    mut heap: &mut [R],
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    // One loop first builds the heap and then takes it apart, so that `sift_down` is compiled once.
    let mut node = heap.len() / 2;
    while let [root, .., last] = heap {
        if node > 0 {
            node -= 1;
        } else {
            core::mem::swap(root, last);
            heap.split_off_last_mut();
        }
        sift_down(heap, node, is_less)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    /// Only small targets sort this way, so no other test on the host reaches it.
    #[test]
    fn heapsort_sorts_every_short_string() {
        for len in 0..=6 {
            for code in 0..4usize.pow(6) {
                let mut items: [usize; 6] = core::array::from_fn(|place| code >> (2 * place) & 3);
                let mut expected = items;
                expected.split_at_mut(len).0.sort_unstable();
                assert!(super::sort(items.split_at_mut(len).0, &mut usize::lt).is_ok());
                assert_eq!(items, expected);
            }
        }
    }
}

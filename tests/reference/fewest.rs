//! The fewest parts under a limit, by trying every assignment, and by best fit decreasing.

use super::{Exact, Number};

/// The fewest parts of `n` items, where `fits` says whether some items may share one. Each must fit alone, and
/// whatever fits must still do so without an item.
pub fn fewest_parts(n: usize, fits: &dyn Fn(&[usize]) -> bool) -> usize {
    (0..=n).find(|&parts| can_place(0, n, &mut vec![Vec::new(); parts], fits)).unwrap()
}

fn can_place(
    item: usize,
    n: usize,
    parts: &mut [Vec<usize>],
    fits: &dyn Fn(&[usize]) -> bool,
) -> bool {
    if item == n {
        return true;
    }
    // One empty part is as good as another.
    let choices = parts.iter().position(Vec::is_empty).map_or(parts.len(), |empty| empty + 1);
    (0..choices).any(|part| {
        parts[part].push(item);
        let succeeds = fits(&parts[part]) && can_place(item + 1, n, parts, fits);
        parts[part].pop();
        succeeds
    })
}

/// The parts that best fit decreasing uses. Of equally full parts it takes the oldest.
pub fn best_fit_decreasing<T: Number>(values: &[T], limit: &Exact, most: usize) -> usize {
    let mut values = Vec::from_iter(values.iter().map(|value| value.exact()));
    values.sort();
    let mut parts: Vec<(Exact, usize)> = Vec::new();
    for value in values.into_iter().rev() {
        let gap = limit - &value;
        let takers = parts.iter_mut().filter(|(sum, size)| *sum <= gap && *size < most);
        match takers.rev().max_by(|a, b| a.0.cmp(&b.0)) {
            Some((sum, size)) => {
                *sum = &*sum + &value;
                *size += 1;
            }
            None => parts.push((value, 1)),
        }
    }
    parts.len()
}

//! The order in which to mend a row of links, where mending one can upset its neighbours.
//!
//! Plain sweeps waste time when one spot is busy, since each serves it once. Going back after every
//! upset wastes time when each sends a wave far back, since one wave could have served them all. So
//! sweeps run to and fro over the upset links, and each turns back for an upset only within a short
//! reach. It leaves the others to the next sweep, which reaches one link further.
//!
//! Usual inputs settle in a sweep or two. Turning back is for tight size bounds, under which one spot
//! can upset its neighbours again and again.

use core::ops::Range;

/// Which neighbours of a link must be looked at again.
#[derive(Clone, Copy)]
pub(super) struct Upset {
    pub(super) previous: bool,
    pub(super) next: bool,
}

/// The way that upsets will mostly travel. It affects only the time, if the links have one fixed point.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wave {
    Forward,
    Backward,
}

/// Mends the links `0..count` until none is upset, or until one cannot be mended. Returns whether all were.
pub(super) fn settle(
    count: usize,
    wave: Wave,
    mut mend: impl FnMut(usize) -> Option<Upset>,
) -> bool {
    // Places count from the end at which the sweep starts.
    let mut places = 0..count;
    let mut is_forward = wave == Wave::Forward;
    let mut reach = 0;
    while !places.is_empty() {
        let Range { start: mut place, mut end } = places;
        let mut front = place;
        places = Range { start: count, end: 0 };
        while place < end {
            let link = if is_forward { place } else { count - 1 - place };
            let Some(Upset { previous, next }) = mend(link) else { return false };
            let (behind, ahead) = if is_forward { (previous, next) } else { (next, previous) };
            front = front.max(place);
            if ahead {
                end = end.max(place + 2).min(count);
            }
            if behind && place > 0 {
                if front - place < reach {
                    place -= 1;
                    continue;
                }
                // This is the link behind, as the next sweep counts.
                let left = count - place;
                places = places.start.min(left)..places.end.max(left + 1);
            }
            place += 1;
        }
        is_forward = !is_forward;
        reach += 1;
    }
    true
}

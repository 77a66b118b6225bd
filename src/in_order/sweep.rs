//! The order in which to mend a row of links, where mending one can upset its neighbours.
//!
//! Sweeping the whole row again and again wastes time when one spot is busy. Going back after every
//! upset wastes time when each sends a wave far back, since one wave could have served them all. So
//! a round sweeps forward over a stretch, then back as far as the upsets reach, and the next stretch
//! is twice as long as the way back was busy. The visits stay in proportion to the links plus the
//! changes.

/// Which neighbours of a link must be looked at again.
#[derive(Clone, Copy)]
pub(super) struct Upset {
    pub(super) previous: bool,
    pub(super) next: bool,
}

/// Mends the links `0..count` until none is upset, or until `mend` fails.
pub(super) fn settle<E>(
    count: usize,
    mend: &mut dyn FnMut(usize) -> Result<Upset, E>,
) -> Result<(), E> {
    // The links before `sound` need no mending.
    let (mut sound, mut stretch) = (0, count);
    while sound < count {
        let end = count.min(sound + stretch);
        let mut upset = end..0;
        for link in sound..end {
            if mend(link)?.previous {
                upset = upset.start.min(link.saturating_sub(1))..link;
            }
        }
        (sound, stretch) = (end, 1);
        while let Some(link) = upset.next_back() {
            let Upset { previous, next } = mend(link)?;
            if previous {
                upset.start = upset.start.min(link.saturating_sub(1));
            }
            if next {
                sound = link + 1;
            }
            stretch += 2 * usize::from(previous || next);
        }
    }
    Ok(())
}

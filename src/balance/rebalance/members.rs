//! Each part's items in order of value, so that the one nearest a value is found in O(log n) time. Long
//! parts need that.
//!
//! A part's items form a *treap* (Seidel and Aragon): a binary search tree by place, in which a node's
//! priority, a hash of its place, exceeds those below it. Its shape is that of a random tree, so it stays
//! shallow with no code for balancing.

use crate::bug::Bug;
use crate::engine::{Memory, Partition, Table, row};
use crate::scalar::Wide;

/// No item has this place.
const NONE: usize = usize::MAX;

row! {
    struct Node {
        saved_part: usize,
        earlier: usize,
        later: usize,
    }
}

/// Where a subtree hangs.
#[derive(Clone, Copy)]
enum Hook {
    Root(usize),
    Earlier(usize),
    Later(usize),
}

impl Hook {
    /// The side of `node` on which `place` belongs.
    fn towards(place: usize, node: usize) -> Self {
        if place < node { Self::Earlier(node) } else { Self::Later(node) }
    }
}

/// The finalizer of MurmurHash3, shortened. Places in any regular pattern get priorities in none.
fn priority(place: usize) -> u32 {
    let mixed = (place as u32).wrapping_mul(0x85EB_CA6B);
    (mixed ^ mixed >> 13).wrapping_mul(0xC2B2_AE35)
}

/// It also keeps a saved partition to go back to.
pub(super) struct Members<'a> {
    nodes: Table<'a, Node>,
    /// The place at the top of each part's tree.
    roots: Table<'a, usize>,
}

impl<'a> Members<'a> {
    /// The trees hold junk until they are built.
    pub(super) fn new(items: usize, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        Ok(Self { nodes: memory.per_item(items)?, roots: memory.per_part()? })
    }

    pub(super) fn build<W: Wide>(&mut self, partition: &Partition<'_, W>) -> Result<(), Bug> {
        self.roots.fill(core::iter::repeat(NONE));
        let mut items = partition.items().iter().enumerate();
        items.try_for_each(|(place, item)| self.insert(place, item.part))
    }

    pub(super) fn save<W: Wide>(&mut self, partition: &Partition<'_, W>) -> Result<(), Bug> {
        let mut items = partition.items().iter().enumerate();
        items.try_for_each(|(place, item)| {
            self.nodes.update(place, |node| node.saved_part = item.part)
        })
    }

    /// The trees must be built again afterwards.
    pub(super) fn restore<W: Wide>(&self, partition: &mut Partition<'_, W>) -> Result<(), Bug> {
        let mut nodes = self.nodes.iter().enumerate();
        nodes.try_for_each(|(place, node)| partition.shift(place, node.saved_part))
    }

    /// The part's last item before `place`, and its first from there on.
    pub(super) fn around(&self, part: usize, place: usize) -> Result<[Option<usize>; 2], Bug> {
        let mut before = None;
        let mut from = None;
        let mut node = self.at(Hook::Root(part))?;
        while node != NONE {
            if node < place {
                (before, node) = (Some(node), self.at(Hook::Later(node))?);
            } else {
                (from, node) = (Some(node), self.at(Hook::Earlier(node))?);
            }
        }
        Ok([before, from])
    }

    pub(super) fn insert(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let mut hook = Hook::Root(part);
        let mut node = self.at(hook)?;
        while node != NONE && priority(node) > priority(place) {
            hook = Hook::towards(place, node);
            node = self.at(hook)?;
        }
        self.hang(hook, place)?;

        // The subtree that hung there comes apart along the way to `place`, into the new node's two sides.
        let (mut earlier, mut later) = (Hook::Earlier(place), Hook::Later(place));
        while node != NONE {
            let side = if node < place { &mut earlier } else { &mut later };
            self.hang(*side, node)?;
            *side = Hook::towards(place, node);
            node = self.at(*side)?;
        }
        self.hang(earlier, NONE)?;
        self.hang(later, NONE)
    }

    pub(super) fn remove(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let mut hook = Hook::Root(part);
        while self.at(hook)? != place {
            hook = Hook::towards(place, self.at(hook)?);
        }

        // The node's two sides zip together, in order of priority.
        let Node { mut earlier, mut later, .. } = self.nodes.get(place)?;
        while earlier != NONE && later != NONE {
            let side = if priority(earlier) > priority(later) { &mut earlier } else { &mut later };
            self.hang(hook, *side)?;
            hook = Hook::towards(place, *side);
            *side = self.at(hook)?;
        }
        self.hang(hook, earlier.min(later))
    }

    #[inline]
    fn at(&self, hook: Hook) -> Result<usize, Bug> {
        Ok(match hook {
            Hook::Root(part) => self.roots.get(part)?,
            Hook::Earlier(node) => self.nodes.get(node)?.earlier,
            Hook::Later(node) => self.nodes.get(node)?.later,
        })
    }

    #[inline]
    fn hang(&mut self, hook: Hook, place: usize) -> Result<(), Bug> {
        match hook {
            Hook::Root(part) => self.roots.set(part, place),
            Hook::Earlier(node) => self.nodes.update(node, |node| node.earlier = place),
            Hook::Later(node) => self.nodes.update(node, |node| node.later = place),
        }
    }
}

//! Finds the best part for a group without looking at every part, which would take too long with thousands.
//!
//! The parts are the leaves of a binary tree, sorted by zone, speed and caps. A node knows the lowest fill, the highest
//! speed and the most room below it. The search skips a node that has no room for the group, that lies in a zone
//! which cannot take it, or where it cannot finish earlier than in the best part so far.

use super::model::{NONE, SIZES, VALUES};
use super::rough::rough;
use super::state::Assignment;
use crate::bug::Bug;
use crate::engine::{Memory, Table, levels, row};
use crate::scalar::Wide;

row! {
    /// The children of node `i` are `2i` and `2i + 1`. From the number of parts on, the nodes are leaves.
    struct Node {
        /// The fastest part below it.
        fastest: usize,
        /// The zone of all parts below it, or `NONE` if they differ.
        zone: usize,
    }
}

row! {
    /// Sorting these puts like parts side by side, which makes the nodes above them tell the most.
    struct Leaf<W> {
        zone: W,
        /// The highest 16 bits of a float that stands for its speed and its caps. No more fit every target's index.
        kind: usize,
        part: usize,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Preference {
    /// The part whose fill is lowest with the group in it.
    EarliestFinish,
    /// The part whose fill is lowest now.
    Emptiest,
    /// The first part in the order of the leaves.
    FirstFit,
}

/// What a part must meet, beside the group's choices.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heed {
    All,
    /// For a group that is stranded.
    Sizes,
    /// For a group that another will make room for.
    Quotas,
}

#[derive(Clone, Copy)]
pub(super) struct Request {
    pub(super) group: usize,
    pub(super) preference: Preference,
    pub(super) heed: Heed,
    /// Only a part with a fill below this will do.
    pub(super) ceiling: f32,
    /// The nodes that the search may look at, and how many more once it has some part.
    pub(super) most_visits: usize,
    pub(super) visits_to_improve: usize,
}

pub(super) struct Finding {
    pub(super) part: Option<usize>,
    pub(super) visits: usize,
    pub(super) steps: u64,
}

pub(super) struct Finder<'a> {
    nodes: Table<'a, Node>,
    /// Each part's node.
    leaves: Table<'a, usize>,
    /// For each inner node and quantity, the least [gauge](Self::gauge) below it. There is no node 0, so its entries
    /// hold the amounts of the group in hand.
    gauges: Table<'a, f32>,
    /// Whether a part has room only up to its lower bound.
    keeps_to_lower_bounds: bool,
}

impl<'a> Finder<'a> {
    pub(super) fn new<W: Wide>(
        assignment: &Assignment<'_, W>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let model = assignment.model();
        let parts = model.parts.len();
        let mut finder = Self {
            nodes: memory.per_item(2 * parts)?,
            leaves: memory.per_part()?,
            gauges: memory.per_item(model.accounts())?,
            keeps_to_lower_bounds: false,
        };
        let mut memory = memory.lend();
        let mut sorted = memory.per_part()?;
        // Without zones, each part is one, and only the kind counts.
        let has_zones = model.parts.zones() < parts;
        sorted.fill((0..).map(|part| Leaf {
            zone: W::from_count(if has_zones { model.parts.zone(part) } else { 0 }),
            kind: (kind(assignment, part).to_bits() >> 16) as usize,
            part,
        }));
        sorted.sort()?;
        // From left to right, the leaves of the lowest level come first.
        let leftmost = 1 << (levels(2 * parts - 1) - 1);
        for (node, leaf) in (leftmost..2 * parts).chain(parts..leftmost).zip(sorted.iter()) {
            finder
                .nodes
                .set(node, Node { fastest: leaf.part, zone: model.parts.zone(leaf.part) })?;
            finder.leaves.set(leaf.part, node)?;
        }
        for node in (1..parts).rev() {
            let left = finder.nodes.get(2 * node)?;
            let right = finder.nodes.get(2 * node + 1)?;
            let is_left_faster = model.parts.pace(left.fastest) < model.parts.pace(right.fastest);
            let fastest = if is_left_faster { left.fastest } else { right.fastest };
            let zone = if left.zone == right.zone { left.zone } else { NONE };
            finder.nodes.set(node, Node { fastest, zone })?;
            finder.refresh(assignment, node)?;
        }
        Ok(finder)
    }

    /// From now on, a part has room only for the items that it lacks.
    pub(super) fn keep_to_lower_bounds<W: Wide>(
        &mut self,
        assignment: &Assignment<'_, W>,
    ) -> Result<(), Bug> {
        if core::mem::replace(&mut self.keeps_to_lower_bounds, true) {
            return Ok(());
        }
        (1..self.leaves.len()).rev().try_for_each(|node| self.refresh(assignment, node))
    }

    /// Takes note that a part's sums have changed.
    pub(super) fn update<W: Wide>(
        &mut self,
        assignment: &Assignment<'_, W>,
        part: usize,
    ) -> Result<(), Bug> {
        let mut node = self.leaves.get(part)?;
        while node > 1 {
            node /= 2;
            self.refresh(assignment, node)?;
        }
        Ok(())
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn refresh<W: Wide>(&mut self, assignment: &Assignment<'_, W>, node: usize) -> Result<(), Bug> {
        let quantities = &assignment.model().quantities;
        for quantity in quantities.all() {
            let [left, right] =
                [2 * node, 2 * node + 1].map(|child| self.gauge(assignment, quantity, child));
            self.gauges
                .set(quantities.index(quantity, node), if left < right { left } else { right })?;
        }
        Ok(())
    }

    /// Less is emptier. For an evened quantity it is the fill, and for another the room, negated.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn gauge<W: Wide>(&self, assignment: &Assignment<'_, W>, quantity: usize, node: usize) -> f32 {
        let model = assignment.model();
        if let Some(gauge) = self.gauges.find(model.quantities.index(quantity, node)) {
            return gauge;
        }
        let part = self.nodes.find(node).map_or(0, |leaf| leaf.fastest);
        let sum = assignment.sum(quantity, part);
        if model.quantities.is_evened(quantity) {
            return model.fill(quantity, part, sum);
        }
        let window = assignment.window(quantity, part);
        let limit = if quantity == SIZES && self.keeps_to_lower_bounds {
            window.lowest
        } else {
            window.highest
        };
        rough(sum.saturating_sub(limit))
    }

    /// The best part for the group, other than its own.
    pub(super) fn find<W: Wide>(
        &mut self,
        assignment: &Assignment<'_, W>,
        request: Request,
    ) -> Finding {
        let model = assignment.model();
        let group = request.group;
        self.gauges.fill(model.quantities.all().map(|quantity| {
            let amount = model.quantities.amount(quantity, group);
            match model.quantities.is_evened(quantity) {
                true => model.quantities.in_mean_items(quantity, amount),
                false => rough(amount),
            }
        }));
        let finding = Finding { part: None, visits: 0, steps: 0 };
        let mut query = Query { finder: self, assignment, request, finding, slow_tests: 0 };
        match model.links.shortlist(group) {
            Some(parts) => {
                for node in parts.iter().filter_map(|&part| self.leaves.find(part)) {
                    let bound = query.bound(node);
                    query.visit(node, bound, NONE);
                    if query.slow_tests > request.most_visits {
                        break;
                    }
                }
            }
            None => {
                let bound = query.bound(1);
                query.visit(1, bound, NONE);
            }
        }
        query.finding
    }
}

/// Parts with the same speed and limits get the same number. Smaller ones come first, as in best fit.
fn kind<W: Wide>(assignment: &Assignment<'_, W>, part: usize) -> f32 {
    let model = assignment.model();
    let limited = model.quantities.all().filter(|&quantity| !model.quantities.is_evened(quantity));
    let limit = |quantity| {
        model.quantities.in_mean_items(quantity, assignment.window(quantity, part).highest)
    };
    limited.map(limit).fold(1.0, |product, limit| product * (1.0 + limit)) / model.parts.pace(part)
}

/// One search of the tree. The request's ceiling falls with each part that it finds.
struct Query<'a, W> {
    finder: &'a Finder<'a>,
    assignment: &'a Assignment<'a, W>,
    request: Request,
    finding: Finding,
    /// The parts that were refused, or sought in several lists of choices. Without a limit on them, long lists would
    /// take quadratic time.
    slow_tests: usize,
}

impl<W: Wide> Query<'_, W> {
    /// No part below the node suits the request better than this. It is infinite if none has room.
    #[cfg_attr(target_os = "none", inline(never))]
    fn bound(&mut self, node: usize) -> f32 {
        let model = self.assignment.model();
        self.finding.visits += 1;
        self.finding.steps += model.steps_a_visit();
        let pace = model.parts.pace(self.finder.nodes.find(node).map_or(0, |node| node.fastest));
        let heed = self.request.heed;
        let mut bound = f32::MIN;
        for (quantity, amount) in model.quantities.all().zip(self.finder.gauges.iter()) {
            let gauge = self.finder.gauge(self.assignment, quantity, node);
            if model.quantities.is_evened(quantity) {
                let fill = match self.request.preference {
                    Preference::FirstFit => continue,
                    // Negative values would all go to one part, as each makes it emptier. They are dealt out.
                    _ if quantity == VALUES && amount < 0.0 => {
                        self.finder.gauge(self.assignment, SIZES, node)
                    }
                    Preference::EarliestFinish => gauge + amount * pace,
                    Preference::Emptiest => gauge,
                };
                bound = if fill > bound { fill } else { bound };
            } else if gauge + amount > 0.0
                && (heed == Heed::All || heed == Heed::Sizes && quantity == SIZES)
            {
                return f32::INFINITY;
            }
        }
        bound
    }

    /// Searches below a node, so the depth of the recursion is that of the tree.
    ///
    /// A zone is tested once, at the highest node that lies wholly in it: the one whose zone differs from `zone_above`.
    fn visit(&mut self, node: usize, bound: f32, zone_above: usize) {
        let Some(Node { fastest, zone }) = self.finder.nodes.find(node) else { return };
        if bound >= self.request.ceiling {
            return;
        }
        if node >= self.finder.leaves.len() {
            return self.consider(fastest, bound);
        }
        if self.finding.visits > self.request.most_visits
            || zone != zone_above && self.is_closed(fastest)
        {
            return;
        }
        let mut children = [2 * node, 2 * node + 1].map(|child| (child, self.bound(child)));
        if children[1].1 < children[0].1 {
            children = [children[1], children[0]];
        }
        for (child, bound) in children {
            self.visit(child, bound, zone);
        }
    }

    /// Whether a `Spread` rule keeps the group out of the zone of this part.
    fn is_closed(&mut self, part: usize) -> bool {
        let Request { group, heed, .. } = self.request;
        let model = self.assignment.model();
        self.finding.steps += model.steps(group);
        let mut spreads =
            model.links.of(group).filter(|link| model.quotas.terms(link.quota).spread.is_some());
        let from = self.assignment.part(group);
        heed != Heed::Sizes
            && spreads.any(|link| self.assignment.tally().effect_of(&link, from, part) > 0)
    }

    fn consider(&mut self, part: usize, bound: f32) {
        let Request { group, heed, .. } = self.request;
        self.finding.steps += self.assignment.model().steps(group);
        let is_allowed = self.assignment.model().links.later_choices_allow(group, part);
        self.slow_tests += usize::from(is_allowed.is_some());
        let will_do = (heed != Heed::All || self.assignment.has_room(group, part))
            && (heed == Heed::Sizes || self.assignment.obstacle(group, part).is_none())
            && is_allowed != Some(false);
        if will_do && part != self.assignment.part(group) {
            let further = self.request.visits_to_improve;
            self.request.most_visits = self.request.most_visits.min(self.finding.visits + further);
            self.request.ceiling = bound;
            self.finding.part = Some(part);
        } else {
            self.slow_tests += 1;
        }
    }
}

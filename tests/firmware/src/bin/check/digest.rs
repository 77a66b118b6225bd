//! One number that sums up the answers to many problems full of ties: which item went to which part,
//! the outputs, and the steps. The build script computes it on the host, and each board must agree.

use core::hint::black_box;

use schur_partition::objective::{Largest, SumOfSquares, Variance};
use schur_partition::{
    Balancer, Bounds, Error, Outcome, Part, Rule, Scalar, Scratch, Workspace, balance_by_key,
    balance_in_order, balance_in_order_by_speed, search, share,
};

const MOST_VALUES: usize = 40;
const MOST_PARTS: usize = 6;

/// Rules take more scratch, so their problems are smaller.
const MOST_RULED: usize = 14;
const MOST_RULED_PARTS: usize = 3;

/// The fewest parts have as many parts to use as values.
const MOST_PACKED: usize = 24;

/// Enough for any kind of problem.
const SCRATCH: usize = 287;

/// FNV-1a, a word at a time.
struct Digest(u32);

impl Digest {
    fn add(&mut self, word: u32) {
        self.0 = (self.0 ^ word).wrapping_mul(0x0100_0193);
    }

    fn add_numbers<T: Number>(&mut self, numbers: &[T]) {
        numbers.iter().for_each(|&number| self.add(number.bits()));
    }

    fn add_parts(&mut self, parts: &[Part]) {
        parts.iter().for_each(|part| self.add((part.start << 8 | part.end) as u32));
    }

    fn add_outcome(&mut self, outcome: Outcome) {
        self.add(u32::from(outcome.proven) + 2 * u32::from(outcome.budget_ran_out));
        self.add(outcome.steps as u32);
    }
}

struct Random(u32);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (((self.0 >> 16) * limit as u32) >> 16) as usize
    }

    /// From too few steps to finish anything, to enough for a proof.
    fn budget(&mut self) -> u64 {
        30 << self.below(12)
    }
}

trait Number: Scalar {
    fn new(count: i16) -> Self;
    fn bits(self) -> u32;
}

impl Number for i32 {
    fn new(count: i16) -> Self {
        count.into()
    }

    fn bits(self) -> u32 {
        self as u32
    }
}

impl Number for f32 {
    fn new(count: i16) -> Self {
        f32::from(count) * 0.1
    }

    fn bits(self) -> u32 {
        self.to_bits()
    }
}

/// The digest of `problems` problems in integers, and as many in floats.
#[inline(never)]
pub fn of(problems: u32) -> Result<u32, Error> {
    let (mut digest, mut random) = (Digest(0x811C_9DC5), Random(black_box(1)));
    let mut scratch = [Scratch::EMPTY; SCRATCH];
    for _ in 0..problems {
        partition::<i32>(&mut digest, &mut random, &mut scratch)?;
        partition::<f32>(&mut digest, &mut random, &mut scratch)?;
        with_rules::<i32>(&mut digest, &mut random, &mut scratch)?;
        with_rules::<f32>(&mut digest, &mut random, &mut scratch)?;
        fewest::<i32>(&mut digest, &mut random, &mut scratch)?;
        fewest::<f32>(&mut digest, &mut random, &mut scratch)?;
        shares::<i32>(&mut digest, &mut random)?;
        shares::<f32>(&mut digest, &mut random)?;
    }
    Ok(digest.0)
}

fn front<T>(array: &mut [T], len: usize) -> Result<&mut [T], Error> {
    array.get_mut(..len).ok_or(Error::InvalidParameter)
}

#[inline(never)]
fn partition<T: Number>(
    digest: &mut Digest,
    random: &mut Random,
    scratch: &mut [Scratch],
) -> Result<(), Error> {
    let p = 2 + random.below(MOST_PARTS - 1);
    let (lower, upper) = (&mut [0; MOST_PARTS], &mut [0; MOST_PARTS]);
    let (lower, upper) = (front(lower, p)?, front(upper, p)?);
    let (mut n, play) = (0, random.below(3) * 4);
    for (lower, upper) in lower.iter_mut().zip(&mut *upper) {
        let size = 1 + random.below(MOST_VALUES / MOST_PARTS);
        (*lower, *upper) = (size.saturating_sub(random.below(play)), size + random.below(play));
        n += size;
    }
    let bounds = if random.below(3) == 0 { Bounds::any(p) } else { Bounds::new(lower, upper) };

    // Narrow ranges make ties. The wide ones keep the solvers from stopping early at the floor.
    let (range, least) = (2 << random.below(12), random.below(4) as i16 * 3 - 6);
    let values = &mut [T::zero(); MOST_VALUES];
    let values = front(values, n)?;
    values.iter_mut().for_each(|value| *value = T::new(least + random.below(range) as i16));

    reorder(digest, random, values, bounds, scratch)?;
    assign(digest, random, values, bounds, scratch)?;

    values.iter_mut().for_each(|value| *value = *value - T::new(least));
    let parts = &mut [Part::EMPTY; MOST_PARTS];
    balance_in_order(values, bounds, front(parts, p)?)?;
    digest.add_parts(parts);
    let speeds = &mut [T::zero(); MOST_PARTS];
    speeds.iter_mut().for_each(|speed| *speed = T::new(1 + random.below(5) as i16));
    balance_in_order_by_speed(values, bounds, front(speeds, p)?, front(parts, p)?)?;
    digest.add_parts(parts);
    Ok(())
}

#[inline(never)]
fn reorder<T: Number>(
    digest: &mut Digest,
    random: &mut Random,
    values: &[T],
    bounds: Bounds<'_>,
    scratch: &mut [Scratch],
) -> Result<(), Error> {
    let (n, p) = (values.len(), bounds.parts());
    let key = |&item: &u8| values.get(usize::from(item)).copied().unwrap_or_default();
    let (parts, sums) = (&mut [Part::EMPTY; MOST_PARTS], &mut [T::zero(); MOST_PARTS]);
    let (parts, sums) = (front(parts, p)?, front(sums, p)?);
    for solver in 0..4 {
        let items = &mut [0; MOST_VALUES];
        let items = front(items, n)?;
        items.iter_mut().zip(0..=u8::MAX).for_each(|(item, index)| *item = index);
        let workspace = Workspace::new(scratch).with_budget(random.budget());
        digest.add_outcome(match solver {
            0 => balance_by_key(items, bounds, parts, sums, workspace, key),
            1 => search::minimize_by_key(items, bounds, parts, sums, workspace, Largest, key),
            2 => search::minimize_by_key(items, bounds, parts, sums, workspace, SumOfSquares, key),
            _ => search::maximize_by_key(items, bounds, parts, sums, workspace, Variance, key),
        }?);
        items.iter().for_each(|&item| digest.add(item.into()));
        digest.add_parts(parts);
        digest.add_numbers(sums);
    }
    Ok(())
}

#[inline(never)]
fn assign<T: Number>(
    digest: &mut Digest,
    random: &mut Random,
    values: &[T],
    bounds: Bounds<'_>,
    scratch: &mut [Scratch],
) -> Result<(), Error> {
    let (n, p) = (values.len(), bounds.parts());
    let ([loads, sums], [start, labels]) =
        (&mut [[T::zero(); MOST_PARTS]; 2], &mut [[0; MOST_VALUES]; 2]);
    let (loads, sums, labels) = (front(loads, p)?, front(sums, p)?, front(labels, n)?);
    loads.iter_mut().for_each(|load| *load = T::new(5 * random.below(4) as i16));
    // The label `p` is no label.
    let start = front(start, n)?;
    start.iter_mut().for_each(|label| *label = random.below(p + 1));

    for is_optimizing in [false, true] {
        let mut balancer = Balancer::new(bounds).with_budget(random.budget());
        if random.below(2) == 0 {
            balancer = balancer.with_loads(loads);
        }
        if random.below(2) == 0 {
            balancer = balancer.starting_from(start, random.below(n));
        }
        let values = values.iter().copied();
        let result = if is_optimizing {
            balancer.optimizing(Largest).assign(values, labels, sums, scratch)
        } else {
            balancer.assign(values, labels, sums, scratch)
        };
        if let Err(Error::TooFewMoves { needed, .. }) = result {
            digest.add(needed as u32);
            continue;
        }
        digest.add_outcome(result?);
        labels.iter().for_each(|&label| digest.add(label as u32));
        digest.add_numbers(sums);
    }
    Ok(())
}

#[inline(never)]
fn fewest<T: Number>(
    digest: &mut Digest,
    random: &mut Random,
    scratch: &mut [Scratch],
) -> Result<(), Error> {
    let n = MOST_PACKED - random.below(16);
    let [values, sums] = &mut [[T::zero(); MOST_PACKED]; 2];
    let labels = &mut [0; MOST_PACKED];
    let (labels, sums) = (front(labels, n)?, front(sums, n)?);
    // Two to four values a part, which is where best fit decreasing does worst.
    let quarter = 4 << random.below(8);
    values.iter_mut().for_each(|value| *value = T::new((quarter + random.below(quarter)) as i16));
    let values = front(values, n)?.iter().copied();
    let limit = T::new((4 * quarter + random.below(quarter)) as i16);

    let balancer =
        Balancer::new(Bounds::uniform(n, 0, 3 + random.below(3))).with_budget(random.budget());
    let (used, outcome) = match random.below(2) {
        0 => balancer.assign_fewest(values, limit, labels, sums, scratch),
        _ => balancer.optimizing(Largest).assign_fewest(values, limit, labels, sums, scratch),
    }?;
    digest.add(used as u32);
    digest.add_outcome(outcome);
    labels.iter().for_each(|&label| digest.add(label as u32));
    digest.add_numbers(sums);
    Ok(())
}

#[inline(never)]
fn with_rules<T: Number>(
    digest: &mut Digest,
    random: &mut Random,
    scratch: &mut [Scratch],
) -> Result<(), Error> {
    let (n, p) = (MOST_RULED - random.below(8), MOST_RULED_PARTS - random.below(2));
    let ([values, amounts], [start, labels]) =
        (&mut [[T::zero(); MOST_RULED]; 2], &mut [[0; MOST_RULED]; 2]);
    let [speeds, caps, sums] = &mut [[T::zero(); MOST_RULED_PARTS]; 3];
    let range = 2 << random.below(10);
    values.iter_mut().for_each(|value| *value = T::new(random.below(range) as i16));
    amounts
        .iter_mut()
        .chain(&mut *speeds)
        .for_each(|number| *number = T::new(1 + random.below(5) as i16));
    caps.iter_mut().for_each(|cap| *cap = T::new((n + 2 * random.below(n)) as i16));
    start.iter_mut().for_each(|label| *label = random.below(p + 1));
    let (amounts, labels, sums) = (&*front(amounts, n)?, front(labels, n)?, front(sums, p)?);

    let rules = &mut [
        Rule::Apart(&[0, 1]),
        Rule::Spread(&[0, 4, 5, 6]),
        Rule::Together(&[1, 2]),
        Rule::Only { item: 3, parts: &[1] },
        Rule::Only { item: 4, parts: &[0, 1] },
        Rule::Capped { amounts, caps: front(caps, p)? },
        Rule::AlsoEven(amounts),
    ];
    let (count, has_speeds) = (random.below(rules.len() + 1), random.below(2) == 0);
    let has_shares = has_speeds || count == rules.len();
    let mut balancer = Balancer::new(Bounds::uniform(p, random.below(3), n))
        .with_rules(front(rules, count)?)
        .starting_from(front(start, n * random.below(2))?, 2 + random.below(n))
        .with_budget(random.budget());
    if has_speeds {
        balancer = balancer.with_speeds(front(speeds, p)?);
    }
    let zones = &mut [0, 1, 0];
    if random.below(2) == 0 {
        balancer = balancer.with_zones(front(zones, p)?);
    }
    let values = front(values, n)?.iter().copied();
    let result = match random.below(3) {
        0 => balancer.assign(values, labels, sums, scratch),
        1 if !has_shares => balancer.optimizing(Variance).assign(values, labels, sums, scratch),
        _ => balancer.optimizing(Largest).assign(values, labels, sums, scratch),
    };
    match result {
        Err(Error::NoAssignmentFound) => digest.add(1),
        Err(Error::Infeasible { .. } | Error::TooFewMoves { .. }) => digest.add(2),
        result => digest.add_outcome(result?),
    }
    labels.iter().for_each(|&label| digest.add(label as u32));
    Ok(())
}

#[inline(never)]
fn shares<T: Number>(digest: &mut Digest, random: &mut Random) -> Result<(), Error> {
    let p = 1 + random.below(MOST_VALUES);
    let [lower, upper, weights, shares] = &mut [[T::zero(); MOST_VALUES]; 4];
    let (weights, shares) = (front(weights, p)?, front(shares, p)?);
    let mut total = 0;
    for ((lower, upper), weight) in lower.iter_mut().zip(&mut *upper).zip(&mut *weights) {
        let [least, inside, above] = [3, 6, 6].map(|limit| random.below(limit) as i16);
        (*lower, *upper) = (T::new(least - 1), T::new(least + inside + above + 1));
        *weight = T::new(random.below(4) as i16);
        total += least + inside;
    }
    let (total, bounds) = (T::new(total), Bounds::new(front(lower, p)?, front(upper, p)?));
    share::evenly(total, bounds, shares)?;
    digest.add_numbers(shares);
    share::by_weight(total, bounds, weights, shares)?;
    digest.add_numbers(shares);
    share::by_largest_remainder(total, bounds, weights, shares)?;
    digest.add_numbers(shares);
    Ok(())
}

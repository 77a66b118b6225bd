//! Groups twelve battery cells in two ways, for two kinds of pack.
//!
//! Groups of parallel cells in series hold as much as their weakest group, so their capacities should
//! be the most equal. Strings of cells in parallel last as long as their best string, so their
//! reliabilities should be the most unequal.

use schur_partition::objective::{Objective, Reliability, Smallest};
use schur_partition::{Balancer, Bounds, Error, Part, Scratch, Workspace, maximize, part_sums};

const CELLS: usize = 12;
const GROUPS: usize = 3;
const SIZE: usize = CELLS / GROUPS;
const BOUNDS: Bounds = Bounds::uniform(GROUPS, SIZE, SIZE);

fn main() -> Result<(), Error> {
    most_capacity([2010, 2390, 2120, 2080, 2480, 2270, 2450, 2520, 2190, 2330, 2410, 2350])?;
    println!();
    most_reliability([0.99, 0.82, 0.95, 0.90, 0.98, 0.75, 0.97, 0.88, 0.93, 0.99, 0.80, 0.96])
}

fn as_delivered() -> [Part; GROUPS] {
    std::array::from_fn(|group| Part { start: group * SIZE, end: (group + 1) * SIZE })
}

fn most_capacity(milliamp_hours: [u32; CELLS]) -> Result<(), Error> {
    println!("{GROUPS} groups in series, each of {SIZE} cells in parallel");
    let mut sums = [0u32; GROUPS];
    part_sums(&milliamp_hours, &as_delivered(), &mut sums)?;
    println!("as delivered, the pack holds {} mAh", Smallest.evaluate(&sums)?);

    let mut labels = [0; CELLS];
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(CELLS, GROUPS)];
    let balancer = Balancer::new(BOUNDS).optimizing(Smallest);
    balancer.assign(milliamp_hours, &mut labels, &mut sums, &mut scratch)?;
    println!("regrouped, it holds {} mAh", Smallest.evaluate(&sums)?);
    for (group, sum) in sums.iter().enumerate() {
        let cells = Vec::from_iter((0..CELLS).filter(|&cell| labels[cell] == group));
        println!("group {group}: {sum} mAh, from cells {cells:?}");
    }
    Ok(())
}

/// From the chance that each cell outlives the warranty.
///
/// A string works if all its cells do, and the pack works if any string does. The log of a string's
/// reliability is the sum of its cells' logs, and the pack's reliability is Schur convex in those
/// sums: it pays to keep the best cells together.
fn most_reliability(chances: [f64; CELLS]) -> Result<(), Error> {
    println!("{GROUPS} strings in parallel, each of {SIZE} cells in series");
    let (mut logs, mut strings, mut sums) = (chances.map(f64::ln), as_delivered(), [0.0; GROUPS]);
    part_sums(&logs, &strings, &mut sums)?;
    println!("as delivered, the pack survives with chance {:.4}", Reliability.evaluate(&sums)?);

    maximize(&mut logs, BOUNDS, &mut strings)?;
    part_sums(&logs, &strings, &mut sums)?;
    println!("regrouped, it survives with chance {:.4}", Reliability.evaluate(&sums)?);
    for (index, string) in strings.iter().enumerate() {
        let cells: Vec<f64> = logs[string.range()].iter().map(|log| log.exp()).collect();
        println!("string {index}: {cells:.2?}");
    }
    Ok(())
}

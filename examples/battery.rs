//! Groups battery cells into parallel strings for the most reliable pack.
//!
//! A string works if all its cells do, and the pack works if any string does. The log of a string's
//! reliability is the sum of its cells' logs, and the pack's reliability is Schur convex in those
//! sums: it pays to keep the best cells together.

use schur_partition::objective::{Objective, Reliability};
use schur_partition::{Bounds, Error, Part, maximize, part_sums};

fn main() -> Result<(), Error> {
    // The chance that each cell outlives the warranty.
    let cells: [f64; 12] = [0.99, 0.82, 0.95, 0.90, 0.98, 0.75, 0.97, 0.88, 0.93, 0.99, 0.80, 0.96];
    let mut logs = cells.map(f64::ln);
    let mut string_logs = [0.0; 3];

    let mut strings = [0, 4, 8].map(|start| Part { start, end: start + 4 });
    part_sums(&logs, &strings, &mut string_logs)?;
    println!(
        "as delivered, the pack survives with chance {:.4}",
        Reliability.evaluate(&string_logs)?
    );

    // Strings in parallel need the same voltage, so each gets four cells.
    maximize(&mut logs, Bounds::uniform(3, 4, 4), &mut strings)?;
    part_sums(&logs, &strings, &mut string_logs)?;
    println!("regrouped, it survives with chance {:.4}", Reliability.evaluate(&string_logs)?);
    for (index, string) in strings.iter().enumerate() {
        let cells: Vec<f64> = logs[string.range()].iter().map(|log| log.exp()).collect();
        println!("string {index}: {cells:.2?}");
    }
    Ok(())
}

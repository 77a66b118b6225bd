//! Spreads periodic tasks over three cores, with at most four tasks a core.

use schur_partition::objective::Largest;
use schur_partition::{Bounds, Error, Part, Scratch, Workspace, balance_by_key, search};

const CORES: usize = 3;

fn main() -> Result<(), Error> {
    // Each task's name, and the microseconds that it needs in every cycle.
    let mut tasks = [
        ("vision", 410),
        ("planner", 330),
        ("lidar", 280),
        ("filter", 190),
        ("motors", 170),
        ("radio", 120),
        ("logger", 90),
        ("battery", 60),
        ("display", 50),
        ("watchdog", 10),
    ];
    let (mut cores, mut floor) = ([Part::EMPTY; CORES], [0u32; CORES]);
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(10, CORES)];

    let (bounds, workspace) = (Bounds::uniform(CORES, 0, 4), Workspace::new(&mut scratch));
    let outcome =
        balance_by_key(&mut tasks, bounds, &mut cores, &mut floor, workspace, |task| task.1)?;
    println!("no plan's busiest core can be below {} µs", floor[0]);

    // With so few tasks, an exact search can finish what balancing could not prove.
    if !outcome.proven {
        let (sums, workspace) = (&mut [0u32; CORES], Workspace::new(&mut scratch));
        search::minimize_by_key(
            &mut tasks,
            bounds,
            &mut cores,
            sums,
            workspace,
            Largest,
            |task| task.1,
        )?;
    }
    for (index, core) in cores.iter().enumerate() {
        let (names, loads): (Vec<&str>, Vec<u32>) = tasks[core.range()].iter().copied().unzip();
        println!("core {index}: {} µs: {}", loads.iter().sum::<u32>(), names.join(", "));
    }
    Ok(())
}

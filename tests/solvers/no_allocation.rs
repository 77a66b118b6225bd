//! No solver allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use schur_partition::objective::{Gini, Largest, Variance};
use schur_partition::{
    Bounds, Error, Part, Rule, Scratch, Workspace, balance, majorization, maximize,
    maximize_by_key, maximize_sorted, owned, part_sums, search, select, shape, share,
};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn no_solver_allocates() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(9);
    let input: [f64; 900] = std::array::from_fn(|_| rng.f64());
    let (loose, crossed) =
        (Bounds::uniform(3, 1, 900), Bounds::new(&[100, 200, 200], &[500, 400, 400]));
    let (mut parts, mut sums, mut sizes) = ([Part::EMPTY; 3], [0.0f64; 3], [0; 3]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(900, 3)];
    let rules = [
        Rule::Together(&[0, 1]),
        Rule::Apart(&[1, 2, 3]),
        Rule::Only { item: 4, parts: &[0] },
        Rule::Capped { amounts: &input, caps: &[400.0; 3] },
        Rule::AlsoEven(&[1.0; 900]),
    ];
    let ruled = schur_partition::Balancer::new(crossed)
        .with_budget(200_000)
        .with_rules(&rules)
        .with_speeds(&[3.0, 2.0, 2.0]);
    let mut ruled_scratch = vec![Scratch::EMPTY; ruled.scratch_len(900)];
    let before = ALLOCATIONS.get();

    select::blocks(&mut { input }, &[300, 600])?;
    select::blocks_by(&mut { input }, &[300, 600], f64::total_cmp)?;
    maximize(&mut { input }, loose, &mut parts)?;
    maximize_by_key(&mut { input }, loose, &mut parts, |value| -value)?;
    maximize_sorted(&[1; 900], loose, &mut parts)?;
    part_sums(&input, &parts, &mut sums)?;
    shape::most_unequal(900, loose, &mut parts)?;
    shape::most_equal(900, crossed, &mut parts)?;
    share::evenly(900, crossed, &mut sizes)?;
    share::by_weight(900, crossed, &[1, 2, 3], &mut sizes)?;
    share::by_weight(1.0, Bounds::uniform(3, 0.1, 0.5), &[1.0, 2.0, 9.0], &mut sums)?;
    majorization::compare(&input, &input, &mut [0.0; 1800])?;
    balance(&mut { input }, loose, &mut parts, &mut sums, Workspace::new(&mut scratch))?;
    search::maximize(
        &mut { input },
        crossed,
        &mut parts,
        &mut sums,
        Workspace::new(&mut scratch),
        Gini,
    )?;
    let workspace = Workspace::new(&mut scratch).with_budget(200_000);
    search::minimize(&mut { input }, crossed, &mut parts, &mut sums, workspace, Variance)?;
    let balancer = schur_partition::Balancer::new(crossed)
        .with_loads(&[0.0, 3.0, 9.0])
        .starting_from(&[0; 100], 50)
        .with_budget(200_000);
    balancer.assign(input, &mut [0; 900], &mut sums, &mut scratch)?;
    balancer.optimizing(Gini).assign(input, &mut [0; 900], &mut sums, &mut scratch)?;
    let packer = schur_partition::Balancer::new(Bounds::any(3))
        .with_budget(200_000)
        .stopping_when(&|| false);
    packer.assign_fewest(input, 300.0, &mut [0; 900], &mut sums, &mut scratch)?;
    let half = input.iter().sum::<f64>() / 2.0 + 1e-12;
    packer.optimizing(Largest).assign_fewest(
        input,
        half,
        &mut [0; 900],
        &mut sums,
        &mut scratch,
    )?;
    ruled.assign(input, &mut [0; 900], &mut sums, &mut ruled_scratch)?;
    ruled.optimizing(Largest).assign(input, &mut [0; 900], &mut sums, &mut ruled_scratch)?;
    schur_partition::balance_in_order(&input, crossed, &mut parts)?;
    schur_partition::balance_in_order_by_speed(&input, crossed, &[1.0, 2.5, 0.7], &mut parts)?;
    share::by_largest_remainder(900, crossed, &[1, 2, 3], &mut sizes)?;
    owned::maximize::<3, _>(&mut { input }, loose)?;
    assert_eq!(ALLOCATIONS.get(), before);

    black_box(Box::new(1));
    assert_eq!(ALLOCATIONS.get(), before + 1, "the allocator counts");
    Ok(())
}

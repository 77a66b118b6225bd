//! One call of each solver, to measure. The `SOLVER` variable picks one when the image is built.

use core::hint::black_box;

use schur_partition::objective::Largest;
use schur_partition::{
    Balancer, Bounds, Error, Part, Rule, Scratch, Workspace, balance, balance_in_order,
    balance_in_order_by_speed, majorization, maximize, maximize_sorted, part_sums, search, select,
    shape, share,
};

pub const VALUES: usize = 2048;
pub const PARTS: usize = 16;
/// The solvers that need scratch get fewer values, so that it fits in 16 KiB.
pub const FEW_VALUES: usize = 48;
pub const FEW_PARTS: usize = 4;

/// The problem of the solvers that need scratch.
pub struct Few {
    /// At most `FEW_VALUES`.
    pub n: usize,
    pub lower: [usize; FEW_PARTS],
    pub upper: [usize; FEW_PARTS],
    pub start: [usize; FEW_VALUES],
    pub budget: u64,
}

pub struct Buffers {
    pub values: [u32; VALUES],
    pub lower: [usize; PARTS],
    pub upper: [usize; PARTS],
    pub cuts: [usize; PARTS],
    pub amounts: [[u32; PARTS]; 3],
    pub floats: [[f32; PARTS]; 3],
    pub total: u32,
    pub few: Few,
    labels: [usize; FEW_VALUES],
    parts: [Part; PARTS],
    sums: [u32; 2 * PARTS],
}

const AMOUNTS: &[u32] = &[5; FEW_VALUES];

const fn rules(amounts: &[u32]) -> [Rule<'_, u32>; 5] {
    [
        Rule::Together(&[0, 1]),
        Rule::Apart(&[1, 2, 3]),
        Rule::Only { item: 4, parts: &[0, 2] },
        Rule::Capped { amounts, caps: &[70; FEW_PARTS] },
        Rule::AlsoEven(amounts),
    ]
}

const SCRATCH: usize = if is("Balancer, rules and speeds") {
    Balancer::new(Bounds::any(FEW_PARTS)).with_rules(&rules(AMOUNTS)).scratch_len(FEW_VALUES)
} else {
    Workspace::scratch_len(FEW_VALUES, FEW_PARTS)
};

pub type Scratchpad = [Scratch; SCRATCH];

const fn is(name: &str) -> bool {
    let Some(chosen) = option_env!("SOLVER") else { return false };
    chosen.eq_ignore_ascii_case(name)
}

/// All input comes through `black_box`, so the optimizer knows no length, bound or value.
#[inline(never)]
pub fn run(buffers: &mut Buffers, scratch: &mut Scratchpad) -> Result<(), Error> {
    let Buffers { values, lower, upper, cuts, amounts, floats, total, few, labels, parts, sums } =
        buffers;
    macro_rules! opaque {
        (mut $buffer:expr, $len:expr) => {
            black_box(&mut $buffer[..$len])
        };
        ($buffer:expr, $len:expr) => {
            black_box(&$buffer[..$len])
        };
    }
    macro_rules! bounds {
        ($lower:expr, $upper:expr, $len:expr) => {
            *black_box(&Bounds::new(&$lower[..$len], &$upper[..$len]))
        };
    }
    macro_rules! few {
        ($buffer:expr) => {
            black_box($buffer.get_mut(..few.n).ok_or(Error::InvalidParameter)?)
        };
    }
    macro_rules! budgeted {
        ($solver:path $(, $objective:expr)?) => {
            $solver(
                few!(values),
                bounds!(few.lower, few.upper, FEW_PARTS),
                opaque!(mut parts, FEW_PARTS),
                opaque!(mut sums, FEW_PARTS),
                Workspace::new(black_box(scratch)).with_budget(few.budget),
                $($objective)?
            )
            .map(|outcome| _ = black_box(outcome))
        };
    }
    macro_rules! assign {
        ($($options:tt)*) => {
            Balancer::new(bounds!(few.lower, few.upper, FEW_PARTS))
                .with_budget(few.budget)
                $($options)*
                .assign(
                    few!(values).iter().copied(),
                    few!(labels),
                    opaque!(mut sums, FEW_PARTS),
                    black_box(&mut scratch[..]),
                )
                .map(|outcome| _ = black_box(outcome))
        };
    }
    // Unless one value is larger, the limit is a third of the total, so it takes tries to tell whether three parts will do.
    macro_rules! fewest {
        ($($options:tt)*) => {{
            let values = &*few!(values);
            let total = values.iter().fold(0u32, |total, &value| total.wrapping_add(value));
            Balancer::new(*black_box(&Bounds::any(FEW_PARTS)))
                .with_budget(few.budget)
                $($options)*
                .assign_fewest(
                    values.iter().copied(),
                    values.iter().copied().fold(total.div_ceil(3), u32::max),
                    few!(labels),
                    opaque!(mut sums, FEW_PARTS),
                    black_box(&mut scratch[..]),
                )
                .map(|answer| _ = black_box(answer))
        }};
    }
    macro_rules! choose {
        ($($name:literal => $call:expr,)*) => {
            $(if const { is($name) } { return $call; })*
        };
    }

    choose! {
        "maximize" => maximize(opaque!(mut values, VALUES), bounds!(lower, upper, PARTS), opaque!(mut parts, PARTS)),
        "maximize_sorted" => maximize_sorted(opaque!(values, VALUES), bounds!(lower, upper, PARTS), opaque!(mut parts, PARTS)),
        "part_sums" => part_sums(opaque!(values, VALUES), opaque!(parts, PARTS), opaque!(mut sums, PARTS)),
        "select::blocks" => select::blocks(opaque!(mut values, VALUES), opaque!(cuts, PARTS)),
        "shape::most_unequal" => shape::most_unequal(black_box(VALUES), bounds!(lower, upper, PARTS), opaque!(mut parts, PARTS)),
        "shape::most_equal" => shape::most_equal(black_box(VALUES), bounds!(lower, upper, PARTS), opaque!(mut parts, PARTS)),
        "share::evenly" => share::evenly(*total, bounds!(amounts[0], amounts[1], PARTS), opaque!(mut sums, PARTS)),
        "share::evenly, f32" => {
            let [lower, upper, shares] = floats;
            share::evenly(f32::from_bits(*total), bounds!(lower, upper, PARTS), opaque!(mut shares, PARTS))
        },
        "share::by_weight" => share::by_weight(*total, bounds!(amounts[0], amounts[1], PARTS), opaque!(amounts[2], PARTS), opaque!(mut sums, PARTS)),
        "share::by_largest_remainder" => share::by_largest_remainder(*total, bounds!(amounts[0], amounts[1], PARTS), opaque!(amounts[2], PARTS), opaque!(mut sums, PARTS)),
        "majorization::compare" => majorization::compare(opaque!(values, PARTS), opaque!(amounts[2], PARTS), opaque!(mut sums, 2 * PARTS)).map(|order| _ = black_box(order)),
        "balance_in_order" => balance_in_order(opaque!(values, VALUES), bounds!(lower, upper, PARTS), opaque!(mut parts, PARTS)),
        "balance_in_order_by_speed" => balance_in_order_by_speed(opaque!(values, VALUES), bounds!(lower, upper, PARTS), opaque!(amounts[1], PARTS), opaque!(mut parts, PARTS)),
        "balance" => budgeted!(balance),
        "Balancer" => assign!(),
        "Balancer, loads and a start" => assign!(.with_loads(opaque!(amounts[2], FEW_PARTS)).starting_from(few!(few.start), black_box(FEW_VALUES / 8))),
        "Balancer, optimizing" => assign!(.optimizing(Largest)),
        "Balancer, fewest parts" => fewest!(),
        "Balancer, fewest parts, optimizing" => fewest!(.optimizing(Largest)),
        "Balancer, rules and speeds" => {
            let amounts = black_box(AMOUNTS.get(..few.n).ok_or(Error::InvalidParameter)?);
            let rules = rules(amounts);
            assign!(.with_rules(opaque!(rules, rules.len())).with_speeds(opaque!([4, 3, 3, 2], FEW_PARTS)))
        },
        "search::maximize" => budgeted!(search::maximize, Largest),
        "search::minimize" => budgeted!(search::minimize, Largest),
        "core select_nth_unstable" => Ok(_ = opaque!(mut values, VALUES).select_nth_unstable(black_box(VALUES / 2))),
        "core sort_unstable" => {
            opaque!(mut values, VALUES).sort_unstable();
            Ok(())
        },
    }
    Ok(())
}

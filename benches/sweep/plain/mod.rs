//! The plain solver beside differencing and two earlier releases.
//!
//! A name is like `plain similar 17/7 any SumOfSquares`, for 17 items in 7 parts of any sizes. The variable
//! `SWEEP_STEPS` gives each search another budget.

mod grid;
#[path = "../../../tests/reference/mod.rs"]
mod reference;

use reference::balancing::differencing_sums;

use crate::Filter;
use crate::release::Release;
use crate::support::Table;
use crate::support::problem::Problem;
use crate::support::solve::{Aim, Call, Run, solve};

/// A twentieth of the default budget, so that the sweep takes a few minutes.
const STEPS: u64 = 10_000_000;

/// Numbers of items, each with its numbers of parts.
const SHAPES: [(usize, &[usize]); 10] = [
    (14, &[3, 6]),
    (17, &[7]),
    (19, &[7]),
    (24, &[2, 5, 10]),
    (30, &[13]),
    (40, &[3, 9, 17]),
    (100, &[2, 8, 30]),
    (300, &[4, 70]),
    (1000, &[2, 16, 300]),
    (10_000, &[8, 300]),
];

const AIMS: [Aim; 4] = [Aim::Quick, Aim::Largest, Aim::Smallest, Aim::SumOfSquares];

/// Less is better. The quick call is judged by its largest sum.
fn score(aim: Aim, sums: impl Iterator<Item = i128>) -> i128 {
    match aim {
        Aim::Quick | Aim::Largest => sums.max().unwrap(),
        Aim::Smallest => -sums.min().unwrap(),
        Aim::SumOfSquares => sums.map(|sum| sum * sum).sum(),
    }
}

fn score_of_run(problem: &Problem, aim: Aim, run: &Run) -> i128 {
    let labels = run.labels.as_ref().expect("every problem has an answer");
    assert!(problem.is_obeyed(labels));
    score(aim, problem.sums(&problem.values, labels).into_iter().map(i128::from))
}

/// How the crate's searches compare with those of one release.
struct Rival {
    release: Release,
    proofs: u32,
    /// The proofs that only the release has.
    lost: u32,
    /// The searches in which the crate's score is worse, and better.
    behind: u32,
    ahead: u32,
}

impl Rival {
    fn new(release: Release) -> Self {
        Self { release, proofs: 0, lost: 0, behind: 0, ahead: 0 }
    }

    fn compare(&mut self, name: &str, problem: &Problem, call: Call, ours: &Run) {
        let theirs = self.release.solve(problem, call);
        let [our_score, their_score] =
            [ours, &theirs].map(|run| score_of_run(problem, call.aim, run));
        assert!(!ours.proven || our_score <= their_score, "{name}: a false proof");
        self.proofs += u32::from(theirs.proven);
        self.behind += u32::from(our_score > their_score);
        self.ahead += u32::from(our_score < their_score);
        if theirs.proven && !ours.proven {
            self.lost += 1;
            println!("{name}: only {} proves it, in {} steps", self.release.commit, theirs.steps);
        }
    }
}

fn problems() -> impl Iterator<Item = (String, Problem)> {
    let shapes = SHAPES.iter().flat_map(|&(n, parts)| parts.iter().map(move |&parts| (n, parts)));
    shapes.flat_map(|(n, parts)| {
        grid::KINDS.iter().flat_map(move |kind| {
            grid::sizes(n, parts).map(|(sizes, lower, upper)| {
                let problem =
                    Problem { lower, upper, ..Problem::new(kind.values(n, parts), parts) };
                (format!("plain {} {n}/{parts} {sizes}", kind.name), problem)
            })
        })
    })
}

pub fn sweep(filter: &Filter) {
    let budget =
        std::env::var("SWEEP_STEPS").map_or(STEPS, |steps| steps.parse().expect("a count"));
    let mut rivals = None;
    let [mut searches, mut proofs, mut with_any_sizes, mut behind_differencing] = [0; 4];
    for (name, problem) in problems() {
        for aim in AIMS {
            let name = format!("{name} {aim:?}");
            if !filter.wants(&name) {
                continue;
            }
            let call = if aim == Aim::Quick { Call::QUICK } else { Call { aim, budget } };
            let run = solve(&problem, call);
            if problem.lower == 0 {
                with_any_sizes += 1;
                let values = Vec::from_iter(problem.values.iter().map(|&value| value.into()));
                let theirs = score(aim, differencing_sums(&values, problem.parts).into_iter());
                if score_of_run(&problem, aim, &run) > theirs {
                    behind_differencing += 1;
                    println!("{name}: behind differencing");
                }
            }
            if aim != Aim::Quick {
                searches += 1;
                proofs += u32::from(run.proven);
                let build = || [Release::r8dbcc17(), Release::cb3ea2a()].map(Rival::new);
                for rival in rivals.get_or_insert_with(build) {
                    rival.compare(&name, &problem, call, &run);
                }
            }
        }
    }

    if with_any_sizes > 0 {
        println!(
            "\nBehind differencing in {behind_differencing} of {with_any_sizes} calls with any sizes."
        );
    }
    let mut table = Table::new(
        &format!("Of {searches} searches with {budget} steps, the crate proves {proofs}"),
        "release | its proofs | of those, lost | the crate is behind | ahead",
    );
    for Rival { release, proofs, lost, behind, ahead } in rivals.into_iter().flatten() {
        table.row(format!("{} | {proofs} | {lost} | {behind} | {ahead}", release.commit));
    }
    table.print();
}

//! The solver with rules, beside three greedies, the plain solver and the last release.

mod families;
mod greedy;
mod special;

use std::cell::LazyCell;

use families::{Draft, FAMILIES, VALUES};
use greedy::{Greedy, move_from_the_fullest};

use crate::Filter;
use crate::release::Release;
use crate::support::problem::Problem;
use crate::support::solve::{Call, solve};

/// Items and parts.
const SHAPES: &[(usize, usize)] = &[
    (100, 3),
    (102, 34),
    (300, 2),
    (1_000, 8),
    (1_000, 200),
    (11_000, 1_000),
    (12_000, 4_000),
    (10_000, 100),
    (100_000, 20),
    (90_000, 900),
];

/// How much higher the crate's largest ratio may be than a peer's.
const BEHIND_A_GREEDY: f64 = 1.01;
const BEHIND_THE_PLAIN_SOLVER: f64 = 1.05;

/// The release spends all the moves that gain anything, so with a start it may end a little more even.
const BEHIND_THE_RELEASE: f64 = 1.01;
const BEHIND_THE_RELEASE_WITH_A_START: f64 = 1.02;

pub fn sweep(filter: &Filter) {
    let release: &LazyCell<Release> = &LazyCell::new(Release::cb3ea2a);
    let seed = std::env::var("SWEEP_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let [mut problems, mut behind] = [0; 2];
    for (family, draw) in FAMILIES {
        // It does not change when a family is added, so the release's answers can be kept.
        let salt = family.bytes().map(usize::from).sum::<usize>();
        for (shape_index, &(items, parts)) in SHAPES.iter().enumerate() {
            let (values, value) = VALUES[(salt + shape_index + seed) % VALUES.len()];
            let name = format!("rules/{family}/{values}/{items}-in-{parts}/");
            if !filter.wants(&name) || family.contains("racks") && parts < 5 {
                continue;
            }
            let mut draft = Draft::new(items, parts, value, (seed * 10_000 + salt) as u64);
            draw(&mut draft);
            let losses = losses(&name, &draft.problem, release);
            problems += 1;
            if !losses.is_empty() {
                behind += 1;
                println!("{name}: {}", losses.join("; "));
            }
        }
    }
    if problems > 0 {
        println!("rules: behind on {behind} of {problems} problems");
    }
    special::sweep(filter, release);
}

/// A sentence for each peer that the quick call is behind.
fn losses(name: &str, problem: &Problem, release: &Release) -> Vec<String> {
    let run = solve(problem, Call::QUICK);
    let Some(labels) = &run.labels else { return vec!["no answer".into()] };
    let score = problem.score(labels);
    let moves = problem.moves(labels);
    if std::env::var_os("SWEEP_ALL").is_some() {
        println!("  {name} {score:.4}, {moves} moves, {} steps, {:.3} s", run.steps, run.seconds);
    }
    let mut losses = vec![];
    let mut compare = |peer: &str, labels: Option<Vec<usize>>, margin: f64| {
        let theirs = labels.map_or(f64::INFINITY, |labels| problem.score(&labels));
        if score > margin * theirs {
            losses.push(format!("{score:.4} against {theirs:.4} for {peer}"));
        }
    };
    if problem.spread.is_empty() {
        let margin = if problem.start.is_empty() {
            BEHIND_THE_RELEASE
        } else {
            BEHIND_THE_RELEASE_WITH_A_START
        };
        compare(release.commit, release.solve(problem, Call::QUICK).labels, margin);
    }
    for greedy in [Greedy::LargestFirst, Greedy::InputOrder, Greedy::FirstFitDecreasing] {
        compare(&format!("{greedy:?}"), greedy.solve(problem), BEHIND_A_GREEDY);
    }
    if problem.start.is_empty() {
        return losses;
    }
    let plain = Problem { speeds: None, ..problem.clone() };
    if plain.has_rules() || (0..problem.parts).any(|part| problem.speed(part) != problem.speed(0)) {
        compare("moves from the fullest part", move_from_the_fullest(problem), 1.001);
    } else if let Some(labels) = solve(&plain, Call::QUICK).labels {
        let theirs = problem.moves(&labels);
        compare("the plain solver", Some(labels), BEHIND_THE_PLAIN_SOLVER);
        if moves > 2 * theirs + problem.parts {
            losses.push(format!("{moves} moves against {theirs} for the plain solver"));
        }
    }
    losses
}

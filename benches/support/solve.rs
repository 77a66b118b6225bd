//! One call of a `Balancer`. The sweep also compiles this file against earlier releases, with the features that
//! say what they lack.

use std::time::Instant;

use schur_partition::objective::{Largest, Smallest, SumOfSquares};
use schur_partition::{Balancer, Bounds, Workspace};
use serde::{Deserialize, Serialize};

use super::problem::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Aim {
    Quick,
    Largest,
    Smallest,
    SumOfSquares,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Call {
    pub aim: Aim,
    pub budget: u64,
}

impl Call {
    pub const QUICK: Self = Self { aim: Aim::Quick, budget: Workspace::DEFAULT_BUDGET };
    pub const LARGEST: Self = Self { aim: Aim::Largest, ..Self::QUICK };
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Run {
    /// `None` after an error.
    pub labels: Option<Vec<usize>>,
    pub proven: bool,
    pub steps: u64,
    pub seconds: f64,
}

/// A macro, because the type of a `Balancer` differs between releases.
macro_rules! plan {
    ($balancer:expr, $aim:expr, $values:expr) => {
        match $aim {
            Aim::Quick => $balancer.plan($values),
            Aim::Largest => $balancer.optimizing(Largest).plan($values),
            Aim::Smallest => $balancer.optimizing(Smallest).plan($values),
            Aim::SumOfSquares => $balancer.optimizing(SumOfSquares).plan($values),
        }
    };
}

pub fn solve(problem: &Problem, Call { aim, budget }: Call) -> Run {
    let balancer = Balancer::new(Bounds::uniform(problem.parts, problem.lower, problem.upper))
        .starting_from(&problem.start, problem.max_moves)
        .with_budget(budget);
    let values = problem.values.iter().copied();
    let began = Instant::now();
    let result = match problem.has_rules() {
        #[cfg(not(feature = "before-rules"))]
        true => {
            let rules = rules(problem);
            let mut balancer = balancer.with_rules(&rules);
            if let Some(speeds) = &problem.speeds {
                balancer = balancer.with_speeds(speeds);
            }
            #[cfg(not(feature = "before-spread"))]
            if let Some(zones) = &problem.zones {
                balancer = balancer.with_zones(zones);
            }
            plan!(balancer, aim, values)
        }
        _ => plan!(balancer, aim, values),
    };
    let seconds = began.elapsed().as_secs_f64();
    let Ok(plan) = result else { return Run { seconds, ..Run::default() } };
    let (proven, steps) = (plan.outcome.proven, plan.outcome.steps);
    Run { labels: Some(plan.labels), proven, steps, seconds }
}

#[cfg(not(feature = "before-rules"))]
fn rules(problem: &Problem) -> Vec<schur_partition::Rule<'_, i64>> {
    use schur_partition::Rule;

    let mut rules = Vec::from_iter(problem.together.iter().map(|items| Rule::Together(items)));
    rules.extend(problem.apart.iter().map(|items| Rule::Apart(items)));
    rules.extend(problem.only.iter().map(|(item, parts)| Rule::Only { item: *item, parts }));
    rules.extend(problem.even.iter().map(|amounts| Rule::AlsoEven(amounts)));
    #[cfg(not(feature = "before-spread"))]
    rules.extend(problem.spread.iter().map(|items| Rule::Spread(items)));
    for capped in &problem.capped {
        rules.push(Rule::Capped { amounts: &capped.amounts, caps: &capped.caps });
    }
    rules
}

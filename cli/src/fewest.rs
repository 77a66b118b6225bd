//! Finds the fewest parts under `--limit`.

use schur_partition::objective::Largest;
use schur_partition::{Balancer, Bounds, Error, Outcome, Plan, Scalar};

use crate::number::{Numbers, TOO_MANY_DIGITS};
use crate::problem::Problem;
use crate::request::{Mode, Request};
use crate::sizes::Limit;

pub struct Fewest {
    pub parts: usize,
    pub labels: Vec<usize>,
    pub outcome: Outcome,
}

pub fn find(limit: &Limit, request: &Request, problem: &Problem) -> Result<Fewest, String> {
    let values = &problem.items.values;
    let count = values.len();
    // As exact decimals, 0.1 and 0.2 fit under 0.3.
    let joined = values.clone().followed_by(&limit.sum).map(Numbers::scaled_to_integers);
    let bounds = Bounds::uniform(limit.most_parts.unwrap_or(count), 0, limit.most_size);
    match joined.ok_or_else(|| format!("a value or the limit {TOO_MANY_DIGITS}"))? {
        Numbers::Integers(all) => plan(&all[..count], all[count], bounds, request),
        Numbers::Floats(all) => plan(&all[..count], all[count], bounds, request),
    }
    .map_err(|error| explain(error, limit, request, problem))
}

fn plan<T: Scalar>(
    values: &[T],
    limit: T,
    bounds: Bounds<'_>,
    request: &Request,
) -> Result<Fewest, Error> {
    let balancer = Balancer::new(bounds).with_budget(request.budget);
    let values = values.iter().copied();
    let Plan { labels, sums, outcome, .. } = match request.mode {
        Mode::Balance => balancer.plan_fewest(values, limit),
        _ => balancer.optimizing(Largest).plan_fewest(values, limit),
    }?;
    Ok(Fewest { parts: sums.len(), labels, outcome })
}

fn explain(error: Error, limit: &Limit, request: &Request, problem: &Problem) -> String {
    let values = &problem.items.values;
    let about = |item: usize, why: &str| {
        problem.complain(item, &format!("the value {} {why}", values.text(item)))
    };
    let sum = limit.sum.text(0);
    let allowed = limit.most_parts.unwrap_or(values.len());
    let too_few =
        |needed: usize| format!("it takes at least {needed} parts, and --sizes allows {allowed}");
    match error {
        Error::AboveLimit { index } => {
            about(index, &format!("is by itself above the limit of {sum}"))
        }
        Error::NegativeValue { index } | Error::Infinite { index } => {
            about(index, "must be finite and at least 0 with --limit")
        }
        Error::TooFewParts { needed } => too_few(needed),
        Error::UpperBoundsBelowTotal => too_few(values.len().div_ceil(limit.most_size)),
        Error::NoAssignmentFound => format!(
            "found no way to keep {allowed} parts within {sum}; allow more parts, or raise --budget above {}",
            request.budget
        ),
        _ => error.to_string(),
    }
}

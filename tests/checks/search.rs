use std::cell::Cell;

use schur_partition::objective::Concave;
use schur_partition::{Workspace, search};

use super::instance::Instance;
use super::{Draw, Tested};
use crate::reference::Exact;
use crate::reference::majorization::{exact, top_sums};

pub fn check(draw: &mut Draw) {
    with_type!(draw, optimize: u8, i16, i32, u64, i128, f32, f64)
}

/// Schur convex functions that disagree with each other. Only `Squares` magnifies rounding.
#[derive(Debug)]
enum Convex {
    Top(usize),
    Distance(Exact),
    Squares,
    /// The lesser of two is Schur convex, but not convex.
    Lesser(Box<[Convex; 2]>),
}

impl Convex {
    fn draw<T: Tested>(draw: &mut Draw, values: &[T]) -> Self {
        match draw.up_to(4) {
            0 if !T::IS_FLOAT => Self::Squares,
            1 if draw.one_in(2) => {
                Self::Lesser(Box::new([(); 2].map(|()| Self::draw(draw, values))))
            }
            2 => Self::Distance(
                values.iter().filter(|x| x.finite() && draw.one_in(3)).map(|x| x.exact()).sum(),
            ),
            _ => Self::Top(draw.up_to(3)),
        }
    }

    fn score(&self, sums: &[Exact]) -> Exact {
        match self {
            Self::Top(k) => top_sums(sums).into_iter().take(k + 1).next_back().unwrap_or_default(),
            Self::Distance(centre) => sums.iter().map(|sum| (sum - centre).abs()).sum(),
            Self::Squares => sums.iter().map(|sum| sum * sum).sum(),
            Self::Lesser(both) => both[0].score(sums).min(both[1].score(sums)),
        }
    }
}

fn optimize<T: Tested>(draw: &mut Draw) {
    let n = 7 - draw.up_to(7).min(draw.up_to(7));
    let instance = Instance::<T>::draw(draw, n, if n > 6 { 3 } else { 4 });
    let (bounds, p) = (instance.sizes.bounds(), instance.sizes.parts());
    let convex = Convex::draw(draw, &instance.values);
    let (wants_unequal, is_concave) = (draw.one_in(2), draw.one_in(2));

    let evaluations = Cell::new(0);
    let score = |sums: &[T]| {
        assert!(sums.is_sorted());
        evaluations.set(evaluations.get() + 1);
        convex.score(&exact(sums))
    };
    let negated = Concave(|sums: &[T]| -&score(sums));
    let solver = |values: &mut _, parts: &mut _, sums: &mut _, workspace: Workspace| {
        evaluations.set(0);
        match (wants_unequal, is_concave) {
            (true, false) => search::maximize(values, bounds, parts, sums, workspace, score),
            (true, true) => search::minimize(values, bounds, parts, sums, workspace, negated),
            (false, false) => search::minimize(values, bounds, parts, sums, workspace, score),
            (false, true) => search::maximize(values, bounds, parts, sums, workspace, negated),
        }
    };
    let Some(answer) = instance.solve(wants_unequal, solver) else { return };

    let context =
        format!("{instance:?}, {convex:?}, unequal: {wants_unequal}: {:?}", answer.output);
    assert!(
        answer.output.iter().zip(&answer.sums).all(|(sum, truth)| sum.is_nearest_to(truth)),
        "{context}"
    );
    let is_near = |best: Exact| {
        (&best - &convex.score(&answer.sums)).abs()
            <= &instance.rounding() * &Exact::integer(2 * p as i128)
    };
    // The search for equal sums cannot score a partition that overflows, and so may end without a proof.
    // Its answer must then be the best of all the others.
    let is_stopped = answer.outcome.budget_ran_out || !instance.is_exact();
    if !answer.outcome.proven && !is_stopped {
        let (in_range, overflowing): (Vec<_>, Vec<_>) =
            instance.all_sums().partition(|sums| sums.iter().all(T::can_hold));
        assert!(!wants_unequal && !overflowing.is_empty(), "{context}");
        let best = in_range.iter().map(|sums| convex.score(sums)).min();
        assert!(is_near(best.unwrap()), "{context}");
    }
    let has_sign = |sign: f64| instance.values.iter().any(|value| value.as_f64() * sign > 0.0);
    if wants_unequal && !(has_sign(1.0) && has_sign(-1.0)) {
        assert!(2 * evaluations.get() <= p << p, "{context}");
    }

    if answer.outcome.proven && instance.values.iter().all(|value| value.finite()) {
        let scores = instance.all_sums().map(|sums| convex.score(&sums));
        let best = if wants_unequal { scores.max() } else { scores.min() };
        assert!(is_near(best.unwrap()), "{context}");
    }
}

//! The serialized form of results and errors. Stored data depends on it, so it must never change.
//!
//! JSON pins the names. Postcard writes no names, so it pins the order of fields and variants.

use std::fmt::Debug;

use schur_partition::objective::Largest;
use schur_partition::owned::{Balanced, Solution, Solver};
use schur_partition::{Balancer, Bounds, Error, Outcome, Part};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Postcard writes a number below 128 as that byte, and a list as its length and then its entries.
#[track_caller]
fn pin<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str, bytes: &[u8]) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
    assert_eq!(postcard::to_slice(&value, &mut [0; 64]).unwrap(), bytes);
    assert_eq!(postcard::from_bytes::<T>(bytes).unwrap(), value);
}

const OUTCOME: &str = r#""outcome":{"proven":true,"budget_ran_out":false,"steps":42}"#;
const PARTS: &str = r#""parts":[{"start":0,"end":2}]"#;

/// The steps are the solver's own business, so they get a value that is known.
fn fix_steps(outcome: &mut Outcome) {
    outcome.steps = 42;
}

#[test]
fn results_keep_their_form() {
    pin(Part { start: 1, end: 3 }, r#"{"start":1,"end":3}"#, &[1, 3]);

    let (mut solver, values) = (Solver::<2, 1>::new(), &mut [3u32, 4]);
    let mut balanced: Balanced<u32, 1> = solver.balance(values, Bounds::any(1)).unwrap();
    fix_steps(&mut balanced.outcome);
    pin(balanced, &format!(r#"{{{PARTS},"floor":[7],{OUTCOME}}}"#), &[1, 0, 2, 1, 7, 1, 0, 42]);

    let mut solution: Solution<u32, 1> = solver.minimize(values, Bounds::any(1), Largest).unwrap();
    fix_steps(&mut solution.outcome);
    pin(solution, &format!(r#"{{{PARTS},"sums":[7],{OUTCOME}}}"#), &[1, 0, 2, 1, 7, 1, 0, 42]);
}

#[test]
fn a_plan_keeps_its_form() {
    let mut plan = Balancer::new(Bounds::exact(&[1, 2])).plan([4u32, 9, 5]).unwrap();
    fix_steps(&mut plan.outcome);
    let json = format!(r#"{{"labels":[1,0,1],"sums":[9,9],"floor":[9,9],{OUTCOME}}}"#);
    pin(plan, &json, &[3, 1, 0, 1, 2, 9, 9, 2, 9, 9, 1, 0, 42]);
}

#[test]
fn a_result_too_large_for_its_capacity_is_refused() {
    let json = format!(r#"{{{PARTS},"sums":[7,8],{OUTCOME}}}"#);
    assert!(serde_json::from_str::<Solution<u32, 2>>(&json).is_ok());
    assert!(serde_json::from_str::<Solution<u32, 1>>(&json).is_err());
}

#[test]
fn errors_keep_their_names_and_numbers() {
    use Error::*;
    // In the order of their numbers. A new variant goes at the end, here and in the enum.
    let errors: &[(Error, &str, &[u8])] = &[
        (
            MixedSigns { negative: 1, positive: 2 },
            r#"{"MixedSigns":{"negative":1,"positive":2}}"#,
            &[1, 2],
        ),
        (NoMajorizingShape, r#""NoMajorizingShape""#, &[]),
        (NotANumber { index: 1 }, r#"{"NotANumber":{"index":1}}"#, &[1]),
        (Infinite { index: 1 }, r#"{"Infinite":{"index":1}}"#, &[1]),
        (TotalNotFinite, r#""TotalNotFinite""#, &[]),
        (Overflow { index: Some(2) }, r#"{"Overflow":{"index":2}}"#, &[1, 2]),
        (InvertedBounds { index: 1 }, r#"{"InvertedBounds":{"index":1}}"#, &[1]),
        (LowerBoundsExceedTotal, r#""LowerBoundsExceedTotal""#, &[]),
        (UpperBoundsBelowTotal, r#""UpperBoundsBelowTotal""#, &[]),
        (
            LengthMismatch { expected: 1, found: 2 },
            r#"{"LengthMismatch":{"expected":1,"found":2}}"#,
            &[1, 2],
        ),
        (
            BufferTooSmall { needed: 2, found: 1 },
            r#"{"BufferTooSmall":{"needed":2,"found":1}}"#,
            &[2, 1],
        ),
        (InvalidCut { index: 1 }, r#"{"InvalidCut":{"index":1}}"#, &[1]),
        (InvalidPart { index: 1 }, r#"{"InvalidPart":{"index":1}}"#, &[1]),
        (NotSorted { index: 1 }, r#"{"NotSorted":{"index":1}}"#, &[1]),
        (NegativeWeight { index: 1 }, r#"{"NegativeWeight":{"index":1}}"#, &[1]),
        (OutOfDomain { index: 1 }, r#"{"OutOfDomain":{"index":1}}"#, &[1]),
        (Empty, r#""Empty""#, &[]),
        (InvalidParameter, r#""InvalidParameter""#, &[]),
        (UnorderedScore, r#""UnorderedScore""#, &[]),
        (Internal, r#""Internal""#, &[]),
        (NegativeValue { index: 1 }, r#"{"NegativeValue":{"index":1}}"#, &[1]),
        (
            TooFewMoves { needed: 2, allowed: 1 },
            r#"{"TooFewMoves":{"needed":2,"allowed":1}}"#,
            &[2, 1],
        ),
        (TooManyValues { limit: 1 }, r#"{"TooManyValues":{"limit":1}}"#, &[1]),
        (OutOfMemory, r#""OutOfMemory""#, &[]),
        (InvalidSpeed { index: 1 }, r#"{"InvalidSpeed":{"index":1}}"#, &[1]),
        (InvalidRule { index: 1 }, r#"{"InvalidRule":{"index":1}}"#, &[1]),
        (Infeasible { rule: Some(2) }, r#"{"Infeasible":{"rule":2}}"#, &[1, 2]),
        (NoAssignmentFound, r#""NoAssignmentFound""#, &[]),
        (UnsupportedObjective, r#""UnsupportedObjective""#, &[]),
        (AboveLimit { index: 1 }, r#"{"AboveLimit":{"index":1}}"#, &[1]),
        (InvalidLimit, r#""InvalidLimit""#, &[]),
        (TooFewParts { needed: 2 }, r#"{"TooFewParts":{"needed":2}}"#, &[2]),
        (UnlikeBounds { index: 1 }, r#"{"UnlikeBounds":{"index":1}}"#, &[1]),
        (LeastSizeAboveOne, r#""LeastSizeAboveOne""#, &[]),
        (UnsupportedLoads, r#""UnsupportedLoads""#, &[]),
        (UnsupportedStart, r#""UnsupportedStart""#, &[]),
        (InvalidZone { index: 1 }, r#"{"InvalidZone":{"index":1}}"#, &[1]),
    ];
    for (number, &(error, json, fields)) in (0..).zip(errors) {
        pin(error, json, &[&[number], fields].concat());
    }
    let next = postcard::from_bytes::<Error>(&[errors.len() as u8, 0, 0, 0, 0]);
    assert!(next.is_err(), "{next:?} is missing from the list");
}

/// Every function returns one, so a larger error would cost each of them flash and stack.
#[test]
fn an_error_takes_three_words() {
    assert_eq!(size_of::<Error>(), 3 * size_of::<usize>());
}

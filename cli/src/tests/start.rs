//! `--start` and `--moves`.

use super::{Folder, json_in};

/// An answer of `--json` with every member that it can have. Users keep such files.
const ANSWER: &str = r#"{
  "parts": [
    {"names": ["a", "b \"1\"", "c"], "values": [4, 4, 170141183460469231731687303715884105727], "sum": "inf", "load": 3, "totals": {"ram": 1}},
    {"names": ["d", "gone"], "values": [4, 0.5], "sum": 4.5, "load": 0, "totals": {"ram": 2}}
  ],
  "spare": ["e"],
  "floor": null,
  "score": 0,
  "proven": true
}
"#;

fn labels(options: &str, input: &str) -> Result<String, String> {
    let line = format!("{options} --labels --start @start");
    Folder::with(&[("start", ANSWER)]).run(&line, input)
}

#[test]
fn rows_start_where_their_names_were() {
    let input = "d,4\nc,1\nb \"1\",4\na,4\ne,1\n";
    for mode in ["balance", "search-min --objective largest"] {
        let output = labels(&format!("{mode} --parts 2 --moves 0"), input).unwrap();
        assert!(output.starts_with("1\n0\n0\n0\n1\n"), "{output}");
        assert!(
            output.ends_with("moved 0 of the 4 names that had a part, and placed 1 more\n"),
            "{output}"
        );
    }
    // Only the move of `c` makes 8 and 8.
    for moves in ["", "--moves 1"] {
        let output =
            labels(&format!("balance --parts 2 {moves}"), "a,3\nb \"1\",5\nc,2\nd,6\n").unwrap();
        assert!(output.starts_with("0\n0\n1\n1\n"), "{output}");
    }
    // The rows of a part that is gone are placed afresh.
    assert!(labels("balance --parts 1 --moves 0", input).unwrap().starts_with("0\n0\n0\n0\n0\n"));
    assert!(
        labels("balance --parts 2", "x,1\n").unwrap().starts_with("WARNING: none of the names")
    );
}

#[test]
fn one_more_test_moves_few_others() {
    let time = |test: u64| (test.pow(3) * 7919 % 100_003) as f64 / 1e4;
    let timings =
        |count| String::from_iter((0..count).map(|test| format!("t{test},{}\n", time(test))));
    let before =
        json_in(&Folder::with(&[]).run("balance --parts 4 --json", &timings(367)).unwrap());
    let folder = Folder::with(&[("start", &before.to_string())]);
    for (options, most) in [("--moves 2", 2), ("", 2), ("--speeds 1,1,1,1", 2)] {
        let line = format!("balance --parts 4 --json --start @start {options}");
        let after = json_in(&folder.run(&line, &timings(368)).unwrap());
        let stayed = |part: usize| {
            let [before, after] =
                [&before, &after].map(|json| json["parts"][part]["names"].as_array().unwrap());
            before.iter().filter(|name| after.contains(name)).count()
        };
        assert!(367 - (0..4).map(stayed).sum::<usize>() <= most, "{options}");
    }
}

#[test]
fn a_bad_start_says_what_is_wrong() {
    let folder = Folder::with(&[
        ("start", ANSWER),
        ("cut", "{"),
        ("other", "{}"),
        ("bare", r#"{"parts": [[1]]}"#),
    ]);
    for (options, message) in [
        ("balance --parts 2 --moves 1", "--moves needs --start"),
        ("balance --parts 2 --start @cut", "@cut is not an answer of --json"),
        ("balance --parts 2 --start @other", "it has no list `parts`"),
        ("balance --parts 2 --start @bare", "part 0 has no list of strings `names`"),
        ("balance --sizes 0,3 --start @start --moves 1", "need at least --moves 2, not 1"),
        ("in-order --parts 2 --start @start", "not an option of this mode"),
        ("search-max --objective range --parts 2 --start @start", "--start is for equal sums"),
    ] {
        let error = folder.run(options, "a,1\nc,1\nd,1\n").unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn without_a_limit_it_moves_what_balance_needs() {
    let start =
        serde_json::json!({"parts": [{"names": ["a", "b", "c", "d", "e", "f"]}, {"names": []}]});
    let folder = Folder::with(&[("start", &start.to_string())]);
    let run = |options: &str, input: &str| {
        folder.run(&format!("balance {options} --start @start"), input).unwrap()
    };
    for parts in ["--parts 2", "--sizes 2x3"] {
        let output = run(parts, "a,1\nb,1\nc,1\nd,1\ne,1\nf,1\n");
        assert!(
            output.contains("part 1: sum 3:") && output.contains("proved optimal; no"),
            "{output}"
        );
    }
    // One move evens out the values, but not the further quantity.
    let output = run("--parts 2 --column 2 --even 3", "a,2,0\nb,1,0\nc,1,0\nd,0,1\ne,0,1\n");
    assert_eq!(output.matches("sum 2 (3 1)").count(), 2, "{output}");
    // Moving `a` leaves 1001 and 999, which is close enough but not the best.
    let output = run("--parts 2", "a,999\nb,500\nc,500\nd,1\n");
    assert!(output.contains("moved 1 of") && output.contains("not proved optimal"), "{output}");
}

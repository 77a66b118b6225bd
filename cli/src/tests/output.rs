//! The forms of output. Unequal sizes leave each problem here one best answer.

use std::ffi::OsString;

use serde_json::{Value, json};

use super::{json_in, run, run_on};

const TESTS: &str = "lint\t0.1\nbig one\t0.3\nunit\t0.2\n";

fn on(line: &str, input: &str) -> String {
    run_on(line, input.as_bytes()).unwrap()
}

#[test]
fn named_input_prints_names() {
    let output = on("balance --sizes 1,2", TESTS);
    assert!(
        output.starts_with("part 0: sum 0.3: \"big one\"\npart 1: sum 0.3: lint unit\n"),
        "{output}"
    );
    assert_eq!(on("maximize --sizes 1,2 --part 1", TESTS), "big one\nunit\n");
    assert_eq!(run("in-order --sizes 1,2 --part 1 -- 5 6 7").unwrap(), "2\n3\n");
    assert_eq!(on("maximize --sizes 0,3 --part 0", TESTS), "part 0 is empty\n");
    assert!(
        on("in-order --parts 1 --part 0", "a,1\na,2\n")
            .starts_with("line 2: `a` in column 1 is there twice")
    );
}

#[test]
fn each_name_is_in_exactly_one_part() {
    let input: String =
        (0..50).map(|test| format!("t{test:02}:{}\n", test * 37 % 11 + 1)).collect();
    let output: String =
        (0..4).map(|part| on(&format!("balance --parts 4 --part {part}"), &input)).collect();
    let is_name = |line: &&str| !line.contains("proved") && !line.contains("give --list");
    let mut names = Vec::from_iter(output.lines().filter(is_name));
    names.sort_unstable();
    assert_eq!(names, Vec::from_iter(input.lines().map(|line| &line[..3])));
}

#[test]
fn bars_are_in_proportion() {
    let chart = |input: &str| {
        let words = ["in-order", "--sizes", "1,1"].map(OsString::from);
        crate::run(&words, &mut input.as_bytes(), &mut drop).unwrap().chart
    };
    assert_eq!(
        chart("a,8\nb,2\n"),
        format!("\npart 0 {} 8\npart 1 {} 2\n", "█".repeat(48), "█".repeat(12))
    );
    assert_eq!(chart("a,0\nb,0\n"), "\npart 0  0\npart 1  0\n");
    assert_eq!(chart("8\n2\n"), "");
}

#[test]
fn json_has_the_parts_the_floor_and_the_proof() {
    let expected = json!({
        "parts": [
            {"names": ["b"], "values": [9], "sum": 9},
            {"names": ["a", "c"], "values": [4, 5], "sum": 9},
        ],
        "spare": ["d"], "floor": [9, 9], "score": null, "proven": true,
    });
    assert_eq!(
        json_in(&on("balance --sizes 1,2 --spare --json", "a,4\nb,9\nc,5\nd,1\n")),
        expected
    );

    let json = json_in(
        &run("search-min --objective range --sizes 1,1 --loads 3,0 --json -- 2 5").unwrap(),
    );
    assert_eq!(json["parts"][0], json!({"names": ["1"], "values": [2], "sum": 5, "load": 3}));
    assert_eq!([&json["score"], &json["floor"]], [&json!(0), &json!([5, 5])]);

    let json = json_in(&run("maximize --parts 1 --json -- inf 1").unwrap());
    assert_eq!([&json["parts"][0]["sum"], &json["floor"]], [&json!("inf"), &Value::Null]);

    // No bound settles these, and with no budget no search does.
    let values: String =
        (1..=30u64).map(|i| format!("{}\n", i.pow(5) * 2_654_435_761 % 1_000_000_007)).collect();
    assert_eq!(json_in(&on("balance --parts 5 --budget 0 --json", &values))["proven"], false);
}

#[test]
fn spares_are_the_smallest_and_keep_their_line() {
    let cells = "a,5\nb,2\nc,9\nd,1\ne,2\n";
    assert_eq!(
        on("in-order --sizes 2,1 --spare --labels", cells),
        "spare: `d` (1), `e` (2)\n0\n0\n1\n-\n-\n"
    );
    assert_eq!(
        run("in-order --sizes 1 --spare --labels -- 0.5 1.5").unwrap(),
        "spare: row 1 (0.5)\n-\n0\n"
    );
    assert_eq!(on("in-order --sizes 0-9 --spare", cells), "part 0: sum 19: a b c d e\n");
    let message = run_on("balance --sizes 2 --spare", &b"1\n5\ninf\n"[..]).unwrap_err();
    assert!(message.ends_with("is on line 3)"), "{message}");
}

#[test]
fn names_stay_text() {
    let name = "a\"\\\n\u{1B}[2J\u{7F}\u{9B}\u{202E}";
    let input = json!({name: 1}).to_string();
    for option in ["--spare", "--json", "--part 0"] {
        let output = on(&format!("in-order --parts 1 {option}"), &input);
        assert!(
            output.chars().all(|c| c == '\n' || c.is_ascii_graphic() || c == ' '),
            "{output:?}"
        );
        assert!(output.contains("\\u001b[2J\\u007f\\u009b\\u202e"), "{output}");
    }
    assert_eq!(json_in(&on("in-order --parts 1 --json", &input))["parts"][0]["names"][0], name);
}

#[test]
fn the_summary_of_many_parts_is_short() {
    let output = on("balance --parts 1000", &"7\n".repeat(1000));
    assert!(output.ends_with("\nproved optimal; no sums can be more equal than 7 7 … 7\n"));
}

#[test]
fn a_part_of_timings_warns_of_new_tests() {
    let warns = |line: &str, input: &str| on(line, input).contains("a new test is in no part");
    for timings in [
        r#"{"a": 5}"#,
        "<testcase file='a' time='1'/>",
        "a.rb:2\n",
        "test,s\na,1\n",
        "t.py::a\t1\n",
    ] {
        assert!(warns("balance --parts 1 --part 0", timings), "{timings}");
        assert!(!warns("balance --parts 1", timings), "{timings}");
    }
    assert!(!warns("balance --parts 1 --part 0", "cell,mAh\nA,2200\n"));
}

#[test]
fn row_numbers_beside_ids_are_noted() {
    let cells = "cell,mAh\n3,2200\n1,2300\n4,2100\n";
    let note =
        "the names are row numbers, from 1; to take them from column `cell`, give it to --name\n";
    assert!(
        on("in-order --sizes 1,2 --column mAh --part 1", cells).ends_with(&format!("{note}2\n3\n"))
    );
    assert!(on("in-order --sizes 1,2 --column mAh --json", cells).contains(note));
    assert!(on("in-order --sizes 1,2 --name cell --part 1", cells).ends_with("`\n1\n4\n"));
}

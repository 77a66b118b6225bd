//! JSON input.

use super::{assert_noted, assert_read, assert_refused, read_rows, run_on};

#[test]
fn each_form_is_read_in_its_order() {
    let durations = r#"{"t/a.py::one": 3.2, "t/a.py::two": 0.5, "t/b.py::one": 2.9}"#;
    assert_read(&[
        ("", durations, "t/a.py::one=3.2|t/a.py::two=0.5|t/b.py::one=2.9"),
        ("", "\u{FEFF}{\r\n\"9\": 1e1, \"\\u00e9\u{2028}\": \"2\"}", "9=10|é\u{2028}=2"),
        ("", "[\n3,\n1.5\n]", "1=3|2=1.5"),
        ("", r#"[["a", 3.2], ["b", 1]]"#, "a=3.2|b=1"),
        ("", r#"[{"ok": true, "tags": [], "n": "a", "t": 1}, {"t": 2, "n": "b"}]"#, "a=1|b=2"),
        ("--column u", r#"[{"n": "a", "t": 1, "u": 5}, {"n": "b", "u": 6}]"#, "a=5|b=6"),
        ("", "{\"n\": \"a\", \"t\": 1}\n{\"n\": \"b\", \"t\": 2}\n", "a=1|b=2"),
        // These only look like JSON.
        ("", "[mAh]\n3\n", "1=3"),
        ("", "[2024 sales report]\n3\n", "1=3"),
    ]);
}

#[test]
fn integers_stay_exact() {
    let output = run_on("in-order --parts 1", &b"[18446744073709551617, 2]"[..]).unwrap();
    assert_eq!(output, "part 0: sum 18446744073709551619: 18446744073709551617 2\n");
}

#[test]
fn a_fault_names_its_line() {
    assert_refused(&[
        ("", "[1,\nnull]", "line 2: the value is blank"),
        ("", "[1,\n[2]]", "line 2: `[…]` is not a number"),
        ("", "{\"a\": 1,\n\"b\": true}", "line 2: `true` in column `value` is not a number"),
        ("", "{\"a\": 1,\n\"b\": 1e400}", "line 2: `1e400` in column `value` is beyond the range"),
        ("", "{\"a\": 1,\n\"a\": 2}", "line 2: the key `a` is there twice"),
        ("", "[{\"t\": 1},\n{\"n\": \"b\"}]", "line 2: column `t` is blank"),
        ("", "[{\"n\": \"a\", \"t\": 1},\n{\"n\": \"b\"}]", "line 2: column `t` is blank"),
        ("", "[{\"t\": 1},\n2]", "line 2: `2` is not a list or an object"),
        (
            "",
            r#"[{"t": 1, "u": 2}]"#,
            "several columns have numbers; choose with --column from 1 `t`, 2 `u`",
        ),
        ("", "[\n1,\n2,\n", "the JSON is not valid"),
        ("", "{\"a\": NaN}", "the JSON is not valid"),
        ("", "[1]\n[2]", "the input has several JSON lists"),
        ("", "{}", "the input has no numbers"),
        ("", "[{}]", "the input has no numbers"),
    ]);
}

#[test]
fn depth_does_no_harm() {
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    assert_read(&[("", &format!(r#"[{{"n": "a", "t": 1, "x": {deep}}}]"#), "a=1")]);
    assert_refused(&[("", &deep, "no column has numbers")]);
}

#[test]
fn the_rows_may_be_one_level_down() {
    let from = "took the rows from the member `runs`";
    assert_noted(&[
        ("", r#"{"version": 1, "runs": {"a": 3, "b": 2}}"#, "a=3|b=2", from),
        ("", r#"{"runs": [{"spec": "a", "duration": 3}]}"#, "a=3", from),
        (
            "",
            r#"{"tags": ["x"], "by": {"tool": "y", "v": 2}, "none": [], "runs": [3, 2]}"#,
            "1=3|2=2",
            from,
        ),
        ("", r#"{"runs": {"a": {"time": 3, "ok": true}, "b": {"time": 2}}}"#, "a=3|b=2", from),
        (
            "--column t",
            r#"{"t": 9, "sum": {"passed": 1}, "runs": [{"n": "a", "t": 3}]}"#,
            "a=3",
            from,
        ),
    ]);
    let keyed = r#"{"a": {"time": 3}, "b": {"time": 2}}"#;
    assert_read(&[("--column time", keyed, "a=3|b=2")]);
    assert_refused(&[
        ("", r#"{"v": 1, "runs": {"a": null, "b": 2}}"#, "line 1: column `value` is blank"),
        ("", keyed, "several members of the JSON object hold rows: `a`, `b`"),
        (
            "",
            r#"{"version": 1, "tags": ["x"], "runs": {}}"#,
            "no member of the JSON object holds rows",
        ),
        (
            "",
            "{\"runs\": {\"a\": 1, \"b\": 2,\n\"c\": \"x\"}}",
            "line 2: `x` in column `value` is not",
        ),
    ]);
}

#[test]
fn a_number_beside_a_nested_value_is_taken_aloud() {
    let report = r#"{"tests": [{"nodeid": "a.py::x", "lineno": 3, "call": {"duration": 2}}]}"#;
    assert_noted(&[("", report, "a.py::x=3", "took the values from column `lineno`")]);
}

#[test]
fn json_lines_may_have_one_line() {
    assert_noted(&[
        ("--column time", r#"{"id": 7, "time": 3.5}"#, "1=3.5", "as one row"),
        ("--name id", r#"{"id": 7, "time": 3.5}"#, "7=3.5", "as one row"),
        ("--column time", r#"{"test": "a", "time": 3.5, "tries": [1, 2]}"#, "a=3.5", "as one row"),
        (
            "",
            r#"{"id": 7, "time": 3.5}"#,
            "id=7|time=3.5",
            "if the object is one row, give --column",
        ),
    ]);
    assert_read(&[("--column value --name name", r#"{"a": 7, "b": 3}"#, "a=7|b=3")]);
}

#[test]
fn no_row_is_a_total() {
    for text in [r#"{"add": 1, "mul": 1, "sum": 2}"#, r#"[["add", 1], ["mul", 1], ["sum", 2]]"#] {
        let read = read_rows("", text).unwrap();
        assert_eq!((&*read.rows, &*read.notes), ("add=1|mul=1|sum=2", ""));
    }
}

#[test]
fn padding_is_trimmed() {
    assert_read(&[
        ("", r#"{" a ": " 1\t"}"#, "a=1"),
        ("", r#"{"a": 1, "a ": 2}"#, "a=1|a =2"),
        ("--column t", r#"[{"n": "a\u00a0", "t ": 1}, {"n": " b", "t": 2}]"#, "a=1|b=2"),
    ]);
    assert_refused(&[("", r#"[{"t": 1, "t ": 2}]"#, "line 1: the key `t ` is there twice")]);
}

#[test]
fn rows_have_a_limit() {
    let text = format!("[{}1]", "1,".repeat(20_000_000));
    let message = read_rows("", text).unwrap_err();
    assert_eq!(message, "the input has more than the limit of 20000000 rows");
}

//! JSON input.

use super::{assert_read, assert_refused, run_on};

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

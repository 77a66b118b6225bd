//! JUnit XML input.

use super::{assert_read, assert_refused, read_rows};

fn suite(cases: &str) -> String {
    format!("<testsuite>{cases}</testsuite>")
}

#[test]
fn times_add_up_by_file_or_else_by_class() {
    let cases = suite(
        r#"<testcase file="a.rb" time="0.5"/><testcase file="a.rb" time="1"/><testcase file="b.rb" time="2"/>"#,
    );
    let report = r#"<?xml version="1.0"?>
        <testsuites time="99"><testsuite file="a&amp;b.js" time="9">
          <testcase classname="A" time="0.1"><failure><![CDATA[<testcase time="7"/>]]></failure></testcase>
          <!-- <testcase time="7"/> -->
          <testcase classname="B" time="0.2"/>
        </testsuite></testsuites>"#;
    assert_read(&[
        ("", &cases, "a.rb=1.5|b.rb=2"),
        ("", &cases.replace("file", "classname"), "a.rb=1.5|b.rb=2"),
        ("", &cases.replace("0.5", "0,5"), "a.rb=1.5|b.rb=2"),
        ("", &cases.repeat(2), "a.rb=3|b.rb=4"),
        ("", report, "a&b.js=9"),
        ("--name classname", report, "A=0.1|B=0.2"),
    ]);
    let mixed = suite("<testcase file='a' time='1'/>\n<testcase file='' classname='B' time='2'/>");
    let read = read_rows("", mixed).unwrap();
    assert!(read.rows == "a=1|B=2" && read.notes.contains("line 2"), "{read:?}");
}

#[test]
fn the_declared_encoding_is_used() {
    let report =
        b"<?xml version='1.0' encoding='windows-1251'?><testcase file='\xC2\xE5\xF1' time='1'/>";
    let read = read_rows("", report).unwrap();
    assert_eq!((&*read.rows, &*read.notes), ("Вес=1", ""));
}

#[test]
fn a_fault_names_its_line() {
    assert_refused(&[
        ("", &suite("\n<testcase file='a'/>"), "line 2: a test case has no `time`"),
        ("", &suite("\n<testcase time='1'/>"), "line 2: a test case has no `file` or `classname`"),
        ("", &suite("\n<testcase file='a' time='1,23.5'/>"), "line 2: `1,23.5` in column `time`"),
        ("", &suite("\n<testcase file='a' time='1' time='2'/>"), "line 2: the XML is not valid"),
        ("", &suite("\n</testcase>"), "line 2: the XML is not valid"),
        ("", "<testsuite>\n<testcase file='a' time='1'/>", "line 2: the XML is cut short"),
        ("", "<?xml version='1.0'?><html/>", "the XML is no JUnit report"),
    ]);
}

#[test]
fn entities_are_never_loaded_or_expanded() {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    for entity in [&*format!("SYSTEM '{manifest}'"), "'inner'"] {
        let with = |case| format!("<!DOCTYPE testsuite [<!ENTITY e {entity}>]>\n{}", suite(case));
        assert_refused(&[(
            "",
            &with("<testcase file='&e;' time='1'/>"),
            "line 2: the XML is not valid",
        )]);
        assert_read(&[("", &with("<testcase file='a' time='1'>&e;</testcase>"), "a=1")]);
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |levels| {
        (1..levels).fold("<testcase file='a' time='1'/>".into(), |inner: String, _| suite(&inner))
    };
    assert_read(&[("", &nested(100), "a=1")]);
    assert_refused(&[("", &nested(101), "line 1: the XML nests deeper than the limit of 100")]);
}

#[test]
fn a_suite_of_one_name_counts_with_its_own_time() {
    let timed =
        |time: &str, cases: &str| format!("<testsuite name='s' time='{time}'>{cases}</testsuite>");
    let a = "<testcase classname='a' time='0.25'/>";
    let b = "<testcase classname='b' time='0.5'/>";
    assert_read(&[
        ("", &timed("1.01", b), "b=1.01"),
        ("", &timed("0.6", &b.repeat(2)), "b=0.6"),
        ("", &timed("3", b).repeat(2), "b=6"),
        ("", &timed("3", "<testcase classname='b'/>"), "b=3"),
        ("", &timed("9", &[a, b].concat()), "a=0.25|b=0.5"),
        ("", &timed("9", &(timed("2", a) + &timed("3", a))), "a=9"),
        ("", &timed("9", &(timed("2", a) + &timed("3", b) + &timed("4", "") + a)), "a=2.25|b=3"),
        ("", &format!("<testsuites time='9'>{}</testsuites>", suite(b)), "b=0.5"),
    ]);
    for time in ["0.000", "-1", "NaN", "inf", "soon", ""] {
        assert_read(&[("", &timed(time, b), "b=0.5")]);
    }
}

#[test]
fn a_go_subtest_counts_once() {
    let case =
        |name: &str, time| format!("<testcase classname='m/a' name='{name}' time='{time}'/>");
    let serial =
        [case("TestA/x/y", 1), case("TestA/x", 2), case("TestA", 3), case("TestB/z", 4)].concat();
    let parallel = [case("TestA", 0), case("TestA/x", 2), case("TestA/y", 5)].concat();
    assert_read(&[
        ("", &suite(&serial), "m/a=7"),
        ("--name name", &suite(&serial), "TestA=3|TestB/z=4"),
        ("", &suite(&parallel), "m/a=5"),
        ("", &suite(&[case("GET", 1), case("GET/users", 2)].concat()), "m/a=3"),
    ]);
}

#[test]
fn what_runners_leave_out_is_filled_in() {
    let one = "<testcase classname='A' time='1'/>";
    for case in [
        "<testcase classname='B'><skipped/></testcase>",
        "<testcase classname='B' time=''><skipped message='no'></skipped></testcase>",
        "<testcase classname='B' time='NaN'><error/></testcase>",
        "<testcase classname='B' status='notrun'/>",
        "<testsuite name='B'><testcase classname='' name='TestMain' time='0'/></testsuite>",
        "<testsuite name='B'><testcase name='x' time='0'/></testsuite>",
    ] {
        let report = suite(&[one, case].concat());
        assert_read(&[("", &report, "A=1|B=0"), ("--name classname", &report, "A=1|B=0")]);
    }
    let empty = "<testsuites><testsuite name='s' time='1'/></testsuites>";
    assert_refused(&[("", empty, "the input has no numbers")]);
}

#[test]
fn surefire_parts_its_thousands() {
    let times =
        |a, b| suite(&format!("<testcase file='a' time='{a}'/><testcase file='b' time='{b}'/>"));
    assert_read(&[
        ("", &times("1,234.5", "2"), "a=1234.5|b=2"),
        ("", &times("1,234", "0.5"), "a=1234|b=0.5"),
        ("", &times("1,234", "0,5"), "a=1.234|b=0.5"),
        ("", "<testsuite time='1,234.5'><testcase file='a' time='1'/></testsuite>", "a=1234.5"),
    ]);
    assert_refused(&[("", &times("0,234", "0.5"), "line 1: `0,234` in column `time` has a comma")]);
}

#[test]
fn a_root_suite_names_the_file_of_the_suites_after_it() {
    let root = |file: &str| format!("<testsuite name='Root Suite' file='{file}' time='0'/>");
    let tests = suite("<testcase classname='works' time='1'/>");
    let report = |suites: &[&str]| format!("<testsuites>{}</testsuites>", suites.concat());
    let two_files = report(&[&root("a.js"), &tests, &tests, &root("b.js"), &tests]);
    assert_read(&[
        ("", &two_files, "a.js=2|b.js=1"),
        ("--name file", &two_files, "a.js=2|b.js=1"),
        ("", &report(&[&root("a.js"), &tests, &root(""), &tests]), "a.js=1|works=1"),
        ("", &(report(&[&root("a.js"), &tests]) + &report(&[&tests])), "a.js=1|works=1"),
    ]);
}

#[test]
fn a_class_is_never_a_total() {
    let cases = [("Add", 1), ("Mul", 1), ("Sum", 2)];
    let cases = cases.map(|(class, time)| format!("<testcase classname='{class}' time='{time}'/>"));
    let read = read_rows("", suite(&cases.concat())).unwrap();
    assert_eq!((&*read.rows, &*read.notes), ("Add=1|Mul=1|Sum=2", ""));
}

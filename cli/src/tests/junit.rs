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
        ("", report, "a&b.js=0.3"),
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
        ("", &suite("\n<testcase file='a' time='1,234.5'/>"), "line 2: `1,234.5` in column `time`"),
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

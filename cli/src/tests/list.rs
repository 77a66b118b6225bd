//! `--list`: the list decides what is split, and the input only gives the values.

use super::{Folder, Reading, json_in, run_on};

fn read(list: &str, timings: &str) -> Reading {
    Folder::with(&[("list", list)]).read("--list @list", timings).unwrap()
}

#[test]
fn a_new_name_gets_the_mean_and_a_gone_one_is_left_out() {
    let read = read("a\nb\nnew\n", r#"{"a": 5, "b": 4, "gone": 9}"#);
    assert_eq!(read.rows, "a=5|b=4|new=4.5");
    assert_eq!(
        read.notes,
        "names without a value, which get the mean: 1 (`new`); values without a name, which are left out: 1 (`gone`)\n"
    );
}

#[test]
fn each_name_is_in_one_part_just_as_it_was_given() {
    let names =
        ["./t/a.py", "t/a.py", " b c ", "\"d\"", "12", "total", "e\u{202E}\tf", "g,1", "x\\y"];
    let list = format!("\u{FEFF}{}\r\n\r\n12\r\n", names.join("\r\n"));
    let folder = Folder::with(&[("timings", r#"{"t/a.py::one": 5, "b c": 4, "gone": 9}"#)]);
    let mut printed = Vec::new();
    for part in 0..4 {
        let line = format!("balance --parts 4 --part {part} --list - --input");
        let mut words = Vec::from_iter(line.split(' ').map(Into::into));
        words.push(folder.0.join("timings").into());
        let report = crate::run(&words, &mut list.as_bytes(), &mut drop).unwrap();
        printed.extend(report.output.lines().map(String::from));
    }
    printed.sort_by_key(|name| names.iter().position(|listed| listed == name));
    assert_eq!(printed, names);
}

#[test]
fn the_order_of_the_list_changes_no_part() {
    let names = Vec::from_iter((0..40).map(|test| format!("t{test}")));
    let parts = |names: &[String]| {
        let output =
            run_on("balance --parts 3 --list - --json", names.join("\n").as_bytes()).unwrap();
        let json = json_in(&output);
        let part_of = |name: String| {
            (0..3).find(|&part| {
                json["parts"][part]["names"].as_array().unwrap().contains(&name.clone().into())
            })
        };
        Vec::from_iter((0..40).map(|test| part_of(format!("t{test}")).unwrap()))
    };
    assert_eq!(parts(&names), parts(&Vec::from_iter(names.iter().cloned().rev())));
}

#[test]
fn a_file_gets_the_timings_that_plainly_belong_to_it() {
    let timings = |name: &str| serde_json::json!([[name, 2], [name, 3], ["other", 1]]).to_string();
    for (listed, timed) in [
        ("tests/test_a.py", "./tests/test_a.py"),
        ("./tests/test_a.py", "tests/test_a.py::one"),
        ("tests/test_a.py", "tests\\test_a.py::TestB::two[x/y.py::z]"),
        ("tests/test_a.py::TestB", "tests/test_a.py::TestB::two"),
        ("tests/test_a.py", "tests.test_a"),
        ("tests/test_a.py", "tests.test_a.TestB.TestInner"),
        ("src/test/java/org/x/CTest.java", "org.x.CTest"),
        ("src/test/java/org/x/CTest.java", "org.x.CTest$Inner#adds"),
        ("org.x.CTest", "org.x.CTest$Inner"),
        ("tests.test_a", "tests.test_a.TestB"),
        ("tests/Unit/CTest.php", "Unit\\CTest::testAdds"),
        ("spec/a_spec.rb", "./spec/a_spec.rb[1:2]"),
        ("spec/a_spec.rb", "spec/a_spec.rb:12"),
        ("app/[id].test.ts", "app/[id].test.ts > loads"),
        ("t/a.js", "/ci/work/t/a.js"),
        ("/ci/work/t/a.js", "t/a.js"),
        ("/ci/1/t/a.js", "C:\\ci\\2\\t\\a.js"),
        ("cafe\u{301}.js", "caf\u{E9}.js"),
    ] {
        let read = read(&format!("{listed}\nother\n"), &timings(timed));
        assert_eq!((read.rows, &*read.notes), (format!("{listed}=5|other=1"), ""), "{timed}");
    }
    for (listed, timed) in [
        ("tests/test_a.py", "tests/test_ab.py::one"),
        ("tests/test_a.py", "tests.test_ab.TestB"),
        ("tests.py", "tests.test_gone.TestB"),
        ("test_a.py", "old/test_a.py"),
        ("a.ts", "a.js"),
        ("org/x/BigCTest.java", "CTest"),
        ("org.x.ATest", "org.x.GoneTest"),
        ("one/org/CTest.java\ntwo/org/CTest.java", "org.CTest"),
    ] {
        let read = read(&format!("{listed}\nother\n"), &timings(timed));
        assert!(read.rows.split('|').all(|row| row.ends_with("=1")), "{timed}: {read:?}");
    }
}

#[test]
fn a_list_of_single_tests_gets_the_times_of_junit_cases() {
    for (class, name, id) in [
        ("tests.test_a.TestB", "test_c[x::y]", "tests/test_a.py::TestB::test_c[x::y]"),
        ("my-crate::it", "sums::add", "my-crate::it sums::add"),
        ("my-crate::it", "sums::add", "sums::add"),
        ("org.x.CTest", "adds", "org.x.CTest#adds"),
        ("example.com/m", "TestA", "TestA"),
    ] {
        let case = |name: &str, time| {
            format!("<testcase classname='{class}' name='{name}' time='{time}'/>")
        };
        let report =
            format!("<testsuite time='9'>{}{}</testsuite>", case(name, 2), case("other", 3));
        let other = id.replace(name, "other");
        assert_eq!(read(&format!("{id}\n{other}"), &report).rows, format!("{id}=2|{other}=3"));
        assert_eq!(read(class, &report).rows, format!("{class}=9"));
    }
}

#[test]
fn the_names_come_from_the_column_that_matches() {
    let timings = "id,file,test,time\n7,a.py,x,1\n8,a.py,y,2\n9,b.py,z,4\n";
    let rows = |list| {
        Folder::with(&[("list", list)]).read("--list @list --column time", timings).unwrap().rows
    };
    assert_eq!([rows("a.py\nb.py"), rows("z\nx"), rows("8")], ["a.py=3|b.py=4", "z=4|x=1", "8=2"]);
}

#[test]
fn without_values_the_names_count_equally() {
    for timings in ["", "\n", "{}", "<testsuites/>"] {
        let read = read("a\nb\n", timings);
        assert!(read.rows == "a=1|b=1" && read.notes.contains("count equally"), "{read:?}");
    }
    let folder = Folder::with(&[]);
    for options in ["--list -", "--list - --input", "--input --list -"] {
        assert_eq!(folder.read(options, "a\nb\n").unwrap().rows, "a=1|b=1");
    }
    let read = read("a\nb\n", r#"{"x": 7}"#);
    assert!(
        read.rows == "a=1|b=1" && read.notes.starts_with("WARNING: no value matches"),
        "{read:?}"
    );
}

#[test]
fn a_listed_name_takes_the_rules_of_its_rows() {
    let folder = Folder::with(&[("list", "a\nb\nc\nnew\n")]);
    let timings = "test,s,db,ram\na::1,2,x,1\na::2,2,x,2\nb,4,x,1\nc,1,,2\n";
    let line = "balance --sizes 2x2 --column s --together db --cap ram=4 --list @list";
    let output = folder.run(line, timings).unwrap();
    assert!(
        output.contains("sum 8 (ram 4): a b\n") && output.contains("sum 4 (ram 4): c new\n"),
        "{output}"
    );
}

#[test]
fn what_could_lose_a_test_is_an_error() {
    let folder = Folder::with(&[("list", "a\n"), ("empty", " \n")]);
    for (options, input, message) in [
        ("--list @empty", "a,1", "the list in @empty has no names"),
        ("--list @none", "a,1", "cannot open @none"),
        ("--list @list --input @none", "", "cannot open @none"),
        ("--list @list --list @list", "", "--list takes one file"),
        ("--list @list", "1\n2\n", "the values have no names"),
        ("--list @list -- 1", "", "values after `--` have no names"),
        ("--list - --input -", "a", "only one of the values, --list and --start"),
    ] {
        let error = folder.read(options, input).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
    let error = run_on("balance --parts 1 --list -", &b"a\nb\xE9\n"[..]).unwrap_err();
    assert_eq!(error, "standard input has bytes that are not valid UTF-8, from line 2");
}

#[test]
fn the_encoding_of_a_list_is_never_guessed() {
    let line = "in-order --parts 1 --part 0 --list -";
    for list in ["test1\0test2\0", "a.py\0b.py\0", "a\0\n\0"] {
        let error = run_on(line, list.as_bytes()).unwrap_err();
        assert!(error.starts_with("standard input has zero bytes"), "{error}");
    }
    let marked = "\u{FEFF}a\r\nb\r\n";
    for list in [
        Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes)),
        Vec::from_iter(marked.chars().flat_map(|c| u32::from(c).to_be_bytes())),
        "\u{FEFF}a\n\u{FEFF}b\n\u{FEFF}".into(),
    ] {
        assert!(run_on(line, &list[..]).unwrap().ends_with("equally\na\nb\n"), "{list:?}");
    }
}

//! Bare numbers, from the arguments or in one column.

use std::ffi::OsString;
use std::io;

use super::{run, run_on};

/// One part in order lists the values just as they were read.
fn read(input: impl AsRef<[u8]>) -> Result<String, String> {
    run_on("in-order --parts 1", input.as_ref())
}

#[test]
fn each_mode_prints_one_line_a_part() {
    let expected = "part 0: sum 29: 5 7 8 9\npart 1: sum 1: 1\npart 2: sum 9: 2 3 4\n";
    assert_eq!(run("maximize --sizes 2-4,1-2,3 -- 7 1 9 4 3 8 2 5").unwrap(), expected);
    let expected = "part 0: sum 1.5: 1.5\npart 1: sum 1.5: 0.5 1\nproved optimal; no sums can be more equal than 1.5 1.5\n";
    assert_eq!(run("balance --sizes 1,0- -- 0.5 1 1.5").unwrap(), expected);
    let expected = "part 0: sum 9: 9\npart 1: sum -5: -4 -1\nproved optimal; score 14\n";
    assert_eq!(run("search-max --sizes 1,2 --objective range -- -4 9 -1").unwrap(), expected);
    let expected = "part 0: sum -1: -1\npart 1: sum 5: -4 9\nproved optimal; score 5\n";
    assert_eq!(run("search-min --objective top-1 --sizes 1,2 -- -4 9 -1").unwrap(), expected);
    let expected = "part 0: sum 2: 1 1\npart 1: sum 10: 9 1\n";
    assert_eq!(run("in-order --sizes 2x2-3 -- 1 1 9 1").unwrap(), expected);
    assert!(crate::demonstrate("partition").unwrap().output.contains("part 0: sum 29: 5 7 8 9"));
}

#[test]
fn labels_come_in_input_order() {
    for (line, labels) in [
        ("maximize --labels --sizes 2-4,1-2,3 -- 7 1 9 4 3 8 2 5", "0 1 0 2 2 0 2 0"),
        ("balance --sizes 1,2 --labels -- 4 9 5", "1 0 1"),
        ("search-max --sizes 1,2 --objective range --labels -- -4 9 -1", "1 0 1"),
        ("in-order --parts 2 --labels -- 1 2 3 6", "0 0 0 1"),
        ("balance --parts 2 --loads 0,7 --labels -- 1 8", "1 0"),
    ] {
        let output = run(line).unwrap();
        let printed: Vec<_> = output.lines().filter(|line| !line.contains("proved")).collect();
        assert_eq!(printed.join(" "), labels, "{line}");
    }
}

#[test]
fn loads_count_in_the_sums() {
    let expected =
        "part 0: sum 20 (load 16): 4\npart 1: sum 20 (load 0): 4 4 4 4 4\nproved optimal";
    for (mode, score) in [
        ("balance", ""),
        ("search-min --objective range", "; score 0"),
        ("search-max --objective smallest", "; score 20"),
    ] {
        let output = run(&format!("{mode} --parts 2 --loads 16,0 -- 4 4 4 4 4 4"));
        assert_eq!(output.unwrap(), format!("{expected}{score}\n"));
    }
    let output = run("balance --parts 2 --loads 0.5,1.5 -- 1").unwrap();
    assert!(output.starts_with("part 0: sum 1.5 (load 0.5): 1\npart 1: sum 1.5 (load 1.5):\n"));
}

#[test]
fn bad_arguments_say_what_is_wrong() {
    for (line, message) in [
        ("minimize --sizes 1 -- 1", "`minimize` is not a mode"),
        ("maximize -- 1", "--sizes is missing"),
        ("maximize --sizes", "--sizes needs a value"),
        ("maximize --sizes 1", "the input has no numbers"),
        ("maximize --sizes 1, -- 1", "`` is not a size"),
        ("maximize --sizes 2x -- 1", "`2x` is not a size"),
        ("maximize --sizes 1 -- one", "`one` is not a number"),
        ("maximize --sizes 2 -- 1", "lower bounds add up to more"),
        ("balance --sizes 13x4 -- 1 2 3", "3 values, and the sizes need 52"),
        ("balance --sizes 2x2-,1 -- 1", "1 value, and the sizes need at least 5"),
        ("balance --sizes 2x0-1 -- 1 2 3", "3 values, and the sizes need at most 2"),
        ("maximize --sizes 1,2 -- -1 1 1", "use search-max"),
        ("balance --objective gini --sizes 1 -- 1", "not an option of this mode"),
        ("search-min --sizes 1 -- 1", "needs --objective"),
        ("search-min --objective best --sizes 1 -- 1", "`best` is not an objective"),
        ("balance --parts 0 -- 1", "from 1 to 1000000 parts"),
        ("balance --sizes 18446744073709551615x1,2x1 -- 1", "from 1 to 1000000 parts"),
        ("balance --parts 1 --sizes 1 -- 1", "not both"),
        ("balance --parts 1 --input a -- 1", "not both"),
        ("balance --parts 1 --input no/such/file", "cannot open no/such/file"),
        ("balance --parts 2 --loads 1 -- 1", "one number a part: 2, not 1"),
        ("balance --parts 2 --loads 1,inf -- 1", "`inf` is not a load"),
        ("maximize --parts 2 --loads 1,1 -- 1", "not an option of this mode"),
        ("search-max --objective range --parts 2 --loads 1,1 -- 1", "is for equal sums"),
    ] {
        assert!(run(line).unwrap_err().contains(message), "{line}");
    }
}

const READ: &str = "part 0: sum 22.5: 12 3.5 7\n";

#[test]
fn a_column_is_read_as_people_save_it() {
    for text in [
        "12\n3.5\n7",
        "12\r\n3.5\r\n7\r\n\u{1A}",
        "12\r3.5\r7\r",
        "12\r\r\n3.5\u{2028}7\u{85}",
        "\u{FEFF}12\n\u{FEFF}3.5\n7\n",
        "\n\n 12\t\n\u{A0}+3.50\n7e0\n \n",
        "\"\"\n\"12\"\n\" 3.5\"\n'7'\n",
        ";;\n12;;\n\"3.5\",\"\"\n7,\n",
    ] {
        assert_eq!(read(text).unwrap(), READ, "{text:?}");
    }
    assert_eq!(run_on("maximize --parts 1", "−2\n".as_bytes()).unwrap(), "part 0: sum -2: -2\n");
    let note = "skipped blank lines in the column: 3, from line 2";
    assert_eq!(read("12\n\n3.5\n \n\"\"\n7\n\n").unwrap(), format!("{note}\n{READ}"));
    let notes =
        "skipped line 1, a heading: `kg`\nskipped blank lines in the column: 1, from line 2";
    assert_eq!(read("kg\n\"\"\n12\n3.5\n7").unwrap(), format!("{notes}\n{READ}"));
    let exact = "part 0: sum 9007199254740993: 9007199254740993\n";
    assert_eq!(read("9007199254740993\n").unwrap(), exact);
}

#[test]
fn wide_text_is_decoded() {
    let expected = format!("skipped line 1, a heading: `重量`\n{READ}");
    for text in ["\u{FEFF}重量\r\n12\r\n3.5\r\n7", "重量\n12\n3.5\n7\n"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
            assert_eq!(read(&bytes).unwrap(), expected);
            assert!(read(&bytes[..bytes.len() - 1]).unwrap_err().contains("cut short"));
        }
    }
    for unit in [u32::to_le_bytes, u32::to_be_bytes] {
        let bytes = "\u{FEFF}12\n3.5\n7".chars().flat_map(|c| unit(c.into()));
        assert_eq!(read(Vec::from_iter(bytes)).unwrap(), READ);
    }
    assert!(read(b"PK\x03\x04\x14\0\0\0\x08\0").unwrap_err().contains("not plain text"));
    assert!(read(b"Ann\0,1\nBob,22\n").unwrap_err().contains("not plain text"));
}

#[test]
fn headings_are_skipped_aloud() {
    let expected =
        "skipped line 1, a heading: `Cells, week 12`\nskipped line 3, a heading: `mAh`\n";
    assert_eq!(read("Cells, week 12\n\n\"mAh\"\n12\n3.5\n7").unwrap(), format!("{expected}{READ}"));
    // The last three are Windows-1252, Windows-1251 and Shift JIS.
    let headings: [&[u8]; 9] = [
        b"x",
        b"col1",
        b"Week 12",
        b"2024 Sales report",
        b"sep=;",
        b"-----",
        b"Gr\xF6\xDFe",
        b"\xC2\xE5\xF1",
        b"\x8Fd\x97\xCA",
    ];
    for heading in headings {
        let output = read([heading, b"\n12\n3.5\n7"].concat()).unwrap();
        assert!(output.starts_with("skipped line 1") && output.ends_with(READ), "{output}");
    }
}

#[test]
fn a_bad_value_is_named_even_on_the_first_line() {
    for (value, cause) in [
        ("12O", "is not a number"),
        ("l2", "is not a number"),
        ("12 kg", "is not a number"),
        ("$12", "is not a number"),
        ("1.2.3", "is not a number"),
        ("\"12", "is not a number"),
        ("１２", "is not a number"),
        ("3,5", "has a decimal comma"),
        (",5", "has a decimal comma"),
        ("1.234,5", "has a decimal comma"),
        ("1 234", "has a thousands separator"),
        ("1.234.567", "has a thousands separator"),
        ("1 2", "has several columns"),
        ("1\t2", "has several columns"),
        ("\"1\",\"2\"", "has several columns"),
        ("Ann,12", "has several columns"),
        ("N/A", "marks a missing value"),
        ("NaN", "marks a missing value"),
        ("#DIV/0!", "marks a missing value"),
        ("1e400", "is beyond the range"),
        ("1e-400", "is beyond the range"),
        ("9007199254740993", "has too many digits"),
    ] {
        for (text, line) in
            [(format!("{value}\n0.5\n"), 1), (format!("0.5\r\n\r\n{value}\r\n1"), 3)]
        {
            let message = read(text).unwrap_err();
            assert!(message.starts_with(&format!("line {line}: `{value}` {cause}")), "{message}");
        }
    }
    for (text, message) in [
        ("1\n2\nTotal\n3\n", "line 3: `Total` is not a number"),
        ("Ann 12\nBob 13\n25\n", "line 1: `Ann 12` has several columns"),
        ("about 12\n13\n", "line 1: `about 12` may be a value"),
        ("USD 12\n13\n", "line 1: `USD 12` may be a value"),
        ("About 1.5\n13\n", "line 1: `About 1.5` may be a value"),
        ("kg\nAbout 12\n13\n", "line 2: `About 12` may be a value"),
        ("Rs.1200\n13\n", "line 1: `Rs.1200` may be a value"),
        ("Q3\n13\n", "line 1: `Q3` is not a number; if it is a heading, remove it"),
        ("weight\n", "line 1: `weight` is not a number"),
        ("w\n3\n\n-1\n", "value 1 is negative (value 1 is on line 4)"),
    ] {
        assert!(read(text).unwrap_err().starts_with(message), "{text:?}");
    }
}

#[test]
fn a_file_is_read_like_standard_input() {
    let path = std::env::temp_dir().join(format!("partition-{}.csv", std::process::id()));
    let words = ["in-order", "--parts", "1", "--input", path.to_str().unwrap()].map(OsString::from);
    let run = || crate::run(&words, &mut io::empty(), &mut drop).map(|report| report.output);

    std::fs::write(&path, "12\n3.5\n7\n").unwrap();
    let small = run();
    std::fs::File::create(&path).unwrap().set_len((256 << 20) + 1).unwrap();
    let large = run();
    std::fs::remove_file(&path).unwrap();
    assert_eq!(small.unwrap(), READ);
    assert!(large.unwrap_err().contains("limit of 256 MiB"));
}

#[test]
fn endless_input_is_refused() {
    let message = run_on("balance --parts 2", io::repeat(b'1')).unwrap_err();
    assert_eq!(message, "standard input is larger than the limit of 256 MiB");
}

#[test]
fn a_missing_value_is_never_a_heading() {
    for mark in ["Err:502", "#NV", "########", "NaT"] {
        let message = read(format!("x\n{mark}\n1\n2\n")).unwrap_err();
        assert!(
            message.starts_with(&format!("line 2: `{mark}` marks a missing value")),
            "{message}"
        );
    }
    for (text, line) in [("\"\"\n1\n2\n", 1), ("1\n2\n\"\"\n", 3)] {
        let note = format!("skipped line {line}, a missing value: `\"\"`");
        assert_eq!(read(text).unwrap(), format!("{note}\npart 0: sum 3: 1 2\n"));
    }
}

#[test]
fn an_option_settles_whether_the_first_row_is_a_heading() {
    let read =
        |option, text: &str| run_on(&format!("in-order --parts 1 {option}"), text.as_bytes());
    let series = "0\n8\n7\n6\n";
    let output = read("--spare", series).unwrap();
    assert!(output.contains("--header") && output.ends_with("sum 21: 0 8 7 6\n"), "{output}");
    assert_eq!(read("--no-header", series).unwrap(), "part 0: sum 21: 0 8 7 6\n");
    let expected = "skipped line 1, a heading: `0`\npart 0: sum 21: 8 7 6\n";
    assert_eq!(read("--header", series).unwrap(), expected);
    assert!(read("--header", "kg\n8\n7\n").unwrap().ends_with("sum 15: 8 7\n"));
    assert!(read("--column kg", "kg\n8\n7\n").unwrap().ends_with("sum 15: 8 7\n"));
    assert_eq!(read("--no-header", "kg\n8\n").unwrap_err(), "line 1: `kg` is not a number");
}

#[test]
fn a_long_integer_is_never_rounded_to_a_float() {
    let message = run_on("balance --parts 2 --loads 0.5,0", &b"9007199254740993\n1\n"[..]);
    assert!(message.unwrap_err().starts_with("line 1: `9007199254740993` has too many digits"));
    for line in [
        "balance --parts 2 --loads 0.5,0 -- 9007199254740993 1",
        "balance --parts 2 -- 9007199254740993 0.5",
        "balance --parts 2 --loads 9007199254740993,0 -- 0.5",
        "balance --parts 2 --loads 9007199254740993,0.5 -- 1",
        "balance --parts 2 --loads 0.5,0 -- 170141183460469231731687303715884105727",
    ] {
        assert!(run(line).unwrap_err().contains("has too many digits"), "{line}");
    }
}

#[test]
fn an_option_takes_its_value_in_either_form() {
    let expected = "part 0: sum 1 (load -4): 5\npart 1: sum 1 (load 1):\nproved optimal\n";
    assert_eq!(run("balance --parts=2 --loads=-4,1 -- 5").unwrap(), expected);
    assert_eq!(run("balance --parts 2 --loads -4,1 -- 5").unwrap(), expected);
    for (line, message) in [
        ("balance --parts 2 -4.5", "`-4.5` is not an option"),
        ("balance --parts 2 --labels=yes -- 1", "--labels"),
        ("balance --parts 2 --part 2 -- 1", "the parts count from 0 to 1"),
        ("balance --parts 2 --json --labels -- 1", "only one of"),
        ("balance --parts 2 --separator x", "`x` is not comma"),
        ("balance --parts 2 --encoding klingon", "`klingon` is not an encoding"),
        ("balance --parts 2 --header -- 1", "no heading"),
    ] {
        assert!(run(line).unwrap_err().contains(message), "{line}");
    }
}

//! Several files of input.

use super::Folder;

#[test]
fn the_rows_of_all_files_are_read_whatever_their_order() {
    let folder = Folder::with(&[
        ("a.json", r#"{"a": 5, "b": 4}"#),
        ("b.csv", "time;test\n0,5;c\n"),
        ("c.xml", "<testcase file='d' time='2'/>"),
        ("empty.xml", "<testsuites/>"),
    ]);
    for options in [
        "--input @a.json --input @b.csv --input=@c.xml",
        "--input @c.xml @empty.xml @b.csv @a.json --encoding utf-8",
        "--input @b.csv @a.json --input @c.xml @a.json",
    ] {
        assert_eq!(folder.read(options, "").unwrap().rows, "a=5|b=4|c=0.5|d=2");
    }
    assert_eq!(folder.read("--input @a.json -", "z,1").unwrap().rows, "z=1|a=5|b=4");
}

#[test]
fn a_name_in_several_files_gets_their_total() {
    let folder =
        Folder::with(&[("1", "a,0.1,x\nb,1,\nb,2,\n"), ("2", "c,3,\na,0.2,\n"), ("3", "a,1,y\n")]);
    let read = folder.read("--input @2 @1", "").unwrap();
    assert_eq!(read.rows, "a=0.3|b=1|b=2|c=3");
    assert!(read.notes.ends_with("each name that is in several files: `a`\n"), "{read:?}");
    let error = folder.run("balance --parts 2 --apart 3 --input @1 @3", "").unwrap_err();
    assert_eq!(error, "line 1 of @3: `a` has both `x` and `y` in column 3");
}

#[test]
fn rules_reach_across_files() {
    let folder = Folder::with(&[
        ("1", "name,r,club,ram\na,4,x,1\nb,5,,1\n"),
        ("2", "ram,club,name,r\n2,x,c,4\n"),
    ]);
    let run = |rules| {
        folder.run(&format!("balance --parts 2 --column r --name name {rules} --input @1 @2"), "")
    };
    assert!(run("--together club --cap ram=3").unwrap().contains("sum 8 (ram 3): a c\n"));
    let error = run("--together club --apart club").unwrap_err();
    assert!(error.contains("(lines 2 of @1, 2 of @2)"), "{error}");
}

#[test]
fn a_fault_names_its_file() {
    let folder = Folder::with(&[("good", "a,1\n"), ("bad", "b,1\nc,\n"), ("plain", "1\n2\n")]);
    for (options, message) in [
        ("--input @good @bad", "@bad: line 2: column 2 is blank"),
        ("--input @good @plain", "of @good and @plain, only one has names"),
        ("--input @good @*.xml", "cannot open @*.xml"),
        ("--input", "--input needs a value"),
    ] {
        let error = folder.read(options, "").unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}

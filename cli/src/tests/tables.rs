//! Tables of text, `name:number` lines, and the output of `du` and `wc`.

use super::{assert_noted, assert_read, assert_refused, read_rows};

const CELLS: &str = "cell;mAh;ohm\n1;2260;0,034\n2;2200;0,031\n";
const LOG: &str = "1,03/04/21,100,2260,red,\n2,03/04/21,,2200,blue,\n";

#[test]
fn each_separator_is_found() {
    for text in [
        "a,1.5\nb,20\n",
        "a, 1.5\r\nb, 20",
        "\"a\";\"1.5\"\n\"b\";\"20\"\n",
        "a;1,5\nb;20\n",
        "a,\t1.5\nb,\t20\n",
        "a:\t1.5\nb:\t20\n",
        "a\t1,5\nb\t20\n",
        "a,\"1,5\"\nb,20\n",
        "  a   1.5\n  b  20\n",
        "a 1,5\nb 20\n",
        "a:1.5\nb: 20\n",
        "1.5\ta\n20\tb\n",
        "| name | kg |\n|---|---:|\n| a | 1.5 |\n| b | 20 |\n",
        "name,kg,,\na,1.5,,\n,,,\nb,20,,\n\n",
    ] {
        assert_read(&[("", text, "a=1.5|b=20")]);
    }
}

#[test]
fn names_may_hold_separators_and_digits() {
    assert_read(&[
        ("", "left\t2489\nright\t2421\n", "left=2489|right=2421"),
        ("", "2489\t./my photos\n2421\t./work\n", "./my photos=2489|./work=2421"),
        ("", "name,seconds\n\"login, slow\",12\nsearch,7\n", "login, slow=12|search=7"),
        ("", "name,kg\n\"two\nlines\",1\nb,2\n", "two\nlines=1|b=2"),
        ("", "51,Ann\n12,Bob Lee\n38,Take 5\n", "Ann=51|Bob Lee=12|Take 5=38"),
        ("", "Ann Lee 12\nBob 13\n", "Ann Lee=12|Bob=13"),
        ("", "  12 a.rs\n 130 my b.rs\n", "a.rs=12|my b.rs=130"),
        ("", "t.py::x[1,2]:3.5\nt.py::y:2\n", "t.py::x[1,2]=3.5|t.py::y=2"),
        ("", "[id].tsx:3\n<a>:4\n", "[id].tsx=3|<a>=4"),
        ("", "7: 2260\n9: 2200\n", "7=2260|9=2200"),
        ("", "cell,mAh\nCell 1,2260\nCell 2,2200\n", "Cell 1=2260|Cell 2=2200"),
        ("", "name,kg,tags\na,1,3;4\nb,2,5;6\n", "a=1|b=2"),
        ("", "1\t248\n2\t242\nX\t156\n", "1=248|2=242|X=156"),
    ]);
}

#[test]
fn columns_are_chosen_by_heading_or_number() {
    assert_read(&[
        ("--column ohm", CELLS, "1=0.034|2=0.031"),
        ("--column 2 --name OHM", CELLS, "0,034=2260|0,031=2200"),
        ("--column 4 --name 5", LOG, "red=2260|blue=2200"),
        ("--column 2", "chr1\t248\t112\t70\t71\nchr2\t242\t365\t70\t71\n", "chr1=248|chr2=242"),
        ("--name id", "id,kg\n7,1\n9,2\n", "7=1|9=2"),
        ("", "kg,note\n1,\n2,worn\n3,\n", "1=1|2=2|3=3"),
        ("--column 3 --name 2", "x a 1\nx b 2\n", "a=1|b=2"),
    ]);
    assert_refused(&[
        (
            "",
            CELLS,
            "several columns have numbers; choose with --column from 1 `cell`, 2 `mAh`, 3 `ohm`",
        ),
        ("--column volt", CELLS, "there is no column `volt`; the columns are 1 `cell`, 2 `mAh`"),
        ("--column 4", CELLS, "there is no column `4`"),
        ("--column kg", "kg,kg\n1,2\n", "several columns have that heading: 1 `kg`, 2 `kg`"),
        // In each of these the identifiers are the only plain numbers.
        ("", "id,kg\n7,12O\n9,5\n", "several columns have numbers"),
        ("", "id,time\n7,12 s\n9,45 s\n", "several columns have numbers"),
        ("", "id,time\n1,1h30\n2,2h45\n", "column `id` only counts the rows"),
    ]);
}

#[test]
fn titles_and_headings_are_skipped_aloud() {
    for (options, top, lines) in [
        ("", "name,kg\n", 1),
        ("", ",kg\n", 1),
        ("", "name,p95\n", 1),
        ("", "Weights\n", 1),
        ("", "Weights,\n,\n", 1),
        ("", "Weights,\nname,kg\n", 2),
        ("", "Cells, week 12\nname,kg\n", 2),
        ("", "sep=,\n2024\nOperator,Ann\n\nname,kg\n", 4),
        ("--column kg", "Year,2024\nname,kg\n", 2),
        ("--header", "name,2024\n", 1),
        ("--header", "Weights\n\n,0\n", 2),
    ] {
        let read = read_rows(options, format!("{top}a,1\nb,2\n")).unwrap();
        assert_eq!(
            (&*read.rows, read.notes.matches("skipped").count()),
            ("a=1|b=2", lines),
            "{top:?}"
        );
    }
    assert_refused(&[(
        "--no-header",
        "name,kg\na,1\n",
        "line 1: `kg` in column 2 is not a number",
    )]);
}

#[test]
fn a_blank_or_bad_value_names_its_line() {
    for value in ["", "N/A", "#DIV/0!", "Err:502", "12O", "about 12", "12 kg", "1e400"] {
        for separator in [",", ";", "\t", ":"] {
            for (above, line) in [("", 1), ("name,kg\n", 2), ("name,kg\r\n\r\nz,1\r\n", 4)] {
                let text = format!("{above}a,@\nb,5\nc,3\n").replace(',', separator);
                // `a:Err:502` is a name with a colon in it.
                if (separator, value) != (":", "Err:502") {
                    assert_refused(&[("", &text.replace('@', value), &format!("line {line}: "))]);
                }
            }
        }
    }
    assert_refused(&[
        ("--column 3", LOG, "line 2: column 3 is blank"),
        ("", "name,kg\na,oops\nb,5\n", "line 2: `oops` in column `kg` is not a number"),
        ("", "name,kg\n\"a\nb\",1\nc,\n", "line 4: column `kg` is blank"),
        ("", "name,kg\na,1\n,---\nb,2\n", "line 3: `---` in column `kg` is not a number"),
        ("", "name,kg\n,5\na,3\n", "line 2: column `name` is blank"),
        ("", "a 1\nb\nc 3\n", "line 2: `b` does not have the table's 2 cells"),
        ("", "a.rb:1\nb.rb 2\nc.rb:3\n", "line 2: column 2 is blank"),
    ]);
}

#[test]
fn what_has_two_meanings_is_refused() {
    assert_refused(&[
        ("", "a\t1,234\nb\t987\n", "line 1: `1,234` in column 2 has a decimal comma, a thousands"),
        ("", "a;1.234\nb;987\n", "line 1: `1.234` in column 2 may have a thousands separator"),
        (
            "--column 2",
            "a;2.260;0,03\n",
            "line 1: `2.260` in column 2 may have a thousands separator",
        ),
        ("", "a;1,5\nb;2.5\n", "line 1: `1,5` in column 2 has a comma, but `2.5` has a point"),
        ("", "a 3,5\nb 4,25\n", "line 1: `a 3,5` can be split in two ways"),
        ("", "a.rb:21,4\nb.rb:290,1\n", "line 1: `a.rb:21,4` can be split in two ways"),
        ("", "3,5\n4,25\n", "several columns have numbers"),
        ("", "name,kg\na,3\nb,4,5\nc,6\n", "line 3: `b,4,5` does not have the table's 2 cells"),
        (
            "",
            "Ann 987\nBob 1 234\nEve 5\n",
            "line 2: `Bob 1 234` does not have the table's 2 cells",
        ),
        ("", "2 kg\n500 g\n", "line 1: `2 kg` has a unit"),
        ("", "4.0K\t./a\n0\t./b\n12M\t./c\n", "line 1: `4.0K` in column 1 is not a number"),
        ("", "12\t\"a\n13\tb\n14\tc\"\n5\td\n", "line 1: `12\t\"a"),
    ]);
    assert_read(&[
        ("--separator space", "a 3,5\nb 4,25\n", "a=3.5|b=4.25"),
        ("--separator comma", "a 3,5\nb 4,25\n", "a 3=5|b 4=25"),
        ("", "name kg\na 3,5\nb 4,25\n", "a=3.5|b=4.25"),
        ("", "a;1,234\nb;987\n", "a=1.234|b=987"),
    ]);
}

#[test]
fn what_is_skipped_or_in_doubt_is_noted() {
    let timings = "\nStarted with seed 7\nspec/a.rb:21.4\nspec/b.rb:290.1\n\nStarted with seed 7\n";
    assert_noted(&[
        ("", timings, "spec/a.rb=21.4|spec/b.rb=290.1", "skipped line 2"),
        ("", timings, "spec/a.rb=21.4|spec/b.rb=290.1", "skipped line 6"),
        ("", "a:1\nRun options: --seed 7\nb:2\n", "a=1|b=2", "skipped line 2"),
        ("", "a,1\n,\nb,2\n", "a=1|b=2", "empty rows in the table, from line 2"),
        ("", " 1 a\n 2 b\n 3 total\n", "a=1|b=2", "line 3: `total` in column 2 is the total"),
        ("", "a,1\nTotal,5\n", "a=1|Total=5", "line 2: `Total` in column 1 may be a total"),
        ("", "a,1\nb,2\nc,4\nSumme,7\n", "a=1|b=2|c=4|Summe=7", "may be a total"),
        ("", "4\t./a/b\n8\t./a\n", "./a/b=4|./a=8", "line 2: `./a` in column 2 may be a total"),
        ("--column 2", ",0\n0,8\n1,7\n", "1=0|2=8|3=7", "--header skips it"),
        ("", "name,2024\na,1\n", "name=2024|a=1", "--header skips it"),
        ("", "Times of week 12\na 1\n", "Times of week=12|a=1", "--header skips it"),
        ("--column 1", "3,5\n4,25\n", "1=3|2=4", "if it has a decimal comma"),
        ("", "a\t2.489\nb\t12\n", "a=2.489|b=12", "is read with a decimal point"),
        ("", "id,time\n7,1h30\n9,2h45\n", "1h30=7|2h45=9", "took the values from column `id`"),
    ]);
    assert_eq!(read_rows("", "a\t1\nb\t2\n").unwrap().notes, "");
    let noisy = "a:1\nStarted with seed 7\nb:2\n".repeat(1000);
    let notes = read_rows("", noisy).unwrap().notes;
    assert!(notes.contains("skipped more such lines: 995, from line 17\n"), "{notes}");
}

#[test]
fn names_survive_each_encoding() {
    let wide: Vec<u8> = "\u{FEFF}Käse\t1\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (options, bytes, rows, is_guess) in [
        ("", &wide[..], "Käse=1", false),
        ("", b"\xEF\xBB\xBFK\xC3\xA4se,1\n", "Käse=1", false),
        ("", b"K\xE4se;1\n", "Käse=1", true),
        ("", b"K\xC3\xA4s\xC3\xA9\xFF;1\n", "Käsé\u{FFFD}=1", true),
        ("--column Größe", b"n;Gr\xF6\xDFe\na;1\n", "a=1", true),
        ("--encoding windows-1251", b"\xC2\xE5\xF1;1\n", "Вес=1", false),
        ("--encoding shift_jis", b"\x8Fd\x97\xCA,1\n", "重量=1", false),
    ] {
        let read = read_rows(options, bytes).unwrap();
        assert_eq!((&*read.rows, read.notes.contains("--encoding")), (rows, is_guess));
    }
}

#[test]
fn a_table_has_a_limit_on_its_columns() {
    let text = "1,".repeat(20_000);
    assert_refused(&[("", &text, "line 1: the table exceeds the limit of 16384 columns")]);
}

#[test]
fn quotes_count_only_around_a_whole_cell() {
    assert_read(&[
        (
            "",
            "name, club, rating\nAnn, \"Red, Inc\", 12\nBob, Blue, 13\nCy, Blue, 3\n",
            "Ann=12|Bob=13|Cy=3",
        ),
        ("", "Cells, week 12\n\n\"a\", 1\n\"b\", 2\n", "a=1|b=2"),
        ("", "name,kg\n\"a|b|c\",1\n\"d|7|e\",2\n", "a|b|c=1|d|7|e=2"),
        ("", "400\t\"a,1\n20\tb,2\n", "\"a,1=400|b,2=20"),
        ("", "1;\t\"a;\"\"b\"\"\" \n2; c\n", "a;\"b\"=1|c=2"),
        ("", "\"\"\"Heroes\"\"\",4\n\"'Til'\",\"'2'\"\n", "\"Heroes\"=4|'Til'=2"),
        ("--column 3", "a \"\" 1\nb x 2\n", "a=1|b=2"),
        ("", "\"Heroes\" live,400\nb,2\n", "\"Heroes\" live=400|b=2"),
        ("", "name,kg\n\"a\nb, 2\",1\nc,3\n", "a\nb, 2=1|c=3"),
        ("", "name,kg,home\na,1,\"Flat 2,\n12, High St\"\nb,2,x\n", "a=1|b=2"),
        ("", "\"1\"\t\"a\"\n\"2\"\t\"b\"\n", "a=1|b=2"),
    ]);
    assert_refused(&[
        ("", "name,kg\n\"a,1\nb,2\n", "line 2: `\"a,1` has a quote that is not closed"),
        ("", "kg,name\n1,\"a\n2,b\n3,c\"\n4,d\n", "line 2: `1,\"a"),
        (
            "",
            "name,club,r\nAnn,Red, Inc,12\nBob,Blue,13\nCy,Blue,3\n",
            "line 2: `Ann,Red, Inc,12` does not have",
        ),
        ("", "Ann,Red,Inc,12\nBob,Blue,13\nCy,Blue,3\n", "line 1: `Ann,Red,Inc,12` does not have"),
    ]);
}

#[test]
fn paths_stay_as_they_are() {
    for path in ["\"Heroes\" live", "\"Heroes\"", "'Heroes'", "\"Heroes", "12\" single", "a \"\"b"]
    {
        assert_read(&[("", &format!("400\t{path}\n20\tb\n"), &format!("{path}=400|b=20"))]);
    }
    assert_read(&[
        ("", "400\t\"a, b\"\n20\tc\n", "a, b=400|c=20"),
        ("", "10 01 intro.txt\n20 body.txt\n", "01 intro.txt=10|body.txt=20"),
        (
            "",
            " 1 01 a.txt\n 2 02 b.txt\n 4 03 c d.txt\n 7 total\n",
            "01 a.txt=1|02 b.txt=2|03 c d.txt=4",
        ),
    ]);
    assert_refused(&[
        ("", "1 234 Bob\n987 Ann\n", "line 2: `987 Ann` does not have the table's 3 cells"),
        ("", "1 5 a.txt\n2 6 b.txt\n", "several columns have numbers"),
    ]);
}

#[test]
fn a_name_may_start_with_a_bracket() {
    for name in ["[2024] Report", "[1]", "[] todo", "[[wiki]]", "[1.5] x [y]"] {
        assert_read(&[("", &format!("{name},3\nb,4\n"), &format!("{name}=3|b=4"))]);
    }
    assert_refused(&[("", "[1,2,3] oops\n", "the JSON is not valid")]);
}

#[test]
fn the_names_tell_the_rows_apart() {
    let moved = "took the names from column `who`";
    assert_noted(&[
        ("", "pos,who,r\nDF,Ann,3\nGK,Bob,4\nDF,Cy,1\n", "Ann=3|Bob=4|Cy=1", moved),
        ("", "day,who,r\n2024-03-01,Ann,3\n2024-03-02,Bob,4\n", "Ann=3|Bob=4", moved),
        ("", "day,who,r\n1 Mar 2024,Ann,3\n2.3.24,Bob,4\n", "Ann=3|Bob=4", moved),
        ("", "pos,r\nDF,3\nDF,1\n", "DF=3|DF=1", "line 3: `DF` in column `pos` is there twice"),
        ("", "name,note,r\nAnn,x,3\nAnn,y,1\n", "Ann=3|Ann=1", "is there twice"),
    ]);
    assert_read(&[(
        "",
        "day,sky,mm\n2024-03-01,wet,3\n2024-03-02,wet,4\n",
        "2024-03-01=3|2024-03-02=4",
    )]);
}

#[test]
fn each_summary_row_is_noted() {
    for (footer, lines) in [
        ("Total,60\nAverage,20\n", &[4, 5][..]),
        ("Mean,20\nMax,30\nTotal:,60\n", &[4, 5, 6]),
        ("Summe,60\nMittelwert,20\n", &[4, 5]),
        ("Subtotal,60\nDi,7\nSouth total,7\n", &[4, 6]),
        ("Max,30\n", &[]),
    ] {
        let read = read_rows("", format!("Ann,10\nBob,20\nCy,30\n{footer}")).unwrap();
        let noted =
            Vec::from_iter((1..7).filter(|line| read.notes.contains(&format!("line {line}:"))));
        assert_eq!(
            (&noted[..], read.rows.split('|').count()),
            (lines, 3 + footer.lines().count()),
            "{read:?}"
        );
    }
}

#[test]
fn invalid_bytes_are_noted_in_every_encoding() {
    for (options, bytes) in [
        ("", &b"\xEF\xBB\xBFa,1\nb\xFF,2\n"[..]),
        ("--encoding utf-8", b"a,1\nb\xFF,2\n"),
        ("", b"\xFF\xFEa\0,\x001\0\n\0b\0\0\xD8,\x002\0"),
    ] {
        let read = read_rows(options, bytes).unwrap();
        assert!(read.rows == "a=1|b\u{FFFD}=2" && read.notes.contains("from line 2"), "{read:?}");
    }
}

//! Values such as `3:45`.

use super::{assert_noted, assert_read, assert_refused, run};

#[test]
fn a_duration_is_read_in_every_layout() {
    for between in [",", ", ", ";", "|", "\t", " ", ":", ": "] {
        for (first, second, rows) in [
            ("3:45", "4:10", "a=225|b c=250"),
            ("105:30", "104:10", "a=6330|b c=6250"),
            ("1:02:10", "0:59.5", "a=3730|b c=59.5"),
            ("3:45", "45", "a=225|b c=45"),
        ] {
            for heading in [String::new(), format!("task{between}time\n")] {
                let text = format!("{heading}a{between}{first}\nb c{between}{second}\n");
                assert_noted(&[("", &text, rows, "is read as a duration")]);
            }
        }
    }
    assert_read(&[
        ("", "3:45\n105:30\n", "1=225|2=6330"),
        ("", "length\n3:45\n1:02:10\n", "1=225|2=3730"),
        ("", "3:45 One\n4:10 Two more\n", "One=225|Two more=250"),
        ("", "01 Intro 3:45\n02 Take 5 4:10\n", "01 Intro=225|02 Take 5=250"),
        ("", "01 Intro 3:45\n02 Outro 4:10\n", "Intro=225|Outro=250"),
        ("", "#,title,length\n1,a,3:45\n2,b,4:10\n", "a=225|b=250"),
        ("", "date,title,length\n45352,a,3:45\n45359,b,4:10\n", "a=225|b=250"),
        ("", r#"{"a": "3:45"}"#, "a=225"),
    ]);
    assert_eq!(
        run("in-order --parts 1 --labels -- 0:30").unwrap(),
        "`0:30` is read as a duration of 30 seconds\n0\n"
    );
}

#[test]
fn other_colons_keep_their_meaning() {
    assert_read(&[
        ("", "name,start,kg\na,12:30,5\nb,13:45,6\n", "a=5|b=6"),
        ("", "start,kg\n12:30,5\n13:45,6\n", "12:30=5|13:45=6"),
        ("", "Exported,12:30\nname,kg\na,1\nb,2\n", "a=1|b=2"),
        ("", "Ann,9:05,7\nBob,9:10,8\n", "Ann=7|Bob=8"),
        (
            "",
            "2024-03-01 8:15:00,30\n2024-03-01 9:15:00,25\n",
            "2024-03-01 8:15:00=30|2024-03-01 9:15:00=25",
        ),
        ("", "25.5,Tea 9:18\n18,Tea 4:13\n", "Tea 9:18=25.5|Tea 4:13=18"),
        ("", "51,Ann\n12,Bob Lee\n38,Tea 6:21\n", "Ann=51|Bob Lee=12|Tea 6:21=38"),
        ("", "\"Ann Lee\" 7 9:05\nBob 8 9:10\n", "Ann Lee=7|Bob=8"),
        ("", "Run at 12:30\na 7\n", "a=7"),
        ("", "Run at 12:30\nname:kg\na:7\n", "a=7"),
        ("--separator colon", "a.rb:12:30.5\na.rb:14:7\n", "a.rb:12=30.5|a.rb:14=7"),
        ("", "Cell 101:45\nCell 102:2200\n", "Cell 101=45|Cell 102=2200"),
        ("", "101:45\n102:75\n", "101=45|102=75"),
        ("--separator colon", "101:45\n102:50\n", "101=45|102=50"),
    ]);
}

#[test]
fn a_bad_duration_is_refused() {
    assert_refused(&[(
        "",
        "lunch 12:30\ntea 16:75\n",
        "line 1: `lunch 12:30` may end in a duration",
    )]);
    for bad in ["3:75", "3:5", "3:4O", "1:02:10:00", "-3:45"] {
        for between in [",", "|", " "] {
            let text = format!("a,1:30\nb,{bad}\nc,2:00\nd,2:10\n").replace(',', between);
            assert_refused(&[("", &text, "line 2: ")]);
        }
        assert_refused(&[("", &format!("1:30\n{bad}\n2:00\n"), "line 2: ")]);
    }
}

#[test]
fn a_name_keeps_the_number_or_the_time_that_ends_it() {
    let in_names = "count as part of the names";
    assert_noted(&[
        ("", "Cell 101:11\nCell 102:50\n", "Cell 101=11|Cell 102=50", in_names),
        (
            "",
            "Cell 101:11\nCell 102:50\nCell 107:2200",
            "Cell 101=11|Cell 102=50|Cell 107=2200",
            in_names,
        ),
        ("", "test:time\na.rb:121:51.5\na.rb:140:13\n", "a.rb:121=51.5|a.rb:140=13", in_names),
        ("", "name:mAh\nCell 881:51\nCell 562:15\n", "Cell 881=51|Cell 562=15", in_names),
        ("", "Cell 165:14\nBob:52\nCell 139:27\n", "Cell 165=14|Bob=52|Cell 139=27", in_names),
        (
            "",
            "a.rb:247:11.5\nb.rb:128:27.9\nc.rb:9:1.5\n",
            "a.rb:247=11.5|b.rb:128=27.9|c.rb:9=1.5",
            in_names,
        ),
        ("", "a.rb:247:11\nb.rb:128:27\n", "a.rb:247=11|b.rb:128=27", in_names),
        ("", "db:5432:33\nweb:8080:52\n", "db:5432=33|web:8080=52", in_names),
        ("", "Cell 101:45\nBay 7:2200\n", "Cell 101=45|Bay 7=2200", in_names),
        ("", "101:57.9\n102:29.2\n103:37\n", "101=57.9|102=29.2|103=37", in_names),
        ("", "26 John 3:11\n19 John 3:12\n", "John 3:11=26|John 3:12=19", "give --column"),
    ]);
    assert_read(&[
        ("--separator colon", "a.rb:121:51\nb.rb:140:13\n", "a.rb:121=51|b.rb:140=13"),
        ("", "item,number,start\na,295,10:30\nb,452,11:30\n", "a=295|b=452"),
        // These are durations after all.
        ("--separator colon", "a:3:45\nb:105:30\n", "a=225|b=6330"),
        ("--separator colon", "a: 104:10\nb: 105:30\n", "a=6250|b=6330"),
        ("", "build:105:30\nstep2:45\n", "build=6330|step2=45"),
        ("--separator space", "lap 104:10\nlap 101:30\n", "lap=6250|lap=6090"),
        ("", "a: 104:10\na: 105:30\n", "a=6250|a=6330"),
        ("--column 3 --name 2", "26 a 3:11\n19 b 3:12\n", "a=191|b=192"),
        ("", "number,title,length\n1,a,3:45\n2,b,4:10\n", "a=225|b=250"),
        ("", "104:10\n105:30\n", "1=6250|2=6330"),
        ("", "lap 3:45\nlap 4:10\n", "lap=225|lap=250"),
        ("", "a, 104:10\na, 105:30\n", "a=6250|a=6330"),
        ("", "a 104:10\nb 105:30\n", "a=6250|b=6330"),
    ]);
}

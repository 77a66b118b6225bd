//! Rules and speeds. Where parts are alike, any order of them is right.

use super::{run, run_on};

/// The lines of the parts without their numbers, sorted.
fn parts(options: &str, input: &str) -> Vec<String> {
    let output = run_on(options, input.as_bytes()).unwrap();
    let lines = output.lines().filter(|line| line.starts_with("part "));
    let mut parts =
        Vec::from_iter(lines.map(|line| line.split_once(": sum ").unwrap().1.to_owned()));
    parts.sort();
    parts
}

#[test]
fn speeds_set_the_shares() {
    let work = parts("balance --parts 3 --speeds 4,1,1 -- 50 50 50 30 4 2", "");
    assert_eq!(work, ["150: 50 50 50", "30: 30", "6: 2 4"]);
    for speeds in ["3,1", "1.5,0.5"] {
        let output = run(&format!("in-order --parts 2 --speeds {speeds} -- 4 2 3 3 6 2")).unwrap();
        assert_eq!(output, "part 0: sum 18: 4 2 3 3 6\npart 1: sum 2: 2\n");
    }
    // A fraction in a speed leaves the values exact.
    let output = run("in-order --parts 1 --speeds 0.5 -- 9007199254740993").unwrap();
    assert!(output.starts_with("part 0: sum 9007199254740993"));
}

#[test]
fn rows_with_the_same_text_stay_together_or_apart() {
    let players = "name,rating,club\na,1800,x\nb,1750,x\nc,1500,x\nd,1400,\ne,1300,\nf,1250,\ng,1100,\nh,900,\n";
    for mode in ["balance", "search-min --objective range"] {
        let teams = parts(&format!("{mode} --sizes 2x4 --together club"), players);
        assert_eq!(teams, ["5050: d e f g", "5950: a b c h"]);
    }
    assert_eq!(parts("balance --parts 2 --apart 2", "8,\n4,x\n4,x\n"), ["12: 4 8", "4: 4"]);
    // The column of a rule may be numbers.
    assert_eq!(
        parts("balance --parts 2 --apart rack", "kg,rack\n8,1\n4,2\n4,2\n"),
        ["12: 4 8", "4: 4"]
    );
}

#[test]
fn a_pin_is_a_part_from_zero() {
    let output =
        run_on("balance --parts 2 --pin 3 --labels", &b"a,8,1\nb,7,0.0\nc,6,\nd,5,\ne,4,\n"[..]);
    assert!(output.unwrap().starts_with("1\n0\n1\n0\n0\n"));
}

#[test]
fn further_columns_are_capped_or_evened() {
    let jobs = "job,time,ram\na,8,5\nb,7,5\nc,6,1\nd,5,1\ne,4,1\n";
    assert_eq!(
        parts("balance --parts 2 --cap ram=7", jobs),
        ["14 (ram 6): a c", "16 (ram 7): b d e"]
    );
    let jobs = "job,time,ram\na,5,1\nb,4,6\nc,3,5\nd,2,2\n";
    assert_eq!(parts("balance --parts 2 --even ram", jobs), ["6 (ram 8): b d", "8 (ram 6): a c"]);

    let jobs = "job;time;ram\na;1;0,1\nb;1;0,2\n";
    assert_eq!(parts("balance --parts 1 --cap=ram=0.3", jobs), ["2 (ram 0.3): a b"]);
    let output =
        run_on("balance --parts 1 --even ram --cap ram=1 --json", jobs.as_bytes()).unwrap();
    assert!(output.contains(r#""sum": 2, "totals": {"ram": 0.3}}"#), "{output}");
}

#[test]
fn a_spare_row_leaves_its_rules() {
    let cells = "cell,mAh,box\nw,1,x\na,8,\nb,4,x\nc,4,x\nd,8,\n";
    let packs = parts("balance --sizes 2x2 --spare --together box", cells);
    assert_eq!(packs, ["16: a d", "8: b c"]);
}

#[test]
fn errors_speak_of_columns_texts_and_lines() {
    let jobs = "job,time,rack,site,pin,ram\na,3,r1,x,0,4\nb,2,r1,x,1,4\nc,1,r1,,two,-1\n";
    let two = "job,time,site,pin,ram\na,3,x,0,4\nb,2,x,1,4\n";
    for (options, input, message) in [
        (
            "--apart rack",
            jobs,
            "the 3 rows with `r1` in column `rack` must be in different parts (lines 2, 3, 4)",
        ),
        ("--together site --apart site", two, "the rules cannot be met"),
        ("--together site --pin pin", two, "the rules cannot be met"),
        ("--apart site --pin pin", "time,site,pin\n3,x,0\n2,x,0\n", "the rules cannot be met"),
        ("--pin pin --cap time=4", "time,pin\n3,0\n2,0\n", "the rules cannot be met"),
        ("--together site --cap ram=7", two, "the rules cannot be met"),
        ("--pin pin", jobs, "line 4: `two` in column `pin` is not a part from 0 to 1"),
        ("--pin time", two, "line 2: `3` in column `time` is not a part from 0 to 1"),
        ("--even ram", jobs, "line 4: `-1` in column `ram` must be finite and at least 0"),
        ("--even site", two, "line 2: `x` in column `site` is not a number"),
        ("--even ram", "time,ram\n1,2\n3,\n", "line 3: column `ram` is blank"),
        ("--even ram", "time,ram\n1,2\n-3,1\n", "is on line 3"),
        ("--cap ram=3", two, "line 2: `4` in column `ram` is by itself above the cap of 3"),
        ("--cap ram=lots", two, "`lots` is not a limit"),
        ("--cap ram", two, "--cap needs COLUMN=LIMIT"),
        ("--apart shelf", two, "there is no column `shelf`"),
        ("--speeds 1,0", two, "`0` is not a speed above zero"),
        ("--speeds 1,2 --loads 0,-1", two, "the loads must be at least 0"),
        ("--speeds 1", two, "--speeds needs one number a part: 2, not 1"),
    ] {
        let error = run_on(&format!("balance --parts 2 --column time {options}"), input.as_bytes());
        assert!(error.as_ref().is_err_and(|error| error.contains(message)), "{options}: {error:?}");
    }
    for (line, message) in [
        ("maximize --parts 2 --speeds 1,2 -- 1", "not an option of this mode"),
        ("in-order --parts 2 --apart 1 -- 1", "not an option of this mode"),
        ("balance --parts 2 --apart 1 -- 1 1", "values after `--` have no columns"),
        ("search-max --objective range --parts 2 --speeds 1,2 -- 1", "--speeds is for equal sums"),
        ("search-min --objective gini --parts 2 --speeds 1,2 -- 1", "must be largest or smallest"),
    ] {
        assert!(run(line).unwrap_err().contains(message), "{line}");
    }
}

#[test]
fn two_spellings_of_a_group_are_noted() {
    let run = |input: &str| run_on("balance --parts 2 --together club", input.as_bytes()).unwrap();
    for (first, second) in
        [("North", "north"), ("Caf\u{E9}", "Cafe\u{301}"), ("Red Star", "Red  Star")]
    {
        let output = run(&format!("name,r,club\na,1,{first}\nb,1,{second}\n"));
        let note = format!(
            "line 3: `{second}` in column `club` is spelled differently from `{first}` on line 2"
        );
        assert!(output.contains(&note) && output.contains("part 0: sum 1:"), "{output}");
    }
    let output = run(r#"[{"r": 1, "club": "North"}, {"r": 1, "club": "North "}]"#);
    assert!(output.contains("sum 2: North North") && !output.contains("spelled"), "{output}");
}

#[test]
fn rows_with_the_same_text_are_spread() {
    for mode in ["balance", "search-min --objective largest"] {
        let teams = parts(&format!("{mode} --parts 2 --spread 2"), "9,x\n1,x\n1,x\n1,x\n3,\n3,\n");
        assert_eq!(teams, ["10: 1 9", "8: 1 1 3 3"]);
    }
    // Only `a d` and `b c` have one of each position and one of each age.
    let players = "name,r,pos,age\na,4,GK,old\nb,1,GK,young\nc,2,DF,old\nd,3,DF,young\n";
    assert_eq!(parts("balance --parts 2 --spread pos --spread age", players), ["3: b c", "7: a d"]);
}

#[test]
fn copies_go_to_different_zones() {
    let copies = String::from_iter((1..=5).map(|size| format!("{size},s{size}\n").repeat(2)));
    let line = "balance --parts 6 --spread 2 --zones a,b,c,a,b,c --labels";
    let output = run_on(line, copies.as_bytes()).unwrap();
    let labels = Vec::from_iter(output.lines().filter_map(|line| line.parse::<usize>().ok()));
    let mut sums = [0; 6];
    labels.iter().enumerate().for_each(|(row, &part)| sums[part] += row / 2 + 1);
    assert!(sums == [5; 6] && labels.chunks(2).all(|pair| pair[0] % 3 != pair[1] % 3), "{output}");
    // The lone part of zone `b` gets as many as the two of zone `a`.
    let output =
        run_on("balance --parts 3 --spread 2 --zones a,a,b", &b"1,x\n1,x\n1,x\n1,x\n"[..]).unwrap();
    assert!(output.contains("part 2: sum 2:"), "{output}");
}

#[test]
fn a_spread_that_cannot_be_met_is_named() {
    let players = "r,pos,pin\n1,GK,0\n2,GK,1\n3,DF,\n";
    for (options, message) in [
        (
            "--sizes 3,0 --spread pos",
            "the 2 rows with `GK` in column `pos` must be spread evenly over the parts (lines 2, 3)",
        ),
        (
            "--sizes 2,1,0 --spread pos --zones a,a,b",
            "`GK` in column `pos` must be spread evenly over the zones",
        ),
        ("--parts 3 --spread pos --zones a,a,b --pin pin", "the rules cannot be met"),
        ("--parts 3 --spread pos --zones a,b", "--zones needs one name a part: 3, not 2"),
        ("--parts 3 --spread pos --zones a,,b", "`a,,b` has a blank name"),
        ("--parts 2 --apart pos --zones a,b", "--zones needs --spread"),
    ] {
        let error =
            run_on(&format!("balance --column r {options}"), players.as_bytes()).unwrap_err();
        assert!(error.contains(message), "{options}: {error}");
    }
}

//! `--limit`: the fewest parts.

use super::{json_in, run, run_on};

/// The sums in descending order, and the remark.
fn sums(line: &str) -> (Vec<f64>, String) {
    let output = run(&line.replace(" -- ", " --json -- ")).unwrap();
    let json = json_in(&output);
    let parts = json["parts"].as_array().unwrap();
    let mut sums = Vec::from_iter(parts.iter().map(|part| part["sum"].as_f64().unwrap()));
    sums.sort_by(|a, b| b.total_cmp(a));
    let remark = output.lines().last().unwrap();
    assert_eq!(json["proven"], !remark.contains("not proved"));
    assert_eq!(json["floor"].as_array().unwrap().len(), sums.len());
    (sums, remark.into())
}

#[test]
fn it_finds_the_fewest_parts_and_evens_them_out() {
    for (line, expected) in [
        ("balance --limit 10 -- 6 6 6 6 3", &[9.0, 6.0, 6.0, 6.0][..]),
        ("balance --limit 10 -- 5 4 4 3 2 2", &[10.0, 10.0]),
        ("search-min --objective largest --limit 10 -- 5 4 4 3 2 2", &[10.0, 10.0]),
        ("balance --limit 0:10.5 -- 3 3 3 3", &[6.0, 6.0]),
        ("balance --limit 100 --sizes 1-2 -- 1 1 1 1 2", &[2.0, 2.0, 2.0]),
        ("balance --limit 3 --sizes 8x0- -- 1 1 1 1", &[2.0, 2.0]),
    ] {
        let remark = format!("{} parts, proved the fewest", expected.len());
        assert_eq!(sums(line), (expected.into(), remark), "{line}");
    }
    assert_eq!(
        sums("balance --limit 0.3 -- 0.1 0.2"),
        (vec![0.3], "1 part, proved the fewest".into())
    );
    // Best fit decreasing needs three.
    assert!(
        sums("balance --limit 10 --budget 0 -- 5 4 4 3 2 2")
            .1
            .starts_with("3 parts, not proved the fewest")
    );
}

#[test]
fn a_part_beyond_the_count_is_empty() {
    let output = run_on("balance --limit 9 --sizes 6x1- --part 5", &b"a,1\nb,2\n"[..]).unwrap();
    assert_eq!(output, "1 part, proved the fewest\npart 5 is empty\n");
}

#[test]
fn a_part_warns_of_parts_without_a_job() {
    let warns = |options: &str| {
        let output = run_on(&format!("balance --limit 1 {options}"), &b"a,1\nb,1\n"[..]);
        output.unwrap().contains("more parts than jobs")
    };
    let options = ["--part 0", "--part 0 --list -", "--part 0 --sizes 4x1-", "--json"];
    assert_eq!(options.map(warns), [true, true, false, false]);
}

#[test]
fn what_it_cannot_heed_is_an_error() {
    for (options, message) in [
        ("balance --limit 9 --parts 2", "cannot be combined with --parts"),
        ("balance --limit 9 --spare", "cannot be combined with --spare"),
        ("balance --limit 9 --loads 1,2", "cannot be combined with --loads"),
        ("balance --limit 9 --speeds 1,2", "cannot be combined with --speeds"),
        ("balance --limit 9 --start old.json", "cannot be combined with --start"),
        ("balance --limit 9 --zones a,b", "cannot be combined with --zones"),
        ("balance --limit 9 --apart 1", "cannot be combined with a rule"),
        ("in-order --limit 9", "--limit is for balance"),
        ("search-min --objective range --limit 9", "--limit is for balance"),
        ("balance --limit 9 --sizes 2", "a most size such as 1-50"),
        ("balance --limit 9 --sizes 0-2,0-3", "a most size such as 1-50"),
        ("balance --limit -1", "`-1` is not a limit of 0 or more"),
        ("balance --limit soon", "`soon` is not a limit"),
        ("balance --limit 5", "line 3: the value 6 is by itself above the limit of 5"),
        ("balance --limit 6 --sizes 2x1-", "it takes at least 3 parts, and --sizes allows 2"),
        ("balance --limit 99 --sizes 2x0-1", "it takes at least 3 parts, and --sizes allows 2"),
    ] {
        let error = run_on(options, &b"a,4\nb,5\nc,6\n"[..]).unwrap_err();
        assert!(error.contains(message), "{options}: {error}");
    }
    assert_eq!(
        run("balance --limit 9 -- 1 -2").unwrap_err(),
        "the value -2 must be finite and at least 0 with --limit"
    );
}

//! Reads all the files of a request, and makes one set of rows of them.

use std::io::Read;

use crate::input::{self, Hints, Input};
use crate::list::List;
use crate::notes::Notes;
use crate::number::NO_NUMBERS;
use crate::owners::Owners;
use crate::request::{Output, Request, Values};
use crate::rows::Rows;
use crate::select;
use crate::show::{abridged, quoted};
use crate::source::Source;
use crate::table::{Format, Schema, Table, groups};

/// The rows of one or more files.
struct FileRows {
    rows: Rows,
    /// With a list, the listed name to which each row belongs.
    owner_of: Vec<Option<usize>>,
    may_be_timings: bool,
}

pub fn rows(request: &Request, stdin: &mut dyn Read, notes: &mut Notes) -> Result<Rows, String> {
    let sources = match &request.values {
        Values::Sources(sources) => sources,
        Values::Arguments(words) if words.is_empty() => return Err(NO_NUMBERS.into()),
        Values::Arguments(words) => {
            let mut table = Table::new(Format::Text, Schema::Values, [""]);
            table.columns[0].cells.extend(words);
            return select::rows(&table, "", request, None, notes);
        }
    };
    let Some(source) = &request.list else {
        let read = read_all(sources, request, None, stdin, notes)?.ok_or(NO_NUMBERS)?;
        if read.may_be_timings
            && read.rows.names.is_some()
            && matches!(request.output, Output::Part(_))
        {
            let why =
                "only the names in the input are split, so a new test is in no part; give --list";
            notes.push(format!("note: {why}"));
        }
        return merge_names(read.rows, notes);
    };
    let text = input::read_unicode(&source.read(stdin)?, &source.name())?;
    let list = List::read(&text, source.name(), notes)?;
    match read_all(sources, request, Some(&list.owners), stdin, notes)? {
        Some(FileRows { rows, owner_of, .. }) => list.apply(rows, &owner_of, notes),
        None => list.apply(select::no_rows(request), &[], notes),
    }
}

/// `None` if no file has a row.
fn read_all(
    sources: &[Source],
    request: &Request,
    owners: Option<&Owners>,
    stdin: &mut dyn Read,
    notes: &mut Notes,
) -> Result<Option<FileRows>, String> {
    let mut all: Option<FileRows> = None;
    for source in sources {
        let name = source.name();
        let in_file = |message: String| match sources {
            [_, _, ..] if !message.starts_with(&format!("{name} ")) => format!("{name}: {message}"),
            _ => message,
        };
        let mut own_notes = Notes::new();
        let read = read_one(source.read(stdin)?, &name, request, owners, &mut own_notes);
        notes.extend(own_notes.into_iter().map(in_file));
        match (read.map_err(in_file)?, all.take()) {
            (Some(more), Some(mut earlier)) => {
                earlier.owner_of.extend(more.owner_of);
                earlier.may_be_timings |= more.may_be_timings;
                all = Some(FileRows { rows: earlier.rows.followed_by(more.rows)?, ..earlier });
            }
            (Some(first), None) => all = Some(first),
            (None, earlier) => {
                notes.extend((sources.len() > 1).then(|| format!("{name} has no rows")));
                all = earlier;
            }
        }
    }
    Ok(all)
}

fn read_one(
    bytes: Vec<u8>,
    name: &str,
    request: &Request,
    owners: Option<&Owners>,
    notes: &mut Notes,
) -> Result<Option<FileRows>, String> {
    let columns =
        Vec::from_iter(request.column.as_deref().into_iter().chain(request.other_columns()));
    let options = input::Options {
        encoding: request.encoding,
        hints: Hints {
            has_header: request.has_header,
            separator: request.separator,
            columns: &columns,
        },
        attribute: request.name.as_deref(),
    };
    let Input { mut table, cases } = input::read(bytes, name, &options, notes)?;
    if table.rows() == 0 {
        return Ok(None);
    }

    // A list of single tests needs a JUnit report's cases, and a list of files its totals.
    let mut owner: fn(&Owners, &str) -> Option<usize> = Owners::of;
    if let (Some(owners), Some(cases)) = (owners, cases)
        && owners.count_owners(&cases.columns[0].cells, Owners::of_case)
            > owners.count_owners(&table.columns[0].cells, Owners::of)
    {
        table = cases;
        owner = Owners::of_case;
    }
    let rows = select::rows(&table, name, request, owners, notes)?;
    let owner_of = owners
        .zip(rows.names.as_ref())
        .map(|(owners, names)| names.iter().map(|name| owner(owners, name)).collect());
    Ok(Some(FileRows {
        rows,
        owner_of: owner_of.unwrap_or_default(),
        may_be_timings: select::may_be_timings(&table),
    }))
}

/// Makes one row of a name that is in several files, as a class is whose tests ran on several shards.
fn merge_names(rows: Rows, notes: &mut Notes) -> Result<Rows, String> {
    const MOST_SHOWN: usize = 3;
    let Some(names) = rows.names.as_ref().filter(|_| rows.files.len() > 1) else { return Ok(rows) };
    let mut shared = groups(names.iter());
    shared.retain(|group| rows.places[group[0]].file != rows.places[group[group.len() - 1]].file);
    if shared.is_empty() {
        return Ok(rows);
    }
    let examples = abridged(shared.iter().map(|group| quoted(&names[group[0]])), MOST_SHOWN);
    notes.push(format!("added up the values of each name that is in several files: {examples}"));

    let mut merged = Vec::from_iter((0..rows.len()).map(|row| vec![row]));
    for group in shared {
        group.iter().for_each(|&row| merged[row].clear());
        let first = group[0];
        merged[first] = group;
    }
    merged.retain(|group| !group.is_empty());
    let names = merged.iter().map(|group| &names[group[0]]).collect();
    let places = merged.iter().map(|group| rows.places[group[0]]).collect();
    rows.gather(&merged, names, places)
}

//! The names of `--list`. They decide what is split, and the input only gives them values.

use std::collections::HashSet;

use csv::StringRecord;

use crate::notes::{Notes, note_skipped};
use crate::owners::Owners;
use crate::rows::{Place, Rows};
use crate::show::{abridged, quoted};

pub struct List {
    /// Just as they were given, each once.
    names: StringRecord,
    lines: Vec<u32>,
    file: String,
    pub owners: Owners,
}

impl List {
    pub fn read(text: &str, file: String, notes: &mut Notes) -> Result<Self, String> {
        let mut seen = HashSet::new();
        // Where `cat` has joined several lists, each may have a byte-order mark.
        let lines = text.split('\n').map(|line| line.trim_start_matches('\u{FEFF}'));
        let filled = (1..).zip(lines).filter(|(_, name)| !name.trim().is_empty());
        let (firsts, repeats): (Vec<_>, Vec<_>) = filled.partition(|&(_, name)| seen.insert(name));
        if firsts.is_empty() {
            return Err(format!("the list in {file} has no names"));
        }
        note_skipped(repeats.into_iter(), "which repeats a name of the list", notes);
        let names = firsts.iter().map(|&(_, name)| name).collect();
        let lines = firsts.iter().map(|&(line, _)| line as u32).collect();
        Ok(Self { owners: Owners::new(&names), names, lines, file })
    }

    /// A row for each name. `owner_of` has the index of the name to which each row of `input` belongs.
    pub fn apply(
        self,
        mut input: Rows,
        owner_of: &[Option<usize>],
        notes: &mut Notes,
    ) -> Result<Rows, String> {
        let mut groups = vec![Vec::new(); self.names.len()];
        let mut strays = Vec::new();
        for (row, &owner) in owner_of.iter().enumerate() {
            owner.map_or(&mut strays, |owner| &mut groups[owner]).push(row);
        }
        notes.extend(self.describe_match(&groups, &strays, &input));

        let file = input.files.len() as u32;
        input.files.push(self.file);
        let place = |(group, &line): (&Vec<usize>, _)| {
            group.first().map_or(Place { file, line }, |&row| input.places[row])
        };
        let places = groups.iter().zip(&self.lines).map(place).collect();
        input.gather(&groups, self.names, places)
    }

    fn describe_match(
        &self,
        groups: &[Vec<usize>],
        strays: &[usize],
        input: &Rows,
    ) -> Option<String> {
        const MOST_SHOWN: usize = 3;
        let mut new = Vec::from_iter(0..groups.len());
        new.retain(|&name| groups[name].is_empty());
        let new_names = abridged(new.iter().map(|&name| quoted(&self.names[name])), MOST_SHOWN);
        let stray_names = abridged(strays.iter().map(|&row| quoted(&input.name(row))), MOST_SHOWN);
        let count = |count: usize, examples: &str| match count {
            0 => "0".into(),
            _ => format!("{count} ({examples})"),
        };
        if input.len() == 0 {
            Some("there are no values, so the listed names count equally".into())
        } else if new.len() == groups.len() {
            Some(format!(
                "WARNING: no value matches any listed name, so the names count equally and the parts may \
                 be far from even. The list has {new_names}, and the input has {stray_names}"
            ))
        } else if new.is_empty() && strays.is_empty() {
            None
        } else {
            Some(format!(
                "names without a value, which get the mean: {}; values without a name, which are left out: {}",
                count(new.len(), &new_names),
                count(strays.len(), &stray_names),
            ))
        }
    }
}

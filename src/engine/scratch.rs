//! The caller's scratch, and typed views of it. No other file can touch an entry's fields.
//!
//! An entry holds one wide number and two indices. An algorithm names them for its own purpose by
//! declaring a [`row!`], and then works on a [`Table`] of such rows. A table borrows its entries, so
//! two algorithms cannot use the same memory at once.

use core::marker::PhantomData;
use core::ops::Range;

use crate::bug::{Bug, OrBug};
use crate::heap;
use crate::slices::Checked;
use crate::sort::sort_by;
use crate::target::SMALL_TARGET;

/// One entry of working memory for [`Workspace`](crate::Workspace). Its contents never matter, before
/// or after a call.
///
/// ```
/// use schur_partition::{Scratch, Workspace};
///
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(100, 4)];
/// let workspace = Workspace::new(&mut scratch);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Scratch {
    wide: i128,
    first: usize,
    second: usize,
}

impl Scratch {
    /// An entry to fill an array with.
    pub const EMPTY: Self = Self { wide: 0, first: 0, second: 0 };

    #[inline(always)]
    fn read<R: Row>(&self) -> R {
        R::from_slots((self.wide, self.first, self.second))
    }

    #[inline(always)]
    fn holding<R: Row>(row: R) -> Self {
        let (wide, first, second) = row.to_slots();
        Self { wide, first, second }
    }
}

/// The one order of rows: the wide field descends, then the others ascend. It leaves no ties, so no
/// answer can depend on which sort a target uses.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn precedes(a: &Scratch, b: &Scratch) -> bool {
    let on_a_tie = (a.first < b.first) | (a.first == b.first) & (a.second < b.second);
    (a.wide > b.wide) | (a.wide == b.wide) & on_a_tie
}

/// The reverse order, for queues. They never hold `i128::MIN`, which allows one comparison fewer.
#[inline]
fn follows(a: &Scratch, b: &Scratch) -> bool {
    if SMALL_TARGET {
        return precedes(b, a);
    }
    let indices = |entry: &Scratch| (entry.first as u128) << 64 | entry.second as u128;
    b.wide > a.wide - i128::from(indices(b) < indices(a))
}

pub(crate) type Slots = (i128, usize, usize);

/// A struct that fits in one entry. Declare it with [`row!`].
pub(crate) trait Row: Copy {
    fn to_slots(self) -> Slots;

    fn from_slots(slots: Slots) -> Self;
}

/// Declares a struct of one `i128` and up to two `usize` or `bool` fields, and makes it a [`Row`].
macro_rules! row {
    (
        $(#[$about:meta])* $visibility:vis struct $name:ident {
            $(#[$about_wide:meta])* $wide:ident: i128,
            $($(#[$about_field:meta])* $field:ident: $type:ident,)*
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy)]
        $visibility struct $name {
            $(#[$about_wide])* $visibility $wide: i128,
            $($(#[$about_field])* $visibility $field: $type,)*
        }

        impl $crate::engine::Row for $name {
            #[inline(always)]
            fn to_slots(self) -> $crate::engine::Slots {
                let [first, second, ..] = [$(usize::from(self.$field),)* 0, 0];
                (self.$wide, first, second)
            }

            #[inline(always)]
            fn from_slots(slots: $crate::engine::Slots) -> Self {
                let ($wide, $($field,)* ..) = slots;
                Self { $wide, $($field: $crate::engine::row!(@read $type $field),)* }
            }
        }
    };
    (@read usize $slot:ident) => { $slot };
    (@read bool $slot:ident) => { $slot != 0 };
}
pub(crate) use row;

row! {
    /// A row that is only a sum.
    pub(crate) struct Sum {
        sum: i128,
    }
}

/// Entries that hold rows of one type. A new table holds junk until it is written.
pub(crate) struct Table<'a, R> {
    entries: &'a mut [Scratch],
    row: PhantomData<R>,
}

impl<'a, R: Row> Table<'a, R> {
    #[inline]
    pub(crate) fn new(entries: &'a mut [Scratch]) -> Self {
        Self { entries, row: PhantomData }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn get(&self, index: usize) -> Result<R, Bug> {
        Ok(self.entries.at(index)?.read())
    }

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn set(&mut self, index: usize, row: R) -> Result<(), Bug> {
        *self.entries.at_mut(index)? = Scratch::holding(row);
        Ok(())
    }

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn update(&mut self, index: usize, change: impl FnOnce(&mut R)) -> Result<(), Bug> {
        let mut row = self.get(index)?;
        change(&mut row);
        self.set(index, row)
    }

    #[inline]
    pub(crate) fn update_all(&mut self, mut change: impl FnMut(&mut R)) {
        for entry in self.entries.iter_mut() {
            let mut row = entry.read();
            change(&mut row);
            *entry = Scratch::holding(row);
        }
    }

    /// Writes from the first row on, until the table or `rows` ends.
    #[inline]
    pub(crate) fn fill(&mut self, rows: impl IntoIterator<Item = R>) {
        self.entries.iter_mut().zip(rows).for_each(|(entry, row)| *entry = Scratch::holding(row));
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = R> + ExactSizeIterator + Clone {
        self.entries.iter().map(Scratch::read)
    }

    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn slice(&mut self, rows: Range<usize>) -> Result<Table<'_, R>, Bug> {
        Ok(Table::new(self.entries.get_mut(rows).or_bug()?))
    }

    /// The wide field of each row.
    #[inline]
    pub(crate) fn column(&self) -> Column<'_> {
        Column(self.entries)
    }

    /// The wide field of each row, to change.
    #[inline]
    pub(crate) fn column_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut i128> {
        self.entries.iter_mut().map(|entry| &mut entry.wide)
    }

    /// Sorts by descending wide field, then by the other fields, ascending.
    pub(crate) fn sort(&mut self) -> Result<(), Bug> {
        sort(self.entries)
    }

    pub(crate) fn reverse(&mut self) {
        crate::slices::reverse(self.entries);
    }

    /// Rewrites each row as another kind of row, in place.
    #[inline]
    pub(crate) fn convert<N: Row>(&mut self, mut convert: impl FnMut(R) -> N) -> Table<'_, N> {
        self.entries.iter_mut().for_each(|entry| *entry = Scratch::holding(convert(entry.read())));
        Table::new(self.entries)
    }
}

/// One copy of the sort serves every kind of row.
#[inline(never)]
fn sort(entries: &mut [Scratch]) -> Result<(), Bug> {
    sort_by(entries, precedes)
}

/// The wide field of a table's rows, to read.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a>(&'a [Scratch]);

impl Column<'_> {
    /// The entries from `start` on.
    #[inline]
    pub(crate) fn skip(self, start: usize) -> Self {
        Self(self.0.get(start..).unwrap_or(&[]))
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<i128> {
        self.0.get(index).map(|entry| entry.wide)
    }

    #[inline]
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = i128> + Clone {
        self.0.iter().map(|entry| entry.wide)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn total(self) -> i128 {
        self.iter().sum()
    }

    /// How many entries of a descending column exceed `limit`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn count_above(self, limit: i128) -> usize {
        self.0.partition_point(|entry| entry.wide > limit)
    }
}

/// A priority queue. Its first row is the one that [`Table::sort`] would put first, and a sorted
/// table is already in its order.
pub(crate) struct Queue<'a, R> {
    table: Table<'a, R>,
    len: usize,
}

impl<'a, R: Row> Queue<'a, R> {
    /// The first `len` rows must be in the queue's order. The others are room to grow.
    #[inline]
    pub(crate) fn resume(table: Table<'a, R>, len: usize) -> Self {
        Self { table, len }
    }

    pub(crate) fn of(table: Table<'a, R>) -> Result<Self, Bug> {
        (0..table.len() / 2).rev().try_for_each(|node| sift_down(table.entries, node))?;
        Ok(Self { len: table.len(), table })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<R> {
        self.table.iter().take(self.len).next()
    }

    #[inline]
    pub(crate) fn replace_first(&mut self, row: R) -> Result<(), Bug> {
        self.table.set(0, row)?;
        sift_down(self.table.entries.get_mut(..self.len).or_bug()?, 0)
    }

    pub(crate) fn push(&mut self, row: R) -> Result<(), Bug> {
        self.table.set(self.len, row)?;
        self.len += 1;
        heap::sift_up(self.table.entries, self.len - 1, &mut follows)
    }

    pub(crate) fn pop(&mut self) -> Result<R, Bug> {
        let first = self.table.get(0)?;
        self.len = self.len.checked_sub(1).or_bug()?;
        if self.len > 0 {
            self.replace_first(self.table.get(self.len)?)?;
        }
        Ok(first)
    }
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn sift_down(entries: &mut [Scratch], node: usize) -> Result<(), Bug> {
    heap::sift_down(entries, node, &mut follows)
}

//! The caller's scratch, and typed views of it. No other file can touch an entry's fields.
//!
//! An entry holds one integer of up to 128 bits, its *key*, and two indices. An algorithm names them for its
//! own purpose by declaring a [`row!`], and then works on a [`Table`] of such rows. A table borrows its
//! entries, so two algorithms cannot use the same memory at once.

use core::marker::PhantomData;
use core::ops::Range;

use super::window::Window;
use crate::bug::{Bug, OrBug};
use crate::heap;
use crate::scalar::{Integer, Sealed, Wide};
use crate::slices::Checked;
use crate::sort::sort_by;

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
    /// The key's halves, so that a key of 64 bits touches only one.
    low: u64,
    high: u64,
    indices: [usize; 2],
    _alignment: [i128; 0],
}

impl Scratch {
    /// An entry to fill an array with.
    pub const EMPTY: Self = Self { low: 0, high: 0, indices: [0; 2], _alignment: [] };

    #[inline(always)]
    fn key<K: Integer>(&self) -> K {
        K::unpack(i128::from(self.high) << 64 | i128::from(self.low))
    }

    #[inline(always)]
    fn read<R: Row>(&self) -> R {
        R::assemble(self.key(), self.indices)
    }

    #[inline(always)]
    fn write<R: Row>(&mut self, row: R) {
        let bits = R::Key::pack(row.split(&mut self.indices));
        self.low = bits as u64;
        if size_of::<R::Key>() > size_of::<u64>() {
            self.high = (bits >> 64) as u64;
        }
    }
}

/// The one order of rows: the key descends, then the indices ascend. It leaves no ties between different
/// rows, so no answer can depend on which sort a target uses.
#[cfg_attr(target_os = "none", inline(never))]
fn precedes<K: Integer>(a: &Scratch, b: &Scratch) -> bool {
    let ([a_first, a_second], [b_first, b_second]) = (a.indices, b.indices);
    // Operators that do not branch, because no processor could predict these tests.
    let on_a_tie = (a_first < b_first) | (a_first == b_first) & (a_second < b_second);
    (a.key::<K>() > b.key()) | (a.key::<K>() == b.key()) & on_a_tie
}

/// A struct that fits in one entry. Declare it with [`row!`].
pub(crate) trait Row: Copy {
    type Key: Integer;

    /// Returns the key, and writes as many indices as the row has.
    fn split(self, indices: &mut [usize; 2]) -> Self::Key;

    fn assemble(key: Self::Key, indices: [usize; 2]) -> Self;
}

/// Declares a struct of one integer and up to two `usize` or `bool` fields, and makes it a [`Row`]. It may
/// take a [`Wide`] type as a parameter.
macro_rules! row {
    (
        $(#[$about:meta])* $visibility:vis struct $name:ident $(<$wide:ident>)? {
            $(#[$about_key:meta])* $key:ident: $key_type:ty,
            $($(#[$about_field:meta])* $field:ident: $type:ident,)*
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy)]
        $visibility struct $name $(<$wide>)? {
            $(#[$about_key])* $visibility $key: $key_type,
            $($(#[$about_field])* $visibility $field: $type,)*
        }

        impl $(<$wide: $crate::scalar::Wide>)? $crate::engine::Row for $name $(<$wide>)? {
            type Key = $key_type;

            #[inline(always)]
            fn split(self, indices: &mut [usize; 2]) -> $key_type {
                let [$($field,)* ..] = indices;
                $(*$field = usize::from(self.$field);)*
                self.$key
            }

            #[inline(always)]
            fn assemble($key: $key_type, [$($field,)* ..]: [usize; 2]) -> Self {
                Self { $key, $($field: $crate::engine::row!(@read $type $field),)* }
            }
        }
    };
    (@read usize $index:ident) => { $index };
    (@read bool $index:ident) => { $index != 0 };
}
pub(crate) use row;

/// A bare number is a row too.
impl<K: Integer> Row for K {
    type Key = K;

    #[inline(always)]
    fn split(self, _: &mut [usize; 2]) -> K {
        self
    }

    #[inline(always)]
    fn assemble(key: K, _: [usize; 2]) -> K {
        key
    }
}

impl Row for f32 {
    type Key = u32;

    #[inline(always)]
    fn split(self, _: &mut [usize; 2]) -> u32 {
        self.to_bits()
    }

    #[inline(always)]
    fn assemble(bits: u32, _: [usize; 2]) -> Self {
        Self::from_bits(bits)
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

    /// [`Self::get`] for an index that may lie beyond the end.
    #[inline(always)]
    pub(crate) fn find(&self, index: usize) -> Option<R> {
        self.entries.get(index).map(Scratch::read)
    }

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn set(&mut self, index: usize, row: R) -> Result<(), Bug> {
        self.entries.at_mut(index)?.write(row);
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
        self.convert(|mut row| {
            change(&mut row);
            row
        });
    }

    /// Writes from the first row on, until the table or `rows` ends.
    #[inline]
    pub(crate) fn fill(&mut self, rows: impl IntoIterator<Item = R>) {
        self.entries.iter_mut().zip(rows).for_each(|(entry, row)| entry.write(row));
    }

    /// Skipping rows takes as long as reading them.
    #[inline]
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = R> + ExactSizeIterator + Clone {
        self.entries.iter().map(Scratch::read)
    }

    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn slice(&mut self, rows: Range<usize>) -> Result<Table<'_, R>, Bug> {
        Ok(Table::new(self.entries.get_mut(rows).or_bug()?))
    }

    /// The first `len` entries, for rows of another kind. They hold junk.
    #[inline]
    pub(crate) fn reuse<N: Row>(self, len: usize) -> Result<Table<'a, N>, Bug> {
        Ok(Table::new(self.entries.get_mut(..len).or_bug()?))
    }

    /// The same entries as rows of another kind, for a table whose rows change kind one by one.
    #[inline]
    pub(crate) fn view<N: Row>(&mut self) -> Table<'_, N> {
        Table::new(self.entries)
    }

    /// The key of each row.
    #[inline]
    pub(crate) fn column(&self) -> Column<'_, R::Key> {
        Column { entries: self.entries, key: PhantomData }
    }

    #[inline]
    pub(crate) fn into_column(self) -> Column<'a, R::Key> {
        Column { entries: self.entries, key: PhantomData }
    }

    /// Sorts by descending key, then by the other fields, ascending.
    pub(crate) fn sort(&mut self) -> Result<(), Bug> {
        sort::<R::Key>(self.entries)
    }

    pub(crate) fn reverse(&mut self) {
        crate::slices::reverse(self.entries);
    }

    /// Rewrites each row as another kind of row, in place.
    #[inline]
    pub(crate) fn convert<N: Row>(&mut self, mut convert: impl FnMut(R) -> N) -> Table<'_, N> {
        self.entries.iter_mut().for_each(|entry| entry.write(convert(entry.read())));
        Table::new(self.entries)
    }
}

/// One copy of the sort serves every kind of row.
#[inline(never)]
fn sort<K: Integer>(entries: &mut [Scratch]) -> Result<(), Bug> {
    sort_by(entries, precedes::<K>)
}

/// The keys of a table's rows, to read.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a, W> {
    entries: &'a [Scratch],
    key: PhantomData<W>,
}

impl<W: Wide> Column<'_, W> {
    /// The keys from `start` on.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn skip(self, start: usize) -> Self {
        Self { entries: self.entries.get(start..).unwrap_or(&[]), ..self }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.entries.len()
    }

    /// The key at `index`, or zero beyond the end.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn get(self, index: usize) -> W {
        self.entries.get(index).map_or(W::ZERO, Scratch::key)
    }

    /// The last key, or zero if there is none.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn last(self) -> W {
        self.get(self.len().wrapping_sub(1))
    }

    #[inline]
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = W> + Clone {
        self.entries.iter().map(Scratch::key)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn total(self) -> W {
        self.iter().sum()
    }

    /// From the least key to the greatest.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn extremes(self) -> Window<W> {
        Window::around(self.iter())
    }

    /// How many keys of a descending column exceed `limit`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn count_above(self, limit: W) -> usize {
        self.entries.partition_point(|entry| entry.key::<W>() > limit)
    }
}

/// Indices at two to an entry, for a list that needs no key. They are junk until they are written.
pub(crate) struct Indices<'a>(&'a mut [Scratch]);

impl<'a> Indices<'a> {
    /// Room for twice as many as the table has rows.
    #[inline]
    pub(crate) fn new(table: Table<'a, usize>) -> Self {
        Self(table.entries)
    }

    #[inline]
    pub(crate) fn get(&self, position: usize) -> Result<usize, Bug> {
        self.0.at(position / 2)?.indices.at(position % 2).copied()
    }

    #[inline]
    pub(crate) fn set(&mut self, position: usize, index: usize) -> Result<(), Bug> {
        *self.0.at_mut(position / 2)?.indices.at_mut(position % 2)? = index;
        Ok(())
    }
}

/// A priority queue in the first rows of a table. Its first row is the one that [`Table::sort`] would put first.
pub(crate) struct Queue<'a, R> {
    table: Table<'a, R>,
    len: usize,
}

impl<'a, R: Row> Queue<'a, R> {
    /// A queue of all the table's rows.
    pub(crate) fn of(table: Table<'a, R>) -> Result<Self, Bug> {
        (0..table.len() / 2).rev().try_for_each(|node| sift_down::<R::Key>(table.entries, node))?;
        Ok(Self::resume(table))
    }

    /// [`Self::of`] for rows that are sorted, or were a queue before.
    #[inline]
    pub(crate) fn resume(table: Table<'a, R>) -> Self {
        Self { len: table.len(), table }
    }

    #[inline]
    pub(crate) fn empty(table: Table<'a, R>) -> Self {
        Self { table, len: 0 }
    }

    /// The row at a node of the heap. Node 0 is the first row, and the next few follow it roughly in order.
    #[inline]
    pub(crate) fn get(&self, node: usize) -> Option<R> {
        self.table.find(node).filter(|_| node < self.len)
    }

    /// Replaces the row at a node. The new one can only sink from there.
    #[inline]
    pub(crate) fn demote(&mut self, node: usize, row: R) -> Result<(), Bug> {
        self.table.set(node, row)?;
        sift_down::<R::Key>(self.table.slice(0..self.len)?.entries, node)
    }

    #[inline]
    pub(crate) fn push(&mut self, row: R) -> Result<(), Bug> {
        self.table.set(self.len, row)?;
        self.len += 1;
        let heap = self.table.slice(0..self.len)?.entries;
        heap::sift_up_last(heap, &mut |a, b| precedes::<R::Key>(b, a))
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Result<R, Bug> {
        let first = self.get(0).or_bug()?;
        self.remove_first()?;
        Ok(first)
    }

    #[inline]
    pub(crate) fn remove_first(&mut self) -> Result<(), Bug> {
        remove_first::<R::Key>(self.table.slice(0..self.len)?.entries)?;
        self.len -= 1;
        Ok(())
    }

    /// Writes a row of any kind where the queue has just shrunk.
    #[inline]
    pub(crate) fn leave_behind<N: Row>(&mut self, row: N) -> Result<(), Bug> {
        self.table.view().set(self.len, row)
    }
}

#[cfg_attr(target_os = "none", inline(never))]
fn remove_first<K: Integer>(entries: &mut [Scratch]) -> Result<(), Bug> {
    let (last, others) = entries.split_last_mut().or_bug()?;
    let Some(first) = others.first_mut() else { return Ok(()) };
    core::mem::swap(first, last);
    sift_down::<K>(others, 0)
}

#[cfg_attr(target_os = "none", inline(never))]
fn sift_down<K: Integer>(entries: &mut [Scratch], node: usize) -> Result<(), Bug> {
    heap::sift_down(entries, node, &mut |a, b| precedes::<K>(b, a))
}

//! The options of `schur_assign_with_rules_*`, as C writes them.

use core::mem::MaybeUninit;

use schur_partition::Rule;

use crate::assign::SchurStart;
use crate::buffer::{checked, input};
use crate::objective::SchurObjective;
use crate::status::SchurStatus;

/// An array of the type of the sums. Set the member of that type: `i64` for the functions that end
/// in i32 or i64, `u64` for u32 or u64, and `f64` for f32 or f64.
#[derive(Clone, Copy)]
#[repr(C)]
pub union SchurAmounts {
    i64: *const i64,
    u64: *const u64,
    f64: *const f64,
}

impl SchurAmounts {
    pub(crate) fn of<S>(self) -> *const S {
        // SAFETY: every member is a plain pointer.
        unsafe { self.u64 }.cast()
    }
}

/// What a SchurRule asks for.
#[derive(Clone, Copy)]
#[repr(i32)]
#[expect(dead_code, reason = "C makes the values")]
pub enum SchurRuleKind {
    /// The `items` share a part. Each still counts toward its size.
    Together = 1,
    /// No two of the `items` share a part.
    Apart = 2,
    /// The `item` goes to one of the `parts`. One part pins it.
    Only = 3,
    /// The `amounts` in part j add up to at most `caps[j]`.
    Capped = 4,
    /// The `amounts` are a further quantity, to even out along with the values.
    AlsoEven = 5,
}

/// A condition on an assignment. An item is the index of a value. Set the members that the kind names,
/// and leave the others zero. A bad kind, pointer or index here is SCHUR_STATUS_INVALID_RULE.
#[repr(C)]
pub struct SchurRule {
    /// Which members count.
    pub kind: MaybeUninit<SchurRuleKind>,
    /// `items[item_count]`.
    pub items: *const usize,
    /// The length of `items`.
    pub item_count: usize,
    /// One item.
    pub item: usize,
    /// `parts[part_count]`.
    pub parts: *const usize,
    /// The length of `parts`.
    pub part_count: usize,
    /// `amounts[n]`, each at least 0.
    pub amounts: SchurAmounts,
    /// `caps[p]`.
    pub caps: SchurAmounts,
}

impl SchurRule {
    /// The rule for `n` values and `p` parts, unless its kind is unknown or a pointer is bad. The
    /// pointers that the kind names must obey the header's rules.
    pub(crate) unsafe fn read<'a, S>(&self, n: usize, p: usize) -> Option<Rule<'a, S>> {
        use SchurRuleKind::*;
        // SAFETY: the kind is an `i32`, whose variants have no gap. The caller vouches for the memory.
        unsafe {
            let is_listed =
                (Together as i32..=AlsoEven as i32).contains(&*self.kind.as_ptr().cast());
            let items = || input(self.items, self.item_count).ok();
            let amounts = || input(self.amounts.of(), n).ok();
            Some(match is_listed.then(|| self.kind.assume_init())? {
                Together => Rule::Together(items()?),
                Apart => Rule::Apart(items()?),
                Only => {
                    Rule::Only { item: self.item, parts: input(self.parts, self.part_count).ok()? }
                }
                Capped => {
                    Rule::Capped { amounts: amounts()?, caps: input(self.caps.of(), p).ok()? }
                }
                AlsoEven => Rule::AlsoEven(amounts()?),
            })
        }
    }
}

/// What `schur_assign_with_rules_*` should heed. Start from all zeros, which means no option, and set
/// `size`. Later releases may add members at the end.
///
///     SchurOptions options = {.size = sizeof options, .speeds.i64 = speeds};
#[repr(C)]
pub struct SchurOptions {
    /// `sizeof(SchurOptions)`.
    pub size: usize,
    /// Part j gets at least `lower[j]` values. Both bounds may be null, for parts of any size.
    pub lower: *const usize,
    /// Part j gets at most `upper[j]` values.
    pub upper: *const usize,
    /// `loads[p]`, or null: what each part already holds.
    pub loads: SchurAmounts,
    /// `speeds[p]`, or null. Part j should carry in proportion to `speeds[j]`, which is above 0.
    pub speeds: SchurAmounts,
    /// `rules[rule_count]`. They may overlap.
    pub rules: *const SchurRule,
    /// The length of `rules`.
    pub rule_count: usize,
    /// An assignment to stay close to, or null.
    pub start: *const SchurStart,
    /// Whether to spend the budget on `objective` and on a proof, instead of answering quickly.
    pub optimizing: bool,
    /// With speeds or SCHUR_RULE_KIND_ALSO_EVEN, only the largest or the smallest sum will do. Each sum
    /// then counts relative to the part's fair share.
    pub objective: MaybeUninit<SchurObjective>,
    /// The objective's parameter, if it has one.
    pub parameter: f64,
}

impl SchurOptions {
    /// The pointer must be null, or valid for as many bytes as its `size` says.
    pub(crate) unsafe fn read<'a>(options: *const Self) -> Result<&'a Self, SchurStatus> {
        let start = checked(options, 1)?;
        // SAFETY: `size` is the first member, and the caller vouches for that many bytes.
        unsafe {
            let bytes = input(options.cast::<u8>(), start.cast().read())?;
            // A later header's struct will do, unless it sets an option that this release would ignore.
            match bytes.get(size_of::<Self>()..) {
                Some(unknown) if unknown.iter().all(|&byte| byte == 0) => Ok(start.as_ref()),
                _ => Err(SchurStatus::InvalidOptions),
            }
        }
    }
}

//! The options of an assignment, as C writes them.

use core::ffi::c_void;
use core::mem::{MaybeUninit, offset_of};
use core::panic::RefUnwindSafe;
use core::sync::atomic::{AtomicPtr, Ordering};

use schur_partition::{Error, Rule};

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

    fn is_set(self) -> bool {
        !self.of::<u64>().is_null()
    }
}

/// What a SchurRule asks for.
#[derive(Clone, Copy)]
#[repr(i32)]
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
    // 6 stays unknown: programs for earlier releases pass it to see a rule refused.
    /// Each zone gets as nearly the same number of the `items` as can be: two counts differ by at most one.
    Spread = 7,
}

/// A condition on an assignment. An item is the index of a value. Set the members that the kind names,
/// and leave the others zero. Anything else, or a bad pointer or index, is SCHUR_STATUS_INVALID_RULE.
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
    /// C may pass any number, and a Rust enum must never hold one that it does not list.
    pub(crate) fn kind(&self) -> Option<SchurRuleKind> {
        use SchurRuleKind::*;
        // SAFETY: the kind is an `i32`, which the header tells the caller to set.
        let number: i32 = unsafe { *self.kind.as_ptr().cast() };
        [Together, Apart, Only, Capped, AlsoEven, Spread]
            .into_iter()
            .find(|&kind| kind as i32 == number)
    }

    /// Whether a member is set that the kind does not name.
    fn has_stray_member(&self, kind: SchurRuleKind) -> bool {
        use SchurRuleKind::*;
        let has_items = !self.items.is_null() || self.item_count != 0;
        let has_parts = self.item != 0 || !self.parts.is_null() || self.part_count != 0;
        has_items && !matches!(kind, Together | Apart | Spread)
            || has_parts && !matches!(kind, Only)
            || self.amounts.is_set() && !matches!(kind, Capped | AlsoEven)
            || self.caps.is_set() && !matches!(kind, Capped)
    }

    /// The rule for `n` values and `p` parts, unless it is malformed. The pointers that the kind names
    /// must obey the header's rules.
    pub(crate) unsafe fn read<'a, S>(&self, n: usize, p: usize) -> Option<Rule<'a, S>> {
        use SchurRuleKind::*;
        // SAFETY: the caller vouches for the memory.
        unsafe {
            let items = || input(self.items, self.item_count).ok();
            let amounts = || input(self.amounts.of(), n).ok();
            Some(match self.kind().filter(|&kind| !self.has_stray_member(kind))? {
                Together => Rule::Together(items()?),
                Apart => Rule::Apart(items()?),
                Only => {
                    Rule::Only { item: self.item, parts: input(self.parts, self.part_count).ok()? }
                }
                Capped => {
                    Rule::Capped { amounts: amounts()?, caps: input(self.caps.of(), p).ok()? }
                }
                AlsoEven => Rule::AlsoEven(amounts()?),
                Spread => Rule::Spread(items()?),
            })
        }
    }
}

/// What an assignment should heed. Start from all zeros, which means no option, and set `size`. Later
/// releases may add members at the end.
///
///     SchurOptions options;
///     memset(&options, 0, sizeof options);
///     options.size = sizeof options;
#[repr(C)]
pub struct SchurOptions {
    /// `sizeof(SchurOptions)`.
    pub size: usize,
    /// Part j gets at least `lower[j]` values. Set both bounds, or neither for parts of any size.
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
    /// The argument of `should_stop`. Without that it must be null.
    pub stop_context: *mut c_void,
    /// Null, or a function that is asked about every 100,000 steps, on the calling thread. Once it says
    /// true, the call ends as if the budget had run out. Asking changes no answer. It must return, not
    /// throw or jump, and must leave the call's arguments alone.
    pub should_stop: Option<unsafe extern "C" fn(context: *mut c_void) -> bool>,
    /// `zones[p]`, or null. Part j lies in zone `zones[j]`, a number below p: a rack, say. Without this, each
    /// part is a zone of its own. Only SCHUR_RULE_KIND_SPREAD heeds zones, and only those that have a part.
    pub zones: *const usize,
    // On 32-bit ARM and RISC-V, four bytes of padding follow. A further member must not lie in them.
}

/// The size of the struct in the first header that had it.
const FIRST_SIZE: usize = offset_of!(SchurOptions, stop_context);

impl SchurOptions {
    /// The pointer must be null, or valid for as many bytes as its `size` says.
    pub(crate) unsafe fn read(options: *const Self) -> Result<Self, SchurStatus> {
        let start = checked(options, 1)?.cast::<u8>();
        // SAFETY: `size` is the first member, and the caller vouches for that many bytes. Zero bytes are
        // a value of every member.
        let options = unsafe {
            let size: usize = start.cast().read();
            checked(start.as_ptr(), size)?;
            let known = size.min(size_of::<Self>());
            // A later header's struct will do, unless it sets an option that this release would ignore.
            let unknown = input(start.add(known).as_ptr(), size - known)?;
            if size < FIRST_SIZE || unknown.iter().any(|&byte| byte != 0) {
                return Err(SchurStatus::InvalidOptions);
            }
            // An earlier header's struct lacks the last members, which then stay zero.
            let mut options = MaybeUninit::<Self>::zeroed();
            options.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(start.as_ptr(), known);
            options.assume_init()
        };
        if options.should_stop.is_none() && !options.stop_context.is_null() {
            return Err(SchurStatus::InvalidOptions);
        }
        Ok(options)
    }

    /// [`Self::read`] for the functions that run the solver without rules. A null pointer sets no option.
    pub(crate) unsafe fn read_without_rules(options: *const Self) -> Result<Self, SchurStatus> {
        // SAFETY: the caller vouches for the memory, and zero bytes are a value of every member.
        let options =
            unsafe { if options.is_null() { core::mem::zeroed() } else { Self::read(options)? } };
        if options.rule_count != 0 || options.speeds.is_set() || !options.zones.is_null() {
            return Err(SchurStatus::UnsupportedRules);
        }
        Ok(options)
    }

    /// The objective and its parameter, if there is one to optimize.
    pub(crate) fn goal(&self) -> Result<Option<(SchurObjective, f64)>, Error> {
        // SAFETY: the header tells the caller to set every member.
        let goal = || Ok((unsafe { SchurObjective::checked(self.objective) }?, self.parameter));
        self.optimizing.then(goal).transpose()
    }

    /// The callback as a closure. It must be safe to call with its context.
    pub(crate) unsafe fn stop_condition(&self) -> impl Fn() -> bool + Sync + RefUnwindSafe + use<> {
        // Only this thread reads the pointer. It is atomic because the closure has to be `Sync`.
        let context = AtomicPtr::new(self.stop_context);
        let callback = self.should_stop;
        move || {
            // SAFETY: the caller vouches for the callback.
            callback.is_some_and(|callback| unsafe { callback(context.load(Ordering::Relaxed)) })
        }
    }
}

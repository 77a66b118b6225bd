// schur-partition: the most unequal, or the most equal, way to split numbers into parts of bounded
// size. SPDX-License-Identifier: MIT OR Apache-2.0
//
// The functions, in the order of this file:
//
//     equal sums, as labels      schur_assign, schur_assign_optimizing, schur_assign_with_options
//     the fewest parts           schur_assign_fewest
//     with rules and speeds      schur_assign_with_rules
//     unequal sums, as labels    schur_maximize_labels
//     one objective, as labels   schur_search_maximize, schur_search_minimize
//     ranges of the values       schur_maximize, schur_balance, schur_balance_in_order,
//                                schur_balance_in_order_by_speed, schur_part_sums,
//                                schur_select_blocks
//     shares of an amount        schur_share_evenly, schur_share_by_weight,
//                                schur_share_by_largest_remainder
//     which is more unequal      schur_majorization_compare
//
// Each of them comes for six types of value. Sums of 32-bit values are 64 bits wide:
//
//     suffix   i32      u32       i64      u64       f32     f64
//     value    int32_t  uint32_t  int64_t  uint64_t  float   double
//     sum      int64_t  uint64_t  int64_t  uint64_t  double  double
//
// Rules for every function:
//
// - Sizes. There are n values and p parts. A comment's `name[n]` is an array of at least n
//   elements, aligned for their type. `values` and `labels` have n elements. `lower`, `upper`,
//   `loads`, `speeds`, `zones`, `weights`, `shares`, `parts`, `sums` and `floor_sums` have p.
// - Null. A null pointer is SCHUR_STATUS_NULL_POINTER, unless its length is 0 or the function's
//   comment allows it. `options`, `outcome`, `order` and `parts_used` point to one element.
//   `error` may always be null; if it is not, every call fills it in.
// - Aliasing. An array that is not const must not overlap any other argument. Const arrays may
//   overlap each other: pass one array as both `lower` and `upper` for exact sizes.
// - Outputs and scratch need not be initialized. After an error `values` and `labels` are as they
//   were, and the other outputs hold nothing of meaning.
// - Floats. The default floating-point environment is required: round to nearest, no traps, and no
//   flushing of subnormal numbers to zero. Linking a program with -ffast-math may turn flushing on,
//   and a function that reorders `values` can then overwrite the subnormal ones.
// - Nothing allocates or keeps a pointer. Calls on separate buffers may run at the same time.

#ifndef SCHUR_H
#define SCHUR_H

// To change this file, edit the Rust source or cbindgen.toml, and run `make header`.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SCHUR_VERSION "0.1.0"
#define SCHUR_VERSION_MAJOR 0
#define SCHUR_VERSION_MINOR 1
#define SCHUR_VERSION_PATCH 0

// In a SchurError: there is no such index.
#define SCHUR_NO_INDEX SIZE_MAX

// In a SchurStart: the value is in no part yet.
#define SCHUR_NO_LABEL SIZE_MAX

// The solvers use their scratch in entries of this many bytes.
#if defined(__arm__)
#define SCHUR_SCRATCH_ENTRY_BYTES 24
#else
#define SCHUR_SCRATCH_ENTRY_BYTES 32
#endif

// schur_scratch_bytes(n, p) as a constant expression, for a static buffer:
//
//     static unsigned char scratch[SCHUR_SCRATCH_BYTES(100, 4)];
//
// Like the function it stops at SIZE_MAX, and no array of that size compiles. A pair of values takes
// as much as a part.
#define SCHUR_SCRATCH_BYTES(n, p) \
  SCHUR_ADD_PRODUCT_(SCHUR_ADD_((size_t)(n) / 2, (size_t)(p)), \
                     5 * SCHUR_SCRATCH_ENTRY_BYTES + 2 * sizeof(size_t), \
                     (size_t)(n) % 2 * (2 * SCHUR_SCRATCH_ENTRY_BYTES + sizeof(size_t)) + 15)

// For the macros above: a + b, and count * size + rest, each at most SIZE_MAX.
#define SCHUR_ADD_(a, b) ((a) > SIZE_MAX - (b) ? SIZE_MAX : (a) + (b))
#define SCHUR_ADD_PRODUCT_(count, size, rest) \
  ((count) > (SIZE_MAX - (rest)) / (size) ? SIZE_MAX : (count) * (size) + (rest))

// A `budget` that suits a desktop processor; firmware will want far less. A budget counts steps of
// work, not time, so it gives the same answer everywhere. docs/performance.md has the times.
#define SCHUR_DEFAULT_BUDGET 200000000

// What a function returns. Later releases may add codes; these keep their numbers.
enum SchurStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Success.
  SCHUR_STATUS_OK = 0,
  // A pointer is null, and its length is not 0.
  SCHUR_STATUS_NULL_POINTER = 1,
  // A pointer is misaligned, or its length is more than memory can hold.
  SCHUR_STATUS_BAD_BUFFER = 2,
  // The scratch is too small.
  SCHUR_STATUS_BUFFER_TOO_SMALL = 3,
  // With mixed signs and unequal sizes, the most unequal partition depends on the objective.
  SCHUR_STATUS_MIXED_SIGNS = 4,
  // No sizes within the bounds are more unequal than all others.
  SCHUR_STATUS_NO_MAJORIZING_SHAPE = 5,
  // A value, bound or weight is NaN.
  SCHUR_STATUS_NOT_A_NUMBER = 6,
  // A value, bound or weight is infinite where it must be finite.
  SCHUR_STATUS_INFINITE = 7,
  // The total is NaN or infinite.
  SCHUR_STATUS_TOTAL_NOT_FINITE = 8,
  // A result does not fit its type.
  SCHUR_STATUS_OVERFLOW = 9,
  // A lower bound exceeds its upper bound.
  SCHUR_STATUS_INVERTED_BOUNDS = 10,
  // The lower bounds add up to more than there is to hand out.
  SCHUR_STATUS_LOWER_BOUNDS_EXCEED_TOTAL = 11,
  // The upper bounds add up to less than there is to hand out.
  SCHUR_STATUS_UPPER_BOUNDS_BELOW_TOTAL = 12,
  // A cut lies beyond the end or before the previous cut.
  SCHUR_STATUS_INVALID_CUT = 13,
  // A weight is negative.
  SCHUR_STATUS_NEGATIVE_WEIGHT = 14,
  // An internal invariant broke. This is a bug in the library.
  SCHUR_STATUS_INTERNAL = 15,
  // A value is negative.
  SCHUR_STATUS_NEGATIVE_VALUE = 16,
  // Meeting the bounds takes more moves than are allowed.
  SCHUR_STATUS_TOO_FEW_MOVES = 17,
  // A part is not a range of the values.
  SCHUR_STATUS_INVALID_PART = 18,
  // A sum lies outside the domain of the objective.
  SCHUR_STATUS_OUT_OF_DOMAIN = 19,
  // The objective needs at least one part.
  SCHUR_STATUS_EMPTY = 20,
  // The objective is unknown, or its parameter is out of range.
  SCHUR_STATUS_INVALID_PARAMETER = 21,
  // There are more starting labels than values.
  SCHUR_STATUS_TOO_MANY_LABELS = 22,
  // A speed is not finite and above 0.
  SCHUR_STATUS_INVALID_SPEED = 23,
  // A rule is malformed, or the library is too old for its kind.
  SCHUR_STATUS_INVALID_RULE = 24,
  // The rules cannot be met.
  SCHUR_STATUS_INFEASIBLE = 25,
  // No assignment was found in the budget.
  SCHUR_STATUS_NO_ASSIGNMENT_FOUND = 26,
  // The objective does not suit the options.
  SCHUR_STATUS_UNSUPPORTED_OBJECTIVE = 27,
  // The library is too old for an option that is set, or the options are malformed.
  SCHUR_STATUS_INVALID_OPTIONS = 28,
  // A value is above the limit.
  SCHUR_STATUS_ABOVE_LIMIT = 29,
  // The limit is NaN.
  SCHUR_STATUS_INVALID_LIMIT = 30,
  // There are too few parts for the limit.
  SCHUR_STATUS_TOO_FEW_PARTS = 31,
  // The fewest parts need the same bounds for all.
  SCHUR_STATUS_UNLIKE_BOUNDS = 32,
  // The fewest parts take no lower bound above 1.
  SCHUR_STATUS_LEAST_SIZE_ABOVE_ONE = 33,
  // The fewest parts take no loads.
  SCHUR_STATUS_UNSUPPORTED_LOADS = 34,
  // The fewest parts take no start.
  SCHUR_STATUS_UNSUPPORTED_START = 35,
  // This function takes no rules, speeds or zones.
  SCHUR_STATUS_UNSUPPORTED_RULES = 36,
  // A zone is not below the number of parts.
  SCHUR_STATUS_INVALID_ZONE = 37,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum SchurStatus SchurStatus;
#else
typedef int32_t SchurStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A score of the part sums. Those marked concave fall as the sums grow apart, and the rest rise.
// An objective that names no `parameter` ignores it.
enum SchurObjective
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The largest sum.
  SCHUR_OBJECTIVE_LARGEST = 0,
  // The smallest sum. Concave.
  SCHUR_OBJECTIVE_SMALLEST = 1,
  // The largest sum less the smallest.
  SCHUR_OBJECTIVE_RANGE = 2,
  // The total of the `parameter` largest sums: a whole number, at most p.
  SCHUR_OBJECTIVE_TOP_SUM = 3,
  // The sum of the squares.
  SCHUR_OBJECTIVE_SUM_OF_SQUARES = 4,
  // The variance.
  SCHUR_OBJECTIVE_VARIANCE = 5,
  // The norm with the exponent `parameter`, from 1 to infinity.
  SCHUR_OBJECTIVE_P_NORM = 6,
  // The logarithm of the sum of the exponentials: a smooth maximum.
  SCHUR_OBJECTIVE_LOG_SUM_EXP = 7,
  // The Gini coefficient, of sums of at least 0.
  SCHUR_OBJECTIVE_GINI = 8,
  // The Herfindahl index, of sums of at least 0.
  SCHUR_OBJECTIVE_HERFINDAHL = 9,
  // The Theil index, of sums of at least 0.
  SCHUR_OBJECTIVE_THEIL = 10,
  // The Atkinson index with the aversion `parameter`, of sums of at least 0.
  SCHUR_OBJECTIVE_ATKINSON = 11,
  // Shannon's entropy of the shares, of sums of at least 0. Concave.
  SCHUR_OBJECTIVE_ENTROPY = 12,
  // Jain's fairness index, of sums of at least 0. Concave.
  SCHUR_OBJECTIVE_JAIN = 13,
  // The chance that some part works, if each value is the logarithm of an item's chance.
  SCHUR_OBJECTIVE_RELIABILITY = 14,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum SchurObjective SchurObjective;
#else
typedef int32_t SchurObjective;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a SchurRule asks for.
enum SchurRuleKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The `items` share a part. Each still counts toward its size.
  SCHUR_RULE_KIND_TOGETHER = 1,
  // No two of the `items` share a part.
  SCHUR_RULE_KIND_APART = 2,
  // The `item` goes to one of the `parts`. One part pins it.
  SCHUR_RULE_KIND_ONLY = 3,
  // The `amounts` in part j add up to at most `caps[j]`.
  SCHUR_RULE_KIND_CAPPED = 4,
  // The `amounts` are a further quantity, to even out along with the values.
  SCHUR_RULE_KIND_ALSO_EVEN = 5,
  // Each zone gets as nearly the same number of the `items` as can be: two counts differ by at most one.
  SCHUR_RULE_KIND_SPREAD = 7,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum SchurRuleKind SchurRuleKind;
#else
typedef int32_t SchurRuleKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// How two vectors compare by majorization.
enum SchurOrder
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // `b` strictly majorizes `a`.
  SCHUR_ORDER_LESS = -1,
  // One is a permutation of the other.
  SCHUR_ORDER_EQUAL = 0,
  // `a` strictly majorizes `b`.
  SCHUR_ORDER_GREATER = 1,
  // Neither majorizes the other, which includes different totals.
  SCHUR_ORDER_INCOMPARABLE = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum SchurOrder SchurOrder;
#else
typedef int32_t SchurOrder;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Where the values are before a rebalancing.
typedef struct SchurStart {
  // Value i is in part `labels[i]`. A label of p or more, such as SCHUR_NO_LABEL, leaves the value
  // free to go anywhere. This may be the same array that the function writes its labels to.
  const size_t *labels;
  // The number of labels, at most n. The values after them are free to go anywhere.
  size_t label_count;
  // At most this many values leave their parts.
  size_t max_moves;
} SchurStart;

// How good a partition is. It obeys the bounds in any case.
typedef struct SchurOutcome {
  // The steps taken, at most the budget.
  uint64_t steps;
  // No partition is better by the objective that was given. Without an objective, none is better
  // by any: the sums meet the floor or, with two parts, no split has a smaller gap. With a
  // `start`, only partitions within its limit on moves count. For the fewest parts, no fewer
  // will do. One that is not proven may still be the best.
  bool proven;
  // The solver stopped early. A larger budget may give a better partition, or a proof.
  bool budget_ran_out;
} SchurOutcome;

// Where the input was wrong.
typedef struct SchurError {
  // The value, load, amount, cap, bound, weight, speed, cut, rule or part that the status speaks of,
  // or SCHUR_NO_INDEX. Values are checked before loads. For SCHUR_STATUS_MIXED_SIGNS it is a negative
  // value. For SCHUR_STATUS_INFEASIBLE it is a rule that is to blame, if one is.
  size_t index;
  // For SCHUR_STATUS_MIXED_SIGNS, a positive value. For a bad amount or cap, the rule that it
  // belongs to. Otherwise SCHUR_NO_INDEX.
  size_t other_index;
  // For SCHUR_STATUS_TOO_FEW_MOVES, the fewest moves that would do. Otherwise 0.
  size_t moves_needed;
} SchurError;

// An array of the type of the sums. Set the member of that type: `i64` for the functions that end
// in i32 or i64, `u64` for u32 or u64, and `f64` for f32 or f64.
typedef union SchurAmounts {
  const int64_t *i64;
  const uint64_t *u64;
  const double *f64;
} SchurAmounts;

// A condition on an assignment. An item is the index of a value. Set the members that the kind names,
// and leave the others zero. Anything else, or a bad pointer or index, is SCHUR_STATUS_INVALID_RULE.
typedef struct SchurRule {
  // Which members count.
  SchurRuleKind kind;
  // `items[item_count]`.
  const size_t *items;
  // The length of `items`.
  size_t item_count;
  // One item.
  size_t item;
  // `parts[part_count]`.
  const size_t *parts;
  // The length of `parts`.
  size_t part_count;
  // `amounts[n]`, each at least 0.
  union SchurAmounts amounts;
  // `caps[p]`.
  union SchurAmounts caps;
} SchurRule;

// What an assignment should heed. Start from all zeros, which means no option, and set `size`. Later
// releases may add members at the end.
//
//     SchurOptions options;
//     memset(&options, 0, sizeof options);
//     options.size = sizeof options;
typedef struct SchurOptions {
  // `sizeof(SchurOptions)`.
  size_t size;
  // Part j gets at least `lower[j]` values. Set both bounds, or neither for parts of any size.
  const size_t *lower;
  // Part j gets at most `upper[j]` values.
  const size_t *upper;
  // `loads[p]`, or null: what each part already holds.
  union SchurAmounts loads;
  // `speeds[p]`, or null. Part j should carry in proportion to `speeds[j]`, which is above 0.
  union SchurAmounts speeds;
  // `rules[rule_count]`. They may overlap.
  const struct SchurRule *rules;
  // The length of `rules`.
  size_t rule_count;
  // An assignment to stay close to, or null.
  const struct SchurStart *start;
  // Whether to spend the budget on `objective` and on a proof, instead of answering quickly.
  bool optimizing;
  // With speeds or SCHUR_RULE_KIND_ALSO_EVEN, only the largest or the smallest sum will do. Each sum
  // then counts relative to the part's fair share.
  SchurObjective objective;
  // The objective's parameter, if it has one.
  double parameter;
  // The argument of `should_stop`. Without that it must be null.
  void *stop_context;
  // Null, or a function that is asked about every 100,000 steps, on the calling thread. Once it says
  // true, the call ends as if the budget had run out. Asking changes no answer. It must return, not
  // throw or jump, and must leave the call's arguments alone.
  bool (*should_stop)(void *context);
  // `zones[p]`, or null. Part j lies in zone `zones[j]`, a number below p: a rack, say. Without this, each
  // part is a zone of its own. Only SCHUR_RULE_KIND_SPREAD heeds zones, and only those that have a part.
  const size_t *zones;
} SchurOptions;

// One part of a partition: the values from index `start` up to, but without, index `end`.
typedef struct SchurPart {
  // The index of its first value.
  size_t start;
  // The index after its last value.
  size_t end;
} SchurPart;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The text of a status code, for any number. It is a static string: do not free it.
const char *schur_status_text(int32_t status);

// Assigns values of any sign to parts, with sums as equal as it can make them quickly.
//
// Value i goes to part `labels[i]`. Part j gets from `lower[j]` to `upper[j]` values, and has
// the sum `sums[j]`. `scratch_bytes` is at least `schur_scratch_bytes(n, p)`.
//
// These may be null:
// - `lower` and `upper` together, for parts of any size.
// - `loads`: what each part already holds. It counts in the sums, not in the sizes.
// - `start`: an assignment to stay close to.
SchurStatus schur_assign_i32(const int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, const int64_t *loads, const SchurStart *start, size_t *labels,
    int64_t *sums, size_t p, void *scratch, size_t scratch_bytes, uint64_t budget,
    SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_u32(const uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, const uint64_t *loads, const SchurStart *start, size_t *labels,
    uint64_t *sums, size_t p, void *scratch, size_t scratch_bytes, uint64_t budget,
    SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_i64(const int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, const int64_t *loads, const SchurStart *start, size_t *labels,
    int64_t *sums, size_t p, void *scratch, size_t scratch_bytes, uint64_t budget,
    SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_u64(const uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, const uint64_t *loads, const SchurStart *start, size_t *labels,
    uint64_t *sums, size_t p, void *scratch, size_t scratch_bytes, uint64_t budget,
    SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, const double *loads, const SchurStart *start, size_t *labels, double *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_assign_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, const double *loads, const SchurStart *start, size_t *labels, double *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);

// Like `schur_assign_*`, but spends the budget on the most equal sums by one objective,
// concave or not, and on a proof.
//
// It uses any further scratch to go faster: 65536 * SCHUR_SCRATCH_ENTRY_BYTES more is a good
// amount. Programs that must agree on the answer should add the same number of entries.
SchurStatus schur_assign_optimizing_i32(const int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, const int64_t *loads, const SchurStart *start, SchurObjective objective,
    double parameter, size_t *labels, int64_t *sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_optimizing_u32(const uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, const uint64_t *loads, const SchurStart *start, SchurObjective objective,
    double parameter, size_t *labels, uint64_t *sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_optimizing_i64(const int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, const int64_t *loads, const SchurStart *start, SchurObjective objective,
    double parameter, size_t *labels, int64_t *sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_optimizing_u64(const uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, const uint64_t *loads, const SchurStart *start, SchurObjective objective,
    double parameter, size_t *labels, uint64_t *sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_optimizing_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, const double *loads, const SchurStart *start, SchurObjective objective,
    double parameter, size_t *labels, double *sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_optimizing_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, const double *loads, const SchurStart *start, SchurObjective objective,
    double parameter, size_t *labels, double *sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);

// `schur_assign_*` or `schur_assign_optimizing_*`, with the options in a struct, where they
// include a way to stop it. `options` may be null, and takes no rules, speeds or zones.
SchurStatus schur_assign_with_options_i32(const int32_t *values, size_t n,
    const SchurOptions *options, size_t *labels, int64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_options_u32(const uint32_t *values, size_t n,
    const SchurOptions *options, size_t *labels, uint64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_options_i64(const int64_t *values, size_t n,
    const SchurOptions *options, size_t *labels, int64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_options_u64(const uint64_t *values, size_t n,
    const SchurOptions *options, size_t *labels, uint64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_options_f32(const float *values, size_t n,
    const SchurOptions *options, size_t *labels, double *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_options_f64(const double *values, size_t n,
    const SchurOptions *options, size_t *labels, double *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);

// Uses the fewest of p parts in which no sum is above `limit`, and then evens those out. No
// value may be negative. p = n is always enough. The scratch is as for `schur_assign_*`, or
// with `optimizing` as for `schur_assign_optimizing_*`.
//
// The first `*parts_used` parts are used, and none of those is empty. The others get a sum
// of 0. `outcome->proven` says that no fewer will do. After SCHUR_STATUS_TOO_FEW_PARTS, it
// takes at least `*parts_used` parts. Floats are added exactly: ten times 0.1 is above 1.
//
// `options` may be null. It may have a way to stop, and bounds that are the same for all
// parts, with a lower one of at most 1. `optimizing` with SCHUR_OBJECTIVE_LARGEST spends the
// budget on fewer parts and on the proof. Any other option is refused.
SchurStatus schur_assign_fewest_i32(const int32_t *values, size_t n, int64_t limit,
    const SchurOptions *options, size_t *labels, int64_t *sums, size_t p, size_t *parts_used,
    void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_assign_fewest_u32(const uint32_t *values, size_t n, uint64_t limit,
    const SchurOptions *options, size_t *labels, uint64_t *sums, size_t p, size_t *parts_used,
    void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_assign_fewest_i64(const int64_t *values, size_t n, int64_t limit,
    const SchurOptions *options, size_t *labels, int64_t *sums, size_t p, size_t *parts_used,
    void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_assign_fewest_u64(const uint64_t *values, size_t n, uint64_t limit,
    const SchurOptions *options, size_t *labels, uint64_t *sums, size_t p, size_t *parts_used,
    void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_assign_fewest_f32(const float *values, size_t n, double limit,
    const SchurOptions *options, size_t *labels, double *sums, size_t p, size_t *parts_used,
    void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_assign_fewest_f64(const double *values, size_t n, double limit,
    const SchurOptions *options, size_t *labels, double *sums, size_t p, size_t *parts_used,
    void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);

// The `scratch_bytes` that `schur_assign_with_rules_*` needs for these options, at any alignment.
//
// It depends only on n, p, and the kinds and lengths of the rules, whose pointers may still be null. It
// is `SIZE_MAX` if no memory could hold it. It is 0 if it cannot read the options or the kind of a rule,
// and the call that takes them then says why.
size_t schur_rules_scratch_bytes(size_t n, size_t p, const SchurOptions *options);

// Like `schur_assign_with_options_*`, with rules, speeds and zones. Without them, that
// one is faster. `scratch_bytes` is at least
// `schur_rules_scratch_bytes(n, p, options)`, and more changes nothing.
//
// A part's fair share of a quantity is the total, loads included, times its speed over the
// sum of all speeds. This makes the largest ratio of a sum to its fair share small, and then
// evens out the rest. With speeds or a further quantity, no value or load may be negative.
//
// An answer obeys every rule. Otherwise the status is SCHUR_STATUS_INFEASIBLE, which is
// proved, or SCHUR_STATUS_NO_ASSIGNMENT_FOUND.
SchurStatus schur_assign_with_rules_i32(const int32_t *values, size_t n,
    const SchurOptions *options, size_t *labels, int64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_rules_u32(const uint32_t *values, size_t n,
    const SchurOptions *options, size_t *labels, uint64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_rules_i64(const int64_t *values, size_t n,
    const SchurOptions *options, size_t *labels, int64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_rules_u64(const uint64_t *values, size_t n,
    const SchurOptions *options, size_t *labels, uint64_t *sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_rules_f32(const float *values, size_t n, const SchurOptions *options,
    size_t *labels, double *sums, size_t p, void *scratch, size_t scratch_bytes, uint64_t budget,
    SchurOutcome *outcome, SchurError *error);
SchurStatus schur_assign_with_rules_f64(const double *values, size_t n, const SchurOptions *options,
    size_t *labels, double *sums, size_t p, void *scratch, size_t scratch_bytes, uint64_t budget,
    SchurOutcome *outcome, SchurError *error);

// The most unequal split of values of one sign, by every objective at once.
//
// Value i goes to part `labels[i]`. Part j gets from `lower[j]` to `upper[j]` values, or any
// number if both are null. It works in `scratch[n + 2 * p]`. Which of several equal values
// goes where may differ between processors. After SCHUR_STATUS_MIXED_SIGNS or
// SCHUR_STATUS_NO_MAJORIZING_SHAPE, choose an objective and call `schur_search_maximize_*`.
SchurStatus schur_maximize_labels_i32(const int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, size_t *labels, size_t p, size_t *scratch, SchurError *error);
SchurStatus schur_maximize_labels_u32(const uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, size_t *labels, size_t p, size_t *scratch, SchurError *error);
SchurStatus schur_maximize_labels_i64(const int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, size_t *labels, size_t p, size_t *scratch, SchurError *error);
SchurStatus schur_maximize_labels_u64(const uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, size_t *labels, size_t p, size_t *scratch, SchurError *error);
SchurStatus schur_maximize_labels_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, size_t *labels, size_t p, size_t *scratch, SchurError *error);
SchurStatus schur_maximize_labels_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, size_t *labels, size_t p, size_t *scratch, SchurError *error);

// The split with the greatest score on one objective, for any signs and any bounds. That is
// the most unequal one, unless the objective is concave.
//
// Value i goes to part `labels[i]`. Part j gets from `lower[j]` to `upper[j]` values, or any
// number if both are null, and has the sum `sums[j]`. The scratch is as for
// `schur_assign_optimizing_*`.
SchurStatus schur_search_maximize_i32(const int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, int64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_maximize_u32(const uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, uint64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_maximize_i64(const int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, int64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_maximize_u64(const uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, uint64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_maximize_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, double *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_maximize_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, double *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);

// Like `schur_search_maximize_*`, for the least score.
SchurStatus schur_search_minimize_i32(const int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, int64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_minimize_u32(const uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, uint64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_minimize_i64(const int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, int64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_minimize_u64(const uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, uint64_t *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_minimize_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, double *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);
SchurStatus schur_search_minimize_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, SchurObjective objective, double parameter, size_t *labels, double *sums,
    size_t p, void *scratch, size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome,
    SchurError *error);

// The most unequal split of values of one sign, by every objective at once.
//
// Reorders `values`. Part j gets from `lower[j]` to `upper[j]` of them, at `parts[j]`. After
// SCHUR_STATUS_MIXED_SIGNS or SCHUR_STATUS_NO_MAJORIZING_SHAPE, choose an objective and
// call `schur_search_maximize_*`. The order within a part may differ between processors.
SchurStatus schur_maximize_i32(int32_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p);
SchurStatus schur_maximize_u32(uint32_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p);
SchurStatus schur_maximize_i64(int64_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p);
SchurStatus schur_maximize_u64(uint64_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p);
SchurStatus schur_maximize_f32(float *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p);
SchurStatus schur_maximize_f64(double *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p);

// Splits values of any sign into parts with sums as equal as it can make them quickly.
//
// Reorders `values`. Part j gets from `lower[j]` to `upper[j]` of them, at `parts[j]`.
// `floor_sums` gets the floor: descending sums that no split within the bounds is more equal
// than. `scratch_bytes` is at least `schur_balance_scratch_bytes(n, p)`.
SchurStatus schur_balance_i32(int32_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, int64_t *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome);
SchurStatus schur_balance_u32(uint32_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, uint64_t *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome);
SchurStatus schur_balance_i64(int64_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, int64_t *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome);
SchurStatus schur_balance_u64(uint64_t *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, uint64_t *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome);
SchurStatus schur_balance_f32(float *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, double *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome);
SchurStatus schur_balance_f64(double *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, double *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome);

// Cuts values of at least 0 into consecutive runs. The largest sum is the least possible,
// and given that, the smallest is the greatest possible.
//
// Run j has from `lower[j]` to `upper[j]` values, at `parts[j]`. If both `lower` and `upper`
// are null, the runs may have any length.
SchurStatus schur_balance_in_order_i32(const int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_balance_in_order_u32(const uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_balance_in_order_i64(const int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_balance_in_order_u64(const uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_balance_in_order_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_balance_in_order_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);

// Like `schur_balance_in_order_*`, where run j takes the time `sum / speeds[j]`. The longest
// time is the least possible, and given that, the shortest is the greatest possible.
SchurStatus schur_balance_in_order_by_speed_i32(const int32_t *values, size_t n,
    const size_t *lower, const size_t *upper, const int32_t *speeds, SchurPart *parts, size_t p,
    SchurError *error);
SchurStatus schur_balance_in_order_by_speed_u32(const uint32_t *values, size_t n,
    const size_t *lower, const size_t *upper, const uint32_t *speeds, SchurPart *parts, size_t p,
    SchurError *error);
SchurStatus schur_balance_in_order_by_speed_i64(const int64_t *values, size_t n,
    const size_t *lower, const size_t *upper, const int64_t *speeds, SchurPart *parts, size_t p,
    SchurError *error);
SchurStatus schur_balance_in_order_by_speed_u64(const uint64_t *values, size_t n,
    const size_t *lower, const size_t *upper, const uint64_t *speeds, SchurPart *parts, size_t p,
    SchurError *error);
SchurStatus schur_balance_in_order_by_speed_f32(const float *values, size_t n, const size_t *lower,
    const size_t *upper, const float *speeds, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_balance_in_order_by_speed_f64(const double *values, size_t n, const size_t *lower,
    const size_t *upper, const double *speeds, SchurPart *parts, size_t p, SchurError *error);

// Adds up the values of each of `parts`, into `sums`. A float sum is rounded only once.
SchurStatus schur_part_sums_i32(const int32_t *values, size_t n, const SchurPart *parts,
    int64_t *sums, size_t p, SchurError *error);
SchurStatus schur_part_sums_u32(const uint32_t *values, size_t n, const SchurPart *parts,
    uint64_t *sums, size_t p, SchurError *error);
SchurStatus schur_part_sums_i64(const int64_t *values, size_t n, const SchurPart *parts,
    int64_t *sums, size_t p, SchurError *error);
SchurStatus schur_part_sums_u64(const uint64_t *values, size_t n, const SchurPart *parts,
    uint64_t *sums, size_t p, SchurError *error);
SchurStatus schur_part_sums_f32(const float *values, size_t n, const SchurPart *parts, double *sums,
    size_t p, SchurError *error);
SchurStatus schur_part_sums_f64(const double *values, size_t n, const SchurPart *parts,
    double *sums, size_t p, SchurError *error);

// Reorders `values` so that nothing before a cut exceeds anything from that cut on.
//
// `cuts[cut_count]` ascend, may repeat, and are at most n.
SchurStatus schur_select_blocks_i32(int32_t *values, size_t n, const size_t *cuts,
    size_t cut_count);
SchurStatus schur_select_blocks_u32(uint32_t *values, size_t n, const size_t *cuts,
    size_t cut_count);
SchurStatus schur_select_blocks_i64(int64_t *values, size_t n, const size_t *cuts,
    size_t cut_count);
SchurStatus schur_select_blocks_u64(uint64_t *values, size_t n, const size_t *cuts,
    size_t cut_count);
SchurStatus schur_select_blocks_f32(float *values, size_t n, const size_t *cuts, size_t cut_count);
SchurStatus schur_select_blocks_f64(double *values, size_t n, const size_t *cuts,
    size_t cut_count);

// Shares `total` as equally as it can. Share j is from `lower[j]` to `upper[j]`.
SchurStatus schur_share_evenly_i32(int32_t total, const int32_t *lower, const int32_t *upper,
    int32_t *shares, size_t p);
SchurStatus schur_share_evenly_u32(uint32_t total, const uint32_t *lower, const uint32_t *upper,
    uint32_t *shares, size_t p);
SchurStatus schur_share_evenly_i64(int64_t total, const int64_t *lower, const int64_t *upper,
    int64_t *shares, size_t p);
SchurStatus schur_share_evenly_u64(uint64_t total, const uint64_t *lower, const uint64_t *upper,
    uint64_t *shares, size_t p);
SchurStatus schur_share_evenly_f32(float total, const float *lower, const float *upper,
    float *shares, size_t p);
SchurStatus schur_share_evenly_f64(double total, const double *lower, const double *upper,
    double *shares, size_t p);

// Shares `total` in proportion to `weights`. Share j is from `lower[j]` to `upper[j]`.
//
// Integers follow Sainte-Lague's rule, so a share can be more than one unit from the exact
// one: 1000 by a weight of 97200 and twenty of 140 gives the first 980, not 972. Where
// that matters, as for money, call `schur_share_by_largest_remainder_*`.
SchurStatus schur_share_by_weight_i32(int32_t total, const int32_t *lower, const int32_t *upper,
    const int32_t *weights, int32_t *shares, size_t p);
SchurStatus schur_share_by_weight_u32(uint32_t total, const uint32_t *lower, const uint32_t *upper,
    const uint32_t *weights, uint32_t *shares, size_t p);
SchurStatus schur_share_by_weight_i64(int64_t total, const int64_t *lower, const int64_t *upper,
    const int64_t *weights, int64_t *shares, size_t p);
SchurStatus schur_share_by_weight_u64(uint64_t total, const uint64_t *lower, const uint64_t *upper,
    const uint64_t *weights, uint64_t *shares, size_t p);
SchurStatus schur_share_by_weight_f32(float total, const float *lower, const float *upper,
    const float *weights, float *shares, size_t p);
SchurStatus schur_share_by_weight_f64(double total, const double *lower, const double *upper,
    const double *weights, double *shares, size_t p);

// Like `schur_share_by_weight_*`, but each integer share is the exact one, rounded down or
// up. The largest remainders round up, and a tie gives the lowest index the larger
// magnitude. For floats the two functions agree.
SchurStatus schur_share_by_largest_remainder_i32(int32_t total, const int32_t *lower,
    const int32_t *upper, const int32_t *weights, int32_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_largest_remainder_u32(uint32_t total, const uint32_t *lower,
    const uint32_t *upper, const uint32_t *weights, uint32_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_largest_remainder_i64(int64_t total, const int64_t *lower,
    const int64_t *upper, const int64_t *weights, int64_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_largest_remainder_u64(uint64_t total, const uint64_t *lower,
    const uint64_t *upper, const uint64_t *weights, uint64_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_largest_remainder_f32(float total, const float *lower,
    const float *upper, const float *weights, float *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_largest_remainder_f64(double total, const double *lower,
    const double *upper, const double *weights, double *shares, size_t p, SchurError *error);

// Compares `a[n]` with `b[n]` by majorization, exactly. It works in `scratch[2 * n]`.
SchurStatus schur_majorization_compare_i32(const int32_t *a, const int32_t *b, size_t n,
    int32_t *scratch, SchurOrder *order);
SchurStatus schur_majorization_compare_u32(const uint32_t *a, const uint32_t *b, size_t n,
    uint32_t *scratch, SchurOrder *order);
SchurStatus schur_majorization_compare_i64(const int64_t *a, const int64_t *b, size_t n,
    int64_t *scratch, SchurOrder *order);
SchurStatus schur_majorization_compare_u64(const uint64_t *a, const uint64_t *b, size_t n,
    uint64_t *scratch, SchurOrder *order);
SchurStatus schur_majorization_compare_f32(const float *a, const float *b, size_t n, float *scratch,
    SchurOrder *order);
SchurStatus schur_majorization_compare_f64(const double *a, const double *b, size_t n,
    double *scratch, SchurOrder *order);

// The bytes of scratch that suffice for every function that takes `scratch_bytes` but no rules, for up
// to `n` values and `p` parts, at any alignment. It is `SIZE_MAX` if no memory could hold them.
size_t schur_scratch_bytes(size_t n, size_t p);

// Like `schur_scratch_bytes`, but for `schur_balance_*` alone, which needs a little less.
size_t schur_balance_scratch_bytes(size_t n, size_t p);

// `schur_maximize_*` with the details of an error.
SchurStatus schur_maximize_ex_i32(int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_maximize_ex_u32(uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_maximize_ex_i64(int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_maximize_ex_u64(uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_maximize_ex_f32(float *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, size_t p, SchurError *error);
SchurStatus schur_maximize_ex_f64(double *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, size_t p, SchurError *error);

// `schur_balance_*` with the details of an error.
SchurStatus schur_balance_ex_i32(int32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, int64_t *floor_sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_balance_ex_u32(uint32_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, uint64_t *floor_sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_balance_ex_i64(int64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, int64_t *floor_sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_balance_ex_u64(uint64_t *values, size_t n, const size_t *lower,
    const size_t *upper, SchurPart *parts, uint64_t *floor_sums, size_t p, void *scratch,
    size_t scratch_bytes, uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_balance_ex_f32(float *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, double *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);
SchurStatus schur_balance_ex_f64(double *values, size_t n, const size_t *lower, const size_t *upper,
    SchurPart *parts, double *floor_sums, size_t p, void *scratch, size_t scratch_bytes,
    uint64_t budget, SchurOutcome *outcome, SchurError *error);

// `schur_select_blocks_*` with the details of an error.
SchurStatus schur_select_blocks_ex_i32(int32_t *values, size_t n, const size_t *cuts,
    size_t cut_count, SchurError *error);
SchurStatus schur_select_blocks_ex_u32(uint32_t *values, size_t n, const size_t *cuts,
    size_t cut_count, SchurError *error);
SchurStatus schur_select_blocks_ex_i64(int64_t *values, size_t n, const size_t *cuts,
    size_t cut_count, SchurError *error);
SchurStatus schur_select_blocks_ex_u64(uint64_t *values, size_t n, const size_t *cuts,
    size_t cut_count, SchurError *error);
SchurStatus schur_select_blocks_ex_f32(float *values, size_t n, const size_t *cuts,
    size_t cut_count, SchurError *error);
SchurStatus schur_select_blocks_ex_f64(double *values, size_t n, const size_t *cuts,
    size_t cut_count, SchurError *error);

// `schur_share_evenly_*` with the details of an error.
SchurStatus schur_share_evenly_ex_i32(int32_t total, const int32_t *lower, const int32_t *upper,
    int32_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_evenly_ex_u32(uint32_t total, const uint32_t *lower, const uint32_t *upper,
    uint32_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_evenly_ex_i64(int64_t total, const int64_t *lower, const int64_t *upper,
    int64_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_evenly_ex_u64(uint64_t total, const uint64_t *lower, const uint64_t *upper,
    uint64_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_evenly_ex_f32(float total, const float *lower, const float *upper,
    float *shares, size_t p, SchurError *error);
SchurStatus schur_share_evenly_ex_f64(double total, const double *lower, const double *upper,
    double *shares, size_t p, SchurError *error);

// `schur_share_by_weight_*` with the details of an error.
SchurStatus schur_share_by_weight_ex_i32(int32_t total, const int32_t *lower, const int32_t *upper,
    const int32_t *weights, int32_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_weight_ex_u32(uint32_t total, const uint32_t *lower,
    const uint32_t *upper, const uint32_t *weights, uint32_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_weight_ex_i64(int64_t total, const int64_t *lower, const int64_t *upper,
    const int64_t *weights, int64_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_weight_ex_u64(uint64_t total, const uint64_t *lower,
    const uint64_t *upper, const uint64_t *weights, uint64_t *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_weight_ex_f32(float total, const float *lower, const float *upper,
    const float *weights, float *shares, size_t p, SchurError *error);
SchurStatus schur_share_by_weight_ex_f64(double total, const double *lower, const double *upper,
    const double *weights, double *shares, size_t p, SchurError *error);

// `schur_majorization_compare_*` with the details of an error.
SchurStatus schur_majorization_compare_ex_i32(const int32_t *a, const int32_t *b, size_t n,
    int32_t *scratch, SchurOrder *order, SchurError *error);
SchurStatus schur_majorization_compare_ex_u32(const uint32_t *a, const uint32_t *b, size_t n,
    uint32_t *scratch, SchurOrder *order, SchurError *error);
SchurStatus schur_majorization_compare_ex_i64(const int64_t *a, const int64_t *b, size_t n,
    int64_t *scratch, SchurOrder *order, SchurError *error);
SchurStatus schur_majorization_compare_ex_u64(const uint64_t *a, const uint64_t *b, size_t n,
    uint64_t *scratch, SchurOrder *order, SchurError *error);
SchurStatus schur_majorization_compare_ex_f32(const float *a, const float *b, size_t n,
    float *scratch, SchurOrder *order, SchurError *error);
SchurStatus schur_majorization_compare_ex_f64(const double *a, const double *b, size_t n,
    double *scratch, SchurOrder *order, SchurError *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SCHUR_H */

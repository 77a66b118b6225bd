/* The fewest parts under a limit. */

#include <math.h>
#include <stdlib.h>

#include "check.h"
#include "options.h"

static SchurOutcome outcome;
static SchurError error;
static size_t labels[6], used;

/* The scratch comes from malloc at its exact size and an odd address, so that valgrind sees any misuse. */
#define ANSWERS(suffix, T, Sum)                                                                    \
    static SchurStatus fewest_##suffix(const T *values, size_t n, Sum limit,                       \
                                       const SchurOptions *options, Sum *sums, size_t p) {         \
        const size_t bytes = schur_scratch_bytes(n, p);                                            \
        char *memory = malloc(bytes + 1);                                                          \
        const SchurStatus status =                                                                 \
            schur_assign_fewest_##suffix(values, n, limit, options, labels, sums, p, &used,        \
                                         memory + 1, bytes, 1000000, &outcome, &error);            \
        free(memory);                                                                              \
        return status;                                                                             \
    }                                                                                              \
                                                                                                   \
    static void answers_##suffix(void) {                                                           \
        const T large[] = {6, 6, 6, 6, 3}, tight[] = {5, 4, 4, 3, 2, 2};                           \
        Sum sums[5];                                                                               \
        IS(fewest_##suffix(large, 5, 10, NULL, sums, 5), OK);                                      \
        CHECK(used == 4 && outcome.proven && sums[labels[4]] == 9 && sums[4] == 0);                \
        IS(fewest_##suffix(tight, 6, 10, OPTIONS(BEST), sums, 3), OK);                             \
        CHECK(used == 2 && outcome.proven && sums[0] == 10 && sums[1] == 10 && sums[2] == 0);      \
        const SchurOptions *pairs = OPTIONS(.lower = LIST(1, 1, 1, 1), .upper = LIST(2, 2, 2, 2)); \
        IS(fewest_##suffix(tight, 6, 10, pairs, sums, 4), OK);                                     \
        CHECK(used == 3 && outcome.proven && sums[labels[0]] == 7);                                \
        IS(fewest_##suffix(NULL, 0, 10, NULL, NULL, 0), OK);                                       \
        CHECK(used == 0);                                                                          \
    }

ANSWERS(i32, int32_t, int64_t)
ANSWERS(u32, uint32_t, uint64_t)
ANSWERS(i64, int64_t, int64_t)
ANSWERS(u64, uint64_t, uint64_t)
ANSWERS(f32, float, double)
ANSWERS(f64, double, double)

static void the_limit_is_as_wide_as_the_sums(void) {
    const uint32_t values[] = {UINT32_MAX, UINT32_MAX, UINT32_MAX};
    uint64_t sums[3];
    IS(fewest_u32(values, 3, 2 * (uint64_t)UINT32_MAX, NULL, sums, 3), OK);
    CHECK(used == 2);
}

#define REFUSES(limit, options, status, at)                                                        \
    IS(fewest_f64((const double[]){4, 7, 6}, 3, limit, options, (double[2]){0}, 2), status);       \
    CHECK(error.index == at && labels[0] == 7)

static void refusals(void) {
    const double ones[] = {1, 1};
    const SchurStart start = {LIST(0), 1, 0};
    const SchurRule rule = {.kind = SCHUR_RULE_KIND_APART};
    labels[0] = 7;
    REFUSES(8, NULL, TOO_FEW_PARTS, SCHUR_NO_INDEX);
    CHECK(used == 3);
    REFUSES(6, NULL, ABOVE_LIMIT, 1);
    REFUSES(NAN, NULL, INVALID_LIMIT, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.lower = LIST(0, 0), .upper = LIST(2, 3)), UNLIKE_BOUNDS, 1);
    REFUSES(20, OPTIONS(.lower = LIST(2, 2), .upper = LIST(3, 3)), LEAST_SIZE_ABOVE_ONE, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.loads.f64 = ones), UNSUPPORTED_LOADS, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.start = &start), UNSUPPORTED_START, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.speeds.f64 = ones), UNSUPPORTED_RULES, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.zones = LIST(0, 0)), UNSUPPORTED_RULES, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.rules = &rule, .rule_count = 1), UNSUPPORTED_RULES, SCHUR_NO_INDEX);
    REFUSES(20, OPTIONS(.optimizing = true, .objective = SCHUR_OBJECTIVE_RANGE), UNSUPPORTED_OBJECTIVE,
            SCHUR_NO_INDEX);
    IS(fewest_i32((const int32_t[]){1, -1}, 2, 5, NULL, (int64_t[2]){0}, 2), NEGATIVE_VALUE);
    CHECK(error.index == 1);
    IS(schur_assign_fewest_i32(NULL, 0, 5, NULL, NULL, NULL, 0, NULL, NULL, 0, 0, &outcome, NULL), NULL_POINTER);
}

int main(void) {
    answers_i32(), answers_u32(), answers_i64(), answers_u64(), answers_f32(), answers_f64();
    the_limit_is_as_wide_as_the_sums();
    refusals();
    return report("the fewest parts");
}

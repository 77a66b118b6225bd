/* The functions that write ranges or shares, and the status codes. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

/* Outputs and scratch come from malloc at their exact size, so that valgrind sees any misuse. */
#define ANSWERS(suffix, T, Sum)                                                                    \
    static Sum sum_##suffix(const T *values, SchurPart part) {                                     \
        Sum sum = 0;                                                                               \
        for (size_t i = part.start; i < part.end; i++) sum += values[i];                           \
        return sum;                                                                                \
    }                                                                                              \
                                                                                                   \
    static void answers_##suffix(void) {                                                           \
        T values[] = {7, 1, 9, 4, 3, 8, 2, 5};                                                     \
        size_t lower[] = {2, 1, 1}, upper[] = {4, 2, 3};                                           \
        SchurPart *parts = malloc(3 * sizeof *parts);                                              \
        IS(schur_maximize_##suffix(values, 8, lower, upper, parts, 3), OK);                        \
        CHECK(sum_##suffix(values, parts[0]) == 29 && sum_##suffix(values, parts[1]) == 1);        \
                                                                                                   \
        Sum sums[3];                                                                               \
        IS(schur_part_sums_##suffix(values, 8, parts, sums, 3, NULL), OK);                         \
        CHECK(sums[0] == 29 && sums[1] == 1 && sums[2] == 9);                                      \
                                                                                                   \
        const T stages[] = {1, 1, 1, 9};                                                           \
        size_t twos[] = {2, 2}, threes[] = {3, 3};                                                 \
        IS(schur_balance_in_order_##suffix(stages, 4, twos, threes, parts, 2, NULL), OK);          \
        CHECK(parts[0].start == 0 && parts[0].end == 2 && parts[1].end == 4);                      \
        IS(schur_balance_in_order_##suffix(stages, 4, NULL, NULL, parts, 2, NULL), OK);            \
        CHECK(parts[0].end == 3 && parts[1].start == 3);                                           \
                                                                                                   \
        size_t bytes = schur_balance_scratch_bytes(8, 3);                                          \
        char *scratch = malloc(bytes + 1);                                                         \
        Sum floor_sums[3];                                                                         \
        SchurOutcome outcome;                                                                      \
        IS(schur_balance_##suffix(values, 8, lower, upper, parts, floor_sums, 3, scratch + 1,      \
                                  bytes, SCHUR_DEFAULT_BUDGET, &outcome), OK);                     \
        CHECK(outcome.proven && !outcome.budget_ran_out && floor_sums[0] == 13);                   \
        for (int j = 0; j < 3; j++) CHECK(sum_##suffix(values, parts[j]) == 13);                   \
                                                                                                   \
        T *many = malloc(1000 * sizeof *many);                                                     \
        size_t cuts[] = {100, 500};                                                                \
        size_t misplaced = 0;                                                                      \
        for (int i = 0; i < 1000; i++) many[i] = (T)(i * 777 % 1000);                              \
        IS(schur_select_blocks_##suffix(many, 1000, cuts, 2), OK);                                 \
        for (int i = 0; i < 1000; i++)                                                             \
            misplaced += (i < 100) != (many[i] < 100) || (i < 500) != (many[i] < 500);             \
        CHECK(misplaced == 0);                                                                     \
                                                                                                   \
        T least[] = {0, 0, 0}, most[] = {1, 10, 10}, weights[] = {2, 3, 1};                        \
        T *shares = malloc(3 * sizeof *shares);                                                    \
        IS(schur_share_evenly_##suffix(9, least, most, shares, 3), OK);                            \
        CHECK(shares[0] == 1 && shares[1] == 4 && shares[2] == 4);                                 \
        IS(schur_share_by_weight_##suffix(9, least, most, weights, shares, 3), OK);                \
        CHECK(shares[0] == 1 && shares[1] == 6 && shares[2] == 2);                                 \
                                                                                                   \
        IS(schur_share_by_largest_remainder_##suffix(9, least, most, weights, shares, 3, NULL),  \
           OK);                                                                                    \
        CHECK(shares[0] == 1 && shares[1] == 6 && shares[2] == 2);                                 \
                                                                                                   \
        T thirds[] = {3, 3, 3}, *pair = malloc(6 * sizeof *pair);                                  \
        const T *others[] = {thirds, shares, weights};                                             \
        SchurOrder order, orders[] = {SCHUR_ORDER_EQUAL, SCHUR_ORDER_LESS,                         \
                                      SCHUR_ORDER_INCOMPARABLE};                                   \
        for (int i = 0; i < 3; i++) {                                                              \
            IS(schur_majorization_compare_##suffix(thirds, others[i], 3, pair, &order), OK);       \
            CHECK(order == orders[i]);                                                             \
        }                                                                                          \
        IS(schur_majorization_compare_##suffix(shares, thirds, 3, pair, &order), OK);              \
        CHECK(order == SCHUR_ORDER_GREATER);                                                       \
        free(parts), free(scratch), free(many), free(shares), free(pair);                          \
    }

ANSWERS(i32, int32_t, int64_t)
ANSWERS(u32, uint32_t, uint64_t)
ANSWERS(i64, int64_t, int64_t)
ANSWERS(u64, uint64_t, uint64_t)
ANSWERS(f32, float, double)
ANSWERS(f64, double, double)

static void refusals(void) {
    SchurPart parts[3];
    int32_t mixed[] = {1, -1, 1, -1, 1, -1}, before[6], ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1};
    size_t sizes[] = {1, 2, 3}, lower[] = {1, 2, 2}, upper[] = {5, 4, 4};
    memcpy(before, mixed, sizeof mixed);
    IS(schur_maximize_i32(mixed, 6, sizes, sizes, parts, 3), MIXED_SIGNS);
    CHECK(memcmp(before, mixed, sizeof mixed) == 0);
    IS(schur_maximize_i32(ones, 9, lower, upper, parts, 3), NO_MAJORIZING_SHAPE);
    IS(schur_maximize_i32(ones, 9, upper, lower, parts, 3), INVERTED_BOUNDS);
    IS(schur_maximize_i32(ones, 5, sizes, sizes, parts, 3), LOWER_BOUNDS_EXCEED_TOTAL);
    IS(schur_maximize_i32(ones, 7, sizes, sizes, parts, 3), UPPER_BOUNDS_BELOW_TOTAL);
    IS(schur_select_blocks_i32(ones, 2, sizes, 3), INVALID_CUT);

    double odd[] = {3, NAN}, zero = 0, one = 1, minus = -1, endless = INFINITY, share;
    IS(schur_select_blocks_f64(odd, 2, sizes, 1), NOT_A_NUMBER);
    IS(schur_share_evenly_f64(NAN, &zero, &one, &share, 1), TOTAL_NOT_FINITE);
    IS(schur_share_by_weight_f64(1, &zero, &one, &minus, &share, 1), NEGATIVE_WEIGHT);
    IS(schur_share_by_weight_f64(1, &zero, &one, &endless, &share, 1), INFINITE);
}

static void the_two_rules_for_weights_differ(void) {
    uint32_t lower[21], upper[21], weights[21], shares[21];
    for (int j = 0; j < 21; j++) lower[j] = 0, upper[j] = 1000, weights[j] = j == 0 ? 97200 : 140;
    IS(schur_share_by_weight_u32(1000, lower, upper, weights, shares, 21), OK);
    CHECK(shares[0] == 980);
    IS(schur_share_by_largest_remainder_u32(1000, lower, upper, weights, shares, 21, NULL), OK);
    CHECK(shares[0] == 972);
}

static void errors_name_an_index(void) {
    SchurError error;
    SchurPart parts[] = {{0, 1}, {1, 4}};
    SchurOutcome outcome;
    SchurOrder order;
    double odd[] = {3, 1, NAN}, signs[] = {3, -1, 2}, zeros[] = {0, 0, 0}, nines[] = {9, 9, 9}, out[6];
    size_t sizes[] = {1, 2}, cuts[] = {2, 1};
    unsigned char scratch[SCHUR_SCRATCH_BYTES(3, 2)];
#define NAMES(call, status, at) (IS(call, status), CHECK(error.index == (at)))
    NAMES(schur_part_sums_f64(signs, 3, parts, out, 2, &error), INVALID_PART, 1);
    NAMES(schur_balance_in_order_f64(signs, 3, NULL, NULL, parts, 2, &error), NEGATIVE_VALUE, 1);
    NAMES(schur_maximize_ex_f64(odd, 3, sizes, sizes, parts, 2, &error), NOT_A_NUMBER, 2);
    NAMES(schur_maximize_ex_f64(signs, 3, sizes, cuts, parts, 2, &error), INVERTED_BOUNDS, 1);
    NAMES(schur_select_blocks_ex_f64(signs, 3, cuts, 2, &error), INVALID_CUT, 1);
    NAMES(schur_share_evenly_ex_f64(1, zeros, signs, out, 3, &error), INVERTED_BOUNDS, 1);
    NAMES(schur_share_by_weight_ex_f64(1, zeros, nines, signs, out, 3, &error), NEGATIVE_WEIGHT, 1);
    NAMES(schur_majorization_compare_ex_f64(odd, zeros, 3, out, &order, &error), NOT_A_NUMBER, 2);
    odd[2] = INFINITY;
    NAMES(schur_balance_ex_f64(odd, 3, sizes, sizes, parts, out, 2, scratch, sizeof scratch, 0,
                               &outcome, &error), INFINITE, 2);
    NAMES(schur_select_blocks_ex_f64(NULL, 3, sizes, 2, &error), NULL_POINTER, SCHUR_NO_INDEX);
    error.index = 0;
    NAMES(schur_select_blocks_ex_f64(signs, 3, sizes, 2, &error), OK, SCHUR_NO_INDEX);
}

static void buffers(void) {
    int64_t values[] = {INT64_MAX, INT64_MAX}, floor_sum;
    size_t two = 2, bytes = schur_balance_scratch_bytes(2, 1);
    void *scratch = malloc(bytes);
    SchurPart part;
    SchurOutcome outcome;
    SchurOrder order;
#define BALANCE(scratch, bytes, outcome) \
    schur_balance_i64(values, 2, &two, &two, &part, &floor_sum, 1, scratch, bytes, 0, outcome)
    IS(BALANCE(scratch, bytes, &outcome), OVERFLOW);
    IS(BALANCE(scratch, bytes - 1, &outcome), BUFFER_TOO_SMALL);
    IS(BALANCE(NULL, bytes, &outcome), NULL_POINTER);
    IS(BALANCE(scratch, bytes, NULL), NULL_POINTER);
    CHECK(schur_balance_scratch_bytes(SIZE_MAX, 1) == SIZE_MAX);

    IS(schur_maximize_i64(NULL, 2, &two, &two, &part, 1), NULL_POINTER);
    IS(schur_maximize_i64(values, 2, &two, NULL, &part, 1), NULL_POINTER);
    IS(schur_maximize_i64(values, 2, &two, &two, NULL, 1), NULL_POINTER);
    IS(schur_select_blocks_i64(values, SIZE_MAX, &two, 1), BAD_BUFFER);
    IS(schur_select_blocks_i64((int64_t *)((uintptr_t)scratch + 1), 2, &two, 1), BAD_BUFFER);

    IS(schur_maximize_i64(NULL, 0, NULL, NULL, NULL, 0), OK);
    IS(schur_balance_i64(NULL, 0, NULL, NULL, NULL, NULL, 0, NULL, 0, 0, &outcome), OK);
    IS(schur_majorization_compare_i64(NULL, NULL, 0, NULL, &order), OK);
    CHECK(order == SCHUR_ORDER_EQUAL);
    free(scratch);
}

static void texts(void) {
    const char *unknown = schur_status_text(-1);
    for (int32_t status = SCHUR_STATUS_OK; status <= SCHUR_STATUS_INVALID_OPTIONS; status++) {
        CHECK(strcmp(schur_status_text(status), unknown) != 0);
    }
    CHECK(strcmp(schur_status_text(SCHUR_STATUS_NEGATIVE_WEIGHT), "A weight is negative.") == 0);
}

int main(void) {
    answers_i32(), answers_u32(), answers_i64(), answers_u64(), answers_f32(), answers_f64();
    refusals();
    the_two_rules_for_weights_differ();
    errors_name_an_index();
    buffers();
    texts();
    return report("parts and shares");
}

/* The functions that write labels. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

static unsigned char scratch[SCHUR_SCRATCH_BYTES(11, 3)];
static SchurOutcome outcome;
static SchurError error;

/* The last arguments of every solver. */
#define WORK scratch, sizeof scratch, SCHUR_DEFAULT_BUDGET, &outcome, &error
#define HOLDS(labels, ...)                                                                         \
    CHECK(memcmp(labels, (size_t[]){__VA_ARGS__}, sizeof((size_t[]){__VA_ARGS__})) == 0)

/* Outputs and scratch come from malloc at their exact size, so that valgrind sees any misuse. */
#define ANSWERS(suffix, T, Sum)                                                                    \
    static void answers_##suffix(void) {                                                           \
        const T values[] = {7, 1, 9, 4, 3, 8, 2, 5};                                               \
        const size_t lower[] = {2, 1, 1}, upper[] = {4, 2, 3}, bytes = schur_scratch_bytes(8, 3);  \
        size_t *labels = malloc(8 * sizeof *labels), *indices = malloc(14 * sizeof *indices);      \
        Sum *sums = malloc(3 * sizeof *sums);                                                      \
        char *memory = malloc(bytes + 1);                                                          \
                                                                                                   \
        IS(schur_maximize_labels_##suffix(values, 8, lower, upper, labels, 3, indices, NULL), OK); \
        HOLDS(labels, 0, 1, 0, 2, 2, 0, 2, 0);                                                     \
                                                                                                   \
        IS(schur_search_maximize_##suffix(values, 8, lower, upper, SCHUR_OBJECTIVE_VARIANCE, 0,    \
                                          labels, sums, 3, memory + 1, bytes,                      \
                                          SCHUR_DEFAULT_BUDGET, &outcome, NULL), OK);              \
        HOLDS(labels, 0, 1, 0, 2, 2, 0, 2, 0);                                                     \
        CHECK(outcome.proven && sums[0] == 29 && sums[1] == 1 && sums[2] == 9);                    \
                                                                                                   \
        for (int solver = 0; solver < 3; solver++) {                                               \
            const SchurObjective range = SCHUR_OBJECTIVE_RANGE;                                    \
            memset(labels, 0, 8 * sizeof *labels), memset(sums, 0, 3 * sizeof *sums);              \
            IS(solver == 0 ? schur_assign_##suffix(values, 8, lower, upper, NULL, NULL, labels,    \
                                 sums, 3, memory + 1, bytes, 1000000, &outcome, NULL)              \
               : solver == 1 ? schur_assign_optimizing_##suffix(values, 8, lower, upper, NULL,     \
                                   NULL, range, 0, labels, sums, 3, WORK)                          \
               : schur_search_minimize_##suffix(values, 8, lower, upper, range, 0, labels, sums,   \
                     3, WORK), OK);                                                                \
            Sum by_label[3] = {0, 0, 0};                                                           \
            for (int i = 0; i < 8; i++) by_label[labels[i]] += values[i];                          \
            for (int j = 0; j < 3; j++) CHECK(sums[j] == 13 && by_label[j] == 13);                 \
            CHECK(outcome.proven);                                                                 \
        }                                                                                          \
                                                                                                   \
        const T jobs[] = {4, 4, 4, 4, 4, 4};                                                       \
        const Sum loads[] = {16, 0};                                                               \
        IS(schur_assign_##suffix(jobs, 6, NULL, NULL, loads, NULL, labels, sums, 2, WORK), OK);    \
        CHECK(sums[0] == 20 && sums[1] == 20);                                                     \
        free(labels), free(indices), free(sums), free(memory);                                     \
    }

ANSWERS(i32, int32_t, int64_t)
ANSWERS(u32, uint32_t, uint64_t)
ANSWERS(i64, int64_t, int64_t)
ANSWERS(u64, uint64_t, uint64_t)
ANSWERS(f32, float, double)
ANSWERS(f64, double, double)

static void rebalancing(void) {
    const int32_t fives[] = {5, 5, 5, 5, 5};
    const size_t twos[] = {2, 2};
    size_t labels[] = {0, 0, 0, 1, SCHUR_NO_LABEL};
    int64_t sums[3];
    /* The labels are both the start and the output. */
    SchurStart start = {labels, 4, 0};

    IS(schur_assign_i32(fives, 4, twos, twos, NULL, &start, labels, sums, 2, WORK), TOO_FEW_MOVES);
    CHECK(error.moves_needed == 1);
    HOLDS(labels, 0, 0, 0, 1);

    IS(schur_assign_i32(fives, 4, NULL, NULL, NULL, &start, labels, sums, 2, WORK), OK);
    CHECK(sums[0] == 15 && sums[1] == 5 && error.moves_needed == 0);

    for (start.label_count = 4; start.label_count <= 5; start.label_count++) {
        labels[4] = SCHUR_NO_LABEL;
        IS(schur_assign_i32(fives, 5, NULL, NULL, NULL, &start, labels, sums, 3, WORK), OK);
        HOLDS(labels, 0, 0, 0, 1, 2);
    }

    start.label_count = 4, start.max_moves = 1;
    IS(schur_assign_optimizing_i32(fives, 4, NULL, NULL, NULL, &start, SCHUR_OBJECTIVE_LARGEST, 0,
                                   labels, sums, 2, WORK), OK);
    CHECK(sums[0] == 10 && sums[1] == 10 && labels[3] == 1);
}

/* With two parts, all objectives agree on the most equal split, and on the most unequal one. */
static void every_objective(void) {
    const size_t sizes[] = {1, 2};
    for (SchurObjective kind = 0; kind <= SCHUR_OBJECTIVE_RELIABILITY; kind++) {
        const double sign = kind == SCHUR_OBJECTIVE_RELIABILITY ? -1 : 1;
        const double values[] = {2 * sign, 1 * sign, 4 * sign};
        const double parameter = kind == SCHUR_OBJECTIVE_TOP_SUM ? 1 : 2;
        const bool is_concave = kind == SCHUR_OBJECTIVE_SMALLEST ||
                                kind == SCHUR_OBJECTIVE_ENTROPY || kind == SCHUR_OBJECTIVE_JAIN;
        size_t labels[3];
        double sums[2];
        IS(schur_assign_optimizing_f64(values, 3, sizes, sizes, NULL, NULL, kind, parameter, labels,
                                       sums, 2, WORK), OK);
        HOLDS(labels, 1, 1, 0);
        IS(schur_search_maximize_f64(values, 3, sizes, sizes, kind, parameter, labels, sums, 2, WORK), OK);
        CHECK(sums[0] == (is_concave ? 4 : 1) * sign);
        IS(schur_search_minimize_f64(values, 3, sizes, sizes, kind, parameter, labels, sums, 2, WORK), OK);
        CHECK(sums[0] == (is_concave ? 1 : 4) * sign);
    }
}

static void where_maximize_refuses_the_search_answers(void) {
    size_t labels[9], indices[9 + 2 * 3];
    int64_t sums[3];

    /* Example I of the paper. */
    const int32_t ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1};
    const size_t lower[] = {1, 2, 2}, upper[] = {5, 4, 4};
    IS(schur_maximize_labels_i32(ones, 9, lower, upper, labels, 3, indices, &error), NO_MAJORIZING_SHAPE);
    IS(schur_search_maximize_i32(ones, 9, lower, upper, SCHUR_OBJECTIVE_LARGEST, 0, labels, sums, 3, WORK), OK);
    CHECK(sums[0] == 5 && sums[1] == 2 && sums[2] == 2);
    IS(schur_search_maximize_i32(ones, 9, lower, upper, SCHUR_OBJECTIVE_TOP_SUM, 2, labels, sums, 3, WORK), OK);
    CHECK(sums[0] == 1 && sums[1] == 4 && sums[2] == 4);

    const int32_t mixed[] = {0, 9, -4};
    const size_t sizes[] = {1, 2};
    IS(schur_maximize_labels_i32(mixed, 3, sizes, sizes, labels, 2, indices, &error), MIXED_SIGNS);
    CHECK(error.index == 2 && error.other_index == 1);
    IS(schur_search_maximize_i32(mixed, 3, sizes, sizes, SCHUR_OBJECTIVE_SMALLEST, 0, labels, sums, 2, WORK), OK);
    HOLDS(labels, 0, 1, 1);
}

static void refusals(void) {
    const double values[] = {1, 2, NAN}, negative[] = {-1, -2};
    const size_t ones[] = {1, 1}, bytes = schur_scratch_bytes(2, 2);
    size_t labels[] = {7, 7, 7}, indices[7];
    double sums[2];
#define SEARCH(values, n, kind, parameter)                                                         \
    schur_search_maximize_f64(values, n, NULL, NULL, kind, parameter, labels, sums, 2, WORK)
    IS(SEARCH(values, 3, SCHUR_OBJECTIVE_RANGE, 0), NOT_A_NUMBER);
    CHECK(error.index == 2 && error.other_index == SCHUR_NO_INDEX);
    IS(SEARCH(negative, 2, SCHUR_OBJECTIVE_GINI, 0), OUT_OF_DOMAIN);
    CHECK(error.index == SCHUR_NO_INDEX);
    IS(SEARCH(values, 2, -1, 0), INVALID_PARAMETER);
    IS(SEARCH(values, 2, SCHUR_OBJECTIVE_RELIABILITY + 1, 0), INVALID_PARAMETER);
    IS(SEARCH(values, 2, SCHUR_OBJECTIVE_TOP_SUM, 1.5), INVALID_PARAMETER);
    IS(SEARCH(values, 2, SCHUR_OBJECTIVE_TOP_SUM, -1), INVALID_PARAMETER);
    IS(SEARCH(values, 2, SCHUR_OBJECTIVE_TOP_SUM, NAN), INVALID_PARAMETER);
    IS(SEARCH(values, 2, SCHUR_OBJECTIVE_P_NORM, 0.5), INVALID_PARAMETER);

#define ASSIGN(n, lower, start, labels, bytes)                                                     \
    schur_assign_f64(values, n, lower, NULL, NULL, start, labels, sums, 2, scratch, bytes, 0,      \
                     &outcome, &error)
    const SchurStart no_labels = {NULL, 2, 0}, too_many = {labels, 3, 0};
    IS(ASSIGN(3, NULL, NULL, labels, sizeof scratch), NOT_A_NUMBER);
    CHECK(error.index == 2);
    IS(ASSIGN(2, NULL, NULL, labels, bytes - 1), BUFFER_TOO_SMALL);
    IS(ASSIGN(2, ones, NULL, labels, bytes), NULL_POINTER);
    IS(ASSIGN(2, NULL, NULL, NULL, bytes), NULL_POINTER);
    IS(ASSIGN(2, NULL, &no_labels, labels, bytes), NULL_POINTER);
    IS(ASSIGN(2, NULL, &too_many, labels, bytes), TOO_MANY_LABELS);
    IS(schur_maximize_labels_f64(values, 2, ones, ones, labels, 2, NULL, NULL), NULL_POINTER);
    IS(schur_maximize_labels_f64(values, 2, NULL, NULL, labels, SIZE_MAX, indices, NULL), BAD_BUFFER);
    HOLDS(labels, 7, 7, 7);

    IS(ASSIGN(0, NULL, NULL, NULL, bytes), OK);
    IS(schur_maximize_labels_f64(NULL, 0, NULL, NULL, NULL, 0, NULL, NULL), OK);
}

static void scratch_sizes(void) {
    for (size_t n = 0; n < 4; n++) {
        CHECK(SCHUR_SCRATCH_BYTES(n + 100, n + 1) == schur_scratch_bytes(n + 100, n + 1));
        CHECK(schur_balance_scratch_bytes(n, n) <= schur_scratch_bytes(n, n));
    }
    CHECK(schur_scratch_bytes(SIZE_MAX, 1) == SIZE_MAX && schur_scratch_bytes(1, SIZE_MAX) == SIZE_MAX);

    /* Sizes around every power of two, where 32 or 64 bits would wrap. */
    bool agrees = true;
    for (size_t n = SIZE_MAX; n > 0; n /= 2) {
        for (size_t p = SIZE_MAX; p > 0; p /= 2) {
            agrees &= SCHUR_SCRATCH_BYTES(n, p) == schur_scratch_bytes(n, p);
            agrees &= SCHUR_SCRATCH_BYTES(n + 1, p + 1) == schur_scratch_bytes(n + 1, p + 1);
        }
    }
    /* And each size at the very edge. */
    const size_t edge = SIZE_MAX / (schur_scratch_bytes(2, 0) - schur_scratch_bytes(0, 0)) * 2;
    for (size_t n = edge - 8; n < edge + 8; n++) {
        agrees &= SCHUR_SCRATCH_BYTES(n, 1) == schur_scratch_bytes(n, 1);
    }
    CHECK(agrees && SCHUR_SCRATCH_BYTES(edge - 8, 1) < SIZE_MAX && SCHUR_SCRATCH_BYTES(edge, 1) == SIZE_MAX);
}

int main(void) {
    answers_i32(), answers_u32(), answers_i64(), answers_u64(), answers_f32(), answers_f64();
    rebalancing();
    every_objective();
    where_maximize_refuses_the_search_answers();
    refusals();
    scratch_sizes();
    return report("labels");
}

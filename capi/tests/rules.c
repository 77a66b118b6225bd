/* Rules and speeds. Each problem is small enough to solve by trying every assignment. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "options.h"

static SchurOutcome outcome;
static SchurError error;
static size_t labels[8];

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define GROUP(KIND, ...)                                                                           \
    {.kind = SCHUR_RULE_KIND_##KIND, .items = LIST(__VA_ARGS__), .item_count = LENGTH((LIST(__VA_ARGS__)))}
#define PIN(index, part) {.kind = SCHUR_RULE_KIND_ONLY, .item = index, .parts = LIST(part), .part_count = 1}
#define RULES(array) .rules = array, .rule_count = LENGTH(array)
#define ARE(sums, a, b) CHECK((sums[0] == a && sums[1] == b) || (sums[0] == b && sums[1] == a))

/* The scratch comes from malloc at its exact size and an odd address, so that valgrind sees any misuse. */
#define ANSWERS(suffix, T, Sum, member)                                                            \
    static SchurStatus assign_##suffix(const T *values, size_t n, const SchurOptions *options,     \
                                       Sum *sums, size_t p) {                                      \
        const size_t bytes = schur_rules_scratch_bytes(n, p, options);                             \
        char *memory = malloc(bytes + 1);                                                          \
        const SchurStatus status = schur_assign_with_rules_##suffix(                               \
            values, n, options, labels, sums, p, memory + 1, bytes, 1000000, &outcome, &error);    \
        free(memory);                                                                              \
        return status;                                                                             \
    }                                                                                              \
                                                                                                   \
    static void answers_##suffix(void) {                                                           \
        Sum sums[3];                                                                               \
        const T jobs[] = {50, 50, 50, 30, 4, 2};                                                   \
        const Sum speeds[] = {4, 1, 1};                                                            \
        IS(assign_##suffix(jobs, 6, OPTIONS(.speeds.member = speeds, BEST), sums, 3), OK);         \
        CHECK(sums[0] == 150 && sums[1] + sums[2] == 36 && outcome.proven);                        \
                                                                                                   \
        const T ratings[] = {1800, 1750, 1500, 1400, 1300, 1250, 1100, 900};                       \
        const size_t fours[] = {4, 4};                                                             \
        const SchurRule together[] = {GROUP(TOGETHER, 0, 1, 2)};                                   \
        IS(assign_##suffix(ratings, 8, OPTIONS(.lower = fours, .upper = fours, RULES(together)),   \
                           sums, 2), OK);                                                          \
        ARE(sums, 5950, 5050);                                                                     \
                                                                                                   \
        const T eight_and_fours[] = {8, 4, 4}, five[] = {8, 7, 6, 5, 4}, four[] = {5, 4, 3, 2};    \
        const SchurRule apart[] = {GROUP(APART, 1, 2)}, pins[] = {PIN(0, 0), PIN(1, 1)};           \
        IS(assign_##suffix(eight_and_fours, 3, OPTIONS(RULES(apart)), sums, 2), OK);               \
        ARE(sums, 12, 4);                                                                          \
        IS(assign_##suffix(five, 5, OPTIONS(RULES(pins)), sums, 2), OK);                           \
        CHECK(sums[0] == 14 && sums[1] == 16 && labels[0] == 0 && labels[1] == 1);                 \
                                                                                                   \
        const Sum amounts[] = {5, 5, 1, 1, 1}, caps[] = {7, 7}, further[] = {1, 6, 5, 2};          \
        const SchurRule capped[] = {                                                               \
            {.kind = SCHUR_RULE_KIND_CAPPED, .amounts.member = amounts, .caps.member = caps}};     \
        IS(assign_##suffix(five, 5, OPTIONS(RULES(capped)), sums, 2), OK);                         \
        ARE(sums, 14, 16);                                                                         \
        const SchurRule even[] = {{.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.member = further}}; \
        IS(assign_##suffix(four, 4, OPTIONS(RULES(even), BEST), sums, 2), OK);                     \
        ARE(sums, 8, 6);                                                                           \
                                                                                                   \
        const T layers[] = {4, 2, 3, 3, 6, 2}, devices[] = {3, 1}, stopped[] = {3, 0};             \
        SchurPart runs[2];                                                                         \
        IS(schur_balance_in_order_by_speed_##suffix(layers, 6, NULL, NULL, devices, runs, 2, NULL), OK); \
        CHECK(runs[0].end == 5 && runs[1].start == 5 && runs[1].end == 6);                         \
        IS(schur_balance_in_order_by_speed_##suffix(layers, 6, LIST(0, 0), fours, devices, runs, 2, NULL), OK); \
        CHECK(runs[0].end == 4);                                                                   \
        IS(schur_balance_in_order_by_speed_##suffix(layers, 6, NULL, NULL, stopped, runs, 2, &error), \
           INVALID_SPEED);                                                                         \
        CHECK(error.index == 1);                                                                   \
        IS(schur_balance_in_order_by_speed_##suffix(layers, 6, NULL, NULL, NULL, runs, 2, NULL), NULL_POINTER); \
    }

ANSWERS(i32, int32_t, int64_t, i64)
ANSWERS(u32, uint32_t, uint64_t, u64)
ANSWERS(i64, int64_t, int64_t, i64)
ANSWERS(u64, uint64_t, uint64_t, u64)
ANSWERS(f32, float, double, f64)
ANSWERS(f64, double, double, f64)

static void spread_and_zones(void) {
    int64_t sums[6];
    const SchurRule four[] = {GROUP(SPREAD, 0, 1, 2, 3)};
    IS(assign_i32((const int32_t[]){9, 1, 1, 1, 3, 3}, 6, OPTIONS(RULES(four), BEST), sums, 2), OK);
    ARE(sums, 10, 8);

    /* Part 0 is alone in its zone, so it gets one copy of each. */
    const size_t racks[] = {0, 1, 1};
    const SchurRule copies[] = {GROUP(SPREAD, 0, 1), GROUP(SPREAD, 2, 3)};
    const int32_t sizes[] = {4, 4, 2, 2};
    IS(assign_i32(sizes, 4, OPTIONS(RULES(copies), .zones = racks, BEST), sums, 3), OK);
    CHECK(sums[0] == 6 && racks[labels[0]] != racks[labels[1]] && racks[labels[2]] != racks[labels[3]]);
    IS(assign_i32(sizes, 4, OPTIONS(RULES(copies), .zones = LIST(0, 3, 1)), sums, 3), INVALID_ZONE);
    CHECK(error.index == 1);
}

static void every_option_at_once(void) {
    const int32_t fours[] = {4, 4, 4, 4, 4, 4};
    const int64_t loads[] = {4, 0}, speeds[] = {1, 6}, ones[] = {1, 1, 1, 1, 1, 1}, caps[] = {6, 4};
    const SchurRule capped = {.kind = SCHUR_RULE_KIND_CAPPED, .amounts.i64 = ones, .caps.i64 = caps};
    const SchurRule rules[] = {
        GROUP(TOGETHER, 1, 2), GROUP(APART, 0, 3), GROUP(APART, 0, 1), PIN(0, 0), PIN(4, 0), capped,
        capped, {.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.i64 = ones},
    };
    /* The rules take three moves. The labels are both the start and the output. */
    SchurStart start = {labels, 6, 3};
    const SchurOptions *options = OPTIONS(.lower = LIST(1, 1), .upper = LIST(5, 5), .loads.i64 = loads,
                                          .speeds.i64 = speeds, RULES(rules), .start = &start, BEST);
    int64_t sums[2];
    memset(labels, 0, sizeof labels);
    IS(assign_i32(fours, 6, options, sums, 2), OK);
    CHECK(sums[0] == 16 && sums[1] == 12 && memcmp(labels, LIST(0, 1, 1, 1, 0, 0), 6 * sizeof *labels) == 0);
    start.max_moves = 1;
    IS(assign_i32(fours, 6, options, sums, 2), OK);
    CHECK(sums[0] == 12 && sums[1] == 16 && labels[5] == 1);
}

/* With two parts, all objectives agree on the most equal split that the rule leaves. */
static void every_objective(void) {
    const SchurRule apart[] = {GROUP(APART, 0, 1)};
    for (SchurObjective kind = 0; kind <= SCHUR_OBJECTIVE_RELIABILITY; kind++) {
        const double sign = kind == SCHUR_OBJECTIVE_RELIABILITY ? -1 : 1;
        const double values[] = {2 * sign, 1 * sign, 4 * sign};
        const double parameter = kind == SCHUR_OBJECTIVE_TOP_SUM ? 1 : 2;
        double sums[2];
        IS(assign_f64(values, 3, OPTIONS(RULES(apart), .optimizing = true, .objective = kind,
                                         .parameter = parameter), sums, 2), OK);
        ARE(sums, 5 * sign, 2 * sign);
    }
}

#define REFUSES(options, status, at)                                                               \
    IS(assign_f64((const double[]){8, 7, 6, 5, 4}, 5, options, (double[2]){0}, 2), status);        \
    CHECK(error.index == at && labels[0] == 7)

static void refusals(void) {
    const double stopped[] = {1, 0}, speeds[] = {1, 2}, negative[] = {1, 1, -1, 1, 1}, nan[] = {1, NAN, 1, 1, 1};
    const double ones[] = {1, 1, 1, 1, 1};
    const SchurRule pin = PIN(0, 0);
    const SchurRule malformed[][2] = {
        {pin, GROUP(TOGETHER, 0, 9)},
        {pin, GROUP(SPREAD, 5)},
        {pin, PIN(1, 2)},
        {pin, {.kind = 0}},
        {pin, {.kind = SCHUR_RULE_KIND_ALSO_EVEN + 1}},
        {pin, {.kind = SCHUR_RULE_KIND_SPREAD + 1}},
        {pin, {.kind = SCHUR_RULE_KIND_APART, .item_count = 2}},
        {pin, {.kind = SCHUR_RULE_KIND_ONLY, .parts = labels, .part_count = SIZE_MAX}},
        {pin, {.kind = SCHUR_RULE_KIND_CAPPED, .amounts.f64 = negative}},
        {pin, {.kind = SCHUR_RULE_KIND_ALSO_EVEN}},
        {pin, {.kind = SCHUR_RULE_KIND_APART, .items = labels, .item_count = SIZE_MAX}},
        /* Each sets a member that its kind does not name. */
        {pin, {.kind = SCHUR_RULE_KIND_ONLY, .items = LIST(3), .parts = LIST(1), .part_count = 1}},
        {pin, {.kind = SCHUR_RULE_KIND_ONLY, .item_count = 1, .parts = LIST(1), .part_count = 1}},
        {pin, {.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.f64 = ones, .caps.f64 = ones}},
        {pin, {.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.f64 = ones, .item = 1}},
        {pin, {.kind = SCHUR_RULE_KIND_TOGETHER, .parts = LIST(1)}},
        {pin, {.kind = SCHUR_RULE_KIND_TOGETHER, .part_count = 1}},
        {pin, {.kind = SCHUR_RULE_KIND_APART, .amounts.f64 = ones}},
    };
    labels[0] = 7;
    for (size_t i = 0; i < LENGTH(malformed); i++) {
        REFUSES(OPTIONS(RULES(malformed[i])), INVALID_RULE, 1);
    }
    const SchurRule crowded[] = {pin, GROUP(APART, 0, 1, 2)};
    const SchurRule below_zero[] = {{.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.f64 = negative}};
    const SchurRule no_number[] = {{.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.f64 = nan}};
    REFUSES(OPTIONS(RULES(crowded)), INFEASIBLE, 1);
    REFUSES(OPTIONS(RULES(below_zero)), NEGATIVE_VALUE, 2);
    REFUSES(OPTIONS(RULES(no_number)), NOT_A_NUMBER, 1);
    REFUSES(OPTIONS(.speeds.f64 = stopped), INVALID_SPEED, 1);
    REFUSES(OPTIONS(.speeds.f64 = speeds, .optimizing = true, .objective = SCHUR_OBJECTIVE_GINI),
            UNSUPPORTED_OBJECTIVE, SCHUR_NO_INDEX);
    REFUSES(OPTIONS(.optimizing = true, .objective = -1), INVALID_PARAMETER, SCHUR_NO_INDEX);
    REFUSES(OPTIONS(.rule_count = 1), NULL_POINTER, SCHUR_NO_INDEX);
    REFUSES(NULL, NULL_POINTER, SCHUR_NO_INDEX);
    REFUSES(&(const SchurOptions){0}, INVALID_OPTIONS, SCHUR_NO_INDEX);
}

static void a_bad_number_names_its_rule(void) {
    const double ones[] = {1, 1, 1, 1, 1}, roomy[] = {9, INFINITY}, nan[] = {1, NAN, 1, 1, 1};
    const double negative[] = {1, 1, 1, -1, 1}, infinite[] = {1, INFINITY, 1, 1, 1};
    SchurRule rules[] = {
        PIN(0, 0),
        {.kind = SCHUR_RULE_KIND_CAPPED, .amounts.f64 = ones, .caps.f64 = roomy},
        {.kind = SCHUR_RULE_KIND_CAPPED, .amounts.f64 = ones, .caps.f64 = nan},
    };
    labels[0] = 7;
    REFUSES(OPTIONS(RULES(rules)), NOT_A_NUMBER, 1);
    CHECK(error.other_index == 2);
    rules[2] = (SchurRule){.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.f64 = negative};
    REFUSES(OPTIONS(RULES(rules)), NEGATIVE_VALUE, 3);
    CHECK(error.other_index == 2);
    rules[2].amounts.f64 = infinite;
    REFUSES(OPTIONS(RULES(rules)), INFINITE, 1);
    CHECK(error.other_index == 2);
    rules[2].amounts.f64 = ones;
    REFUSES(OPTIONS(RULES(rules), .loads.f64 = nan), NOT_A_NUMBER, 1);
    CHECK(error.other_index == SCHUR_NO_INDEX);
}

static void options_from_other_headers(void) {
    struct {
        SchurOptions known;
        size_t added;
    } later;
    memset(&later, 0, sizeof later);
    later.known.size = sizeof later;
    int64_t sums[2];
    IS(assign_i32((const int32_t[]){3, 3}, 2, &later.known, sums, 2), OK);
    later.added = 1;
    IS(assign_i32((const int32_t[]){3, 3}, 2, &later.known, sums, 2), INVALID_OPTIONS);
    CHECK(strstr(schur_status_text(SCHUR_STATUS_INVALID_OPTIONS), "too old") != NULL);

    /* The first header's struct ended here, so valgrind sees any read beyond it. */
    const size_t first_size = offsetof(SchurOptions, stop_context);
    void *earlier = calloc(first_size, 1);
    memcpy(earlier, &first_size, sizeof first_size);
    IS(assign_i32((const int32_t[]){3, 3}, 2, earlier, sums, 2), OK);
    free(earlier);
    IS(assign_i32((const int32_t[]){3, 3}, 2, &(const SchurOptions){.size = first_size - 1}, sums, 2),
       INVALID_OPTIONS);
}

static void scratch_before_the_arrays_exist(void) {
    const int64_t ones[] = {1, 1, 1, 1, 1};
    const SchurRule whole[] = {
        GROUP(TOGETHER, 0, 1), GROUP(APART, 1, 2, 3), GROUP(SPREAD, 0, 4), PIN(0, 0),
        {.kind = SCHUR_RULE_KIND_CAPPED, .amounts.i64 = ones, .caps.i64 = ones},
        {.kind = SCHUR_RULE_KIND_ALSO_EVEN, .amounts.i64 = ones},
    };
    SchurRule bare[LENGTH(whole)];
    for (size_t i = 0; i < LENGTH(whole); i++) {
        bare[i] = (SchurRule){.kind = whole[i].kind, .item_count = whole[i].item_count,
                              .part_count = whole[i].part_count};
    }
    const size_t bytes = schur_rules_scratch_bytes(5, 3, OPTIONS(RULES(bare)));
    CHECK(bytes > schur_scratch_bytes(5, 3) && bytes == schur_rules_scratch_bytes(5, 3, OPTIONS(RULES(whole))));
    CHECK(schur_rules_scratch_bytes(SIZE_MAX / 4, 3, OPTIONS(RULES(whole))) == SIZE_MAX);
    CHECK(schur_rules_scratch_bytes(5, SIZE_MAX / 4, OPTIONS(RULES(whole))) == SIZE_MAX);
    bare[1].item_count = SIZE_MAX / 4;
    CHECK(schur_rules_scratch_bytes(5, 3, OPTIONS(RULES(bare))) == SIZE_MAX);
}

static void scratch_and_budget(void) {
    static unsigned char scratch[1 << 14];
    const int32_t values[] = {1, 1, 1, 1, 1};
    /* Five items in a ring, with neighbours apart, need three parts. It takes a search to see that. */
    const SchurRule ring[] = {GROUP(APART, 0, 1), GROUP(APART, 1, 2), GROUP(APART, 2, 3),
                              GROUP(APART, 3, 4), GROUP(APART, 4, 0)};
    const SchurOptions *options = OPTIONS(RULES(ring), BEST);
    const size_t bytes = schur_rules_scratch_bytes(5, 2, options);
    int64_t sums[2];
#define ASSIGN(scratch, bytes, budget)                                                             \
    schur_assign_with_rules_i32(values, 5, options, labels, sums, 2, scratch, bytes, budget, &outcome, NULL)
    IS(ASSIGN(scratch, sizeof scratch, 0), NO_ASSIGNMENT_FOUND);
    IS(ASSIGN(scratch, sizeof scratch, 1000000), INFEASIBLE);
    IS(ASSIGN(scratch, bytes - 1, 0), BUFFER_TOO_SMALL);
    IS(ASSIGN(NULL, bytes, 0), NULL_POINTER);
    CHECK(schur_rules_scratch_bytes(SIZE_MAX, 2, options) == SIZE_MAX);
    CHECK(schur_rules_scratch_bytes(5, SIZE_MAX / 9, options) == SIZE_MAX);
    IS(assign_i32(NULL, 0, OPTIONS(.rule_count = 0), NULL, 0), OK);
}

int main(void) {
    answers_i32(), answers_u32(), answers_i64(), answers_u64(), answers_f32(), answers_f64();
    spread_and_zones();
    every_option_at_once();
    every_objective();
    refusals();
    a_bad_number_names_its_rule();
    options_from_other_headers();
    scratch_before_the_arrays_exist();
    scratch_and_budget();
    return report("rules and speeds");
}

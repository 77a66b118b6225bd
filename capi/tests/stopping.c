/* The callback that stops a search, in each function that takes options. */

#include <string.h>

#include "check.h"
#include "options.h"

enum { N = 60, P = 5, BUDGET = 500000 };

static unsigned char scratch[1 << 16];
static uint64_t values[N], total, sums[N];
static size_t labels[N];
static SchurOutcome outcome;

static SchurStatus without_rules(const SchurOptions *options) {
    return schur_assign_with_options_u64(values, N, options, labels, sums, P, scratch, sizeof scratch, BUDGET,
                                         &outcome, NULL);
}

static SchurStatus with_rules(const SchurOptions *options) {
    return schur_assign_with_rules_u64(values, N, options, labels, sums, P, scratch, sizeof scratch, BUDGET,
                                       &outcome, NULL);
}

/* The limit leaves P parts next to no room, so a search can neither fill them nor rule them out. */
static SchurStatus fewest(const SchurOptions *options) {
    size_t used;
    return schur_assign_fewest_u64(values, N, total / P + 1, options, labels, sums, N, &used, scratch,
                                   sizeof scratch, BUDGET, &outcome, NULL);
}

static bool count_down(void *questions_left) {
    return --*(int *)questions_left == 0;
}

static void stops(SchurStatus (*solve)(const SchurOptions *)) {
    size_t unasked[N];
    IS(solve(OPTIONS(BEST)), OK);
    memcpy(unasked, labels, sizeof labels);
    const uint64_t steps = outcome.steps;

    int left = 100;
    const SchurOptions *options = OPTIONS(BEST, .should_stop = count_down, .stop_context = &left);
    IS(solve(options), OK);
    CHECK(100 - left == 4 && outcome.steps == steps && memcmp(labels, unasked, sizeof labels) == 0);

    left = 2;
    IS(solve(options), OK);
    CHECK(left == 0 && outcome.budget_ran_out && outcome.steps > 150000 && outcome.steps < 250000);
    IS(solve(OPTIONS(.stop_context = &left)), INVALID_OPTIONS);
}

static void the_other_options_count_without_rules(void) {
    const int32_t fours[] = {4, 4, 4, 4, 4, 4};
    const int64_t loads[] = {16, 0};
    const SchurStart start = {LIST(0, 0, 0, 0, 1, 1), 6, 1};
    int64_t two[2];
#define ASSIGN(options)                                                                            \
    schur_assign_with_options_i32(fours, 6, options, labels, two, 2, scratch, sizeof scratch, BUDGET, &outcome, NULL)
    IS(ASSIGN(NULL), OK);
    CHECK(two[0] == 12 && two[1] == 12);
    IS(ASSIGN(OPTIONS(.lower = LIST(1, 5), .upper = LIST(1, 5))), OK);
    CHECK(two[0] == 4 && two[1] == 20);
    IS(ASSIGN(OPTIONS(.loads.i64 = loads, .start = &start, BEST)), OK);
    CHECK(two[0] == 28 && two[1] == 12 && outcome.proven);
    IS(ASSIGN(OPTIONS(.speeds.i64 = loads)), UNSUPPORTED_RULES);
}

int main(void) {
    uint64_t random = 1;
    for (int i = 0; i < N; i++) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        values[i] = random >> 8;
        total += values[i];
    }
    stops(without_rules), stops(with_rules), stops(fewest);
    the_other_options_count_without_rules();
    return report("stopping");
}

/* What the C tests share. Each is a program that ends with `return report(topic);`. */

#include <stdio.h>

#include "schur.h"

static int passed, failed;

static void record(bool is_right, const char *condition, const char *function, int line) {
    passed += is_right;
    failed += !is_right;
    if (!is_right) {
        fprintf(stderr, "%s, line %d: %s\n", function, line, condition);
    }
}

#define CHECK(condition) record(condition, #condition, __func__, __LINE__)
#define IS(call, status) CHECK((call) == SCHUR_STATUS_##status)

static int report(const char *topic) {
    printf("C, %s: %d passed, %d failed\n", topic, passed, failed);
    return failed != 0;
}

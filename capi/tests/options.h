/* Options as expressions, for the tests of the functions that take them. */

#define LIST(...) (const size_t[]){__VA_ARGS__}
#define OPTIONS(...) (&(const SchurOptions){.size = sizeof(SchurOptions), __VA_ARGS__})
#define BEST .optimizing = true, .objective = SCHUR_OBJECTIVE_LARGEST

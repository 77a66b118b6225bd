// Uses the header from C++, and the library beside another one from Rust.

#include "schur.h"

extern "C" int32_t neighbour_divide(int32_t a, int32_t b);

int main() {
    const int32_t lower[] = {0, 0}, upper[] = {9, 9};
    int32_t shares[2];
    const SchurStatus status = schur_share_evenly_i32(neighbour_divide(14, 2), lower, upper, shares, 2);
    return !(status == SCHUR_STATUS_OK && shares[0] == 4 && shares[1] == 3);
}

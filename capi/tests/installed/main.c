/* Calls one small function, and prints the header's version. */

#include <stdio.h>

#include <schur.h>

int main(void) {
    const int32_t lower[] = {0, 0}, upper[] = {9, 9};
    int32_t shares[2];
    const SchurStatus status = schur_share_evenly_i32(7, lower, upper, shares, 2);
    printf("%s %d.%d.%d\n", SCHUR_VERSION, SCHUR_VERSION_MAJOR, SCHUR_VERSION_MINOR,
           SCHUR_VERSION_PATCH);
    return !(status == SCHUR_STATUS_OK && shares[0] == 4 && shares[1] == 3);
}

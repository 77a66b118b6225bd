/* A program that links the library before -lm keeps its own libm, the one that sets errno. */

#define _DEFAULT_SOURCE

#include <errno.h>
#include <math.h>

#include "check.h"

/* picolibc's libm never sets errno, so there only the answers are checked. */
#ifdef __PICOLIBC__
#define DOMAIN_ERROR 0
#else
#define DOMAIN_ERROR EDOM
#endif

int main(void) {
    const double lower[] = {0, 0}, upper[] = {9, 9}, weights[] = {1, 3};
    double shares[2];
    IS(schur_share_by_weight_f64(8, lower, upper, weights, shares, 2), OK);
    CHECK(shares[0] == 2 && shares[1] == 6);

#ifdef _LIB_VERSION
    _LIB_VERSION = _POSIX_; /* newlib sets errno only on request */
#endif
    /* Volatile, so that the compiler cannot work the answers out by itself. */
    volatile double minus_one = -1, zero = 0;
    errno = 0;
    CHECK(isnan(sqrt(minus_one)) && errno == DOMAIN_ERROR);
    errno = 0;
    CHECK(isnan(fmod(minus_one, zero)) && errno == DOMAIN_ERROR);
    return report("libm");
}

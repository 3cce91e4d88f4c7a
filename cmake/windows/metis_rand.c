/* The numbers that rand() gives on Linux, for METIS. They decide the order of the hierarchy, which
 * settles ties between paths and the last digit of their sums; the search follows from those.
 *
 * Each number is the sum of the 3rd and the 31st before it. */
#include <stdint.h>

enum { short_lag = 3, long_lag = 31, warm_up = 10 * long_lag };

static uint32_t recent[long_lag];
static int oldest;

int metis_rand(void) {
    const uint32_t sum = recent[oldest] += recent[(oldest + long_lag - short_lag) % long_lag];
    oldest = (oldest + 1) % long_lag;
    return (int)(sum >> 1);
}

void metis_srand(unsigned seed) {
    recent[0] = seed == 0 ? 1 : seed;
    for (int index = 1; index < long_lag; ++index) {
        recent[index] = (uint32_t)(recent[index - 1] * UINT64_C(16807) % INT32_MAX);
    }
    oldest = short_lag;
    for (int step = 0; step < warm_up; ++step) metis_rand();
}

/* The C side's clock, which follows timing.sld. */

#include <time.h>

enum { BATCHES = 5 };

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* The mean time of a call in the fastest batch. */
static double milliseconds_each(void (*step)(void), int calls) {
    double best = 1e9;
    for (int batch = 0; batch < BATCHES; batch++) {
        double start = milliseconds();
        for (int call = 0; call < calls; call++) step();
        double mean = (milliseconds() - start) / calls;
        if (mean < best) best = mean;
    }
    return best;
}

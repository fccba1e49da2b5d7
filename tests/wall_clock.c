/* Preloaded, this moves the wall clock by the seconds in the file that WALL_CLOCK_SHIFT names.
 * libfaketime would do the same, but makes Python's time.sleep fail. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <time.h>

static volatile int64_t *shift_s;
static int (*true_time)(clockid_t, struct timespec *);

__attribute__((constructor)) static void start(void) {
    true_time = dlsym(RTLD_NEXT, "clock_gettime");
    shift_s = mmap(NULL, 8, PROT_READ, MAP_SHARED, open(getenv("WALL_CLOCK_SHIFT"), O_RDONLY), 0);
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    int result = true_time(clock, now);
    if (clock == CLOCK_REALTIME) now->tv_sec += *shift_s;
    return result;
}

int gettimeofday(struct timeval *now, void *zone) {
    struct timespec fine;
    int result = clock_gettime(CLOCK_REALTIME, &fine);
    TIMESPEC_TO_TIMEVAL(now, &fine);
    return result;
}

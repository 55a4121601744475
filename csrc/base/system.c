#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE
#endif
#include "system.h"

#include <stdbool.h>

#include "robust_coloring.h"

typedef struct {
    void (*task)(void *item);
    char *items;
    size_t size;
    int32_t first, step, count;
} share;

static void run_share(const share *mine) {
    for (int32_t i = mine->first; i < mine->count; i += mine->step)
        mine->task(mine->items + (size_t)i * mine->size);
}

#ifdef _WIN32
#include <windows.h>

typedef HANDLE thread;

double rc_clock(void) {
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

static DWORD WINAPI enter(void *mine) {
    run_share(mine);
    return 0;
}

static bool spawn(thread *handle, share *mine) {
    *handle = CreateThread(NULL, 0, enter, mine, 0, NULL);
    return *handle != NULL;
}

static void join(thread handle) {
    WaitForSingleObject(handle, INFINITE);
    CloseHandle(handle);
}
#else
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>

typedef pthread_t thread;

double rc_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void *enter(void *mine) {
    run_share(mine);
    return NULL;
}

static bool spawn(thread *handle, share *mine) {
    return pthread_create(handle, NULL, enter, mine) == 0;
}

static void join(thread handle) {
    pthread_join(handle, NULL);
}
#endif

void rc_expect_random_access(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t page = 2 << 20, skipped = (page - (uintptr_t)block % page) % page;
    if (size >= skipped + page)
        madvise((char *)block + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
#endif
    (void)block, (void)size;
}

void rc_parallel(void (*task)(void *item), void *items, size_t size, int32_t count, int32_t threads) {
    share shares[RC_MAX_THREADS];
    thread handles[RC_MAX_THREADS];
    bool spawned[RC_MAX_THREADS];
    if (threads > count)
        threads = count;
    for (int32_t t = 0; t < threads; t++) {
        shares[t] = (share){task, items, size, t, threads, count};
        spawned[t] = t > 0 && spawn(&handles[t], &shares[t]);
    }
    /* A thread that the system refused costs time, never the answer. */
    for (int32_t t = 0; t < threads; t++)
        if (!spawned[t])
            run_share(&shares[t]);
    for (int32_t t = 0; t < threads; t++)
        if (spawned[t])
            join(handles[t]);
}

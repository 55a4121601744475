/* Hildreth's method: each inequality in turn changes its price so that the point just meets it. The prices
 * are kept between calls, and the point changes little, so a pass or two is enough. */
#include <stdlib.h>
#include <string.h>

#include "../base/arena.h"
#include "../exact/bounds.h"
#include "cuts.h"

/* The vertices of a cut, rising, with their signs. Only the upper triangle is kept up to date. */
typedef struct {
    int32_t size, *vertex;
    double *sign;
    double limit, give;
} listed_cut;

double rc_cut_limit(int32_t positive, int32_t negative, int32_t colors) {
    return rc_even_pairs(abs(positive - negative), colors) - RC_MIN(positive, negative);
}

static double clipped(double value) {
    value = value > 0 ? value : 0;
    return value < 1 ? value : 1;
}

static void list_cut(rc_projection *job, const int8_t *signs, listed_cut *cut) {
    int32_t n = job->cuts.n, positive = 0;
    for (int32_t v = 0; v < n; v++) {
        if (signs[v])
            cut->vertex[cut->size++] = v;
    }
    for (int32_t i = 0; i < cut->size; i++) {
        cut->sign[i] = signs[cut->vertex[i]];
        if (cut->sign[i] > 0)
            positive++;
        for (int32_t j = i + 1; j < cut->size; j++)
            cut->give += job->give[cut->vertex[i] * n + cut->vertex[j]];
    }
    cut->limit = rc_cut_limit(positive, cut->size - positive, job->cuts.colors);
    job->work += 1.5 * n + (1 + job->sweeps) * (25 + 1.2 * cut->size * cut->size);
}

static void push_cut(rc_projection *job, const listed_cut *cut, double price) {
    for (int32_t i = 0; price != 0 && i < cut->size; i++) {
        double *row = job->point + cut->vertex[i] * job->cuts.n, push = price * cut->sign[i];
        const double *give = job->give + cut->vertex[i] * job->cuts.n;
        for (int32_t j = i + 1; j < cut->size; j++)
            row[cut->vertex[j]] += push * cut->sign[j] * give[cut->vertex[j]];
    }
}

static void meet_cut(rc_projection *job, const listed_cut *cut, double *price) {
    double sum = 0;
    for (int32_t i = 0; i < cut->size; i++) {
        const double *row = job->point + cut->vertex[i] * job->cuts.n;
        double own = 0;
        for (int32_t j = i + 1; j < cut->size; j++)
            own += cut->sign[j] * clipped(row[cut->vertex[j]]);
        sum += cut->sign[i] * own;
    }
    double wanted = cut->give > 0 ? RC_MAX(*price + (cut->limit - sum) / cut->give, 0) : 0;
    push_cut(job, cut, wanted - *price);
    *price = wanted;
}

static int32_t entry_of(const rc_projection *job, int32_t u, int32_t v) {
    return RC_MIN(u, v) * job->cuts.n + RC_MAX(u, v);
}

static void push_row(rc_projection *job, int32_t v, double price) {
    for (int32_t u = 0; price != 0 && u < job->cuts.n; u++)
        if (u != v)
            job->point[entry_of(job, u, v)] += price * job->sizes[u] * job->give[v * job->cuts.n + u];
}

static void meet_row(rc_projection *job, int32_t v) {
    double sum = 0, give = 0, price = job->size_prices[v];
    for (int32_t u = 0; u < job->cuts.n; u++) {
        double size = u == v ? 0 : job->sizes[u];
        sum += size * clipped(job->point[entry_of(job, u, v)]);
        give += size * size * job->give[v * job->cuts.n + u];
    }
    if (give < 1e-200)
        return;
    double up = price + (job->fewest[v] - sum) / give, down = price + (job->most[v] - sum) / give;
    job->size_prices[v] = up > 0 ? up : RC_MIN(down, 0);
    push_row(job, v, job->size_prices[v] - price);
}

rc_error rc_project(rc_projection *job) {
    int32_t n = job->cuts.n, count = job->cuts.count;
    size_t members = 1;
    for (size_t i = 0; i < (size_t)count * (size_t)n; i++)
        members += job->cuts.signs[i] ? 1 : 0;
    rc_arena arena = {0};
    listed_cut *cuts = RC_NEW(&arena, listed_cut, count);
    int32_t *vertices = RC_NEW(&arena, int32_t, members);
    double *signs = RC_NEW(&arena, double, members);
    if (arena.failed) {
        rc_arena_free(&arena);
        return RC_ERROR_MEMORY;
    }
    job->work = (job->sizes ? 2 + 5.0 * job->sweeps : 1) * n * n;
    for (int32_t i = 0, used = 0; i < count; used += cuts[i++].size) {
        cuts[i] = (listed_cut){.vertex = vertices + used, .sign = signs + used};
        list_cut(job, job->cuts.signs + (size_t)i * (size_t)n, &cuts[i]);
        push_cut(job, &cuts[i], job->prices[i]);
    }
    for (int32_t v = 0; job->sizes && v < n; v++)
        push_row(job, v, job->size_prices[v]);
    for (int32_t sweep = 0; sweep < job->sweeps; sweep++) {
        for (int32_t i = 0; i < count; i++)
            meet_cut(job, &cuts[i], &job->prices[i]);
        for (int32_t v = 0; job->sizes && v < n; v++)
            meet_row(job, v);
    }
    for (int32_t u = 0; u < n; u++)
        for (int32_t v = 0; v < u; v++)
            job->point[u * n + v] = job->point[v * n + u];
    rc_arena_free(&arena);
    return RC_OK;
}

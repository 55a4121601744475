#include "recount.h"

#include <math.h>
#include <stdbool.h>

/* What rounding loses from one part is found exactly (Knuth's two-sum), and goes to the next. */
static void add(rc_exact_sum *sum, double value) {
    for (int32_t i = 0; value != 0 && i < RC_SUM_PARTS; i++) {
        if (i == sum->count)
            sum->parts[sum->count++] = 0;
        double part = sum->parts[i], total = value + part, absorbed = total - value;
        sum->parts[i] = total;
        value = (value - (total - absorbed)) + (part - absorbed);
    }
}

void rc_add_exactly(rc_exact_sum *sum, const double *values, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        add(sum, values[i]);
}

static bool comes_before(rc_priced_pair a, rc_priced_pair b) {
    if (a.penalty != b.penalty)
        return a.penalty > b.penalty;
    return a.u != b.u ? a.u < b.u : a.v < b.v;
}

static void rank(rc_recount *recount, int32_t u, int32_t v, double penalty) {
    rc_priced_pair pair = u < v ? (rc_priced_pair){u, v, penalty} : (rc_priced_pair){v, u, penalty};
    rc_priced_pair *list = recount->costliest;
    int32_t place = recount->costliest_count;
    if (penalty <= 0 || (place == RC_COSTLIEST && !comes_before(pair, list[--place])))
        return;
    recount->costliest_count = place + 1;
    for (; place && comes_before(pair, list[place - 1]); place--)
        list[place] = list[place - 1];
    list[place] = pair;
}

static void pay(rc_recount *recount, int32_t u, int32_t v, double penalty) {
    add(&recount->rigidity, penalty);
    rank(recount, u, v, penalty);
}

void rc_recount_matrix(rc_recount *recount, int32_t n, const double *matrix, const int32_t *coloring) {
    for (int32_t u = 0; u < n; u++) {
        const double *row = matrix + (int64_t)u * n;
        for (int32_t v = u + 1, color = coloring[u]; v < n; v++)
            if (coloring[v] == color && row[v] < INFINITY)
                pay(recount, u, v, row[v]);
    }
}

void rc_recount_pairs(rc_recount *recount, int64_t count, const int32_t *pairs, const double *penalties,
                      const int32_t *coloring) {
    for (int64_t i = 0; i < count; i++)
        if (coloring[pairs[2 * i]] == coloring[pairs[2 * i + 1]])
            pay(recount, pairs[2 * i], pairs[2 * i + 1], penalties[i]);
}

static bool is_listed(int64_t key, const int64_t *keys, int64_t count) {
    while (count > 1) {
        int64_t half = count / 2;
        keys += keys[half] <= key ? half : 0;
        count -= half;
    }
    return count && *keys == key;
}

void rc_recount_product(rc_recount *recount, int32_t n, const double *weights, double scale,
                        const int64_t *order, const int64_t *broken, int64_t broken_count,
                        const int32_t *coloring) {
    double before = 0; /* the weight of the class so far */
    for (int32_t i = 0, first = 0; i < n; i++) {
        int64_t v = order[i];
        if (coloring[v] != coloring[order[first]]) {
            first = i;
            before = 0;
        }
        add(&recount->rigidity, scale * (weights[v] * before));
        before += weights[v];
        /* The costliest pairs lie among the first few of their classes. */
        for (int32_t j = first; j < i && i - first <= RC_COSTLIEST; j++) {
            int64_t u = order[j];
            if (!is_listed(u < v ? u * n + v : v * n + u, broken, broken_count))
                rank(recount, (int32_t)u, (int32_t)v, scale * (weights[u] * weights[v]));
        }
    }
    for (int64_t i = 0; i < broken_count; i++)
        add(&recount->rigidity, -scale * (weights[broken[i] / n] * weights[broken[i] % n]));
}

/* The general state's moves in which two sites trade many vertices. */
#include "../../base/bitset.h"
#include "general.h"

enum { LONGEST_CHAIN = 48 }; /* longer ones cost much and are rarely accepted */

/* Adds to the chain whatever the step's vertex would clash with. Sites a and b trade their vertices. */
static int32_t extend_chain(rc_general *self, int32_t count, rc_step step, int32_t a, int32_t b) {
    const rc_placement *placement = &self->placement;
    const rc_pair_index *pairs = placement->index;
    size_t words = pairs->words;
    if (words && !pairs->has_other_rules[step.vertex]) {
        const uint64_t *repelled = pairs->repelled + words * (size_t)step.vertex;
        uint64_t *unchained = self->unchained + (step.site == b ? words : 0);
        for (size_t w = 0; w < words; w++) {
            uint64_t reached = repelled[w] & unchained[w];
            unchained[w] ^= reached;
            for (; reached && count <= LONGEST_CHAIN; reached &= reached - 1) {
                int32_t u = (int32_t)(64 * w) + rc_lowest_bit(reached);
                self->steps[count++] = (rc_step){u, a + b - step.site, -1};
                self->is_moving[u] = true;
            }
        }
        self->state.work += 25 + 1.5 * (double)words;
        return count;
    }
    RC_EACH (e, *pairs, step.vertex) {
        const rc_link *link = &pairs->links[e];
        int32_t u = link->other, site = placement->site[u];
        if ((site != a && site != b) || self->is_moving[u] || count > LONGEST_CHAIN)
            continue;
        if (link->rule >= 0 ? rc_link_cost(pairs, link, step.site, site) < INFINITY
                            : site != step.site || !rc_link_repels(pairs, link))
            continue;
        self->steps[count++] = (rc_step){u, a + b - site, -1};
        self->is_moving[u] = true;
        if (words)
            rc_flip(self->unchained + (site == b ? words : 0), u);
    }
    self->state.work += 12 + 2.0 * (double)(pairs->start[step.vertex + 1] - pairs->start[step.vertex]);
    return count;
}

double rc_try_general_chain(rc_general *self, int32_t v, int32_t b) {
    const rc_placement *placement = &self->placement;
    size_t words = placement->index->words;
    int32_t a = placement->site[v], count = 1;
    if (a == b)
        return INFINITY;
    RC_COPY(self->unchained, placement->members + words * (size_t)a, words);
    RC_COPY(self->unchained + words, placement->members + words * (size_t)b, words);
    if (words)
        rc_flip(self->unchained, v);
    self->steps[0] = (rc_step){v, b, -1};
    self->is_moving[v] = true;
    for (int32_t i = 0; i < count && count <= LONGEST_CHAIN; i++)
        count = extend_chain(self, count, self->steps[i], a, b);
    for (int32_t i = 0; i < count; i++)
        self->is_moving[self->steps[i].vertex] = false;
    return count == 1 || count > LONGEST_CHAIN ? INFINITY
                                               : rc_try_many(self, count, rc_bits(&self->random) & 1);
}

double rc_try_swapping_sites(rc_general *self, int32_t a, int32_t b) {
    const rc_placement *placement = &self->placement;
    int32_t count = 0, sites[] = {a, b};
    for (int i = 0; i < 2 && a != b; i++)
        for (int32_t first = placement->member[sites[i]], v = first; v >= 0;
             v = placement->next[v] == first ? -1 : placement->next[v]) {
            self->state.work += 3;
            if (count == RC_MOST_MOVERS)
                return INFINITY;
            self->steps[count++] = (rc_step){v, sites[!i], -1};
        }
    return count ? rc_try_many(self, count, true) : INFINITY;
}

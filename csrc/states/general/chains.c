#include "chains.h"

#include "../../base/bitset.h"

/* Sets how much nearer to each third color the second color is than the first. Only colors close to the two
 * differ, so this lists the blocks of lanes that hold any, and returns their number. */
static int32_t compare_colors(rc_chain_table *table, int32_t first_color, int32_t second_color) {
    int32_t stride = table->costs->stride, blocks = 0;
    const float *from = table->costs->nearness + (size_t)first_color * (size_t)stride;
    const float *to = table->costs->nearness + (size_t)second_color * (size_t)stride;
    float *difference = table->difference;
    for (int32_t first = 0; first < stride; first += RC_CHAIN_LANES) {
        float lanes[RC_CHAIN_LANES];
        int differs = 0;
        for (int32_t lane = 0; lane < RC_CHAIN_LANES; lane++) {
            lanes[lane] = to[first + lane] - from[first + lane];
            differs |= lanes[lane] != 0;
        }
        memcpy(difference + first, lanes, sizeof lanes);
        table->blocks[blocks] = first;
        blocks += differs;
    }
    difference[first_color] = difference[second_color] = 0;
    return blocks;
}

/* The change if v went from the first color to the second; the way back has the opposite sign. */
static inline float change_of(const rc_chain_table *table, int32_t v, int32_t blocks) {
    const float *shared = table->shared + (size_t)v * (size_t)table->costs->stride;
    float sums[RC_CHAIN_LANES] = {0};
    for (int32_t block = 0; block < blocks; block++) {
        const float *some = shared + table->blocks[block], *by = table->difference + table->blocks[block];
        for (int32_t lane = 0; lane < RC_CHAIN_LANES; lane++)
            sums[lane] += some[lane] * by[lane];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* One of the two classes. */
typedef struct {
    int32_t words; /* up to the last in use */
    uint64_t *unchained;
    const uint64_t *conflicting;
    const int32_t *seated;
} side;

static side side_of(rc_chain_table *table, int32_t color, int which) {
    size_t words = (size_t)table->costs->words, first = (size_t)color * words;
    side made = {.unchained = table->unchained + (size_t)which * words,
                 .conflicting = table->conflicting + first * (size_t)table->costs->n,
                 .seated = table->seated + 64 * first};
    for (size_t word = 0; word < words; word++)
        if ((made.unchained[word] = table->taken[first + word]))
            made.words = (int32_t)word + 1;
    return made;
}

/* Grows a chain from the vertex at its `first`, a layer at a time. The layers alternate between the sides. */
static void grow(rc_chain_table *table, const side sides[2], int on, int32_t blocks, rc_chain *chain) {
    const double *size = table->costs->problem->size;
    size_t n = (size_t)table->costs->n;
    int32_t *chained = table->chained, layer = chain->first, end = layer + 1;
    for (; layer < end; on = !on) {
        const side *other = &sides[!on];
        int32_t next = end, sign = on ? -1 : 1;
        for (int32_t word = 0; word < other->words; word++) {
            uint64_t reached = 0;
            for (int32_t i = layer; i < next; i++)
                reached |= other->conflicting[(size_t)word * n + (size_t)chained[i]];
            reached &= other->unchained[word];
            other->unchained[word] ^= reached;
            for (; reached; reached &= reached - 1)
                chained[end++] = other->seated[64 * word + rc_lowest_bit(reached)];
        }
        float change = 0;
        for (int32_t i = layer; i < next; i++)
            change += change_of(table, chained[i], blocks);
        for (int32_t i = layer; size && i < next; i++)
            chain->load += sign * size[chained[i]];
        chain->change += (float)sign * change;
        chain->arrivals += sign * (next - layer);
        layer = next;
    }
    chain->count = end - chain->first;
}

int32_t rc_find_chains(rc_chain_table *table, int32_t first_color, int32_t second_color) {
    int32_t blocks = compare_colors(table, first_color, second_color), chains = 0, end = 0;
    side sides[2] = {side_of(table, first_color, 0), side_of(table, second_color, 1)};
    for (int on = 0; on < 2; on++) {
        for (int32_t word = 0; word < sides[on].words; word++) {
            for (uint64_t *left = &sides[on].unchained[word]; *left;) {
                table->chained[end] = sides[on].seated[64 * word + rc_lowest_bit(*left)];
                *left &= *left - 1;
                rc_chain *chain = &table->chains[chains++];
                *chain = (rc_chain){.first = end};
                grow(table, sides, on, blocks, chain);
                end += chain->count;
            }
        }
    }
    table->state.work += 120 + 2 * table->costs->stride + end * (8 + 1.4 * blocks) + 30.0 * chains;
    return chains;
}

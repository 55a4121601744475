#include "sites.h"

/* The blocks of the finest pair term, if they settle those of all the others. Otherwise null. */
static const int32_t *common_blocks(const rc_problem *problem, int32_t *first_color) {
    const rc_terms *terms = &problem->terms;
    if (!terms->pair_count || rc_has_penalties(problem->instance) ||
        problem->instance->conflicts.start[problem->n])
        return NULL;
    rc_color_blocks finest = terms->pairs->blocks;
    for (int32_t t = 1; t < terms->pair_count; t++)
        if (terms->pairs[t].blocks.count > finest.count)
            finest = terms->pairs[t].blocks;
    if (!finest.of || finest.count > problem->colors ||
        (double)problem->n * problem->colors > RC_LARGEST_TABLE)
        return NULL;
    for (int32_t color = problem->colors - 1; color >= 0; color--)
        first_color[finest.of[color]] = color;
    for (int32_t t = 0; t < terms->pair_count; t++)
        for (int32_t color = 0; color < problem->colors; color++)
            if (rc_block_of(terms->pairs[t].blocks, color) !=
                rc_block_of(terms->pairs[t].blocks, first_color[finest.of[color]]))
                return NULL;
    return finest.of;
}

static void sort_by_capacity(int32_t *colors, int32_t count, const double *capacity) {
    for (int32_t i = 1; i < count; i++) {
        int32_t color = colors[i], place = i;
        for (; place > 0 && capacity[colors[place - 1]] > capacity[color]; place--)
            colors[place] = colors[place - 1];
        colors[place] = color;
    }
}

rc_sites rc_sites_of(rc_arena *arena, const rc_problem *problem, bool joins_colors) {
    rc_sites sites = {.of_color = RC_NEW(arena, int32_t, problem->colors)};
    sites.rank = RC_NEW(arena, int32_t, problem->colors);
    int32_t *first_color = RC_NEW(arena, int32_t, problem->colors);
    if (arena->failed)
        return sites;
    const int32_t *blocks = joins_colors ? common_blocks(problem, first_color) : NULL;
    for (int32_t color = 0; color < problem->colors; color++) {
        int32_t first = blocks ? first_color[blocks[color]] : color;
        sites.of_color[color] = first == color ? sites.count++ : sites.of_color[first];
    }
    sites.stride = (sites.count + RC_ROW_ALIGNMENT - 1) / RC_ROW_ALIGNMENT * RC_ROW_ALIGNMENT;
    sites.colors = rc_lists_by_key(arena, sites.of_color, problem->colors, sites.count);
    for (int32_t site = 0; !arena->failed && site < sites.count; site++) {
        int32_t *colors = sites.colors.item + sites.colors.start[site],
                count = rc_length(&sites.colors, site);
        if (problem->capacity)
            sort_by_capacity(colors, count, problem->capacity);
        for (int32_t i = 0; i < count; i++)
            sites.rank[colors[i]] = i;
    }
    return sites;
}

#include "splice.h"

enum { YIELDING_PASSES = 4, MOST_MATCHED_COLORS = 64 };
#define DENSEST 0.2 /* of all pairs; with more links, the differences are all one piece */

bool rc_has_pieces(const rc_problem *problem) {
    const rc_instance *instance = problem->instance;
    bool has_lists = instance->storage == RC_SPARSE || !rc_has_penalties(instance);
    double links = (double)rc_instance_entries(instance) + rc_terms_entries(&problem->terms);
    return has_lists && !problem->capacity && !problem->terms.class_count &&
           links < DENSEST * problem->n * problem->n;
}

void rc_splicer_init(rc_splicer *splicer, rc_arena *arena, const rc_problem *problem) {
    int32_t n = problem->n, colors = RC_MIN(problem->colors, MOST_MATCHED_COLORS);
    *splicer = (rc_splicer){.problem = problem, .has_pieces = rc_has_pieces(problem)};
    splicer->matches_colors = problem->colors <= MOST_MATCHED_COLORS && !rc_colors_differ(problem);
    if (splicer->has_pieces)
        splicer->mentions = rc_mentions_in_pairs(arena, &problem->terms, n);
    splicer->other = RC_NEW(arena, int32_t, n);
    splicer->overlap = RC_NEW(arena, int32_t, colors * colors);
    splicer->match = RC_NEW(arena, int32_t, colors);
    splicer->piece = RC_NEW(arena, int32_t, n);
    splicer->seen = RC_NEW(arena, bool, n);
}

/* Renames the other's colors, the two classes that overlap most first. */
static void match_colors(rc_splicer *splicer, const int32_t *coloring, const int32_t *other) {
    int32_t n = splicer->problem->n, colors = splicer->problem->colors, *overlap = splicer->overlap;
    RC_COPY(splicer->other, other, n);
    if (!splicer->matches_colors)
        return;
    RC_ZERO(overlap, colors * colors);
    for (int32_t v = 0; v < n; v++)
        overlap[other[v] * colors + coloring[v]]++;
    for (int32_t step = 0; step < colors; step++) {
        int32_t best = 0;
        for (int32_t cell = 1; cell < colors * colors; cell++)
            best = overlap[cell] > overlap[best] ? cell : best;
        splicer->match[best / colors] = best % colors;
        for (int32_t color = 0; color < colors; color++)
            overlap[best / colors * colors + color] = overlap[color * colors + best % colors] = -1;
    }
    for (int32_t v = 0; v < n; v++)
        splicer->other[v] = splicer->match[other[v]];
    splicer->work += 3.0 * n + colors * colors * colors;
}

void rc_keep_common(rc_splicer *splicer, int32_t *coloring, const int32_t *other) {
    match_colors(splicer, coloring, other);
    for (int32_t v = 0; v < splicer->problem->n; v++)
        if (coloring[v] != splicer->other[v])
            coloring[v] = -1;
}

/* What v would pay in a color, with the others where they are. Conflicts are left out. */
static double cost_in(rc_splicer *splicer, const int32_t *coloring, int32_t v, int32_t color) {
    const rc_problem *problem = splicer->problem;
    const rc_lists *penalties = &problem->instance->penalties;
    double cost = rc_has_preferences(problem) ? rc_color_cost(problem, v, color) : 0;
    RC_EACH (e, *penalties, v)
        cost += coloring[penalties->item[e]] == color ? penalties->value[e] : 0;
    RC_EACH (e, splicer->mentions, v) {
        rc_mention mention = splicer->mentions.item[e];
        int32_t u = rc_partner(&problem->terms, mention);
        cost += rc_mention_cost(&problem->terms, mention, color, u == v ? color : coloring[u]);
        splicer->work += 10;
    }
    splicer->work += 10 + 2.0 * rc_length(penalties, v);
    return cost;
}

static bool moves_for_nothing(rc_splicer *splicer, const int32_t *coloring, int32_t v, int32_t to) {
    const rc_lists *conflicts = &splicer->problem->instance->conflicts;
    RC_EACH (e, *conflicts, v)
        if (coloring[conflicts->item[e]] == to)
            return false;
    return cost_in(splicer, coloring, v, to) <= cost_in(splicer, coloring, v, coloring[v]);
}

/* Vertices that differ for no reason would join all the pieces into one, so each side yields where it can. */
static void yield_ties(rc_splicer *splicer, int32_t *coloring) {
    int32_t *other = splicer->other;
    for (int32_t pass = 0; pass < YIELDING_PASSES; pass++)
        for (int32_t v = 0; v < splicer->problem->n; v++) {
            if (coloring[v] == other[v])
                continue;
            if (moves_for_nothing(splicer, other, v, coloring[v]))
                other[v] = coloring[v];
            else if (moves_for_nothing(splicer, coloring, v, other[v]))
                coloring[v] = other[v];
        }
}

/* Adds a neighbor to the piece if the two colorings differ there. */
static void reach(rc_splicer *splicer, const int32_t *coloring, int32_t u) {
    if (coloring[u] != splicer->other[u] && !splicer->seen[u]) {
        splicer->seen[u] = true;
        splicer->piece[splicer->piece_size++] = u;
    }
}

/* Lists the piece around a vertex, and returns what taking it from the other coloring would cost. */
static double grow_piece(rc_splicer *splicer, const int32_t *coloring, int32_t root) {
    const rc_problem *problem = splicer->problem;
    const rc_lists *conflicts = &problem->instance->conflicts, *penalties = &problem->instance->penalties;
    const int32_t *other = splicer->other;
    double change = 0;
    splicer->piece_size = 0;
    reach(splicer, coloring, root);
    for (int32_t i = 0; i < splicer->piece_size; i++) {
        int32_t v = splicer->piece[i];
        change += rc_color_cost(problem, v, other[v]) - rc_color_cost(problem, v, coloring[v]);
        RC_EACH (e, *conflicts, v)
            reach(splicer, coloring, conflicts->item[e]);
        /* A link inside the piece is met from both its ends, so each counts half. */
        RC_EACH (e, *penalties, v) {
            int32_t u = penalties->item[e];
            double penalty = coloring[u] != other[u] ? penalties->value[e] / 2 : penalties->value[e];
            change += (other[u] == other[v] ? penalty : 0) - (coloring[u] == coloring[v] ? penalty : 0);
            reach(splicer, coloring, u);
        }
        RC_EACH (e, splicer->mentions, v) {
            rc_mention mention = splicer->mentions.item[e];
            int32_t u = rc_partner(&problem->terms, mention);
            double rise = rc_mention_cost(&problem->terms, mention, other[v], other[u]) -
                          rc_mention_cost(&problem->terms, mention, coloring[v], coloring[u]);
            change += coloring[u] != other[u] ? rise / 2 : rise;
            reach(splicer, coloring, u);
            splicer->work += 20;
        }
        splicer->work += 20 + 6.0 * (rc_length(conflicts, v) + rc_length(penalties, v));
    }
    return change;
}

double rc_splice(rc_splicer *splicer, int32_t *coloring, const int32_t *other) {
    assert(splicer->has_pieces);
    splicer->work = 0;
    match_colors(splicer, coloring, other);
    yield_ties(splicer, coloring);
    RC_ZERO(splicer->seen, splicer->problem->n);
    for (int32_t v = 0; v < splicer->problem->n; v++)
        if (grow_piece(splicer, coloring, v) < 0)
            for (int32_t i = 0; i < splicer->piece_size; i++)
                coloring[splicer->piece[i]] = splicer->other[splicer->piece[i]];
    return splicer->work;
}

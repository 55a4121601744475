#include "splice.h"

enum { YIELDING_PASSES = 4 };

void rc_splicer_init(rc_splicer *splicer, rc_arena *arena, const rc_landscape *landscape) {
    int32_t colors = RC_MIN(landscape->colors, RC_MOST_MATCHED_COLORS);
    *splicer = (rc_splicer){.landscape = landscape};
    splicer->other = RC_NEW(arena, int32_t, landscape->n);
    splicer->overlap = RC_NEW(arena, int32_t, colors * colors);
    splicer->match = RC_NEW(arena, int32_t, colors);
    splicer->piece = RC_NEW(arena, int32_t, landscape->n);
    splicer->seen = RC_NEW(arena, bool, landscape->n);
}

/* Renames the other's colors, the two classes that overlap most first. */
static void match_colors(rc_splicer *splicer, const int32_t *coloring, const int32_t *other) {
    int32_t n = splicer->landscape->n, colors = splicer->landscape->colors, *overlap = splicer->overlap;
    RC_COPY(splicer->other, other, n);
    if (colors > RC_MOST_MATCHED_COLORS || splicer->landscape->colors_differ)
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
    for (int32_t v = 0; v < splicer->landscape->n; v++)
        if (coloring[v] != splicer->other[v])
            coloring[v] = -1;
}

static int64_t first_penalty(const rc_landscape *landscape, int32_t v) {
    return landscape->links.start[v] + rc_length(&landscape->problem->instance->conflicts, v);
}

static bool moves_for_nothing(const rc_landscape *landscape, const int32_t *coloring, int32_t v, int32_t to) {
    int64_t change = rc_landscape_cost(landscape, v, to) - rc_landscape_cost(landscape, v, coloring[v]);
    int64_t penalties = first_penalty(landscape, v);
    RC_EACH (e, landscape->links, v) {
        int32_t color = coloring[landscape->links.item[e]];
        if (e >= penalties)
            change += landscape->weights[e] * ((color == to) - (color == coloring[v]));
        else if (color == to)
            return false;
    }
    return change <= 0;
}

/* Vertices that differ for no reason would join all the pieces into one, so each side yields where it can. */
static void yield_ties(rc_splicer *splicer, int32_t *coloring) {
    const rc_landscape *landscape = splicer->landscape;
    int32_t *other = splicer->other;
    for (int32_t pass = 0; pass < YIELDING_PASSES; pass++)
        for (int32_t v = 0; v < landscape->n; v++) {
            if (coloring[v] == other[v])
                continue;
            if (moves_for_nothing(landscape, other, v, coloring[v]))
                other[v] = coloring[v];
            else if (moves_for_nothing(landscape, coloring, v, other[v]))
                coloring[v] = other[v];
            splicer->work += 20 + 4.0 * rc_length(&landscape->links, v);
        }
}

/* Lists the piece around a vertex, and returns its size. `change` gets twice what taking it would cost. */
static int32_t grow_piece(rc_splicer *splicer, const int32_t *coloring, int32_t root, int64_t *change) {
    const rc_landscape *landscape = splicer->landscape;
    const int32_t *other = splicer->other;
    int32_t size = 1;
    splicer->seen[splicer->piece[0] = root] = true;
    for (int32_t i = 0; i < size; i++) {
        int32_t v = splicer->piece[i];
        *change +=
            2 * (rc_landscape_cost(landscape, v, other[v]) - rc_landscape_cost(landscape, v, coloring[v]));
        RC_EACH (e, landscape->links, v) {
            int32_t u = landscape->links.item[e];
            bool inside = coloring[u] != other[u];
            if (inside && !splicer->seen[u])
                splicer->seen[splicer->piece[size++] = u] = true;
            /* A link inside the piece is met from both its ends. */
            *change += (int64_t)landscape->weights[e] * (2 - inside) *
                       ((other[u] == other[v]) - (coloring[u] == coloring[v]));
        }
        splicer->work += 20 + 6.0 * rc_length(&landscape->links, v);
    }
    return size;
}

bool rc_splice(rc_splicer *splicer, int32_t *coloring, const int32_t *other) {
    int32_t n = splicer->landscape->n;
    bool gained = false;
    match_colors(splicer, coloring, other);
    yield_ties(splicer, coloring);
    RC_ZERO(splicer->seen, n);
    for (int32_t v = 0; v < n; v++) {
        if (coloring[v] == splicer->other[v] || splicer->seen[v])
            continue;
        int64_t change = 0;
        int32_t size = grow_piece(splicer, coloring, v, &change);
        for (int32_t i = 0; change < 0 && i < size; i++)
            coloring[splicer->piece[i]] = splicer->other[splicer->piece[i]];
        gained |= change < 0;
    }
    return gained;
}

#include "pair_index.h"

#include "../../anneal/tuning.h"

#include <stdlib.h>

#include "../../base/bitset.h"
#include "../../base/sorting.h"

/* Cost tables pay where vertices have many links, or where they fit the cache anyway. */
#define SMALL_TABLE 2e5     /* cells */
#define LINKS_FOR_A_TABLE 4 /* a vertex */
enum { MOST_VERTICES_IN_SQUARES = 4096 };

static const rc_side CONFLICT = {.has_rules = true, .is_conflict = true, .binds = true};
static const rc_side PENALTY = {.has_costs = true};

/* A term has two sides for each weight that it has, unless its costs are proportional to the weights. */
typedef struct {
    double *weights; /* distinct and rising */
    int64_t count;
    rc_side *sides;
} sides_of_term;

static sides_of_term open_sides(rc_arena *arena, const rc_pair_term *term, bool rules_only) {
    static const double ONE = 1;
    int64_t listed = term->shape->has_table ? 1 : term->count;
    sides_of_term made = {.weights = RC_CLONE(arena, term->shape->has_table ? &ONE : term->weights, listed)};
    if (arena->failed || (rules_only && !term->has_rules))
        return made;
    qsort(made.weights, (size_t)listed, sizeof *made.weights, rc_ascending);
    for (int64_t i = 0; i < listed; i++)
        if (i == 0 || made.weights[i] != made.weights[i - 1])
            made.weights[made.count++] = made.weights[i];
    made.sides = RC_NEW(arena, rc_side, 2 * made.count);
    for (int64_t i = 0; made.sides && i < made.count; i++)
        rc_open_sides(made.sides + 2 * i, term, made.weights[i], rules_only);
    return made;
}

/* Without an array of links, this only counts. */
static void add_link(rc_pair_index *index, int32_t v, int32_t u, const rc_side *of_v, const rc_side *of_u,
                     double weight) {
    if (!index->links) {
        index->start[v + 2]++;
        index->start[u + 2]++;
        return;
    }
    int32_t rule = of_v->has_rules ? (int32_t)index->rule_count++ : -1;
    index->links[index->start[v + 1]++] = (rc_link){u, rule, of_v, weight};
    index->links[index->start[u + 1]++] = (rc_link){v, rule, of_u, weight};
}

static void add_term_links(rc_pair_index *index, int32_t number, const sides_of_term *own) {
    const rc_pair_term *term = &index->problem->terms.pairs[number];
    for (int64_t i = 0; own->count && i < term->count; i++) {
        int32_t v = term->pairs[2 * i], u = term->pairs[2 * i + 1];
        double weight = term->weights[i];
        if (u == v) {
            rc_lists_add(&index->loops, v, number, weight);
        } else if (!term->shape->has_table) {
            const double *found =
                bsearch(&weight, own->weights, (size_t)own->count, sizeof weight, rc_ascending);
            const rc_side *sides = own->sides + 2 * (found - own->weights);
            add_link(index, v, u, sides, sides + 1, 1);
        } else if (weight != 0) {
            add_link(index, v, u, own->sides, own->sides + 1, weight);
        }
    }
}

static void add_all_links(rc_pair_index *index, const sides_of_term *sides) {
    const rc_lists *conflicts = &index->problem->instance->conflicts;
    const rc_lists *penalties = &index->problem->instance->penalties;
    for (int32_t v = 0; v < index->n; v++) {
        RC_EACH (e, *conflicts, v)
            if (conflicts->item[e] > v)
                add_link(index, v, conflicts->item[e], &CONFLICT, &CONFLICT, 0);
        RC_EACH (e, *penalties, v)
            if (penalties->item[e] > v && !index->rules_only)
                add_link(index, v, penalties->item[e], &PENALTY, &PENALTY, penalties->value[e]);
    }
    for (int32_t t = 0; t < index->problem->terms.pair_count; t++)
        add_term_links(index, t, &sides[t]);
}

/* Ties go by everything else, so that no order is left to the C library. */
static int by_other_vertex(const void *one, const void *other) {
    const rc_link *a = one, *b = other;
    if (a->other != b->other)
        return rc_compare(a->other, b->other);
    if (a->rule != b->rule)
        return rc_compare(a->rule, b->rule);
    if (a->side->term != b->side->term)
        return !a->side->term || (b->side->term && a->side->term < b->side->term) ? -1 : 1;
    if (a->side != b->side)
        return a->side < b->side ? -1 : 1;
    return rc_compare(a->weight, b->weight);
}

static void list_links(rc_pair_index *index, rc_arena *arena, rc_run *run, const sides_of_term *sides) {
    int32_t n = index->n;
    index->start = RC_NEW(arena, int64_t, n + 2);
    index->loops.start = RC_NEW(arena, int64_t, n + 2);
    if (arena->failed)
        return;
    add_all_links(index, sides);
    for (int32_t v = 0; v < n; v++)
        index->start[v + 2] += index->start[v + 1];
    arena->failed = index->start[n + 1] / 2 > INT32_MAX / 2;
    index->links = RC_NEW(arena, rc_link, index->start[n + 1]);
    rc_lists_reserve(arena, &index->loops, n, true);
    if (arena->failed)
        return;
    add_all_links(index, sides);
    for (int32_t v = 0; v < n && !rc_run_aborted(run); v++) {
        size_t count = (size_t)(index->start[v + 1] - index->start[v]);
        qsort(index->links + index->start[v], count, sizeof(rc_link), by_other_vertex);
        rc_run_spend(run, 40.0 * (double)count);
    }
}

static void list_binding_links(rc_pair_index *index, rc_arena *arena) {
    RC_FILL_LISTS (arena, &index->bound_to, index->n, false)
        for (int32_t v = 0; v < index->n; v++)
            RC_EACH (e, *index, v)
                if (index->links[e].side->binds)
                    rc_lists_add(&index->bound_to, v, index->links[e].other, 0);
}

static void lay_out_squares(rc_pair_index *index, rc_arena *arena) {
    size_t n = (size_t)index->n;
    for (int32_t v = 0; v < index->n; v++)
        if (index->start[v + 1] - index->start[v] >= UINT16_MAX)
            return;
    index->bound_bits = rc_lists_as_bits(arena, &index->bound_to, index->n);
    index->link_place = RC_NEW(arena, uint16_t, n * n);
    for (size_t v = 0; !arena->failed && v < n; v++)
        for (int64_t e = index->start[v + 1] - 1; e >= index->start[v]; e--)
            index->link_place[v * n + (size_t)index->links[e].other] = (uint16_t)(e - index->start[v] + 1);
}

static double with_loops(const rc_pair_index *index, int32_t v, int32_t color, double cost) {
    RC_EACH (e, index->loops, v) {
        const rc_pair_term *term = &index->problem->terms.pairs[index->loops.item[e]];
        int32_t block = rc_block_of(term->blocks, color);
        cost += rc_pair_cost(term, index->loops.value[e], block, block);
    }
    return index->rules_only && cost < INFINITY ? 0 : cost;
}

double rc_vertex_cost(const rc_pair_index *index, int32_t v, int32_t color) {
    return with_loops(index, v, color, rc_color_cost(index->problem, v, color));
}

static void tabulate_vertex_costs(rc_pair_index *index, rc_arena *arena, rc_run *run) {
    const rc_sites *sites = &index->sites;
    size_t n = (size_t)index->n, colors = (size_t)index->problem->colors;
    double *row = RC_NEW(arena, double, colors);
    index->site_costs = RC_NEW(arena, double, n * (size_t)sites->stride);
    if (sites->count < index->problem->colors)
        index->extra_costs = RC_NEW(arena, float, n * colors);
    for (size_t v = 0; !arena->failed && v < n && !rc_run_aborted(run); v++) {
        double *least = index->site_costs + v * (size_t)sites->stride;
        rc_color_costs(index->problem, (int32_t)v, row);
        for (int32_t site = 0; site < sites->stride; site++)
            least[site] = INFINITY;
        for (size_t color = 0; color < colors; color++) {
            row[color] = with_loops(index, (int32_t)v, (int32_t)color, row[color]);
            least[sites->of_color[color]] = RC_MIN(least[sites->of_color[color]], row[color]);
        }
        for (size_t color = 0; index->extra_costs && color < colors; color++)
            index->extra_costs[v * colors + color] =
                row[color] < INFINITY ? (float)fmin(row[color] - least[sites->of_color[color]], 1e38)
                                      : INFINITY;
        rc_run_spend(run, 8.0 * (double)colors);
    }
}

static bool is_bound_to(const rc_pair_index *index, int32_t v, int32_t u) {
    return rc_has(index->bound_bits + rc_words(index->n) * (size_t)v, u);
}

static void choose_main_side(rc_pair_index *index, rc_arena *arena, const sides_of_term *sides) {
    int64_t most = 0;
    for (int32_t t = 0; t < index->problem->terms.pair_count; t++) {
        const rc_side *side = sides[t].sides;
        if (sides[t].count == 1 && side->has_costs && side->is_symmetric &&
            (side->is_conflict || !side->has_rules) && side->term->count > most) {
            most = side->term->count;
            index->main_side = side;
        }
    }
    if (2 * most < index->bound_to.start[index->n] / 4 || !index->bound_to.start[index->n])
        index->main_side = NULL;
    index->has_other_links = RC_NEW(arena, bool, index->n);
    for (int32_t v = 0; !arena->failed && v < index->n; v++)
        RC_EACH (e, *index, v) {
            const rc_link *link = &index->links[e];
            bool is_main = link->side == index->main_side && is_bound_to(index, v, link->other);
            index->has_other_links[v] |= !is_main && (!link->side->is_conflict || link->side->has_costs);
        }
}

static void tabulate(rc_pair_index *index, rc_arena *arena, rc_run *run, const sides_of_term *sides) {
    for (int32_t t = 0; t < index->problem->terms.pair_count; t++)
        for (int64_t i = 0; i < sides[t].count && !rc_run_aborted(run); i++) {
            rc_tabulate_sides(sides[t].sides + 2 * i, arena, &index->sites);
            rc_run_spend(run, 12.0 * index->sites.count * index->sites.count);
        }
    for (rc_link *link = index->links; link < index->links + index->start[index->n]; link++)
        if (link->side->is_second && link->side[-1].is_symmetric)
            link->side--;
    tabulate_vertex_costs(index, arena, run);
}

/* One that some color cannot hold even alone. */
static bool has_oversized_vertex(const rc_problem *problem) {
    double largest = 0, smallest_room = INFINITY;
    for (int32_t v = 0; problem->capacity && v < problem->n; v++)
        largest = fmax(largest, problem->size[v]);
    for (int32_t color = 0; problem->capacity && color < problem->colors; color++)
        smallest_room = fmin(smallest_room, problem->capacity[color]);
    return largest > smallest_room;
}

bool rc_pair_index_init(rc_pair_index *index, rc_arena *arena, rc_run *run, bool rules_only,
                        bool allows_tables) {
    const rc_problem *problem = run->problem;
    const rc_instance *instance = problem->instance;
    *index =
        (rc_pair_index){.problem = problem,
                        .n = problem->n,
                        .sites = rc_sites_of(arena, problem, allows_tables),
                        .rules_only = rules_only,
                        .is_dense = !rules_only && instance->storage == RC_DENSE,
                        .is_product = !rules_only && instance->storage == RC_PRODUCT && instance->scale > 0};
    sides_of_term *sides = RC_NEW(arena, sides_of_term, problem->terms.pair_count);
    double side_cells = 0, cells = (double)index->n * index->sites.stride;
    for (int32_t t = 0; !arena->failed && t < problem->terms.pair_count; t++) {
        sides[t] = open_sides(arena, &problem->terms.pairs[t], rules_only);
        side_cells += 2.0 * (double)sides[t].count * index->sites.count * index->sites.stride;
    }
    if (side_cells > RC_LARGEST_TABLE)
        index->sites = rc_sites_of(arena, problem, false);
    list_links(index, arena, run, sides);
    if (!rc_run_allocated(run, arena) || rc_run_aborted(run))
        return false;
    double links = (double)index->start[index->n];
    bool has_many_links = index->is_dense || links >= LINKS_FOR_A_TABLE * (double)index->n;
    bool has_room = fmax(cells, side_cells) <= (has_many_links ? RC_LARGEST_TABLE : SMALL_TABLE);
    index->has_tables = index->sites.count < problem->colors || (allows_tables && has_room);
    index->is_empty = !links && !rc_has_preferences(problem) && !problem->terms.pair_count &&
                      !index->is_dense && !index->is_product && !has_oversized_vertex(problem);
    index->slowness = rc_slowness(24 * links + (index->has_tables ? 16 * cells + 4 * side_cells : 0));
    list_binding_links(index, arena);
    if (index->has_tables)
        tabulate(index, arena, run, sides);
    if (index->has_tables && index->n <= MOST_VERTICES_IN_SQUARES && !arena->failed)
        lay_out_squares(index, arena);
    if (index->bound_bits && !arena->failed)
        choose_main_side(index, arena, sides);
    return rc_run_allocated(run, arena) && !rc_run_aborted(run);
}

bool rc_has_tight_rules(const rc_pair_index *index) {
    return 2.0 * (double)index->rule_count > RC_GENERAL_TIGHT * index->n * index->sites.count;
}

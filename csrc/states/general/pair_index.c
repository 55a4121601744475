#include "pair_index.h"

#include <stdlib.h>

#include "../../base/bitset.h"

/* Cost tables pay where vertices have many links, or where they fit the cache anyway. In cells. */
#define LARGEST_TABLE 2e7
#define SMALL_TABLE 2e5
#define LINKS_FOR_A_TABLE 4 /* a vertex */
#define REPULSION 8 /* how many times dearer than the rest sharing a site is, to act like a conflict */
enum { MOST_VERTICES_AS_BITS = 4096, ROW_ALIGNMENT = 4 };

/* The blocks of the finest pair term, if they settle those of all the others. */
static const int32_t *common_blocks(const rc_problem *problem, int32_t *first_color) {
    const rc_terms *terms = &problem->terms;
    if (!terms->pair_count || rc_has_penalties(problem->instance) ||
        problem->instance->conflicts.start[problem->n])
        return NULL;
    rc_color_blocks finest = terms->pairs->blocks;
    for (int32_t t = 1; t < terms->pair_count; t++)
        finest = terms->pairs[t].blocks.count > finest.count ? terms->pairs[t].blocks : finest;
    if (!finest.of || finest.count > problem->colors ||
        (double)problem->n * problem->colors > LARGEST_TABLE ||
        2.0 * terms->pair_count * finest.count * finest.count > LARGEST_TABLE)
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

static void find_sites(rc_pair_index *index, rc_arena *arena) {
    const rc_problem *problem = index->problem;
    int32_t *first_color = RC_NEW(arena, int32_t, problem->colors);
    rc_lists *lists = &index->colors_of;
    index->site_of = RC_NEW(arena, int32_t, problem->colors);
    index->rank = RC_NEW(arena, int32_t, problem->colors);
    lists->start = RC_NEW(arena, int64_t, problem->colors + 2);
    if (arena->failed)
        return;
    const int32_t *blocks = common_blocks(problem, first_color);
    for (int32_t color = 0; color < problem->colors; color++) {
        int32_t first = blocks ? first_color[blocks[color]] : color;
        index->site_of[color] = first == color ? index->sites++ : index->site_of[first];
        lists->start[index->site_of[color] + 2]++;
    }
    rc_lists_reserve(arena, lists, index->sites, false);
    for (int32_t color = 0; !arena->failed && color < problem->colors; color++)
        lists->item[lists->start[index->site_of[color] + 1]++] = color;
    for (int32_t site = 0; !arena->failed && site < index->sites; site++) {
        int32_t *colors = lists->item + lists->start[site];
        for (int32_t i = 1; problem->capacity && i < rc_length(lists, site); i++)
            for (int32_t j = i, color = colors[i];
                 j && problem->capacity[colors[j - 1]] > problem->capacity[color]; j--) {
                colors[j] = colors[j - 1];
                colors[j - 1] = color;
            }
        for (int32_t i = 0; i < rc_length(lists, site); i++)
            index->rank[colors[i]] = i;
    }
    index->stride = (index->sites + ROW_ALIGNMENT - 1) / ROW_ALIGNMENT * ROW_ALIGNMENT;
}

static bool has_a_block_for_each_site(const rc_pair_index *index, const rc_pair_term *term,
                                      int32_t *site_of_block) {
    if (!term->blocks.of || term->blocks.count > index->problem->colors)
        return !term->blocks.of;
    for (int32_t color = 0; color < index->problem->colors; color++)
        site_of_block[term->blocks.of[color]] = index->site_of[color];
    for (int32_t color = 0; color < index->problem->colors; color++)
        if (site_of_block[term->blocks.of[color]] != index->site_of[color])
            return false;
    return true;
}

static void classify(const rc_pair_index *index, rc_side *side, int32_t *scratch) {
    const rc_pair_term *term = side->term;
    size_t blocks = (size_t)term->blocks.count;
    double inside = INFINITY, between = 0;
    for (size_t cell = 0; term->shape == RC_TABLE && cell < blocks * blocks; cell++)
        if (cell % (blocks + 1))
            between = fmax(between, fabs(term->table[cell]));
        else
            inside = fmin(inside, term->table[cell]);
    side->repels = inside == INFINITY || (inside > REPULSION * between && between < INFINITY);
    side->only_conflicts = term->shape == RC_TABLE && inside == INFINITY && between < INFINITY &&
                           has_a_block_for_each_site(index, term, scratch);
}

static void tabulate(rc_pair_index *index, rc_arena *arena, int32_t number) {
    rc_side *side = &index->sides[number];
    int32_t sites = index->sites;
    side->costs = RC_NEW(arena, double, (size_t)sites * (size_t)index->stride);
    side->first = RC_NEW(arena, int32_t, sites);
    side->end = RC_NEW(arena, int32_t, sites);
    side->barred.start = RC_NEW(arena, int64_t, sites + 1);
    side->barred.item = RC_NEW(arena, int32_t, (size_t)sites * (size_t)sites);
    for (int32_t site = 0; !arena->failed && site < sites; site++) {
        int64_t barred = side->barred.start[site];
        for (int32_t other = 0; other < sites; other++) {
            double cost = rc_link_cost(index, &(rc_link){.side = number, .weight = 1}, site, other);
            if (cost == INFINITY) {
                side->barred.item[barred++] = other;
            } else if (cost != 0) {
                side->costs[(size_t)site * (size_t)index->stride + (size_t)other] = cost;
                side->first[site] = side->end[site] ? side->first[site] : other;
                side->end[site] = other + 1;
            }
        }
        side->barred.start[site + 1] = barred;
    }
}

/* Without an array of links, this only counts. */
static void add_link(rc_pair_index *index, int32_t v, int32_t u, int32_t side, bool is_rule, double weight) {
    if (!index->links) {
        index->start[v + 2]++;
        index->start[u + 2]++;
        return;
    }
    int32_t rule = is_rule ? (int32_t)index->rule_count++ : -1;
    index->links[index->start[v + 1]++] = (rc_link){u, side, rule, weight};
    index->links[index->start[u + 1]++] = (rc_link){v, side + (side != RC_SAME_COLOR), rule, weight};
}

static void add_loop(rc_pair_index *index, int32_t v, int32_t term, double weight) {
    rc_lists *loops = &index->loops;
    if (!loops->item) {
        loops->start[v + 2]++;
        return;
    }
    loops->item[loops->start[v + 1]] = term;
    loops->value[loops->start[v + 1]++] = weight;
}

static void add_all_links(rc_pair_index *index) {
    const rc_instance *instance = index->problem->instance;
    const rc_terms *terms = &index->problem->terms;
    for (int32_t v = 0; v < index->n; v++) {
        RC_EACH (e, instance->conflicts, v)
            if (instance->conflicts.item[e] > v)
                add_link(index, v, instance->conflicts.item[e], RC_SAME_COLOR, true, INFINITY);
        RC_EACH (e, instance->penalties, v)
            if (instance->penalties.item[e] > v && !index->rules_only)
                add_link(index, v, instance->penalties.item[e], RC_SAME_COLOR, false,
                         instance->penalties.value[e]);
    }
    for (int32_t t = 0; t < terms->pair_count; t++) {
        const rc_pair_term *term = &terms->pairs[t];
        bool is_rule = rc_pair_term_has_rules(term);
        for (int64_t i = 0; (is_rule || !index->rules_only) && i < term->count; i++) {
            int32_t v = term->pairs[2 * i], u = term->pairs[2 * i + 1];
            if (u == v)
                add_loop(index, v, t, term->weights[i]);
            else if (term->weights[i] != 0 || term->shape == RC_BEFORE)
                add_link(index, v, u, 2 * t, is_rule, term->weights[i]);
        }
    }
}

/* Ties go by everything else, so that no order is left to the C library. */
static int by_other_vertex(const void *one, const void *other) {
    const rc_link *a = one, *b = other;
    if (a->other != b->other || a->side != b->side)
        return a->other != b->other ? (a->other > b->other) - (a->other < b->other) : a->side - b->side;
    return a->rule != b->rule ? (a->rule > b->rule) - (a->rule < b->rule)
                              : (a->weight > b->weight) - (a->weight < b->weight);
}

static void list_links(rc_pair_index *index, rc_arena *arena, rc_run *run) {
    int32_t n = index->n;
    index->start = RC_NEW(arena, int64_t, n + 2);
    index->loops.start = RC_NEW(arena, int64_t, n + 2);
    if (arena->failed)
        return;
    add_all_links(index);
    for (int32_t v = 0; v < n; v++)
        index->start[v + 2] += index->start[v + 1];
    arena->failed = index->start[n + 1] / 2 > INT32_MAX;
    index->links = RC_NEW(arena, rc_link, index->start[n + 1]);
    rc_lists_reserve(arena, &index->loops, n, true);
    if (arena->failed)
        return;
    add_all_links(index);
    for (int32_t v = 0; v < n && !rc_run_aborted(run); v++) {
        size_t count = (size_t)(index->start[v + 1] - index->start[v]);
        qsort(index->links + index->start[v], count, sizeof(rc_link), by_other_vertex);
        rc_run_spend(run, 40.0 * (double)count);
    }
}

static void describe_links(rc_pair_index *index, rc_arena *arena) {
    index->words = index->has_tables && index->n <= MOST_VERTICES_AS_BITS ? rc_words(index->n) : 0;
    index->linked = RC_NEW(arena, uint64_t, index->words * (size_t)index->n);
    index->repelled = RC_NEW(arena, uint64_t, index->words * (size_t)index->n);
    index->has_other_rules = RC_NEW(arena, bool, index->n);
    index->chains_only_lose = index->rules_only || !rc_has_penalties(index->problem->instance);
    for (int32_t v = 0; !arena->failed && v < index->n; v++)
        RC_EACH (e, *index, v) {
            const rc_link *link = &index->links[e];
            bool repels = rc_link_repels(index, link), is_rule = link->rule >= 0;
            index->has_repulsion |= repels || is_rule;
            index->chains_only_lose &= is_rule || !repels;
            index->has_other_rules[v] |=
                is_rule && link->side != RC_SAME_COLOR && !index->sides[link->side].only_conflicts;
            if (index->words)
                rc_add(index->linked + index->words * (size_t)v, link->other);
            if (index->words && repels)
                rc_add(index->repelled + index->words * (size_t)v, link->other);
        }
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
    size_t n = (size_t)index->n, colors = (size_t)index->problem->colors;
    double *row = RC_NEW(arena, double, colors);
    index->site_costs = RC_NEW(arena, double, n * (size_t)index->stride);
    index->surcharges =
        index->sites < index->problem->colors ? RC_NEW(arena, float, n * colors) : NULL;
    for (size_t v = 0; !arena->failed && v < n && !rc_run_aborted(run); v++) {
        double *least = index->site_costs + v * (size_t)index->stride;
        rc_color_costs(index->problem, (int32_t)v, row);
        for (int32_t site = 0; site < index->stride; site++)
            least[site] = INFINITY;
        for (size_t color = 0; color < colors; color++) {
            row[color] = with_loops(index, (int32_t)v, (int32_t)color, row[color]);
            least[index->site_of[color]] = RC_MIN(least[index->site_of[color]], row[color]);
        }
        for (size_t color = 0; index->surcharges && color < colors; color++)
            index->surcharges[v * colors + color] =
                row[color] < INFINITY ? (float)fmin(row[color] - least[index->site_of[color]], 1e38)
                                      : INFINITY;
        rc_run_spend(run, 8.0 * (double)colors);
    }
}

bool rc_pair_index_init(rc_pair_index *index, rc_arena *arena, rc_run *run, bool rules_only) {
    const rc_problem *problem = run->problem;
    const rc_terms *terms = &problem->terms;
    *index = (rc_pair_index){.problem = problem,
                             .n = problem->n,
                             .rules_only = rules_only,
                             .is_dense = !rules_only && problem->instance->storage == RC_DENSE,
                             .is_product = !rules_only && problem->instance->storage == RC_PRODUCT &&
                                           problem->instance->scale > 0,
                             .sides = RC_NEW(arena, rc_side, 2 * terms->pair_count)};
    find_sites(index, arena);
    list_links(index, arena, run);
    int32_t *scratch = RC_NEW(arena, int32_t, problem->colors);
    if (!rc_run_allocated(run, arena) || rc_run_aborted(run))
        return false;
    double cells = (double)index->n * index->stride, table_cells = 0;
    for (int32_t i = 0; i < 2 * terms->pair_count; i++) {
        index->sides[i] = (rc_side){.term = &terms->pairs[i / 2], .is_second = i % 2};
        classify(index, &index->sides[i], scratch);
        table_cells += index->sides[i].term->shape == RC_TABLE ? (double)index->sites * index->sites : 0;
    }
    bool has_many_links = index->is_dense || index->start[index->n] >= (int64_t)LINKS_FOR_A_TABLE * index->n;
    index->has_tables = index->sites < problem->colors ||
                        (!run->solver->tableless &&
                         fmax(cells, table_cells) <= (has_many_links ? LARGEST_TABLE : SMALL_TABLE));
    for (int32_t i = 0; index->has_tables && i < 2 * terms->pair_count; i++)
        if (index->sides[i].term->shape == RC_TABLE)
            tabulate(index, arena, i);
    if (index->has_tables)
        tabulate_vertex_costs(index, arena, run);
    index->slowness =
        rc_slowness(24.0 * (double)index->start[index->n] + (index->has_tables ? 16 * cells : 0));
    describe_links(index, arena);
    return rc_run_allocated(run, arena) && !rc_run_aborted(run);
}

#include "follow.h"

#define MOST_CELLS 1e7 /* in the tables of all the pairs of groups that are linked */

typedef struct {
    const rc_problem *given;
    rc_merged *merged;
    rc_arena scratch;
    rc_mentions mentions;
    int32_t *group, groups;
    /* By vertex: its color for each color of its group, or -1 where there is none. Null for a leader. */
    const int32_t **color_map;
    rc_lists members;
    double *table;   /* of the two groups in hand */
    int32_t *linked; /* by group: 1 more than the last group that it was listed for */
    int32_t *listed;
} follower_search;

/* For each color of the first vertex of a pair, the only one that the second may have. Null if a color of
 * either leaves the other several. */
static const int32_t *one_to_one(rc_arena *arena, const rc_pair_term *term, double weight, int32_t colors) {
    int32_t *map = RC_NEW(arena, int32_t, 2 * colors), *inverse = map + colors;
    for (int32_t i = 0; map && i < 2 * colors; i++)
        map[i] = -1;
    for (int32_t a = 0; map && a < colors; a++)
        for (int32_t b = 0; b < colors; b++) {
            if (rc_pair_cost(term, weight, rc_block_of(term->blocks, a), rc_block_of(term->blocks, b)) ==
                INFINITY)
                continue;
            if (map[a] >= 0 || inverse[b] >= 0)
                return NULL;
            map[a] = b;
            inverse[b] = a;
        }
    return map;
}

/* Class terms and sizes know a vertex by its own color, so one that has either must lead. */
static bool *find_leaders(rc_arena *arena, const rc_problem *problem) {
    bool *must_lead = RC_NEW(arena, bool, problem->n);
    for (int32_t v = 0; must_lead && problem->size && v < problem->n; v++)
        must_lead[v] = problem->size[v] > 0;
    for (int32_t t = 0; must_lead && t < problem->terms.class_count; t++)
        for (int64_t i = 0; i < problem->terms.classes[t].count; i++)
            must_lead[problem->terms.classes[t].vertices[i]] = true;
    return must_lead;
}

/* `leader` is -1 for a vertex that follows nobody. A leader never follows, so groups are stars. */
static void tie_pairs(follower_search *self, const rc_pair_term *term, bool *must_lead, int32_t *leader) {
    int32_t colors = self->given->colors;
    const int32_t *map = one_to_one(&self->merged->arena, term, 1, colors);
    for (int64_t end = 0; map && end < 2 * term->count; end++) {
        int32_t v = term->pairs[end], u = term->pairs[end ^ 1];
        if (u == v || term->weights[end / 2] == 0 || must_lead[u] || leader[u] >= 0 || leader[v] >= 0)
            continue;
        leader[u] = v;
        must_lead[v] = true;
        self->color_map[u] = end % 2 ? map + colors : map;
    }
}

static void form_groups(follower_search *self) {
    const rc_problem *problem = self->given;
    bool *must_lead = find_leaders(&self->scratch, problem);
    int32_t *leader = RC_NEW(&self->scratch, int32_t, problem->n);
    if (self->scratch.failed)
        return;
    for (int32_t v = 0; v < problem->n; v++)
        leader[v] = -1;
    for (int32_t t = 0; t < problem->terms.pair_count; t++)
        if (problem->terms.pairs[t].has_rules && problem->terms.pairs[t].shape->has_table)
            tie_pairs(self, &problem->terms.pairs[t], must_lead, leader);
    for (int32_t v = 0; v < problem->n; v++)
        if (leader[v] < 0)
            self->group[v] = self->groups++;
    for (int32_t v = 0; v < problem->n; v++)
        self->group[v] = self->group[leader[v] < 0 ? v : leader[v]];
}

static int32_t color_of(const follower_search *self, int32_t v, int32_t groups_color) {
    return self->color_map[v] ? self->color_map[v][groups_color] : groups_color;
}

/* Adds one link of v and u to the table of their groups. It is a mention, or else it costs `shared` in one
 * color. */
static void add_link(follower_search *self, int32_t v, int32_t u, const rc_mention *mention, double shared) {
    int32_t colors = self->given->colors;
    for (int32_t a = 0; a < colors; a++)
        for (int32_t b = 0; b < colors; b++) {
            int32_t of_v = color_of(self, v, a), of_u = color_of(self, u, b);
            double *cell = self->table + (size_t)a * (size_t)colors + (size_t)b;
            if (of_v >= 0 && of_u >= 0 && mention)
                *cell += rc_mention_cost(&self->given->terms, *mention, of_v, of_u);
            else if (of_v >= 0 && of_v == of_u)
                *cell += shared;
        }
}

/* Sums the links between two groups. Those inside one group are met from both their ends. */
static void add_links(follower_search *self, int32_t one, int32_t other) {
    const rc_instance *instance = self->given->instance;
    RC_EACH (m, self->members, one) {
        int32_t v = self->members.item[m];
        RC_EACH (e, instance->conflicts, v)
            if (self->group[instance->conflicts.item[e]] == other)
                add_link(self, v, instance->conflicts.item[e], NULL, INFINITY);
        RC_EACH (e, instance->penalties, v)
            if (self->group[instance->penalties.item[e]] == other)
                add_link(self, v, instance->penalties.item[e], NULL, instance->penalties.value[e]);
        RC_EACH (e, self->mentions, v) {
            int32_t u = rc_partner(&self->given->terms, self->mentions.item[e]);
            if (self->group[u] == other)
                add_link(self, v, u, &self->mentions.item[e], 0);
        }
    }
}

static void list_group(follower_search *self, int32_t group, int32_t u, int32_t *count) {
    int32_t other = self->group[u];
    if (other > group && self->linked[other] != group + 1) {
        self->linked[other] = group + 1;
        self->listed[(*count)++] = other;
    }
}

/* Lists the later groups that this one is linked to, and returns how many. */
static int32_t list_later_groups(follower_search *self, int32_t group) {
    const rc_instance *instance = self->given->instance;
    int32_t count = 0;
    RC_EACH (m, self->members, group) {
        int32_t v = self->members.item[m];
        RC_EACH (e, instance->conflicts, v)
            list_group(self, group, instance->conflicts.item[e], &count);
        RC_EACH (e, instance->penalties, v)
            list_group(self, group, instance->penalties.item[e], &count);
        RC_EACH (e, self->mentions, v)
            list_group(self, group, rc_partner(&self->given->terms, self->mentions.item[e]), &count);
    }
    return count;
}

/* What a group pays for each color: its members' own costs, and the links among them. */
static void sum_own_costs(follower_search *self, int32_t group, double *sums, double *row) {
    size_t colors = (size_t)self->given->colors;
    RC_ZERO(self->table, colors * colors);
    add_links(self, group, group);
    for (size_t color = 0; color < colors; color++)
        sums[color] = self->table[color * colors + color] / 2;
    RC_EACH (m, self->members, group) {
        rc_color_costs(self->given, self->members.item[m], row);
        for (int32_t color = 0; color < self->given->colors; color++) {
            int32_t own = color_of(self, self->members.item[m], color);
            sums[color] += own < 0 ? INFINITY : row[own];
        }
    }
}

/* A color's cost may not be negative, so what a group pays at the least counts as inside it. */
static void list_color_costs(follower_search *self) {
    rc_merged *merged = self->merged;
    int32_t colors = self->given->colors;
    rc_lists *lists = &merged->problem.color_costs;
    lists->start = RC_NEW(&merged->arena, int64_t, self->groups + 1);
    lists->item = RC_NEW(&merged->arena, int32_t, (size_t)self->groups * (size_t)colors);
    lists->value = RC_NEW(&merged->arena, double, (size_t)self->groups * (size_t)colors);
    double *row = RC_NEW(&merged->arena, double, colors);
    self->table = RC_NEW(&merged->arena, double, (size_t)colors * (size_t)colors);
    for (int32_t group = 0; !merged->arena.failed && group < self->groups; group++) {
        double gain = 0, *sums = lists->value + lists->start[group];
        lists->start[group + 1] = lists->start[group] + colors;
        sum_own_costs(self, group, sums, row);
        for (int32_t color = 0; color < colors; color++)
            gain = fmin(gain, sums[color]);
        for (int32_t color = 0; color < colors; color++) {
            lists->item[lists->start[group] + color] = color;
            sums[color] -= gain;
        }
        merged->inside += gain;
    }
}

/* False if a sum is too large for a table. */
static bool list_tables(follower_search *self, int64_t count) {
    static const double ONE = 1;
    rc_arena *arena = &self->merged->arena;
    rc_terms *terms = &self->merged->problem.terms;
    int32_t colors = self->given->colors, *pair = RC_NEW(arena, int32_t, 2 * count);
    terms->pairs = RC_NEW(arena, rc_pair_term, count);
    terms->pair_count = 0;
    RC_ZERO(self->linked, self->groups);
    for (int32_t group = 0; group < self->groups; group++)
        for (int32_t i = list_later_groups(self, group) - 1; i >= 0; i--, pair += 2) {
            self->table = RC_NEW(arena, double, (size_t)colors * (size_t)colors);
            if (arena->failed)
                return false;
            pair[0] = group;
            pair[1] = self->listed[i];
            add_links(self, pair[0], pair[1]);
            rc_pair_term *term = &terms->pairs[terms->pair_count++];
            *term = (rc_pair_term){&RC_TABLE, {NULL, colors}, 1, pair, &ONE, .table = self->table};
            if (!RC_TABLE.check(NULL, term))
                return false;
        }
    return true;
}

static rc_error merge_groups(follower_search *self) {
    rc_merged *merged = self->merged;
    self->members = rc_lists_by_key(&self->scratch, self->group, self->given->n, self->groups);
    self->mentions = rc_mentions_in_pairs(&self->scratch, &self->given->terms, self->given->n);
    self->linked = RC_NEW(&self->scratch, int32_t, self->groups);
    self->listed = RC_NEW(&self->scratch, int32_t, self->groups);
    int64_t count = 0;
    for (int32_t group = 0; !self->scratch.failed && group < self->groups; group++)
        count += list_later_groups(self, group);
    if (self->scratch.failed ||
        (double)(count + self->groups) * self->given->colors * self->given->colors > MOST_CELLS)
        return RC_OK;
    merged->problem = rc_merge_classes(&merged->arena, self->given, self->group, self->groups);
    list_color_costs(self);
    if (merged->arena.failed || !list_tables(self, count))
        return RC_OK;
    rc_error error = rc_instance_sparse(self->groups, 0, NULL, 0, NULL, NULL, &merged->instance);
    merged->problem.instance = merged->instance;
    merged->group = self->group;
    merged->color_map = self->color_map;
    return error;
}

rc_error rc_merge_followers(rc_merged *merged, const rc_problem *problem) {
    *merged = (rc_merged){0};
    if (!problem->terms.pair_count || !rc_terms_have_rules(&problem->terms) ||
        (problem->instance->storage != RC_SPARSE && rc_has_penalties(problem->instance)))
        return RC_OK;
    follower_search self = {.given = problem, .merged = merged};
    self.group = RC_NEW(&merged->arena, int32_t, problem->n);
    self.color_map = RC_NEW(&merged->arena, const int32_t *, problem->n);
    if (!merged->arena.failed)
        form_groups(&self);
    bool has_followers = !merged->arena.failed && !self.scratch.failed && self.groups < problem->n;
    rc_error error = has_followers ? merge_groups(&self) : RC_OK;
    if (self.scratch.failed || merged->arena.failed)
        error = RC_ERROR_MEMORY;
    rc_arena_free(&self.scratch);
    return error;
}

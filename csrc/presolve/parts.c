#include "parts.h"

enum { PEELED = -1, UNSEEN = -2 };

static bool has_a_wish(const rc_parts *parts, int32_t v) {
    const rc_instance *instance = parts->problem->instance;
    if (instance->gains && !parts->conflicts_only)
        RC_EACH (e, instance->penalties, v)
            if (instance->penalties.value[e] < 0)
                return true;
    return false;
}

static void peel_if_free(rc_parts *parts, int32_t v, int32_t degree) {
    if (parts->position[v] == UNSEEN && degree < parts->problem->colors &&
        !rc_has_preference(parts->problem, v) && !(parts->ties.start && rc_length(&parts->ties, v)) &&
        !has_a_wish(parts, v)) {
        parts->position[v] = PEELED;
        parts->peeled[parts->peeled_count++] = v;
    }
}

static void peel(rc_parts *parts, int32_t *degree) {
    for (int32_t v = 0; v < parts->problem->n; v++) {
        for (int kind = 0; kind < parts->link_kinds; kind++)
            degree[v] += rc_length(parts->links + kind, v);
        peel_if_free(parts, v, degree[v]);
    }
    for (int32_t i = 0; i < parts->peeled_count; i++)
        for (int kind = 0; kind < parts->link_kinds; kind++)
            RC_EACH (e, parts->links[kind], parts->peeled[i]) {
                int32_t u = parts->links[kind].item[e];
                peel_if_free(parts, u, --degree[u]);
            }
}

static void grow_part(rc_parts *parts, int32_t root, bool takes_all) {
    int32_t first = parts->part_start[parts->part_count], end = first;
    for (int32_t v = root; v < (takes_all ? parts->problem->n : root + 1); v++) {
        parts->position[v] = end - first;
        parts->core[end++] = v;
    }
    for (int32_t i = first; !takes_all && i < end; i++)
        for (int kind = 0; kind < parts->link_kinds; kind++)
            RC_EACH (e, parts->links[kind], parts->core[i]) {
                int32_t u = parts->links[kind].item[e];
                if (parts->position[u] == UNSEEN) {
                    parts->position[u] = end - first;
                    parts->core[end++] = u;
                }
            }
    parts->part_start[++parts->part_count] = end;
}

static void share_out_terms(rc_parts *parts, rc_arena *arena) {
    int32_t *part_of = RC_NEW(arena, int32_t, parts->problem->n);
    for (int32_t part = 0; part_of && part < parts->part_count; part++)
        for (int32_t i = parts->part_start[part]; i < parts->part_start[part + 1]; i++)
            part_of[parts->core[i]] = part;
    parts->terms = rc_share_out_terms(arena, &parts->problem->terms, part_of, parts->part_count);
}

void rc_parts_init(rc_parts *parts, rc_arena *arena, const rc_problem *problem, bool conflicts_only) {
    *parts = (rc_parts){.problem = problem, .conflicts_only = conflicts_only};
    parts->peeled = RC_NEW(arena, int32_t, problem->n);
    parts->core = RC_NEW(arena, int32_t, problem->n);
    parts->part_start = RC_NEW(arena, int32_t, problem->n + 1);
    parts->position = RC_NEW(arena, int32_t, problem->n);
    parts->taken_by = RC_NEW(arena, int32_t, problem->colors);
    int32_t *degree = RC_NEW(arena, int32_t, problem->n);
    const rc_instance *instance = problem->instance;
    bool has_lists = instance->storage == RC_SPARSE || (instance->storage == RC_PRODUCT && !instance->scale);
    bool splits = !problem->capacity && (conflicts_only || has_lists);
    parts->links[parts->link_kinds++] = instance->conflicts;
    if (!conflicts_only)
        parts->links[parts->link_kinds++] = instance->penalties;
    if (splits && rc_has_terms(problem))
        parts->links[parts->link_kinds++] = parts->ties = rc_ties_of(arena, problem);
    if (arena->failed)
        return;
    for (int32_t v = 0; v < problem->n; v++)
        parts->position[v] = UNSEEN;
    if (splits)
        peel(parts, degree);
    for (int32_t v = 0; v < problem->n; v++)
        if (parts->position[v] == UNSEEN)
            grow_part(parts, v, !splits);
    if (rc_has_terms(problem))
        share_out_terms(parts, arena);
}

/* With `position`, items are vertices, and are renumbered or dropped. */
static rc_lists restrict_lists(rc_arena *arena, const rc_lists *whole, const int32_t *vertices, int32_t n,
                               const int32_t *position) {
    int64_t entries = 0;
    for (int32_t i = 0; i < n; i++)
        entries += rc_length(whole, vertices[i]);
    rc_lists lists = {.start = RC_NEW(arena, int64_t, n + 1)};
    lists.item = RC_NEW(arena, int32_t, entries);
    lists.value = whole->value ? RC_NEW(arena, double, entries) : NULL;
    entries = 0;
    for (int32_t i = 0; !arena->failed && i < n; i++) {
        RC_EACH (e, *whole, vertices[i]) {
            int32_t item = position ? position[whole->item[e]] : whole->item[e];
            if (item >= 0 && lists.value)
                lists.value[entries] = whole->value[e];
            if (item >= 0)
                lists.item[entries++] = item;
        }
        lists.start[i + 1] = entries;
    }
    return lists;
}

static void *restrict_array(rc_arena *arena, const void *whole, size_t size, const int32_t *vertices,
                            int32_t n) {
    char *items = whole ? rc_alloc(arena, (size_t)n, size) : NULL;
    for (int32_t i = 0; items && i < n; i++)
        memcpy(items + (size_t)i * size, (const char *)whole + (size_t)vertices[i] * size, size);
    return items;
}

rc_problem rc_extract_part(const rc_parts *parts, int32_t part, rc_arena *arena, rc_instance *instance) {
    const rc_problem *whole = parts->problem;
    const int32_t *vertices = parts->core + parts->part_start[part];
    int32_t n = rc_part_size(parts, part);
    *instance = (rc_instance){.n = n, .storage = RC_SPARSE};
    instance->conflicts = restrict_lists(arena, &whole->instance->conflicts, vertices, n, parts->position);
    if (parts->conflicts_only)
        instance->penalties.start = RC_NEW(arena, int64_t, n + 1);
    else
        instance->penalties =
            restrict_lists(arena, &whole->instance->penalties, vertices, n, parts->position);
    for (int64_t e = 0; !arena->failed && e < instance->penalties.start[n]; e++)
        instance->gains += RC_MIN(instance->penalties.value[e], 0) / 2;
    rc_problem problem = {.instance = instance,
                          .n = n,
                          .colors = whole->colors,
                          .capacity = whole->capacity,
                          .minimum = whole->minimum};
    if (rc_has_terms(whole))
        problem.terms = rc_terms_of_part(arena, &whole->terms, &parts->terms, part, parts->position);
    problem.pin = restrict_array(arena, whole->pin, sizeof *whole->pin, vertices, n);
    problem.home = restrict_array(arena, whole->home, sizeof *whole->home, vertices, n);
    problem.move_cost = restrict_array(arena, whole->move_cost, sizeof *whole->move_cost, vertices, n);
    problem.size = restrict_array(arena, whole->size, sizeof *whole->size, vertices, n);
    if (whole->color_costs.start)
        problem.color_costs = restrict_lists(arena, &whole->color_costs, vertices, n, NULL);
    return problem;
}

void rc_color_peeled(const rc_parts *parts, int32_t *coloring) {
    int32_t colors = parts->problem->colors;
    for (int32_t i = 0; i < parts->peeled_count; i++)
        coloring[parts->peeled[i]] = -1;
    for (int32_t color = 0; color < colors; color++)
        parts->taken_by[color] = -1;
    for (int32_t i = parts->peeled_count - 1; i >= 0; i--) {
        int32_t v = parts->peeled[i], color = i % colors; /* going round keeps the classes about even */
        for (int kind = 0; kind < parts->link_kinds; kind++)
            RC_EACH (e, parts->links[kind], v)
                if (coloring[parts->links[kind].item[e]] >= 0)
                    parts->taken_by[coloring[parts->links[kind].item[e]]] = v;
        while (parts->taken_by[color] == v)
            color = (color + 1) % colors;
        coloring[v] = color;
    }
}

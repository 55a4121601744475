#include "coarsen.h"

#define NOISE 0.5       /* in the ratings of clusters: variety against the strongest wishes */
#define EVENNESS 0.3    /* added to a cluster's size in its rating, in mean sizes; less favors small ones */
#define STALL 0.1       /* of the vertices: a level that merges fewer is not made */
enum { WINDOW = 2048 }; /* vertices are shuffled only this far, which keeps a large problem in the cache */

/* A cluster goes by one of its vertices, its leader. */
typedef struct {
    const rc_problem *problem;
    rc_clustering allowed;
    rc_random *random;
    int32_t *leader; /* by vertex; -1 while it is alone */
    int32_t *touched;
    uint64_t *bans;
    double *size, *wish; /* by leader */
    double added_size;
} clusters;

/* A hash of the colors that v may not take. */
static uint64_t bans_of(rc_problem problem, int32_t v, double *costs) {
    if (!rc_has_preference(&problem, v))
        return 0;
    problem.capacity = NULL;
    rc_color_costs(&problem, v, costs);
    uint64_t bans = 0;
    for (int32_t color = 0; color < problem.colors; color++)
        bans ^= costs[color] == INFINITY ? rc_mix((uint64_t)color + 1) : 0;
    return bans;
}

/* A pinned vertex stays out of free clusters, or it would pin them all. */
static bool may_join(const clusters *self, int32_t v, int32_t leader) {
    for (int32_t i = 0; i < self->allowed.coloring_count; i++)
        if (self->allowed.colorings[i][v] != self->allowed.colorings[i][leader])
            return false;
    return self->size[v] + self->size[leader] <= self->allowed.largest && self->bans[v] == self->bans[leader];
}

/* The leader of the cluster that v wishes most to join, for its size; or v. */
static int32_t best_cluster(clusters *self, int32_t v) {
    const rc_lists *penalties = &self->problem->instance->penalties;
    int32_t count = 0, best = v;
    RC_EACH (e, *penalties, v) {
        int32_t u = penalties->item[e], cluster = self->leader[u] < 0 ? u : self->leader[u];
        self->touched[count] = cluster;
        count += self->wish[cluster] ? 0 : 1;
        self->wish[cluster] -= penalties->value[e];
    }
    double highest = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t cluster = self->touched[i];
        double rating = self->wish[cluster] / (self->size[cluster] + self->added_size) *
                        (1 + NOISE * rc_uniform(self->random));
        self->wish[cluster] = 0;
        if (rating > highest && may_join(self, v, cluster)) {
            highest = rating;
            best = cluster;
        }
    }
    return best;
}

/* Each vertex that is still alone joins a neighbor's cluster. */
static int32_t form_clusters(clusters *self, int32_t *order, double *costs, int32_t *group) {
    const rc_problem *problem = self->problem;
    int32_t n = problem->n, count = 0, linked = 0, *leader = self->leader;
    for (int32_t v = 0; v < n; v++) {
        int32_t place = v - rc_below(self->random, RC_MIN(v + 1, WINDOW));
        order[v] = order[place];
        order[place] = v;
        self->bans[v] = rc_has_preferences(problem) ? bans_of(*problem, v, costs) : 0;
        self->added_size += EVENNESS * problem->size[v] / n;
        leader[v] = -1;
        linked += rc_length(&problem->instance->penalties, v) ? 1 : 0;
    }
    for (int32_t i = 0; i < n; i++) {
        int32_t v = order[i], best = leader[v] < 0 ? best_cluster(self, v) : v;
        if (best == v)
            continue;
        leader[v] = leader[best] = best;
        self->size[best] += self->size[v];
    }
    for (int32_t v = 0; v < n; v++)
        if (leader[v] < 0 || leader[v] == v)
            group[v] = count++;
    for (int32_t v = 0; v < n; v++)
        group[v] = group[leader[v] < 0 ? v : leader[v]];
    return n - count > STALL * linked ? count : 0;
}

int32_t rc_cluster(const rc_problem *problem, rc_clustering allowed, rc_random *random, int32_t *group) {
    int32_t n = problem->n;
    rc_arena arena = {0};
    clusters self = {problem, allowed, random, .size = RC_CLONE(&arena, problem->size, n)};
    self.leader = RC_NEW(&arena, int32_t, n);
    self.touched = RC_NEW(&arena, int32_t, n);
    self.bans = RC_NEW(&arena, uint64_t, n);
    self.wish = RC_NEW(&arena, double, n);
    int32_t *order = RC_NEW(&arena, int32_t, n);
    double *costs = RC_NEW(&arena, double, problem->colors);
    int32_t count = arena.failed ? -1 : form_clusters(&self, order, costs, group);
    rc_arena_free(&arena);
    return count;
}

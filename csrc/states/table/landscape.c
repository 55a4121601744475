#include "landscape.h"

#include "../../anneal/tuning.h"
#include "../../base/bitset.h"

/* Memory against quality. A given matrix already takes twice what its integer copy does. */
#define LARGEST_GIVEN_MATRIX 25000 /* vertices */
#define LARGEST_MADE_MATRIX 5000
/* Beyond this many vertices, tables miss the cache so often that passes without them do as well. Those cannot
 * price the sizes, so under limits there is no such bound. */
#define LARGEST_LINKED 250000
#define LARGEST_TABLE 6e7 /* cells */
#define LEAST_PASSES 10   /* over the weights, that a run must be able to afford */

/* How many vectorized cells are worth one scattered link. A matrix also has better swaps and chains. */
#define CELLS_A_PENALTY 3
#define CELLS_A_CONFLICT 24
#define SMALL_MATRIX 500 /* vertices: under limits on the sizes, its swaps are worth any number of cells */

#define CACHE_BYTES 6e5
#define CONFLICT_HEADROOM 8.0 /* the heaviest conflict, in the largest cost that a vertex may face */
#define CEILING_HEADROOM 2.0  /* the ceiling, in the most that any vertex pays or stands to gain */

static bool prefers_matrix(const rc_problem *problem) {
    const rc_instance *instance = problem->instance;
    double n = problem->n, cells = instance->conflicts.start[problem->n] ? CELLS_A_CONFLICT : CELLS_A_PENALTY;
    if (instance->storage != RC_SPARSE || (problem->capacity && n <= SMALL_MATRIX))
        return true;
    return n <= LARGEST_MADE_MATRIX && n * n <= cells * (double)rc_instance_entries(instance);
}

bool rc_landscape_suits(const rc_run *run) {
    const rc_problem *problem = run->problem;
    double n = problem->n, cells = n * problem->colors;
    if (run->solver->tableless || cells > LARGEST_TABLE ||
        (cells > 1e6 && LEAST_PASSES * cells > rc_run_left(run)))
        return false;
    if (!prefers_matrix(problem))
        return n <= LARGEST_LINKED || problem->capacity;
    return n <= (problem->instance->storage == RC_DENSE ? LARGEST_GIVEN_MATRIX : LARGEST_MADE_MATRIX) &&
           (n <= 1000 || LEAST_PASSES * n * n <= rc_run_left(run));
}

double rc_ceiling_of(rc_run *run) {
    const rc_problem *problem = run->problem;
    const rc_instance *instance = problem->instance;
    const int32_t *color = run->best;
    double most = 0, provable = run->best_objective - instance->gains;
    if (instance->storage == RC_PRODUCT)
        return provable;
    for (int32_t v = 0; v < problem->n; v++) {
        double at_vertex = rc_has_preferences(problem) ? rc_color_cost(problem, v, color[v]) : 0;
        bool dense = instance->storage == RC_DENSE;
        const double *row = dense ? rc_matrix_row(instance, v) : NULL;
        for (int32_t u = 0; dense && u < problem->n; u++)
            if (color[u] == color[v] || (instance->gains && row[u] < 0))
                at_vertex += fabs(row[u]);
        RC_EACH (e, instance->penalties, v)
            if (color[instance->penalties.item[e]] == color[v] || instance->penalties.value[e] < 0)
                at_vertex += fabs(instance->penalties.value[e]);
        most = fmax(most, at_vertex);
    }
    rc_run_spend(run, 2.0 * (double)rc_instance_entries(instance));
    /* What alone costs more than the whole of a known coloring can never be part of a better one. */
    return instance->gains ? CEILING_HEADROOM * most : fmin(CEILING_HEADROOM * most, provable);
}

/* Of some finite costs, in ceilings, so that no square overflows. */
typedef struct {
    double count, sum, gains, squares, largest;
    bool is_capped;
} summary;

static summary summarize(const double *costs, int64_t count, double center, double ceiling) {
    summary total = {0};
    double unit = 1 / ceiling;
    for (int64_t i = 0; i < count; i++) {
        double cost = costs[i] == INFINITY ? 0 : (RC_MIN(costs[i], ceiling) - center) * unit;
        total.count += costs[i] == INFINITY ? 0 : 1;
        total.is_capped |= (costs[i] > ceiling) & (costs[i] != INFINITY);
        total.sum += cost;
        total.gains -= RC_MIN(cost, 0);
        total.squares += cost * cost;
        total.largest = RC_MAX(total.largest, fabs(cost));
    }
    return total;
}

/* Points to v's penalties, in `row` if they have to be written out. There v itself looks like a conflict. */
static const double *penalties_of(const rc_landscape *landscape, int32_t v, double *row, int32_t *count) {
    const rc_instance *instance = landscape->problem->instance;
    *count = landscape->dense ? instance->n : rc_length(&instance->penalties, v);
    if (!landscape->dense)
        return instance->penalties.value + instance->penalties.start[v];
    rc_penalty_row(instance, v, row);
    row[v] = INFINITY;
    return row;
}

/* Writes what v pays for each color beyond the cheapest, which it pays in any case. */
static void avoidable_color_costs(const rc_problem *problem, int32_t v, double *row) {
    double least = INFINITY;
    rc_color_costs(problem, v, row);
    for (int32_t color = 0; color < problem->colors; color++)
        least = RC_MIN(least, row[color]);
    for (int32_t color = 0; least > 0 && color < problem->colors; color++)
        row[color] -= least;
}

/* The mean penalty, from a sample of the rows. Without it, a vertex would pay for every further classmate,
 * which would hide what matters and keep the classes from ever changing size. */
static double choose_center(const rc_landscape *landscape, double *row) {
    double sum = 0, pairs = 0;
    for (int32_t v = 0, count; v < landscape->n; v += 1 + landscape->n / 200) {
        const double *penalties = penalties_of(landscape, v, row, &count);
        summary own = summarize(penalties, count, 0, landscape->ceiling);
        sum += own.sum;
        pairs += own.count;
    }
    return pairs ? landscape->ceiling * sum / pairs : 0;
}

/* Picks the finest scale at which no table entry can overflow. */
static void choose_scale(rc_landscape *landscape, rc_run *run, double *row) {
    const rc_problem *problem = landscape->problem;
    double largest_sum = 0, largest_faced = 0, most_conflicts = 0, spreads = 0, spread_squares = 0;
    for (int32_t v = 0, count; v < problem->n && !run->stopped; v++) {
        const double *penalties = penalties_of(landscape, v, row, &count);
        summary pairs = summarize(penalties, count, landscape->center, landscape->ceiling);
        avoidable_color_costs(problem, v, row);
        summary own = summarize(row, problem->colors, 0, landscape->ceiling);
        double spread = sqrt((pairs.squares + own.squares) / problem->colors);
        double wishes = problem->instance->gains ? pairs.gains / sqrt(problem->colors) : 0;
        landscape->importance[v] = (float)spread;
        landscape->is_capped |= pairs.is_capped || own.is_capped;
        landscape->is_signed |= pairs.gains > 0;
        landscape->largest = fmax(landscape->largest, landscape->ceiling * fmax(pairs.largest, own.largest));
        spreads += spread;
        spread_squares += spread * spread;
        largest_sum = fmax(largest_sum, pairs.sum + 2 * pairs.gains + own.largest);
        largest_faced = fmax(largest_faced, 2 * spread + pairs.largest + own.largest + wishes);
        most_conflicts = fmax(most_conflicts, rc_length(&problem->instance->conflicts, v));
        rc_run_spend(run, 3.0 * (count + problem->colors));
    }
    /* Under limits on the sizes, all the pairs may cost the same. */
    largest_faced = largest_faced > 0 ? largest_faced : 1;
    double heaviest = CONFLICT_HEADROOM * largest_faced;
    double reach = largest_sum + (most_conflicts + 1) * heaviest;
    double units = RC_LARGEST_COST / reach;
    landscape->scale = fmin(units / landscape->ceiling, 1e300);
    landscape->heaviest_conflict = (int32_t)fmax(1, heaviest * units);
    landscape->typical = fmax(1, units * (spreads > 0 ? spread_squares / spreads : largest_faced / 4));
    for (int32_t v = 0; v < problem->n; v++)
        landscape->importance[v] = spreads > 0 ? (float)(landscape->importance[v] / spreads * problem->n) : 1;
}

double rc_landscape_blur(const rc_landscape *landscape) {
    if (landscape->is_capped)
        return INFINITY;
    return 2 * ((double)landscape->weight_count + landscape->n) / landscape->scale;
}

static int32_t to_units(const rc_landscape *landscape, double cost, double center) {
    double units = (RC_MIN(cost, landscape->ceiling) - center) * landscape->scale;
    return (int32_t)(units + copysign(0.5, units));
}

/* Returns the work. */
static double fill_vertex(rc_landscape *landscape, int32_t v, double *row) {
    const rc_instance *instance = landscape->problem->instance;
    size_t first = (size_t)v * (size_t)landscape->stride;
    if (!landscape->dense) {
        int64_t link = landscape->links.start[v];
        RC_EACH (e, instance->conflicts, v)
            landscape->links.item[link++] = instance->conflicts.item[e];
        first = (size_t)link;
        RC_EACH (e, instance->penalties, v)
            landscape->links.item[link++] = instance->penalties.item[e];
        landscape->links.start[v + 1] = link;
    }
    int32_t count, *weights = landscape->weights + first;
    const double *penalties = penalties_of(landscape, v, row, &count);
    for (int32_t i = 0; i < count; i++)
        weights[i] = to_units(landscape, penalties[i] < INFINITY ? penalties[i] : landscape->center,
                              landscape->center);
    if (landscape->dense)
        weights[v] = RC_OWN;
    avoidable_color_costs(landscape->problem, v, row);
    for (int32_t color = 0; color < landscape->colors; color++)
        landscape->color_costs[(size_t)color * (size_t)landscape->stride + (size_t)v] =
            row[color] < INFINITY ? to_units(landscape, row[color], 0) : RC_BARRED;
    return 3.0 * (count + landscape->colors);
}

bool rc_landscape_init(rc_landscape *landscape, rc_arena *arena, rc_run *run, double ceiling) {
    const rc_problem *problem = run->problem;
    int32_t n = problem->n, stride = (n + RC_BLOCK - 1) / RC_BLOCK * RC_BLOCK;
    bool dense = prefers_matrix(problem), has_conflicts = problem->instance->conflicts.start[n] > 0;
    size_t links = dense ? 0 : (size_t)(rc_instance_entries(problem->instance) - n);
    size_t cells = (size_t)problem->colors * (size_t)stride;
    *landscape = (rc_landscape){
        .problem = problem,
        .kernels = rc_choose_kernels(run->solver->portable),
        .limits = rc_limits_of(arena, problem),
        .n = n,
        .colors = problem->colors,
        .stride = stride,
        .words = rc_words(n),
        .dense = dense,
        .has_conflicts = has_conflicts,
        .slowness = dense ? 1 : fmax(1, pow((4.0 * (double)cells + 8.0 * (double)links) / CACHE_BYTES, 0.52)),
        .is_tight = (double)problem->instance->conflicts.start[n] > RC_TIGHT * n * problem->colors,
        .colors_differ = rc_colors_differ(problem),
        .ceiling = ceiling > 1e-300 ? ceiling : 1,
        .weight_count = dense ? (size_t)n * (size_t)stride : links};
    landscape->links.start = RC_NEW(arena, int64_t, n + 1);
    landscape->links.item = RC_NEW(arena, int32_t, links);
    landscape->weights = RC_NEW(arena, int32_t, landscape->weight_count);
    landscape->conflict_bits = dense ? rc_conflict_bits(arena, problem->instance) : NULL;
    landscape->color_costs = RC_NEW(arena, int32_t, cells);
    landscape->importance = RC_NEW(arena, float, n);
    double *row = RC_NEW(arena, double, RC_MAX(n, problem->colors));
    if (!rc_run_allocated(run, arena))
        return false;
    if (dense && landscape->limits.is_rigid)
        landscape->center = choose_center(landscape, row);
    choose_scale(landscape, run, row);
    for (size_t cell = 0; cell < cells; cell++)
        landscape->color_costs[cell] = RC_BARRED;
    for (int32_t v = 0; v < n && !run->stopped; v++)
        rc_run_spend(run, fill_vertex(landscape, v, row));
    return !run->stopped;
}

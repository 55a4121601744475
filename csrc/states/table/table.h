/* A coloring, which may break conflicts and limits, with the cost of every vertex in every color.
 * A conflict is a weight like any penalty, so a move's change is one subtraction. */
#ifndef RC_TABLE_H
#define RC_TABLE_H

#include "../../anneal/state.h"
#include "loads.h"

enum { RC_RAISED_A_VERTEX = 16 }; /* room in `raised` */

typedef struct {
    int32_t u, v;
} rc_pair;

typedef struct {
    rc_state state;
    const rc_landscape *landscape;
    int32_t *color;
    int32_t *weights;      /* the landscape's, with this table's own weights on the conflicts */
    int32_t *costs;        /* colors x stride; a vertex's own color has RC_OWN added, so scans pass it over */
    int32_t *own;          /* each vertex's cost where it is; dense only */
    int32_t *leaving_gain; /* minus the least price of leaving each vertex's class; dense only */
    uint64_t *members;     /* each class as a bitset; dense only */
    int32_t *headcount;    /* by color */
    rc_loads loads;
    int64_t energy; /* the objective in integer units, plus the weights of the broken conflicts */
    int32_t broken;
    int32_t base_weight; /* of a conflict, unless it is in `raised` */
    rc_pair *raised;
    int32_t raised_count;
    int32_t *broken_with; /* see rc_list_broken */
} rc_table;

static inline int32_t *rc_costs_in(const rc_table *table, int32_t color) {
    return table->costs + (size_t)color * (size_t)table->landscape->stride;
}

static inline const int32_t *rc_weight_row(const rc_table *table, int32_t v) {
    return table->weights + (size_t)v * (size_t)table->landscape->stride;
}

/* The weights at v: its row of the matrix, or one for each of its links, conflicts first. */
static inline int32_t *rc_weights_of(const rc_table *table, int32_t v) {
    const rc_landscape *landscape = table->landscape;
    return table->weights + (landscape->dense ? (int64_t)v * landscape->stride : landscape->links.start[v]);
}

static inline const rc_lists *rc_table_conflicts(const rc_table *table) {
    return &table->landscape->problem->instance->conflicts;
}

static inline int32_t rc_own_cost(const rc_table *table, int32_t v) {
    return rc_costs_in(table, table->color[v])[v] - RC_OWN;
}

static inline int32_t rc_move_change(const rc_table *table, int32_t v, int32_t color) {
    return rc_costs_in(table, color)[v] - rc_own_cost(table, v);
}

/* A quick test that never misses: without negative weights, a cost below that of a conflict holds none. */
static inline bool rc_may_hold_a_conflict(const rc_table *table, int32_t cost) {
    return cost >= table->base_weight || table->landscape->is_signed;
}

static inline bool rc_table_is_valid(const rc_table *table) {
    return !table->broken && !table->loads.misfits;
}

/* What the classes charge for the move. */
static inline int64_t rc_move_price(const rc_table *table, int32_t v, int32_t color) {
    const double *size = table->landscape->problem->size;
    return size ? rc_transfer_price(&table->loads, table->color[v], color, size[v]) : 0;
}

/* The first table of a landscape takes over its weights; the others copy them if conflicts will change them.
 */
void rc_table_init(rc_table *table, rc_arena *arena, const rc_landscape *landscape, bool is_first);
/* Gives every conflict `conflict_weight`. Vertices at -1 go where they cost least. The loads must be empty.
 */
void rc_table_load(rc_table *table, const int32_t *coloring, double conflict_weight);
void rc_table_move(rc_table *table, int32_t v, int32_t color);
/* Moves every vertex whose color differs. */
void rc_table_recolor(rc_table *table, const int32_t *coloring);
int32_t rc_conflicts_in(const rc_table *table, int32_t v, int32_t color);
/* Writes the classmates that v conflicts with to `broken_with`, and returns how many there are. */
int32_t rc_list_broken(rc_table *table, int32_t v);
/* Renews `own` after `costs` were changed directly. */
void rc_table_read_own_costs(rc_table *table);
/* Renews `leaving_gain` after the prices have changed. */
void rc_table_read_leaving_gains(rc_table *table);
/* The energy, counted from nothing. */
int64_t rc_table_recount(const rc_table *table);

#endif

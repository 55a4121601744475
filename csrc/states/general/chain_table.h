/* One coloring under search, with the tables that price a move without a look at the vertex's neighbors.
 *
 * Most moves are refused, so the tables are read far more often than they are updated. Each vertex has a
 * seat in its class, which makes any set of a class's vertices a word or two of bits. */
#ifndef RC_CHAIN_TABLE_H
#define RC_CHAIN_TABLE_H

#include "../../anneal/state.h"
#include "chain_costs.h"
#include "totals.h"

/* A Kempe chain: vertices of two colors that conflicts connect, so that they can only trade colors as one. */
typedef struct {
    int32_t first, count; /* its place in `chained` */
    /* What a trade would do: to the cost of nearness, and to the second color's load and head count. */
    double change, load;
    int32_t arrivals;
} rc_chain;

typedef struct {
    rc_state state; /* its energy is kept up by adding changes */
    const rc_chain_costs *costs;
    rc_random random;
    rc_totals totals; /* if there are class terms */
    rc_tally tally;

    int32_t *color, *seat; /* by vertex */
    int32_t *count;        /* by color */
    double *load;          /* by color: the sum of the sizes */
    int32_t *seated;       /* [color][seat] is a vertex */
    uint64_t *taken;       /* [color][word] has the seats in use */
    uint64_t *conflicting; /* [color][word][vertex] has the seats of the vertex's conflicts */
    float *shared;         /* [vertex][color], padded: what the vertex shares with the class */
    double *penalty;       /* [color][vertex]: its penalties with the class; null if rigidity is free */

    /* Scratch space for the two colors in hand. */
    rc_chain *chains;
    int32_t *chained, *moving, *staying, *blocks;
    uint64_t *unchained;
    float *difference;
    double *samples;
} rc_chain_table;

rc_chain_table rc_chain_table_new(rc_arena *arena, const rc_chain_costs *costs, rc_random random);
double rc_chain_table_bytes(const rc_chain_costs *costs);
/* Takes up a valid coloring. False if a class is too large for its seats. */
bool rc_chain_table_load(rc_chain_table *table, const int32_t *coloring);
/* Seats a vertex that has left its class. */
void rc_chain_table_join(rc_chain_table *table, int32_t v, int32_t color);
void rc_chain_table_leave(rc_chain_table *table, int32_t v);

#endif

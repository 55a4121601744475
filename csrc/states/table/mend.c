#include "mend.h"

#include "../../color/tabu.h"
#include "weights.h"

#define TABU_SHARE 0.6 /* of the work; eviction gets the rest */

void rc_mender_init(rc_mender *mender, rc_arena *arena, const rc_problem *problem, rc_random random) {
    size_t cells =
        problem->instance->conflicts.start[problem->n] ? (size_t)problem->n * (size_t)problem->colors : 0;
    rc_evictor_init(&mender->evictor, arena, problem, random);
    mender->tabu_until = RC_NEW(arena, int32_t, cells);
    mender->troubled = RC_NEW(arena, int32_t, problem->n);
    mender->listed = RC_NEW(arena, bool, problem->n);
}

static void list(rc_mender *mender, int32_t v) {
    if (!mender->listed[v])
        mender->troubled[mender->troubled_count++] = v;
    mender->listed[v] = true;
}

static void start_tabu(rc_mender *mender, rc_table *table) {
    const rc_landscape *landscape = table->landscape;
    size_t cells = (size_t)landscape->n * (size_t)landscape->colors;
    RC_ZERO(mender->tabu_until, cells);
    RC_ZERO(mender->listed, landscape->n);
    mender->step = mender->troubled_count = 0;
    mender->fewest_broken = table->broken;
    for (int32_t v = 0; v < landscape->n; v++)
        list(mender, v);
    table->state.work += (double)cells / 4;
}

void rc_mend_begin(rc_mender *mender, rc_table *table) {
    rc_evictor_load(&mender->evictor, table->color);
    rc_table_level_weights(table, table->landscape->heaviest_conflict);
    start_tabu(mender, table);
}

static void drop_mended(rc_mender *mender, const rc_table *table) {
    for (int32_t i = mender->troubled_count - 1; i >= 0; i--) {
        int32_t v = mender->troubled[i];
        if (!rc_may_hold_a_conflict(table, rc_own_cost(table, v)) ||
            !rc_conflicts_in(table, v, table->color[v])) {
            mender->listed[v] = false;
            mender->troubled[i] = mender->troubled[--mender->troubled_count];
        }
    }
}

static void move(rc_mender *mender, rc_table *table, int32_t v, int32_t to) {
    size_t cell = (size_t)v * (size_t)table->landscape->colors + (size_t)table->color[v];
    mender->tabu_until[cell] = mender->step + rc_tabu_tenure(&mender->evictor.random, mender->troubled_count);
    rc_table_move(table, v, to);
    int32_t count = rc_list_broken(table, v);
    for (int32_t i = 0; i < count; i++)
        list(mender, table->broken_with[i]);
}

static void tabu_step(rc_mender *mender, rc_table *table) {
    int32_t colors = table->landscape->colors, least = RC_BARRED / 2, best_vertex = -1, best_color = 0;
    /* A tabu move is allowed if it mends more than ever. */
    double record = (mender->fewest_broken - table->broken - 0.5) * table->base_weight;
    drop_mended(mender, table);
    mender->step++;
    for (int32_t i = 0; i < mender->troubled_count; i++) {
        int32_t v = mender->troubled[i];
        const int32_t *until = mender->tabu_until + (size_t)v * (size_t)colors;
        for (int32_t color = 0; color < colors; color++) {
            int32_t change = rc_move_change(table, v, color);
            if (change < least && (until[color] <= mender->step || change < record) &&
                rc_move_price(table, v, color) <= 0) {
                least = change;
                best_vertex = v;
                best_color = color;
            }
        }
    }
    table->state.work += 60 + mender->troubled_count * (30 + 2.0 * colors);
    if (best_vertex >= 0)
        move(mender, table, best_vertex, best_color);
    mender->fewest_broken = RC_MIN(mender->fewest_broken, table->broken);
    if (mender->step == INT32_MAX / 2)
        start_tabu(mender, table);
}

bool rc_mend_advance(rc_mender *mender, rc_table *table, double work) {
    for (double end = table->state.work + TABU_SHARE * work; table->broken && table->state.work < end;)
        tabu_step(mender, table);
    double before = mender->evictor.work;
    if (table->broken && rc_evictor_advance(&mender->evictor, (1 - TABU_SHARE) * work))
        rc_table_recolor(table, mender->evictor.color);
    table->state.work += mender->evictor.work - before;
    return !table->broken;
}

/* What the driver anneals. A state is one way to hold a problem's costs, with the moves that suit it.
 *
 * The driver owns the schedule, the threads, the trials and the best solution. A state only makes moves at
 * the temperature that it is given, and prices the rules that it breaks on the way. */
#ifndef RC_STATE_H
#define RC_STATE_H

#include "../model/run.h"
#include "tuning.h"

/* One way to anneal. A state reads the fields that apply to it. */
typedef struct {
    /* The acceptance rate at the start and at the end: the worsening moves that a vertex takes in a pass.
     * With 0 for both, the temperature falls geometrically between those of the setting. */
    double hot, cold;
    double broken;      /* rules broken at the start, for each vertex; 0 never breaks one */
    double spill;       /* the share of the time that a class is outside its limits, at the start */
    double repricing;   /* how many temperatures the price of a class may move by in a run */
    double swaps;       /* vertices whose swaps are tried in a pass, for each color */
    double chains;      /* Kempe chains tried for each vertex in a pass */
    double resamplings; /* how often in a run a replica is replaced by the leader */
} rc_recipe;

/* What one run learns and the next begins from, in the state's own units. */
typedef struct {
    double temperature, last_temperature, rule_price;
    /* Each is 0 if it is not known. */
    double useful_temperature;   /* above it all is random, so a long run begins there */
    double sluggish_temperature; /* below it few moves pass, so cooling may hurry */
} rc_setting;

typedef struct rc_state rc_state;

typedef struct {
    /* `costs` is the part that never changes, which all the states of a kind share. Null on failure. */
    rc_state *(*create)(rc_arena *arena, const void *costs, rc_random *random, bool is_first);
    /* Takes up a solution, and sets `tick`. False if this recipe cannot start from it. */
    bool (*begin)(rc_state *state, const int32_t *start);
    /* Makes moves for about this much work, and returns how many vertices it visited.
     * With 0 the schedule waits, as during a repair. */
    double (*sweep)(rc_state *state, double work);
    /* Multiplies the temperature by `factor`, and steers the state's own prices over `step` of the run. */
    void (*adjust)(rc_state *state, double factor, double step);
    /* Goes on from where another replica is. Null if the recipes never resample. */
    void (*follow)(rc_state *state, const rc_state *leader);
    /* A last chance to offer the run a solution, on the calling thread. Returns its objective, with the
     * solution in `best`, or INFINITY. May be null. */
    double (*finish)(rc_state *state, rc_run *run);
} rc_state_kind;

/* The first member of every state. */
struct rc_state {
    /* The driver writes these. */
    const rc_state_kind *kind;
    rc_recipe recipe;
    rc_setting setting, settled; /* at the start of this run, and for the next */
    double length;               /* of the run, in work */
    double progress, steered;    /* from 0 to 1: now, and when the temperature last changed */
    double recent_energy;
    bool keeps; /* off at first, or a run would count its start as its own result */

    /* The state writes these. */
    double work, tick; /* done so far, and worth doing between two changes of temperature */
    double temperature;
    double uphill; /* accepted worsening moves, each counted up to one temperature; the driver clears it */
    double energy; /* now, with the prices of the broken rules */
    bool is_valid, is_repairing, was_stuck;
    bool is_done;  /* nothing can be better than `best`, so the run may end */
    int32_t *best; /* the best valid solution of this run */
    double best_energy;
    /* The objective is `unit` times the energy plus a constant, to within `blur`. Debug builds check that. */
    double unit, blur;
    char padding[64]; /* keeps another thread's state off this cache line */
};

/* Whether a valid solution with this energy is the run's best. If so, the caller writes it to `best`. */
static inline bool rc_is_new_best(rc_state *state, double energy) {
    if (!state->keeps || energy >= state->best_energy)
        return false;
    state->best_energy = energy;
    return true;
}

#endif

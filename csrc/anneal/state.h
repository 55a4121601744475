/* What the driver anneals. A state is one way to hold a problem's costs, with the moves that suit it.
 *
 * The driver owns the schedule, the prices of broken rules, the threads, the trials, the population and the
 * best solution. A state only makes moves, at the temperature and the prices that it is given. */
#ifndef RC_STATE_H
#define RC_STATE_H

#include "../model/run.h"
#include "ladder.h"
#include "tuning.h"

enum { RC_TRAITS = 3 };

/* One way to anneal. A state reads the fields that apply to it. */
typedef struct {
    /* The acceptance rate at the start and at the end: the worsening moves that a vertex takes in a pass.
     * With 0 for both, the temperature follows the setting's ladder. */
    double hot, cold;
    double skipped;      /* the share of that ladder that is left out, at its top */
    double broken;       /* rules broken at the start, for each vertex; 0 never breaks one */
    double spill;        /* the share of the time that a class is outside its limits, at the start */
    double repricing;    /* how many temperatures the price of a class may move by in a run */
    double swaps;        /* vertices whose swaps are tried in a pass, for each color */
    double chains;       /* Kempe chains tried for each vertex in a pass */
    double guidance;     /* the multiple of its reduced cost that is added to the cost of each color */
    bool keeps_meetings; /* in a plan of rounds, only the names of vertices and of groups change */
    double resamplings;  /* how often in a run a replica is replaced by the leader */
    /* From 0 to 1. A child inherits these from its first parent, so values that breed well spread. */
    double traits[RC_TRAITS];
} rc_recipe;

/* What one run learns and the next begins from, in the state's own units. */
typedef struct {
    double temperature, rule_price; /* the temperature is 0 until it has been measured */
    rc_ladder ladder;
} rc_setting;

/* How the weights of single rules change; see prices.h. */
typedef struct {
    double step, growth, decay;
} rc_reweighing;

typedef struct rc_state rc_state;

typedef struct {
    /* `costs` is the part that never changes, which all the states of a kind share. Null on failure. */
    rc_state *(*create)(rc_arena *arena, const void *costs, rc_random *random, bool is_first);
    /* Takes up a solution, which may be partial, and sets `tick`. False if this recipe cannot start there. */
    bool (*begin)(rc_state *state, const int32_t *start);
    /* Makes moves for about this much work, and returns how many vertices it visited.
     * With 0 the schedule waits, as during a repair. */
    double (*sweep)(rc_state *state, double work);
    /* Multiplies the temperature by `factor` and takes up `rule_price`, after `step` of the run. */
    void (*adjust)(rc_state *state, double factor, double step);

    /* The rest may be null. */

    /* Makes the broken rules heavier, and the others lighter. */
    void (*reweigh)(rc_state *state, rc_reweighing how);
    /* Goes on from where another replica is. */
    void (*follow)(rc_state *state, const rc_state *leader);
    /* A last chance to offer the run a solution, on the calling thread. Returns its objective, with the
     * solution in `best`, or INFINITY. */
    double (*finish)(rc_state *state, rc_run *run);
    /* Writes what each vertex of `best` adds to the worth of its class, for a crossover. By default 1. */
    void (*appraise)(rc_state *state, double *worth);
} rc_state_kind;

/* What the controller of the price of rules remembers. */
typedef struct {
    double progress, work;   /* when the price last changed */
    double fault_sum, ticks; /* since then */
    double next_reweighing, work_before_reweighing;
} rc_price_control;

/* The first member of every state. */
struct rc_state {
    /* The driver writes these. */
    const rc_state_kind *kind;
    rc_recipe recipe;
    rc_setting setting, settled; /* at the start of this run, and for the next */
    const int32_t *mate;         /* a second parent, for a state that crosses two by itself; or null */
    double vertices;             /* in a solution */
    double length;               /* of the run, in work */
    double progress, steered;    /* from 0 to 1: now, and when the temperature last changed */
    double recent_energy;
    double rule_price; /* of a broken rule whose weight has not been raised. The state may round it */
    rc_price_control prices;
    rc_cooling_record record;
    bool keeps; /* off at first, or a run would count its start as its own result */

    /* The state writes these. */
    double work, tick; /* done so far, and worth doing between two changes of temperature */
    double temperature;
    double uphill; /* accepted worsening moves, each counted up to one temperature; the driver clears it */
    double energy; /* now, with the prices of the broken rules */
    /* Above the run's target, without those prices. Only a state that cools by a ladder gives it. */
    double cost;
    double faults;         /* the rules that are broken now */
    double unseen_faults;  /* if `faults` comes from a sample, how many could hide in it */
    double repricing_work; /* of taking up another price of rules */
    bool is_valid, is_repairing, was_stuck;
    bool is_done;       /* it has nothing more to find, so the run may end */
    bool is_unfinished; /* the run must go on, even if its time is up */
    int32_t *best;      /* the best valid solution of this run */
    double best_energy;
    double next_keeping; /* the work before which a large solution is not worth copying again */
    /* The objective is `unit` times the energy plus a constant, to within `blur`. Debug builds check that. */
    double unit, blur;
    char padding[64]; /* keeps another thread's state off this cache line */
};

/* Whether a valid solution with this energy is the run's best. If so, the caller writes it to `best`. */
static inline bool rc_is_new_best(rc_state *state, double energy) {
    const double QUICKLY_COPIED = 1000; /* vertices */
    if (!state->keeps || energy >= state->best_energy)
        return false;
    state->best_energy = energy;
    state->work += state->vertices / 16;
    state->next_keeping = state->work + 4 * RC_MAX(state->vertices - QUICKLY_COPIED, 0);
    return true;
}

#endif

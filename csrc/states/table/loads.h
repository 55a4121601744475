/* What each class holds, and what it charges for being outside its limits.
 *
 * If limits were never broken, full classes could only swap. So a class may spill over, or fall short, at a
 * price. A spare vertex then wanders from class to class until it meets a gap, which amounts to a long cycle
 * of exchanges for the cost of single moves. Each class has its own prices, since some are wanted more. */
#ifndef RC_LOADS_H
#define RC_LOADS_H

#include "landscape.h"

typedef struct {
    double held;
    double over_price, under_price; /* for each unit of size */
    double leeway;                  /* how far outside its limits a move may take it */
} rc_class_load;

typedef struct {
    const rc_limits *limits;
    int32_t colors;
    int32_t misfits;               /* classes that are outside their limits */
    rc_class_load *of;             /* by color; null if there are no limits */
    rc_least_prices *least_prices; /* by color */
} rc_loads;

void rc_loads_init(rc_loads *loads, rc_arena *arena, const rc_landscape *landscape);
/* Empties every class. Unless `spills`, no move may take one further outside its limits. */
void rc_loads_reset(rc_loads *loads, double temperature, bool spills);
void rc_loads_add(rc_loads *loads, int32_t color, double size);
/* Keeps the prices in step with a change of temperature. */
void rc_loads_scale(rc_loads *loads, double factor);
/* Moves the prices by about `gain` temperatures, towards those at which a class is outside its limits for the
 * share `spill` of the time. */
void rc_loads_steer(rc_loads *loads, double temperature, double spill, double gain);

/* The price of adding `size`, which may be negative, to a class; RC_BARRED if that goes too far. */
static inline int32_t rc_load_price(const rc_loads *loads, int32_t color, double size) {
    const rc_class_load *load = &loads->of[color];
    double over = load->held - loads->limits->most[color], under = loads->limits->least[color] - load->held;
    if (size > 0 ? over + size > load->leeway : size < 0 && under - size > load->leeway)
        return RC_BARRED;
    double price = load->over_price * (RC_MAX(over + size, 0) - RC_MAX(over, 0)) +
                   load->under_price * (RC_MAX(under - size, 0) - RC_MAX(under, 0));
    return (int32_t)RC_MAX(RC_MIN(price, RC_LARGEST_COST), -RC_LARGEST_COST);
}

static inline int64_t rc_transfer_price(const rc_loads *loads, int32_t from, int32_t to, double size) {
    return (int64_t)rc_load_price(loads, from, -size) + rc_load_price(loads, to, size);
}

#endif

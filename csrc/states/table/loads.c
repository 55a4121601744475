#include "loads.h"

/* A large class would by nature stray from its size by about the root of it. Holding it to the exact size
 * would stop most moves, so this share of that distance does not count as spilling, until the end. */
#define SWAY 1.0
#define FIRST_PRICE 1.0 /* temperatures, for a vertex of mean size */
#define GROWTH 0.15     /* of a price, beside a temperature: reaching high prices against steadiness */

void rc_loads_init(rc_loads *loads, rc_arena *arena, const rc_landscape *landscape) {
    *loads = (rc_loads){.limits = &landscape->limits, .colors = landscape->colors};
    loads->of = landscape->limits.most ? RC_NEW(arena, rc_class_load, landscape->colors) : NULL;
    loads->least_prices = RC_NEW(arena, rc_least_prices, landscape->colors);
}

/* The cheapest size to move is the one that comes nearest to closing the gap. */
static int32_t least_price(const rc_loads *loads, int32_t color, double gap, int sign) {
    double size = RC_MIN(RC_MAX(gap, loads->limits->smallest), loads->limits->largest);
    int32_t price = rc_load_price(loads, color, sign * size);
    return RC_MIN(price, 3 * RC_LARGEST_COST);
}

static void set_least_prices(rc_loads *loads, int32_t color) {
    double held = loads->of[color].held;
    loads->least_prices[color].enter = least_price(loads, color, loads->limits->least[color] - held, 1);
    loads->least_prices[color].leave = least_price(loads, color, held - loads->limits->most[color], -1);
}

/* In vertices. */
static double sway_of(const rc_loads *loads, int32_t color) {
    return SWAY * sqrt(loads->of[color].held / loads->limits->mean + 1);
}

void rc_loads_reset(rc_loads *loads, double temperature, bool spills) {
    const rc_limits *limits = loads->limits;
    loads->misfits = 0;
    for (int32_t color = 0; loads->of && color < loads->colors; color++) {
        double price = FIRST_PRICE * temperature / limits->mean;
        double leeway =
            limits->largest + floor(0.5 * SWAY * sqrt(limits->most[color] / limits->mean)) * limits->mean;
        loads->of[color] = (rc_class_load){0, price, price, spills ? leeway : 0};
        if (limits->least[color] > 0)
            loads->misfits++;
        set_least_prices(loads, color);
    }
}

void rc_loads_add(rc_loads *loads, int32_t color, double size) {
    rc_class_load *load = &loads->of[color];
    if (rc_misfit(loads->limits, color, load->held) > 0)
        loads->misfits--;
    load->held = RC_MAX(load->held + size, 0);
    if (rc_misfit(loads->limits, color, load->held) > 0)
        loads->misfits++;
    assert(loads->misfits >= 0 && loads->misfits <= loads->colors);
    set_least_prices(loads, color);
}

void rc_loads_scale(rc_loads *loads, double factor) {
    for (int32_t color = 0; loads->of && color < loads->colors; color++) {
        loads->of[color].over_price *= factor;
        loads->of[color].under_price *= factor;
    }
}

static double steered(double price, double unit, bool outside, double spill, double gain, double highest) {
    double change = gain * (unit + GROWTH * price) * (outside ? 1 - spill : -spill);
    return fmin(fmax(price + change, 0), highest);
}

void rc_loads_steer(rc_loads *loads, double temperature, double spill, double gain) {
    const rc_limits *limits = loads->limits;
    for (int32_t color = 0; loads->of && color < loads->colors; color++) {
        rc_class_load *load = &loads->of[color];
        double band = floor(spill * sway_of(loads, color)), unit = temperature / (1 + band) / limits->mean;
        double highest = 1000.0 * RC_LARGEST_COST / limits->mean;
        bool over = load->held > limits->most[color] + band * limits->mean;
        bool under = load->held < limits->least[color] - band * limits->mean;
        load->over_price = steered(load->over_price, unit, over, spill, gain, highest);
        load->under_price = steered(load->under_price, unit, under, spill, gain, highest);
        set_least_prices(loads, color);
    }
}
